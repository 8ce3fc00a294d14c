package executor

import (
	"cmp"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

const (
	// firstPoll is the wait for a kind of job of which nothing is known yet, and
	// longestWait the most that what is known makes of it.
	firstPoll, longestWait = 100 * time.Millisecond, time.Minute
	// With these factors the wait settles where about one first poll in eight comes too soon.
	laterBy, soonerBy = 1.4, 0.95
)

// jobKind holds what makes jobs take alike.
type jobKind struct {
	step       plan.StepKind
	movesFiles bool
}

// jobTimer learns, from the first poll of each job, how long a kind of job takes.
type jobTimer struct {
	wait time.Duration
	// polling counts the first polls under way. One more may be for each of the
	// streak that found their job ended, so that a wait that is too short costs
	// one poll and not one for every job.
	polling, streak int
}

// learn takes what a first poll found of a job of that age.
func (t *jobTimer) learn(age time.Duration, running bool) {
	scale := func(by float64) time.Duration { return time.Duration(float64(age) * by) }
	t.polling--
	if running {
		// At most double: this job may be a slow one among quick ones.
		t.wait, t.streak = min(max(t.wait, scale(laterBy)), 2*t.wait, longestWait), 0
	} else {
		t.wait, t.streak = max(min(t.wait, scale(soonerBy)), firstPoll), t.streak+2
	}
}

// jobQueue holds calls whose jobs are running, in the order in which they fall due.
type jobQueue struct {
	// timer is nil for jobs that have been polled, as each has a time of its own.
	timer *jobTimer
	// followed says that another step waits for each, and freesLicense that one may.
	followed, freesLicense bool
	calls                  []*call
}

// due returns when the first call is to be polled, unless other polls must answer first.
func (q *jobQueue) due() (time.Time, bool) {
	switch {
	case len(q.calls) == 0:
		return time.Time{}, false
	case q.timer == nil:
		return q.calls[0].due, true
	}
	return q.calls[0].jobStart.Add(q.timer.wait), q.timer.polling <= q.timer.streak
}

// jobs decides when each running job is asked about.
type jobs struct {
	timers map[jobKind]*jobTimer
	queues []*jobQueue
	count  int
}

func (js *jobs) timerOf(c *call) *jobTimer {
	kind := jobKind{c.batch[0].Kind, c.batch[0].Transfer != nil}
	if js.timers[kind] == nil {
		js.timers[kind] = &jobTimer{wait: firstPoll}
	}
	return js.timers[kind]
}

// add takes a call whose job has just started, or was found still running.
func (js *jobs) add(c *call) {
	timer := js.timerOf(c)
	if c.polls == 0 {
		c.due = c.jobStart
	} else {
		if usual := c.jobStart.Add(timer.wait); usual.After(c.due) {
			c.due = usual
		}
		timer = nil
	}
	followed := slices.ContainsFunc(c.batch, func(p *pendingStep) bool { return len(p.followers)+len(p.dependents) > 0 })
	freesLicense := c.batch[0].Kind == plan.StepRemove
	at := slices.IndexFunc(js.queues, func(q *jobQueue) bool {
		return q.timer == timer && q.followed == followed && q.freesLicense == freesLicense
	})
	if at < 0 {
		at, js.queues = len(js.queues), append(js.queues, &jobQueue{timer: timer, followed: followed, freesLicense: freesLicense})
	}
	js.queues[at].calls = insertByDue(js.queues[at].calls, c)
	js.count++
}

// take returns the call that has been due for longest in the chosen queues, or nil.
func (js *jobs) take(chosen func(*jobQueue) bool) *call {
	q, due := js.soonest(chosen)
	if q == nil || due.After(time.Now()) {
		return nil
	}
	c := q.calls[0]
	q.calls = q.calls[1:]
	js.count--
	if c.timer = q.timer; c.timer != nil {
		c.timer.polling++
		c.jobAge = time.Since(c.jobStart)
	}
	return c
}

func (js *jobs) soonest(chosen func(*jobQueue) bool) (first *jobQueue, at time.Time) {
	for _, q := range js.queues {
		if due, ok := q.due(); ok && chosen(q) && (first == nil || due.Before(at)) {
			first, at = q, due
		}
	}
	return first, at
}

func anyJob(*jobQueue) bool { return true }

func insertByDue(calls []*call, c *call) []*call {
	at, _ := slices.BinarySearchFunc(calls, c.due, func(w *call, due time.Time) int { return cmp.Or(w.due.Compare(due), -1) })
	return slices.Insert(calls, at, c)
}
