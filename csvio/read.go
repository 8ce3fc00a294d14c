package csvio

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// Read reads a roster, and says how. name is the file's name, for messages.
//
// An error is about the options or the file as a whole. A cell that cannot be
// read is a problem on its row instead, so that all can be listed at once.
func Read(r io.Reader, name string, opts Options) (*plan.Roster, Layout, error) {
	set, err := opts.parse()
	if err != nil {
		return nil, Layout{}, err
	}
	roster, layout, err := read(r, set)
	if at, ok := errors.AsType[*rowError](err); ok {
		return nil, Layout{}, fmt.Errorf("%s row %d: %w", name, at.row, err)
	} else if err != nil {
		return nil, Layout{}, fmt.Errorf("%s: %w", name, err)
	}
	roster.Name = name
	return roster, layout, nil
}

func read(r io.Reader, set *settings) (*plan.Roster, Layout, error) {
	data, err := readAll(r)
	if err != nil {
		return nil, Layout{}, err
	}
	sum := sha256.Sum256(data)
	g, err := open(data, set)
	if err != nil {
		return nil, Layout{}, err
	}
	sh, err := findShape(g, set)
	if err != nil {
		return nil, Layout{}, err
	}
	rows, err := readRows(g, sh, set)
	if err != nil {
		return nil, Layout{}, err
	}
	roster := &plan.Roster{SHA256: hex.EncodeToString(sum[:]), Headers: sh.headers(), Rows: rows}
	g.layout.HeaderRow, g.layout.Columns = sh.headerRow, sh.describe()
	return roster, g.layout, nil
}

// grid is a CSV file or a sheet, seen as lines of cells.
type grid struct {
	// lines yields the lines that hold something, from the top each time. A
	// line's cells are valid until the next one.
	lines iter.Seq2[line, error]
	// size is about how many lines there are.
	size   int
	layout Layout

	// separator is 0 for a workbook, and for a text file of one column.
	separator byte
	// assumed1252 says that nothing marked the encoding, and it is not UTF-8.
	assumed1252 bool

	workbook, date1904 bool
	// hidesColumn is nil for a text file.
	hidesColumn func(index int) bool
}

func (g *grid) notef(format string, args ...any) {
	g.layout.Notes = append(g.layout.Notes, fmt.Sprintf(format, args...))
}

// line is one row of a grid.
type line struct {
	// number is the row number that a spreadsheet shows.
	number int
	cells  []string
	// multiline says that a quoted cell of a text file holds a line break.
	multiline bool
	hidden    bool
	// marks holds, by column, what a workbook knows beyond a cell's text.
	marks map[int]mark
}

// cell returns the text in a column, which a short line may not reach.
func (l *line) cell(i int) string {
	if i < 0 || i >= len(l.cells) {
		return ""
	}
	return l.cells[i]
}

// filled counts the cells that hold something, from a column on.
func (l *line) filled(from int) int {
	n := 0
	for i := from; i < len(l.cells); i++ {
		if trim(l.cells[i]) != "" {
			n++
		}
	}
	return n
}

// rowError is an error at one row of the file.
type rowError struct {
	row  int
	text string
}

func (e *rowError) Error() string { return e.text }

func errorAt(row int, format string, args ...any) error {
	return &rowError{row, fmt.Sprintf(format, args...)}
}

// quote puts a file's text into a message: short, and safe for a terminal.
func quote(s string) string {
	const most = 60
	n := 0
	for i := range s {
		if n++; n > most {
			return strconv.Quote(s[:i] + "…")
		}
	}
	return strconv.Quote(s)
}

// quoteAll lists the names that are not blank, or the first few of many.
func quoteAll(names []string) string {
	const most = 20
	var list []string
	for _, name := range names {
		if name = trim(name); name != "" {
			list = append(list, quote(name))
		}
	}
	if len(list) > most {
		list = append(list[:most], fmt.Sprintf("and %d more", len(list)-most))
	}
	return strings.Join(list, ", ")
}
