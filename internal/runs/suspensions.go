package runs

import (
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

const (
	// clockSkew is how far this computer's clock may be from Dropbox's.
	clockSkew = 2 * time.Minute
	// longestRun is how long after its start a run is believed to have sent a call that it never recorded an answer to.
	longestRun = 6 * time.Hour
)

// suspension is one that a run made.
type suspension struct {
	// At is when it was known to be made, by this computer's clock.
	At time.Time `json:"at"`
	// Since is the time that Dropbox gave for it just after the run. It is zero
	// if the run crashed first, or was made by an earlier release.
	Since time.Time `json:"since,omitzero"`
}

// suspensions include those that were sent just before a crash.
func (f Folder) suspensions() map[string]suspension {
	made := map[string]suspension{}
	for e, s := range f.Plan.Steps() {
		switch r := f.Results[s.ID]; {
		case s.Kind != plan.StepSuspend:
		case did(r):
			made[e.MemberID] = suspension{At: r.At}
		case r.Outcome == plan.Pending:
			// A copy of the folder may have a much later time than the crash.
			made[e.MemberID] = suspension{At: slices.MinFunc([]time.Time{modified(journalOf(f.Dir)), f.Started.Add(longestRun)}, time.Time.Compare)}
		}
	}
	return made
}

// SuspendedAfter names the people whom the run has suspended since a time.
func (f Folder) SuspendedAfter(t time.Time) (people []plan.Who) {
	for e, s := range f.Plan.Steps() {
		if r := f.Results[s.ID]; s.Kind == plan.StepSuspend && did(r) && !r.At.Before(t.Truncate(time.Millisecond)) {
			people = append(people, plan.Who{MemberID: e.MemberID})
		}
	}
	return people
}

// Suspended reports whether one of the runs made a member's present suspension.
// Someone may have let them in and suspended them again since, so the time must
// be the same. Where Dropbox gives no time, the answer is no.
func (past *Past) Suspended(m *plan.Member) bool {
	if m.Status != plan.Suspended || m.SuspendedOn.IsZero() {
		return false
	}
	for _, s := range past.runs {
		switch made, found := s.Suspended[m.ID]; {
		case !found:
		case made.Since.Equal(m.SuspendedOn):
			return true
		case made.Since.IsZero() && m.SuspendedOn.After(s.Started.Add(-clockSkew)) && m.SuspendedOn.Before(made.At.Add(clockSkew)):
			return true
		}
	}
	return false
}
