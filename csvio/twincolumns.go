package csvio

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// chooser gives fields to the columns that no flag names. Where headers leave
// a choice, as between two columns for one field, the values decide.
type chooser struct {
	*shape
	grid *sheet.Grid
	set  *settings
	// keys and meanings are those of the headers, and blank where a flag has spoken.
	keys     []string
	meanings []meaning
	// values holds the cells of the columns in doubt, with "" for what says nothing.
	values map[int][]string
}

func newChooser(g *sheet.Grid, s *shape, set *settings, taken map[int]bool) *chooser {
	c := &chooser{shape: s, grid: g, set: set, keys: make([]string, len(s.columns)), meanings: make([]meaning, len(s.columns))}
	for i, column := range s.columns {
		if !taken[i] {
			c.keys[i], c.meanings[i] = headerKey(column.header), meaningOf(column.header)
		}
	}
	return c
}

func (c *chooser) chooseAll() error {
	for _, f := range append(canonicalFields(), fieldFullName) {
		if f == fieldFullName {
			c.pairNames()
		}
		named := c.set.maps(f) || (isPersonName(f) && c.set.maps(fieldFullName))
		if named || (f == fieldFullName && c.hasNamePart()) {
			continue
		}
		if err := c.choose(f); err != nil {
			return err
		}
	}
	return nil
}

// candidates returns the columns whose header names a field, best first.
func (c *chooser) candidates(f plan.Field) []int {
	var list []int
	for i, m := range c.meanings {
		if m.field == f {
			list = append(list, i)
		}
	}
	slices.SortStableFunc(list, func(a, b int) int {
		return cmp.Or(int(c.meanings[a].rank-c.meanings[b].rank), c.plainness(b)-c.plainness(a))
	})
	return list
}

// plainness is 2 for a header that is its field's canonical name, and 1 if it
// is but for case and punctuation.
func (c *chooser) plainness(i int) int {
	switch f := string(c.meanings[i].field); {
	case c.columns[i].header == f:
		return 2
	case c.keys[i] == sheet.WordKey(f):
		return 1
	}
	return 0
}

func (c *chooser) choose(f plan.Field) error {
	list := slices.DeleteFunc(c.candidates(f), func(i int) bool { return c.columns[i].field != "" || !c.isBorneOut(i) })
	if len(list) > 1 && !c.areAll(list, c.isEmpty) {
		list = slices.DeleteFunc(list, c.isEmpty)
	}
	list = c.takeAtOnce(f, list)
	if len(list) == 0 || (f == plan.FieldEmail && c.meanings[list[0]].rank == rankLastResort && c.hasID()) {
		return nil
	}
	own, err := c.settle(f, list)
	if own < 0 {
		return err
	}
	c.columns[own].field, c.columns[own].weak = f, c.meanings[own].rank >= rankFlag
	for order, i := range list {
		if i != own {
			c.placeBeside(own, i, order+1)
		}
	}
	return nil
}

// placeBeside says what becomes of column i, whose field has its own column already.
func (c *chooser) placeBeside(own, i, order int) {
	column, m := &c.columns[i], c.meanings[i]
	ignored := "was ignored"
	switch {
	case c.isWithin(i, own):
		column.use = fmt.Sprintf("(repeats column %d)", own+1)
		return
	case m.field == plan.FieldStatus && m.fallback && flagOf(column.header).yes != "" && flagOf(c.columns[own].header).yes != "":
		column.field, column.order, column.weak, column.use = m.field, order, m.rank >= rankFlag, fmt.Sprintf("(with column %d)", own+1)
	case c.fillsBlanks(i, own):
		column.field, column.order, column.use = m.field, order, fmt.Sprintf("(where column %d is blank)", own+1)
		if m.field == plan.FieldEmail && !c.isWorkEmail(i) {
			column.domains, column.weak = c.domainsOf(own), !m.fallback
		}
		ignored += " where both are filled"
	}
	if (m.rank == c.meanings[own].rank && column.field == "") || (m.field == plan.FieldEmail && !m.fallback && column.field != "") {
		c.grid.Notef("%s was read as %s, and %s %s. To swap them, pass --column %s=%d.", c.label(own), m.field, c.label(i), ignored, m.field, i+1)
	}
}

// takeAtOnce gives a field to the columns that add to each other and are no
// rivals, and returns the others.
func (c *chooser) takeAtOnce(f plan.Field, list []int) []int {
	if len(list) < 2 {
		return list
	}
	take := func(i, order int, use string) {
		c.columns[i].field, c.columns[i].order, c.columns[i].use = f, order, use
	}
	switch f {
	case plan.FieldStartDate:
		for order, i := range list {
			take(i, order, "(the latest counts)")
		}
		return nil
	case plan.FieldGroups:
		// Group, Group 2, Group 3; or one header several times.
		series := slices.DeleteFunc(slices.Clone(list), func(i int) bool {
			return i != list[0] && c.keys[i] != c.keys[list[0]] && !isNumberedGroup(wordsOf(c.columns[i].header))
		})
		if isNumberedGroup(wordsOf(c.columns[list[0]].header)) {
			series = list
		}
		if len(series) > 1 {
			for _, i := range series {
				take(i, 0, "")
			}
			return nil
		}
	case plan.FieldStatus:
		// Google's template shows today's status beside a column to change it in.
		if at := slices.IndexFunc(list, func(i int) bool { return c.keys[i] == sheet.WordKey(newStatus) }); at >= 0 {
			take(list[at], -1, "(where it is filled)")
			return slices.Delete(list, at, at+1)
		}
	}
	return list
}

// settle returns the field's own column among several, or -1.
func (c *chooser) settle(f plan.Field, list []int) (int, error) {
	own := list[0]
	if f == plan.FieldStatus && flagOf(c.columns[own].header).yes != "" {
		// Flags are read together. "Active" leads, as its blanks may be a question.
		at := slices.IndexFunc(list, func(i int) bool {
			return c.meanings[i].rank == c.meanings[own].rank && flagOf(c.columns[i].header).yes == plan.Active
		})
		return list[max(at, 0)], nil
	}
	if f == plan.FieldEmail && c.isPlainEmail(own) {
		if at := slices.IndexFunc(list, func(i int) bool { return c.isWorkEmail(i) && c.isOnOtherDomains(own, i) }); at >= 0 {
			return list[at], nil
		}
	}
	for _, i := range list[1:] {
		switch {
		case c.meanings[i].rank != c.meanings[own].rank || c.isWithin(i, own):
		case c.isWithin(own, i):
			own = i
		case c.plainness(list[0]) > c.plainness(i):
		case c.meanings[i].rank >= rankParts && f != plan.FieldEmail:
			// Two guesses are no reason to refuse a file that can do without either.
			c.grid.Notef("%s and %s could both be %s, so neither was read. Choose with --column %s=%d or --column %s=%d.", c.label(own), c.label(i), f, f, own+1, f, i+1)
			return -1, nil
		default:
			a, b := min(own, i), max(own, i)
			return -1, sheet.ErrorAt(c.headerRow, "%s and %s could both be %s, and they differ. Choose with --column %s=%d or --column %s=%d.", c.label(a), c.label(b), f, f, a+1, f, b+1)
		}
	}
	return own, nil
}

// fillsBlanks reports whether column i counts where the field's own is blank.
// IDs never do: one system's number may be another person's in the next.
func (c *chooser) fillsBlanks(i, own int) bool {
	switch m := c.meanings[i]; {
	case m.field == plan.FieldExternalID || m.rank == rankLastResort:
		return false
	case m.field == plan.FieldEmail && !m.fallback:
		return c.isPlainEmail(i) && c.isWorkEmail(own) || c.isPlainEmail(own) && c.isWorkEmail(i)
	default:
		return m.fallback
	}
}

// pairNames settles the headers that mean one part of a name beside the other
// part, and the full name when they stand alone.
func (c *chooser) pairNames() {
	given, surname := c.index(plan.FieldGivenName), c.index(plan.FieldSurname)
	pair := func(f plan.Field, key string) {
		if i := slices.Index(c.keys, key); i >= 0 && c.columns[i].field == "" && c.index(f) < 0 {
			c.columns[i].field = f
		}
	}
	if given >= 0 {
		pair(plan.FieldSurname, "nom")
		if headerKey(c.columns[given].header) == "vorname" {
			pair(plan.FieldSurname, "name")
		}
	}
	if surname >= 0 {
		pair(plan.FieldGivenName, "nombre")
		if headerKey(c.columns[surname].header) == "surname" {
			pair(plan.FieldGivenName, "name")
		}
	}
}
