package runs

import (
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// closelyWatched is how many of the latest runs are checked byte by byte, and
// missed if their folders go. Older ones are checked by the size of their files.
const closelyWatched = 10

// Past is what the run folders show of one team.
type Past struct {
	parent, teamID string
	// runs are the team's, oldest first. damaged may be any team's.
	runs, damaged []*Summary
	// foreign are other teams' finished runs, whose summaries are still to be saved.
	foreign  []*Summary
	unlisted error
	// recorded is the run that [Past.Record] added.
	recorded *Summary
}

// Read reads the summaries of a team's runs in parent.
func Read(parent, teamID string) *Past {
	past := &Past{parent: parent, teamID: teamID}
	dirs, err := folders(parent)
	past.unlisted = err
	past.include(dirs)
	return past
}

// Around is like [Read] for one run. It also reads the folders beside that run's,
// and those of its undos, as a --run-dir may be anywhere.
func Around(f Folder, parent string) *Past {
	past := Read(parent, f.Plan.TeamID)
	past.ReadBeside(f.Dir, f.UndoneBy...)
	return past
}

// ReadBeside adds the runs that are beside the folder dir, and those in more.
func (past *Past) ReadBeside(dir string, more ...string) {
	beside, _ := folders(filepath.Dir(absolute(dir)))
	known := map[string]bool{}
	for _, s := range slices.Concat(past.runs, past.damaged) {
		known[absolute(s.Dir)] = true
	}
	past.include(slices.DeleteFunc(append(beside, more...), func(dir string) bool {
		was := known[absolute(dir)]
		known[absolute(dir)] = true
		// Outside --runs-dir, a folder with a results.csv or a plan.json may be anything.
		return was || (!mayExist(journalOf(dir)) && !mayExist(filepath.Join(dir, summaryFile)))
	}))
}

func (past *Past) include(dirs []string) {
	for i, dir := range dirs {
		switch s := summaryOf(dir, i >= len(dirs)-closelyWatched); {
		case s.Damage != nil:
			past.damaged = append(past.damaged, s)
		case s.TeamID == past.teamID:
			past.runs = append(past.runs, s)
		case s.unsaved && s.State == Finished:
			past.foreign = append(past.foreign, s)
		}
	}
	slices.SortStableFunc(past.runs, byStart)
}

// Gaps says in sentences what could not be read, and so is not known.
func (past *Past) Gaps() (gaps []string) {
	if past.unlisted != nil {
		gaps = append(gaps, fmt.Sprintf("rosterbox does not know what earlier runs did: %v.", past.unlisted))
	}
	for _, s := range past.damaged {
		gaps = append(gaps, fmt.Sprintf("The run folder %s is damaged, so rosterbox does not know what that run did. Restore the folder from a copy, or delete it. `rosterbox runs` shows the damage.", s.Dir))
	}
	if latest := past.latest(); latest != nil {
		parent := filepath.Dir(latest.Dir)
		missing := slices.DeleteFunc(slices.Clone(latest.details().Neighbours), func(name string) bool { return isFolder(filepath.Join(parent, name)) })
		if len(missing) > 0 {
			gaps = append(gaps, fmt.Sprintf("Run folders are missing from %s, so rosterbox does not know what those runs did: %s. To delete old runs, use `rosterbox runs --prune`.", parent, strings.Join(missing, ", ")))
		}
	}
	return gaps
}

// latest is nil if the team has had no run.
func (past *Past) latest() *Summary {
	if len(past.runs) == 0 {
		return nil
	}
	return past.runs[len(past.runs)-1]
}

// find returns the summary of the run in a folder, or nil.
func (past *Past) find(dir string) *Summary {
	full := absolute(dir)
	for _, s := range past.runs {
		if s.Name() == filepath.Base(full) && absolute(s.Dir) == full {
			return s
		}
	}
	return nil
}

// Unfinished returns the runs that may have something left to do.
func (past *Past) Unfinished() []*Summary {
	return slices.DeleteFunc(slices.Clone(past.runs), func(s *Summary) bool { return s.State != Unfinished })
}

// opened yields the whole of each run that is chosen, oldest first.
func (past *Past) opened(chosen func(*Summary) bool) iter.Seq[Folder] {
	return func(yield func(Folder) bool) {
		for _, s := range past.runs {
			if !chosen(s) {
				continue
			}
			if f, err := s.open(); err == nil && !yield(f) {
				return
			}
		}
	}
}

// Record adds a run that has just ended or stopped. dropboxSays holds, by member
// ID, the time that Dropbox gives for each suspension that the run has just made.
func (past *Past) Record(f Folder, dropboxSays map[string]time.Time) error {
	earlier, _ := readSummary(f.Dir)
	s := summarize(f, earlier)
	for id, since := range dropboxSays {
		if made, found := s.Suspended[id]; found {
			s.Suspended[id] = suspension{At: made.At, Since: since}
		}
	}
	resumed := past.find(f.Dir)
	past.runs = slices.DeleteFunc(past.runs, func(other *Summary) bool { return other == resumed })
	if earlier == nil {
		last := past.lastOfJob(s.Source)
		s.keepFirstDays(last.Alarms)
		s.more.Notices = last.Notices
		past.introduce(s)
	}
	past.runs, past.recorded = append(past.runs, s), s
	slices.SortStableFunc(past.runs, byStart)
	return s.save()
}

// introduce makes a new run in the parent folder and those before it name each
// other, so that the next night notices if any of them goes missing.
func (past *Past) introduce(s *Summary) {
	parent := absolute(past.parent)
	isInParent := func(run *Summary) bool { return absolute(filepath.Dir(run.Dir)) == parent }
	if !isInParent(s) {
		return
	}
	for _, before := range past.runs[max(0, len(past.runs)-closelyWatched):] {
		if isInParent(before) {
			s.more.Neighbours = append(s.more.Neighbours, before.Name())
		}
	}
	if last := past.latest(); last != nil && isInParent(last) {
		last.details().Neighbours, last.unsaved = append(slices.Clone(s.more.Neighbours), s.Name()), true
	}
}

// Save writes the summaries that had to be worked out, as for the folders of an
// earlier release, so that the next night need not. The caller must hold the [Lock].
func (past *Past) Save() {
	for _, s := range slices.Concat(past.runs, past.foreign) {
		if s.unsaved {
			// A folder that cannot be written to only takes longer to read.
			_ = s.save()
		}
	}
}
