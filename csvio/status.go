package csvio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	// mostRemembered bounds what is kept of a column's different cells, to be read only once.
	mostRemembered = 64
)

// statusReader holds what only the whole of the status columns can tell.
type statusReader struct {
	// read says that a column which is surely the status has given one.
	read bool
	// sawYes and sawNo are of the field's own column.
	sawYes, sawNo bool
	// blank holds the rows with nothing in any status column, and marked those
	// whose name is marked as a leaver's, as indexes.
	blank, marked []int
	// vague holds the rows whose status is only a kind of contract.
	vague   []int
	unknown []unknownStatus
	// words holds the first hundred unknown words of rows that count.
	words []string
	// meanings remembers the first cells: a status column has few different ones.
	meanings map[string]wordMeaning
}

type wordMeaning struct {
	status plan.Status
	known  bool
	// vague says that it is a kind of contract, which no --status-map explains.
	vague  bool
	choice plan.Choice
}

func (s *statusReader) lookUp(text string, set *settings) wordMeaning {
	m, ok := s.meanings[text]
	if !ok {
		m.status, m.known = set.Statuses.StatusOf(text)
		_, mapped := set.Statuses[sheet.WordKey(text)]
		m.vague = !mapped && values.ContractWords[sheet.WordKey(text)]
		if m.choice = values.ChoiceOf(text); len(s.meanings) < mostRemembered {
			s.meanings[text] = m
		}
	}
	return m
}

type unknownStatus struct {
	row  int
	word string
}

// readStatus takes the first cell that gives a status. Flags are read together:
// an account that is not suspended may still be archived.
func (r *rowReader) readStatus(cells []cell, l *sheet.Line, row *plan.Row) plan.Status {
	s := &r.statuses
	var status plan.Status
	answered, open := false, false
	for _, c := range cells {
		if answered && c.flag.Yes == "" {
			continue
		}
		if !c.isSound(l, row) {
			return ""
		}
		column := &r.shape.Columns[c.index]
		own := column.Order == 0
		word := s.lookUp(c.text, r.set)
		found, known, choice := word.status, word.known, word.choice
		switch {
		case c.flag.Yes == "":
			choice = ""
		case own:
			s.sawYes, s.sawNo = s.sawYes || choice == plan.Yes, s.sawNo || choice == plan.No
		case choice != "":
			known = false // A --status-map of False=removed is meant for Enabled, and not for Archived beside it.
		}
		if !known && values.IsPlaceholder(c.text) {
			open = open || (own && c.flag.Yes == plan.Active)
			continue
		}
		s.read = s.read || !column.Weak
		if !known && choice == "" {
			s.unknown = append(s.unknown, unknownStatus{len(r.rows), c.text})
			row.Problems = append(row.Problems, plan.Problem{Field: plan.FieldStatus, Code: plan.CodeUnknownStatus, Message: fmt.Sprintf(
				"%s is not a status. Correct the cell, or say what it means with --status-map %s, where STATUS is %s.", sheet.Quote(c.text), sheet.Quote(c.text+"=STATUS"), values.StatusChoices)})
			return ""
		}
		if !known {
			found = c.flag.Status(choice)
		}
		if known && word.vague {
			s.vague = append(s.vague, len(r.rows))
		}
		if found == plan.Suspended || found == plan.Removed || (known && (found != plan.Active || c.flag.Yes == "")) {
			return applyStatus(found, row)
		}
		// "Not suspended" does not answer a blank under Active.
		if found != "" && !open {
			status, answered = found, true
		}
	}
	if !answered {
		s.blank = append(s.blank, len(r.rows))
	}
	return status
}

// applyStatus leaves a row out for the status skip, and returns any other.
func applyStatus(status plan.Status, row *plan.Row) plan.Status {
	if status == values.StatusSkip {
		row.Skip = plan.CodeFiltered
		return ""
	}
	return status
}

// seeRemark notes a name such as Workday's "Lee Park (Terminated)".
func (r *rowReader) seeRemark(remark string) {
	if remark != "" && slices.ContainsFunc(vocab.Words(remark), values.IsLeaversWord) {
		r.statuses.marked = append(r.statuses.marked, len(r.rows))
	}
}

// settleStatuses decides on the blank statuses, and lists the unknown words.
func (r *rowReader) settleStatuses() {
	s := &r.statuses
	for _, u := range s.unknown {
		if r.rows[u.row].Skip == "" {
			s.addWord(u.word)
		}
	}
	for _, i := range s.vague {
		if row := &r.rows[i]; hasEnded(row) && row.EndDate < r.set.Today {
			row.Problems = append(row.Problems, plan.Problem{Field: plan.FieldStatus, Code: plan.CodeUnknownStatus,
				Message: "The status is only a kind of contract, and the end date has passed. Correct one of them. To let the date decide, pass --status-map WORD=keep; to let the status, WORD=active."})
		}
	}
	if r.set.status != "" {
		r.noteUnusedStatus()
		return
	}
	meaning, mapped := r.set.Statuses[sheet.WordKey(values.BlankWord)]
	own := r.shape.Index(plan.FieldStatus)
	// Some exports write Yes or nothing. Others leave blank what nobody filled in.
	yesOrNothing := own >= 0 && s.sawYes && !s.sawNo && headers.YesNoOf(r.shape.Columns[own].Header).Yes == plan.Active
	for _, i := range s.blank {
		switch row := &r.rows[i]; {
		case !identifies(row) || row.Skip != "":
		case mapped:
			row.Status = applyStatus(meaning, row)
		case yesOrNothing && !hasEnded(row):
			s.addWord(values.BlankWord)
			row.Problems = append(row.Problems, plan.Problem{Field: plan.FieldStatus, Code: plan.CodeUnknownStatus, Message: fmt.Sprintf(
				"The cell is blank, and as no row says no, that may be someone who has left. Say what blank means with --status-map %q, where STATUS is %s.", values.BlankWord+"=STATUS", values.StatusChoices)})
		}
	}
	for _, i := range s.marked {
		if row := &r.rows[i]; row.Status == "" && !hasEnded(row) && len(row.Problems) == 0 {
			row.Problems = append(row.Problems, plan.Problem{Field: plan.FieldStatus, Code: plan.CodeUnknownStatus,
				Message: "The name is marked as a leaver's, but the row has no status and no end date. Add one to the export, or pass --status removed if all are leavers."})
		}
	}
}

func (s *statusReader) addWord(word string) {
	const most = 100
	if len(s.words) < most && !slices.ContainsFunc(s.words, func(w string) bool { return sheet.WordKey(w) == sheet.WordKey(word) }) {
		s.words = append(s.words, strings.Clone(word))
	}
}

// noteUnusedStatus speaks up where a list of leavers was cut from an export that still calls them active.
func (r *rowReader) noteUnusedStatus() {
	var active tally
	for i := range r.rows {
		if row := &r.rows[i]; row.Status == plan.Active && row.Skip == "" {
			active.add(row.Number)
		}
	}
	if own := r.shape.Index(plan.FieldStatus); own >= 0 && active.count > 0 && r.set.status != plan.Active {
		r.grid.Notef("--status %s only fills blank cells, and %s says that some rows are active (%d, the first in row %d). If they are leavers too, pass --ignore-column %s.",
			r.set.status, r.shape.Label(own), active.count, active.first, r.shape.Argument("", own))
	}
}

func identifies(row *plan.Row) bool {
	return row.Email != "" || row.ExternalID != "" || row.MemberID != ""
}

// hasEnded reports whether a row has an end date that no rehire has overtaken.
func hasEnded(row *plan.Row) bool { return row.EndDate != "" && row.EndDate >= row.StartDate }
