package csvio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// statusReader holds what only the whole of the status columns can tell.
type statusReader struct {
	// read says that a column which is surely the status has given one.
	read    bool
	columns map[int]*statusColumn
	// blank holds the rows with nothing in any status column, and marked those
	// whose name is marked as a leaver's, as indexes.
	blank, marked []int
	// vague holds the rows whose status is only a kind of contract, and contracts their words.
	vague     []int
	contracts []string
	unknown   []unknownWord
	// words holds the first hundred unknown words of rows that count.
	words []string
}

// statusColumn holds what one column has shown.
type statusColumn struct {
	sawYes, sawNo bool
	// blank holds the rows with nothing in it, if it is one of several that --column names.
	blank []int
	// meanings remembers the first cells: a status column has few different ones.
	meanings map[string]wordMeaning
}

func (s *statusReader) column(index int) *statusColumn {
	if s.columns[index] == nil {
		s.columns[index] = &statusColumn{meanings: map[string]wordMeaning{}}
	}
	return s.columns[index]
}

// isYesOrNothing tells an export that never writes No from one that leaves blank what nobody filled in.
func (c *statusColumn) isYesOrNothing(src *source) bool {
	return c.sawYes && !c.sawNo && src.yesNo.Yes == plan.Active
}

type wordMeaning struct {
	status plan.Status
	known  bool
	// forColumn says that a --status-map names this very column.
	forColumn bool
	// vague says that it is a kind of contract, which no --status-map explains.
	vague  bool
	choice plan.Choice
}

func (r *rowReader) lookUp(c cell) wordMeaning {
	const mostRemembered = 64
	column := r.statuses.column(c.index)
	m, ok := column.meanings[c.text]
	if ok {
		return m
	}
	m.status, m.forColumn = r.set.Statuses.In(r.shape.Columns[c.index].Header, c.text)
	if m.known = m.forColumn; !m.known {
		m.status, m.known = r.set.Statuses.StatusOf(c.text)
		_, mapped := r.set.Statuses[sheet.WordKey(c.text)]
		m.vague = !mapped && values.ContractWords[sheet.WordKey(c.text)]
	}
	m.choice = values.ChoiceOf(c.text)
	column.sawYes, column.sawNo = column.sawYes || m.choice == plan.Yes, column.sawNo || m.choice == plan.No
	if len(column.meanings) < mostRemembered {
		column.meanings[c.text] = m
	}
	return m
}

// statusOfChoice returns what a yes or no means under its header.
func (r *rowReader) statusOfChoice(c cell, choice plan.Choice) plan.Status {
	// A yes under Needs Dropbox must not outweigh an end date.
	if c.grants && choice == plan.Yes && r.shape.Index(plan.FieldEndDate) >= 0 {
		return ""
	}
	return c.yesNo.Status(choice)
}

type unknownWord struct {
	row  int
	word string
}

func unknownStatus(format string, args ...any) plan.Problem {
	return plan.Problem{Field: plan.FieldStatus, Code: plan.CodeUnknownStatus, Message: fmt.Sprintf(format, args...)}
}

// rejectWord makes a row invalid for a word that is no status. Among several
// columns, a yes or no is to be explained for its own.
func (r *rowReader) rejectWord(c cell, row *plan.Row, several bool) {
	word := c.text
	if header := r.shape.Columns[c.index].Header; several && header != "" && values.ChoiceOf(word) != "" {
		word = header + ":" + word
	}
	r.statuses.unknown = append(r.statuses.unknown, unknownWord{len(r.rows), word})
	row.Problems = append(row.Problems, unknownStatus("%s is not a known status. Say what it means with %s, where STATUS is %s.",
		sheet.Quote(c.text), sheet.Flag("--status-map", word+"=STATUS"), values.StatusChoices))
}

// rejectBlank makes a row invalid for a blank in a column that has only Yes or nothing.
func (r *rowReader) rejectBlank(row *plan.Row, word string) {
	r.statuses.addWord(word)
	row.Problems = append(row.Problems, unknownStatus("The cell is blank. As no row says no, this person may have left. Say what a blank means with %s, where STATUS is %s.",
		sheet.Flag("--status-map", word+"=STATUS"), values.StatusChoices))
}

// addVague records a row for which one of cells is only a kind of contract.
func (s *statusReader) addVague(row int, cells []cell) {
	for _, c := range cells {
		if values.ContractWords[sheet.WordKey(c.text)] {
			s.vague, s.contracts = append(s.vague, row), append(s.contracts, c.text)
			return
		}
	}
}

// readStatus takes the first cell that gives a status. Yes-or-no columns are read together:
// an account that is not suspended may still be archived.
func (r *rowReader) readStatus(cells []cell, l *sheet.Line, row *plan.Row) plan.Status {
	s := &r.statuses
	var status plan.Status
	answered, open := false, false
	for _, c := range cells {
		if answered && c.yesNo.Yes == "" {
			continue
		}
		if !c.isSound(r, l, row) {
			return ""
		}
		column := &r.shape.Columns[c.index]
		own := column.Order == 0
		word := r.lookUp(c)
		found, known, choice := word.status, word.known, word.choice
		if c.yesNo.Yes == "" {
			choice = ""
		} else if !own && choice != "" && !word.forColumn {
			known = false // A --status-map of False=removed is meant for Enabled, and not for Archived beside it.
		}
		if !known && values.IsPlaceholder(c.text) {
			open = open || (own && c.yesNo.Yes == plan.Active)
			continue
		}
		s.read = s.read || !column.Weak
		if !known && choice == "" {
			r.rejectWord(c, row, false)
			return ""
		}
		if !known {
			found = r.statusOfChoice(c, choice)
		}
		if known && word.vague {
			s.addVague(len(r.rows), []cell{c})
		}
		if endsAccess(found) || (known && (found != plan.Active || c.yesNo.Yes == "")) {
			return applyStatus(found, row)
		}
		// "Not suspended" does not answer a blank under Active.
		if (found != "" || c.grants) && !open {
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
	for n, i := range s.vague {
		if row := &r.rows[i]; hasEnded(row) && row.EndDate < r.set.Today {
			row.Problems = append(row.Problems, unknownStatus("The status is only a kind of contract, and the end date has passed. To let the date decide, pass %s. To keep such people, pass %s.",
				sheet.Flag("--status-map", s.contracts[n]+"=keep"), sheet.Flag("--status-map", s.contracts[n]+"=active")))
		}
	}
	if r.set.status != "" {
		r.noteUnusedStatus()
		return
	}
	r.settleBlankYeses()
	meaning, mapped := r.set.Statuses.Blank()
	own := r.shape.Index(plan.FieldStatus)
	yesOrNothing := slices.ContainsFunc(r.sources, func(src *source) bool { return src.index == own && s.column(own).isYesOrNothing(src) })
	for _, i := range s.blank {
		switch row := &r.rows[i]; {
		case !identifies(row) || row.Skip != "":
		case mapped:
			row.Status = applyStatus(meaning, row)
		case yesOrNothing && !hasEnded(row) && !hasAccessProblem(row):
			r.rejectBlank(row, values.BlankWord)
		}
	}
	for _, i := range s.marked {
		if row := &r.rows[i]; row.Status == "" && !hasEnded(row) && len(row.Problems) == 0 {
			row.Problems = append(row.Problems, unknownStatus("The name says that this person has left, but the row has no status and no end date. If everyone in the file has left, pass --status removed. Otherwise --skip-invalid applies the other rows, and you can remove this person with a roster of your own."))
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
		r.grid.Notef("--status %s only fills blank cells, and %s says that some rows are active (%d, the first in row %d). If they are leavers too, pass %s.",
			r.set.status, r.shape.Label(own), active.count, active.first, r.shape.IgnoreFlag(own))
	}
}

func identifies(row *plan.Row) bool {
	return row.Email != "" || row.ExternalID != "" || row.MemberID != ""
}

// hasEnded reports whether a row has an end date that no rehire has overtaken.
func hasEnded(row *plan.Row) bool { return row.EndDate != "" && row.EndDate >= row.StartDate }

func endsAccess(status plan.Status) bool { return status == plan.Suspended || status == plan.Removed }

// suspendingWords returns the cells that suspend people without a --status-map saying so.
func (r *rowReader) suspendingWords() (words []string) {
	for _, src := range r.sources {
		if src.field != plan.FieldStatus || src.grants || src.index != r.shape.Index(plan.FieldStatus) {
			continue
		}
		for text, m := range r.statuses.column(src.index).meanings {
			_, mapped := r.set.Statuses[sheet.WordKey(text)]
			byChoice := !m.known && m.choice != "" && src.yesNo.Status(m.choice) == plan.Suspended
			if byChoice || m.status == plan.Suspended && !mapped && !m.forColumn {
				words = append(words, strings.Clone(text))
			}
		}
	}
	slices.Sort(words)
	return slices.CompactFunc(words, strings.EqualFold)
}
