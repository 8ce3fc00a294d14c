package csvio

import (
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// stricter returns the status that gives less access.
func stricter(a, b plan.Status) plan.Status {
	order := []plan.Status{"", plan.Active, values.StatusSkip, plan.Suspended, plan.Removed}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

func restricts(status plan.Status) bool { return status != "" && status != plan.Active }

// readStrictest reads the status of a row for which --column names several columns.
func (r *rowReader) readStrictest(cells []cell, l *sheet.Line, row *plan.Row) plan.Status {
	s := &r.statuses
	var strictest plan.Status
	var unknown []cell
	sound, blank, firm := true, true, false
	for _, c := range cells {
		if !c.isSound(r, l, row) {
			sound = false
			continue
		}
		word := r.lookUp(c)
		status := word.status
		switch isYesNo := c.yesNo.Yes != "" && word.choice != ""; {
		case !word.known && values.IsPlaceholder(c.text):
			s.column(c.index).blank = append(s.column(c.index).blank, len(r.rows))
			continue
		case isYesNo && (!word.known || r.isMeantForAnother(c, word, cells)):
			status = r.statusOfChoice(c, word.choice)
		case !word.known:
			unknown = append(unknown, c)
		}
		s.read, blank = true, false
		strictest, firm = stricter(strictest, status), firm || status != "" && !word.vague
	}
	switch {
	case !sound:
		return ""
	case len(unknown) > 0 && strictest != plan.Removed: // No word could be stricter than that.
		for _, c := range unknown {
			r.rejectWord(c, row, true)
		}
		return ""
	case blank:
		s.blank = append(s.blank, len(r.rows))
	case strictest == plan.Active && !firm:
		s.addVague(len(r.rows), cells)
	}
	return applyStatus(strictest, row)
}

// isMeantForAnother reports whether a --status-map of yes or no goes against a
// column's header while another column may hold yes and no too. No=removed is
// meant for Active, and must not remove everyone who is not On Leave.
func (r *rowReader) isMeantForAnother(c cell, word wordMeaning, cells []cell) bool {
	if word.forColumn || restricts(word.status) == restricts(c.yesNo.Status(word.choice)) {
		return false
	}
	return slices.ContainsFunc(cells, func(other cell) bool { return other.index != c.index && !other.holdsWords })
}

// settleBlankYeses treats the blanks of each column that has only Yes or nothing as a question.
func (r *rowReader) settleBlankYeses() {
	meaning, mapped := r.set.Statuses.Blank()
	for _, src := range r.sources {
		column := r.statuses.columns[src.index]
		if column == nil || !column.isYesOrNothing(src) {
			continue
		}
		for _, i := range column.blank {
			switch row := &r.rows[i]; {
			case !identifies(row) || row.Skip != "" || endsAccess(row.Status) || hasAccessProblem(row):
			case mapped:
				row.Status = applyStatus(stricter(row.Status, meaning), row)
			case row.Status != "" || !hasEnded(row):
				r.rejectBlank(row, r.shape.Columns[src.index].Header+":"+values.BlankWord)
			}
		}
	}
}
