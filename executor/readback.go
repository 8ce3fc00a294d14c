package executor

import (
	"context"
	"fmt"
	"slices"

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
	// maxWaits bounds the wait for a removal or transfer that is under way: about ten minutes.
	maxWaits = 80
)

// look reads a call's people back, ends the steps that are in effect or were
// refused, and decides what to do about the rest.
func (by *courier) look(ctx context.Context, c *call) error {
	team, err := by.dropbox.Lookup(ctx, lookupFor(c.batch))
	if err != nil {
		return err
	}
	found, before := newSnapshot(team), len(c.batch)
	if slices.ContainsFunc(c.batch, found.lacksKeptAccount) {
		if team, err = by.dropbox.Lookup(ctx, plan.Need{Whole: true}); err != nil {
			return err
		}
		found = newSnapshot(team)
	}
	c.looks++
	c.setAsidePromotions(found)
	c.batch = slices.DeleteFunc(c.batch, func(p *pendingStep) bool {
		result := found.judge(p)
		if !result.Ended() && p.refusal != nil && !p.underWay() {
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
	case first.underWay():
		c.awaitEarlierTry(first)
	case !refused && c.looks < first.looksBeforeResend():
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

func (c *call) awaitEarlierTry(p *pendingStep) {
	switch c.waits++; {
	case c.waits >= maxWaits:
		c.abandoned = fmt.Errorf("Dropbox is still working on the account of %s", p.entry.Email)
	case p.Kind == plan.StepTransfer:
		// The log may lag, while the refusal changes once the files have moved.
		p.refusal = nil
		c.then((*courier).send, backoff(c.waits))
	default:
		c.then((*courier).look, backoff(c.waits))
	}
}

// looksBeforeResend gives a job whose ID was lost time to show its effect.
func (p *pendingStep) looksBeforeResend() int {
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

// underWay reports whether Dropbox's refusal of a step in doubt shows that the
// try which went unanswered is still being carried out.
func (p *pendingStep) underWay() bool {
	if !p.inDoubt || p.refusal == nil {
		return false
	}
	return p.Kind == plan.StepRemove && p.refusal.Code == "user_not_in_team" ||
		p.Kind == plan.StepTransfer && p.refusal.Code == "user_data_is_being_transferred"
}

// setAsidePromotions turns a join as owner of someone who is in the group
// already into a change of ownership, which goes in a call of its own.
func (c *call) setAsidePromotions(found snapshot) {
	c.batch = slices.DeleteFunc(c.batch, func(p *pendingStep) bool {
		if !found.needsPromotion(p) {
			return false
		}
		promotion := *p.Step
		promotion.Kind = plan.StepOwnership
		p.write.Step, p.refusal = &promotion, nil
		c.later = append(c.later, []*pendingStep{p})
		return true
	})
}

func lookupFor(batch []*pendingStep) plan.Need {
	var need plan.Need
	for _, p := range batch {
		if p.entry == nil {
			need.Groups = true
			continue
		}
		need.Transfers = need.Transfers || p.Kind == plan.StepTransfer
		need.People = append(need.People, p.who)
		if p.aboutOwnership() {
			need.Owners = []string{p.write.GroupID}
		}
	}
	return need
}

func (t *task) aboutOwnership() bool { return t.Owner || t.Kind == plan.StepOwnership }
