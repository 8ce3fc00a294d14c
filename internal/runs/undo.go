package runs

import (
	"path/filepath"
	"slices"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// Reversed finds the run that a saved undo reverses: where it was, or under its
// name in parent or the current folder.
func Reversed(undo *plan.Plan, parent string) (Folder, bool) {
	source := undo.Source
	for _, dir := range []string{source.RunDir, filepath.Join(parent, source.Name), source.Name} {
		if run, err := journal.Read(dir); err == nil && run.Plan.TeamID == undo.TeamID && run.Plan.Source.SHA256 == source.SHA256 {
			return Folder{run, dir}, true
		}
	}
	return Folder{}, false
}

// StaleUndo returns the refusal of a saved undo that other runs, or its own, have
// left behind, or nil. The team alone may look just as it did.
func StaleUndo(undo *plan.Plan, parent string) *plan.Refusal {
	stale := func(why string, people ...string) *plan.Refusal {
		return &plan.Refusal{Code: plan.CodeStale, People: people, Message: "The undo is stale: " + why + ". Run `rosterbox undo` again, and review what is left to reverse."}
	}
	f, found := Reversed(undo, parent)
	if !found {
		// An undo's own run still shows that it was applied.
		f = Folder{&journal.Run{Plan: undo}, undo.Source.RunDir}
	}
	state := undo.Source.RunState
	switch moved := found && state != "" && state != f.State(); {
	case f.Undone && (moved || state == ""):
		return stale("this or another undo of the run has been applied already")
	case moved || (found && state == "" && !f.isCoveredBy(undo)):
		return stale("the run has made more changes since the undo was saved")
	}
	var people []string
	reverseOf := f.counterparts(undo)
	for later := range Around(f, parent).others(f) {
		if later.undoes(f) && later.Plan.Source.RunState == state {
			return stale("it has been applied, in the run " + filepath.Base(later.Dir))
		}
		if found && !later.Plan.Source.Undo {
			f.repeats(later, func(e *plan.Entry, s *plan.Step) {
				if back := reverseOf(e); back != nil && did(f.Results[s.ID]) && reverses(back, s) {
					people = append(people, e.Email+" got the same change from the run "+filepath.Base(later.Dir))
				}
			})
		}
	}
	if len(people) > 0 {
		return stale("it would reverse the work of a later run", slices.Compact(people)...)
	}
	return nil
}

// reverses reports whether an undo's entry takes a step back. One that only
// takes back an admin role leaves the person's other steps alone.
func reverses(back *plan.Entry, s *plan.Step) bool {
	onlyRole := len(back.Steps) == 1 && back.Steps[0].Kind == plan.StepRole
	return len(back.Steps) > 0 && (!onlyRole || s.Kind == plan.StepRole)
}

// isCoveredBy is for an undo of plan format 1, which does not say how far the run
// had got. It reports whether the undo knows of all that the run did or may yet do.
func (f Folder) isCoveredBy(undo *plan.Plan) bool {
	reverseOf := f.counterparts(undo)
	for e, s := range f.Plan.Steps() {
		if e == nil || (!did(f.Results[s.ID]) && f.Jobs[s.ID] == "") {
			continue
		}
		back := reverseOf(e)
		if back == nil {
			return false
		}
		// These say all there is to say of a person, or that some step has no reverse.
		if len(back.Steps) == 0 || back.Step(plan.StepRemove) != nil || len(back.Warnings) > 0 {
			continue
		}
		if !slices.ContainsFunc(back.Steps, func(b plan.Step) bool {
			if s.Group != nil {
				return b.GroupID(nil) == s.GroupID(f.Results)
			}
			return s.Kind.ReversedBy(b.Kind)
		}) {
			return false
		}
	}
	return true
}
