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
	l := Line{Row: e.Row, Email: e.Email, MemberID: e.MemberID, Action: e.Action(), Outcome: e.Outcome}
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
	var pending, failed, happened bool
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
		happened = happened || r.Happened()
		if r.Outcome == Failed || r.Outcome == Partial {
			// Steps that fail for one reason say it once.
			if !failed || (r.Code != CodeDependencyFailed && r.Detail != parts[len(parts)-1]) {
				parts = append(parts, r.Detail)
			}
			failed, l.Code = true, cmp.Or(l.Code, r.Code)
		}
	}
	if !failed && (!pending || !happened) {
		parts = append(parts, e.Describe())
	} else {
		parts = e.appendSteps(parts, "Done: ", results, Result.Happened)
		parts = e.appendSteps(parts, "Not done: ", results, func(r Result) bool { return r.Outcome == Failed })
		parts = e.appendSteps(parts, "Still to do: ", results, func(r Result) bool { return !r.Ended() })
	}
	l.Detail = strings.Join(parts, " ")

	switch {
	case pending:
		l.Outcome, l.FinishedAt = Pending, time.Time{}
	case !failed:
		l.Outcome = Done
	case happened:
		l.Outcome = Partial
	default:
		l.Outcome = Failed
	}
}

// appendSteps adds a sentence on the steps that ended one way. With a single
// step, the line's action and outcome say it already.
func (e *Entry) appendSteps(parts []string, lead string, results []Result, ended func(Result) bool) []string {
	if len(e.Steps) == 1 {
		return parts
	}
	if text := e.describe(func(s *Step) bool { return ended(results[s.ID]) }); text != "" {
		return append(parts, lead+text+".")
	}
	return parts
}
