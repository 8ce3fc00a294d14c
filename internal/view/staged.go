package view

import (
	"slices"

	"github.com/rosterbox/rosterbox/plan"
)

// isStaged reports whether an entry's leaver is suspended now or already, and removed by a later plan.
func isStaged(e *plan.Entry) bool {
	return slices.ContainsFunc(slices.Concat(e.Reasons, e.Warnings), func(p plan.Problem) bool { return p.Code == plan.CodeRemovalWaits }) &&
		e.RemovalDue != "" && e.Outcome != plan.Invalid
}

// warningsToList leaves out the warnings that only say what the entry's own line
// shows. They are the normal case, and must not look like something to check.
func warningsToList(e *plan.Entry) []plan.Problem {
	return slices.DeleteFunc(slices.Clone(e.Warnings), func(p plan.Problem) bool {
		switch p.Code {
		case plan.CodeRemovalWaits:
			return isStaged(e)
		case plan.CodeEndDatePassed:
			return e.LastDay != "" && isLeaver(e)
		}
		return p.Code == plan.CodeOtherName
	})
}

// filesOf says what a removal does with the files, to follow the word "files".
func filesOf(removal *plan.Step, recipient func(*plan.Transfer) string) string {
	switch {
	case removal.Transfer != nil:
		return "go to " + recipient(removal.Transfer)
	case removal.KeepAccount:
		return "stay with them: the account becomes their own"
	}
	return "go to nobody"
}

func fullRecipient(to *plan.Transfer) string { return named(to.ToName, to.ToEmail) }
