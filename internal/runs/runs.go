// Package runs reads run folders side by side: which there are, what they did to
// a person, and what one means for resuming or undoing another. The folders are
// all that it knows, and it changes none of them.
package runs

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// ResultsFile is the name of the results in a run's folder.
const ResultsFile = "results.csv"

// State is how a run stands.
type State string

// An Unfinished run may also be one that is still going.
const (
	Finished   State = "finished"
	Unfinished State = "unfinished"
	Undone     State = "undone"
	Damaged    State = "damaged"
)

// StateOf says how a run stands.
func StateOf(run *journal.Run) State {
	switch {
	case run.Undone:
		return Undone
	case run.Left() > 0:
		return Unfinished
	}
	return Finished
}

// Summary is a run without its rows, so that years of runs fit in memory.
type Summary struct {
	Dir   string
	State State
	// Started is when the folder last changed, if the journal does not say.
	Started          time.Time
	TeamID, TeamName string
	Source           plan.Source
	// Outcomes counts the lines of the results.
	Outcomes map[plan.Outcome]int
	// Damage is why a Damaged run cannot be read.
	Damage error
}

// Files returns the paths of a run's files.
func Files(dir string) []string { return append(journal.Files(dir), filepath.Join(dir, ResultsFile)) }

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
		if info, err := os.Stat(dir); err == nil && info.IsDir() && slices.ContainsFunc(Files(dir), mayExist) {
			dirs = append(dirs, dir)
		}
	}
	return dirs, nil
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

// List returns the runs in parent, oldest first.
func List(parent string) ([]Summary, error) {
	dirs, err := folders(parent)
	list := make([]Summary, len(dirs))
	for i, dir := range dirs {
		list[i] = summarize(dir)
	}
	slices.SortStableFunc(list, func(a, b Summary) int { return a.Started.Compare(b.Started) })
	return list, err
}

func summarize(dir string) Summary {
	run, err := journal.Read(dir)
	if err != nil {
		return Summary{Dir: dir, State: Damaged, Started: modified(dir), Damage: err}
	}
	p := run.Plan
	s := Summary{
		Dir: dir, State: StateOf(run), Started: cmp.Or(run.Started, modified(dir)),
		TeamID: p.TeamID, TeamName: p.TeamName, Source: p.Source, Outcomes: map[plan.Outcome]int{},
	}
	for _, l := range p.Lines(run.Results) {
		s.Outcomes[l.Outcome]++
	}
	return s
}

// UnfinishedFor returns the folders of one team's unfinished runs in parent.
// Every plan asks this, so it reads no run whose results show that it is over.
func UnfinishedFor(parent, teamID string) []string {
	// A folder that cannot be listed is for `runs` to complain of.
	dirs, _ := folders(parent)
	return slices.DeleteFunc(dirs, func(dir string) bool {
		path := filepath.Join(dir, ResultsFile)
		if results, err := os.ReadFile(path); err == nil && !modified(journalOf(dir)).After(modified(path)) && !bytes.Contains(results, []byte(plan.Pending)) {
			return true
		}
		run, err := journal.Read(dir)
		return err != nil || StateOf(run) != Unfinished || run.Plan.TeamID != teamID
	})
}
