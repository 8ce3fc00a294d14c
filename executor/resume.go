package executor

import (
	"cmp"
	"context"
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
// plan's, and puts what is left through [plan.Plan.Resume]: what turns out to be
// done is recorded so, and a person whom the checks now stop fails. Then it goes
// on as [Run] does.
func Resume(ctx context.Context, dropbox Dropbox, j Journal, opts Options) error {
	if run := j.Run(); run.Left() == 0 {
		return nil
	} else if run.Undone {
		return &RefusedError{plan.Refusal{Code: plan.CodeStale, Message: "This run was undone before it finished, so it cannot be resumed. To make its changes after all, apply the roster again."}}
	}
	// A job that fails is sent again, which must not happen to someone whom a later run has overtaken.
	wait := slices.ContainsFunc(j.Run().Plan.Entries, func(e plan.Entry) bool { return e.Overtaken != "" })
	if err := collectJobs(ctx, &courier{dropbox, j}, opts, wait); err != nil {
		return err
	}
	run := j.Run()
	today, err := checkRest(ctx, dropbox, run, opts)
	if err != nil {
		return err
	}
	var outcomes []journal.Outcome
	for e, s := range run.Plan.Steps() {
		// A job that still runs decides its person's fate, and can say more than the team shows.
		if today.Results[s.ID] != run.Results[s.ID] && (e == nil || !slices.ContainsFunc(e.Steps, hasJob(run))) {
			outcomes = append(outcomes, journal.Outcome{Step: s.ID, Result: today.Results[s.ID]})
		}
	}
	if err := j.Outcomes(outcomes); err != nil {
		return err
	}
	return Run(ctx, dropbox, recounted{j, withFreeLicenses(run.Plan, today)}, opts)
}

func hasJob(run *journal.Run) func(plan.Step) bool {
	return func(s plan.Step) bool { return run.Jobs[s.ID] != "" }
}

// recounted is a journal whose plan has today's licences.
type recounted struct {
	Journal
	plan *plan.Plan
}

func (r recounted) Run() *journal.Run {
	run := r.Journal.Run()
	run.Plan = r.plan
	return run
}

// checkRest reads the team, and holds the open steps against it.
func checkRest(ctx context.Context, dropbox Dropbox, run *journal.Run, opts Options) (today plan.Resumption, err error) {
	inDoubt := slices.ContainsFunc(run.Results, func(r plan.Result) bool { return r.Outcome == plan.Pending })
	// Licences and members are read a moment apart. A job that ends in between
	// can make a licence seem to be missing, which a second reading clears up.
	for range 2 {
		team, err := readOwnTeam(ctx, dropbox, run.Plan, run.Plan.ResumeNeeds(run.Results))
		if err != nil {
			return today, err
		}
		today = run.Plan.Resume(run.Results, team, opts.Overtaken)
		if !inDoubt || !slices.ContainsFunc(today.Results, func(r plan.Result) bool { return r.Code == plan.CodeNoLicense }) {
			break
		}
	}
	return today, nil
}

// readOwnTeam reads what need asks for, unless the team is not the plan's.
func readOwnTeam(ctx context.Context, dropbox Dropbox, p *plan.Plan, need func(*plan.Team) plan.Need) (*plan.Team, error) {
	team, err := dropbox.ReadTeam(ctx, func(team *plan.Team) plan.Need {
		if team.ID != p.TeamID || need == nil {
			return plan.Need{}
		}
		return need(team)
	})
	if err == nil && team.ID != p.TeamID {
		return nil, &RefusedError{p.WrongTeam(team)}
	}
	return team, err
}

// AwaitJobs waits for the jobs that a stopped run left with Dropbox, and records
// how they end. It sends nothing. Only then is it known what there is to undo.
func AwaitJobs(ctx context.Context, dropbox Dropbox, j Journal, opts Options) error {
	return collectJobs(ctx, &courier{dropbox, j}, opts, true)
}

// collectJobs records the end of each job that has ended, or with wait of every
// job. One that is lost leaves its steps in doubt.
func collectJobs(ctx context.Context, by *courier, opts Options, wait bool) error {
	run := by.journal.Run()
	if len(run.Jobs) == 0 {
		return nil
	}
	if _, err := readOwnTeam(ctx, by.dropbox, run.Plan, nil); err != nil {
		return err
	}
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(opts.workers())
	for _, c := range newGraph(run, by.dropbox.BatchSize).polls(run.Jobs) {
		workers.Go(func() error {
			for {
				pollErrors := c.pollErrors
				switch c.advance(ctx, by); {
				case c.err == nil && len(c.batch) > 0 && (c.tries > 0 || (wait && c.batch[0].refusal != nil)):
					ids, _ := c.writes()
					return by.journal.Intent(ids)
				case c.err != nil || c.next == nil || (!wait && c.pollErrors == pollErrors):
					return cmp.Or(c.err, c.abandoned)
				}
				select {
				case <-ctx.Done():
					return ctx.Err()
				case <-time.After(time.Until(c.due)):
				}
			}
		})
	}
	return workers.Wait()
}
