package cli

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

type undoOptions struct {
	guardFlags
	report reportFlags
}

func newUndoCommand(a *app) *cobra.Command {
	var opts undoOptions
	cmd := &cobra.Command{
		Use:   "undo RUN_DIR --out PLAN.json",
		Short: "Write the plan that reverses a run",
		Long: `Undo plans the reverse of what a run really did: it recovers the removed,
unsuspends, restores profiles, roles and groups, withdraws invitations, and
deletes the groups that the run created. It changes nothing itself: review the
plan, then apply it.

Anyone changed since the run is left alone and named. Transferred files and
wiped devices cannot be reversed, nor can a removal after 7 days.`,
		Example: `  rosterbox undo rosterbox-runs/2026-03-31T170000Z --out undo.json
  rosterbox apply undo.json`,
		Args: oneArg("a run folder"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.undo(cmd.Context(), args[0], opts) },
	}
	opts.register(cmd.Flags())
	opts.report.register(cmd)
	return cmd
}

func (a *app) undo(ctx context.Context, dir string, opts undoOptions) error {
	if err := opts.report.checkOutputs(runFiles(dir)...); err != nil {
		return err
	}
	run, client, err := a.revisit(dir)
	if err != nil {
		return err
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	undo := plan.UndoOptions{Name: filepath.Base(absolute), RunDir: absolute, Guards: opts.guards, SkipInvalid: opts.skipInvalid}
	team, err := client.ReadTeam(ctx, plan.UndoNeeds(run.Plan, run.Results, undo))
	if err != nil {
		return err
	}
	if team.ID != run.Plan.TeamID {
		return refused(run.Plan.WrongTeam(team).Message)
	}
	p, err := plan.Undo(run.Plan, run.Results, team, undo)
	if err != nil {
		return err
	}
	if run.Left() > 0 {
		a.notef("This run has not finished. The plan reverses what it has done so far; once you apply it, the run cannot be resumed.")
	}
	if err := a.showPlan(p, opts.report); err != nil {
		return err
	}
	if opts.report.out == "" && p.Summary().Steps > 0 {
		a.notef("Nothing was saved. To keep this plan for `rosterbox apply`, add --out PLAN.json.")
	}
	return a.concludeDryRun(p, opts.report)
}

// closeUndoneRun keeps the unfinished run that a plan reverses from being
// resumed. A run whose folder has moved is out of reach, and no obstacle.
func closeUndoneRun(p *plan.Plan) error {
	if p.Source.RunDir == "" || p.Summary().Steps == 0 {
		return nil
	}
	run, err := journal.Read(p.Source.RunDir)
	if open := err == nil && run.Left() > 0 && !run.Undone && run.Plan.Source.SHA256 == p.Source.SHA256; !open {
		return nil
	}
	j, err := journal.Open(p.Source.RunDir)
	if err != nil {
		return err
	}
	return cmp.Or(j.MarkUndone(), j.Close())
}
