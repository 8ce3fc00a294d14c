package csvio

import (
	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// missingAddresses looks for the addresses that rows lack in the columns that are not read.
type missingAddresses struct {
	// rows counts the first rows without an address, and found those that have one in a column.
	rows  int
	found map[int]int
}

func (r *rowReader) seeMissingAddress(l *sheet.Line, row *plan.Row) {
	const mostSeen = 200
	m := &r.missing
	if row.Email != "" || row.Skip != "" || !identifies(row) || m.rows == mostSeen {
		return
	}
	if m.rows++; m.found == nil {
		m.found = map[int]int{}
	}
	for i, text := range l.Cells {
		if c := r.shape.Columns[i]; c.Field == "" && !c.Ignored && values.IsAddress(text) {
			m.found[i]++
		}
	}
}

// noteMissing points at unread columns that may hold a field which the file lacks.
func (r *rowReader) noteMissing() {
	own := r.shape.Index(plan.FieldEmail)
	lacksGivenName := r.shape.Index(plan.FieldSurname) >= 0 && r.shape.Index(plan.FieldGivenName) < 0
	for i, c := range r.shape.Columns {
		if c.Field != "" || c.Ignored || !c.Used {
			continue
		}
		// Where an address column is read, a few blanks in it are no reason to change to another.
		holdsAddresses := 2*r.missing.found[i] > r.missing.rows && (own < 0 || 2*r.missing.rows > min(len(r.rows), 200))
		switch meant := headers.Mistyped(c.Header); {
		case holdsAddresses && !headers.IsNotOwnAtWork(c.Header):
			r.grid.Notef("Rows have no address, but %s holds addresses. If people sign in to Dropbox with them, pass %s. To drop this note, pass %s.",
				r.shape.Label(i), r.shape.ReadFlag(plan.FieldEmail, i), r.shape.IgnoreFlag(i))
		case lacksGivenName && headers.MayBeGivenName(c.Header):
			r.grid.Notef("No column is read as the given name, so new people get only a surname. If %s holds it, pass %s. To drop this note, pass %s.",
				r.shape.Label(i), r.shape.ReadFlag(plan.FieldGivenName, i), r.shape.IgnoreFlag(i))
		case meant != "" && c.Use == "" && r.shape.Index(meant) < 0:
			r.grid.Notef("%s is not read, but looks like %s. If it is, pass %s. To drop this note, pass %s.",
				r.shape.Label(i), meant, r.shape.ReadFlag(meant, i), r.shape.IgnoreFlag(i))
		}
	}
}
