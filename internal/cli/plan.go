package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

// reportFlags say how a plan is shown and kept.
type reportFlags struct {
	format, out, html string
	all, detailed     bool
}

func (f *reportFlags) register(cmd *cobra.Command) {
	f.format = "text"
	wordVar(cmd, &f.format, "format", "how to print the plan", "text", "csv", "json")
	cmd.Flags().StringVar(&f.out, "out", "", "save the plan as `PLAN.json`, so that you can apply it later")
	cmd.Flags().StringVar(&f.html, "html", "", "also write the plan to `FILE` as a web page that HR can approve")
	cmd.Flags().BoolVar(&f.all, "all", false, "list every change, even if the plan is long")
	cmd.Flags().BoolVar(&f.detailed, "detailed-exitcode", false, "exit with 2 if there are changes")
}

func (f *reportFlags) checkOutputs(inputs ...string) error {
	if slices.Contains([]string{".csv", ".xlsx", ".html"}, strings.ToLower(filepath.Ext(f.out))) {
		return fmt.Errorf("--out %s: this saves a plan for `rosterbox apply`, so name a .json file. For a spreadsheet, use --format csv. For a web page, use --html", f.out)
	}
	return cmp.Or(checkOutput("--out", f.out, inputs...), checkOutput("--html", f.html, append(slices.Clone(inputs), f.out)...))
}

type planOptions struct {
	planningFlags
	report reportFlags
	others otherRuns
	// approved is set only by apply.
	approved approval
}

func (o *planOptions) register(cmd *cobra.Command) {
	o.planningFlags.register(cmd)
	o.report.register(cmd)
	runsDirVar(cmd.Flags(), &o.others.dir)
	quietVar(cmd.Flags())
}

func newPlanCommand(a *app) *cobra.Command {
	var opts planOptions
	cmd := &cobra.Command{
		Use:   "plan ROSTER...",
		Short: "Show what would change, and change nothing",
		Long: `Plan compares a roster with the team and shows what apply would do. It never
writes to Dropbox. A blank cell or a missing column changes nothing, and people
who are not in the roster are left alone, unless you pass --absent.

ROSTER is a CSV, TSV or .xlsx file, or - for standard input. Several files,
such as employees and contractors, are read as one roster. If you give a saved
plan, it shows that plan and checks that it can still be applied.`,
		Example: `  rosterbox plan hires.xlsx
  rosterbox plan leavers.csv --status removed --transfer-to it@example.com
  rosterbox plan staff.xlsx --absent suspend --out plan.json --html plan.html
  rosterbox plan staff.xlsx --detailed-exitcode   # exit 2 if there are changes`,
		Args: rosterArgs("a roster file"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.plan(cmd.Context(), args, &opts) },
	}
	opts.register(cmd)
	return cmd
}

func (a *app) plan(ctx context.Context, paths []string, opts *planOptions) error {
	if err := opts.report.checkOutputs(paths...); err != nil {
		return err
	}
	p, _, err := a.preparePlan(ctx, paths, opts)
	if err != nil {
		return err
	}
	a.noteUnfinished(&opts.others, p, p.Source.RunDir)
	if err := a.showPlan(p, opts.report); err != nil {
		return err
	}
	return a.concludeDryRun(p, opts.report, opts.others.dir)
}

// preparePlan loads a plan, and holds it to its approval and to the runs so far.
func (a *app) preparePlan(ctx context.Context, paths []string, opts *planOptions) (*plan.Plan, *apiclient.Client, error) {
	others := &opts.others
	others.made = time.Now()
	p, client, err := a.loadPlan(ctx, paths, &opts.planningFlags, others)
	if err != nil {
		return nil, nil, err
	}
	if err := opts.approved.check(p); err != nil {
		return nil, nil, err
	}
	if p.Stamp == "" && opts.saved {
		p.Stamp = runs.Stamp(others.made)
	} else if p.Stamp == "" {
		p.Stamp = others.past.Stamp()
	}
	a.silence.keepPlan(p, others.past)
	if p.Source.Undo {
		a.checkUndo(p, others.dir)
	}
	if opts.saved && opts.report.out != "" && len(p.Refusals) == 0 {
		err = takeSavedFingerprint(p)
	}
	return p, client, err
}

// concludeDryRun says what can be done with a plan that was only shown.
func (a *app) concludeDryRun(p *plan.Plan, f reportFlags, runsDir string) error {
	apply := []string{"apply", f.out, "--approved", p.Fingerprint}
	if runsDir != runsFolder {
		// Without it, the plan would not be held against the runs that come later.
		apply = append(apply, "--runs-dir", runsDir)
	}
	if f.out != "" && p.Summary().Steps == 0 {
		a.notef("Saved the plan, which changes nothing, with the fingerprint %s: %s", p.Fingerprint, f.out)
	} else if f.out != "" {
		a.notef("Saved the plan, with the fingerprint %s. To carry it out: %s", p.Fingerprint, a.settings.command(apply...))
	}
	if f.detailed && p.Summary().Steps > 0 {
		return &exitStatus{code: exitChanges}
	}
	return nil
}

// showPlan prints a plan and writes its files. A plan that may not run is
// printed but not saved, and is an error.
func (a *app) showPlan(p *plan.Plan, f reportFlags) error {
	err := buffered(a.Stdout, func(w io.Writer) error {
		switch f.format {
		case "csv":
			return csvio.WriteResults(w, p.Lines(nil))
		case "json":
			return view.JSON(w, p)
		}
		return view.Plan(w, p, a.style(f.all))
	})
	if err != nil {
		return err
	}
	return a.keepPlan(p, f)
}

// keepPlan writes the files of a plan that has been shown.
func (a *app) keepPlan(p *plan.Plan, f reportFlags) error {
	if f.html != "" {
		if err := writeFile(f.html, func(w io.Writer) error { return view.HTML(w, p) }); err != nil {
			return err
		}
		a.notef("Wrote the page for review: %s", f.html)
	}
	if err := a.refusal(p, f.format == "text"); err != nil || f.out == "" {
		if _, statErr := os.Stat(f.out); statErr == nil {
			a.notef("%s was not replaced, so it still contains an earlier plan.", f.out)
		}
		return err
	}
	return writeFile(f.out, func(w io.Writer) error {
		_, err := p.Encode(w)
		return err
	})
}
