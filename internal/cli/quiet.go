package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/view"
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
	report   *view.Needs
	warnings []string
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

// warnf is notef for what a quiet command must also say, if it says anything.
func (a *app) warnf(format string, args ...any) {
	if a.silence != nil {
		a.silence.warnings = append(a.silence.warnings, fmt.Sprintf(format, args...))
	}
	a.notef(format, args...)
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
	for _, warning := range s.warnings {
		a.notef("%s", warning)
	}
	return err
}
