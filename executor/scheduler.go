package executor

import (
	"cmp"
	"context"
	"fmt"
	"time"
)

const (
	// linger is how long a half-full batch waits while only jobs are under way.
	linger = 2 * time.Second
	// longestDelay is how long other calls may put a poll off. Dropbox does not
	// say how long it remembers a job, and only the job tells how a transfer went.
	longestDelay = 5 * time.Minute
	// outageAfter is how many steps in a row may go unanswered before that is
	// taken for an outage rather than for trouble with those people.
	outageAfter = 3
)

// scheduler feeds calls to the workers. A call that has to wait, for a job or
// before another try, comes back here and holds no worker.
type scheduler struct {
	courier
	opts  Options
	graph *graph

	// workers says how many calls may be with a worker now.
	workers func() int

	// A call that is not with a worker is among the jobs, or else waiting, soonest first.
	jobs    jobs
	waiting []*call
	running int
	// shaky counts the calls in doubt. It limits how many more are started, so
	// that an outage does not put every step of the plan in doubt.
	shaky     int
	lastEnd   time.Time
	abandoned int
	// trouble is why the latest step was abandoned, and stop why the run is ending.
	trouble, stop error
}

func (s *scheduler) run(parent context.Context, started map[int]string) error {
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	returned := make(chan *call)

	s.waiting, s.lastEnd = s.graph.polls(started), time.Now()
	for _, c := range s.waiting {
		s.graph.lanes.hold(c.tasks, true)
	}
	s.report()
	for {
		if s.stop = cmp.Or(s.stop, parent.Err()); s.stop != nil {
			cancel()
		}
		workers := s.workers()
		for c := s.nextCall(workers); c != nil; c = s.nextCall(workers) {
			s.running++
			go func() {
				c.advance(ctx, &s.courier)
				returned <- c
			}()
		}
		if s.running == 0 && (s.stop != nil || s.parked() == 0) {
			return s.verdict()
		}
		var interrupted <-chan struct{}
		if s.stop == nil {
			interrupted = ctx.Done()
		}
		select {
		case c := <-returned:
			s.running--
			s.takeBack(c)
		case <-s.alarm(workers):
		case <-interrupted:
		}
	}
}

func (s *scheduler) parked() int { return len(s.waiting) + s.jobs.count }

// nextCall returns the most urgent call for an idle worker, or nil. Making a
// change comes before asking about a job, unless a step waits for the answer.
func (s *scheduler) nextCall(workers int) *call {
	if s.stop != nil || s.running >= workers {
		return nil
	}
	if len(s.waiting) > 0 && !s.waiting[0].due.After(time.Now()) {
		c := s.waiting[0]
		s.waiting = s.waiting[1:]
		return c
	}
	if c := s.jobs.take(s.awaited); c != nil {
		return c
	}
	if s.shaky >= 2*workers {
		return s.jobs.take(anyJob)
	}
	if c := s.graph.afterRecoveries(); c != nil {
		return c
	}
	tasks := s.graph.lanes.take(false)
	if tasks == nil {
		if c := s.jobs.take(anyJob); c != nil {
			return c
		}
	}
	if idle := s.running == 0 && (s.parked() == 0 || time.Since(s.lastEnd) >= linger); tasks == nil && idle {
		tasks = s.graph.lanes.take(true)
	}
	if tasks == nil {
		return nil
	}
	return s.graph.newCall(tasks)
}

func (s *scheduler) awaited(q *jobQueue) bool {
	return q.followed || q.freesLicense && len(s.graph.licenses.queue) > 0 || time.Since(q.calls[0].due) > longestDelay
}

// alarm rings when a parked call is due, or half-full batches have lingered.
func (s *scheduler) alarm(workers int) <-chan time.Time {
	if s.stop != nil || s.running >= workers || s.parked() == 0 {
		return nil
	}
	wait := longestWait
	if len(s.waiting) > 0 {
		wait = min(wait, time.Until(s.waiting[0].due))
	}
	if q, due := s.jobs.soonest(anyJob); q != nil {
		wait = min(wait, time.Until(due))
	}
	if left := linger - time.Since(s.lastEnd); left > 0 {
		wait = min(wait, left)
	}
	return time.After(wait)
}

// takeBack notes what a worker got done, and queues the call if it goes on.
func (s *scheduler) takeBack(c *call) {
	if c.timer != nil {
		c.timer.learn(c.jobAge, c.jobRunning)
		c.timer = nil
	}
	s.stop = cmp.Or(s.stop, c.err)
	for _, o := range c.outcomes {
		if o.Ended() {
			s.graph.end(&s.graph.tasks[o.Step], o.Result)
			s.abandoned = 0
		}
	}
	if c.abandoned != nil {
		s.trouble = c.abandoned
		if s.abandoned++; s.abandoned >= outageAfter {
			s.stop = cmp.Or(s.stop, fmt.Errorf("Dropbox keeps failing, so the run has stopped. Try again later. The last error: %w", s.trouble))
		}
	}
	c.outcomes, c.abandoned = nil, nil

	if c.counted {
		s.shaky--
	}
	if c.counted = c.next != nil && c.tries > 0; c.counted {
		s.shaky++
	}
	switch {
	case c.next == nil:
		s.graph.lanes.hold(c.tasks, false)
		for _, t := range c.recoveries {
			s.graph.freeDependents(t)
		}
		s.lastEnd = time.Now()
	case c.jobRunning:
		s.jobs.add(c)
	default:
		s.waiting = insertByDue(s.waiting, c)
	}
	s.graph.handOutLicenses()
	s.report()
}

// report records the failures that followed from others, and tells the progress.
func (s *scheduler) report() {
	s.stop = cmp.Or(s.stop, s.journal.Outcomes(s.graph.unrecorded))
	s.graph.unrecorded = nil
	if s.opts.Progress != nil {
		s.opts.Progress(s.graph.ended, len(s.graph.tasks))
	}
}

// verdict is nil only if the journal holds an end for every step.
func (s *scheduler) verdict() error {
	left := s.journal.Run().Left()
	switch {
	case left == 0:
		return nil
	case s.stop != nil:
		return s.stop
	case s.trouble != nil:
		return fmt.Errorf("the run did all it could, but Dropbox gave no answer for some steps. Try again later. The last error: %w", s.trouble)
	}
	return fmt.Errorf("%d steps wait for each other, so the plan cannot be finished. Make a new plan", left)
}
