package runs

import (
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// Dropbox shows only how a person is now, which after a change and its reverse
// is how they were. The runs that came later tell the two apart.

// others yields the runs that changed something after f began, and the undos since.
func (past *Past) others(f Folder) iter.Seq[Folder] {
	return past.opened(func(s *Summary) bool {
		return !s.Started.Equal(f.Started) && (s.LastChange.After(f.Started) || (s.Source.Undo && s.Started.After(f.Started)))
	})
}

// undoes reports whether f ran an undo of another run.
func (f Folder) undoes(run Folder) bool {
	source := f.Plan.Source
	own, _ := filepath.Abs(run.Dir)
	return source.Undo && source.SHA256 == run.Plan.Source.SHA256 && f.Started.After(run.Started) &&
		(source.RunDir == own || source.Name == filepath.Base(own))
}

// deed is what a step does and to whom, the same in every run that does it.
type deed struct{ person, what string }

// deedOf goes by the account, but for an invitation by the address, which may
// be invited and withdrawn under many member IDs.
func deedOf(e *plan.Entry, s *plan.Step, results []plan.Result) deed {
	c := deed{e.Who(results).MemberID, fmt.Sprint(s.Kind, " ", s.Role.ID, " ", s.GroupID(results), " ", s.Owner)}
	for _, to := range s.Changes {
		c.what += fmt.Sprint(" ", to.Field, "=", to.To)
	}
	if c.person == "" || s.Kind == plan.StepAdd || (s.Kind == plan.StepRemove && e.Before.Status == plan.Invited) {
		c.person = strings.ToLower(e.Email)
	}
	return c
}

// repeats calls found for each step of f whose change a later run made too.
func (f Folder) repeats(later Folder, found func(*plan.Entry, *plan.Step)) {
	made := map[deed]time.Time{}
	for e, s := range later.Plan.Steps() {
		if r := later.Results[s.ID]; e != nil && did(r) && r.At.After(f.Started) {
			made[deedOf(e, s, later.Results)] = r.At
		}
	}
	for e, s := range f.Plan.Steps() {
		if e != nil && len(made) > 0 && made[deedOf(e, s, f.Results)].After(f.Results[s.ID].At) {
			found(e, s)
		}
	}
}

// Repeated names, by step ID, a later run that made the same change as f was to.
func (past *Past) Repeated(f Folder) map[int]string {
	by := map[int]string{}
	for later := range past.others(f) {
		f.repeats(later, func(_ *plan.Entry, s *plan.Step) { by[s.ID] = filepath.Base(later.Dir) })
	}
	return by
}

// Superseded is [plan.UndoOptions.Overtaken] for an undo of f. The undo of another
// run does not count: it only puts back what was there, which may be f's work.
func (past *Past) Superseded(f Folder) map[int]string {
	by := map[int]string{}
	for later := range past.others(f) {
		name := filepath.Base(later.Dir)
		if !later.Plan.Source.Undo {
			f.repeats(later, func(_ *plan.Entry, s *plan.Step) { by[s.ID] = name })
		} else if later.undoes(f) && !later.Undone {
			reverseOf := f.counterparts(later.Plan)
			for e, s := range f.Plan.Steps() {
				if back := reverseOf(e); back != nil && len(back.Steps) > 0 && !slices.ContainsFunc(back.Steps, func(s plan.Step) bool { return !later.Results[s.ID].Happened() }) {
					by[s.ID] = name
				}
			}
		}
	}
	return by
}

// counterparts returns a function that finds the entry of an undo which is about
// one of f's entries, or nil.
func (f Folder) counterparts(undo *plan.Plan) func(*plan.Entry) *plan.Entry {
	byName := map[string]*plan.Entry{}
	for i := range undo.Entries {
		e := &undo.Entries[i]
		byName[e.MemberID], byName[strings.ToLower(e.Email)] = e, e
	}
	delete(byName, "")
	return func(e *plan.Entry) *plan.Entry {
		if e == nil {
			return nil
		}
		if back := byName[e.Who(f.Results).MemberID]; back != nil {
			return back
		}
		if back := byName[strings.ToLower(e.Email)]; back != nil && back.Row == e.Row {
			return back
		}
		return nil
	}
}
