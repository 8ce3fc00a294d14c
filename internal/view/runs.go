package view

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/plan"
)

// Runs lists run folders. Text sums the outcomes up in one column, to fit a terminal.
func Runs(w io.Writer, format string, all []*runs.Summary) error {
	if format == "text" {
		return list(w, format, "run state roster results", all, func(r *runs.Summary) []Cell {
			return []Cell{TextCell(r.Dir), TextCell(string(r.State)), TextCell(rosterName(r.Source)), TextCell(outcomeTally(r.Outcomes))}
		})
	}
	columns := "run started_at state team_id team roster undo"
	for _, outcome := range runOutcomes() {
		columns += " " + string(outcome)
	}
	return list(w, format, columns+" detail", all, func(r *runs.Summary) []Cell {
		cells := []Cell{TextCell(r.Dir), TimeCell(r.Started), TextCell(string(r.State)), TextCell(r.TeamID), TextCell(r.TeamName), TextCell(r.Source.Name), YesNoCell(r.Source.Undo)}
		if r.Damage != nil {
			cells[1], cells[6] = BlankCell(), BlankCell()
			for range runOutcomes() {
				cells = append(cells, BlankCell())
			}
			return append(cells, TextCell(r.Damage.Error()))
		}
		for _, outcome := range runOutcomes() {
			cells = append(cells, CountCell(r.Outcomes[outcome]))
		}
		return append(cells, TextCell(""))
	})
}

func runOutcomes() []plan.Outcome {
	return []plan.Outcome{plan.Done, plan.Partial, plan.Failed, plan.Pending, plan.Unchanged, plan.Skipped, plan.Invalid}
}

func outcomeTally(counts map[plan.Outcome]int) string {
	var sum tally
	for _, outcome := range runOutcomes() {
		sum.add(counts[outcome], string(outcome))
	}
	return sum.String()
}

func rosterName(s plan.Source) string {
	if s.Undo {
		return "undo of " + s.Name
	}
	return s.Name
}

// Status writes how far a run has got. resume is the command that would finish it.
func Status(w io.Writer, run runs.Folder, resume string, style Style) error {
	title := run.Plan.TeamName + " · " + rosterName(run.Plan.Source)
	if !run.Started.IsZero() {
		title += " · started " + run.Started.Format(time.RFC3339)
	}
	head := newTerminal(w, style)
	head.line(Safe(title))
	head.line(Safe("Run folder: " + run.Dir))
	head.line("")
	if err := cmp.Or(head.Flush(), Results(w, run.Plan.Lines(run.Results), style)); err != nil {
		return err
	}
	t := newTerminal(w, style)
	switch left := run.Left(); {
	case run.Undone && left > 0:
		t.line("The run was undone before it finished, and cannot be resumed.")
	case run.Undone:
		t.line("The run has finished. An undo of it has been applied since.")
	case run.Standing() == runs.Overtaken:
		t.line("The run stopped before it finished. Later runs have made or overruled its changes, so it has nothing left to do.")
	case left > 0:
		t.line(Safe(fmt.Sprintf("Not finished: %d of %d steps are left. If it is no longer running: %s", left, len(run.Results), resume)))
	default:
		t.line("The run has finished.")
	}
	return t.Flush()
}

// History lists what runs did to one person.
func History(w io.Writer, format string, events []runs.Event) error {
	if format == "text" {
		return list(w, format, "time email action outcome run detail", events, func(e runs.Event) []Cell {
			return []Cell{TimeCell(e.At), TextCell(e.Email), TextCell(e.Action), TextCell(string(e.Outcome)), TextCell(e.Dir), TextCell(e.Detail)}
		})
	}
	return list(w, format, "time run team roster row email member_id name action outcome code files_to detail", events, func(e runs.Event) []Cell {
		row := BlankCell()
		if e.Row != 0 {
			row = CountCell(e.Row)
		}
		return []Cell{
			TimeCell(e.At), TextCell(e.Dir), TextCell(e.TeamName), TextCell(e.Roster), row, TextCell(e.Email), TextCell(e.MemberID), TextCell(e.Name),
			TextCell(e.Action), TextCell(string(e.Outcome)), TextCell(string(e.Code)), TextCell(e.FilesTo), TextCell(e.Detail),
		}
	})
}
