package csvio

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

var errEmpty = errors.New("the file is empty. A roster needs a header such as email, or a list of addresses.")

// shape says where a grid's people are, and what its columns mean.
type shape struct {
	// headerRow is 0 for none.
	headerRow int
	// lastAbove is the last row before the people: the header, a title, or 0.
	lastAbove int
	columns   []column
	// width is how many cells a row may have, and named how many of those
	// reach to the last that has a header or a meaning.
	width, named int
}

// column is one column of a grid.
type column struct {
	header string
	field  plan.Field
	// used says that some row has a value in it.
	used bool
}

// index returns the column of a field, or -1.
func (s *shape) index(f plan.Field) int {
	return slices.IndexFunc(s.columns, func(c column) bool { return c.field == f })
}

// reach makes sure that there are n columns.
func (s *shape) reach(n int) {
	for len(s.columns) < n {
		s.columns = append(s.columns, column{})
	}
}

func (s *shape) describe() []Column {
	var list []Column
	for i, c := range s.columns {
		if c.header != "" || c.field != "" || c.used {
			list = append(list, Column{Number: i + 1, Header: c.header, Field: c.field})
		}
	}
	return list
}

func (s *shape) headers() map[plan.Field]string {
	headers := map[plan.Field]string{}
	for _, c := range s.columns {
		switch {
		case c.header == "" || c.field == "":
		case c.field == fieldFullName:
			headers[plan.FieldGivenName], headers[plan.FieldSurname] = c.header, c.header
		default:
			headers[c.field] = c.header
		}
	}
	return headers
}

// topLines returns the first lines, up to an error, for judging a file's shape.
func topLines(lines iter.Seq2[line, error]) ([]line, error) {
	const most = 100
	var top []line
	for l, err := range lines {
		if err != nil {
			return top, err
		}
		l.cells = slices.Clone(l.cells)
		if top = append(top, l); len(top) == most {
			break
		}
	}
	return top, nil
}

// addressColumn returns the first column that holds just an address, or -1.
func (l *line) addressColumn() int { return slices.IndexFunc(l.cells, isAddress) }

func findShape(g *grid, set *settings) (*shape, error) {
	top, err := topLines(g.lines)
	if err != nil {
		return nil, err
	}
	if len(top) == 0 {
		return nil, errEmpty
	}
	header, _ := findHeader(top, set)
	var title int
	if header < 0 {
		if title = titleLines(top); title == 0 {
			if header, err = unknownHeader(top, set); err != nil {
				return nil, err
			}
		}
		if header >= 0 {
			g.notef("Row %d was taken for the header. If it is a person, put a header above it.", top[header].number)
		}
	}
	sh := &shape{}
	if header < 0 {
		sh.passOver(g, top[:title], "the list")
		err = sh.readWithoutHeader(g, top[title:], set)
	} else {
		err = sh.readHeader(g, top[:header+1], set)
	}
	if err != nil {
		return nil, err
	}
	for i, c := range sh.columns {
		if c.header != "" || c.field != "" {
			sh.named = max(sh.named, i+1)
		}
		if c.field != "" && g.workbook && g.hidesColumn(i) {
			g.notef("Column %d is hidden, and was read as %s all the same. To leave it out, pass --ignore-column %d.", i+1, c.field, i+1)
		}
	}
	sh.width = max(sh.width, sh.named)
	return sh, nil
}

// findHeader returns the line that names most fields, one of which says who,
// and how many it names; or -1. The search ends with the first person.
func findHeader(top []line, set *settings) (best, bestFields int) {
	best = -1
	for i := range top {
		l := &top[i]
		if l.addressColumn() >= 0 {
			if best >= 0 {
				break
			}
			continue
		}
		fields := map[plan.Field]bool{}
		identifies := false
		for _, text := range l.cells {
			if f := set.fieldOf(text); f != "" {
				fields[f] = true
				identifies = identifies || isIdentifier(f)
			}
		}
		if len(fields) > bestFields && (identifies || (len(fields) > 1 && set.numbersIdentifier())) {
			best, bestFields = i, len(fields)
		}
		if best >= 0 && best < i && l.hasIDUnder(&top[best], set) {
			break
		}
	}
	return best, bestFields
}

// hasIDUnder reports whether l has an ID under an identifying column of a header
// of several fields. One field alone may be a label in a report's title.
func (l *line) hasIDUnder(header *line, set *settings) bool {
	fields, found := 0, false
	for i, text := range header.cells {
		if f := set.fieldOf(text); f != "" {
			fields++
			found = found || (isIdentifier(f) && hasDigit(l.cell(i)))
		}
	}
	return found && fields > 1
}

// readHeader takes the last of lines as the header, and the rest as a title.
func (s *shape) readHeader(g *grid, lines []line, set *settings) error {
	header, title := &lines[len(lines)-1], lines[:len(lines)-1]
	s.headerRow, s.width = header.number, len(header.cells)
	for _, text := range header.cells {
		s.columns = append(s.columns, column{header: strings.Clone(headerText(text))})
	}
	if err := s.assign(g, set); err != nil {
		return err
	}
	email := s.index(plan.FieldEmail)
	for i := range title {
		// "Prepared by, hr@example.com" is a title. A whole row is not.
		l := &title[i]
		if isAddress(l.cell(email)) && (l.filled(0) >= min(3, header.filled(0)) || email == 0) && !strings.HasSuffix(trim(l.cells[0]), ":") {
			return errorAt(l.number, "this looks like a person, but the header is below it, in row %d. Move the header to the top, or delete this row.", header.number)
		}
	}
	s.passOver(g, title, "the header")
	s.lastAbove = header.number
	return nil
}

// passOver notes a title that stands above something.
func (s *shape) passOver(g *grid, title []line, above string) {
	if len(title) == 0 {
		return
	}
	s.lastAbove = title[len(title)-1].number
	if len(title) == 1 {
		g.notef("Row %d is above %s, and was not read.", s.lastAbove, above)
	} else {
		g.notef("Rows %d to %d are above %s, and were not read.", title[0].number, s.lastAbove, above)
	}
}
