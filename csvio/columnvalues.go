package csvio

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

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
	case sheet.WordKey(header) == "disabled" && (len(c.candidates(plan.FieldStartDate)) > 0 || slices.ContainsFunc(c.columns, func(o column) bool { return censusTopics.anyOf(wordsOf(o.header)) })):
		return false // In a file of HR's, it is about a disability.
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
