package plan

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// UndoOptions are the choices for [Undo].
type UndoOptions struct {
	// Name names the run, for messages. RunDir is only recorded.
	Name, RunDir string
	Guards       Guards
	SkipInvalid  bool
}

// UndoNeeds is like [Needs], for [Undo].
func UndoNeeds(run *Plan, results []Result, opts UndoOptions) func(*Team) Need {
	guarded := *run
	guarded.Guards = opts.Guards
	return guarded.needs(results)
}

// Undo returns the plan that reverses what a run really did. results holds the
// run's result for each step, and team all that [UndoNeeds] asked for.
//
// A person who has been changed since, or whom Dropbox cannot bring back, gets
// a Skipped entry that says so.
func Undo(run *Plan, results []Result, team *Team, opts UndoOptions) (*Plan, error) {
	if err := opts.Guards.validate(); err != nil {
		return nil, err
	}
	if len(results) != run.Summary().Steps {
		return nil, errors.New("the results are not those of this plan")
	}
	p := newPlan(team, opts.Guards, Source{Name: opts.Name, SHA256: run.Source.SHA256, Undo: true, RunDir: opts.RunDir})
	if team.ID != run.TeamID {
		p.Refusals = []Refusal{run.WrongTeam(team)}
		return p, nil
	}
	u := undoer{index: newIndex(team), results: slices.Clone(results)}
	u.settleDoubts(run)
	for i := range run.Entries {
		if e := &run.Entries[i]; slices.ContainsFunc(e.Steps, func(s Step) bool { return u.did(&s) }) {
			p.Entries = append(p.Entries, u.reverse(e))
		}
	}
	p.Source.Rows = len(p.Entries)

	guard := newGuard(u.index, p)
	guard.protect()
	waits := u.orderAddresses(p, Skipped, func(int) bool { return true })
	u.reverseGroups(run, p)
	p.number(waits)
	guard.limit(opts.SkipInvalid)
	return p, nil
}

type undoer struct {
	*index
	results []Result
}

// did reports whether the run itself made the step's change.
func (u *undoer) did(s *Step) bool {
	return s != nil && u.results[s.ID].Happened() && u.results[s.ID].Code != CodeAlreadyDone
}

// settleDoubts decides by today's team the steps whose answer never came.
func (u *undoer) settleDoubts(run *Plan) {
	for e, s := range run.Steps() {
		r := &u.results[s.ID]
		switch {
		case r.Outcome != Pending:
		case s.Kind == StepCreateGroup:
			if g := u.group(s.Group.Name); g != nil {
				*r = Result{Outcome: Done, NewID: g.ID}
			}
		case s.Kind == StepDeleteGroup:
			if u.groupByID[s.Group.ID] == nil {
				r.Outcome = Done
			}
		default:
			if m := u.find(e.Who(u.results)); s.InEffect(m, s.GroupID(u.results)) {
				r.Outcome = Done
				if s.Kind == StepAdd {
					r.NewID = m.ID
				}
			}
		}
	}
}

// reverse returns the entry that takes back what the run did to one person.
func (u *undoer) reverse(ran *Entry) Entry {
	now := u.find(ran.Who(u.results))
	e := Entry{Row: ran.Row, Email: ran.Email, MemberID: ran.Who(u.results).MemberID, Name: ran.Person(), Outcome: Planned, Before: now}
	if now != nil {
		e.Email = now.Email
	}
	if s := ran.Step(StepRemove); u.did(s) && !now.onTeam() {
		u.reverseRemoval(&e, ran, s)
	} else if u.did(ran.Step(StepAdd)) && now != nil && now.Status == Active {
		e.settle(Skipped, problemf("", codeJoined, "Has accepted the invitation and may have files, so is left alone. To remove them, use a roster."))
	} else if drift := ran.Drift(now, u.results); drift != "" {
		e.settle(Skipped, problemf("", codeChangedSince, "Changed since the run, so left alone: %s %s.", e.Email, drift))
	} else {
		u.reverseChanges(&e, ran)
	}
	if len(e.Steps) > 0 {
		e.Name = ""
	} else if e.Outcome == Planned {
		e.Outcome, e.Before = Unchanged, nil
	}
	return e
}

func (u *undoer) reverseChanges(e, ran *Entry) {
	if u.did(ran.Step(StepAdd)) {
		e.Steps = []Step{{Kind: StepRemove}}
		e.cannotReverse("An invitation that was mailed cannot be called back, only made void.", ran.Step(StepAdd).Welcome)
		return
	}
	recovered := u.did(ran.Step(StepRecover))
	if s := ran.Step(StepSuspend); u.did(s) && !recovered {
		e.Steps = []Step{{Kind: StepUnsuspend}}
		e.cannotReverse(wipedDevices, s.Wipe)
	}
	for i := range ran.Steps {
		if s := &ran.Steps[i]; u.did(s) && (!recovered || s.Kind == StepUpdate) {
			u.reverseStep(e, ran, s)
		}
	}
	if recovered {
		e.Steps = append(e.Steps, Step{Kind: StepRemove})
	} else if u.did(ran.Step(StepUnsuspend)) {
		e.Steps = append(e.Steps, Step{Kind: StepSuspend})
	}
}

func (u *undoer) reverseStep(e, ran *Entry, s *Step) {
	before := ran.Before
	if before == nil {
		before = &Member{}
	}
	g := u.groupByID[s.GroupID(u.results)]
	switch {
	case s.Kind == StepUpdate:
		changes := make([]Change, len(s.Changes))
		for i, c := range s.Changes {
			changes[i] = Change{Field: c.Field, From: *e.Before.field(c.Field), To: c.From}
		}
		e.Steps = append(e.Steps, Step{Kind: StepUpdate, Changes: changes})
	case s.Kind == StepRole:
		u.restoreRole(e, before.Role)
	case s.Group == nil:
	case g == nil:
		e.cannotReverse("The group "+s.Group.Name+" no longer exists.", true)
	case s.Kind == StepJoin:
		e.Steps = append(e.Steps, Step{Kind: StepLeave, Group: g})
	case s.Kind == StepLeave:
		owned, suspended := slices.Contains(before.Owns, g.ID), e.Before.Status == Suspended && e.Step(StepUnsuspend) == nil
		e.Steps = append(e.Steps, Step{Kind: StepJoin, Group: g, Owner: owned && !suspended})
		e.cannotReverse("A suspended member cannot be made owner of "+g.Name+" again.", owned && suspended)
	default:
		e.Steps = append(e.Steps, Step{Kind: StepOwnership, Group: g, Owner: !s.Owner})
	}
}

func (u *undoer) restoreRole(e *Entry, role Role) {
	if role.ID == "" || slices.ContainsFunc(u.team.Roles, func(r Role) bool { return r.ID == role.ID }) {
		e.Steps = append(e.Steps, Step{Kind: StepRole, Role: role})
	} else {
		e.cannotReverse("The role "+role.Name+" no longer exists.", true)
	}
}

const wipedDevices = "Wiped devices stay wiped, and must be linked again."

// reverseRemoval recovers a member, or invites again one who never joined.
func (u *undoer) reverseRemoval(e, ran *Entry, removal *Step) {
	was := ran.Before
	lost := func(format string, args ...any) {
		e.settle(Skipped, problemf("", codeIrreversible, "Cannot be brought back: "+format+" Add them as a new member if they need an account.", args...))
	}
	switch {
	case e.Before == nil && (u.email(was.Email) != nil || u.external(was.ExternalID) != nil):
		e.settle(Skipped, problemf("", codeChangedSince, "Changed since the run, so left alone: another account has the address %s or its ID now.", was.Email))
		return
	case was.Status == Invited:
		e.MemberID, e.Before = "", nil
		e.Steps = []Step{{Kind: StepAdd, Profile: &was.Profile, Welcome: true}}
	case removal.Transfer != nil && e.Before == nil:
		lost("their files went to %s, which ends recovery and cannot be reversed.", removal.Transfer.ToEmail)
		return
	case u.team.Cannot.Recover:
		lost("the API version in use cannot recover a member.")
		return
	case e.Before == nil && removal.KeepAccount:
		lost("they kept the account as their own.")
		return
	case e.Before == nil:
		lost("the 7 days in which Dropbox can recover a member are over, or their files have been moved.")
		return
	default:
		e.Steps = []Step{{Kind: StepRecover}}
		e.cannotReverse(wipedDevices, removal.Wipe)
		if s := ran.Step(StepUpdate); u.did(s) {
			u.reverseStep(e, ran, s)
		}
	}
	if was.Role.ID != "" {
		u.restoreRole(e, was.Role)
	}
	for _, g := range u.groupsIn(was.Groups) {
		e.Steps = append(e.Steps, Step{Kind: StepJoin, Group: g, Owner: slices.Contains(was.Owns, g.ID)})
	}
	if was.Status == Suspended {
		e.Steps = append(e.Steps, Step{Kind: StepSuspend})
	}
}

func (e *Entry) cannotReverse(message string, applies bool) {
	if applies {
		e.Warnings = append(e.Warnings, Problem{Code: codeIrreversible, Message: message})
	}
}

// reverseGroups deletes the groups that the run created and p leaves empty.
func (u *undoer) reverseGroups(run, p *Plan) {
	members := map[string]int{}
	for _, m := range u.everyone() {
		for _, id := range m.Groups {
			if m.onTeam() {
				members[id]++
			}
		}
	}
	for e, s := range p.Steps() {
		for _, id := range e.leaves(s) {
			members[id]--
		}
	}
	for i := range run.GroupSteps {
		s := &run.GroupSteps[i]
		switch g := u.groupByID[u.results[s.ID].NewID]; {
		case !u.did(s):
		case s.Kind == StepDeleteGroup:
			p.Notes = append(p.Notes, fmt.Sprintf("The deleted group %q cannot be brought back.", s.Group.Name))
		case g == nil:
		case members[g.ID] > 0 || !strings.EqualFold(g.Name, s.Group.Name):
			p.Notes = append(p.Notes, fmt.Sprintf("The group %q, which the run created, stays: it has other members, or was renamed.", g.Name))
		default:
			p.GroupSteps = append(p.GroupSteps, Step{Kind: StepDeleteGroup, Group: g})
		}
	}
}

// leaves returns the IDs of the groups that one of the entry's steps takes the
// person out of.
func (e *Entry) leaves(s *Step) []string {
	switch s.Kind {
	case StepLeave:
		return []string{s.Group.ID}
	case StepRemove:
		return e.Before.Groups
	}
	return nil
}
