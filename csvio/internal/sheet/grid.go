package sheet

import (
	"fmt"
	"iter"
	"slices"
)

// Grid is a text file or a sheet, seen as lines of cells.
type Grid struct {
	// Lines yields the lines that hold something, from the top each time. A
	// line's cells are valid until the next one.
	Lines iter.Seq2[Line, error]
	// Size is about how many lines there are.
	Size int

	// Format is csv, tsv, xlsx, html or xml. Sheet and Encoding are blank where the format has none.
	Format, Sheet, Encoding string
	// Separator is 0 but for csv and tsv of several columns.
	Separator byte
	// Workbook says that each cell has its place, as in a web page too, so that none can have shifted.
	Workbook bool
	// Date1904 says that serial dates count from 1904.
	Date1904 bool
	// Notes are sentences on what was assumed.
	Notes []string
	// Routine holds those of the notes that ask for no decision.
	Routine []string

	// CheckEncoding is nil unless the encoding was only assumed. It refuses a cell
	// that speaks against it, given the address in the cell's row.
	CheckEncoding func(row int, text, address string) error
	// OpenEnd says that a text file's last line has no line end.
	OpenEnd bool
	// HiddenColumns is nil for a text file.
	HiddenColumns *[MaxColumns]bool
}

// Notef adds a note.
func (g *Grid) Notef(format string, args ...any) {
	g.Notes = append(g.Notes, fmt.Sprintf(format, args...))
}

// Describef adds a routine note: one that only says how the file was read.
func (g *Grid) Describef(format string, args ...any) {
	g.Notef(format, args...)
	g.Routine = append(g.Routine, g.Notes[len(g.Notes)-1])
}

// HidesColumn reports whether a column, counted from 0, is hidden. That is known once a line has been read.
func (g *Grid) HidesColumn(i int) bool { return g.HiddenColumns != nil && g.HiddenColumns[i] }

// topSize is how many lines a file is judged by.
const topSize = 100

// Top returns the first lines, up to an error, for judging a file's shape.
func (g *Grid) Top() ([]Line, error) { return TopLines(g.Lines) }

// TopLines returns the first lines of a sheet, among which its header is.
func TopLines(lines iter.Seq2[Line, error]) ([]Line, error) {
	var top []Line
	for l, err := range lines {
		if err != nil {
			return top, err
		}
		l.Cells = slices.Clone(l.Cells)
		if top = append(top, l); len(top) == topSize {
			break
		}
	}
	return top, nil
}

// Line is one row of a grid.
type Line struct {
	// Number is the row number that a spreadsheet shows.
	Number int
	Cells  []string
	// Multiline says that a quoted cell of a text file holds a line break.
	Multiline bool
	Hidden    bool
	// Marks holds, by column, what a workbook knows beyond a cell's text.
	Marks map[int]Mark
}

// Cell returns the text in a column, which a short line may not reach.
func (l *Line) Cell(i int) string {
	if i < 0 || i >= len(l.Cells) {
		return ""
	}
	return l.Cells[i]
}

// Filled counts the cells that hold something, from a column on.
func (l *Line) Filled(from int) int {
	n := 0
	for i := from; i < len(l.Cells); i++ {
		if Trim(l.Cells[i]) != "" {
			n++
		}
	}
	return n
}

// HasMoreThan reports whether more than n cells hold something. It stops as soon as it knows.
func (l *Line) HasMoreThan(n int) bool {
	for i := 0; i < len(l.Cells) && n >= 0; i++ {
		if Trim(l.Cells[i]) != "" {
			n--
		}
	}
	return n < 0
}

// Mark is what a workbook knows about a cell beyond its text.
type Mark struct {
	Kind   CellKind
	Strike Strike
	// Link is the target of a mailto: link.
	Link string
}

// CellKind says how far the text of a cell can be trusted.
type CellKind uint8

// The kinds of cell.
const (
	PlainCell CellKind = iota
	DateCell
	ErrorCell
	// RoundedCell is a number of more than the 15 digits that Excel keeps.
	RoundedCell
	// UnsavedCell is a formula whose result is not in the file.
	UnsavedCell
)

// SeparatorName is the word for a separator, or blank for none.
func SeparatorName(sep byte) string {
	switch sep {
	case 0:
		return ""
	case ',':
		return "comma"
	case ';':
		return "semicolon"
	case '\t':
		return "tab"
	case '|':
		return "pipe"
	}
	return Quote(string(sep))
}
