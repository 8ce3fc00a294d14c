package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

type applyOptions struct {
	planOptions
	run         runFlags
	yes, dryRun bool
}

func newApplyCommand(a *app) *cobra.Command {
	var opts applyOptions
	cmd := &cobra.Command{
		Use:   "apply ROSTER...|PLAN.json",
		Short: "Show the plan, ask, and carry it out",
		Long: `Apply shows what will change, asks, and then changes the team. Each run gets a
new folder with its results. If a run stops, "rosterbox resume" finishes it.
With a saved plan, apply does only what that plan says.`,
		Example: `  rosterbox apply hires.xlsx
  rosterbox apply plan.json --approved FINGERPRINT
  rosterbox apply staff.csv --absent suspend --yes --quiet   # a nightly job`,
		Args: rosterArgs("a roster file or a saved plan"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.apply(cmd.Context(), args, &opts) },
	}
	opts.register(cmd)
	opts.run.register(a, cmd.Flags())
	runDirVar(cmd.Flags(), &opts.others.own)
	cmd.Flags().BoolVarP(&opts.yes, "yes", "y", false, "do not ask; required without a terminal")
	cmd.Flags().BoolVar(&opts.dryRun, "dry-run", false, "only show the plan, as \"rosterbox plan\" does")
	cmd.Flags().Var(&opts.approved, "approved", "refuse any plan but the one with this `FINGERPRINT`")
	cmd.Flags().Lookup("format").Usage = "json prints the results; with --dry-run, how to print the plan"
	return cmd
}

func (a *app) apply(ctx context.Context, paths []string, opts *applyOptions) error {
	if opts.dryRun {
		return a.plan(ctx, paths, &opts.planOptions)
	}
	if err := a.checkApply(paths, opts); err != nil {
		return err
	}
	opts.run.json = opts.report.format == "json"
	others := &opts.others
	others.exclusive = true
	defer others.endTurn()
	p, client, err := a.preparePlan(ctx, paths, &opts.planOptions)
	asks := err == nil && !opts.yes && p.Summary().Steps > 0
	if asks || (err == nil && len(p.Refusals) > 0) {
		// Otherwise this waits until the run has ended, which may leave those runs nothing to do.
		a.noteUnfinished(others, p, p.Source.RunDir)
	}
	if err == nil {
		err = a.showBeforeRun(p, opts.report)
	}
	if err == nil && asks {
		err = a.approve(ctx, client, p, opts.report, others)
	}
	if errors.Is(cmp.Or(err, ctx.Err()), context.Canceled) {
		return &exitStatus{exitInterrupted, "Interrupted. Nothing was changed."}
	} else if err != nil {
		return err
	}
	lines, err := a.start(ctx, client, p, others.own, others, opts.run)
	if err != nil {
		return err
	}
	return cmp.Or(verdict(p, lines), a.reportNotices(others.past))
}

// showBeforeRun keeps standard output to one JSON document, if that is asked
// for: the results, or the report of a plan that is refused.
func (a *app) showBeforeRun(p *plan.Plan, f reportFlags) error {
	if f.format != "json" || len(p.Refusals) > 0 {
		return a.showPlan(p, f)
	}
	if err := view.Plan(a.Stderr, p, a.noteStyle(f.all)); err != nil {
		return err
	}
	return a.keepPlan(p, f)
}

// checkApply finds what would stop the run before any time goes into planning.
func (a *app) checkApply(paths []string, opts *applyOptions) error {
	if r := opts.report; r.format == "csv" || r.detailed {
		return errors.New("--format csv and --detailed-exitcode are for a dry run. Add --dry-run, or leave them out; `rosterbox status --format csv` prints a run's results")
	}
	if err := cmp.Or(opts.run.check(a), opts.report.checkOutputs(paths...)); err != nil {
		return err
	}
	if opts.others.own != "" {
		if err := journal.CheckUnused(opts.others.own); err != nil {
			return err
		}
	}
	switch {
	case opts.yes:
		return nil
	case slices.Contains(paths, "-"):
		return errors.New("the roster comes on standard input, so there is no way to ask. Pass --yes, or give a file")
	}
	return a.canAsk()
}

// approve asks whether to run a plan, and checks that it still holds: the
// question may have stood on the screen over lunch.
func (a *app) approve(ctx context.Context, client *apiclient.Client, p *plan.Plan, f reportFlags, others *otherRuns) error {
	others.endTurn()
	if !a.StdoutIsTerminal && f.format == "text" {
		if err := view.Plan(a.Stderr, p, a.noteStyle(f.all)); err != nil {
			return err
		}
	}
	fmt.Fprintln(a.Stderr)
	if err := a.confirm(ctx, fmt.Sprintf("Make these changes to %s?", p.TeamName)); err != nil {
		return err
	}
	if err := a.takeTurn(ctx, others, p.TeamID, "the run of "+p.Source.Name); err != nil {
		return err
	}
	a.notef("Rechecking the plan against the team.")
	a.learn(others, runs.Read(others.dir, p.TeamID))
	if err := a.recheck(ctx, client, p, others); err != nil {
		return fmt.Errorf("nothing was changed: %w", err)
	}
	if len(p.Refusals) > 0 {
		return a.showPlan(p, reportFlags{format: f.format, all: f.all})
	}
	return nil
}
