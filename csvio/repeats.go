package csvio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// warnOfRepeats warns where a person's rows are the same in all that is read,
// but differ in a column that is not. In a file without a status, that may be a
// log of events, whose second row says that they left. It needs no word list.
func (r *rowReader) warnOfRepeats() {
	if r.statuses.read || r.set.status != "" || r.shape.Index(plan.FieldEndDate) >= 0 {
		return
	}
	repeats := r.findRepeats()
	if len(repeats) == 0 {
		return
	}
	firstCells := map[int][]string{}
	for _, repeat := range repeats {
		firstCells[repeat.of] = nil
	}
	for l, err := range r.grid.Lines {
		if err != nil {
			return // The first reading has reported it.
		}
		if _, wanted := firstCells[l.Number]; wanted {
			firstCells[l.Number] = slices.Clone(l.Cells)
		} else if repeat, ok := repeats[l.Number]; ok {
			r.warnOfRepeat(repeat, &sheet.Line{Cells: firstCells[repeat.of]}, &l)
		}
	}
}

// repeat is a row that reads the same as the row with the number of.
type repeat struct {
	row *plan.Row
	of  int
}

// findRepeats returns them by their row numbers.
func (r *rowReader) findRepeats() map[int]repeat {
	first, repeats := map[[3]string]*plan.Row{}, map[int]repeat{}
	for i := range r.rows {
		row := &r.rows[i]
		if !identifies(row) || row.Skip != "" || len(row.Problems) > 0 {
			continue
		}
		who := [3]string{row.Email, row.ExternalID, row.MemberID}
		if earlier := first[who]; earlier == nil {
			first[who] = row
		} else if recordOf(earlier) == recordOf(row) {
			repeats[row.Number] = repeat{row, earlier.Number}
		}
	}
	return repeats
}

func (r *rowReader) warnOfRepeat(repeat repeat, first, again *sheet.Line) {
	const mostNamed = 3
	var labels, ignore []string
	for i, c := range r.shape.Columns {
		if c.Field == "" && c.Use == "" && !c.Ignored && len(labels) < mostNamed && sheet.Trim(first.Cell(i)) != sheet.Trim(again.Cell(i)) {
			labels, ignore = append(labels, r.shape.Label(i)), append(ignore, r.shape.IgnoreFlag(i))
		}
	}
	if len(labels) > 0 {
		repeat.row.Warnings = append(repeat.row.Warnings, plan.Problem{Code: plan.CodeUnreadColumn, Message: fmt.Sprintf(
			"Row %d is for the same person. The two rows differ only in what is not read: %s. If such a column says who has left, name it with --column status=HEADER. If not, pass %s.",
			repeat.of, strings.Join(labels, ", "), strings.Join(ignore, " "))})
	}
}
