package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

func quietVar(flags *pflag.FlagSet) {
	flags.BoolP("quiet", "q", false, "print nothing if the exit code is 0, and otherwise only what needs someone")
}

// silence holds what a --quiet command would print, until its exit code is known.
type silence struct {
	// loud is the Env as it was.
	loud Env
	// document is the standard output, if that is data and not text.
	document *bytes.Buffer
	// report is nil until there is a plan.
	report *view.Needs
	// notices are about the command as a whole. They are not in the report yet.
	notices []string
}

// keepPlan notes what needs someone in a plan. A nil silence keeps nothing.
func (s *silence) keepPlan(p *plan.Plan, past *runs.Past) {
	if s == nil {
		return
	}
	s.report = &view.Needs{Plan: p, Alarms: past.Alarms(p, p.Lines(nil))}
	for _, e := range p.Guards.Exceptions {
		if ending := e.Ending(p.Source.AsOf); ending != "" {
			s.notices = append(s.notices, ending)
		}
	}
}

// keepResults is like keepPlan for a run, whose results are in the file path.
func (s *silence) keepResults(p *plan.Plan, lines []plan.Line, path string, past *runs.Past) {
	if s == nil {
		return
	}
	s.report = &view.Needs{Plan: p, Alarms: past.Alarms(p, lines), Results: path}
	for _, l := range lines {
		if l.Outcome == plan.Done || l.Outcome == plan.Partial {
			s.report.Changes++
		}
	}
}

func flagText(flags *pflag.FlagSet, name string) string {
	if flag := flags.Lookup(name); flag != nil {
		return flag.Value.String()
	}
	return ""
}

// wantsQuiet reports whether the command is to be quiet. A quiet in the settings
// is meant for the job, and not for someone who looks at a plan in its folder.
func (a *app) wantsQuiet(command string, flags *pflag.FlagSet) (bool, error) {
	on := func(name string) bool { return flagText(flags, name) == "true" }
	onlyShows := command == "plan" || on("dry-run")
	asks := command == "apply" && !onlyShows && !on("yes")
	switch {
	case !on("quiet"):
		return false, nil
	case !flags.Changed("quiet"):
		return !onlyShows && !asks && !a.StdoutIsTerminal, nil
	case asks:
		return false, errors.New("--quiet hides the plan, so rosterbox cannot ask you about it. Pass --yes as well, or leave out --quiet")
	}
	return true, nil
}

func (a *app) beQuiet(flags *pflag.FlagSet) {
	a.silence = &silence{loud: a.Env}
	a.Stdout, a.Stderr, a.StderrIsTerminal, a.OneStream = io.Discard, io.Discard, false, true
	if flagText(flags, "format") != "text" || flagText(flags, "detailed-exitcode") == "true" {
		a.silence.document = &bytes.Buffer{}
		a.Stdout = a.silence.document
	}
}

// warnf gives a note that needs someone, and that --quiet must therefore not lose.
func (a *app) warnf(format string, args ...any) {
	notice := fmt.Sprintf(format, args...)
	if a.silence != nil {
		a.silence.notices = append(a.silence.notices, notice)
	}
	a.notef("Note: %s", notice)
}

// reportNotices adds the notices of a quiet run that has finished to its report.
// A job that exits with 0 every night would never show them, so a new one makes
// the exit code 3, once.
func (a *app) reportNotices(past *runs.Past) error {
	s := a.silence
	if s == nil {
		return nil
	}
	alarms := past.Notices(plan.DateOf(a.Now()), s.notices)
	if s.document == nil {
		s.report.Alarms, s.notices = append(s.report.Alarms, alarms...), nil
	}
	if slices.ContainsFunc(alarms, func(notice runs.Alarm) bool { return notice.Since == "" }) {
		return &exitStatus{code: exitRowsFailed}
	}
	return nil
}

// speakUp ends the silence, and prints what needs someone. It returns what is
// left to say of the command's error.
func (a *app) speakUp(err error) error {
	s := a.silence
	if s == nil {
		return err
	}
	a.Env, a.silence = s.loud, nil
	if err == nil {
		return nil
	}
	// If nobody reads this, the exit code still tells.
	if s.document != nil {
		_, _ = s.document.WriteTo(a.Stdout)
	} else if s.report != nil {
		_ = view.WhatNeedsYou(a.Stdout, *s.report, a.style(false))
		if exitCode(err) == exitRowsFailed {
			err = &exitStatus{code: exitRowsFailed}
		}
	}
	for _, notice := range s.notices {
		a.notef("Note: %s", notice)
	}
	return err
}
