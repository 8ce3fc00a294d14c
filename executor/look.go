package executor

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	// maxTries is how often a step is sent without an answer, and without
	// effect, before it is left to a resume.
	maxTries = 8
	// splitAfter is the try from which a batch is halved each time, in case one
	// person in it is what makes Dropbox fail.
	splitAfter = 3
	// maxLooks bounds the wait for a removal that is under way: about ten minutes.
	maxLooks = 80
)

// look reads a call's people back, ends the steps that are in effect or were
// refused, and decides what to do about the rest.
func (by *courier) look(ctx context.Context, c *call) error {
	team, err := by.dropbox.Lookup(ctx, lookupFor(c.batch))
	if err != nil {
		return err
	}
	found, before := newSighting(team), len(c.batch)
	c.looks++
	c.setAsidePromotions(found)
	c.batch = slices.DeleteFunc(c.batch, func(p *parcel) bool {
		result := found.judge(p)
		if !result.Ended() && p.refusal != nil && !p.beingRemoved() {
			result = *p.refusal
		}
		if result.Ended() {
			c.record(p, result)
		}
		return result.Ended()
	})
	if len(c.batch) > 0 {
		c.retry(len(c.batch) < before)
	}
	return nil
}

// retry goes on with the steps that are not in effect.
func (c *call) retry(shrunk bool) {
	refused := c.cause != nil && c.cause.Kind == apiclient.Refused
	switch first := c.batch[0]; {
	case first.beingRemoved() && c.looks >= maxLooks:
		c.abandoned = fmt.Errorf("the removal of %s is still under way", first.entry.Email)
	case first.beingRemoved() || (!refused && c.looks < first.looksBeforeResend()):
		c.then((*courier).look, backoff(c.looks))
	case len(c.batch) > 1 && ((refused && !shrunk) || c.tries >= splitAfter):
		half := len(c.batch) / 2
		c.batch, c.later = c.batch[:half:half], append(c.later, c.batch[half:])
		c.then((*courier).send, 0)
	case c.tries < maxTries:
		c.then((*courier).send, 0)
	case c.cause.Tag == jobFailed:
		c.record(first, plan.Result{Outcome: plan.Failed, Code: jobFailed, Detail: c.cause.Message})
	default:
		c.abandoned = c.cause
	}
}

// looksBeforeResend gives a job whose ID was lost time to show its effect.
func (p *parcel) looksBeforeResend() int {
	switch {
	case !p.inDoubt:
		return 1
	case p.Transfer != nil:
		return 6
	case p.Kind == plan.StepRemove || p.Kind == plan.StepAdd:
		return 3
	}
	return 1
}

// beingRemoved reports whether Dropbox has refused to remove again someone whom
// it still lists: the removal that went unanswered is under way.
func (p *parcel) beingRemoved() bool {
	return p.Kind == plan.StepRemove && p.inDoubt && p.refusal != nil && p.refusal.Code == "user_not_in_team"
}

// setAsidePromotions turns a join as owner of someone who is in the group
// already into a change of ownership, which goes in a call of its own.
func (c *call) setAsidePromotions(found sighting) {
	c.batch = slices.DeleteFunc(c.batch, func(p *parcel) bool {
		if !found.needsPromotion(p) {
			return false
		}
		promotion := *p.Step
		promotion.Kind = plan.StepOwnership
		p.write.Step, p.refusal = &promotion, nil
		c.later = append(c.later, []*parcel{p})
		return true
	})
}

func lookupFor(batch []*parcel) plan.Need {
	var need plan.Need
	for _, p := range batch {
		if p.entry == nil {
			need.Groups = true
			continue
		}
		need.People = append(need.People, p.who)
		if p.Owner || p.Kind == plan.StepOwnership {
			need.Owners = []string{p.write.GroupID}
		}
	}
	return need
}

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
