package view

import (
	"io"

	"github.com/rosterbox/rosterbox/plan"
)

// Exceptions lists all the exceptions of a settings file. Those that are not
// among current were replaced by one that says the same.
func Exceptions(w io.Writer, format string, all, current []plan.Exception, today plan.Date) error {
	counts := map[plan.Exception]bool{}
	for _, e := range current {
		counts[e] = true
	}
	return list(w, format, "who rule account until state place reason", all, func(e plan.Exception) []Cell {
		state := "in force"
		if !counts[e] {
			state = "replaced"
		} else if !e.InForce(today) {
			state = "ended"
		}
		return []Cell{TextCell(e.Who), TextCell(string(e.Rule)), TextCell(e.Account), TextCell(string(e.Until)), TextCell(state), TextCell(e.Place), TextCell(e.Reason)}
	})
}

// exceptionsInForce says how many of a plan's exceptions hold on its day; blank if it has none.
func exceptionsInForce(h *plan.Header) string {
	if len(h.Guards.Exceptions) == 0 {
		return ""
	}
	n := 0
	for _, e := range h.Guards.Exceptions {
		if e.InForce(h.Source.AsOf) {
			n++
		}
	}
	return counted(n, "exception") + " in force"
}

// isLeaver reports whether the roster says that an entry's person has left, or leaves them out.
func isLeaver(e *plan.Entry) bool {
	return e.Seen == plan.Suspended || e.Seen == plan.Removed || leavingStep(e) != nil
}

// leaverExceptions returns the exceptions that decided something about a leaver.
func leaverExceptions(e *plan.Entry) []plan.Exception {
	if !isLeaver(e) {
		return nil
	}
	return e.Exceptions
}

type reportException struct {
	Who     string             `json:"who"`
	Rule    plan.ExceptionRule `json:"rule"`
	Account string             `json:"account"`
	Until   plan.Date          `json:"until"`
	Reason  string             `json:"reason"`
	InForce bool               `json:"in_force"`
}

func exceptionsOf(h *plan.Header) []reportException {
	list := []reportException{}
	for _, e := range h.Guards.Exceptions {
		list = append(list, reportException{e.Who, e.Rule, e.Account, e.Until, e.Reason, e.InForce(h.Source.AsOf)})
	}
	return list
}
