package plan

import (
	"slices"
)

func (u *undoer) reverseChanges(e, ran *Entry) {
	if u.did(ran.Step(StepAdd)) {
		e.Steps = []Step{{Kind: StepRemove}}
		e.cannotReverse("The invitation email has been sent already, but its link stops working.", ran.Step(StepAdd).Welcome)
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
	if u.hasRole(role) {
		e.Steps = append(e.Steps, Step{Kind: StepRole, Role: role})
	} else {
		e.cannotReverse("The role "+role.Name+" no longer exists.", true)
	}
}

// takeBackGrant ends an admin role that the run gave to someone who is otherwise
// left alone: whatever else has become of them, nobody decided that they keep it.
func (u *undoer) takeBackGrant(e, ran *Entry) {
	grant, now := ran.Step(StepRole), u.byID(e.MemberID)
	if e.Outcome != Skipped || !u.did(grant) || u.overtaken[grant.ID] != "" || !now.onTeam() || now.Role.ID == "" || now.Role.ID != grant.Role.ID {
		return
	}
	var before Role
	if ran.Before.onTeam() {
		before = ran.Before.Role
	}
	switch {
	case before.ID != "" && !grant.Role.Top:
		// That was no step up, so going back could be one.
	case now.Status == Suspended:
		e.cannotReverse("This person keeps the role "+now.Role.String()+" that the run gave, because a suspended member's role cannot be changed. Remove the role before they return.", true)
	default:
		if !u.hasRole(before) {
			before = Role{}
		}
		e.Outcome, e.Before, e.Name, e.Steps = Planned, now, "", []Step{{Kind: StepRole, Role: before}}
		e.Warnings, e.Reasons = e.Reasons, nil
		e.Warnings[0].Message += " Only the admin role that the run gave is taken back."
	}
}

func (u *undoer) hasRole(role Role) bool {
	return role.ID == "" || slices.ContainsFunc(u.team.Roles, func(r Role) bool { return r.ID == role.ID })
}

const wipedDevices = "Wiped devices stay wiped, and must be linked again."

// reverseRemoval recovers a member, or invites again one who never joined.
func (u *undoer) reverseRemoval(e, ran *Entry, removal *Step) {
	was := ran.Before
	lost := func(format string, args ...any) {
		e.settle(Skipped, problemf("", codeIrreversible, "This person cannot be brought back: "+format+" Add them as a new member if they need an account.", args...))
	}
	switch {
	case was.Status == Invited:
		e.MemberID, e.Before = "", nil
		e.Steps = []Step{{Kind: StepAdd, Profile: &was.Profile, Welcome: true}}
		if t := removal.Transfer; t != nil {
			e.cannotReverse("The files went to "+t.ToEmail+", and stay there.", true)
		}
	case removal.Transfer != nil && e.Before == nil:
		lost("their files went to %s, and that cannot be reversed.", removal.Transfer.ToEmail)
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
