package apiclient

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
	"golang.org/x/time/rate"
)

const latency = 100 * time.Millisecond

// bucket is a server that does nothing but limit calls.
type bucket struct {
	limiter *rate.Limiter
	// quickNo sends a 429 at once, not after the latency. jitter varies the latency.
	quickNo, jitter bool
	// stray is the share of calls that get a 429 for no reason.
	stray float64

	mu                  sync.Mutex
	random              *rand.Rand
	accepted, throttled int
}

func newBucket(perSecond rate.Limit, burst int) *bucket {
	return &bucket{limiter: rate.NewLimiter(perSecond, burst), random: rand.New(rand.NewPCG(1, 2))}
}

func (b *bucket) serve(*http.Request) (*http.Response, error) {
	b.mu.Lock()
	ok, delay := b.random.Float64() >= b.stray && b.limiter.Allow(), latency
	if b.jitter {
		delay += time.Duration(b.random.Int64N(int64(10 * time.Millisecond)))
	}
	if ok {
		b.accepted++
	} else {
		b.throttled++
	}
	b.mu.Unlock()
	if ok || !b.quickNo {
		time.Sleep(delay)
	}
	if !ok {
		return answer(http.StatusTooManyRequests, "", "Retry-After", "1"), nil
	}
	return answer(http.StatusOK, "null"), nil
}

// drive makes n calls on that many workers, and returns the seconds taken.
func drive(t *testing.T, workers, n int, call func(i int) error) float64 {
	start := time.Now()
	var next atomic.Int64
	var wg sync.WaitGroup
	for range workers {
		wg.Go(func() {
			for i := next.Add(1); i <= int64(n); i = next.Add(1) {
				if err := call(int(i)); err != nil {
					t.Error(err)
					return
				}
			}
		})
	}
	wg.Wait()
	return time.Since(start).Seconds()
}

func suspends(t *testing.T, c *Client) func(int) error {
	return func(int) error {
		_, err := c.Write(t.Context(), []plan.Write{to("bo", plan.Step{Kind: plan.StepSuspend})})
		return err
	}
}

func TestPaceFillsAnUnknownLimit(t *testing.T) {
	for _, limit := range []struct{ rate, burst int }{{5, 5}, {5, 20}, {20, 20}, {50, 50}, {50, 20}} {
		for _, server := range []string{"steady", "jitter", "quick 429"} {
			virtual(t, fmt.Sprintf("%d a second, burst %d, %s", limit.rate, limit.burst, server), func(t *testing.T) {
				b := newBucket(rate.Limit(limit.rate), limit.burst)
				b.jitter, b.quickNo = server == "jitter", server == "quick 429"
				seconds := drive(t, 8, 400, suspends(t, scripted(t, Config{}, b.serve)))
				used, refused := 400/seconds/float64(limit.rate), float64(b.throttled)/float64(400+b.throttled)
				t.Logf("%.0f%% of the rate, %.1f%% answered 429", 100*used, 100*refused)
				if used < 0.8 || refused >= 0.05 {
					t.Error("want at least 80% of the rate, and under 5% answered 429")
				}
			})
		}
	}
}

func TestPaceFinishesShortRunsNearTheFloor(t *testing.T) {
	for _, tc := range []struct {
		writes int
		within float64
	}{{50, 3.2}, {201, 1.25 * (205 - 20) / 20}} {
		virtual(t, fmt.Sprint(tc.writes, " writes after 4 reads"), func(t *testing.T) {
			team := sandbox.Generated(1)
			team.Latency, team.Rate, team.Burst = latency, 20, 20
			r := newRig(t, team, Config{})
			seconds := drive(t, 1, 4, func(int) error { return second(r.ReadTeam(t.Context(), nil)) })
			seconds += drive(t, 8, tc.writes, func(i int) error { return second(r.try(add(fmt.Sprintf("n%d@example.com", i)))) })
			t.Logf("%.2f s, %d answered 429", seconds, r.server.Stats().Throttled)
			if seconds > tc.within {
				t.Errorf("want at most %.2f s", tc.within)
			}
		})
	}
}

func second[T any](_ T, err error) error { return err }

func TestPaceFollowsALimitThatChanges(t *testing.T) {
	for _, tc := range []struct{ from, to, settle int }{{50, 5, 100}, {20, 10, 100}, {5, 50, 900}, {20, 40, 600}} {
		virtual(t, fmt.Sprintf("%d to %d", tc.from, tc.to), func(t *testing.T) {
			b := newBucket(rate.Limit(tc.from), tc.from)
			call := suspends(t, scripted(t, Config{}, b.serve))
			drive(t, 8, 400, call)
			b.limiter.SetLimit(rate.Limit(tc.to))
			b.limiter.SetBurst(tc.to)
			settling := drive(t, 8, tc.settle, call)
			b.throttled = 0
			used := 400 / drive(t, 8, 400, call) / float64(tc.to)
			t.Logf("after %.0f s: %.0f%% of the rate, %d answered 429", settling, 100*used, b.throttled)
			if used < 0.8 || b.throttled > 20 {
				t.Error("want at least 80% of the new rate, and at most 20 answered 429")
			}
		})
	}
}

func TestStray429sDoNotCollapseThePace(t *testing.T) {
	for _, share := range []float64{0.002, 0.02, 0.1} {
		virtual(t, fmt.Sprint(share), func(t *testing.T) {
			const calls = 1500
			b := newBucket(rate.Inf, 1)
			b.stray = share
			call := suspends(t, scripted(t, Config{}, b.serve))
			seconds := drive(t, 8, calls, call)
			unpaced := calls/80.0 + 1.1*float64(b.throttled)
			b.stray = 0
			drive(t, 8, 1200, call)
			after := 400 / drive(t, 8, 400, call)
			t.Logf("%.0f s, against %.0f s for the calls and pauses alone; later %.0f calls a second", seconds, unpaced, after)
			// Usually 1.4 times. It varies with the order in which the workers wake.
			if seconds > 3*unpaced || after < 75 {
				t.Error("the pace collapsed")
			}
		})
	}
}

func TestPaceAndTheCeiling(t *testing.T) {
	for _, tc := range []struct {
		name        string
		ceiling     float64
		calls       int
		least, most float64
	}{
		{"no ceiling holds nothing back", 0, 800, 10, 10},
		{"a ceiling holds", 10, 101, 10, 10.2},
		{"a ceiling below one a second holds", 0.25, 4, 12, 12.2},
	} {
		virtual(t, tc.name, func(t *testing.T) {
			c := scripted(t, Config{Rate: tc.ceiling}, newBucket(rate.Inf, 1).serve)
			if seconds := drive(t, 8, tc.calls, suspends(t, c)); seconds < tc.least || seconds > tc.most {
				t.Errorf("took %v s, want %v to %v", seconds, tc.least, tc.most)
			}
		})
	}
}

func TestAllCallersWaitOutRetryAfter(t *testing.T) {
	for _, tc := range []struct {
		name, header, body string
		want               time.Duration
	}{
		{"header beats body", "7", `{"error":{"retry_after":2}}`, 7 * time.Second},
		{"body alone", "", `{"error":{"retry_after":2}}`, 2 * time.Second},
		{"date", "Sat, 01 Jan 2000 00:00:30 GMT", "slow down", 30 * time.Second},
		{"neither", "soon", "", time.Second},
	} {
		virtual(t, tc.name, func(t *testing.T) {
			start := time.Now()
			var calls atomic.Int64
			call := suspends(t, scripted(t, Config{}, func(*http.Request) (*http.Response, error) {
				if calls.Add(1) == 1 {
					return answer(http.StatusTooManyRequests, tc.body, "Retry-After", tc.header), nil
				}
				same(t, "time of a later call", tc.want, time.Since(start))
				return answer(http.StatusOK, "null"), nil
			}))
			drive(t, 4, 4, func(i int) error {
				time.Sleep(time.Duration(i-1) * time.Millisecond)
				return call(i)
			})
			same(t, "calls", 5, calls.Load())
		})
	}
}
