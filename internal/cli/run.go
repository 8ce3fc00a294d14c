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
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	// timeInName has no colon, which Windows does not allow in a name.
	timeInName = "2006-01-02T150405Z"
	maxWorkers = 256
)

// runFlags say how fast a run goes, and how its results are shown.
type runFlags struct {
	workers int
	json    bool
	typed   func(flag string) bool
}

func (f *runFlags) register(a *app, flags *pflag.FlagSet) {
	f.typed = flags.Changed
	flags.IntVar(&f.workers, "workers", 0, "make at most `N` calls at once (default: as many as the limit and the link need, up to 64)")
	flags.Float64Var(&a.connection.rate, "rate", 0, "make at most `N` calls a second (default: as many as Dropbox allows)")
}

func (f *runFlags) check(a *app) error {
	if f.workers < 0 || (f.workers == 0 && f.typed("workers")) || f.workers > maxWorkers {
		return fmt.Errorf("--workers %d: give a number from 1 to %d", f.workers, maxWorkers)
	}
	if a.connection.rate >= 0 {
		return nil
	}
	return fmt.Errorf("--rate %v: give a number of calls a second, or 0 for no limit", a.connection.rate)
}

func runDirVar(flags *pflag.FlagSet, dir *string) {
	flags.StringVar(dir, "run-dir", "", "keep the plan, the journal and the results in `DIR` (default: <time> in --runs-dir)")
}

// start runs a plan in a new run folder, and returns its results. The folder is
// dir, or if that is blank a new one in --runs-dir.
func (a *app) start(ctx context.Context, client *apiclient.Client, p *plan.Plan, dir string, others *otherRuns, f runFlags) (_ []plan.Line, err error) {
	// Whoever names the folder may well have a script that reads all of it.
	short := dir == "" && runs.IsUneventful(p)
	if dir == "" {
		if dir, err = a.newRunDir(others.dir); err != nil {
			return nil, fmt.Errorf("cannot make a run folder, so nothing was changed: %w. Choose a place with --run-dir", err)
		}
		// This removes only an empty folder: that of a run which never began.
		defer os.Remove(dir)
	}
	if p.Source.Undo {
		if err := a.closeUndoneRun(p, others.dir, dir); err != nil {
			return nil, err
		}
	}
	others.announce("the run of " + p.Source.Name + " in " + dir)
	p.Stamp = runs.Stamp(others.made)
	j, err := journal.Create(dir, p, client.URL())
	if err != nil {
		return nil, err
	}
	if short {
		// A plan that stays as it is only takes more room.
		_ = journal.Compress(dir)
	}
	r := &running{runFlags: f, dir: dir, journal: j, client: client, others: others, short: short}
	return a.carryOut(ctx, r, func(opts executor.Options) error { return executor.Run(ctx, client, j, opts) })
}

// running is a run that this command has taken up.
type running struct {
	runFlags
	dir     string
	journal *journal.Journal
	// client is nil until there is something to send.
	client *apiclient.Client
	others *otherRuns
	// short says that results.csv gets only the rows that need someone.
	short bool
}

// newRunDir makes a folder that no other run has, even one begun in the same second.
func (a *app) newRunDir(parent string) (string, error) {
	if err := os.MkdirAll(parent, 0o700); err != nil {
		return "", err
	}
	base := filepath.Join(parent, a.Now().UTC().Format(timeInName))
	for dir, n := base, 2; ; dir, n = fmt.Sprintf("%s-%d", base, n), n+1 {
		if err := os.Mkdir(dir, 0o700); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}

// carryOut shows a run's progress, writes its results however it ends, and
// closes its journal.
func (a *app) carryOut(ctx context.Context, r *running, work func(executor.Options) error) ([]plan.Line, error) {
	// Outcomes that closing fails to flush would be found again by a resume.
	defer r.journal.Close()
	began := time.Now()
	if r.journal.Run().Left() > 0 {
		a.notef("\nRun folder: %s", r.dir)
	}
	unwatch := context.AfterFunc(ctx, func() {
		a.notef("\nThe run stops when the calls in progress have ended. To stop at once, press Ctrl-C again. That is safe too.")
	})
	progress := a.newProgress()
	stopped := work(executor.Options{Workers: r.workers, Progress: progress.update})
	unwatch()
	progress.finish()
	if _, notTakenUp := errors.AsType[*executor.RefusedError](stopped); notTakenUp {
		return nil, stopped
	}

	run := runs.Folder{Run: r.journal.Run(), Dir: r.dir}
	lines := run.Plan.Lines(run.Results)
	unsaved := a.showResults(r, run, lines)
	if r.others.past != nil && r.client != nil {
		a.record(ctx, r.others, r.client, run, began)
		a.noteUnfinished(r.others, nil, r.dir)
	}
	resume := a.resumeCommand(r.dir, r.others.dir)
	switch {
	case errors.Is(stopped, context.Canceled) && unsaved == nil:
		return nil, &exitStatus{exitInterrupted, "Interrupted. To finish the run: " + resume}
	case stopped != nil:
		return nil, &exitStatus{exitCode(stopped), fmt.Sprintf("rosterbox: %v\nThe run has stopped. To finish it: %s", errors.Join(stopped, unsaved), resume)}
	case unsaved != nil:
		return nil, fmt.Errorf("%w\nThe run itself has finished. To write %s: %s", unsaved, runs.ResultsFile, resume)
	}
	return lines, nil
}

// showResults saves and prints a run's results. Its error is that of saving them.
func (a *app) showResults(r *running, run runs.Folder, lines []plan.Line) error {
	kept := lines
	if r.short {
		kept = runs.WorthKeeping(run.Plan, lines)
	}
	path, unsaved := a.saveResults(r.dir, kept)
	// If nobody reads the summary, as after `| head`, the exit code is still the run's.
	if r.json {
		_ = view.ResultsJSON(a.Stdout, run)
	} else {
		fmt.Fprintln(a.Stdout)
		_ = view.Results(a.Stdout, lines, a.style(false))
	}
	if r.short {
		a.notef("Nothing changed, so %s has only the rows that need you. To see every row: %s", runs.ResultsFile, shell.Command("rosterbox", "status", r.dir, "--format", "csv"))
	}
	if path != "" && r.json {
		a.notef("Results: %s", path)
	} else if path != "" {
		_ = a.sayf("Results: %s", path)
	}
	a.silence.keepResults(run.Plan, lines, path, r.others.past)
	return unsaved
}

// saveResults writes results.csv. If that cannot be replaced, as when Excel has
// it open, it returns the error and the path of a copy beside it.
func (a *app) saveResults(dir string, lines []plan.Line) (string, error) {
	write := func(w io.Writer) error {
		_, err := io.WriteString(w, csvio.BOM)
		return cmp.Or(err, csvio.WriteResults(w, lines))
	}
	path := filepath.Join(dir, runs.ResultsFile)
	err := writeFile(path, write)
	if err == nil {
		return path, nil
	}
	if path = filepath.Join(dir, "results-"+a.Now().UTC().Format(timeInName)+".csv"); writeFile(path, write) != nil {
		return "", err
	}
	return path, err
}

// verdict is the error for a finished run that needs attention, or nil.
func verdict(p *plan.Plan, lines []plan.Line) error {
	var why []string
	if slices.ContainsFunc(lines, runs.WentWrong) {
		why = append(why, "Some rows need your attention. The results say why, and what to do. Applying the roster again is safe, and does only what is left.")
	}
	for _, risk := range p.Risks {
		if p.Guards.Strict && risk.Kind == plan.RiskMayHaveAccess {
			why = append(why, risk.Message+" Under --strict, that makes the exit code 3. Check: "+someOf(risk.Cases)+".")
		}
	}
	if len(why) == 0 {
		return nil
	}
	return &exitStatus{exitRowsFailed, strings.Join(why, "\n")}
}

// someOf names the first few people whom a risk counts.
func someOf(cases []plan.RiskCase) string {
	const most = 5
	var names []string
	for _, c := range cases[:min(most, len(cases))] {
		names = append(names, c.Email)
	}
	if len(cases) > most {
		names = append(names, fmt.Sprintf("and %d more", len(cases)-most))
	}
	return strings.Join(names, ", ")
}

// parentOf is the folder that holds a run's folder.
func parentOf(dir string) string { return filepath.Join(dir, "..") }
