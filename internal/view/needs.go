package view

import (
	"cmp"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/plan"
)

// Needs is what a quiet command knows when it ends.
type Needs struct {
	Plan   *plan.Plan
	Alarms []runs.Alarm
	// Changes counts the rows that a run changed, and Results is the path of its results.
	Changes int
	Results string
}

// WhatNeedsYou writes only what someone must act on, the new things first.
func WhatNeedsYou(w io.Writer, n Needs, style Style) error {
	t := newTerminal(w, style)
	t.line(dotted(t.paint(bold, Safe(n.Plan.TeamName)), Safe(rosterName(n.Plan.Source)), n.count(), n.changes()))
	// A run's first reason to refuse is no use below fifty rows.
	t.refusals(n.Plan)
	groups := groupBy(n.Alarms, func(a runs.Alarm) [2]string {
		if a.Entry != nil && len(a.Entry.Answers) > 0 {
			return [2]string{a.File, strconv.Itoa(a.Row) + a.Email}
		}
		return [2]string{string(a.Since), whatIsWrong(a)}
	})
	// New or not, a leaver who may have access comes before the rest.
	slices.SortStableFunc(groups, func(a, b []runs.Alarm) int { return urgency(a[0]) - urgency(b[0]) })
	shown, more := t.shown(len(groups), manyLines), len(n.Alarms)
	for _, same := range groups[:shown] {
		t.alarm(n.Plan.Source, same)
		more -= len(same)
	}
	t.paragraph()
	if more > 0 {
		t.line("… and " + number(more) + " more. To see them all, run the same command with --dry-run --all and without --quiet.")
	}
	if n.Results != "" {
		t.line("Results: " + Safe(n.Results))
	}
	return t.Flush()
}

func urgency(a runs.Alarm) (rank int) {
	if a.Since != "" {
		rank += 2
	}
	if _, exposed := a.Risks[plan.RiskMayHaveAccess]; !exposed {
		rank++
	}
	return rank
}

func (n Needs) count() string {
	fresh := 0
	for _, a := range n.Alarms {
		if a.Since == "" {
			fresh++
		}
	}
	switch all := len(n.Alarms); {
	case all == 0:
		return ""
	case all == 1 && fresh == 1:
		return "1 needs you, and it is new"
	case all == 1:
		return "1 needs you, and it is not new"
	case fresh == 0:
		return number(all) + " need you, none of them new"
	default:
		return number(all) + " need you, " + number(fresh) + " of them new"
	}
}

func (n Needs) changes() string {
	switch n.Changes {
	case 0:
		return "no change was made"
	case 1:
		return "1 change was made"
	}
	return number(n.Changes) + " changes were made"
}

// alarm says one thing once, for all the rows that it is about.
func (t *terminal) alarm(source plan.Source, same []runs.Alarm) {
	first := same[0]
	label := t.paint(alarm, "New:")
	if first.Since != "" {
		label = "Since " + Safe(string(first.Since)) + ":"
	}
	var people []string
	for _, a := range same {
		people = append(people, whoIs(a))
	}
	who := number(len(same)) + " people"
	if len(same) == 1 {
		who, people = people[0], nil
	}
	t.paragraph()
	if who != "" {
		who += ": "
	}
	t.hanging(label+" "+Safe(who+whatIsWrong(first)), len("  "))
	t.people(people, "    ", "see the results, or the plan")
	if first.Entry != nil {
		t.answers(source, first.Entry, "  ")
	}
}

func whoIs(a runs.Alarm) string {
	who := named(a.Name, cmp.Or(a.Email, a.MemberID))
	if a.Row == 0 {
		return cmp.Or(who, a.Action)
	}
	return strings.TrimSuffix(strings.TrimSpace(a.File+" row "+strconv.Itoa(a.Row))+", "+who, ", ")
}

// whatIsWrong gives the cause and the remedy. A line's detail has both, and a risk says why they matter.
func whatIsWrong(a runs.Alarm) string {
	var parts []string
	if c, found := a.Risks[plan.RiskMayHaveAccess]; found {
		parts = append(parts, "This leaver may still have access.")
		passedEnd := slices.IndexFunc(a.Entry.Warnings, func(w plan.Problem) bool { return w.Code == plan.CodeEndDatePassed })
		switch {
		case runs.WentWrong(a.Line) || a.Code == plan.CodeNotOnTeam:
			// The line's detail says the same at more length.
		case passedEnd >= 0:
			// What else the run did for this person is beside the point.
			a.Detail = a.Entry.Warnings[passedEnd].Message
		default:
			parts[0] = "This leaver may still have access (" + c.Detail + ")."
		}
	}
	if c, found := a.Risks[plan.RiskOldRoster]; found {
		parts = append(parts, "This change "+c.Detail+".")
	}
	return strings.TrimSpace(strings.Join(append(parts, a.Detail), " "))
}

// ErrorJSON writes an error as one JSON document.
func ErrorJSON(w io.Writer, exitCode int, message string) error {
	encoded, err := json.MarshalIndent(struct {
		Format   string `json:"format"`
		Version  int    `json:"version"`
		ExitCode int    `json:"exit_code"`
		Error    string `json:"error"`
	}{"rosterbox-error", 1, exitCode, message}, "", "  ")
	if err == nil {
		_, err = w.Write(append(SafeJSON(encoded), '\n'))
	}
	return err
}
