// Package align finds rows whose cells may stand in the wrong columns.
//
// A text file has no columns, only separators. One too many, as in an unquoted
// 98,000, or one too few moves every cell after it, and the day of a review then
// stands under Termination Date. There is one test for all such cases: where a
// row or the header has another number of cells than the rest, the other ways to
// line its cells up are tried. If one of them fits what the columns hold, and
// changes who the row is about or their access, the row cannot be trusted.
package align

import (
	"iter"
	"maps"
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// Column is what the caller knows of a column.
type Column struct {
	Header string
	// Field is blank for a column that is not read.
	Field plan.Field
	// Filters says that the column chooses the rows to act on.
	Filters bool
	// Numbered says that the admin named the column by its place, and so has looked at the cells.
	Numbered bool
}

func (c Column) matters() bool { return c.Field != "" || c.Filters }

// Table describes a file.
type Table struct {
	// Columns reach to the last one that has a header or a meaning.
	Columns []Column
	// Width is the number of cells in the header, with any empty ones at its end.
	Width int
	// Fixed says that each cell has its place, as in a workbook, so that none can have moved.
	Fixed bool
	// OpenEnd says that the last line has no line end.
	OpenEnd  bool
	Statuses values.StatusMap
}

// Check judges the rows of one file by the rest of them.
type Check struct {
	Table
	// usual is the number of cells in a full row.
	usual int
	// full, short and long count the rows by their number of cells.
	full, short, long int
	// endBlank counts the full rows that end in an empty cell: their program leaves none off.
	endBlank int
	lastRow  int
	// lastThatMatters is the last column that is read or that chooses rows.
	lastThatMatters int
	// samples holds the first rows of each width.
	samples map[int][]sheet.Line
	// profiles is nil until a row needs it.
	profiles []profile
	// oftenSplit holds the answers of looksSplitInMostRows, by column.
	oftenSplit map[int]bool
}

// Survey learns what a file's rows look like. lines must leave out totals and the like.
func Survey(t Table, lines iter.Seq[*sheet.Line]) *Check {
	const mostCells = 400_000 // bounds the memory of the samples
	c := &Check{Table: t, samples: map[int][]sheet.Line{}, oftenSplit: map[int]bool{}}
	for i, column := range t.Columns {
		if column.matters() {
			c.lastThatMatters = i
		}
	}
	counts, endBlank, kept := map[int]int{}, map[int]int{}, 0
	for l := range lines {
		width := len(l.Cells)
		c.lastRow = l.Number
		if counts[width]++; counts[width] <= sampleSize && (kept < mostCells || width == t.Width) {
			c.samples[width], kept = append(c.samples[width], sheet.Line{Cells: slices.Clone(l.Cells)}), kept+width
		}
		if sheet.Trim(l.Cells[width-1]) == "" {
			endBlank[width]++
		}
	}
	c.usual = t.usualWidth(counts)
	c.full, c.endBlank = counts[c.usual], endBlank[c.usual]
	for width, n := range counts {
		if width < c.usual {
			c.short += n
		} else if width > c.usual {
			c.long += n
		}
	}
	return c
}

// usualWidth is the header's width, unless all but a few rows agree on another that reaches every column.
func (t *Table) usualWidth(counts map[int]int) int {
	usual := t.Width
	for _, width := range slices.Sorted(maps.Keys(counts)) {
		if width >= len(t.Columns) && counts[width] > max(counts[usual], 1) {
			usual = width
		}
	}
	if usual > t.Width && counts[t.Width] > max(1, counts[usual]/10) {
		return t.Width
	}
	return usual
}

// Usual returns the number of cells in a full row.
func (c *Check) Usual() int { return c.usual }

// Finding is what a row's number of cells means for it.
type Finding int

// The findings. A row can be read with the first three.
const (
	InLine Finding = iota
	// Short and Long are rows that stand out, but that mean the same however they are lined up.
	Short
	Long
	// OutOfLine is a row that may mean something else than it seems to.
	OutOfLine
	// Split is such a row whose number of cells does not stand out, as the file leaves off empty cells.
	Split
	// CutOff is the last row of a file that ends too early.
	CutOff
)

// Row judges a line. For [OutOfLine] and [Split] it also returns a column in doubt, or -1.
func (c *Check) Row(l *sheet.Line) (Finding, int) {
	if c.profiles == nil && !c.Fixed && (len(l.Cells) != c.usual || c.mayLeaveOff()) {
		c.profiles = c.learn()
	}
	if column := c.hiddenSplit(l); column >= 0 {
		return Split, column
	}
	switch width := len(l.Cells); {
	case width > c.Width && l.Filled(len(c.Columns)) > 0:
		return c.judgeOverflow(l)
	case width == c.usual || c.Fixed:
		return InLine, -1
	case width > c.usual:
		// A program that pads its rows pads more than a few.
		return c.judge(l, Long, c.long < c.full && c.long <= max(2, c.full/20))
	case c.endsEarly(l):
		return CutOff, -1
	case width == 1 && !values.IsAddress(l.Cells[0]), c.oftenShort() && c.fitsAsWritten(l):
		return InLine, -1
	}
	// Where the other rows keep their empty last cells, this one did not just leave them off.
	return c.judge(l, Short, c.full > 1 && c.short <= c.endBlank && c.short <= max(2, c.endBlank/20))
}

// endsEarly reports whether a short line is the last, lacks its line end, and is the only short one among several.
func (c *Check) endsEarly(l *sheet.Line) bool {
	const fullRowsBeforeCut = 5
	isOpenEnd := c.OpenEnd && l.Number == c.lastRow
	return isOpenEnd && len(l.Cells) < len(c.Columns) && c.short == 1 && c.full >= fullRowsBeforeCut
}

// oftenShort reports whether the file leaves off empty cells as a matter of course.
func (c *Check) oftenShort() bool {
	return c.short > max(1, c.full/4) || c.short > 2 && c.endBlank == 0
}

// judge weighs a row's other alignments. For a suspect row it is enough that one
// fits; for any other, it must fit better than the row does as written.
func (c *Check) judge(l *sheet.Line, harmless Finding, suspect bool) (Finding, int) {
	for a := range c.alignments(l) {
		switch {
		case a.decisive >= 0 && (suspect || a.gain > 0):
			return OutOfLine, a.decisive
		case a.changed >= 0 && a.gain >= clearGain:
			return OutOfLine, a.changed
		}
	}
	if harmless == Short && (c.oftenShort() || len(l.Cells) >= len(c.Columns)) {
		return InLine, -1
	}
	return harmless, -1
}

// judgeOverflow judges a row with values beyond the last column. It is read only
// if they are surely the rest of an unread cell, such as a remark with a comma.
func (c *Check) judgeOverflow(l *sheet.Line) (Finding, int) {
	finding := OutOfLine
	if c.Fixed || len(l.Cells) <= c.usual || c.full <= c.long {
		return finding, -1
	}
	for a := range c.alignments(l) {
		if a.changed >= 0 {
			return OutOfLine, a.changed
		}
		finding = Long
	}
	return finding, -1
}
