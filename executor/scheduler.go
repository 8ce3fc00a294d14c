package executor

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	// linger is how long a half-full batch waits while only jobs are under way.
	linger = 2 * time.Second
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

	// waiting holds the calls that are not with a worker, soonest first.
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

func (s *scheduler) run(parent context.Context, jobs map[int]string) error {
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	var workers errgroup.Group
	workers.SetLimit(s.opts.Workers)
	returned := make(chan *call, s.opts.Workers)

	s.waiting, s.lastEnd = s.graph.polls(jobs), time.Now()
	for _, c := range s.waiting {
		s.graph.lanes.hold(c.tasks, true)
	}
	s.report()
	for {
		if s.stop = cmp.Or(s.stop, parent.Err()); s.stop != nil {
			cancel()
		}
		for c := s.nextCall(); c != nil; c = s.nextCall() {
			s.running++
			workers.Go(func() error {
				c.advance(ctx, &s.courier)
				returned <- c
				return nil
			})
		}
		if s.running == 0 && (s.stop != nil || len(s.waiting) == 0) {
			return cmp.Or(workers.Wait(), s.verdict())
		}
		var interrupted <-chan struct{}
		if s.stop == nil {
			interrupted = ctx.Done()
		}
		select {
		case c := <-returned:
			s.running--
			s.takeBack(c)
		case <-s.alarm():
		case <-interrupted:
		}
	}
}

// nextCall returns the call for an idle worker, or nil.
func (s *scheduler) nextCall() *call {
	if s.stop != nil || s.running == s.opts.Workers {
		return nil
	}
	if len(s.waiting) > 0 && !s.waiting[0].due.After(time.Now()) {
		c := s.waiting[0]
		s.waiting = s.waiting[1:]
		return c
	}
	if s.shaky >= 2*s.opts.Workers {
		return nil
	}
	if c := s.graph.afterRecoveries(); c != nil {
		return c
	}
	tasks := s.graph.lanes.take(false)
	if idle := s.running == 0 && (len(s.waiting) == 0 || time.Since(s.lastEnd) >= linger); tasks == nil && idle {
		tasks = s.graph.lanes.take(true)
	}
	if tasks == nil {
		return nil
	}
	return s.graph.newCall(tasks)
}

// alarm rings when a waiting call is due, or half-full batches have lingered.
func (s *scheduler) alarm() <-chan time.Time {
	if s.stop != nil || s.running == s.opts.Workers || len(s.waiting) == 0 {
		return nil
	}
	wait := time.Until(s.waiting[0].due)
	if left := linger - time.Since(s.lastEnd); left > 0 {
		wait = min(wait, left)
	}
	return time.After(wait)
}

// takeBack notes what a worker got done, and queues the call if it goes on.
func (s *scheduler) takeBack(c *call) {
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
	if c.next == nil {
		s.graph.lanes.hold(c.tasks, false)
		for _, t := range c.recoveries {
			s.graph.freeDependents(t)
		}
		s.lastEnd = time.Now()
	} else {
		at, _ := slices.BinarySearchFunc(s.waiting, c.due, func(w *call, due time.Time) int { return cmp.Or(w.due.Compare(due), -1) })
		s.waiting = slices.Insert(s.waiting, at, c)
	}
	s.graph.handOutSeats()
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
