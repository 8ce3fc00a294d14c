package review

import (
	"cmp"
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

// Claim is one change that a run says it made, and Dropbox's event for it.
// A step makes a claim for each event that it should leave in the log.
type Claim struct {
	Row int
	// Email is the account's own address, as it was before the run.
	Email, MemberID string
	Change          string
	Result          plan.Result
	// Event is nil until one is found. Its target is the claim's person.
	Event *apiclient.Event

	step plan.Step
	// transfer marks the claim that files were handed over, with a removal or after it.
	transfer bool
}

// Claims lists what a run did, and counts the steps that it did not do.
func Claims(run *journal.Run) (claims []*Claim, unmade int) {
	for e, s := range run.Plan.Steps() {
		result := run.Results[s.ID]
		if !result.Happened() {
			unmade++
			continue
		}
		for _, part := range splitByEvent(*s) {
			c := Claim{step: part, Change: part.Describe(e), Result: result}
			if e != nil {
				c.Row, c.Email, c.MemberID = e.Row, e.Email, e.Who(run.Results).MemberID
				if e.Before != nil {
					// An earlier release's plan has the row's address, which may be out of date.
					c.Email = e.Before.Email
				}
			}
			if s.Kind != plan.StepTransfer {
				claims = append(claims, &c)
			}
			if s.Transfer != nil {
				files := c
				files.transfer, files.Change = true, "files go to "+s.Transfer.ToEmail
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

// FindEvidence gives each claim the event that fits it, nearest in time.
func FindEvidence(claims []*Claim, started time.Time, events Log) error {
	filter := apiclient.EventFilter{Since: started.Add(-clockSlack)}
	bySubject := map[string][]*Claim{}
	for _, c := range claims {
		if c.Result.Code == plan.CodeAlreadyDone {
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
		for _, p := range e.Participants {
			for _, c := range bySubject[subjectOf(p)] {
				if c.shownBy(&e) && (c.Event == nil || e.Time.Sub(c.Result.At).Abs() < c.Event.Time.Sub(c.Result.At).Abs()) {
					if c.Event = new(e); !p.Group {
						c.Event.Target, c.Event.TargetID = p.Name, p.MemberID
					}
				}
			}
		}
	}
	return nil
}

// subjectOf counts an address only without an ID, as it may have passed to someone else.
func subjectOf(p apiclient.Participant) string {
	if p.Group {
		return "group " + p.Name
	}
	return cmp.Or(p.MemberID, p.Name)
}

// subjects are the names under which the log may know the claim's person or group.
func (c *Claim) subjects() []string {
	if c.step.Kind == plan.StepCreateGroup || c.step.Kind == plan.StepDeleteGroup {
		return []string{"group " + c.step.Group.Name}
	}
	return slices.DeleteFunc([]string{c.MemberID, strings.ToLower(c.Email)}, func(name string) bool { return name == "" })
}

func (c *Claim) deadline() time.Time {
	if c.transfer {
		return c.Result.At.Add(transferSlack)
	}
	return c.Result.At.Add(clockSlack)
}

// shownBy reports whether an event about the claim's subject is of this change.
func (c *Claim) shownBy(e *apiclient.Event) bool {
	if c.transfer {
		// Its person may also have received someone else's files.
		stranger := func(p apiclient.Participant) bool {
			isLeaver := slices.Contains(c.subjects(), subjectOf(p))
			isRecipient := p.MemberID == c.step.Transfer.ToID || p.Name == c.step.Transfer.ToEmail
			isActingAdmin := p.Name == e.Actor && len(e.Participants) > 2
			return !p.Group && !isLeaver && !isRecipient && !isActingAdmin
		}
		return e.Time.Before(c.deadline()) && e.ShowsTransfer() && !slices.ContainsFunc(e.Participants, stranger)
	}
	return e.Time.Before(c.deadline()) && e.Shows(&c.step)
}

// What the log has for a claim.
const (
	Logged   = "logged"
	NoneYet  = "none_yet"
	NotByRun = "not_by_run"
)

// Evidence is Logged, NoneYet or NotByRun.
func (c *Claim) Evidence() string {
	switch {
	case c.Result.Code == plan.CodeAlreadyDone:
		return NotByRun
	case c.Event == nil:
		return NoneYet
	}
	return Logged
}

// Action is the kind of change.
func (c *Claim) Action() string {
	if c.transfer {
		return "transfer"
	}
	return string(c.step.Kind)
}
