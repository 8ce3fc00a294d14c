package csvio

import (
	"encoding/csv"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rosterbox/rosterbox/internal/sheet"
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
		t.cells = append(t.cells, guard(printable(c)))
	}
	return t.csv.Write(t.cells)
}

// Flush writes what is buffered, and returns the first error of any write.
func (t *Table) Flush() error {
	t.csv.Flush()
	return t.csv.Error()
}

// guard makes a cell plain text to a spreadsheet. A cell that starts with an
// apostrophe gets a second one, as the reader takes one off.
func guard(s string) string {
	if s != "" && strings.IndexByte("=+-@\t\r'", s[0]) >= 0 {
		return "'" + s
	}
	return s
}

// printable replaces what could steer a terminal: control characters, bytes
// that are not UTF-8, and the overrides that reverse the text after them.
func printable(s string) string {
	if sheet.IsPlainASCII(s) {
		return s
	}
	return strings.Map(func(r rune) rune {
		if (unicode.IsControl(r) && r != '\t' && r != '\n' && r != '\r') || sheet.IsBidiOverride(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}
