package columns

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// valuesOf returns a column's cells. The first call reads those of all columns
// in doubt, so that a plain file is gone through once, and any other twice.
func (c *chooser) valuesOf(i int) (cells []string, known bool) {
	// So many are in no real export, and the limit bounds the memory.
	const mostInDoubt = 32
	if c.values == nil {
		c.values = map[int][]string{}
		for j, m := range c.meanings {
			if m.Field != "" && len(c.values) < mostInDoubt && (m.Rank >= headers.RankParts || len(c.candidates(m.Field)) > 1) {
				c.values[j] = nil
			}
		}
		c.readValues()
	}
	cells, known = c.values[i]
	return cells, known
}

func (c *chooser) readValues() {
	rows := 0
	for l, err := range c.grid.Lines {
		// An error comes again when the rows are read.
		if err != nil || rows > sheet.MaxRows {
			return
		}
		// A line without an address or a number is a label, or the header again.
		if l.Number <= c.HeaderRow || !slices.ContainsFunc(l.Cells, func(s string) bool { return strings.ContainsAny(s, "@＠0123456789") }) {
			continue
		}
		rows++
		for i := range c.values {
			text := sheet.Trim(l.Cell(i))
			if values.IsBlank(text, c.meanings[i].Field) || strings.EqualFold(text, c.Columns[i].Header) && values.IsIdentifier(c.meanings[i].Field) {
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
	if m.Rank < headers.RankParts || c.isEmpty(i) {
		return m.Rank != headers.RankLastResort
	}
	cells, _ := c.valuesOf(i)
	header := c.Columns[i].Header
	switch {
	case m.Field == plan.FieldEmail:
		return areMostly(cells, values.IsAddress)
	case m.Field == plan.FieldStartDate && m.Rank == headers.RankLastResort:
		// No account began in the future, so such a "Join date" is HR's.
		return len(c.candidates(m.Field)) == 1 && areMostly(cells, values.IsDate) && slices.ContainsFunc(cells, func(text string) bool {
			first, _ := values.PossibleDays(text)
			return first > c.set.Today
		})
	case m.Field == plan.FieldStartDate || m.Field == plan.FieldEndDate:
		return areMostly(cells, values.IsDate)
	case m.Field != plan.FieldStatus:
		return true
	case headers.YesNoOf(header).Yes == "":
		return slices.ContainsFunc(cells, func(text string) bool {
			_, known := c.set.Statuses.StatusOf(text)
			return known
		})
	case sheet.WordKey(header) == "disabled" && (len(c.candidates(plan.FieldStartDate)) > 0 || slices.ContainsFunc(c.Columns, func(o Column) bool { return headers.CensusTopics.AnyOf(vocab.Words(o.Header)) })):
		return false // In a file of HR's, it is about a disability.
	}
	return areMostly(cells, func(text string) bool { return values.ChoiceOf(text) != "" })
}

// areMostly reports whether more than half of the values that are not blank pass a test.
func areMostly(cells []string, test func(string) bool) bool {
	balance := 0
	for _, text := range cells {
		if text != "" && test(text) {
			balance++
		} else if text != "" {
			balance--
		}
	}
	return balance > 0
}

func (c *chooser) areAll(list []int, test func(int) bool) bool {
	return !slices.ContainsFunc(list, func(i int) bool { return !test(i) })
}

func (c *chooser) isEmpty(i int) bool {
	cells, known := c.valuesOf(i)
	return known && !slices.ContainsFunc(cells, func(text string) bool { return text != "" })
}

// isWithin reports whether column a says nothing that column b does not.
func (c *chooser) isWithin(a, b int) bool {
	as, knowsA := c.valuesOf(a)
	bs, knowsB := c.valuesOf(b)
	if !knowsA || !knowsB {
		return false
	}
	for row, text := range as {
		if text != "" && !c.agree(text, bs[row], c.meanings[a].Field) {
			return false
		}
	}
	return true
}

func (c *chooser) agree(a, b string, f plan.Field) bool {
	if f == plan.FieldStatus {
		// A yes means one thing under Active, and another under Suspended.
		first, known := c.set.Statuses.StatusOf(a)
		second, alsoKnown := c.set.Statuses.StatusOf(b)
		return known == alsoKnown && first == second && (known || a == b && values.ChoiceOf(a) == "")
	}
	return a == b || f == plan.FieldEmail && strings.EqualFold(a, b)
}
