package plan

import (
	"fmt"
	"slices"
)

// Recheck tests a saved plan against the team as it is now, which must hold all
// that [Plan.Needs] asked for, and brings the plan up to date.
//
// A person who is already as planned becomes Unchanged. Another team, a person
// who is in neither the planned-from nor the planned-to state, or a guard that
// no longer holds adds to the plan's Refusals. No step is ever added.
func (p *Plan) Recheck(team *Team) error {
	if err := p.Guards.validate(); err != nil {
		return err
	}
	if team.ID != p.TeamID {
		p.Refusals = append(p.Refusals, p.WrongTeam(team))
		return nil
	}
	x := newIndex(team)
	stale := p.recheckGroups(x)
	waits, entryOf := map[int]int{}, map[int]int{}
	for i := range p.Entries {
		if s := p.Entries[i].Step(StepUpdate); s != nil {
			entryOf[s.ID] = i
		}
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		if s := e.Step(StepUpdate); s != nil && len(s.After) > 0 {
			waits[i] = entryOf[s.After[0]]
		}
		if why := e.recheck(x); why != "" {
			stale = append(stale, e.Email+" "+why)
		}
	}
	if len(stale) > 0 {
		p.Refusals = append(p.Refusals, Refusal{Code: CodeStale, People: stale, Message: "The plan is stale: the team has changed since it was made. Make a new plan and review that."})
		return nil
	}

	g := newGuard(x, p)
	before := p.Summary().Invalid
	g.protect()
	if p.Summary().Invalid > before {
		p.Refusals = append(p.Refusals, Refusal{Code: CodeProtected, Message: "The plan harms someone who is protected now. Make a new plan and review that."})
	}
	p.TeamSize = team.Size
	p.number(waits)
	// The plan's own invalid rows were reviewed with it.
	g.limit(true)
	return nil
}

// WrongTeam is the refusal to run a plan on a team that it was not made for.
func (p *Plan) WrongTeam(team *Team) Refusal {
	return Refusal{Code: codeWrongTeam, Message: fmt.Sprintf(
		"The plan is for the team %q (%s), but this login is for %q (%s). Sign in to the right team.", p.TeamName, p.TeamID, team.Name, team.ID)}
}

// recheckGroups drops the group steps that are done already, and lists the
// groups that are gone.
func (p *Plan) recheckGroups(x *index) (stale []string) {
	gone := map[string]bool{}
	for e, s := range p.Steps() {
		switch {
		case s.Group == nil || e == nil:
		case s.Group.ID == "":
			if g := x.group(s.Group.Name); g != nil {
				s.Group = g
			}
		case x.groupByID[s.Group.ID] == nil && s.Kind != StepLeave && !gone[s.Group.ID]:
			gone[s.Group.ID] = true
			stale = append(stale, "the group "+s.Group.Name+" no longer exists")
		}
	}
	p.GroupSteps = slices.DeleteFunc(p.GroupSteps, func(s Step) bool {
		if s.Kind == StepDeleteGroup {
			return x.groupByID[s.Group.ID] == nil
		}
		g := x.group(s.Group.Name)
		if g != nil && g.Management != s.Group.Management && g.Management != UserManaged {
			stale = append(stale, "another group named "+g.Name+" has been created")
		}
		return g != nil
	})
	return stale
}

// recheck says why the entry is stale, or else brings it up to date.
func (e *Entry) recheck(x *index) string {
	if len(e.Steps) == 0 {
		return ""
	}
	now := x.find(e.Who(nil))
	groupID := func(s *Step) string { return s.Group.ID }
	drift := e.drift(now, func(*Step) bool { return false }, groupID)
	if drift != "" {
		if e.drift(now, func(*Step) bool { return true }, groupID) != "" {
			return drift
		}
		return e.alreadyDone(x, now)
	}
	if e.Step(StepRecover) != nil && now == nil {
		return "can no longer be recovered"
	}
	if s := e.Step(StepRemove); s != nil && s.Transfer != nil {
		if problem := checkRecipient(s.Transfer.ToEmail, x.byID[s.Transfer.ToID]); problem != "" {
			return "has files to transfer. " + problem
		}
	}
	if e.Before != nil {
		e.Before = now
	}
	return ""
}

// alreadyDone settles an entry whose person is as planned, or says why a
// removal only looks done.
func (e *Entry) alreadyDone(x *index, now *Member) string {
	done := "Already as the plan would have it."
	if s := e.Step(StepRemove); s != nil {
		if other := x.email(e.Before.Email); other.onTeam() && !(&Row{ExternalID: e.Before.ExternalID}).otherExternalID(other) {
			return "is on the team with another account"
		}
		if s.Transfer != nil && now != nil {
			return "was removed without the transfer of files"
		} else if s.Transfer != nil {
			done = "Already removed. Whether the files went to " + s.Transfer.ToEmail + " shows in the admin console."
		}
	}
	if now != nil {
		e.MemberID = now.ID
	}
	e.settle(Unchanged, problemf("", CodeAlreadyDone, "%s", done))
	return ""
}
