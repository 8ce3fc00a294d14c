package executor

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// sighting is what a read-back found.
type sighting struct {
	members map[plan.Who]*plan.Member
	groups  []plan.Group
}

func newSighting(team *plan.Team) sighting {
	s := sighting{members: make(map[plan.Who]*plan.Member, 2*len(team.Members)), groups: team.Groups}
	for i := range team.Members {
		if m := &team.Members[i]; m.Status != plan.Removed {
			s.members[plan.Who{MemberID: m.ID}], s.members[plan.Who{Email: strings.ToLower(m.Email)}] = m, m
		}
	}
	return s
}

func (s sighting) needsPromotion(p *parcel) bool {
	m := s.members[p.who]
	return p.write.Kind == plan.StepJoin && p.Owner && m != nil &&
		slices.Contains(m.Groups, p.write.GroupID) && !slices.Contains(m.Owns, p.write.GroupID)
}

// judge returns the result that the team shows a step to have, if it shows one.
func (s sighting) judge(p *parcel) plan.Result {
	result := plan.Result{Outcome: plan.Done}
	if !p.inDoubt && (!p.followsRecovery() || p.IfRestored) {
		result.Code = plan.CodeAlreadyDone
	}
	if p.entry == nil {
		return s.judgeGroup(p, result)
	}
	switch m := s.members[p.who]; {
	case !p.InEffect(m, p.write.GroupID):
		return plan.Result{}
	case p.Kind == plan.StepAdd:
		result.NewID = m.ID
	case p.Transfer != nil && result.Code == plan.CodeAlreadyDone:
		return plan.Result{Outcome: plan.Partial, Code: plan.CodeTransferUnconfirmed, Detail: "Removed by someone else, so the files may not have gone to " + p.Transfer.ToEmail + ". Check in the Admin Console, under Members, and transfer them there if not."}
	case p.Transfer != nil:
		return plan.Result{Outcome: plan.Partial, Code: plan.CodeTransferUnconfirmed, Detail: "Removed, but Dropbox's answer was lost, so the transfer of files to " + p.Transfer.ToEmail + " is not confirmed. Check in the Admin Console, under Members, and transfer them there if not."}
	}
	return result
}

func (s sighting) judgeGroup(p *parcel, done plan.Result) plan.Result {
	at := slices.IndexFunc(s.groups, func(g plan.Group) bool {
		return g.ID == p.Group.ID || (p.Kind == plan.StepCreateGroup && g.Name == p.Group.Name)
	})
	switch {
	case p.Kind == plan.StepCreateGroup && at >= 0:
		done.NewID = s.groups[at].ID
		return done
	case p.Kind == plan.StepDeleteGroup && at < 0:
		return done
	case p.Kind == plan.StepDeleteGroup && s.groups[at].Size > 0:
		return plan.Result{Outcome: plan.Failed, Code: plan.CodeStale, Detail: "The group " + p.Group.Name + " has gained members since the plan was made, so it stays."}
	}
	return plan.Result{}
}
