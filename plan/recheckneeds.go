package plan

import (
	"cmp"
	"slices"
)

// Needs is like the package's [Needs], for [Plan.Recheck].
func (p *Plan) Needs() func(*Team) Need {
	return p.needs(nil, func(e *Entry) bool { return len(e.Steps) > 0 }, (*Entry).needToRun)
}

// ResumeNeeds is like [Needs], for [Plan.Resume].
func (p *Plan) ResumeNeeds(results []Result) func(*Team) Need {
	return p.needs(results, func(e *Entry) bool { return e.goesOn(results) }, (*Entry).needToRun)
}

// needs asks for the chosen entries' people, and for what forStep adds for each
// of their steps. results may be nil.
func (p *Plan) needs(results []Result, chosen func(*Entry) bool, forStep func(*Entry, *Step, Result, *Need)) func(*Team) Need {
	var entries []*Entry
	resultOf := func(s *Step) (r Result) {
		if results != nil {
			r = results[s.ID]
		}
		return r
	}
	first := func() Need {
		need := Need{Groups: len(p.GroupSteps) > 0}
		for i := range p.Entries {
			if e := &p.Entries[i]; chosen(e) {
				entries, need.People = append(entries, e), append(need.People, e.Who(results))
				need.SignedIn = need.SignedIn || e.Harms()
				for j := range e.Steps {
					need.Groups = need.Groups || e.Steps[j].Group != nil
					forStep(e, &e.Steps[j], resultOf(&e.Steps[j]), &need)
				}
			}
		}
		for i := range p.GroupSteps {
			forStep(nil, &p.GroupSteps[i], resultOf(&p.GroupSteps[i]), &need)
		}
		p.Guards.need(&need)
		return need
	}
	return inRounds(first, func(x *index, need *Need) {
		var touched []*Member
		for _, e := range entries {
			if m := x.find(e.Who(results)); m != nil {
				x.needAdmins(m, need)
				if slices.ContainsFunc(e.Steps, func(s Step) bool { return s.Group != nil || s.Kind == StepRemove }) {
					touched = append(touched, m)
				}
			}
		}
		x.needOwners(touched, need)
		x.needForGuards(p, need)
	})
}

// needToRun asks for what the recheck must know of a step. e is nil for a group's.
func (e *Entry) needToRun(s *Step, result Result, need *Need) {
	if s.Kind == StepRemove {
		need.People = append(need.People, Who{MemberID: e.MemberID, ExternalID: e.Before.ExternalID, Email: e.Before.Email})
	}
	if result.Ended() {
		return
	}
	// Only a listing is sure to show who has been removed, and who is in a group.
	need.Whole = need.Whole || s.TakesLicense() || s.Kind == StepDeleteGroup
	// And whether a removal without an answer left the person their account.
	need.Whole = need.Whole || (s.KeepAccount && result.Outcome == Pending)
	need.Transfers = need.Transfers || s.Kind == StepTransfer
	if t := s.Transfer; t != nil {
		need.People = append(need.People, Who{MemberID: t.ToID, Email: t.ToEmail}, Who{MemberID: t.AdminID})
	}
	for _, c := range s.Changes {
		need.holderOf(c.Field, c.To)
	}
}

// needToReverse is like needToRun, for [Undo].
func (e *Entry) needToReverse(s *Step, result Result, need *Need) {
	need.Roles, need.SignedIn = true, true
	need.Whole = need.Whole || slices.Contains([]StepKind{StepRemove, StepRecover, StepCreateGroup, StepDeleteGroup}, s.Kind)
	need.Groups = need.Groups || (s.Kind == StepRemove && len(e.Before.Groups) > 0)
	need.Transfers = need.Transfers || (s.Kind == StepTransfer && result.Outcome == Pending)
	for _, c := range s.Changes {
		need.holderOf(c.Field, c.From)
	}
}

// holderOf asks who has an address or an external ID.
func (n *Need) holderOf(field Field, value string) {
	switch field {
	case FieldEmail:
		n.People = append(n.People, Who{Email: value})
	case FieldExternalID:
		n.People = append(n.People, Who{ExternalID: value})
	}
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

func (x *index) find(who Who) *Member { return cmp.Or(x.byID(who.MemberID), x.email(who.Email)) }
