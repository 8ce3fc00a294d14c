package executor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	// A job found running is asked again at twice its age, but after no more
	// than slowestPoll, or a tenth of its age if that is longer.
	slowestPoll = 5 * time.Second
	// jobPatience is how long one process waits for a job before it leaves it to a resume.
	jobPatience = time.Hour
	// pollRetries is how often a job that answers with an error is asked again.
	pollRetries = 3
)

// pendingStep is a step on its way to Dropbox.
type pendingStep struct {
	*task
	write plan.Write
	who   plan.Who
	// inDoubt says that an earlier try may have happened.
	inDoubt bool
	// refusal is Dropbox's no, to be recorded unless the change is there after all.
	refusal *plan.Result
}

// call sees a batch of steps through to their end, one stage at a time. It is
// either with one worker or with the scheduler, so it needs no lock.
type call struct {
	tasks []*task
	// recoveries is set instead of tasks in a call that only reads back what they restored.
	recoveries []*task
	// batch is what is being sent, and later what has been split off it.
	batch []*pendingStep
	later [][]*pendingStep

	// next is the stage to run once due, or nil when the call is over.
	next stage
	due  time.Time

	job               string
	jobStart          time.Time
	polls, pollErrors int
	// jobRunning says that the last stage started a job, or found it running.
	jobRunning bool
	// tries counts the sends in a row that got no answer, and looks the
	// read-backs since the last send. cause is the last send's error.
	// waits counts the answers that an earlier try is still under way.
	tries, looks, waits int
	cause               *apiclient.Error

	// The rest is for the scheduler. timer is set during a job's first poll, at jobAge.
	timer          *jobTimer
	jobAge         time.Duration
	outcomes       []journal.Outcome
	abandoned, err error
	counted        bool
}

// A stage makes one request for a call, and says which stage follows.
type stage func(*courier, context.Context, *call) error

// courier is what the stages work with.
type courier struct {
	dropbox Dropbox
	journal Journal
}

// advance runs the call's next stage and records what ended in it.
func (c *call) advance(ctx context.Context, by *courier) {
	run := c.next
	c.next, c.jobRunning = nil, false
	err := run(by, ctx, c)
	c.err = cmp.Or(by.journal.Outcomes(c.outcomes), err)
	if c.err == nil && c.next == nil && len(c.later) > 0 {
		c.batch, c.later, c.tries, c.cause = c.later[0], c.later[1:], 0, nil
		c.then((*courier).send, 0)
	}
}

func (c *call) then(next stage, after time.Duration) { c.next, c.due = next, time.Now().Add(after) }

func (c *call) record(p *pendingStep, result plan.Result) {
	c.outcomes = append(c.outcomes, journal.Outcome{Step: p.ID, Result: result})
}

func (c *call) writes() (ids []int, writes []plan.Write) {
	for _, p := range c.batch {
		ids, writes = append(ids, p.ID), append(writes, p.write)
	}
	return ids, writes
}

func (by *courier) send(ctx context.Context, c *call) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	ids, writes := c.writes()
	if err := by.journal.Intent(ids); err != nil {
		return err
	}
	c.looks, c.cause = 0, nil
	reply, err := by.dropbox.Write(ctx, writes)
	switch failure, _ := errors.AsType[*apiclient.Error](err); {
	case err == nil && reply.Job != "":
		c.job, c.jobStart, c.polls, c.pollErrors = reply.Job, time.Now(), 0, 0
		c.awaitJob()
		return by.journal.Job(ids, reply.Job)
	case err == nil:
		c.answered(reply.Results)
	case failure != nil && failure.Kind == apiclient.InDoubt:
		c.unanswered(failure)
	case failure != nil && failure.Kind == apiclient.Refused:
		c.refused(failure)
	default:
		for _, p := range c.batch {
			if !p.inDoubt {
				c.record(p, plan.Result{})
			}
		}
		return err
	}
	return nil
}

func (by *courier) poll(ctx context.Context, c *call) error {
	if c.jobStart.IsZero() {
		c.jobStart = time.Now()
	}
	_, writes := c.writes()
	reply, err := by.dropbox.Poll(ctx, writes, c.job)
	failure, _ := errors.AsType[*apiclient.Error](err)
	lost := failure != nil && failure.Kind == apiclient.InDoubt
	c.polls++
	switch {
	case lost && (failure.Tag == jobFailed || c.pollErrors == pollRetries):
		c.unanswered(failure)
	case lost:
		c.pollErrors++
		c.then((*courier).poll, backoff(c.pollErrors))
	case err != nil:
		return err
	case reply.Job == "":
		c.answered(reply.Results)
	case time.Since(c.jobStart) > jobPatience:
		c.abandoned = fmt.Errorf("a job is still running after %v", jobPatience)
	default:
		c.awaitJob()
	}
	return nil
}

func (c *call) awaitJob() {
	age := time.Since(c.jobStart)
	c.jobRunning = true
	c.then((*courier).poll, min(max(age, firstPoll), max(slowestPoll, age/10)))
}

// jobFailed is the tag of the error for a job that Dropbox says has failed.
const jobFailed = "job_failed"

// answered takes Dropbox's result for each step. A refusal of a step in doubt
// may only mean that the earlier try worked, so that is read back.
func (c *call) answered(results []plan.Result) {
	var open []*pendingStep
	unaccounted := false
	for i, p := range c.batch {
		switch {
		case i >= len(results) || !results[i].Ended():
			p.inDoubt, unaccounted = true, true
		case results[i].Outcome == plan.Failed && p.inDoubt:
			p.refusal = &results[i]
		default:
			c.record(p, results[i])
			continue
		}
		open = append(open, p)
	}
	if c.batch = open; unaccounted {
		c.unanswered(&apiclient.Error{Kind: apiclient.InDoubt, Message: "Dropbox's answer did not say whether this change was made."})
	} else if len(open) > 0 {
		c.then((*courier).look, 0)
	}
}

func (c *call) unanswered(cause *apiclient.Error) {
	for _, p := range c.batch {
		p.inDoubt = true
	}
	c.tries++
	c.cause = cause
	c.then((*courier).look, backoff(c.tries))
}

// refused marks the steps that Dropbox's no is about, if it says. They are read
// back first, as "already a member" is no failure.
func (c *call) refused(cause *apiclient.Error) {
	everyone := len(c.batch) == 1 || slices.Contains([]string{"group_not_found", "group_not_in_team", "system_managed_group_disallowed"}, cause.Tag)
	for _, p := range c.batch {
		if everyone || slices.Contains(cause.Members, p.write.MemberID) {
			p.refusal = &plan.Result{Outcome: plan.Failed, Code: plan.Code(cause.Tag), Detail: cause.Message}
		} else if len(cause.Members) > 0 {
			// Dropbox may have made the change for those whom it does not blame.
			p.inDoubt = true
		}
	}
	c.cause = cause
	c.then((*courier).look, 0)
}

// backoff is the wait before the nth new attempt: a quarter of a second,
// doubling up to eight seconds.
func backoff(n int) time.Duration { return 125 * time.Millisecond << min(n, 6) }
