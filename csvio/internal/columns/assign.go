package columns

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// Find returns the columns that ref names. A header spelled just so beats one
// that differs in case or punctuation.
func (s *Shape) Find(ref Ref) ([]int, error) {
	if ref.number > len(s.Columns) {
		return nil, fmt.Errorf("there is no column %d: the file has %d.", ref.number, len(s.Columns))
	} else if ref.number != 0 {
		return []int{ref.number - 1}, nil
	}
	var exact, loose []int
	names := make([]string, len(s.Columns))
	for i, c := range s.Columns {
		names[i] = c.Header
		if c.Header == ref.Header {
			exact = append(exact, i)
		} else if c.Header != "" && (sheet.WordKey(c.Header) == ref.key || headers.Key(c.Header) == ref.key) {
			loose = append(loose, i)
		}
	}
	switch {
	case exact != nil:
		return exact, nil
	case loose != nil:
		return loose, nil
	case s.HeaderRow == 0:
		return nil, fmt.Errorf("the file has no header, so give the number of the column, not %s.", sheet.Quote(ref.Header))
	}
	return nil, fmt.Errorf("there is no header %s. Row %d has %s.", sheet.Quote(ref.Header), s.HeaderRow, sheet.QuoteAll(names))
}

func (s *Shape) findIgnored(set *Choices) (map[int]bool, error) {
	ignored := map[int]bool{}
	for _, ref := range set.Ignored {
		found, err := s.Find(ref)
		if err != nil {
			return nil, fmt.Errorf("--ignore-column: %w", err)
		}
		for _, i := range found {
			ignored[i] = true
		}
	}
	return ignored, nil
}

// assign gives each column its field: first by the flags, then by its header.
func (s *Shape) assign(g *sheet.Grid, set *Choices) error {
	set.narrow(s)
	taken, err := s.findIgnored(set)
	if err != nil {
		return err
	}
	for i := range taken {
		s.Columns[i].Ignored = true
	}
	for _, m := range set.Named {
		found, err := s.Find(m.Ref)
		switch {
		case err != nil:
			return fmt.Errorf("--column %s: %w", m.field, err)
		case len(found) > 1:
			return fmt.Errorf("--column %s: columns %d and %d are both headed %s. Give the number, as in --column %s=%d.", m.field, found[0]+1, found[1]+1, sheet.Quote(m.Header), m.field, found[0]+1)
		case s.Index(m.field) >= 0 && m.field != plan.FieldGroups && m.field != plan.FieldStatus:
			return fmt.Errorf("--column %s: the field is given twice for this file. Only groups and status can come from several columns. Keep one.", m.field)
		case taken[found[0]]:
			return fmt.Errorf("--column %s: another --column or --ignore-column names column %d too. A column has one meaning.", m.field, found[0]+1)
		}
		column := &s.Columns[found[0]]
		column.Field, column.Numbered, taken[found[0]] = m.field, m.IsNumber(), true
	}
	if s.Index(values.FieldFullName) >= 0 && s.hasNamePart() {
		return fmt.Errorf("--column %s: a roster has a full name, or given_name and surname. Keep one or the other.", values.FieldFullName)
	}
	if err := newChooser(g, s, set, taken).chooseAll(); err != nil {
		return err
	}
	if !slices.ContainsFunc(s.Columns, func(c Column) bool { return values.IsIdentifier(c.Field) }) {
		return fmt.Errorf("no column is left to say who a row is about. Name one with --column email=N or --column external_id=N.")
	}
	return nil
}

// Label names a column in a message.
func (s *Shape) Label(i int) string {
	if s.Columns[i].Header == "" {
		return fmt.Sprintf("column %d", i+1)
	}
	return fmt.Sprintf("%s (column %d)", sheet.Quote(s.Columns[i].Header), i+1)
}

func (s *Shape) hasNamePart() bool {
	return s.Index(plan.FieldGivenName) >= 0 || s.Index(plan.FieldSurname) >= 0
}

// ReadFlag is the flag that reads column i as a field.
func (s *Shape) ReadFlag(f plan.Field, i int) string {
	return sheet.Flag("--column", string(f)+"="+s.nameOf(i))
}

// IgnoreFlag is the flag that ignores column i.
func (s *Shape) IgnoreFlag(i int) string { return sheet.Flag("--ignore-column", s.nameOf(i)) }

// nameOf is how a flag names a column: by its header, unless that is very long or not its own.
func (s *Shape) nameOf(i int) string {
	header := s.Columns[i].Header
	ref, err := ParseRef(header)
	if found, _ := s.Find(ref); err != nil || !slices.Equal(found, []int{i}) || len(header) > headers.Longest {
		return strconv.Itoa(i + 1)
	}
	return header
}
