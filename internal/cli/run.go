package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	runsFolder  = "rosterbox-runs"
	resultsFile = "results.csv"
	// timeInName has no colon, which Windows does not allow in a name.
	timeInName = "2006-01-02T150405Z"
	maxWorkers = 256
)

// runFlags say how fast a run goes.
type runFlags struct {
	workers int
}

func (f *runFlags) register(a *app, flags *pflag.FlagSet) {
	flags.IntVar(&f.workers, "workers", executor.DefaultWorkers, "make up to `N` calls at once")
	flags.Float64Var(&a.connection.rate, "rate", 0, "make at most `N` calls a second (default: as many as Dropbox allows)")
}

func (f *runFlags) check(a *app) error {
	if f.workers < 1 || f.workers > maxWorkers {
		return fmt.Errorf("--workers %d: give a number from 1 to %d", f.workers, maxWorkers)
	}
	if a.connection.rate >= 0 {
		return nil
	}
	return fmt.Errorf("--rate %v: give a number of calls a second, or 0 for no ceiling", a.connection.rate)
}

func runDirVar(flags *pflag.FlagSet, dir *string) {
	flags.StringVar(dir, "run-dir", "", "keep the plan, the journal and the results in `DIR` (default "+runsFolder+"/<time>)")
}

// runFiles returns the paths of a run's files, which no output may replace.
func runFiles(dir string) []string {
	return append(journal.Files(dir), filepath.Join(dir, resultsFile))
}

// start runs a plan in a new run folder, and returns its results.
func (a *app) start(ctx context.Context, client *apiclient.Client, p *plan.Plan, dir string, f runFlags) (_ []plan.Line, err error) {
	if dir == "" {
		if dir, err = a.newRunDir(); err != nil {
			return nil, fmt.Errorf("cannot make a run folder, so nothing was changed: %w. Choose a place with --run-dir", err)
		}
	}
	j, err := journal.Create(dir, p, client.URL())
	if err != nil {
		return nil, err
	}
	return a.carryOut(ctx, dir, j, f, func(opts executor.Options) error { return executor.Run(ctx, client, j, opts) })
}

// newRunDir makes a folder that no other run has, even one begun in the same second.
func (a *app) newRunDir() (string, error) {
	if err := os.MkdirAll(runsFolder, 0o700); err != nil {
		return "", err
	}
	base := filepath.Join(runsFolder, a.Now().UTC().Format(timeInName))
	for dir, n := base, 2; ; dir, n = fmt.Sprintf("%s-%d", base, n), n+1 {
		if err := os.Mkdir(dir, 0o700); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}

// carryOut shows a run's progress, writes its results however it ends, and
// closes its journal.
func (a *app) carryOut(ctx context.Context, dir string, j *journal.Journal, f runFlags, work func(executor.Options) error) ([]plan.Line, error) {
	// Outcomes that closing fails to flush would be found again by a resume.
	defer j.Close()
	if j.Run().Left() > 0 {
		a.notef("\nRun folder: %s", dir)
	}
	unwatch := context.AfterFunc(ctx, func() {
		a.notef("\nStopping when the calls under way have ended. Ctrl-C again stops at once, and is safe too.")
	})
	progress := a.newProgress()
	stopped := work(executor.Options{Workers: f.workers, Progress: progress.update})
	unwatch()
	progress.finish()
	if _, notTakenUp := errors.AsType[*executor.RefusedError](stopped); notTakenUp {
		return nil, stopped
	}

	run := j.Run()
	lines := run.Plan.Lines(run.Results)
	path, unsaved := a.saveResults(dir, lines)
	// If nobody reads the summary, as after `| head`, the exit code is still the run's.
	fmt.Fprintln(a.Stdout)
	_ = view.Results(a.Stdout, lines, a.style(false))
	if path != "" {
		fmt.Fprintf(a.Stdout, "Results: %s\n", view.Safe(path))
	}
	resume := "rosterbox resume " + shellWord(dir)
	switch {
	case errors.Is(stopped, context.Canceled) && unsaved == nil:
		return nil, &exitStatus{exitInterrupted, "Interrupted. To finish the run: " + resume}
	case stopped != nil:
		return nil, &exitStatus{exitCode(stopped), fmt.Sprintf("rosterbox: %v\nThe run has stopped. To finish it: %s", errors.Join(stopped, unsaved), resume)}
	case unsaved != nil:
		return nil, fmt.Errorf("%w\nThe run itself has finished. To write %s: %s", unsaved, resultsFile, resume)
	}
	return lines, nil
}

// saveResults writes results.csv. If that cannot be replaced, as when Excel has
// it open, it returns the error and the path of a copy beside it.
func (a *app) saveResults(dir string, lines []plan.Line) (string, error) {
	write := func(w io.Writer) error {
		_, err := io.WriteString(w, csvio.BOM)
		return cmp.Or(err, csvio.WriteResults(w, lines))
	}
	path := filepath.Join(dir, resultsFile)
	err := writeFile(path, write)
	if err == nil {
		return path, nil
	}
	if path = filepath.Join(dir, "results-"+a.Now().UTC().Format(timeInName)+".csv"); writeFile(path, write) != nil {
		return "", err
	}
	return path, err
}

// verdict is the error for a finished run in which some row went wrong, or nil.
func verdict(lines []plan.Line) error {
	if slices.ContainsFunc(lines, wentWrong) {
		return &exitStatus{exitRowsFailed, "Some rows need your attention: the results say why, and what to do. Applying the roster again is safe, and does only what is left."}
	}
	return nil
}

func wentWrong(l plan.Line) bool {
	return l.Outcome == plan.Failed || l.Outcome == plan.Partial || l.Outcome == plan.Invalid
}
