package executor

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// snapshot is what a read-back found.
type snapshot struct {
	members map[plan.Who]*plan.Member
	// removed is by member ID.
	removed map[string]*plan.Member
	team    *plan.Team
}

func newSnapshot(team *plan.Team) snapshot {
	s := snapshot{members: make(map[plan.Who]*plan.Member, 2*len(team.Members)), removed: map[string]*plan.Member{}, team: team}
	for i := range team.Members {
		if m := &team.Members[i]; m.Status != plan.Removed {
			s.members[plan.Who{MemberID: m.ID}], s.members[plan.Who{Email: strings.ToLower(m.Email)}] = m, m
		} else {
			s.removed[m.ID] = m
		}
	}
	return s
}

func (s snapshot) needsPromotion(p *pendingStep) bool {
	m := s.members[p.who]
	return p.write.Kind == plan.StepJoin && p.Owner && m != nil &&
		slices.Contains(m.Groups, p.write.GroupID) && !slices.Contains(m.Owns, p.write.GroupID)
}

// lacksKeptAccount reports whether someone who was to keep their account is gone
// without a trace. Only the whole listing is sure to show whether they kept it.
func (s snapshot) lacksKeptAccount(p *pendingStep) bool {
	return p.KeepAccount && s.members[p.who] == nil && s.removed[p.who.MemberID] == nil
}

// judge returns the result that the team shows a step to have, if it shows one.
func (s snapshot) judge(p *pendingStep) plan.Result {
	if p.entry == nil {
		return s.judgeGroup(p)
	}
	m := s.members[p.who]
	if m == nil && p.Kind == plan.StepRemove {
		m = s.removed[p.who.MemberID]
	}
	result := p.entry.Judge(p.Step, m, s.team, p.write.GroupID, p.inDoubt)
	if p.Kind != plan.StepTransfer || result.Ended() {
		return result
	}
	if to, moved := s.team.Transfers[p.who.MemberID]; moved {
		return plan.Result{Outcome: plan.Failed, Code: plan.CodeStale, Detail: "The files have gone to " + to + ", not " + p.Transfer.ToEmail + ", and can be transferred only once."}
	}
	if p.inDoubt && p.refusal != nil && p.refusal.Code == "user_data_already_transferred" {
		// Most likely by the try that went unanswered, but the log lags.
		return plan.Result{Outcome: plan.Partial, Code: plan.CodeTransferUnconfirmed, Detail: "The files have been transferred. Dropbox's answer was lost and its log does not show the transfer yet, so it is unconfirmed that they went to " + p.Transfer.ToEmail + ". Check later with `rosterbox audit --run`."}
	}
	return result
}

func (s snapshot) judgeGroup(p *pendingStep) plan.Result {
	done := plan.Result{Outcome: plan.Done}
	if !p.inDoubt {
		done.Code = plan.CodeAlreadyDone
	}
	at := slices.IndexFunc(s.team.Groups, func(g plan.Group) bool {
		return g.ID == p.Group.ID || (p.Kind == plan.StepCreateGroup && g.Name == p.Group.Name)
	})
	switch {
	case p.Kind == plan.StepCreateGroup && at >= 0:
		done.NewID = s.team.Groups[at].ID
		return done
	case p.Kind == plan.StepDeleteGroup && at < 0:
		return done
	case p.Kind == plan.StepDeleteGroup && s.team.Groups[at].Size > 0:
		return plan.Result{Outcome: plan.Failed, Code: plan.CodeStale, Detail: "The group " + p.Group.Name + " has gained members since the plan was made, so it stays."}
	}
	return plan.Result{}
}
