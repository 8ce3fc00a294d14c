package runs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Prunable returns the runs of a list that began before a time and have nothing
// left to do. A link to a folder is not followed: the run lives somewhere else.
func Prunable(list []*Summary, before time.Time) []*Summary {
	return slices.DeleteFunc(slices.Clone(list), func(s *Summary) bool {
		info, err := os.Lstat(s.Dir)
		return err != nil || !info.IsDir() || s.State == Unfinished || s.State == Damaged || !s.Started.Before(before)
	})
}

// Prune deletes the team's runs among some that are [Prunable]. It returns how
// many it deleted, and the folders that it kept as they hold other files. The
// caller must hold the [Lock].
func (past *Past) Prune(chosen []*Summary) (deleted int, kept []string, err error) {
	doomed := map[string]bool{}
	for _, s := range chosen {
		doomed[s.Name()] = s.TeamID == past.teamID
	}
	// What the deleted runs said must still stop a resume, and nobody is to miss them.
	for _, s := range past.runs {
		if !doomed[s.Name()] && (s.State == Unfinished || s.State == Overtaken) {
			if f, err := s.open(); err == nil {
				past.OvertakeRun(f)
			}
		}
	}
	past.runs = slices.DeleteFunc(past.runs, func(s *Summary) bool { return doomed[s.Name()] })
	if latest := past.latest(); latest != nil {
		more := latest.details()
		more.Neighbours, latest.unsaved = slices.DeleteFunc(more.Neighbours, func(name string) bool { return doomed[name] }), true
	}
	past.Save()
	for _, s := range chosen {
		if !doomed[s.Name()] {
			continue
		}
		if err := removeRun(s.Dir); err != nil {
			return deleted, kept, fmt.Errorf("cannot delete the run %s: %w. Check the folder's permissions, and that no other program has a file of it open", s.Dir, err)
		}
		if deleted++; os.Remove(s.Dir) != nil {
			kept = append(kept, s.Dir)
		}
	}
	return deleted, kept, nil
}

// removeRun deletes only what rosterbox wrote: an admin may keep evidence beside it.
func removeRun(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	paths := append(Files(dir), filepath.Join(dir, ".lock"))
	for _, entry := range entries {
		if spare, _ := filepath.Match("results-????-??-??T??????Z.csv", entry.Name()); spare {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	for _, path := range paths {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}
