package columns

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// chooser gives fields to the columns that no flag names. Where headers leave
// a choice, as between two columns for one field, the values decide.
type chooser struct {
	*Shape
	grid *sheet.Grid
	set  *Choices
	// keys and meanings are those of the headers, and blank where a flag has spoken.
	keys     []string
	meanings []headers.Meaning
	// values holds the cells of the columns in doubt, with "" for what says nothing.
	values map[int][]string
}

func newChooser(g *sheet.Grid, s *Shape, set *Choices, taken map[int]bool) *chooser {
	c := &chooser{Shape: s, grid: g, set: set, keys: make([]string, len(s.Columns)), meanings: make([]headers.Meaning, len(s.Columns))}
	for i, column := range s.Columns {
		if !taken[i] {
			c.keys[i], c.meanings[i] = headers.Key(column.Header), headers.MeaningOf(column.Header)
		}
	}
	return c
}

func (c *chooser) chooseAll() error {
	for _, f := range append(values.CanonicalFields(), values.FieldFullName) {
		if f == values.FieldFullName {
			c.pairNames()
		}
		named := c.set.Maps(f) || (values.IsPersonName(f) && c.set.Maps(values.FieldFullName))
		if named || (f == values.FieldFullName && c.hasNamePart()) {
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
		if m.Field == f {
			list = append(list, i)
		}
	}
	slices.SortStableFunc(list, func(a, b int) int {
		return cmp.Or(int(c.meanings[a].Rank-c.meanings[b].Rank), c.plainness(b)-c.plainness(a))
	})
	return list
}

// plainness is 2 for a header that is its field's canonical name, and 1 if it
// is but for case and punctuation.
func (c *chooser) plainness(i int) int {
	switch f := string(c.meanings[i].Field); {
	case c.Columns[i].Header == f:
		return 2
	case c.keys[i] == sheet.WordKey(f):
		return 1
	}
	return 0
}

func (c *chooser) choose(f plan.Field) error {
	list := slices.DeleteFunc(c.candidates(f), func(i int) bool { return c.Columns[i].Field != "" || !c.isBorneOut(i) })
	if len(list) > 1 && !c.areAll(list, c.isEmpty) {
		list = slices.DeleteFunc(list, c.isEmpty)
	}
	list = c.takeAtOnce(f, list)
	if len(list) == 0 || (f == plan.FieldEmail && c.meanings[list[0]].Rank == headers.RankLastResort && c.hasID()) {
		return nil
	}
	own, err := c.settle(f, list)
	if own < 0 {
		return err
	}
	c.Columns[own].Field, c.Columns[own].Weak = f, c.meanings[own].Rank >= headers.RankYesNo
	for order, i := range list {
		if i != own {
			c.placeBeside(own, i, order+1)
		}
	}
	return nil
}

// placeBeside says what becomes of column i, whose field has its own column already.
func (c *chooser) placeBeside(own, i, order int) {
	column, m := &c.Columns[i], c.meanings[i]
	ignored := "was ignored"
	switch {
	case c.isWithin(i, own):
		column.Use = fmt.Sprintf("(repeats column %d)", own+1)
		return
	case m.Field == plan.FieldStatus && m.Fallback && headers.YesNoOf(column.Header).Yes != "" && headers.YesNoOf(c.Columns[own].Header).Yes != "":
		column.Field, column.Order, column.Weak, column.Use = m.Field, order, m.Rank >= headers.RankYesNo, fmt.Sprintf("(with column %d)", own+1)
	case c.fillsBlanks(i, own):
		column.Field, column.Order, column.Use = m.Field, order, fmt.Sprintf("(where column %d is blank)", own+1)
		if m.Field == plan.FieldEmail && !c.isWorkEmail(i) {
			column.Domains, column.Weak = c.domainsOf(own), !m.Fallback
		}
		ignored += " where both are filled"
	}
	if (m.Rank == c.meanings[own].Rank && column.Field == "") || (m.Field == plan.FieldEmail && !m.Fallback && column.Field != "") {
		c.grid.Notef("%s was read as %s, and %s %s. To swap them, pass --column %s=%d.", c.Label(own), m.Field, c.Label(i), ignored, m.Field, i+1)
	}
}

// takeAtOnce gives a field to the columns that add to each other and are no
// rivals, and returns the others.
func (c *chooser) takeAtOnce(f plan.Field, list []int) []int {
	if len(list) < 2 {
		return list
	}
	take := func(i, order int, use string) {
		c.Columns[i].Field, c.Columns[i].Order, c.Columns[i].Use = f, order, use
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
			return i != list[0] && c.keys[i] != c.keys[list[0]] && !headers.IsNumberedGroup(vocab.Words(c.Columns[i].Header))
		})
		if headers.IsNumberedGroup(vocab.Words(c.Columns[list[0]].Header)) {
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
		if at := slices.IndexFunc(list, func(i int) bool { return c.keys[i] == sheet.WordKey(headers.NewStatus) }); at >= 0 {
			take(list[at], -1, "(where it is filled)")
			return slices.Delete(list, at, at+1)
		}
	}
	return list
}

// settle returns the field's own column among several, or -1.
func (c *chooser) settle(f plan.Field, list []int) (int, error) {
	own := list[0]
	if f == plan.FieldStatus && headers.YesNoOf(c.Columns[own].Header).Yes != "" {
		// Flags are read together. "Active" leads, as its blanks may be a question.
		at := slices.IndexFunc(list, func(i int) bool {
			return c.meanings[i].Rank == c.meanings[own].Rank && headers.YesNoOf(c.Columns[i].Header).Yes == plan.Active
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
		case c.meanings[i].Rank != c.meanings[own].Rank || c.isWithin(i, own):
		case c.isWithin(own, i):
			own = i
		case c.plainness(list[0]) > c.plainness(i):
		case c.meanings[i].Rank >= headers.RankParts && f != plan.FieldEmail:
			// Two guesses are no reason to refuse a file that can do without either.
			c.grid.Notef("%s and %s could both be %s, so neither was read. Choose with --column %s=%d or --column %s=%d.", c.Label(own), c.Label(i), f, f, own+1, f, i+1)
			return -1, nil
		default:
			a, b := min(own, i), max(own, i)
			return -1, sheet.ErrorAt(c.HeaderRow, "%s and %s could both be %s, and they differ. Choose with --column %s=%d or --column %s=%d.", c.Label(a), c.Label(b), f, f, a+1, f, b+1)
		}
	}
	return own, nil
}

// fillsBlanks reports whether column i counts where the field's own is blank.
// IDs never do: one system's number may be another person's in the next.
func (c *chooser) fillsBlanks(i, own int) bool {
	switch m := c.meanings[i]; {
	case m.Field == plan.FieldExternalID || m.Rank == headers.RankLastResort:
		return false
	case m.Field == plan.FieldEmail && !m.Fallback:
		return c.isPlainEmail(i) && c.isWorkEmail(own) || c.isPlainEmail(own) && c.isWorkEmail(i)
	default:
		return m.Fallback
	}
}

// pairNames settles the headers that mean one part of a name beside the other
// part, and the full name when they stand alone.
func (c *chooser) pairNames() {
	given, surname := c.Index(plan.FieldGivenName), c.Index(plan.FieldSurname)
	pair := func(f plan.Field, key string) {
		if i := slices.Index(c.keys, key); i >= 0 && c.Columns[i].Field == "" && c.Index(f) < 0 {
			c.Columns[i].Field = f
		}
	}
	if given >= 0 {
		pair(plan.FieldSurname, "nom")
		if headers.Key(c.Columns[given].Header) == "vorname" {
			pair(plan.FieldSurname, "name")
		}
	}
	if surname >= 0 {
		pair(plan.FieldGivenName, "nombre")
		if headers.Key(c.Columns[surname].Header) == "surname" {
			pair(plan.FieldGivenName, "name")
		}
		if i := slices.IndexFunc(c.Columns, func(o Column) bool { return headers.IsPreferredGivenName(o.Header) }); i >= 0 && c.keys[i] != "" {
			pair(plan.FieldGivenName, c.keys[i])
		}
	}
}
