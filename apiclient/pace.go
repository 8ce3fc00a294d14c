package apiclient

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// pace spaces the calls of all callers. It holds nothing back until the first
// 429. Each 429 then ends a stretch: everybody waits out Retry-After, and the
// next stretch starts at a rate drawn from the last, and climbs from there.
type pace struct {
	ceiling float64
	// turn lets one caller at a time wait on the limiter, so that no queue of
	// reservations outlives a change of rate.
	turn    chan struct{}
	limiter *rate.Limiter

	mu      sync.Mutex
	stretch *stretch
	resume  time.Time
}

// ticket is a call's leave to go.
type ticket struct {
	stretch *stretch
	at      time.Time
}

func newPace(ceiling float64) *pace {
	if ceiling == 0 {
		ceiling = math.Inf(1)
	}
	return &pace{
		ceiling: ceiling,
		turn:    make(chan struct{}, 1),
		limiter: rate.NewLimiter(rate.Limit(min(ceiling, fastest)), 1),
		stretch: &stretch{rate: math.Inf(1)},
	}
}

// wait blocks until a call may go.
func (p *pace) wait(ctx context.Context) (ticket, error) {
	select {
	case p.turn <- struct{}{}:
		defer func() { <-p.turn }()
	case <-ctx.Done():
	}
	for ctx.Err() == nil {
		t, delay := p.admit(time.Now())
		if delay == 0 {
			return t, nil
		}
		if err := sleep(ctx, delay); err != nil {
			break
		}
	}
	return ticket{}, ctx.Err()
}

// admit gives a ticket, or how long to wait before asking again.
func (p *pace) admit(now time.Time) (ticket, time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if now.Before(p.resume) {
		return ticket{}, p.resume.Sub(now)
	}
	// Judging a stretch only now gives its calls in flight time to come back.
	if p.stretch.refused > 0 {
		p.stretch = p.stretch.next(p.resume, p.ceiling)
	}
	if r := min(p.stretch.rateAt(now), p.ceiling); r < fastest {
		p.limiter.SetLimitAt(now, rate.Limit(r))
		// A burst of 50 ms makes up for timers that fire late.
		p.limiter.SetBurstAt(now, max(1, int(r/20)))
		if !p.limiter.AllowN(now, 1) {
			seconds := min((1-p.limiter.TokensAt(now))/r, 1)
			return ticket{}, time.Duration(seconds*float64(time.Second)) + time.Microsecond
		}
	}
	return ticket{p.stretch, now}, 0
}

// accepted records a call that got any answer but a 429.
func (p *pace) accepted(t ticket) {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := t.stretch
	s.accepted++
	if len(s.recent) == 2*remembered {
		s.recent = slices.Delete(s.recent, 0, remembered)
	}
	s.recent = append(s.recent, t.at)
}

// throttled records a 429, and holds every caller back for its wait.
func (p *pace) throttled(t ticket, wait time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if s := t.stretch; s.refused == 0 {
		s.refusedAt, s.endedAt = t.at, now
	}
	t.stretch.refused++
	if wait > maxThrottle {
		// Such a wait fails the call. Let the others fail too, and not hang.
		wait = defaultRetryAfter
	}
	if until := now.Add(wait); until.After(p.resume) {
		p.resume = until
	}
}
