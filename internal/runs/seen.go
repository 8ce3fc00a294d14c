package runs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// stance is whether a plan takes a person as staying or as leaving.
type stance int

const (
	silent stance = iota
	staying
	leaving
	// asFound is a row of an earlier release that changed nothing. Its person is
	// staying if they had access then, and a leaver if they were suspended.
	asFound
)

// stanceOfSteps is silent for an entry that neither ends access nor gives it.
func stanceOfSteps(e *plan.Entry) stance {
	for i := range e.Steps {
		switch kind := e.Steps[i].Kind; {
		case kind.EndsAccess(), kind == plan.StepTransfer:
			return leaving
		case kind.Admits():
			return staying
		}
	}
	return silent
}

// seenIn says how a plan's roster saw an entry's person.
func seenIn(e *plan.Entry) stance {
	switch e.Seen {
	case "":
		return silent
	case plan.Active:
		return staying
	}
	return leaving
}

// inferred is seenIn for the plans of releases that did not record Seen.
func inferred(e *plan.Entry) stance {
	switch {
	case len(e.Steps) > 0 && e.Before != nil && e.Before.Status == plan.Suspended:
		return cmp.Or(stanceOfSteps(e), asFound)
	case len(e.Steps) > 0:
		return cmp.Or(stanceOfSteps(e), staying)
	case len(e.Reasons) == 0:
		return asFound
	}
	// These releases are fixed, so their codes are spelled out here.
	switch e.Reasons[0].Code {
	case "not_on_team", "removal_waits":
		return leaving
	case "returner", "not_started", "not_ended":
		return staying
	}
	return silent
}

// word is what one plan's roster said of everyone in it.
type word struct {
	plan *plan.Plan
	seen func(*plan.Entry) stance
	// about holds the entries under each member ID and each address.
	about map[string][]*plan.Entry
}

func wordOf(p *plan.Plan) *word {
	w := &word{plan: p, seen: inferred, about: make(map[string][]*plan.Entry, 2*len(p.Entries))}
	for i := range p.Entries {
		e := &p.Entries[i]
		if e.Seen != "" {
			w.seen = seenIn
		}
		for _, key := range [...]string{e.MemberID, strings.ToLower(e.Email), strings.ToLower(e.RowEmail)} {
			if key != "" {
				w.about[key] = append(w.about[key], e)
			}
		}
	}
	return w
}

// on returns the entries that are about the person of another plan's entry. An
// address does not lead to another member's entry: it may have been passed on.
func (w *word) on(e *plan.Entry) []*plan.Entry {
	if own := w.about[e.MemberID]; len(own) > 0 {
		return own
	}
	return slices.DeleteFunc(slices.Clone(w.about[strings.ToLower(e.Email)]), func(other *plan.Entry) bool {
		return e.MemberID != "" && other.MemberID != ""
	})
}

// against says, in words that follow the person's address, how the word is the other
// way round from an entry of a plan that was made from source. It is blank if it is not.
func (w *word) against(e *plan.Entry, source plan.Source) string {
	opposite := w.isOpposite(e, source.AsOf)
	switch {
	case opposite && stanceOfSteps(e) == leaving:
		return "works here"
	case opposite:
		return "has left"
	case w.keepsAccount(e, source):
		return "is to be suspended and not removed"
	}
	return ""
}

// keepsAccount reports whether HR has changed a row that removes someone into one
// that only suspends them, as for a leave or a rehire. Between rosters that are read
// differently, that is no news: one job may suspend the leavers that another removes.
func (w *word) keepsAccount(e *plan.Entry, source plan.Source) bool {
	if e.Step(plan.StepRemove) == nil || e.Seen != plan.Removed || e.Before.Status == plan.Invited {
		return false
	}
	startsAgain := func(p plan.Problem) bool { return p.Code == plan.CodeRemovalWaits && p.Field == plan.FieldStartDate }
	return slices.ContainsFunc(w.on(e), func(other *plan.Entry) bool {
		header := source.In(e.File).Headers[plan.FieldStatus]
		readAlike := header != "" && header == w.plan.Source.In(other.File).Headers[plan.FieldStatus] &&
			slices.Equal(source.Settings.StatusMap, w.plan.Source.Settings.StatusMap)
		onLeave := readAlike && other.Row != 0 && other.Seen == plan.Suspended
		return onLeave || slices.ContainsFunc(slices.Concat(other.Reasons, other.Warnings), startsAgain)
	})
}

// isOpposite reports whether the word has someone stay whom an entry for the day asOf
// takes as a leaver, or the reverse. One row that says that a person stays outweighs any others.
func (w *word) isOpposite(e *plan.Entry, asOf plan.Date) bool {
	wanted := stanceOfSteps(e)
	if wanted == silent {
		return false
	}
	hadAccess := e.Before != nil && (e.Before.Status == plan.Active || e.Before.Status == plan.Invited)
	stays, leaves, rows := false, false, w.on(e)
	for _, other := range rows {
		switch w.seen(other) {
		case staying:
			// A plan may be made ahead, for a day on which both agree that the person has left.
			stays = stays || other.LastDay == "" || other.LastDay >= asOf
		case leaving:
			leaves = true
		case asFound:
			stays, leaves = stays || hadAccess, leaves || e.Step(plan.StepUnsuspend) != nil
		case silent:
		}
	}
	if wanted == leaving {
		return stays
	}
	return !stays && (leaves || (len(rows) == 0 && w.plan.Source.Everyone))
}
