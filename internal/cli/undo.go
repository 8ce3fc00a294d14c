package cli

import (
	"context"
	"path/filepath"

	"github.com/spf13/cobra"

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
	undo := plan.UndoOptions{Name: filepath.Base(dir), Guards: opts.guards, SkipInvalid: opts.skipInvalid}
	team, err := client.ReadTeam(ctx, plan.UndoNeeds(run.Plan, run.Results, undo))
	if err != nil {
		return err
	}
	p, err := plan.Undo(run.Plan, run.Results, team, undo)
	if err != nil {
		return err
	}
	if run.Left() > 0 {
		a.notef("This run has not finished. The plan reverses what it has done so far; do not resume the run after applying it.")
	}
	if err := a.showPlan(p, opts.report); err != nil {
		return err
	}
	if opts.report.out == "" && p.Summary().Steps > 0 {
		a.notef("Nothing was saved. To keep this plan for `rosterbox apply`, add --out PLAN.json.")
	}
	return a.concludeDryRun(p, opts.report)
}
