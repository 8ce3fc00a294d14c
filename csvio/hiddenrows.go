package csvio

import (
	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// hiddenRows counts the rows that the sheet's author may not have meant.
type hiddenRows struct{ tally }

// readHidden does to a person's row what --hidden-rows says.
func (r *rowReader) readHidden(l *sheet.Line, row *plan.Row) {
	if l.Hidden {
		r.hidden.add(l.Number)
		if r.set.hiddenRows == "skip" {
			row.Skip = plan.CodeHiddenRow
		}
	}
}

// checkHidden refuses hidden rows until --hidden-rows says who is meant.
func (r *rowReader) checkHidden() error {
	if r.hidden.count > 0 && r.set.hiddenRows == "" {
		return sheet.ErrorAt(r.hidden.first, "this row is hidden, as by a filter (%d in all), so it is unclear who is meant. Pass --hidden-rows include to act on every row, or --hidden-rows skip to act only on those shown.", r.hidden.count)
	}
	return nil
}
