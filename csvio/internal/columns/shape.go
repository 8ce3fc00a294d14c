// Package columns finds the header row of a sheet, and gives each column its
// field. Where two columns could give one field, it refuses to choose in silence.
package columns

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// Shape says where a grid's people are, and what its columns mean.
type Shape struct {
	// HeaderRow is 0 for none.
	HeaderRow int
	// LastAbove is the last row before the people: the header, a title, or 0.
	LastAbove int
	Columns   []Column
	// Width is how many cells a row may have, and Named how many of those
	// reach to the last that has a header or a meaning.
	Width, Named int
	// LeaversFrom is the row of a heading such as "Terminated Employees", or 0.
	LeaversFrom int
}

// Column is one column of a grid.
type Column struct {
	Header string
	Field  plan.Field
	// Order is 0 for a field's own column. One that beats it is below 0, and
	// those that fill its blanks follow.
	Order int
	// Domains, if not nil, are those at which the column's addresses may fill a blank.
	Domains map[string]bool
	// Weak says that the column was only the best guess at its field.
	Weak bool
	// Ignored says that --ignore-column names the column.
	Ignored bool
	// Numbered says that --column or --where names the column by its number.
	Numbered bool
	// Use is a remark in brackets on a column that is not simply read or ignored.
	Use string
	// Used says that some row has a value in it.
	Used bool
}

// Index returns the own column of a field, or -1.
func (s *Shape) Index(f plan.Field) int {
	return slices.IndexFunc(s.Columns, func(c Column) bool { return c.Field == f && c.Order == 0 })
}

// Reach makes sure that there are n columns.
func (s *Shape) Reach(n int) {
	for len(s.Columns) < n {
		s.Columns = append(s.Columns, Column{})
	}
}

// Headers returns the header that each field is read from.
func (s *Shape) Headers() map[plan.Field]string {
	names := map[plan.Field]string{}
	for _, c := range s.Columns {
		switch {
		case c.Header == "" || c.Field == "":
		case c.Field == values.FieldFullName:
			names[plan.FieldGivenName], names[plan.FieldSurname] = c.Header, c.Header
		case names[c.Field] != "":
			names[c.Field] += " or " + c.Header
		default:
			names[c.Field] = c.Header
		}
	}
	return names
}

// addressColumn returns the first column that holds just an address, or -1.
func addressColumn(l *sheet.Line) int { return slices.IndexFunc(l.Cells, values.IsAddress) }

// Find finds the header of a grid, and gives each column its field.
func Find(g *sheet.Grid, set *Choices) (*Shape, error) {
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
				return nil, cmp.Or(checkEncoding(g, &top[0]), err)
			}
		}
		if header >= 0 {
			g.Notef("Row %d was taken for the header. If it is a person, put a header above it in a copy of the file.", top[header].Number)
		}
	}
	sh := &Shape{}
	if header < 0 {
		sh.passOver(g, top[:title], "the list")
		err = sh.readWithoutHeader(g, top[title:], set)
	} else {
		err = sh.readHeader(g, top, header, set)
	}
	if err != nil {
		return nil, err
	}
	for i, c := range sh.Columns {
		if c.Header != "" || c.Field != "" {
			sh.Named = max(sh.Named, i+1)
		}
		if c.Field != "" && g.HidesColumn(i) && !set.Maps(c.Field) {
			g.Notef("Column %d is hidden, and was read as %s anyway. To leave it out, pass --ignore-column %d.", i+1, c.Field, i+1)
		}
	}
	sh.Width = max(sh.Width, sh.Named)
	return sh, nil
}

// checkEncoding refuses a header that may only be unknown because it is in another encoding.
func checkEncoding(g *sheet.Grid, header *sheet.Line) error {
	if g.CheckEncoding == nil {
		return nil
	}
	return g.CheckEncoding(header.Number, strings.Join(header.Cells, " "), "")
}

// findHeader returns the line that names most fields, one of which says who,
// and how many it names; or -1. The search ends with the first person.
func findHeader(top []sheet.Line, set *Choices) (best, bestFields int) {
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
			if f := set.FieldOf(text); f != "" {
				fields[f] = true
				identifies = identifies || values.IsIdentifier(f)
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
func findLoginHeader(top []sheet.Line, set *Choices) (header, fields int) {
	first := slices.IndexFunc(top, func(l sheet.Line) bool { return addressColumn(&l) >= 0 })
	for i := first - 1; i >= 0; i-- {
		fields, identifies := 1, false
		for column, text := range top[i].Cells {
			if set.FieldOf(text) != "" {
				fields++
			}
			identifies = identifies || (values.IsAddress(top[first].Cell(column)) && headers.IsLogin(text))
		}
		if identifies {
			return i, fields
		}
	}
	return -1, 0
}

// hasIDUnder reports whether l has an ID under an identifying column of a header
// of several fields. One field alone may be a label in a report's title.
func hasIDUnder(l, header *sheet.Line, set *Choices) bool {
	fields, found := 0, false
	for i, text := range header.Cells {
		if f := set.FieldOf(text); f != "" {
			fields++
			found = found || (values.IsIdentifier(f) && values.HasDigit(l.Cell(i)))
		}
	}
	return found && fields > 1
}

// readHeader takes the line at an index as the header, and those above it as a title.
func (s *Shape) readHeader(g *sheet.Grid, top []sheet.Line, at int, set *Choices) error {
	header, title := &top[at], top[:at]
	s.HeaderRow, s.Width = header.Number, len(header.Cells)
	for _, text := range header.Cells {
		s.Columns = append(s.Columns, Column{Header: strings.Clone(headers.Text(text))})
	}
	// A number may name a column for which the header lacks a cell.
	for _, m := range set.Named {
		if slices.ContainsFunc(top[at:], func(l sheet.Line) bool { return m.number <= len(l.Cells) }) {
			s.Reach(m.number)
		}
	}
	if err := s.assign(g, set); err != nil {
		return err
	}
	email := s.Index(plan.FieldEmail)
	for i := range title {
		// "Prepared by, hr@example.com" is a title. A whole row is not.
		l := &title[i]
		if values.IsAddress(l.Cell(email)) && (l.Filled(0) >= min(3, header.Filled(0)) || email == 0) && !strings.HasSuffix(sheet.Trim(l.Cells[0]), ":") {
			return sheet.ErrorAt(l.Number, "this looks like a person, but the header is below it, in row %d. In a copy of the file, move the header to the top or delete this row.", header.Number)
		}
	}
	s.passOver(g, title, "the header")
	s.LastAbove = header.Number
	return nil
}

// passOver notes a title that stands above something.
func (s *Shape) passOver(g *sheet.Grid, title []sheet.Line, above string) {
	if len(title) == 0 {
		return
	}
	for i := range title {
		s.SeeHeading(&title[i])
	}
	s.LastAbove = title[len(title)-1].Number
	if len(title) == 1 {
		g.Describef("Row %d is above %s, and was not read.", s.LastAbove, above)
	} else {
		g.Describef("Rows %d to %d are above %s, and were not read.", title[0].Number, s.LastAbove, above)
	}
}

// SeeHeading remembers the first line that is only a heading over leavers.
func (s *Shape) SeeHeading(l *sheet.Line) {
	if s.LeaversFrom == 0 && !l.HasMoreThan(1) && slices.ContainsFunc(l.Cells, headers.NamesLeavers) {
		s.LeaversFrom = l.Number
	}
}
