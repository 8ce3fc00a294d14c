package sheet

import (
	"strconv"
	"strings"
)

// table is a sheet or a table that is held in memory. Web pages and
// SpreadsheetML have no index, so all of a file is read before one is chosen.
type table struct {
	name   string
	hidden bool
	// rows holds those with a filled cell, and height is the number of the last row of any kind.
	rows          []tableRow
	height        int
	hiddenColumns *[MaxColumns]bool
}

type tableRow struct {
	number int
	hidden bool
	// endsMerges says that no cell from above spans down to here.
	endsMerges bool
	cells      []cell
}

// cellCount holds the tables of one file to the limits, so that no more is read than may be used.
type cellCount int

// add keeps a row if it holds something.
func (t *table) add(row tableRow, total *cellCount) error {
	if len(row.cells) == 0 {
		return nil
	}
	t.rows = append(t.rows, row)
	if *total += cellCount(len(row.cells)); *total > maxCells {
		return errTooManyCells
	}
	if len(t.rows) > MaxRows+topSize {
		return ErrTooManyRows
	}
	return nil
}

// hideColumns hides n columns, counted from 0.
func (t *table) hideColumns(first, n int) {
	if t.hiddenColumns == nil {
		t.hiddenColumns = new([MaxColumns]bool)
	}
	for i := first; i < min(first+n, MaxColumns); i++ {
		t.hiddenColumns[i] = true
	}
}

func (t *table) eachLine(yield func(Line, error) bool) {
	var b lineBuilder
	for _, row := range t.rows {
		if row.endsMerges {
			clear(b.merged)
		}
		b.start(row.number, row.hidden)
		for _, c := range row.cells {
			if err := b.put(c); err != nil {
				yield(Line{}, err)
				return
			}
		}
		if !b.finish(yield) {
			return
		}
	}
}

// tab offers the table as a grid. file says what holds for the whole file.
func (t *table) tab(file *Grid) tab {
	return tab{name: t.name, hidden: t.hidden, open: func() (*Grid, error) {
		g := *file
		g.Lines, g.Size, g.Sheet, g.Workbook, g.hiddenColumns = t.eachLine, len(t.rows), t.name, true, t.hiddenColumns
		return &g, nil
	}}
}

// appendCell adds a cell to a row's. Of those past the limit on columns it keeps
// only the first, which is enough to refuse the table if it is chosen.
func appendCell(cells []cell, c cell) []cell {
	if len(cells) > 0 && cells[len(cells)-1].column >= MaxColumns {
		return cells
	}
	return append(cells, c)
}

// count reads an attribute that counts rows or columns. It is 0 if it is no
// such number, and small enough to add up without overflow.
func count(s string) int {
	n, _ := strconv.Atoi(strings.TrimSpace(s))
	return min(max(n, 0), 1<<24)
}
