package plan

import (
	"cmp"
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
	p.dropOvertaken()
	x := newIndex(team)
	exceptions := p.exceptionsToday(x)
	leftAlone := p.skipExcepted(exceptions)
	waits := p.addressWaits()
	rc := newRecheck(x, p, make([]Result, p.Summary().Steps))
	stale := rc.recheckGroups()
	for i := range p.Entries {
		if e := &p.Entries[i]; len(e.Steps) > 0 {
			if why := rc.whyStale(e); why != "" {
				stale = append(stale, e.Email+" "+why)
			}
		}
	}
	if len(stale) > 0 {
		p.Refusals = append(p.Refusals, Refusal{Code: CodeStale, People: stale, Message: "The plan is stale: the team has changed since it was made. Make a new plan and review it."})
		return nil
	}
	rc.bringUpToDate()
	p.refuseOverruled(exceptions)

	guard, invalid := newGuard(rc.index, p), p.Summary().Invalid
	guard.exposed = leftAlone
	guard.protect()
	if p.Summary().Invalid > invalid {
		p.Refusals = append(p.Refusals, Refusal{Code: CodeProtected, Message: "The plan would take access, rights or files from someone who is protected now. Make a new plan and review it."})
	}
	p.TeamSize = team.Size
	p.number(waits)
	guard.noteFormer()
	// The plan's own invalid rows were reviewed with it.
	guard.limit(true)
	return nil
}

// WrongTeam is the refusal to run a plan on a team that it was not made for.
func (p *Plan) WrongTeam(team *Team) Refusal {
	return Refusal{Code: codeWrongTeam, Message: fmt.Sprintf(
		"The plan is for the team %q (%s), but this login is for %q (%s). Sign in to the right team.", p.TeamName, p.TeamID, team.Name, team.ID)}
}

// recheckGroups drops the group steps that are done already, and lists the
// groups that are gone.
func (rc *recheck) recheckGroups() (stale []string) {
	p, gone := rc.plan, map[string]bool{}
	for e, s := range p.Steps() {
		switch {
		case e == nil:
			if why := rc.groupObstacle(s); why != "" {
				stale = append(stale, why)
			}
		case s.Group == nil:
		case s.Group.ID == "":
			if found := rc.group(s.Group.Name); found != nil {
				s.Group = found
			}
		case rc.groupByID[s.Group.ID] == nil && s.Kind != StepLeave && !s.IfRestored && !gone[s.Group.ID]:
			gone[s.Group.ID] = true
			stale = append(stale, "the group "+s.Group.Name+" no longer exists")
		}
	}
	p.GroupSteps = slices.DeleteFunc(p.GroupSteps, func(s Step) bool {
		if s.Kind == StepDeleteGroup {
			return rc.groupByID[s.Group.ID] == nil
		}
		return rc.group(s.Group.Name) != nil
	})
	return stale
}

// whyStale says why an entry is stale. A person must be as planned from, or else
// as planned to, and then every step counts as done.
func (rc *recheck) whyStale(e *Entry) string {
	why, now := rc.obstacle(e), rc.now(e)
	if s := e.Step(StepTransfer); s != nil {
		rc.results[s.ID] = e.Judge(s, now, rc.team, "", false)
		return rc.obstacle(e)
	}
	if e.Drift(now, rc.results) == "" {
		return why
	}
	for _, s := range e.Steps {
		rc.results[s.ID] = Result{Outcome: Done, Code: CodeAlreadyDone}
		if s.Kind == StepAdd && now != nil {
			rc.results[s.ID].NewID = now.ID
		}
	}
	if s := e.Step(StepRemove); s != nil && s.Transfer != nil && now != nil && !now.onTeam() {
		return "was removed without the transfer of files"
	}
	if e.Drift(now, rc.results) != "" {
		return why
	}
	return rc.obstacle(e)
}

// bringUpToDate settles the entries that are done, and plans the rest from today's members.
func (rc *recheck) bringUpToDate() {
	for i := range rc.plan.Entries {
		e := &rc.plan.Entries[i]
		if len(e.Steps) == 0 {
			continue
		}
		now, last := rc.now(e), &e.Steps[len(e.Steps)-1]
		if rc.open(last) {
			if e.Before != nil && now != nil {
				e.Before = now
			}
			continue
		}
		if now != nil {
			e.MemberID = now.ID
		}
		e.settle(Unchanged, problemf("", CodeAlreadyDone, "%s", cmp.Or(rc.results[last.ID].Detail, last.foundDone(), "This change has been made already.")))
	}
}
