package executor

import (
	"context"
	"maps"
	"slices"

	"github.com/rosterbox/rosterbox/plan"
)

// fewGroups is how many groups' owners are read one by one. For more, listing
// the groups first lets the client read many in a call.
const fewGroups = 3

func (t *task) followsRecovery() bool {
	return t.entry != nil && t.Kind != plan.StepRecover && t.entry.Steps[0].Kind == plan.StepRecover
}

// afterRecoveries returns the call that reads back everyone just recovered, or
// nil. Nobody knows beforehand what a recovery restores, so a plan may hold a
// step for every group of the team, of which few or none are needed.
func (g *graph) afterRecoveries() *call {
	c := &call{next: (*courier).lookAtRecovered, recoveries: g.recovered}
	g.recovered = nil
	for _, recovery := range c.recoveries {
		for _, t := range recovery.dependents {
			// A suspension is judged in its turn, as a step before it may lift the one seen now.
			if t.entry == recovery.entry && g.results[t.ID].Outcome == "" && !t.Kind.EndsAccess() {
				c.batch = append(c.batch, g.prepare(t))
			}
		}
	}
	if len(c.batch) > 0 {
		return c
	}
	for _, recovery := range c.recoveries {
		g.freeDependents(recovery)
	}
	return nil
}

// lookAtRecovered ends the steps that are in effect, and leaves the rest to their lanes.
func (by *courier) lookAtRecovered(ctx context.Context, c *call) error {
	var need plan.Need
	for _, p := range c.batch {
		need.People = append(need.People, p.who)
	}
	need.People = slices.Compact(need.People)
	team, err := by.dropbox.Lookup(ctx, need)
	if err != nil {
		return err
	}
	if need.Owners = groupsPerhapsOwned(team, c.batch); len(need.Owners) > 0 {
		need.Groups = len(need.Owners) > fewGroups
		if team, err = by.dropbox.Lookup(ctx, need); err != nil {
			return err
		}
	}
	found := newSnapshot(team)
	for _, p := range c.batch {
		if result := found.judge(p); result.Ended() {
			c.record(p, result)
		}
	}
	return nil
}

// groupsPerhapsOwned returns the groups whose ownership a step is about, and that its person is in.
func groupsPerhapsOwned(team *plan.Team, batch []*pendingStep) []string {
	groupsOf := map[string][]string{}
	for _, m := range team.Members {
		groupsOf[m.ID] = m.Groups
	}
	ids := map[string]bool{}
	for _, p := range batch {
		if p.aboutOwnership() && slices.Contains(groupsOf[p.who.MemberID], p.write.GroupID) {
			ids[p.write.GroupID] = true
		}
	}
	return slices.Sorted(maps.Keys(ids))
}
