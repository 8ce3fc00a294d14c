package plan

import (
	"fmt"
	"slices"
	"strings"
)

// Resumption is what a stopped run is to go on from.
type Resumption struct {
	// Results has each step's result. An open step that is in effect has ended,
	// and so has, as failed, each one that may no longer run.
	Results []Result
	// FreeLicenses counts the licences that are not in use today.
	FreeLicenses int
}

// Resume puts the open steps of a stopped run through the checks of
// [Plan.Recheck], and fails just the people whom those stop. It changes neither
// the plan nor results. team must hold all that [Plan.ResumeNeeds] asked for.
//
// overtaken names, by step ID, a later run that made the same change. If that
// change is not in effect, it has been taken back, and is not made again.
func (p *Plan) Resume(results []Result, team *Team, overtaken map[int]string) Resumption {
	rc := newRecheck(newIndex(team), p, slices.Clone(results))
	for i := range p.GroupSteps {
		rc.resumeGroup(&p.GroupSteps[i])
	}
	var going []*Entry
	for i := range p.Entries {
		if e := &p.Entries[i]; e.goesOn(results) && rc.resume(e, overtaken) {
			going = append(going, e)
		}
	}
	exceptions := p.exceptionsToday(rc.index)
	for _, e := range going {
		if x := exceptions.leavesAlone(e); x != nil {
			rc.stop(e, CodeException, x.leftAlone().Message)
		} else if x := exceptions.overruling(e, rc.open); x != nil {
			rc.stop(e, CodeStale, x.overrules()+" Apply the roster again.")
		}
	}
	rc.spareProtected(going)
	free := team.Licenses - team.LicensesUsed
	rc.keepToLicenses(going, free)
	return Resumption{Results: rc.results, FreeLicenses: free}
}

// goesOn reports whether the entry has open steps, and they do not simply fail
// with the one that was to let the person in.
func (e *Entry) goesOn(results []Result) bool {
	if !slices.ContainsFunc(e.Steps, func(s Step) bool { return !results[s.ID].Ended() }) {
		return false
	}
	first := &e.Steps[0]
	return results[first.ID].Outcome != Failed || !first.Kind.Admits()
}

func (rc *recheck) resumeGroup(s *Step) {
	if !rc.open(s) || s.Kind != StepCreateGroup {
		return
	}
	if why := rc.groupObstacle(s); why != "" {
		rc.results[s.ID] = Result{Outcome: Failed, Code: CodeStale, Detail: "Since the plan was made, " + why + ". Check that group, and then apply the roster again."}
	}
}

// resume ends the entry's steps that are in effect, and reports whether the rest may go on.
func (rc *recheck) resume(e *Entry, overtaken map[int]string) bool {
	now := rc.now(e)
	var unsure []int
	for i := range e.Steps {
		if s := &e.Steps[i]; rc.open(s) {
			found := e.Judge(s, now, rc.team, s.GroupID(rc.results), rc.results[s.ID].Outcome == Pending)
			if found.Ended() {
				rc.results[s.ID] = found
			}
			if found.Code == CodeAlreadyDone || s.Kind == StepRemove {
				unsure = append(unsure, s.ID)
			}
		}
	}
	if e.Overtaken != "" {
		rc.stop(e, CodeStale, e.overtakenDetail())
		return false
	}
	why := rc.obstacle(e)
	for i := range e.Steps {
		if s := &e.Steps[i]; why == "" && rc.open(s) && overtaken[s.ID] != "" {
			why = "got this change from the run " + overtaken[s.ID] + ", and someone has reversed it since"
		}
	}
	if why == "" {
		return true
	}
	// What someone else did is not this run's to report as done, and neither is
	// the removal of a leaver who is back.
	for _, id := range unsure {
		rc.results[id] = Result{}
	}
	rc.stop(e, CodeStale, fmt.Sprintf("This change was not made, because the team has changed since the plan was made: %s %s. Check the account, and then apply the roster again.", e.Email, why))
	return false
}

// stop fails the entry's open steps.
func (rc *recheck) stop(e *Entry, code Code, detail string) {
	for i := range e.Steps {
		if s := &e.Steps[i]; rc.open(s) {
			rc.results[s.ID] = Result{Outcome: Failed, Code: code, Detail: detail}
		}
	}
}

// spareProtected has the guard look at what is left of the entries.
func (rc *recheck) spareProtected(entries []*Entry) {
	rest := &Plan{Header: Header{Guards: rc.plan.Guards}, Entries: make([]Entry, len(entries))}
	for i, e := range entries {
		rest.Entries[i] = rc.restOf(e)
	}
	newGuard(rc.index, rest).protect()
	lost := slices.IndexFunc(rest.Guards.Protect, func(rule string) bool {
		name, isGroup := strings.CutPrefix(rule, groupRule)
		return isGroup && rc.group(name) == nil
	})
	for i, e := range entries {
		if left := &rest.Entries[i]; left.Outcome == Invalid {
			rc.stop(e, left.Reasons[0].Code, left.Reasons[0].Message)
		} else if lost >= 0 && left.Harms() {
			rc.stop(e, CodeProtected, fmt.Sprintf("This change was not made, because the group in --protect %s has been renamed or deleted, so rosterbox cannot tell who is protected. Fix that name, and then apply the roster again.", rest.Guards.Protect[lost]))
		}
	}
}

// restOf returns the entry's open steps, from the member as they are now. What
// the run itself gave them protects them no more than it did in the plan.
func (rc *recheck) restOf(e *Entry) Entry {
	rest := Entry{Row: e.Row, Email: e.Email, MemberID: e.MemberID, Outcome: Planned, Before: e.Before}
	if s := e.Step(StepTransfer); rc.open(s) {
		rest.Steps = []Step{*s}
	}
	now := rc.now(e)
	if !e.Before.onTeam() || !now.onTeam() {
		return rest
	}
	m := *now
	m.Email, m.Groups, rest.Before = e.Before.Email, slices.Clone(now.Groups), &m
	for i := range e.Steps {
		switch s := &e.Steps[i]; {
		case rc.open(s):
			rest.Steps = append(rest.Steps, *s)
		case !rc.results[s.ID].Happened() || rc.results[s.ID].Code == CodeAlreadyDone:
		case s.Kind == StepJoin:
			m.Groups = slices.DeleteFunc(m.Groups, func(id string) bool { return id == s.GroupID(rc.results) })
		case s.Kind == StepRole:
			m.Role = Role{}
		}
	}
	return rest
}

// keepToLicenses fails the last adds and recoveries, for which no licence will be free.
func (rc *recheck) keepToLicenses(entries []*Entry, free int) {
	if rc.plan.Guards.ExceedLicenses {
		return
	}
	for _, e := range entries {
		if now := rc.now(e); rc.open(e.Step(StepRemove)) && now.onTeam() && !now.Limited {
			free++
		}
	}
	for _, e := range entries {
		if first := &e.Steps[0]; rc.open(first) && first.TakesLicense() {
			if free--; free < 0 {
				rc.stop(e, CodeNoLicense, "No licence is free any more. Buy or free a licence, and then apply the roster again.")
			}
		}
	}
}
