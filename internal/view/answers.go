package view

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/settings"
	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/plan"
)

// ExceptCommand is the command that writes an answer into a settings file, ready
// to paste. settingsFile is the one in use, or blank.
func ExceptCommand(answer plan.Answer, settingsFile string) string {
	e := answer.Exception
	args := []string{e.Who, string(e.Rule)}
	if e.Account != "" {
		args = append(args, e.Account)
	}
	var flags []string
	if e.Until != "" {
		flags = append(flags, "--until", string(e.Until))
	}
	if e.Reason != "" {
		flags = append(flags, "--reason", e.Reason)
	}
	flags = append(flags, settings.ConfigFlag(settingsFile)...)
	command := []string{"rosterbox", "except"}
	if slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") }) {
		return shell.Command(slices.Concat(command, flags, []string{"--"}, args)...)
	}
	return shell.Command(slices.Concat(command, args, flags)...)
}

// answers writes the commands that would settle an entry's alarm, unless they
// are on the screen already. A command is never wrapped: the terminal folds it
// in a way that copies as one line.
func (t *terminal) answers(source plan.Source, e *plan.Entry, indent string) {
	if !t.hasAnswersToShow(e) {
		return
	}
	t.answered[e] = true
	for _, answer := range e.Answers {
		when := answer.If
		if answer.Exception.Reason != "" {
			when += " (put in your own date and reason)"
		}
		t.line(indent + Safe(when) + ":")
		t.unwrapped(indent + "  " + Safe(ExceptCommand(answer, source.Settings.File)))
	}
}

func (t *terminal) hasAnswersToShow(e *plan.Entry) bool {
	return len(e.Answers) > 0 && !t.answered[e] && !t.deferred[e]
}

type reportAnswer struct {
	If      string             `json:"if"`
	Command string             `json:"command"`
	Who     string             `json:"who"`
	Rule    plan.ExceptionRule `json:"rule"`
	Account string             `json:"account"`
}

func answersOf(source plan.Source, e *plan.Entry) []reportAnswer {
	var list []reportAnswer
	for _, a := range e.Answers {
		list = append(list, reportAnswer{a.If, ExceptCommand(a, source.Settings.File), a.Exception.Who, a.Exception.Rule, a.Exception.Account})
	}
	return list
}
