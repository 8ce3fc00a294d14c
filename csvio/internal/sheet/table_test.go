package sheet

import (
	"errors"
	"testing"
)

// Files of this size would take seconds to build, so the counts start near their limits.
func TestATableIsRefusedAsSoonAsItIsOverALimit(t *testing.T) {
	row := TableRow{Cells: []Cell{{Text: "7"}}}
	for want, tc := range map[error]struct {
		rows  int
		cells CellCount
	}{
		ErrTooManyRows:  {rows: MaxRows + topSize - 1},
		errTooManyCells: {cells: maxCells - 1},
	} {
		full := Table{Rows: make([]TableRow, tc.rows, tc.rows+2)}
		if err := full.Add(row, &tc.cells); err != nil {
			t.Errorf("at the limit: %v", err)
		}
		if err := full.Add(row, &tc.cells); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
