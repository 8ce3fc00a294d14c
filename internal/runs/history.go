package runs

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// Event is what one run did, or was to do, to one person.
type Event struct {
	plan.Line
	Dir, TeamName, Roster string
	// At is when the line finished, or else when its run started.
	At time.Time
	// FilesTo is the address to which the run sent the person's files.
	FilesTo string
}

// History returns what the runs in parent did to the person with an address, a
// member ID or an external ID, oldest first. It follows an account through its
// changes of address. unread has an error for each run that is damaged.
func History(parent string, who plan.Who) (events []Event, unread []error, err error) {
	dirs, err := folders(parent)
	accounts := map[string]bool{}
	var named []bool
	for _, dir := range dirs {
		run, err := journal.Read(dir)
		if err != nil {
			unread = append(unread, err)
			continue
		}
		lines := run.Plan.Lines(run.Results)
		for i := range run.Plan.Entries {
			e, l := &run.Plan.Entries[i], lines[i]
			match := names(e, l.MemberID, who)
			if match && l.MemberID != "" {
				accounts[l.MemberID] = true
			}
			if len(e.Steps) > 0 {
				named, events = append(named, match), append(events, Event{
					Line: l, Dir: dir, TeamName: run.Plan.TeamName, Roster: run.Plan.Source.Name,
					At: cmp.Or(l.FinishedAt, run.Started), FilesTo: filesTo(e, run.Results),
				})
			}
		}
	}
	var theirs []Event
	for i, e := range events {
		if named[i] || accounts[e.MemberID] {
			theirs = append(theirs, e)
		}
	}
	slices.SortStableFunc(theirs, func(a, b Event) int { return a.At.Compare(b.At) })
	return theirs, unread, err
}

// names reports whether who is a name that the entry's person had, or was to get.
func names(e *plan.Entry, memberID string, who plan.Who) bool {
	is := func(p *plan.Profile) bool {
		return (who.Email != "" && strings.EqualFold(p.Email, who.Email)) || (who.ExternalID != "" && p.ExternalID == who.ExternalID)
	}
	if (who.MemberID != "" && memberID == who.MemberID) || is(&plan.Profile{Email: e.Email}) || (e.Before != nil && is(&e.Before.Profile)) {
		return true
	}
	// The row may be why the wrong account was changed, so its address finds the change too.
	if len(e.Steps) > 0 && is(&plan.Profile{Email: e.RowEmail}) {
		return true
	}
	return slices.ContainsFunc(e.Steps, func(s plan.Step) bool {
		return (s.Profile != nil && is(s.Profile)) || slices.ContainsFunc(s.Changes, func(c plan.Change) bool {
			return (c.Field == plan.FieldEmail && is(&plan.Profile{Email: c.To})) || (c.Field == plan.FieldExternalID && is(&plan.Profile{ExternalID: c.To}))
		})
	})
}

func filesTo(e *plan.Entry, results []plan.Result) string {
	for i := range e.Steps {
		if s := &e.Steps[i]; s.Transfer != nil && did(results[s.ID]) {
			return s.Transfer.ToEmail
		}
	}
	return ""
}

// did reports whether a run itself made a step's change.
func did(r plan.Result) bool { return r.Happened() && r.Code != plan.CodeAlreadyDone }
