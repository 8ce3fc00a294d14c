package cli

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

type undoOptions struct {
	guardFlags
	report  reportFlags
	runsDir string
}

func newUndoCommand(a *app) *cobra.Command {
	var opts undoOptions
	cmd := &cobra.Command{
		Use:   "undo RUN_DIR --out PLAN.json",
		Short: "Write the plan that reverses a run",
		Long: `Undo plans the reverse of what a run did. It recovers removed members, lifts
suspensions, restores profiles, roles and groups, withdraws invitations, and
deletes the groups that the run created. It changes nothing itself. Review the
plan, and then apply it.

If someone has been changed since the run, undo names them and leaves them
alone, except that it removes an admin role that the run gave. It cannot reverse
a transfer of files, a wipe of devices, or a removal that is over 7 days old.
You can apply the plan once, and not after the run has been resumed.`,
		Example: `  rosterbox undo rosterbox-runs/2026-03-31T170000Z --out undo.json
  rosterbox apply undo.json`,
		Args: oneArg("a run folder"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.undo(cmd.Context(), args[0], opts) },
	}
	opts.register(cmd)
	opts.report.register(cmd)
	runsDirVar(cmd.Flags(), &opts.runsDir)
	return cmd
}

func (a *app) undo(ctx context.Context, dir string, opts undoOptions) error {
	if err := opts.report.checkOutputs(runs.Files(dir)...); err != nil {
		return err
	}
	run, client, err := a.revisit(dir)
	if err != nil {
		return err
	}
	if len(run.Jobs) > 0 {
		if run, err = a.awaitJobs(ctx, client, dir); err != nil {
			return err
		}
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	a.settings.addExceptions(&opts.guards)
	folder, others := runs.Folder{Run: run, Dir: dir}, &otherRuns{dir: opts.runsDir}
	a.learn(others, runs.Around(folder, others.dir))
	undo := plan.UndoOptions{
		Name: filepath.Base(absolute), RunDir: absolute, Guards: opts.guards, SkipInvalid: opts.skipInvalid,
		RunState: run.State(), Overtaken: others.past.Superseded(folder),
	}
	team, err := a.readTeam(ctx, client, plan.UndoNeeds(run.Plan, run.Results, undo))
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
	p.Stamp = others.past.Stamp()
	open := runs.StateOf(run) == runs.Unfinished
	if open {
		a.notef("This run has not finished. The plan reverses what it has done so far; once you apply it, the run cannot be resumed.")
	}
	if err := a.showPlan(p, opts.report); err != nil {
		return err
	}
	if opts.report.out == "" && (open || p.Summary().Steps > 0) {
		a.notef("Nothing was saved. To keep this plan for `rosterbox apply`, add --out PLAN.json.")
	}
	if opts.report.out != "" && open && p.Summary().Steps == 0 {
		a.notef("Saved the plan, which changes nothing in Dropbox. To close the run with it: %s", a.settings.command("apply", opts.report.out))
		return nil
	}
	return a.concludeDryRun(p, opts.report, opts.runsDir)
}

// awaitJobs returns the run as it stands once its jobs have ended.
func (a *app) awaitJobs(ctx context.Context, client *apiclient.Client, dir string) (*journal.Run, error) {
	j, err := journal.Open(dir)
	if err != nil {
		return nil, err
	}
	defer j.Close()
	a.notef("Waiting for Dropbox to finish the run's jobs, to see what there is to reverse.")
	if err := executor.AwaitJobs(ctx, client, j, executor.Options{}); err != nil {
		return nil, err
	}
	run := j.Run()
	if _, err := a.saveResults(dir, run.Plan.Lines(run.Results)); err != nil {
		a.notef("Note: %v.", err)
	}
	return run, nil
}

// closeUndoneRun records in the run that an undo reverses that it may not be
// resumed, nor undone by the same plan again. by is the undo's own run folder.
func (a *app) closeUndoneRun(undo *plan.Plan, parent, by string) error {
	run, found := runs.Reversed(undo, parent)
	if !found {
		return nil
	}
	j, err := journal.Open(run.Dir)
	if readOnly := errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS); readOnly && run.Left() == 0 {
		a.notef("Note: %s cannot be written to, so it will not show that it was undone.", run.Dir)
		return nil
	} else if err != nil {
		return err
	}
	defer j.Close()
	// The run may have gone on while the prompt stood, and now cannot.
	if stale := runs.StaleUndo(undo, parent); stale != nil {
		return refused(stale.Message + "\nNothing was changed.")
	}
	by, err = filepath.Abs(by)
	return cmp.Or(err, j.MarkUndoneBy(by))
}
