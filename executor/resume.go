package executor

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// RefusedError says that a run was not taken up, and nothing was changed.
type RefusedError struct{ plan.Refusal }

func (e *RefusedError) Error() string { return e.Message }

// Resume finishes a run that stopped. It first checks that the team is the
// plan's, and reads back each person who still has steps to go: what turns out
// to be done is recorded so, and a person whom someone else has changed since
// fails as stale. Then it goes on as [Run] does.
func Resume(ctx context.Context, dropbox Dropbox, j Journal, opts Options) error {
	run := j.Run()
	if run.Left() == 0 {
		return nil
	}
	if run.Undone {
		return &RefusedError{plan.Refusal{Code: plan.CodeStale, Message: "This run was undone before it finished, so it cannot be resumed. To make its changes after all, apply the roster again."}}
	}
	if len(run.Jobs) > 0 {
		if _, err := readOwnTeam(ctx, dropbox, run.Plan, plan.Need{}); err != nil {
			return err
		}
		if err := collectJobs(ctx, &courier{dropbox, j}, run, opts); err != nil {
			return err
		}
		run = j.Run()
	}
	pending := pendingEntries(run)
	team, err := readOwnTeam(ctx, dropbox, run.Plan, needFor(pending, run.Results))
	if err != nil {
		return err
	}
	found := newSighting(team)
	var outcomes []journal.Outcome
	for _, e := range pending {
		outcomes = append(outcomes, catchUp(e, run.Results, found, team.SignedIn)...)
	}
	if err := j.Outcomes(outcomes); err != nil {
		return err
	}
	return Run(ctx, dropbox, j, opts)
}

// readOwnTeam reads what need asks for, unless the team is not the plan's.
func readOwnTeam(ctx context.Context, dropbox Dropbox, p *plan.Plan, need plan.Need) (*plan.Team, error) {
	team, err := dropbox.ReadTeam(ctx, func(team *plan.Team) plan.Need {
		if team.ID != p.TeamID {
			return plan.Need{}
		}
		return need
	})
	if err == nil && team.ID != p.TeamID {
		return nil, &RefusedError{p.WrongTeam(team)}
	}
	return team, err
}

// collectJobs records the end of each job that ended while nobody was polling,
// so that its people are checked like everyone else. A job that is lost leaves
// its steps in doubt.
func collectJobs(ctx context.Context, by *courier, run *journal.Run, opts Options) error {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(opts.workers())
	for _, c := range newGraph(run, by.dropbox.BatchSize).polls(run.Jobs) {
		workers.Go(func() error {
			for {
				pollErrors := c.pollErrors
				switch c.advance(ctx, by); {
				case c.err == nil && c.tries > 0:
					ids, _ := c.writes()
					return by.journal.Intent(ids)
				case c.err != nil || c.pollErrors == pollErrors:
					return c.err
				}
				time.Sleep(time.Until(c.due))
			}
		})
	}
	return workers.Wait()
}

// pendingEntries leaves out the people whose fate a job or an earlier failure decides.
func pendingEntries(run *journal.Run) []*plan.Entry {
	var pending []*plan.Entry
	for i := range run.Plan.Entries {
		e := &run.Plan.Entries[i]
		open, decided := false, false
		for j := range e.Steps {
			s := &e.Steps[j]
			result := run.Results[s.ID]
			open = open || !result.Ended()
			decided = decided || run.Jobs[s.ID] != "" || (admits(s) && result.Outcome == plan.Failed)
		}
		if open && !decided {
			pending = append(pending, e)
		}
	}
	return pending
}

func needFor(pending []*plan.Entry, results []plan.Result) plan.Need {
	var need plan.Need
	touched := map[string]bool{}
	for _, e := range pending {
		need.People = append(need.People, e.Who(results))
		need.SignedIn = need.SignedIn || e.Harms()
		for i := range e.Steps {
			if s := &e.Steps[i]; s.Group != nil && s.Group.Management == plan.UserManaged {
				need.Groups, touched[s.GroupID(results)] = true, true
			}
		}
	}
	need.Owners = slices.Sorted(maps.Keys(touched))
	return need
}

// catchUp returns what the team shows of one person's open steps, and notes it
// in results.
func catchUp(e *plan.Entry, results []plan.Result, found sighting, signedIn *plan.Member) []journal.Outcome {
	var outcomes []journal.Outcome
	record := func(s *plan.Step, result plan.Result) {
		results[s.ID] = result
		outcomes = append(outcomes, journal.Outcome{Step: s.ID, Result: result})
	}
	who := e.Who(results)
	for i := range e.Steps {
		s := &e.Steps[i]
		if results[s.ID].Ended() {
			continue
		}
		p := &parcel{task: &task{Step: s, entry: e}, who: who, write: plan.Write{Step: s, GroupID: s.GroupID(results)}, inDoubt: results[s.ID].Outcome == plan.Pending}
		if result := found.judge(p); result.Ended() {
			record(s, result)
		}
	}

	stop := plan.Result{Outcome: plan.Failed}
	if drift := e.Drift(found.members[who], results); drift != "" {
		stop.Code, stop.Detail = plan.CodeStale, fmt.Sprintf("Left alone, as someone else has changed this person since the plan was made: %s %s. Check, then apply the roster again.", e.Email, drift)
	} else if signedIn != nil && signedIn.ID == e.MemberID && e.Harms() {
		stop.Code, stop.Detail = plan.CodeProtected, "This is the admin who is signed in now, who is never removed, suspended or demoted. Have another admin do it."
	} else {
		return outcomes
	}
	// What someone else did is not this run's to report as done.
	outcomes = slices.DeleteFunc(outcomes, func(o journal.Outcome) bool {
		if o.Code == plan.CodeAlreadyDone {
			results[o.Step] = plan.Result{}
		}
		return o.Code == plan.CodeAlreadyDone
	})
	for i := range e.Steps {
		if s := &e.Steps[i]; !results[s.ID].Ended() {
			record(s, stop)
		}
	}
	return outcomes
}
