package cli

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/internal/runs"
)

// prune deletes the folders of the finished runs that are older than age.
func (a *app) prune(ctx context.Context, parent string, age time.Duration, yes bool) error {
	list, err := runs.List(parent)
	if err != nil {
		return err
	}
	if len(list) == 0 {
		a.notef("There is %s", noRunIn(parent))
		return nil
	}
	before := a.Now().Add(-age)
	old := runs.Prunable(list, before)
	for _, run := range list {
		if run.Started.Before(before) && (run.State == runs.Unfinished || run.State == runs.Damaged) {
			a.notef("%s is kept, because it is %s.", run.Dir, run.State)
		}
	}
	if len(old) == 0 {
		return a.sayf("No finished run in %s is that old, so nothing was deleted.", parent)
	}
	if !yes {
		if err := a.canAsk(); err != nil {
			return err
		}
		day := func(run *runs.Summary) string { return run.Started.Local().Format(time.DateOnly) }
		a.notef("You cannot undo a deleted run, and `rosterbox history` no longer shows it. --allow-returners=own no longer lets back the people whom it suspended.")
		if err := a.confirm(ctx, fmt.Sprintf("Delete %d of the %d runs in %s, from %s to %s?", len(old), len(list), parent, day(old[0]), day(old[len(old)-1]))); err != nil {
			return err
		}
	}
	var teams []string
	for _, run := range old {
		teams = append(teams, run.TeamID)
	}
	slices.Sort(teams)
	deleted := 0
	for _, team := range slices.Compact(teams) {
		n, err := a.pruneTeam(ctx, parent, team, old)
		if deleted += n; err != nil {
			return err
		}
	}
	return a.sayf("Deleted %d of the %d runs in %s.", deleted, len(list), parent)
}

func (a *app) pruneTeam(ctx context.Context, parent, teamID string, old []*runs.Summary) (int, error) {
	others := &otherRuns{dir: parent, exclusive: true}
	if err := a.takeTurn(ctx, others, teamID, "the deletion of old runs"); err != nil {
		return 0, err
	}
	defer others.endTurn()
	deleted, kept, err := runs.Read(parent, teamID).Prune(old)
	for _, dir := range kept {
		a.notef("%s holds files that rosterbox did not write. Those files and the folder are kept.", dir)
	}
	return deleted, err
}
