package runs

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/rosterbox/rosterbox/plan"
)

// change is one thing about a person that a run set.
type change struct {
	MemberID string `json:"id,omitempty"`
	Email    string `json:"email"`
	// File is the row's file, if the roster had several.
	File string `json:"file,omitempty"`
	setting
}

// setting is a step as a value: two steps that set the same thing to different values reverse each other.
type setting struct {
	What  string `json:"what"`
	Value string `json:"value"`
}

const access = "access"

func settingsOf(s *plan.Step) (list []setting) {
	switch {
	case s.Kind.EndsAccess() || s.Kind.Admits():
		return []setting{{access, strconv.FormatBool(s.Kind.Admits())}}
	case s.Kind == plan.StepRole:
		return []setting{{"role", s.Role.ID}}
	case s.Kind == plan.StepOwnership:
		return []setting{{"owns " + s.Group.Name, strconv.FormatBool(s.Owner)}}
	case s.Group != nil:
		return []setting{{"in " + s.Group.Name, strconv.FormatBool(s.Kind == plan.StepJoin)}}
	}
	for _, c := range s.Changes {
		list = append(list, setting{string(c.Field), c.To})
	}
	return list
}

// changes lists what the run did to people, and what it found done.
func (f Folder) changes() (list []change) {
	for e, s := range f.Plan.Steps() {
		if e == nil || !f.Results[s.ID].Happened() {
			continue
		}
		for _, set := range settingsOf(s) {
			list = append(list, change{e.Who(f.Results).MemberID, strings.ToLower(e.Email), e.File, set})
		}
		// To invite the old address is to reverse a change of address.
		if s.ChangesAddress() {
			list = append(list, change{"", strings.ToLower(e.Email), e.File, setting{access, "false"}})
		}
	}
	return list
}

// filesOf lists a roster's files, be it one or several.
func filesOf(source plan.Source) []plan.RosterFile {
	switch {
	case source.Undo:
		return nil
	case len(source.Files) > 0:
		return source.Files
	}
	return []plan.RosterFile{{Name: source.Name, SHA256: source.SHA256, Headers: source.Headers}}
}

func (s *Summary) had(file plan.RosterFile) bool {
	return slices.ContainsFunc(filesOf(s.Source), func(f plan.RosterFile) bool { return f.SHA256 == file.SHA256 })
}

// oldFile is a file that an earlier run had, with what the runs since then have done.
type oldFile struct {
	plan.RosterFile
	first *Summary
	// latest holds the last change to each thing about each person.
	latest map[subject]doneBy
	// newer is the word of the latest run with another export of the same kind, if there is one.
	newer    func() *word
	newerRun *Summary
}

// subject is a thing about a person, who is named by a member ID or an address.
type subject struct{ who, what string }

type doneBy struct {
	*change
	run *Summary
}

// oldFile returns nil unless a run had the file, and a later one did not.
func (past *Past) oldFile(file plan.RosterFile) *oldFile {
	first := slices.IndexFunc(past.runs, func(s *Summary) bool { return s.had(file) })
	if first < 0 || file.SHA256 == "" {
		return nil
	}
	since := past.runs[first+1:]
	other := slices.IndexFunc(since, func(s *Summary) bool { return !s.had(file) })
	if other < 0 {
		return nil
	}
	old := &oldFile{RosterFile: file, first: past.runs[first], latest: map[subject]doneBy{}}
	for _, s := range since[other:] {
		// The admin has taken back what an undone run did and said.
		if s.State == Undone {
			continue
		}
		sameKind := slices.ContainsFunc(filesOf(s.Source), func(f plan.RosterFile) bool { return maps.Equal(f.Headers, file.Headers) })
		if sameKind && !s.had(file) && s.Made.After(old.first.Made) {
			old.newerRun = s
		}
		changes := s.details().Changes
		for i := range changes {
			c := &changes[i]
			old.latest[subject{c.MemberID, c.What}], old.latest[subject{c.Email, c.What}] = doneBy{c, s}, doneBy{c, s}
		}
	}
	old.newer = sync.OnceValue(func() *word {
		if old.newerRun != nil {
			if f, err := old.newerRun.open(); err == nil {
				return wordOf(f.Plan)
			}
		}
		return nil
	})
	return old
}

// reversed returns the later run that an entry from this file would reverse, or nil.
func (old *oldFile) reversed(e *plan.Entry, source plan.Source) *Summary {
	who := e.MemberID
	if who == "" {
		who = strings.ToLower(e.Email)
	}
	// If the last day came after a run, the file agreed with that run at the time.
	leftAfter := func(run *Summary) bool {
		return stanceOfSteps(e) == leaving && e.LastDay != "" && e.LastDay >= run.Source.AsOf
	}
	// Someone who is in no file is missing from the one that brought them.
	missingElsewhere := func(file string) bool {
		return e.Row == 0 && file != old.Name && slices.ContainsFunc(source.Files, func(f plan.RosterFile) bool { return f.Name == file })
	}
	for i := range e.Steps {
		for _, set := range settingsOf(&e.Steps[i]) {
			last, found := old.latest[subject{who, set.What}]
			if found && last.Value != set.Value && !last.run.had(old.RosterFile) && !leftAfter(last.run) && !missingElsewhere(last.File) {
				return last.run
			}
		}
	}
	if stanceOfSteps(e) == silent || old.newer() == nil || leftAfter(old.newerRun) {
		return nil
	}
	rows := old.newer().on(e)
	if old.newer().against(e, source) != "" && (len(rows) == 0 || !missingElsewhere(rows[0].File)) {
		return old.newerRun
	}
	return nil
}

// Reverses is [plan.Options.Reverses] for a plan of a roster on a day.
func (past *Past) Reverses(roster *plan.Roster, asOf plan.Date) func(*plan.Entry) string {
	source := plan.Source{Name: roster.Name, SHA256: roster.SHA256, Headers: roster.Headers, Files: roster.Files, AsOf: asOf}
	// A night without changes never asks.
	oldFiles := sync.OnceValue(func() (list []*oldFile) {
		for _, file := range filesOf(source) {
			if old := past.oldFile(file); old != nil {
				list = append(list, old)
			}
		}
		return list
	})
	return func(e *plan.Entry) string {
		for _, old := range oldFiles() {
			if e.File != "" && e.File != old.Name {
				continue
			}
			if run := old.reversed(e, source); run != nil {
				return fmt.Sprintf("reverses the run %s; %s is the same file as in the earlier run %s", run.Name(), old.Name, old.first.Name())
			}
		}
		return ""
	}
}
