package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Table is a sheet or a table that is held in memory. Web pages and
// SpreadsheetML have no index, so all of a file is read before one is chosen.
type Table struct {
	Name   string
	Hidden bool
	// Rows holds those with a filled cell, and height is the number of the last row of any kind.
	Rows          []TableRow
	Height        int
	hiddenColumns *[MaxColumns]bool
}

// TableRow is one row of a [Table].
type TableRow struct {
	Number int
	Hidden bool
	// EndsMerges says that no cell from above spans down to here.
	EndsMerges bool
	Cells      []Cell
}

// CellCount holds the tables of one file to the limits, so that no more is read than may be used.
type CellCount int

// Add keeps a row if it holds something.
func (t *Table) Add(row TableRow, total *CellCount) error {
	if len(row.Cells) == 0 {
		return nil
	}
	t.Rows = append(t.Rows, row)
	if *total += CellCount(len(row.Cells)); *total > maxCells {
		return errTooManyCells
	}
	if len(t.Rows) > MaxRows+topSize {
		return ErrTooManyRows
	}
	return nil
}

// HideColumns hides n columns, counted from 0.
func (t *Table) HideColumns(first, n int) {
	if t.hiddenColumns == nil {
		t.hiddenColumns = new([MaxColumns]bool)
	}
	for i := first; i < min(first+n, MaxColumns); i++ {
		t.hiddenColumns[i] = true
	}
}

// EachLine yields the table's rows as lines.
func (t *Table) EachLine(yield func(Line, error) bool) {
	var b LineBuilder
	for _, row := range t.Rows {
		if row.EndsMerges {
			clear(b.merged)
		}
		b.Start(row.Number, row.Hidden)
		for _, c := range row.Cells {
			if err := b.Put(c); err != nil {
				yield(Line{}, err)
				return
			}
		}
		if !b.Finish(yield) {
			return
		}
	}
}

// Tab offers the table as a grid. file says what holds for the whole file.
func (t *Table) Tab(file *Grid) Tab {
	return Tab{Name: t.Name, Hidden: t.Hidden, Open: func() (*Grid, error) {
		g := *file
		g.Lines, g.Size, g.Sheet, g.Workbook, g.HiddenColumns = t.EachLine, len(t.Rows), t.Name, true, t.hiddenColumns
		return &g, nil
	}}
}

// AppendCell adds a cell to a row's. Of those past the limit on columns it keeps
// only the first, which is enough to refuse the table if it is chosen.
func AppendCell(cells []Cell, c Cell) []Cell {
	if len(cells) > 0 && cells[len(cells)-1].Column >= MaxColumns {
		return cells
	}
	return append(cells, c)
}

// ParseCount reads an attribute that counts rows or columns. It is 0 if it is no
// such number, and small enough to add up without overflow.
func ParseCount(s string) int {
	n, _ := strconv.Atoi(strings.TrimSpace(s))
	return min(max(n, 0), 1<<24)
}

// Join puts the rows of another table below t's.
func (t *Table) Join(below *Table) {
	for i, row := range below.Rows {
		row.Number, row.EndsMerges = row.Number+t.Height, row.EndsMerges || i == 0
		row.Cells = slices.Clone(row.Cells)
		for j := range row.Cells {
			row.Cells[j].LastRow = min(row.Cells[j].LastRow, below.Height) + t.Height
		}
		t.Rows = append(t.Rows, row)
	}
	t.Height += below.Height
	t.hiddenColumns = cmp.Or(t.hiddenColumns, below.hiddenColumns)
}
