package csvio

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// fieldFullName is a column that holds both names.
const fieldFullName plan.Field = "full_name"

func isIdentifier(f plan.Field) bool {
	return f == plan.FieldEmail || f == plan.FieldExternalID || f == plan.FieldMemberID
}

// headerText is a header as it is shown: on one line, and safe for a terminal.
func headerText(s string) string { return printable(oneLine(sheet.Clean(s))) }

// headerRemark is what templates add to a header without changing its meaning.
// "Email (personal)" is another column, so not every bracket may go.
var headerRemark = regexp.MustCompile(`(?i)[(\[]\s*(required|optional|mandatory|read only|upload only|pflichtfeld|obligatoire|obligatorio|必須|yes/no|y/n|[dmytja]{1,4}([-./][dmytja]{1,4}){2})\s*[)\]]|\]\s*required$`)

// headerKey is the form in which headers are looked up.
func headerKey(header string) string {
	if len(header) > 200 {
		return ""
	}
	if strings.ContainsAny(header, "([") {
		header = headerRemark.ReplaceAllString(header, "")
	}
	return sheet.WordKey(header)
}

// fieldOf returns the field that a header names, by --column or by its spelling.
func (s *settings) fieldOf(header string) plan.Field {
	key := headerKey(header)
	if key == "" {
		return ""
	}
	for _, m := range s.columns {
		if m.key == key || (m.key != "" && m.key == sheet.WordKey(header)) {
			return m.field
		}
	}
	if f, ok := usualHeaders[key]; ok {
		return f
	}
	return fallbackHeaders[key]
}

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
	keys := make([]string, len(s.columns))
	for i, c := range s.columns {
		if !taken[i] {
			keys[i] = headerKey(c.header)
		}
	}
	for _, f := range canonicalFields() {
		if (f == plan.FieldGivenName || f == plan.FieldSurname) && set.maps(fieldFullName) {
			continue
		}
		if err := s.claim(g, f, keys); err != nil {
			return err
		}
	}
	if err := s.claimNames(g, keys); err != nil {
		return err
	}
	if !slices.ContainsFunc(s.columns, func(c column) bool { return isIdentifier(c.field) }) {
		return fmt.Errorf("no column is left to say who a row is about. Name one with --column email=N or --column external_id=N.")
	}
	return nil
}

// claim gives a field to the one column whose header key claims it.
func (s *shape) claim(g *sheet.Grid, f plan.Field, keys []string) error {
	if s.index(f) >= 0 {
		return nil
	}
	var rivals []int
	for _, table := range []map[string]plan.Field{usualHeaders, fallbackHeaders} {
		for i, key := range keys {
			if table[key] == f && s.columns[i].field == "" {
				rivals = append(rivals, i)
			}
		}
		if rivals != nil {
			break
		}
	}
	if rivals == nil {
		return nil
	}
	winners := rivals
	for _, canonical := range []func(int) bool{
		func(i int) bool { return keys[i] == sheet.WordKey(string(f)) },
		func(i int) bool { return s.columns[i].header == string(f) },
	} {
		if named := slices.DeleteFunc(slices.Clone(winners), func(i int) bool { return !canonical(i) }); len(named) > 0 {
			winners = named
		}
	}
	if len(winners) > 1 {
		a, b := winners[0], winners[1]
		return sheet.ErrorAt(s.headerRow, "%s and %s could both be %s. Choose with --column %s=%d or --column %s=%d.", s.label(a), s.label(b), f, f, a+1, f, b+1)
	}
	s.columns[winners[0]].field = f
	for _, i := range rivals {
		if i != winners[0] {
			g.Notef("%s was read as %s, and %s was ignored. To swap them, pass --column %s=%d.", s.label(winners[0]), f, s.label(i), f, i+1)
		}
	}
	return nil
}

func (s *shape) label(i int) string {
	return fmt.Sprintf("%s (column %d)", sheet.Quote(s.columns[i].header), i+1)
}

func (s *shape) hasNamePart() bool {
	return s.index(plan.FieldGivenName) >= 0 || s.index(plan.FieldSurname) >= 0
}

// claimNames settles the headers that mean one part of a name beside the
// other part, and the full name when they stand alone.
func (s *shape) claimNames(g *sheet.Grid, keys []string) error {
	given, surname := s.index(plan.FieldGivenName), s.index(plan.FieldSurname)
	pair := func(f plan.Field, key string) {
		if i := slices.Index(keys, key); i >= 0 && s.columns[i].field == "" && s.index(f) < 0 {
			s.columns[i].field = f
		}
	}
	if given >= 0 {
		pair(plan.FieldSurname, "nom")
		if headerKey(s.columns[given].header) == "vorname" {
			pair(plan.FieldSurname, "name")
		}
	}
	if surname >= 0 {
		pair(plan.FieldGivenName, "nombre")
		if headerKey(s.columns[surname].header) == "surname" {
			pair(plan.FieldGivenName, "name")
		}
	}
	if s.hasNamePart() {
		return nil
	}
	return s.claim(g, fieldFullName, keys)
}
