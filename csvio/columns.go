package csvio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// find returns the columns that ref names. A header spelled just so beats one
// that differs in case or punctuation.
func (s *shape) find(ref columnRef) ([]int, error) {
	if ref.number > len(s.columns) {
		return nil, fmt.Errorf("there is no column %d: the file has %d.", ref.number, len(s.columns))
	} else if ref.number != 0 {
		return []int{ref.number - 1}, nil
	}
	var exact, loose []int
	headers := make([]string, len(s.columns))
	for i, c := range s.columns {
		headers[i] = c.header
		if c.header == ref.header {
			exact = append(exact, i)
		} else if c.header != "" && (sheet.WordKey(c.header) == ref.key || headerKey(c.header) == ref.key) {
			loose = append(loose, i)
		}
	}
	switch {
	case exact != nil:
		return exact, nil
	case loose != nil:
		return loose, nil
	case s.headerRow == 0:
		return nil, fmt.Errorf("the file has no header, so give the number of the column, not %s.", sheet.Quote(ref.header))
	}
	return nil, fmt.Errorf("there is no header %s. Row %d has %s.", sheet.Quote(ref.header), s.headerRow, sheet.QuoteAll(headers))
}

func (s *shape) findIgnored(set *settings) (map[int]bool, error) {
	ignored := map[int]bool{}
	for _, ref := range set.ignored {
		found, err := s.find(ref)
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
func (s *shape) assign(g *sheet.Grid, set *settings) error {
	taken, err := s.findIgnored(set)
	if err != nil {
		return err
	}
	for i := range taken {
		s.columns[i].ignored = true
	}
	for _, m := range set.columns {
		found, err := s.find(m.columnRef)
		switch {
		case err != nil:
			return fmt.Errorf("--column %s: %w", m.field, err)
		case len(found) > 1:
			return fmt.Errorf("--column %s: columns %d and %d are both headed %s. Give the number, as in --column %s=%d.", m.field, found[0]+1, found[1]+1, sheet.Quote(m.header), m.field, found[0]+1)
		case taken[found[0]]:
			return fmt.Errorf("--column %s: another --column or --ignore-column names column %d too. A column has one meaning.", m.field, found[0]+1)
		}
		s.columns[found[0]].field, taken[found[0]] = m.field, true
	}
	if s.index(fieldFullName) >= 0 && s.hasNamePart() {
		return fmt.Errorf("--column %s: a roster has a full name, or given_name and surname. Keep one or the other.", fieldFullName)
	}
	if err := newChooser(g, s, set, taken).chooseAll(); err != nil {
		return err
	}
	if !slices.ContainsFunc(s.columns, func(c column) bool { return isIdentifier(c.field) }) {
		return fmt.Errorf("no column is left to say who a row is about. Name one with --column email=N or --column external_id=N.")
	}
	return nil
}

func (s *shape) label(i int) string {
	if s.columns[i].header == "" {
		return fmt.Sprintf("column %d", i+1)
	}
	return fmt.Sprintf("%s (column %d)", sheet.Quote(s.columns[i].header), i+1)
}

func (s *shape) hasNamePart() bool {
	return s.index(plan.FieldGivenName) >= 0 || s.index(plan.FieldSurname) >= 0
}

// argument is how a flag names a column: by its header, where that is safe to
// type between double quotes and no other column has it.
func (s *shape) argument(prefix string, i int) string {
	header := s.columns[i].header
	ref, err := parseColumnRef(header)
	if found, _ := s.find(ref); err != nil || !slices.Equal(found, []int{i}) || len(header) > 50 || strings.ContainsAny(header, "\"\\$`!") {
		return prefix + strconv.Itoa(i+1)
	}
	if strings.ContainsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }) {
		return `"` + prefix + header + `"`
	}
	return prefix + header
}
