package apiclient

import (
	"context"
	"math"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	// Calls in flight: as many as suit a quick link, and the most that any gets.
	fewestInFlight, mostInFlight = 8, 64
	// openingRate is the calls a second that a slow link starts with.
	openingRate = 16
	// tryMoreWritesAfter is how many writes go through before one more at once is tried.
	tryMoreWritesAfter = 40
)

// Concurrency returns how many calls at once it takes to keep up with the rate
// that Dropbox allows, given how long its answers take. It changes as both are
// learnt, and is at most 64. Further calls would only wait their turn.
func (c *Client) Concurrency() int { return c.conn.pace.concurrency() }

// pace spaces the calls of all callers. It speeds up until the first 429. Each
// 429 then ends a round: everybody waits out Retry-After, and the next round
// starts at a rate drawn from the last, and climbs from there.
//
// A 429 for writes that collide says nothing of the rate. It lowers how many
// writes go at once, down to one, and until then only its own caller waits.
type pace struct {
	ceiling float64
	// turn lets one caller at a time wait on the limiter, so that no queue of
	// reservations outlives a change of rate. changed wakes that caller.
	turn, changed chan struct{}
	limiter       *rate.Limiter

	mu     sync.Mutex
	round  *rateRound
	resume time.Time
	// latency is a moving average, in seconds.
	latency                        float64
	inFlight, writing, mostWriting int
	writesAtOnce                   float64
}

// ticket is a call's leave to go, to be handed back with finish.
type ticket struct {
	round *rateRound
	at    time.Time
	write bool
	// others counts the calls that were in flight.
	others int
}

func newPace(ceiling float64) *pace {
	if ceiling == 0 {
		ceiling = math.Inf(1)
	}
	return &pace{
		ceiling: ceiling,
		turn:    make(chan struct{}, 1), changed: make(chan struct{}, 1),
		limiter: rate.NewLimiter(fastest, fewestInFlight),
		round:   &rateRound{rate: math.Inf(1)}, writesAtOnce: math.Inf(1),
	}
}

// wait blocks until a call may go.
func (p *pace) wait(ctx context.Context, write bool) (ticket, error) {
	select {
	case p.turn <- struct{}{}:
		defer func() { <-p.turn }()
	case <-ctx.Done():
	}
	for ctx.Err() == nil {
		t, delay := p.admit(time.Now(), write)
		if delay == 0 {
			return t, nil
		}
		select {
		case <-time.After(delay):
		case <-p.changed:
		case <-ctx.Done():
		}
	}
	return ticket{}, ctx.Err()
}

// admit gives a ticket, or how long to wait before asking again.
func (p *pace) admit(now time.Time, write bool) (ticket, time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case now.Before(p.resume):
		return ticket{}, p.resume.Sub(now)
	case write && float64(p.writing+1) > p.writesAtOnce:
		return ticket{}, callTimeout
	case p.round.refused > 0:
		// Judging a round only now gives its calls in flight time to come back.
		p.round = p.round.next(p.resume, p.ceiling)
	}
	if r := p.rateAt(now); r < fastest {
		// A burst of 50 ms makes up for timers that fire late.
		burst := max(1, int(r/20))
		if p.round.searching() && r < p.ceiling {
			burst = max(burst, fewestInFlight)
		}
		p.limiter.SetBurstAt(now, burst)
		p.limiter.SetLimitAt(now, rate.Limit(r))
		if !p.limiter.AllowN(now, 1) {
			seconds := min((1-p.limiter.TokensAt(now))/r, 1)
			return ticket{}, time.Duration(seconds*float64(time.Second)) + time.Microsecond
		}
	}
	t := ticket{round: p.round, at: now, write: write, others: p.inFlight}
	if p.inFlight++; write {
		p.writing++
		p.mostWriting = max(p.mostWriting, p.writing)
	}
	return t, 0
}

func (p *pace) rateAt(now time.Time) float64 {
	r := p.round.rateAt(now)
	if p.round.searching() && p.latency > 0 {
		r = p.searchWindow() / p.latency
	}
	return min(r, p.ceiling)
}

// searchWindow is the calls in flight while no limit has been met. Those sent
// beyond the limit before the first 429 is back are refused too, so it grows
// only as fast as keeps them under a tenth of the calls made so far. The
// factors were found by trial, for latencies from 10 ms to 2 s.
func (p *pace) searchWindow() float64 {
	return max(fewestInFlight, openingRate*p.latency+float64(p.round.crowded)*math.Sqrt(p.latency)/6)
}

func (p *pace) concurrency() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	n := p.searchWindow()
	if r := p.rateAt(time.Now()); !p.round.searching() || r == p.ceiling {
		// Some to spare, for slower answers and for a caller's work between calls.
		n = 1.25*min(r, fastest)*p.latency + 2
	}
	return int(min(max(math.Round(min(n, p.writesAtOnce+2)), fewestInFlight), mostInFlight))
}

// finish takes a ticket back. status is 0 for a call without an answer, and
// throttle is set for a 429.
func (p *pace) finish(t ticket, status int, throttle *throttledError) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if p.inFlight--; t.write {
		p.writing--
	}
	switch atOnce := min(math.Floor(p.writesAtOnce), float64(p.mostWriting)); {
	case throttle != nil && throttle.collided && atOnce > 1:
		// One fewer for each that was turned away leaves as many as got through.
		p.writesAtOnce = atOnce - 1
	case throttle != nil:
		t.round.refuse(t.at, now)
		wait := throttle.wait
		if wait > maxThrottle {
			// Such a wait fails the call. Let the others fail too, and not hang.
			wait = defaultRetryAfter
		}
		if until := now.Add(wait); until.After(p.resume) {
			p.resume = until
		}
	case status != 0:
		t.round.accept(t.at)
		if status < 500 {
			p.succeeded(t, now.Sub(t.at).Seconds())
		}
	}
	select {
	case p.changed <- struct{}{}:
	default:
	}
}

func (p *pace) succeeded(t ticket, latency float64) {
	if p.latency == 0 {
		p.latency = latency
	}
	p.latency += (latency - p.latency) / 4
	// Calls made one after another, as for a listing, show nothing of the limit.
	if t.others >= 2 {
		t.round.crowded++
	}
	if t.write {
		p.writesAtOnce += 1.0 / tryMoreWritesAfter
	}
}
