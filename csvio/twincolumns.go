package csvio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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

// valuesOf returns a column's cells. The first call reads those of all columns
// in doubt, so that a plain file is gone through once, and any other twice.
func (c *chooser) valuesOf(i int) (values []string, known bool) {
	// So many are in no real export, and the limit bounds the memory.
	const mostInDoubt = 32
	if c.values == nil {
		c.values = map[int][]string{}
		for j, m := range c.meanings {
			if m.field != "" && len(c.values) < mostInDoubt && (m.rank >= rankParts || len(c.candidates(m.field)) > 1) {
				c.values[j] = nil
			}
		}
		c.readValues()
	}
	values, known = c.values[i]
	return values, known
}

func (c *chooser) readValues() {
	rows := 0
	for l, err := range c.grid.Lines {
		// An error comes again when the rows are read.
		if err != nil || rows > sheet.MaxRows {
			return
		}
		// A line without an address or a number is a label, or the header again.
		if l.Number <= c.headerRow || !slices.ContainsFunc(l.Cells, func(s string) bool { return strings.ContainsAny(s, "@＠0123456789") }) {
			continue
		}
		rows++
		for i := range c.values {
			text := sheet.Trim(l.Cell(i))
			if isBlank(text, c.meanings[i].field) || strings.EqualFold(text, c.columns[i].header) && isIdentifier(c.meanings[i].field) {
				text = ""
			}
			c.values[i] = append(c.values[i], text)
		}
	}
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

// isBorneOut reports whether a column's values fit the guess at its header.
// Okta's "Activated" holds dates, and a "Login" may hold user names.
func (c *chooser) isBorneOut(i int) bool {
	m := c.meanings[i]
	if m.rank < rankParts || c.isEmpty(i) {
		return m.rank != rankLastResort
	}
	values, _ := c.valuesOf(i)
	header := c.columns[i].header
	switch {
	case m.field == plan.FieldEmail:
		return areMostly(values, isAddress)
	case m.field == plan.FieldStartDate || m.field == plan.FieldEndDate:
		return areMostly(values, isDate)
	case m.field != plan.FieldStatus:
		return true
	case flagOf(header).yes == "":
		return slices.ContainsFunc(values, func(text string) bool {
			_, known := c.set.statusOfWord(text)
			return known
		})
	case sheet.WordKey(header) == "disabled" && slices.ContainsFunc(c.columns, func(o column) bool { return censusTopics.anyOf(wordsOf(o.header)) }):
		return false // Beside gender or ethnicity, it is about a disability.
	}
	return areMostly(values, func(text string) bool { return choiceOf(text) != "" })
}

// areMostly reports whether more than half of the values that are not blank pass a test.
func areMostly(values []string, test func(string) bool) bool {
	balance := 0
	for _, text := range values {
		if text != "" && test(text) {
			balance++
		} else if text != "" {
			balance--
		}
	}
	return balance > 0
}

func isDate(text string) bool {
	_, _, ok := parseDate(text, false)
	return ok
}

func (c *chooser) areAll(list []int, test func(int) bool) bool {
	return !slices.ContainsFunc(list, func(i int) bool { return !test(i) })
}

func (c *chooser) isEmpty(i int) bool {
	values, known := c.valuesOf(i)
	return known && !slices.ContainsFunc(values, func(text string) bool { return text != "" })
}

// isWithin reports whether column a says nothing that column b does not.
func (c *chooser) isWithin(a, b int) bool {
	as, knowsA := c.valuesOf(a)
	bs, knowsB := c.valuesOf(b)
	if !knowsA || !knowsB {
		return false
	}
	for row, text := range as {
		if text != "" && !c.agree(text, bs[row], c.meanings[a].field) {
			return false
		}
	}
	return true
}

func (c *chooser) agree(a, b string, f plan.Field) bool {
	if f == plan.FieldStatus {
		// A yes means one thing under Active, and another under Suspended.
		first, known := c.set.statusOfWord(a)
		second, alsoKnown := c.set.statusOfWord(b)
		return known == alsoKnown && first == second && (known || a == b && choiceOf(a) == "")
	}
	return a == b || f == plan.FieldEmail && strings.EqualFold(a, b)
}

func (c *chooser) isWorkEmail(i int) bool {
	return slices.ContainsFunc(wordsOf(c.columns[i].header), func(word string) bool { return workAddressWords[word] }) || strings.HasPrefix(c.keys[i], "work")
}

// isPlainEmail reports whether a header leaves open whose address it is, the
// company's or the person's own.
func (c *chooser) isPlainEmail(i int) bool {
	core, _ := splitHeader(c.columns[i].header)
	return plainEmailHeaders[sheet.WordKey(core)] && !c.isWorkEmail(i)
}

func (c *chooser) domainsOf(i int) map[string]bool {
	values, _ := c.valuesOf(i)
	domains := map[string]bool{}
	for _, text := range values {
		domains[domainOf(text)] = true
	}
	delete(domains, "")
	return domains
}

// isOnOtherDomains reports whether two columns of addresses differ in domain:
// in one row, or all through.
func (c *chooser) isOnOtherDomains(a, b int) bool {
	as, _ := c.valuesOf(a)
	bs, _ := c.valuesOf(b)
	domains, shared := c.domainsOf(b), false
	for row := range min(len(as), len(bs)) {
		first, second := domainOf(as[row]), domainOf(bs[row])
		if first != "" && second != "" && first != second {
			return true
		}
		shared = shared || domains[first]
	}
	return !shared && len(domains) > 0
}

// hasID reports whether rows can be told by an ID. A login then stays unread,
// as it would become the address of the member with that ID.
func (c *chooser) hasID() bool {
	return slices.ContainsFunc([]plan.Field{plan.FieldExternalID, plan.FieldMemberID}, func(f plan.Field) bool {
		return c.set.maps(f) || len(c.candidates(f)) > 0
	})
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
