package csvio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/unread"
	"github.com/rosterbox/rosterbox/plan"
)

// What package unread finds never gives a row its status. It refuses a file that
// has no status, makes a row that has none invalid, and otherwise gets a note.

func (r *rowReader) watchUnread() {
	opts := unread.Options{Statuses: r.set.Statuses, Today: r.set.Today, HasEndDate: r.shape.Index(plan.FieldEndDate) >= 0}
	for i, c := range r.shape.Columns {
		onlyFillsStatus := c.Field == plan.FieldStatus && c.Order > 0
		if c.Ignored || c.Field != "" && !onlyFillsStatus {
			continue
		}
		if column := unread.Watch(i, c.Header, opts); column != nil {
			r.unread = append(r.unread, column)
		}
	}
}

func (r *rowReader) seeUnread(l *sheet.Line) {
	for _, column := range r.unread {
		if row := len(r.rows); !column.Resting(row) {
			column.See(row, l.Cell(column.Index))
		}
	}
}

// conflict holds the rows, as indexes, that would do the opposite of what an unread column says.
type conflict struct {
	*unread.Column
	// kept would keep or get access, lost would lose it, and early would lose it before their day.
	kept, lost, early []int
	hasDates          bool
}

func (r *rowReader) conflictWith(column *unread.Column) conflict {
	c := conflict{Column: column}
	cells := column.Cells(r.statuses.read)
	// A list of leavers may well call them all active still. One that calls only some so is a whole export.
	onlyActive := r.shape.Index(plan.FieldStatus) < 0 && !slices.ContainsFunc(cells, func(cell unread.Cell) bool { return cell.Answer == unread.Left })
	for _, cell := range cells {
		c.hasDates = c.hasDates || cell.Day != ""
		row := &r.rows[cell.Row]
		if row.Skip != "" || hasAccessProblem(row) {
			continue
		}
		status := cmp.Or(row.Status, r.set.status)
		byStatus, byDate := endsAccess(status), status == "" && hasEnded(row)
		rehired := cell.Past && (row.EndDate != "" || cell.Day != "" && cell.Day < row.StartDate)
		switch {
		case cell.Answer == unread.Left:
			if !byStatus && !byDate && !rehired {
				c.kept = append(c.kept, cell.Row)
			}
		case cell.Day != "":
			if byStatus && row.EndDate == "" {
				c.early = append(c.early, cell.Row)
			}
		case byStatus && !onlyActive, byDate && row.EndDate < r.set.Today:
			c.lost = append(c.lost, cell.Row)
		}
	}
	return c
}

// hasAccessProblem reports whether a row is invalid already for a cell that decides on access.
func hasAccessProblem(row *plan.Row) bool {
	return slices.ContainsFunc(row.Problems, func(p plan.Problem) bool {
		return p.Field == plan.FieldStatus || p.Field == plan.FieldEndDate || p.Field == ""
	})
}

// checkUnread refuses a file whose leavers would go unread.
func (r *rowReader) checkUnread() error {
	var refusing []conflict
	for _, column := range r.unread {
		c := r.conflictWith(column)
		if len(c.early) > 0 {
			r.grid.Notef("%s has a future date for the leaver in %s. That column is not read, so their access ends now. To wait for the date, pass %s. To drop this note, pass %s.",
				r.shape.Label(c.Index), r.tallyOf(c.early), r.shape.ReadFlag(plan.FieldEndDate, c.Index), r.shape.IgnoreFlag(c.Index))
		}
		switch {
		case len(c.kept)+len(c.lost) == 0:
		case r.statuses.read:
			r.weighAgainstStatus(c)
		default:
			refusing = append(refusing, c)
		}
	}
	if len(refusing) == 0 {
		return r.checkHeadings()
	}
	c := refusing[0]
	first, cause := r.tallyOf(c.kept).first, "has left, but it is not read as the status, so former employees would keep access or be invited."
	if len(c.kept) == 0 {
		first, cause = r.tallyOf(c.lost).first, "is active, but it is not read as the status, so they would lose access."
	} else if c.MayListLeavers() && r.set.status == "" {
		cause += " If everyone in the file has left, pass --status removed."
	}
	if slices.Contains(r.quotes.doubtful, first) {
		cause += " A stray quote in this row may have moved its cells, so look for that first."
	}
	return sheet.ErrorAt(first, "%s suggests that this person %s %s", r.shape.Label(c.Index), cause, r.waysOut(refusing...))
}

// weighAgainstStatus lets a row's own status count. A row that has none, or
// only a kind of contract, has nothing to set against the column.
func (r *rowReader) weighAgainstStatus(c conflict) {
	var overruled tally
	for _, i := range slices.Concat(c.kept, c.lost) {
		row := &r.rows[i]
		if _, vague := slices.BinarySearch(r.statuses.vague, i); row.Status != "" && !vague {
			overruled.add(row.Number)
		} else if identifies(row) {
			row.Problems = append(row.Problems, unknownStatus(
				"The status does not say whether this person has left, and %s says the opposite of what the row would do. %s", r.shape.Label(c.Index), r.waysOut(c)))
		}
	}
	if overruled.count > 0 {
		r.grid.Notef("%s disagrees with the status on who has left, in %s. rosterbox follows the status. %s", r.shape.Label(c.Index), overruled, r.waysOut(c))
	}
}

// waysOut names the flags that read one of the columns, and those that ignore all.
func (r *rowReader) waysOut(conflicts ...conflict) string {
	var read, ignore []string
	for _, c := range conflicts {
		if c.hasDates {
			read = append(read, r.shape.ReadFlag(plan.FieldEndDate, c.Index))
		}
		asStatus := r.shape.ReadFlag(plan.FieldStatus, c.Index)
		// Named alone, the column would replace the status that is read now.
		if own := r.shape.Index(plan.FieldStatus); own >= 0 && r.statuses.read && !r.set.Maps(plan.FieldStatus) {
			asStatus = r.shape.ReadFlag(plan.FieldStatus, own) + " " + asStatus
		}
		read, ignore = append(read, asStatus), append(ignore, r.shape.IgnoreFlag(c.Index))
	}
	return fmt.Sprintf("To read the column, pass %s. If it says nothing about who should have access, pass %s.", strings.Join(read, " or "), strings.Join(ignore, " "))
}

// checkHeadings refuses a file in which only a title or a heading says who has left.
func (r *rowReader) checkHeadings() error {
	from := r.shape.LeaversFrom
	if from == 0 || r.statuses.read || r.set.status != "" || !slices.ContainsFunc(r.rows, func(row plan.Row) bool {
		return row.Number > from && identifies(&row) && row.Skip == "" && row.Status == "" && !hasEnded(&row)
	}) {
		return nil
	}
	return sheet.ErrorAt(from, "this heading says that the people below it have left, but their rows have no status and no end date, so they would keep access or be invited. If everyone in the file has left, pass --status removed. If nobody has, pass --status active. Otherwise add a status column to a copy of the file.")
}
