package align

import (
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// mayLeaveOff reports whether anything suggests that the file leaves off its empty cells.
func (c *Check) mayLeaveOff() bool { return c.oftenShort() || c.short > 0 && c.endBlank == 0 }

// hiddenSplit looks for a separator too many in a file that leaves off its empty
// cells, where such a row is no longer than the header. It returns a column in doubt, or -1.
func (c *Check) hiddenSplit(l *sheet.Line) int {
	if c.Fixed || len(l.Cells) > c.usual || !c.mayLeaveOff() || !c.hasSplitCell(l) {
		return -1
	}
	column := -1
	c.shift(l, -1, func(a alignment) bool {
		if a.gain > 0 {
			column = a.decisive
		}
		return column < 0
	})
	return column
}

// hasSplitCell reports whether a cell stands out as split, in or before a column that matters.
func (c *Check) hasSplitCell(l *sheet.Line) bool {
	for i := 1; i <= c.lastThatMatters+1 && i < len(l.Cells); i++ {
		if (isThousands(l.Cells[i-1], l.Cells[i]) || isOnlySpaced(l, i)) && !c.looksSplitInMostRows(i) {
			return true
		}
	}
	return false
}

// isOnlySpaced reports whether cell i alone starts with a space. Where several do, someone typed them.
func isOnlySpaced(l *sheet.Line, i int) bool {
	return isSpaced(l.Cells[i]) && !slices.ContainsFunc(l.Cells[:i], isSpaced) && !slices.ContainsFunc(l.Cells[i+1:], isSpaced)
}

// looksSplitInMostRows is true of a cost centre such as 100 after a grade such as 12.
func (c *Check) looksSplitInMostRows(column int) bool {
	if often, known := c.oftenSplit[column]; known {
		return often
	}
	split, filled := 0, 0
	for _, rows := range c.samples {
		for _, l := range rows {
			if sheet.Trim(l.Cell(column)) != "" {
				filled++
			}
			if isSpaced(l.Cell(column)) || isThousands(l.Cell(column-1), l.Cell(column)) {
				split++
			}
		}
	}
	c.oftenSplit[column] = split > 1 && 2*split > filled
	return c.oftenSplit[column]
}
