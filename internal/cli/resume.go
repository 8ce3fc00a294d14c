package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

type resumeOptions struct {
	runFlags
	format, runsDir string
	protect         []string
}

func newResumeCommand(a *app) *cobra.Command {
	opts := resumeOptions{format: "text"}
	cmd := &cobra.Command{
		Use:   "resume [RUN_DIR]",
		Short: "Finish a run that stopped",
		Long: `Resume finishes a run from its folder, without asking again. It checks each
change that Dropbox did not answer, and sends only those that did not happen.
Without RUN_DIR it takes the one unfinished run in --runs-dir.

Resume leaves a person alone, and their row fails, if they have been changed or
protected since the run began, or if a later run's roster says the opposite.

It does not try failed rows again. For those, apply the roster again.
For a finished run, it only writes results.csv again.`,
		Example: `  rosterbox resume
  rosterbox resume rosterbox-runs/2026-03-31T170000Z`,
		Args: optionalRun,
		RunE: func(cmd *cobra.Command, args []string) error {
			opts.json = opts.format == "json"
			if err := cmp.Or(opts.check(a), plan.Options{Guards: plan.Guards{Protect: opts.protect}}.Validate()); err != nil {
				return err
			}
			if len(args) == 0 {
				return a.resumeTheOne(cmd.Context(), opts)
			}
			return a.resume(cmd.Context(), args[0], opts)
		},
	}
	runsDirVar(cmd.Flags(), &opts.runsDir)
	cmd.Flags().StringArrayVar(&opts.protect, "protect", nil, "also never remove, suspend or demote `EMAIL|@DOMAIN|group:NAME` (repeatable)")
	wordVar(cmd, &opts.format, "format", "how to print the results", "text", "json")
	opts.register(a, cmd.Flags())
	quietVar(cmd.Flags())
	cmd.Flags().BoolP("yes", "y", false, "has no effect: resume never asks")
	cmd.Flags().Lookup("yes").Hidden = true
	return cmd
}

// resumeTheOne never picks between runs: the wrong one would change the team unasked.
func (a *app) resumeTheOne(ctx context.Context, opts resumeOptions) error {
	parent := opts.runsDir
	list, err := runs.List(parent)
	if err != nil {
		return err
	}
	damaged := a.noteDamage(list)
	unfinished := slices.DeleteFunc(slices.Clone(list), func(r *runs.Summary) bool { return r.State != runs.Unfinished })
	switch {
	case len(list) == 0:
		return fmt.Errorf("there is %s", noRunIn(parent))
	case len(unfinished) == 1:
		return a.resume(ctx, unfinished[0].Dir, opts)
	case len(unfinished) > 1:
		choices := ""
		for _, r := range unfinished {
			choices += fmt.Sprintf("\n  %s: %s", r.Source.Name, a.resumeCommand(r.Dir, parent))
		}
		return fmt.Errorf("%d runs are unfinished. Say which one:%s", len(unfinished), choices)
	case damaged > 0:
		return fmt.Errorf("no run in %s that can be read is unfinished", parent)
	}
	a.notef("No run in %s is unfinished, so there is nothing to resume.", parent)
	return nil
}

func (a *app) resume(ctx context.Context, dir string, opts resumeOptions) error {
	j, err := journal.Open(dir)
	if err != nil {
		return err
	}
	run := runs.Folder{Run: j.Run(), Dir: dir}
	others := &otherRuns{dir: opts.runsDir, own: dir, exclusive: run.Left() > 0}
	if err := a.takeTurn(ctx, others, run.Plan.TeamID, "the resumed run in "+dir); err != nil {
		return errors.Join(err, j.Close())
	}
	defer others.endTurn()
	a.learn(others, runs.Around(run, others.dir))
	r := &running{runFlags: opts.runFlags, dir: dir, journal: j, others: others}
	lines, err := a.carryOut(ctx, r, func(tuning executor.Options) (err error) {
		if run.Left() == 0 {
			a.notef("This run has finished already.")
			return nil
		}
		if r.client, err = a.reconnect(run.Plan.APIVersion, run.APIURL); err != nil {
			return err
		}
		run.Plan.Guards.Protect = append(run.Plan.Guards.Protect, opts.protect...)
		a.settings.addLaterExceptions(run.Plan)
		others.past.OvertakeRun(run)
		tuning.Overtaken = others.past.Repeated(run)
		return executor.Resume(ctx, r.client, j, tuning)
	})
	return cmp.Or(err, verdict(run.Plan, lines))
}
