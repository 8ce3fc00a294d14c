// Package runs reads run folders side by side: which there are, what they did to
// a person, and what they mean for a new plan, a saved plan, a resume or an undo.
//
// All of that goes through [Past]. It reads a short summary from each folder, and
// opens a whole run only when a question needs its rows, so it stays quick after
// years of nightly runs. A folder that cannot be read is named, and stops nothing.
// The package never changes a plan or a journal.
package runs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/journal"
)

// ResultsFile is the name of the results in a run's folder.
const ResultsFile = "results.csv"

// State is how a run stands.
type State string

// An Unfinished run may also be one that is still going. An Overtaken run
// stopped, and later runs have left it nothing to do.
const (
	Finished   State = "finished"
	Unfinished State = "unfinished"
	Overtaken  State = "overtaken"
	Undone     State = "undone"
	Damaged    State = "damaged"
)

// StateOf says how a run stands by its own journal.
func StateOf(run *journal.Run) State {
	switch {
	case run.Undone:
		return Undone
	case run.Left() > 0:
		return Unfinished
	}
	return Finished
}

// Folder is a run and where it is.
type Folder struct {
	*journal.Run
	Dir string
}

// Standing is like [StateOf], and also knows whether the run was overtaken.
func (f Folder) Standing() State {
	state := StateOf(f.Run)
	if state != Unfinished {
		return state
	}
	if s, err := readSummary(f.Dir); err == nil && s.describes(false) {
		return s.State
	}
	return state
}

// Files returns the paths of a run's files.
func Files(dir string) []string {
	return append(journal.Files(dir), filepath.Join(dir, ResultsFile), filepath.Join(dir, summaryFile))
}

// folders returns the folders in parent that hold any file of a run. A parent
// that does not exist has none.
func folders(parent string) ([]string, error) {
	entries, err := os.ReadDir(parent)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot list the runs: %w. Give the folder that holds them with --runs-dir", err)
	}
	var dirs []string
	for _, entry := range entries {
		dir := filepath.Join(parent, entry.Name())
		if (entry.IsDir() || isFolder(dir)) && (mayExist(filepath.Join(dir, summaryFile)) || slices.ContainsFunc(Files(dir), mayExist)) {
			dirs = append(dirs, dir)
		}
	}
	return dirs, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func mayExist(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// modified is zero for a file that is not there.
func modified(path string) time.Time {
	info, err := os.Stat(path)
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}

func journalOf(dir string) string { return journal.Files(dir)[1] }

// absolute gives a folder the same name however it was reached, even before it exists.
func absolute(dir string) string {
	if full, err := filepath.Abs(dir); err == nil {
		dir = full
	}
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		return target
	}
	if above := filepath.Dir(dir); above != dir {
		return filepath.Join(absolute(above), filepath.Base(dir))
	}
	return dir
}

// List returns the runs in parent, oldest first. Unlike [Read], it checks every
// byte of every plan and journal.
func List(parent string) ([]*Summary, error) {
	dirs, err := folders(parent)
	list := make([]*Summary, len(dirs))
	for i, dir := range dirs {
		list[i] = summaryOf(dir, true)
	}
	slices.SortStableFunc(list, byStart)
	return list, err
}

func byStart(a, b *Summary) int { return a.Started.Compare(b.Started) }
