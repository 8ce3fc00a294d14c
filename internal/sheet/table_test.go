package sheet

import (
	"errors"
	"testing"
)

// Files of this size would take seconds to build, so the counts start near their limits.
func TestATableIsRefusedAsSoonAsItIsOverALimit(t *testing.T) {
	row := tableRow{cells: []cell{{text: "7"}}}
	for want, tc := range map[error]struct {
		rows  int
		cells cellCount
	}{
		ErrTooManyRows:  {rows: MaxRows + topSize - 1},
		errTooManyCells: {cells: maxCells - 1},
	} {
		full := table{rows: make([]tableRow, tc.rows, tc.rows+2)}
		if err := full.add(row, &tc.cells); err != nil {
			t.Errorf("at the limit: %v", err)
		}
		if err := full.add(row, &tc.cells); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
