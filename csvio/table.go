package csvio

import (
	"encoding/csv"
	"io"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
)

// BOM tells Excel that a CSV file is UTF-8. Write it first when the target is
// a file, and not on standard output.
const BOM = "\uFEFF"

// Table streams a listing as CSV. A cell that a spreadsheet would run as a
// formula gets a leading apostrophe, which [Read] takes off again, and control
// characters other than tab and line breaks become U+FFFD.
type Table struct {
	csv   *csv.Writer
	cells []string
}

// NewTable starts a table with its header, if one is given.
func NewTable(w io.Writer, header ...string) *Table {
	t := &Table{csv: csv.NewWriter(w)}
	if len(header) > 0 {
		_ = t.Write(header...) // A write error sticks, and the next Write or Flush returns it.
	}
	return t
}

// Write adds one line. It may stay buffered until Flush.
func (t *Table) Write(cells ...string) error {
	t.cells = t.cells[:0]
	for _, c := range cells {
		t.cells = append(t.cells, values.Guard(sheet.Printable(c)))
	}
	return t.csv.Write(t.cells)
}

// Flush writes what is buffered, and returns the first error of any write.
func (t *Table) Flush() error {
	t.csv.Flush()
	return t.csv.Error()
}
