package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/view"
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

func (a *app) auditRun(ctx context.Context, dir string, flags listFlags) error {
	if err := checkOutput("--out", flags.out, append(journal.Files(dir), filepath.Join(dir, resultsFile))...); err != nil {
		return err
	}
	run, err := journal.Read(dir)
	if err != nil {
		return err
	}
	client, err := a.reconnect(run.Plan.APIVersion, run.APIURL)
	if err != nil {
		return err
	}
	team, err := client.ReadTeam(ctx, nil)
	if err != nil {
		return err
	}
	if team.ID != run.Plan.TeamID {
		return refused(run.Plan.WrongTeam(team).Message)
	}
	claims, unmade := claimsOf(run)
	if err := findEvidence(claims, run.Started, func(f apiclient.EventFilter) iter.Seq2[apiclient.Event, error] { return client.Events(ctx, f) }); err != nil {
		return err
	}
	if err := a.listClaims(claims, flags); err != nil {
		return err
	}
	a.noteEvidence(claims, run.Plan.APIVersion)
	if unmade > 0 {
		a.notef("Steps that failed or have not ended are not listed (%d). See `rosterbox status %s`.", unmade, shellWord(dir))
	}
	return nil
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
	var parts []plan.Step
	for _, c := range s.Changes {
		i := slices.IndexFunc(parts, func(p plan.Step) bool { return eventSuffix(p.Changes[0].Field) == eventSuffix(c.Field) })
		if i < 0 {
			i, parts = len(parts), append(parts, plan.Step{Kind: s.Kind})
		}
		parts[i].Changes = append(parts[i].Changes, c)
	}
	return parts
}

// eventSuffix is how the types of the events about a field end.
func eventSuffix(field plan.Field) string {
	if field == plan.FieldGivenName || field == plan.FieldSurname {
		return "_name"
	}
	return "_" + string(field)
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
	s := &c.step
	switch {
	case !e.Time.Before(c.deadline()):
		return false
	case c.transfer:
		return strings.HasSuffix(e.Type, "transfer_account_contents")
	case !e.Shows(s.Kind) || (s.Group != nil && e.Group != s.Group.Name):
		return false
	}
	// A value that the event leaves out, or has in another shape, contradicts nothing.
	var details struct {
		New   json.RawMessage `json:"new_value"`
		Owner *bool           `json:"is_group_owner"`
	}
	_ = json.Unmarshal(e.Details, &details)
	switch s.Kind {
	case plan.StepUpdate:
		return strings.HasSuffix(e.Type, eventSuffix(s.Changes[0].Field)) &&
			!slices.ContainsFunc(s.Changes, func(change plan.Change) bool { return contradicts(details.New, change) })
	case plan.StepRole:
		demotion := e.Type == "remove_admin" || (e.Type != "make_admin" && (details.New == nil || strings.Contains(string(details.New), `"member_only"`)))
		return demotion == (s.Role.ID == "")
	case plan.StepJoin, plan.StepOwnership:
		return details.Owner == nil || *details.Owner == s.Owner
	}
	return true
}

// contradicts reports whether an event's new value is not the change's. It is
// a string, or for a name an object whose keys are the roster's columns.
func contradicts(logged json.RawMessage, change plan.Change) bool {
	var value *string
	if json.Unmarshal(logged, &value) != nil {
		var name map[plan.Field]*string
		_ = json.Unmarshal(logged, &name)
		value = name[change.Field]
	}
	return value != nil && !strings.EqualFold(*value, change.To)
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

func (a *app) listClaims(claims []*claim, flags listFlags) error {
	columns := "row email member_id action change finished_at evidence " + eventColumns
	if flags.format == "text" {
		columns = "row email action evidence time event_type actor change"
	}
	return a.list(flags, columns, func(l *listing) (err error) {
		for _, c := range claims {
			row, e := blankCell(), cmp.Or(c.event, &apiclient.Event{})
			if c.row != 0 {
				row = countCell(c.row)
			}
			if flags.format == "text" {
				err = l.add(row, textCell(c.email), textCell(c.action()), textCell(c.evidence()),
					timeCell(e.Time), textCell(e.Type), textCell(e.Actor), textCell(c.change))
			} else {
				err = l.add(append([]cell{row, textCell(c.email), textCell(c.memberID), textCell(c.action()), textCell(c.change),
					timeCell(c.result.At), textCell(c.evidence())}, eventCells(e)...)...)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (a *app) noteEvidence(claims []*claim, apiVersion int) {
	const mostNamed = 20
	counts := map[string]int{}
	for _, c := range claims {
		if counts[c.evidence()]++; c.evidence() == evidenceNoneYet && counts[evidenceNoneYet] <= mostNamed {
			a.notef("No event yet: %s", view.Safe(strings.TrimSpace(c.email+" "+c.action()+": "+c.change)))
		}
	}
	missing := counts[evidenceNoneYet]
	if missing > mostNamed {
		a.notef("No event yet: %d more, marked %s in the listing.", missing-mostNamed, evidenceNoneYet)
	}
	a.notef("Dropbox's log has an event for %d of the run's %d changes.", counts[evidenceLogged], counts[evidenceLogged]+missing)
	if missing > 0 {
		a.notef("The log can lag behind: try again later.")
	}
	if missing > 0 && apiVersion == 1 {
		a.notef("API v1 has no events for names, external IDs or groups.")
	}
}
