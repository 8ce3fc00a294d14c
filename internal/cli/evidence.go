package cli

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	// clockSlack is how far this machine's clock may be from Dropbox's.
	clockSlack = 5 * time.Minute
	// transferSlack is how long after a removal its files may still be moving.
	transferSlack = 24 * time.Hour
)

// claim is one change that a run says it made, and Dropbox's event for it.
// A step makes a claim for each event that it should leave in the log.
type claim struct {
	row             int
	email, memberID string
	step            plan.Step
	// transfer marks the claim that a removal's files were handed over.
	transfer bool
	change   string
	result   plan.Result
	event    *apiclient.Event
}

// claimsOf lists what a run did, and counts the steps that it did not do.
func claimsOf(run *journal.Run) (claims []*claim, unmade int) {
	for e, s := range run.Plan.Steps() {
		result := run.Results[s.ID]
		if !result.Happened() {
			unmade++
			continue
		}
		for _, part := range splitByEvent(*s) {
			c := claim{step: part, change: part.Describe(e), result: result}
			if e != nil {
				c.row, c.email, c.memberID = e.Row, e.Email, e.Who(run.Results).MemberID
			}
			claims = append(claims, &c)
			if s.Transfer != nil {
				files := c
				files.transfer, files.change = true, "files go to "+s.Transfer.ToEmail
				claims = append(claims, &files)
			}
		}
	}
	return claims, unmade
}

// splitByEvent splits an update, as Dropbox logs an address, a name and an
// external ID apart: one of them is no evidence for another.
func splitByEvent(s plan.Step) []plan.Step {
	if s.Kind != plan.StepUpdate {
		return []plan.Step{s}
	}
	isName := func(c plan.Change) bool { return c.Field == plan.FieldGivenName || c.Field == plan.FieldSurname }
	var parts []plan.Step
	for _, c := range s.Changes {
		i := slices.IndexFunc(parts, func(p plan.Step) bool { return isName(p.Changes[0]) && isName(c) })
		if i < 0 {
			i, parts = len(parts), append(parts, plan.Step{Kind: s.Kind})
		}
		parts[i].Changes = append(parts[i].Changes, c)
	}
	return parts
}

// findEvidence gives each claim the event that fits it, nearest in time.
func findEvidence(claims []*claim, started time.Time, events func(apiclient.EventFilter) iter.Seq2[apiclient.Event, error]) error {
	filter := apiclient.EventFilter{Since: started.Add(-clockSlack)}
	bySubject := map[string][]*claim{}
	for _, c := range claims {
		if c.result.Code == plan.CodeAlreadyDone {
			continue
		}
		for _, subject := range c.subjects() {
			bySubject[subject] = append(bySubject[subject], c)
		}
		if c.deadline().After(filter.Until) {
			filter.Until = c.deadline()
		}
	}
	if len(bySubject) == 0 {
		return nil
	}
	for e, err := range events(filter) {
		if err != nil {
			return err
		}
		// An address counts only without an ID, as it may have passed to someone else.
		for _, c := range slices.Concat(bySubject[cmp.Or(e.TargetID, e.Target)], bySubject["group "+e.Group]) {
			if c.shownBy(&e) && (c.event == nil || e.Time.Sub(c.result.At).Abs() < c.event.Time.Sub(c.result.At).Abs()) {
				c.event = &e
			}
		}
	}
	return nil
}

// subjects are the names under which the log may know the claim's person or group.
func (c *claim) subjects() []string {
	if c.step.Kind == plan.StepCreateGroup || c.step.Kind == plan.StepDeleteGroup {
		return []string{"group " + c.step.Group.Name}
	}
	return slices.DeleteFunc([]string{c.memberID, strings.ToLower(c.email)}, func(name string) bool { return name == "" })
}

func (c *claim) deadline() time.Time {
	if c.transfer {
		return c.result.At.Add(transferSlack)
	}
	return c.result.At.Add(clockSlack)
}

// shownBy reports whether an event about the claim's subject is of this change.
func (c *claim) shownBy(e *apiclient.Event) bool {
	if c.transfer {
		return e.Time.Before(c.deadline()) && e.ShowsTransfer()
	}
	return e.Time.Before(c.deadline()) && e.Shows(&c.step)
}

const (
	evidenceLogged   = "logged"
	evidenceNoneYet  = "none_yet"
	evidenceNotByRun = "not_by_run"
)

func (c *claim) evidence() string {
	switch {
	case c.result.Code == plan.CodeAlreadyDone:
		return evidenceNotByRun
	case c.event == nil:
		return evidenceNoneYet
	}
	return evidenceLogged
}

func (c *claim) action() string {
	if c.transfer {
		return "transfer"
	}
	return string(c.step.Kind)
}
