package plan

import (
	"cmp"
	"slices"
)

// Needs is like the package's [Needs], for [Plan.Recheck].
func (p *Plan) Needs() func(*Team) Need { return p.needs(nil) }

// needs asks for the people and groups that the plan touches, and with a run's
// results for what it takes to reverse them.
func (p *Plan) needs(results []Result) func(*Team) Need {
	undo := results != nil
	first := func() Need {
		need := Need{Roles: undo, Groups: len(p.GroupSteps) > 0}
		for e, s := range p.Steps() {
			if e != nil && s == &e.Steps[0] {
				need.People = append(need.People, e.Who(results))
			}
			need.Groups = need.Groups || s.Group != nil
			need.SignedIn = need.SignedIn || undo || (e != nil && e.Harms())
			// Only a listing is sure to show who can be recovered, and who is in a group.
			need.Whole = need.Whole || s.Kind == StepRecover || s.Kind == StepDeleteGroup ||
				(undo && (s.Kind == StepRemove || s.Kind == StepCreateGroup))
			if s.Kind == StepRemove {
				need.People = append(need.People, Who{MemberID: e.MemberID, Email: e.Before.Email})
			}
			if s.Transfer != nil {
				need.People = append(need.People, Who{MemberID: s.Transfer.ToID})
			}
			if undo && s.ChangesAddress() {
				need.People = append(need.People, Who{Email: s.Changes[0].From})
			}
			if undo && s.Kind == StepRemove && len(e.Before.Groups) > 0 {
				need.Groups = true
			}
		}
		p.Guards.need(&need)
		return need
	}
	return inRounds(first, func(x *index, need *Need) {
		var touched []*Member
		for i := range p.Entries {
			if m := x.find(p.Entries[i].Who(results)); m != nil && len(p.Entries[i].Steps) > 0 {
				x.needAdmins(m, need)
				if slices.ContainsFunc(p.Entries[i].Steps, func(s Step) bool { return s.Group != nil || s.Kind == StepRemove }) {
					touched = append(touched, m)
				}
			}
		}
		x.needOwners(touched, need)
	})
}

// Who names the entry's person by member ID, or by address while they have
// none. results may be nil.
func (e *Entry) Who(results []Result) Who {
	id := e.MemberID
	if add := e.Step(StepAdd); add != nil && results != nil {
		id = results[add.ID].NewID
	}
	if id == "" {
		return Who{Email: e.Email}
	}
	return Who{MemberID: id}
}

func (x *index) find(who Who) *Member { return cmp.Or(x.byID[who.MemberID], x.email(who.Email)) }
