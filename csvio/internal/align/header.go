package align

import (
	"maps"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
)

// Move says that the headers from the column From on may belong By columns
// further right, or further left if By is negative.
type Move struct {
	From, By int
	// Column is one whose values would then give other people access.
	Column int
}

// Header judges the header, where it has another number of cells than all the
// rows. Programs often leave off or add empty cells at the end of every row, so
// another alignment counts only if something speaks for it.
func (c *Check) Header() (Move, bool) {
	if c.Fixed || len(c.samples) == 0 {
		return Move{}, false
	}
	rows, extra := c.samples[c.usual], c.usual-c.Width
	if longest := slices.Max(slices.Collect(maps.Keys(c.samples))); longest < len(c.Columns) {
		rows, extra = c.shortSamples(), longest-len(c.Columns)
	} else if extra <= 0 {
		return Move{}, false
	}
	for _, by := range distances(extra) {
		moved := alignment{changed: -1, decisive: -1}
		for from := len(c.Columns) - 1; from >= max(-by, 0) && c.moveHeader(&moved, rows, from, by); from-- {
			if moved.decisive >= 0 && (moved.gain > 0 || c.showsBreak(rows, from, by)) {
				return Move{from, by, moved.decisive}, true
			}
		}
	}
	return Move{}, false
}

// moveHeader puts a header above the cells some columns away, and reports whether they fit it.
func (c *Check) moveHeader(a *alignment, rows []sheet.Line, column, by int) bool {
	if col := c.Columns[column]; col.Numbered || !col.matters() {
		return true
	}
	fitHere, fitThere, misfitHere, misfitThere := 0, 0, 0, 0
	count := func(text string, fit, misfit *int) {
		if takes, known := c.takes(column, text); known && !values.IsPlaceholder(text) {
			if takes {
				*fit++
			} else {
				*misfit++
			}
		}
	}
	for i := range rows {
		l := &rows[i]
		there := sheet.Trim(l.Cell(column + by))
		count(sheet.Trim(l.Cell(column)), &fitHere, &misfitHere)
		count(there, &fitThere, &misfitThere)
		c.compare(a, l, column, there)
	}
	if fitThere > fitHere && misfitThere < misfitHere {
		a.gain++
	}
	return misfitThere <= fitThere/10
}

// showsBreak reports whether the file shows a separator too many right before a column.
func (c *Check) showsBreak(rows []sheet.Line, column, by int) bool {
	some := func(test func(*sheet.Line) bool) (n int) {
		for i := range rows {
			if test(&rows[i]) {
				n++
			}
		}
		return n
	}
	if by < 0 {
		before := c.Columns[column-1]
		emptyAboveValues := before.Header == "" && some(func(l *sheet.Line) bool { return sheet.Trim(l.Cell(column-1)) != "" }) > 0
		secondHalf := strings.Count(before.Header, ")") > strings.Count(before.Header, "(") // of "Name (Last, First)"
		// Rows of one length that keep an empty last cell have left none off, yet none reaches the last column that is read.
		keepEmptyCells := len(c.samples) == 1 && some(func(l *sheet.Line) bool { return l.Cells[len(l.Cells)-1] == "" }) > 0
		return emptyAboveValues || secondHalf || keepEmptyCells && !before.matters() && c.lastThatMatters >= len(rows[0].Cells)
	}
	// Two columns of small numbers look like a split amount too, but amounts are often round.
	split := some(func(l *sheet.Line) bool { return column > 0 && looksSplit(l, column) })
	plain := some(func(l *sheet.Line) bool { return isSpaced(l.Cell(column)) || strings.Contains(l.Cell(column), "00") })
	return 2*split > len(rows) && 4*plain > len(rows) || some(func(l *sheet.Line) bool { return l.Filled(c.Width) > 0 }) > 0
}
