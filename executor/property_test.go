package executor_test

import (
	"context"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

func forAnyScenario(t *testing.T, test func(*rapid.T, scenario, *rig)) {
	rapid.Check(t, func(t *rapid.T) {
		s := newScenario(func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "die") })
		rapid.SyncTest(t, func(t *rapid.T) { test(t, s, newRig(t, s.config)) })
	})
}

func TestApplyReachesTheRosterAndTouchesNobodyElse(t *testing.T) {
	forAnyScenario(t, func(t *rapid.T, s scenario, r *rig) {
		before := r.server.Members()
		p := r.plan(s.opts, s.roster.Rows...)
		if writes := r.server.Stats().Writes; writes != 0 {
			t.Fatalf("planning made %d writes", writes)
		}
		// The recheck stops nothing that the planner has just allowed.
		planned := p.Lines(nil)
		r.recheck(p)
		if diff := cmp.Diff(planned, p.Lines(nil)); diff != "" || len(p.Refusals) > 0 {
			t.Fatalf("rechecked on the same team: %+v\n%s", p.Refusals, diff)
		}
		lines := r.apply(p)
		if diff := cmp.Diff(s.want, people(r.server.Members())); diff != "" {
			t.Fatalf("the team (-want +got):\n%s", diff)
		}
		for _, was := range before {
			for _, email := range s.untouched {
				if now, _ := r.server.Member(email); was.Email == email && !cmp.Equal(was, now) {
					t.Fatalf("not in the roster, but changed: %s", cmp.Diff(was, now))
				}
			}
		}
		for i, again := range r.plan(s.opts, s.roster.Rows...).Lines(nil) {
			refused := again.Email == "hire3@example.com"
			if (lines[i].Outcome == plan.Failed) != refused || (again.Outcome == plan.Planned) != refused {
				t.Fatalf("ran as %+v, and plans again as %+v", lines[i], again)
			}
		}
	})
}

func TestUndoRestoresTheTeamWhereDropboxAllows(t *testing.T) {
	forAnyScenario(t, func(t *rapid.T, s scenario, r *rig) {
		want, groups := people(r.server.Members()), r.server.Groups()
		r.apply(r.plan(s.opts, s.roster.Rows...))
		r.dropTransferred(want)
		for _, l := range r.apply(r.undo()) {
			if l.Outcome != plan.Done && l.Code != "irreversible" {
				t.Fatalf("undo ran as %+v", l)
			}
		}
		if diff := cmp.Diff(want, people(r.server.Members())) + cmp.Diff(groups, r.server.Groups()); diff != "" {
			t.Fatalf("the team (-want +got):\n%s", diff)
		}
	})
}

// dropTransferred takes out of a team those whom no undo brings back. An
// invitation can be sent again, wherever its files went.
func (r *rig) dropTransferred(team map[string]person) {
	for email := range r.server.Stats().Transfers {
		if team[email].Status != sandbox.Invited {
			delete(team, email)
		}
	}
}

// undo plans the reverse of the latest run, and checks it as apply would.
func (r *rig) undo() *plan.Plan {
	run, opts := r.read(), plan.UndoOptions{Guards: plan.Guards{MaxRemovals: "100%"}}
	team, err := r.client.ReadTeam(context.Background(), plan.UndoNeeds(run.Plan, run.Results, opts))
	r.check(err)
	p, err := plan.Undo(run.Plan, run.Results, team, opts)
	r.check(err)
	r.recheck(p)
	return p
}

func (r *rig) recheck(p *plan.Plan) {
	team, err := r.client.ReadTeam(context.Background(), p.Needs())
	r.check(err)
	r.check(p.Recheck(team))
}
