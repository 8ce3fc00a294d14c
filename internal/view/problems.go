package view

import (
	"io"
	"slices"

	"github.com/rosterbox/rosterbox/plan"
)

// Problems writes the skipped rows, warnings and invalid rows among entries,
// as [Plan] does. It writes nothing if there are none.
func Problems(w io.Writer, source plan.Source, entries []plan.Entry, style Style) error {
	t := newTerminal(w, style)
	t.problems(source, entries, nil)
	return t.Flush()
}

// notice is one thing to say about an entry.
type notice struct {
	entry *plan.Entry
	plan.Problem
}

// notices are a plan's reasons and warnings, by the heading they go under.
type notices struct {
	skipped, unchanged, warnings, notOnTeam, invalid []notice
}

func noticesOf(entries []plan.Entry) notices {
	var n notices
	for i := range entries {
		e := &entries[i]
		for _, reason := range e.Reasons {
			list := &n.warnings
			switch {
			case e.Outcome == plan.Invalid:
				list = &n.invalid
			case reason.Code == plan.CodeNotOnTeam:
				list = &n.notOnTeam
			case e.Outcome == plan.Skipped:
				list = &n.skipped
			case e.Outcome == plan.Unchanged:
				list = &n.unchanged
			}
			*list = append(*list, notice{e, reason})
		}
		for _, warning := range e.Warnings {
			n.warnings = append(n.warnings, notice{e, warning})
		}
	}
	return n
}

func (t *terminal) problems(source plan.Source, entries []plan.Entry, notes []string) {
	n := noticesOf(entries)
	t.notices("Skipped:", source, n.skipped, fewLines)
	t.notices("Left as they are:", source, n.unchanged, fewLines)
	t.notices("Warnings:", source, n.warnings, fewLines)
	t.notices("Leavers who are not on the team:", source, n.notOnTeam, manyLines)
	t.paragraph()
	for _, note := range notes {
		t.line(t.paint(yellow, "Note:") + " " + Safe(note))
	}
	if len(n.invalid) > 0 {
		t.paragraph()
		t.line(t.paint(alarm, "Invalid rows:"))
	}
	for _, it := range n.invalid {
		t.line("  " + Safe(it.place(source)+": "+it.Message))
	}
}

// notices lists like with like, so that many of one code cannot push out the
// only one of another.
func (t *terminal) notices(heading string, source plan.Source, list []notice, limit int) {
	if len(list) == 0 {
		return
	}
	t.paragraph()
	t.line(t.paint(yellow, heading))
	var codes []plan.Code
	byCode := map[plan.Code][]notice{}
	for _, it := range list {
		if !slices.Contains(codes, it.Code) {
			codes = append(codes, it.Code)
		}
		byCode[it.Code] = append(byCode[it.Code], it)
	}
	for _, code := range codes {
		alike := byCode[code]
		shown := t.shown(len(alike), limit)
		for _, it := range alike[:shown] {
			t.line("  " + Safe(it.place(source)+": "+it.Message))
		}
		if more := len(alike) - shown; more > 0 {
			t.line("  " + t.paint(bold, "… and "+number(more)+" more ("+Safe(string(code))+")") + ": " + seeTheRest)
		}
	}
}

// place says where a notice belongs. An invalid row is mended in its cell, so
// the cell is enough; for the others, the reader wants to know who it is.
func (n notice) place(source plan.Source) string {
	name, place := who(n.entry), source.Place(n.entry.Row, n.Field)
	switch {
	case source.Undo && name != "":
		return name
	case source.Undo:
		return source.Name
	case name == "" || (n.entry.Outcome == plan.Invalid && n.entry.Row != 0):
		return place
	}
	return place + " (" + name + ")"
}
