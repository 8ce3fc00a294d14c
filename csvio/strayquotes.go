package csvio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// To a CSV parser, two stray quotes and the rows between them are one
// well-formed cell. So each line of such a cell is cut as if the quotes were not
// there. One that then reads as a row is an error. One that could be a row, by
// any stretch, gets a note: no test tells every ID from the name of a town.

// strayQuotes holds the rows that get the note.
type strayQuotes struct{ doubtful []int }

func (r *rowReader) noteQuotes() {
	const most = 10
	rows := r.quotes.doubtful
	if len(rows) == 0 {
		return
	}
	var names []string
	for _, n := range rows[:min(len(rows), most)] {
		names = append(names, "row "+strconv.Itoa(n))
	}
	if len(rows) > most {
		names = append(names, fmt.Sprintf("and %d more", len(rows)-most))
	}
	r.grid.Notef("A quoted cell of several lines was read as one cell (%s). If it has a line that may be a row, look there for a stray quote.", strings.Join(names, ", "))
}

// enclosed is one line of a quoted cell, cut into the cells that it would be without the quotes.
type enclosed struct {
	sheet.Line
	// offset is the column of the first of them, and width the number of cells in the whole line.
	offset, width int
	// last says that the closing quote ends the line.
	last bool
}

func (e *enclosed) in(column int) string { return sheet.Trim(e.Cell(column - e.offset)) }

// checkQuotes looks for rows in a line's cells with line breaks.
func (r *rowReader) checkQuotes(l *sheet.Line) error {
	doubt, offset := false, 0
	for column, text := range l.Cells {
		if !strings.ContainsAny(text, "\r\n") {
			offset++
			continue
		}
		pieces := strings.Split(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), "\n")
		// A line break beside an address or ID is most often just that.
		if value := strings.Trim(text, " \r\n"); !strings.ContainsAny(value, "\r\n") && len(r.cut(value)) == 1 && r.identifiedBy(column) != "" {
			doubt, offset = true, offset+1
			continue
		}
		for i, piece := range pieces {
			e := enclosed{Line: sheet.Line{Cells: r.cut(piece)}, last: i == len(pieces)-1}
			if i == 0 {
				e.offset = offset
			}
			if e.width = e.offset + len(e.Cells); e.last {
				offset, e.width = e.width, e.width+len(l.Cells)-column-1
			}
			if r.readsAsRow(&e, l, column, pieces[0] == "") {
				return sheet.ErrorAt(l.Number, "the quoted cell in column %d runs over several lines that look like rows, such as %s in row %d, so a quote is probably not closed. In a copy of the file, close the quote or delete it. If the cell is right as it is, save the copy as .xlsx.", column+1, sheet.Quote(r.whoIn(&e)), l.Number+i)
			}
			doubt = doubt || r.mayBeRow(&e, l)
			// The cells after the closing quote may be the rest of another person's row.
			if rest := (enclosed{Line: sheet.Line{Cells: l.Cells[column+1:]}, offset: offset}); e.last && offset != column+1 {
				doubt = doubt || r.mayName(&rest, l)
			}
		}
	}
	if doubt {
		r.quotes.doubtful = append(r.quotes.doubtful, l.Number)
	}
	return nil
}

func (r *rowReader) cut(text string) []string {
	if r.grid.Separator == 0 {
		return []string{text}
	}
	return strings.Split(text, string(r.grid.Separator))
}

// identifiedBy returns the field of a column that says who a row is about, or "".
func (r *rowReader) identifiedBy(column int) plan.Field {
	for _, src := range r.sources {
		if src.index == column && values.IsIdentifier(src.field) {
			return src.field
		}
	}
	return ""
}

// whoIn returns the address or ID in e, for a message. The other cells may be private.
func (r *rowReader) whoIn(e *enclosed) string {
	for i := range e.Cells {
		if text := e.in(e.offset + i); text != "" && r.identifiedBy(e.offset+i) != "" {
			return text
		}
	}
	return ""
}

// readsAsRow reports whether e, a line of the cell in a column of l, names
// someone and is written as a row is. ditto says that the opening quote stands alone.
func (r *rowReader) readsAsRow(e *enclosed, l *sheet.Line, column int, ditto bool) bool {
	cut := e.isCutLikeRow()
	for _, src := range r.sources {
		who := e.in(src.index)
		switch {
		case who == "" || !values.IsIdentifier(src.field):
		case src.field == plan.FieldEmail:
			// Two addresses in the one cell make its row invalid.
			if values.IsAddress(who) && (column != src.index || len(e.Cells) > 1) && (cut || ditto || 2*e.width > r.shape.Width) {
				return true
			}
		case src.index == column && len(e.Cells) == 1 && l.Number > r.shape.LastAbove:
			return true // Two IDs in the one cell would pass for a third.
		case cut && ditto, (cut || ditto) && isLikeID(who, sheet.Trim(l.Cell(src.index))):
			return true
		case cut && e.width >= r.shape.Width && values.HasDigit(who) && !strings.Contains(who, " "):
			return true
		}
	}
	return false
}

// mayBeRow reports whether anything speaks for e being a row.
func (r *rowReader) mayBeRow(e *enclosed, l *sheet.Line) bool {
	// In a file typed with spaces after its commas, prose and rows look alike.
	return e.isCutLikeRow() || (len(e.Cells) > 1 && hasSpacedCell(l.Cells)) || slices.ContainsFunc(e.Cells, values.IsAddress) || r.mayName(e, l)
}

// mayName reports whether e has something where an address or an ID belongs.
func (r *rowReader) mayName(e *enclosed, l *sheet.Line) bool {
	return slices.ContainsFunc(r.sources, func(src *source) bool {
		switch who := e.in(src.index); {
		case !values.IsIdentifier(src.field):
			return false
		case src.field == plan.FieldEmail:
			return strings.ContainsAny(who, "@＠")
		case l.Number <= r.shape.LastAbove: // Long headers are often wrapped.
			return values.HasDigit(who)
		default:
			return who != ""
		}
	})
}

// isCutLikeRow reports whether e has separators as a row has them. In prose, a
// comma has a space after it, or ends a line that another follows.
func (e *enclosed) isCutLikeRow() bool {
	return len(e.Cells) > 1 && !hasSpacedCell(e.Cells) && (len(e.Cells) > 2 || e.Cells[1] != "" || e.last)
}

func hasSpacedCell(cells []string) bool {
	return slices.ContainsFunc(cells[1:], func(cell string) bool { return strings.HasPrefix(cell, " ") })
}

// isLikeID reports whether text is made as id is: of the same kinds of
// character in the same order and, if they are numbered, of about one length.
func isLikeID(text, id string) bool {
	kinds := func(s string) []rune {
		return slices.Compact([]rune(strings.Map(func(c rune) rune {
			switch {
			case unicode.IsDigit(c):
				return '9'
			case unicode.IsUpper(c):
				return 'A'
			case unicode.IsLetter(c):
				return 'a'
			}
			return c
		}, s)))
	}
	if !slices.Equal(kinds(text), kinds(id)) {
		return false
	}
	if values.HasDigit(id) {
		return max(len(text)-len(id), len(id)-len(text)) <= 1
	}
	return len(text) > 2 // Not the code of a state or a country.
}
