package csvio

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// isShifted reports whether a separator inside a value has pushed a line's
// cells out of their columns.
func (r *rowReader) isShifted(l *sheet.Line) bool {
	if len(l.Cells) <= r.shape.Width {
		if len(l.Cells) == r.shape.Width {
			r.exact.add(l.Number)
		}
		return false
	}
	// A sheet's cells cannot shift: what stands beside a table is a column without a header.
	if r.grid.Workbook && (r.shape.HeaderRow != 0 || len(r.set.Named) > 0) {
		return false
	}
	if l.Filled(r.shape.Named) > 0 {
		return true
	}
	// Where the last column is blank, what spills over is too. The space after
	// the comma of "Chen, Jr." still gives it away, unless the line is typed that way.
	spaced := 0
	for _, text := range l.Cells[1:] {
		if strings.HasPrefix(text, " ") && sheet.Trim(text) != "" {
			spaced++
		}
	}
	if spaced > 0 && spaced <= len(l.Cells)-r.shape.Width && spaced < l.Filled(1) {
		return true
	}
	r.padded.add(l.Number)
	return false
}

// readShifted keeps only who the row is about, so that a full sync does not
// take that person for gone.
func (r *rowReader) readShifted(l *sheet.Line, row *plan.Row) {
	row.Problems = append(row.Problems, badValue("",
		"The row has %d cells where %d are expected, so its values may be in the wrong columns. Put double quotes around the value that holds a separator, or delete the extra cells.",
		len(l.Cells), r.shape.Width))
	for _, src := range r.sources {
		// Of the IDs, only one in the first column is sure not to have moved.
		if src.field != plan.FieldEmail && (!values.IsIdentifier(src.field) || src.index > 0) {
			continue
		}
		text := r.cellText(l, src)
		if src.field == plan.FieldEmail {
			reach := l.Cells[src.index:min(len(l.Cells), src.index+1+len(l.Cells)-r.shape.Width)]
			if i := slices.IndexFunc(reach, values.IsAddress); i > 0 {
				text = sheet.Clean(reach[i])
			}
			text = values.Address(text)
		}
		if text != "" && (src.field != plan.FieldEmail || row.Email == "" || src.index == r.email) {
			setField(row, src.field, strings.Clone(values.Printable(text)))
		}
	}
}
