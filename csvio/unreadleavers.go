package csvio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// A status under an unknown header would invite former staff and keep leavers,
// without a word. So the columns that are not read are asked one thing: whether
// someone has left. The answer never gives a row its status. It refuses a file
// that has none, makes a row that has none invalid, and otherwise gets a note.

// witness is a column that is not the status, and what it has said of the rows.
type witness struct {
	topic
	index int
	// heard remembers the first cells' statements: a status column has few different ones.
	heard map[string]statement
	// rows holds indexes into the rows, by testimony, and days the dates that they gave.
	rows [testimonies][]int32
	days map[int32]plan.Date
}

func findWitnesses(s *columns.Shape) []witness {
	var list []witness
	for i, c := range s.Columns {
		fillsStatus := c.Field == plan.FieldStatus && c.Order > 0
		if t, maySpeak := topicOf(c.Header); maySpeak && !c.Ignored && (c.Field == "" || fillsStatus) {
			// Beside an end date, a contract's end is one that was put off.
			t.ofTerm = t.ofTerm && s.Index(plan.FieldEndDate) < 0
			list = append(list, witness{topic: t, index: i, heard: map[string]statement{}, days: map[int32]plan.Date{}})
		}
	}
	return list
}

func (r *rowReader) hearWitnesses(l *sheet.Line) {
	row := int32(len(r.rows))
	for i := range r.witnesses {
		w := &r.witnesses[i]
		text := sheet.Trim(l.Cell(w.index))
		s, ok := w.heard[text]
		switch {
		case text == "" && w.flag.Yes == plan.Active:
			s.says = saysOtherwise
		case text != "" && !ok:
			if s = w.hear(text, r.set); len(w.heard) < mostRemembered {
				w.heard[text] = s
			}
		}
		if s.says != saysNothing {
			w.rows[s.says] = append(w.rows[s.says], row)
		}
		if s.day != "" {
			w.days[row] = s.day
		}
	}
}

// objection is how a witness disagrees with what a row is about to do.
type objection int

const (
	none objection = iota
	// kept is someone who has left, and would stay or be invited.
	kept
	// lost is someone who is active, and would lose access by a status; ended by their end date alone.
	lost
	ended
	// early is a leaver who would lose access before their day.
	early
	objections
)

func (r *rowReader) objectionTo(w *witness, says testimony, i int32) objection {
	row := &r.rows[i]
	if row.Skip != "" || slices.ContainsFunc(row.Problems, func(p plan.Problem) bool {
		return p.Field == plan.FieldStatus || p.Field == plan.FieldEndDate || p.Field == ""
	}) {
		return none
	}
	status := row.Status
	if status == "" {
		status = r.set.status
	}
	leaves, byDate := status == plan.Suspended || status == plan.Removed, status == "" && hasEnded(row)
	switch {
	case (says == saysStays || says == saysAway) && byDate && row.EndDate < r.set.Today:
		return ended
	case says == saysStays && leaves:
		return lost
	case says == saysNotYet && leaves && row.EndDate == "" && !w.ofTerm:
		return early
	case says == saysStays, says == saysAway, leaves, byDate, says == saysNotYet && !w.ofLeaving:
		return none
	case says >= saysOnceLeft && (row.EndDate != "" || (w.days[i] != "" && w.days[i] < row.StartDate)):
		return none // A rehire's.
	}
	return kept
}

// crossExamine returns the rows to which a witness objects, as indexes.
func (r *rowReader) crossExamine(w *witness) (against [objections][]int32) {
	for says, rows := range w.rows {
		says := testimony(says)
		needsContrast := says == saysLoosely || says == saysOtherwise
		if (needsContrast && len(w.rows[saysStays]) == 0) || (says == saysOtherwise && r.statuses.read) {
			continue
		}
		for _, i := range rows {
			if o := r.objectionTo(w, says, i); o != none {
				against[o] = append(against[o], i)
			}
		}
	}
	// A list of leavers may well call them all active still. One that calls only some so is a whole export.
	if len(w.rows[saysLeft])+len(w.rows[saysLoosely]) == 0 && r.shape.Index(plan.FieldStatus) < 0 {
		against[lost] = nil
	}
	return against
}

func (r *rowReader) tallyOf(indexes ...[]int32) (t tally) {
	for _, i := range slices.Concat(indexes...) {
		t.add(r.rows[i].Number)
	}
	return t
}

// checkWitnesses refuses a file whose leavers would go unread.
func (r *rowReader) checkWitnesses() error {
	var refusing []*witness
	var first int
	var cause string
	for i := range r.witnesses {
		w := &r.witnesses[i]
		against := r.crossExamine(w)
		if rows := r.tallyOf(against[early]); rows.count > 0 {
			r.grid.Notef("%s has a date that is still to come for the leaver in %s. It is not read, so their access ends now. To wait for it, pass --column %s; to drop this note, --ignore-column %s.",
				r.shape.Label(w.index), rows, r.shape.Argument("end_date=", w.index), r.shape.Argument("", w.index))
		}
		stay, lose := r.tallyOf(against[kept]), r.tallyOf(against[lost], against[ended])
		switch {
		case stay.count+lose.count == 0:
		case r.statuses.read:
			r.weighAgainstStatus(w, slices.Concat(against[kept], against[lost], against[ended]))
		case len(refusing) > 0:
			refusing = append(refusing, w)
		case stay.count > 0:
			refusing, first, cause = []*witness{w}, stay.first, "has left, but it is not read as the status, so former staff would keep access or be invited"
		default:
			refusing, first, cause = []*witness{w}, lose.first, "is active, but it is not read as the status, so they would lose access"
		}
	}
	if len(refusing) == 0 {
		return r.checkHeadings()
	}
	if slices.Contains(r.quotes.doubtful, first) {
		cause += ". A stray quote in this row may have moved its cells, so look for that first"
	}
	return sheet.ErrorAt(first, "%s suggests that this person %s. %s", r.shape.Label(refusing[0].index), cause, r.waysOut(refusing...))
}

// weighAgainstStatus lets a row's own status count. A row that has none, or
// only a kind of contract, has nothing to set against the witness.
func (r *rowReader) weighAgainstStatus(w *witness, rows []int32) {
	var overruled tally
	for _, i := range rows {
		row := &r.rows[i]
		if _, vague := slices.BinarySearch(r.statuses.vague, int(i)); row.Status != "" && !vague {
			overruled.add(row.Number)
		} else if identifies(row) {
			row.Problems = append(row.Problems, plan.Problem{Field: plan.FieldStatus, Code: plan.CodeUnknownStatus, Message: fmt.Sprintf(
				"The status does not say whether this person has left, and %s speaks against what the row would do. Correct the status. %s", r.shape.Label(w.index), r.waysOut(w))})
		}
	}
	if overruled.count > 0 {
		r.grid.Notef("%s disagrees with the status on who has left, in %s. The status counts. To go by that column instead, pass --column %s; to drop this note, --ignore-column %s.",
			r.shape.Label(w.index), overruled, r.shape.Argument(w.readAs(), w.index), r.shape.Argument("", w.index))
	}
}

func (w *witness) readAs() string {
	if len(w.days) > 0 {
		return "end_date="
	}
	return "status="
}

// waysOut names the flags that read one of the columns, and those that pass over all.
func (r *rowReader) waysOut(witnesses ...*witness) string {
	var read, ignore []string
	for _, w := range witnesses {
		read = append(read, "--column "+r.shape.Argument(w.readAs(), w.index))
		if len(w.days) > 0 {
			read = append(read, "--column "+r.shape.Argument("status=", w.index))
		}
		ignore = append(ignore, "--ignore-column "+r.shape.Argument("", w.index))
	}
	return fmt.Sprintf("To read it, pass %s. If it says nothing about who should have access, pass %s.", strings.Join(read, " or "), strings.Join(ignore, " "))
}

// checkHeadings refuses a file in which only a title or a heading says who has left.
func (r *rowReader) checkHeadings() error {
	from := r.shape.LeaversFrom
	if from == 0 || r.statuses.read || r.set.status != "" || !slices.ContainsFunc(r.rows, func(row plan.Row) bool {
		return row.Number > from && identifies(&row) && row.Skip == "" && row.Status == "" && !hasEnded(&row)
	}) {
		return nil
	}
	return sheet.ErrorAt(from, "this heading says that the people below it have left, but their rows have no status and no end date, so they would keep access or be invited. Add a status column. If all in the file are leavers, pass --status removed; if none is, --status active.")
}
