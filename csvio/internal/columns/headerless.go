package columns

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// numberedIdentifier returns the column that a --column FIELD=N says holds the
// address or, failing that, an ID; or -1.
func (s *Choices) numberedIdentifier() (index int, field plan.Field) {
	index = -1
	for _, m := range s.Named {
		if m.number != 0 && values.IsIdentifier(m.field) && field != plan.FieldEmail {
			index, field = m.number-1, m.field
		}
	}
	return index, field
}

func (s *Choices) numbersIdentifier() bool {
	i, _ := s.numberedIdentifier()
	return i >= 0
}

// mistypedAddress is an address, or one that lost its @.
var mistypedAddress = regexp.MustCompile(`@|^\S+\.[a-z]{2,}$`)

// mayBeAddress reports whether text must not pass for a header. Headers have dots
// too, as in user.login, so without an @ it must end as one of the addresses does.
func mayBeAddress(text string, top []sheet.Line) bool {
	return strings.Contains(text, "@") || (mistypedAddress.MatchString(text) && slices.ContainsFunc(top, func(l sheet.Line) bool {
		i := addressColumn(&l)
		return i >= 0 && path.Ext(values.Address(sheet.Clean(l.Cells[i]))) == path.Ext(text)
	}))
}

// titleLines counts the lines of a title above a list of addresses. They must
// be # comments, or set off by an empty row: a line right above the list may be
// a header such as "Manager", which says that these are not the people meant.
func titleLines(top []sheet.Line) int {
	first := slices.IndexFunc(top, func(l sheet.Line) bool { return addressColumn(&l) >= 0 })
	if first <= 0 {
		return 0
	}
	gap := func(i int) bool { return i < len(top) && top[i].Number > top[i-1].Number+1 }
	setOff := gap(first) && !gap(first+1)
	for _, l := range top[:first] {
		text := strings.ToLower(sheet.Trim(strings.Join(l.Cells, " ")))
		if !strings.HasPrefix(text, "# ") && (!setOff || l.Filled(0) > 1 || strings.Contains(text, "mail") || mistypedAddress.MatchString(text)) {
			return 0
		}
	}
	return first
}

// unknownHeader looks at lines in which no known header says who a row is
// about. It returns -1 if they start with a person, the header's line if a
// --column FIELD=N makes it readable, and else an error.
func unknownHeader(top []sheet.Line, set *Choices) (int, error) {
	if column, field := set.numberedIdentifier(); column >= 0 {
		first := slices.IndexFunc(top, func(l sheet.Line) bool {
			text := sheet.Trim(l.Cell(column))
			return mayBeAddress(text, top) || (field != plan.FieldEmail && values.HasDigit(text))
		})
		if first > 0 && !values.IsPlaceholder(sheet.Trim(top[first-1].Cell(column))) && !slices.ContainsFunc(top[first-1].Cells, sheet.IsDigits) {
			return first - 1, nil
		}
		return -1, nil
	}
	first := slices.IndexFunc(top, func(l sheet.Line) bool { return addressColumn(&l) >= 0 })
	if first == 0 || (first > 0 && mayBeAddress(sheet.Trim(top[0].Cell(addressColumn(&top[first]))), top)) {
		return -1, nil
	}
	// The header is likely the fullest line above the first address.
	above := top
	if first > 0 {
		above = top[:first]
	}
	header := slices.MaxFunc(above, func(a, b sheet.Line) int { return a.Filled(0) - b.Filled(0) })
	for _, m := range set.Named {
		if values.IsIdentifier(m.field) {
			return 0, sheet.ErrorAt(header.Number, "--column %s: there is no such header. This row has %s.", sheet.Quote(string(m.field)+"="+m.Header), sheet.QuoteAll(header.Cells))
		}
	}
	remedy := `Name one with --column email=HEADER or --column external_id=HEADER. If there is no header, give its number, as in --column external_id=1.`
	if first > 0 {
		n := addressColumn(&top[first]) + 1
		remedy = fmt.Sprintf("If column %d holds the addresses that people sign in with, pass --column email=%d.", n, n)
	}
	return 0, sheet.ErrorAt(header.Number, "no column says who a row is about: a roster needs email, external_id or member_id, and this row has %s. %s", sheet.QuoteAll(header.Cells), remedy)
}

// readWithoutHeader gives columns the meanings in --column, or those of the
// two forms that need no header.
func (s *Shape) readWithoutHeader(g *sheet.Grid, top []sheet.Line, set *Choices) error {
	s.Width = usualWidth(top)
	for i := range top {
		s.Reach(len(top[i].Cells))
	}
	if set.narrow(s); len(set.Named) > 0 {
		return s.assign(g, set)
	}
	if err := s.assignKnownForm(g, top, set); err != nil {
		return err
	}
	s.Width = 0 // Nothing may follow the known columns.
	return nil
}

func (s *Shape) assignKnownForm(g *sheet.Grid, top []sheet.Line, set *Choices) error {
	ignored, err := s.findIgnored(set)
	if err != nil {
		return err
	}
	var filled []int
	for i := range s.Columns {
		if !ignored[i] && slices.ContainsFunc(top, func(l sheet.Line) bool { return sheet.Trim(l.Cell(i)) != "" }) {
			filled = append(filled, i)
		}
	}
	addresses := len(filled) > 0 && mostly(top, filled[0], func(s string) bool { return mistypedAddress.MatchString(s) })
	switch {
	case addresses && len(filled) == 1:
		s.Columns[filled[0]].Field = plan.FieldEmail
		g.Describef("There is no header, so the file was read as a list of addresses.")
	case addresses && len(filled) == 3 && holdsNames(top, filled[1], filled[2]):
		for i, f := range []plan.Field{plan.FieldEmail, plan.FieldGivenName, plan.FieldSurname} {
			s.Columns[filled[i]].Field = f
		}
		g.Notef("There is no header, so the columns were read as email, given_name and surname. If they are not, pass --column FIELD=N.")
	default:
		return sheet.ErrorAt(top[0].Number, "there is no header, and the columns are not just addresses, or address, first name and last name. Say what each column holds with --column FIELD=N, as in --column email=%d.", max(addressColumn(&top[0]), 0)+1)
	}
	for i := range ignored {
		s.Named = max(s.Named, i+1)
	}
	return nil
}

// holdsNames reports whether two columns could be given names and surnames,
// and not statuses, IDs, dates, or full names beside a department.
func holdsNames(top []sheet.Line, given, surname int) bool {
	for _, column := range []int{given, surname} {
		if slices.ContainsFunc(top, func(l sheet.Line) bool { return strings.ContainsAny(l.Cell(column), "@;|0123456789") }) ||
			mostly(top, column, func(s string) bool {
				key := sheet.WordKey(s)
				return values.StatusWords[key] != "" || values.ChoiceWords[key] != "" || key == "member" || key == "admin"
			}) {
			return false
		}
	}
	return !mostly(top, given, func(s string) bool { return strings.Contains(s, " ") })
}

// mostly reports whether more than half of a column's values pass a test.
func mostly(top []sheet.Line, column int, test func(string) bool) bool {
	var cells []string
	for i := range top {
		cells = append(cells, sheet.Trim(top[i].Cell(column)))
	}
	return areMostly(cells, test)
}

// usualWidth returns the most common number of cells.
func usualWidth(top []sheet.Line) int {
	counts := map[int]int{}
	usual := 0
	for i := range top {
		n := len(top[i].Cells)
		if counts[n]++; counts[n] > counts[usual] {
			usual = n
		}
	}
	return usual
}
