package csvio

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// isShifted reports whether a separator inside a value has pushed a line's
// cells out of their columns.
func (r *rowReader) isShifted(l *line) bool {
	if len(l.cells) <= r.shape.width {
		if len(l.cells) == r.shape.width {
			r.exact.add(l.number)
		}
		return false
	}
	// A sheet's cells cannot shift: what stands beside a table is a column without a header.
	if r.grid.workbook && (r.shape.headerRow != 0 || len(r.set.columns) > 0) {
		return false
	}
	if l.filled(r.shape.named) > 0 {
		return true
	}
	// Where the last column is blank, what spills over is too. The space after
	// the comma of "Chen, Jr." still gives it away, unless the line is typed that way.
	spaced := 0
	for _, text := range l.cells[1:] {
		if strings.HasPrefix(text, " ") && trim(text) != "" {
			spaced++
		}
	}
	if spaced > 0 && spaced <= len(l.cells)-r.shape.width && spaced < l.filled(1) {
		return true
	}
	r.padded.add(l.number)
	return false
}

// readShifted keeps only who the row is about, so that a full sync does not
// take that person for gone.
func (r *rowReader) readShifted(l *line, row *plan.Row, values []string) []string {
	row.Problems = append(row.Problems, badValue("",
		"The row has %d cells where %d are expected, so its values may be in the wrong columns. Put double quotes around the value that holds a separator, or delete the extra cells.",
		len(l.cells), r.shape.width))
	values = values[:cap(values)]
	for _, src := range r.sources {
		// Of the IDs, only one in the first column is sure not to have moved.
		if src.field != plan.FieldEmail && (!isIdentifier(src.field) || src.index > 0) {
			continue
		}
		text := r.cellText(l, src)
		if src.field == plan.FieldEmail {
			reach := l.cells[src.index:min(len(l.cells), src.index+1+len(l.cells)-r.shape.width)]
			if i := slices.IndexFunc(reach, isAddress); i > 0 {
				text = clean(reach[i])
			}
			text = address(text)
		}
		values[slices.Index(r.batch[0], string(src.field))] = strings.Clone(printable(text))
	}
	return values
}

// checkSwallowed looks into cells with line breaks for rows that two stray
// quotes have enclosed. To a CSV parser, that is one well-formed cell.
func (r *rowReader) checkSwallowed(l *line) error {
	for column, text := range l.cells {
		pieces := strings.FieldsFunc(text, func(c rune) bool { return c == '\r' || c == '\n' })
		if !strings.ContainsAny(text, "\r\n") {
			continue
		}
		whole := 0
		for i, piece := range pieces {
			// Rebuild the row that this piece of the cell would have been part of.
			var would line
			if i == 0 {
				would.cells = make([]string, column)
			}
			would.cells = append(would.cells, r.splitPiece(piece)...)
			width := len(would.cells)
			if i == len(pieces)-1 {
				width += len(l.cells) - column - 1
			}
			if width == r.shape.width {
				whole++
			}
			if len(pieces) == 1 || !isAddress(would.cell(r.email)) {
				continue
			}
			if 2*len(would.cells) > r.shape.width || width == r.shape.width {
				return swallowed(l.number, column)
			}
			r.enclosed.add(l.number)
		}
		if len(pieces) > 1 && whole == len(pieces) && (r.email < 0 || whole > 2) {
			return swallowed(l.number, column)
		}
	}
	return nil
}

func (r *rowReader) splitPiece(piece string) []string {
	if r.grid.separator == 0 {
		return []string{piece}
	}
	return strings.Split(piece, string(r.grid.separator))
}

func swallowed(row, column int) error {
	return errorAt(row, "the quoted cell in column %d runs over several lines that look like rows, so a quote is probably not closed. Close it or delete it; if the cell is meant, save the file as .xlsx.", column+1)
}
