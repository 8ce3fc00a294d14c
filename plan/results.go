package plan

import (
	"cmp"
	"strings"
	"time"
)

// Line is one line of results.csv, or of a plan in the same columns.
type Line struct {
	// Row is 0 for a person who is not in the roster.
	Row             int
	Email, MemberID string
	Action          string
	Outcome         Outcome
	Code            Code
	Detail          string
	// FinishedAt is zero unless a run has finished the line.
	FinishedAt time.Time
	// Name is what the person is called, if that is known. It has no column.
	Name string
	// File is the name of the row's file, if the roster has several.
	File string
}

// Lines returns a line for each entry, then one for each group to delete.
// results holds a run's result for each step by its ID; with nil, the lines
// are the plan's own.
func (p *Plan) Lines(results []Result) []Line {
	lines := make([]Line, len(p.Entries))
	for i := range p.Entries {
		lines[i] = p.Entries[i].line(results)
	}
	for _, s := range p.GroupSteps {
		if s.Kind == StepDeleteGroup {
			lines = append(lines, (&Entry{Outcome: Planned, Steps: []Step{s}}).line(results))
		}
	}
	return lines
}

func (e *Entry) line(results []Result) Line {
	l := Line{Row: e.Row, File: e.File, Email: e.Email, MemberID: e.MemberID, Action: e.Action(), Outcome: e.Outcome, Name: e.Person()}
	if results != nil && len(e.Steps) > 0 {
		e.report(&l, results)
	} else {
		l.Detail = e.Describe()
	}
	if len(e.Reasons) > 0 {
		l.Code = e.Reasons[0].Code
	}
	if len(e.Warnings) > 0 {
		// A code is the reason for an outcome, which a warning on a change is not.
		if len(e.Steps) == 0 {
			l.Code = cmp.Or(l.Code, e.Warnings[0].Code)
		}
		l.Detail = strings.TrimPrefix(l.Detail+" · "+messages(e.Warnings), " · ")
	}
	return l
}

// report fills in what a run made of the entry. A line is Done only if every
// step is, and its detail puts what went wrong first.
func (e *Entry) report(l *Line, results []Result) {
	var pending, failed, happened, found bool
	var parts []string
	for i := range e.Steps {
		s, r := &e.Steps[i], results[e.Steps[i].ID]
		if s.Kind == StepAdd {
			l.MemberID = r.NewID
		}
		if r.At.After(l.FinishedAt) {
			l.FinishedAt = r.At
		}
		pending = pending || !r.Ended()
		happened = happened || (r.Happened() && !s.IfRestored)
		found = found || (r.Code == CodeAlreadyDone && !s.IfRestored)
		if r.Outcome == Partial && r.Code == CodeAlreadyDone {
			// The transfer is what needs attention, so it has the code.
			r.Code, r.Detail = CodeTransferUnconfirmed, "This run did not make the change ("+string(CodeAlreadyDone)+"). "+r.Detail
		}
		if r.Outcome == Failed || r.Outcome == Partial {
			// Steps that fail for one reason say it once.
			if !failed || (r.Code != CodeDependencyFailed && r.Detail != parts[len(parts)-1]) {
				parts = append(parts, r.Detail)
			}
			failed, l.Code = true, cmp.Or(l.Code, r.Code)
		}
	}
	parts = append(parts, e.account(results, !failed && (!pending || !happened))...)
	l.Detail = strings.Join(parts, " ")

	switch {
	case pending:
		l.Outcome, l.FinishedAt = Pending, time.Time{}
	case !failed:
		if l.Outcome = Done; found {
			l.Code = CodeAlreadyDone
		}
	case happened:
		l.Outcome = Partial
	default:
		l.Outcome = Failed
	}
}

// account says which steps ended how. alike says that all are done, or none has ended.
func (e *Entry) account(results []Result, alike bool) (parts []string) {
	// A step that was only seen to be in effect must not claim all that it asked for.
	caveat := func(s *Step) string {
		switch r := results[s.ID]; {
		case r.Outcome != Done:
			return ""
		case r.Code == CodeAlreadyDone:
			return cmp.Or(r.Detail, s.foundDone())
		default:
			return r.Detail
		}
	}
	found := func(s *Step) bool { return results[s.ID].Code == CodeAlreadyDone && !s.IfRestored }
	for i := range e.Steps {
		if text := caveat(&e.Steps[i]); text != "" {
			parts = append(parts, text)
		}
	}
	if text := e.describe(func(s *Step) bool { return results[s.ID].Outcome == Done && found(s) && caveat(s) == "" }); text != "" {
		parts = append(parts, "Done already, and not by this run: "+text+".")
	}
	if alike && len(parts) == 0 {
		return []string{e.Describe()}
	}
	// With a single step, the line's action and outcome say the rest.
	sentence := func(lead string, chosen func(*Step) bool) {
		if text := e.describe(chosen); text != "" && len(e.Steps) > 1 {
			parts = append(parts, lead+text+".")
		}
	}
	sentence("Done: ", func(s *Step) bool { return results[s.ID].Outcome == Done && !found(s) && caveat(s) == "" })
	sentence("Not done: ", func(s *Step) bool { return results[s.ID].Outcome == Failed })
	sentence("Still to do: ", func(s *Step) bool { return !results[s.ID].Ended() })
	return parts
}
