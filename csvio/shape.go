package csvio

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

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
	// leaversFrom is the row of a heading such as "Terminated Employees", or 0.
	leaversFrom int
}

// column is one column of a grid.
type column struct {
	header string
	field  plan.Field
	// order is 0 for a field's own column. One that beats it is below 0, and
	// those that fill its blanks follow.
	order int
	// domains, if not nil, are those at which the column's addresses may fill a blank.
	domains map[string]bool
	// weak says that the column was only the best guess at its field.
	weak bool
	// ignored says that --ignore-column names the column.
	ignored bool
	// use is as in [Column].
	use string
	// used says that some row has a value in it.
	used bool
}

// index returns the own column of a field, or -1.
func (s *shape) index(f plan.Field) int {
	return slices.IndexFunc(s.columns, func(c column) bool { return c.field == f && c.order == 0 })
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
			list = append(list, Column{Number: i + 1, Header: c.header, Field: c.field, Use: c.use})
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
		case headers[c.field] != "":
			headers[c.field] += " or " + c.header
		default:
			headers[c.field] = c.header
		}
	}
	return headers
}

// addressColumn returns the first column that holds just an address, or -1.
func addressColumn(l *sheet.Line) int { return slices.IndexFunc(l.Cells, isAddress) }

func findShape(g *sheet.Grid, set *settings) (*shape, error) {
	top, err := g.Top()
	if err != nil {
		return nil, err
	}
	if len(top) == 0 {
		return nil, sheet.ErrEmpty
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
			g.Notef("Row %d was taken for the header. If it is a person, put a header above it.", top[header].Number)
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
		if c.field != "" && g.HidesColumn(i) {
			g.Notef("Column %d is hidden, and was read as %s all the same. To leave it out, pass --ignore-column %d.", i+1, c.field, i+1)
		}
	}
	sh.width = max(sh.width, sh.named)
	return sh, nil
}

// findHeader returns the line that names most fields, one of which says who,
// and how many it names; or -1. The search ends with the first person.
func findHeader(top []sheet.Line, set *settings) (best, bestFields int) {
	best = -1
	for i := range top {
		l := &top[i]
		if addressColumn(l) >= 0 {
			if best >= 0 {
				break
			}
			continue
		}
		fields := map[plan.Field]bool{}
		identifies := false
		for _, text := range l.Cells {
			if f := set.fieldOf(text); f != "" {
				fields[f] = true
				identifies = identifies || isIdentifier(f)
			}
		}
		if len(fields) > bestFields && (identifies || (len(fields) > 1 && set.numbersIdentifier())) {
			best, bestFields = i, len(fields)
		}
		if best >= 0 && best < i && hasIDUnder(l, &top[best], set) {
			break
		}
	}
	if best < 0 && !set.numbersIdentifier() {
		return findLoginHeader(top, set)
	}
	return best, bestFields
}

// findLoginHeader is findHeader for a file whose addresses stand under such as "Login".
func findLoginHeader(top []sheet.Line, set *settings) (header, fields int) {
	first := slices.IndexFunc(top, func(l sheet.Line) bool { return addressColumn(&l) >= 0 })
	for i := first - 1; i >= 0; i-- {
		fields, identifies := 1, false
		for column, text := range top[i].Cells {
			if set.fieldOf(text) != "" {
				fields++
			}
			identifies = identifies || (isAddress(top[first].Cell(column)) && isLogin(text))
		}
		if identifies {
			return i, fields
		}
	}
	return -1, 0
}

// hasIDUnder reports whether l has an ID under an identifying column of a header
// of several fields. One field alone may be a label in a report's title.
func hasIDUnder(l, header *sheet.Line, set *settings) bool {
	fields, found := 0, false
	for i, text := range header.Cells {
		if f := set.fieldOf(text); f != "" {
			fields++
			found = found || (isIdentifier(f) && hasDigit(l.Cell(i)))
		}
	}
	return found && fields > 1
}

// readHeader takes the last of lines as the header, and the rest as a title.
func (s *shape) readHeader(g *sheet.Grid, lines []sheet.Line, set *settings) error {
	header, title := &lines[len(lines)-1], lines[:len(lines)-1]
	s.headerRow, s.width = header.Number, len(header.Cells)
	for _, text := range header.Cells {
		s.columns = append(s.columns, column{header: strings.Clone(headerText(text))})
	}
	if err := s.assign(g, set); err != nil {
		return err
	}
	email := s.index(plan.FieldEmail)
	for i := range title {
		// "Prepared by, hr@example.com" is a title. A whole row is not.
		l := &title[i]
		if isAddress(l.Cell(email)) && (l.Filled(0) >= min(3, header.Filled(0)) || email == 0) && !strings.HasSuffix(sheet.Trim(l.Cells[0]), ":") {
			return sheet.ErrorAt(l.Number, "this looks like a person, but the header is below it, in row %d. Move the header to the top, or delete this row.", header.Number)
		}
	}
	s.passOver(g, title, "the header")
	s.lastAbove = header.Number
	return nil
}

// passOver notes a title that stands above something.
func (s *shape) passOver(g *sheet.Grid, title []sheet.Line, above string) {
	if len(title) == 0 {
		return
	}
	for i := range title {
		s.seeHeading(&title[i])
	}
	s.lastAbove = title[len(title)-1].Number
	if len(title) == 1 {
		g.Notef("Row %d is above %s, and was not read.", s.lastAbove, above)
	} else {
		g.Notef("Rows %d to %d are above %s, and were not read.", title[0].Number, s.lastAbove, above)
	}
}
