package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/journal"
)

func newResumeCommand(a *app) *cobra.Command {
	var opts runFlags
	cmd := &cobra.Command{
		Use:   "resume RUN_DIR",
		Short: "Finish a run that stopped",
		Long: `Resume finishes a run from its folder alone, without asking again. It reads back
whatever was sent but not answered, and sends only what did not happen. A person
whom someone else has changed meanwhile is left alone, and fails as stale.

It does not try failed rows again: for those, apply the roster again.
On a finished run it only writes results.csv anew.`,
		Example: `  rosterbox resume rosterbox-runs/2026-03-31T170000Z`,
		Args:    oneArg("a run folder"),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.resume(cmd.Context(), args[0], opts) },
	}
	opts.register(a, cmd.Flags())
	cmd.Flags().BoolP("yes", "y", false, "has no effect: resume never asks")
	cmd.Flags().Lookup("yes").Hidden = true
	return cmd
}

func (a *app) resume(ctx context.Context, dir string, f runFlags) error {
	if err := f.check(a); err != nil {
		return err
	}
	j, err := journal.Open(dir)
	if err != nil {
		return err
	}
	lines, err := a.carryOut(ctx, dir, j, f, func(opts executor.Options) error {
		run := j.Run()
		if run.Left() == 0 {
			a.notef("This run has finished already.")
			return nil
		}
		client, err := a.reconnect(run.Plan.APIVersion, run.APIURL)
		if err != nil {
			return err
		}
		return executor.Resume(ctx, client, j, opts)
	})
	return cmp.Or(err, verdict(lines))
}
