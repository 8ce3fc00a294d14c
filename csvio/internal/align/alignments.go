package align

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// alignment is another way to line up a row's cells, one that fits the columns.
type alignment struct {
	// gain is how much better it fits than the row as written.
	gain int
	// changed is a column that is read and would get another value, and decisive
	// one that says who the row is about or whether they have access. -1 is none.
	changed, decisive int
}

// alignments yields the ways in which the row may have lost or gained separators.
func (c *Check) alignments(l *sheet.Line) iter.Seq[alignment] {
	return func(yield func(alignment) bool) {
		missing := c.usual - len(l.Cells)
		for _, by := range distances(missing) {
			if !c.shift(l, by, yield) {
				return
			}
		}
		if missing < -1 {
			if a, ok := c.rejoinAll(l); ok {
				yield(a)
			}
		}
	}
}

// distances returns how far to try moving cells, when n are missing or -n are too many.
func distances(n int) []int {
	return slices.Compact([]int{cmp.Compare(n, 0), n})
}

// shift moves ever more of a row's last cells by some columns, for as long as they
// fit. Each time it closes the break: with empty cells, or by joining two into one.
func (c *Check) shift(l *sheet.Line, by int, yield func(alignment) bool) bool {
	end := len(c.Columns)
	if l.Filled(max(end, c.Width)-min(by, 0)) > 0 {
		return true
	}
	moved, fits := alignment{changed: -1, decisive: -1}, true
	for from := end; from >= max(by, 1) && fits; from-- {
		a, ok := moved, true
		if by < 0 {
			pieces := l.Cells[min(from-1, len(l.Cells)):min(from-by, len(l.Cells))]
			ok = c.join(&a, l, from-1, pieces)
		}
		for column := from - by; column < from; column++ {
			c.put(&a, l, column, -1)
		}
		if ok && !yield(a) {
			return false
		}
		fits = c.put(&moved, l, from-1, from-1-by)
	}
	return true
}

// rejoinAll joins a row's cells wherever they look like the pieces of one value.
func (c *Check) rejoinAll(l *sheet.Line) (alignment, bool) {
	a, next := alignment{changed: -1, decisive: -1}, 0
	for column := range c.Columns {
		first := next
		for next++; next < len(l.Cells) && looksSplit(l, next); {
			next++
		}
		if next-first == 1 && !c.put(&a, l, column, first) || next-first > 1 && !c.join(&a, l, column, l.Cells[first:next]) {
			return a, false
		}
	}
	return a, l.Filled(next) == 0
}

// put gives a column the cell that stands in the column from, or an empty one for -1.
// It reports whether the cell fits there.
func (c *Check) put(a *alignment, l *sheet.Line, column, from int) bool {
	text := sheet.Trim(l.Cell(from))
	cost := c.cost(column, text)
	a.gain += c.costAsWritten(l, column) - cost
	if from >= 0 && from != column && !values.IsPlaceholder(text) {
		// A department's name belongs under Department, though any word fits under Surname.
		switch here, there := c.seen(from, text), c.seen(column, text); {
		case here > 1 && there == 0:
			return false
		case there > 1 && here == 0:
			a.gain += clearGain
		}
	}
	c.compare(a, l, column, text)
	if cost < costMisfit {
		return true
	}
	// A row with too many cells has no other excuse, so it gets no benefit of the doubt.
	_, typed := c.takes(column, text)
	return from > column && !typed && c.profiles[column].mayHold(c.kindOf(text))
}

// join gives a column one value made of several cells, and reports whether it fits there.
func (c *Check) join(a *alignment, l *sheet.Line, column int, pieces []string) bool {
	var filled []string
	for _, piece := range pieces {
		if sheet.Trim(piece) != "" {
			filled = append(filled, piece)
		}
	}
	text := sheet.Trim(strings.Join(filled, ","))
	for i := 1; i < len(filled); i++ {
		if isSpaced(filled[i]) && !isTypedWithSpaces(l) || isThousands(filled[i-1], filled[i]) {
			a.gain += clearGain
		} else if (c.kindOf(filled[i-1])|c.kindOf(filled[i]))&(address|status|date) != 0 {
			return false // These are whole values, and no pieces.
		}
	}
	cost := c.cost(column, text)
	if len(filled) > 1 {
		// The first piece of "Sales,EMEA" or "Chen, Jr." is of the column's kind.
		cost = min(cost, c.cost(column, sheet.Trim(filled[0])))
	}
	a.gain += c.costAsWritten(l, column) - cost
	c.compare(a, l, column, text)
	return cost < costMisfit
}

// compare records whether it matters that a column would hold another text.
func (c *Check) compare(a *alignment, l *sheet.Line, column int, text string) {
	if changes, decides := c.weigh(column, sheet.Trim(l.Cell(column)), text); decides {
		a.changed, a.decisive = column, column
	} else if changes {
		a.changed = column
	}
}

// weigh reports whether it changes what is read if a column holds b in place of a,
// and whether it changes who the row is about or their access.
func (c *Check) weigh(column int, a, b string) (changes, decides bool) {
	stays := func(text string) bool {
		meaning, _ := c.Statuses.StatusOf(text)
		return values.IsPlaceholder(text) || meaning == plan.Active
	}
	switch col := c.Columns[column]; {
	case a == b || values.IsPlaceholder(a) && values.IsPlaceholder(b):
		return false, false
	case col.Filters:
		return true, true
	case col.Field == plan.FieldStatus:
		return true, !stays(a) || !stays(b)
	case col.Field == plan.FieldExternalID || col.Field == plan.FieldMemberID:
		return true, values.HasDigit(b) // Any word would fit among IDs that are words.
	default:
		return col.Field != "", col.Field == plan.FieldEmail || col.Field == plan.FieldNewEmail || col.Field == plan.FieldEndDate
	}
}

// looksSplit reports whether cell i of a line looks like the rest of the cell before it.
func looksSplit(l *sheet.Line, i int) bool {
	return isSpaced(l.Cell(i)) && !isTypedWithSpaces(l) || isThousands(l.Cell(i-1), l.Cell(i))
}

// isSpaced reports whether a cell starts with the space that follows the comma in "Chen, Jr.".
func isSpaced(cell string) bool { return strings.HasPrefix(cell, " ") && sheet.Trim(cell) != "" }

// isTypedWithSpaces reports whether a line has a space after every separator.
func isTypedWithSpaces(l *sheet.Line) bool {
	return !slices.ContainsFunc(l.Cells[1:], func(cell string) bool { return cell != "" && cell[0] != ' ' })
}

var (
	thousands = regexp.MustCompile(`^\s*(?:\p{Sc}|[A-Z]{3})?\s?-?\d{1,3}$`)
	hundreds  = regexp.MustCompile(`^\d{3}(?:\.\d+)?\s*\p{Sc}?$`)
)

// isThousands reports whether two cells could be the halves of an amount such as 98,000.
func isThousands(left, right string) bool {
	// Most cells are told apart without the patterns.
	threeDigits := len(right) >= 3 && sheet.IsDigits(right[:3]) && (len(right) == 3 || !sheet.IsDigits(right[3:4]))
	return threeDigits && hundreds.MatchString(right) && thousands.MatchString(left)
}
