package runs

import (
	"fmt"
	"iter"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// Overtake marks the entries of a plan, made at a time, whose people a later run
// saw the other way round. [plan.Plan.Recheck] then leaves them alone.
func (past *Past) Overtake(p *plan.Plan, made time.Time) {
	if !slices.ContainsFunc(p.Entries, func(e plan.Entry) bool { return stanceOfSteps(&e) != silent }) {
		return
	}
	for later, dir := range past.plansAfter(made) {
		overtake(p, later, dir)
	}
}

// OvertakeRun is like [Past.Overtake], for [plan.Plan.Resume].
func (past *Past) OvertakeRun(f Folder) {
	past.Overtake(f.Plan, f.made())
	if s := past.find(f.Dir); s != nil {
		s.keepStale(f.Plan)
	}
}

// plansAfter yields the plan and the folder of each run whose roster was read after a time.
func (past *Past) plansAfter(made time.Time) iter.Seq2[*plan.Plan, string] {
	return func(yield func(*plan.Plan, string) bool) {
		for _, s := range slices.Concat(past.runs, past.damaged) {
			if s.Damage == nil && !s.Made.After(made) {
				continue
			}
			// A run's word is in its plan, and holds even if its journal is damaged.
			p, err := journal.ReadPlan(s.Dir)
			if err != nil || p.TeamID != past.teamID || (s.Damage != nil && !(Folder{&journal.Run{Plan: p}, s.Dir}).made().After(made)) {
				continue
			}
			if !yield(p, s.Dir) {
				return
			}
		}
	}
}

func overtake(p, later *plan.Plan, dir string) {
	// An undo has no roster. And the file of the run that it reverses is no news to it.
	if later.Source.Undo || (p.Source.Undo && later.Source.SHA256 == p.Source.SHA256) {
		return
	}
	w := wordOf(later)
	for i := range p.Entries {
		e := &p.Entries[i]
		if saw := w.against(e, p.Source); e.Overtaken == "" && saw != "" {
			e.Overtaken = fmt.Sprintf("%s, according to %s in the later run %s", saw, later.Source.Name, filepath.Base(dir))
		}
	}
}

// keepStale brings the marks on a run's plan and those in its summary together.
func (s *Summary) keepStale(p *plan.Plan) {
	stale := map[int]string{}
	for i := range p.Entries {
		e := &p.Entries[i]
		if known := s.Stale[i]; known != "" {
			e.Overtaken = known
		}
		if e.Overtaken != "" {
			stale[i] = e.Overtaken
		}
	}
	if !maps.Equal(stale, s.Stale) {
		s.Stale, s.unsaved = stale, true
	}
}

// Opposes reports whether a plan that has not run is the other way round from
// something that this run has left to do. Only a run would stop a resume from doing it.
func (s *Summary) Opposes(p *plan.Plan) bool {
	f, err := s.open()
	if err != nil || p.Source.Undo {
		return false
	}
	w := wordOf(p)
	for i := range f.Plan.Entries {
		if e := &f.Plan.Entries[i]; s.Stale[i] == "" && f.isOpen(e) && w.against(e, f.Plan.Source) != "" {
			return true
		}
	}
	return false
}

func (f Folder) isOpen(e *plan.Entry) bool {
	return slices.ContainsFunc(e.Steps, func(s plan.Step) bool { return !f.Results[s.ID].Ended() })
}

// TeamReader reads what a function asks for of the team as it is now.
type TeamReader func(need func(*plan.Team) plan.Need) (*plan.Team, error)

// Settle holds the unfinished runs against one that has just finished. Those
// that have nothing left to do become Overtaken. The caller must hold the [Lock].
func (past *Past) Settle(latest Folder, readTeam TeamReader) {
	for _, s := range past.Unfinished() {
		if !s.Started.Before(latest.Started) {
			continue
		}
		f, err := s.open()
		if err != nil {
			continue
		}
		if latest.made().After(s.Made) {
			overtake(f.Plan, latest.Plan, latest.Dir)
		}
		s.keepStale(f.Plan)
		if !f.hasWorkLeft(latest, readTeam) {
			s.State, s.unsaved = Overtaken, true
		}
	}
}

// hasWorkLeft reports whether a resume would send anything, or warn of a transfer.
func (f Folder) hasWorkLeft(latest Folder, readTeam TeamReader) bool {
	repeated := map[int]string{}
	f.repeats(latest, func(_ *plan.Entry, s *plan.Step) { repeated[s.ID] = latest.Dir })
	anyStep := func(left func(*plan.Step) bool) bool {
		for e, s := range f.Plan.Steps() {
			// A new group is only for the people who are to join it.
			moot := s.Kind == plan.StepCreateGroup || repeated[s.ID] != "" || (e != nil && e.Overtaken != "")
			if !moot && !f.Results[s.ID].Ended() && left(s) {
				return true
			}
		}
		return false
	}
	if !anyStep(func(*plan.Step) bool { return true }) {
		return false
	}
	// The rest may be in effect all the same: sent just before the crash, or done by hand.
	team, err := readTeam(f.Plan.ResumeNeeds(f.Results))
	if err != nil {
		return true
	}
	today := f.Plan.Resume(f.Results, team, repeated).Results
	return anyStep(func(s *plan.Step) bool { return !today[s.ID].Ended() || today[s.ID].Outcome == plan.Partial })
}
