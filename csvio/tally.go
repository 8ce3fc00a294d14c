package csvio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// tally counts rows, and keeps the first few for a message.
type tally struct {
	count, first int
	rows         []int
}

const rowsNamed = 10

func (t *tally) add(row int) {
	if t.count++; t.count == 1 || row < t.first {
		t.first = row
	}
	if len(t.rows) < rowsNamed {
		t.rows = append(t.rows, row)
	}
}

// String is such as "row 4, row 9 and 12 more".
func (t tally) String() string {
	var names []string
	for _, row := range slices.Sorted(slices.Values(t.rows)) {
		names = append(names, "row "+strconv.Itoa(row))
	}
	if more := t.count - len(t.rows); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), more)
	}
	return strings.Join(names, ", ")
}

// tallyOf counts the rows at some indexes.
func (r *rowReader) tallyOf(indexes []int) (t tally) {
	for _, i := range indexes {
		t.add(r.rows[i].Number)
	}
	return t
}
