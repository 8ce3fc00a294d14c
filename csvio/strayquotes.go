package csvio

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// strayQuotes is what checkQuotes has seen.
type strayQuotes struct{ doubtful tally }

func (r *rowReader) noteQuotes() {
	if r.quotes.doubtful.count > 0 {
		r.grid.Notef("A quoted cell in row %d has a line that may be a row. If it is meant as one, a quote is not closed.", r.quotes.doubtful.first)
	}
}

// checkQuotes looks into cells with line breaks for rows that two stray
// quotes have enclosed. To a CSV parser, that is one well-formed cell. What is
// surely a row is an error, and what may be one gets a note.
func (r *rowReader) checkQuotes(l *sheet.Line) error {
	for column, text := range l.Cells {
		if !strings.ContainsAny(text, "\r\n") {
			continue
		}
		pieces := strings.Split(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), "\n")
		for i, piece := range pieces {
			// Rebuild the line that this piece of the cell stands on.
			before, after := 0, 0
			if i == 0 {
				before = column
			} else if i == len(pieces)-1 {
				after = len(l.Cells) - column - 1
			}
			cells := r.splitPiece(piece)
			if column == r.email && len(cells) == 1 {
				continue // The address itself, with a line break beside it.
			}
			if r.namesSomeone(cells, before, before+len(cells)+after, l.Number) {
				return sheet.ErrorAt(l.Number, "the quoted cell in column %d runs over several lines that look like rows, so a quote is probably not closed. Close it or delete it; if the cell is meant, save the file as .xlsx.", column+1)
			}
		}
		// Without addresses to go by, it is enough that the cell could hold a row.
		if r.email < 0 && len(r.splitPiece(text)) >= r.shape.width {
			r.quotes.doubtful.add(l.Number)
		}
	}
	return nil
}

// namesSomeone reports whether cells, which start at column offset of a line
// of width cells, hold an address or ID in its column.
func (r *rowReader) namesSomeone(cells []string, offset, width, row int) bool {
	piece := sheet.Line{Cells: cells}
	if isAddress(piece.Cell(r.email-offset)) && 2*width > r.shape.width {
		return true
	}
	if slices.ContainsFunc(cells, isAddress) {
		r.quotes.doubtful.add(row)
	}
	return width >= r.shape.width && len(cells) > 1 && slices.ContainsFunc(r.sources, func(src source) bool {
		id := piece.Cell(src.index - offset)
		return isIdentifier(src.field) && src.field != plan.FieldEmail && hasDigit(id) && !strings.Contains(id, " ")
	})
}

func (r *rowReader) splitPiece(piece string) []string {
	if r.grid.Separator == 0 {
		return []string{piece}
	}
	return strings.Split(piece, string(r.grid.Separator))
}
