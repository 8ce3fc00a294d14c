package executor_test

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

// These tests run on the virtual clock, so they hold the scheduling to its
// figures on any machine. Package bench measures the binary.

// traffic is what a run looked like from the network.
type traffic struct {
	next http.RoundTripper

	mu                 sync.Mutex
	inFlight, most     int
	start, lastRemoval time.Time

	seconds, throttled float64
	calls, polls       int
}

func (w *traffic) RoundTrip(req *http.Request) (*http.Response, error) {
	w.mu.Lock()
	w.inFlight++
	w.most = max(w.most, w.inFlight)
	if req.URL.Path == removeRoute {
		w.lastRemoval = time.Now()
	}
	w.mu.Unlock()
	defer func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.inFlight--
	}()
	return w.next.RoundTrip(req)
}

// watch plans the rows, and measures their run.
func watch(t *testing.T, config sandbox.Config, workers int, rows []plan.Row) *traffic {
	w := &traffic{}
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, config)
		w.next = r.transport
		r.transport = w
		r.reconnect(2)
		j := r.create(r.plan(unguarded, rows...))
		defer j.Close()
		before := r.server.Stats()
		w.start = time.Now()
		r.check(executor.Run(context.Background(), r.client, j, executor.Options{Workers: workers}))
		stats := r.server.Stats()
		w.seconds, w.calls = time.Since(w.start).Seconds(), stats.Accepted-before.Accepted
		w.throttled = float64(stats.Throttled) / float64(stats.Accepted+stats.Throttled)
		for path, n := range stats.Calls {
			if strings.Contains(path, "job_status") {
				w.polls += n
			}
		}
		for _, result := range j.Run().Results {
			expect(t, "outcome", plan.Done, result.Outcome)
		}
	})
	t.Logf("%.2f s, %d calls, %d polls, %.1f%% answered 429, %d at once, the last removal at %.2f s",
		w.seconds, w.calls, w.polls, 100*w.throttled, w.most, max(0, w.lastRemoval.Sub(w.start).Seconds()))
	return w
}

func limited(members int, rate float64, latency time.Duration) sandbox.Config {
	config := sandbox.Generated(members)
	config.Licenses, config.Rate, config.Latency = 5000, rate, latency
	return config
}

func twoHundredLeavers(transferTo string) (rows []plan.Row) {
	for i := range 200 {
		rows = append(rows, plan.Row{Email: user(i + 2), Status: plan.Removed, TransferTo: transferTo})
	}
	return rows
}

func atMost[T int | float64](t *testing.T, what string, limit, got T) {
	t.Helper()
	if got > limit {
		t.Errorf("%s: got %v, want at most %v", what, got, limit)
	}
}

func TestARunKeepsUpWithTheLimitOnASlowLink(t *testing.T) {
	for _, test := range []struct {
		rows    []plan.Row
		rate    float64
		latency time.Duration
		seconds float64
	}{
		{twoHundredLeavers(""), 20, time.Second, 13},
		{hires(1000, ""), 20, time.Second, 4},
		{twoHundredLeavers(""), 20, 100 * time.Millisecond, 10.5},
		{twoHundredLeavers(""), 5, time.Second, 50},
		{twoHundredLeavers(""), 20, 2 * time.Second, 16},
	} {
		t.Run(fmt.Sprintf("%d rows at %v a second and %v", len(test.rows), test.rate, test.latency), func(t *testing.T) {
			got := watch(t, limited(len(test.rows)/2+202, test.rate, test.latency), 0, test.rows)
			atMost(t, "seconds", test.seconds, got.seconds)
			atMost(t, "share answered 429", 0.1, got.throttled)
		})
	}
}

func TestCallsInFlightGrowToTheCeiling(t *testing.T) {
	for workers, want := range map[int]int{0: 64, 3: 3, 20: 20} {
		expect(t, "most calls at once", want, watch(t, limited(500, 0, time.Second), workers, renames(7*want)).most)
	}
}

func TestWritesThatCollideAreSentFewerAtATime(t *testing.T) {
	for _, atOnce := range []int{1, 4} {
		config := limited(250, 0, 500*time.Millisecond)
		config.WritesAtOnce = atOnce
		got := watch(t, config, 0, renames(240))
		atMost(t, "seconds", 1.15*240*0.5/float64(atOnce), got.seconds)
		atMost(t, "share answered 429", 0.1, got.throttled)
	}
}

func TestLeaversGoBeforePollsAndPollsWaitForJobsToEnd(t *testing.T) {
	for _, rate := range []float64{20, 0} {
		config := limited(210, rate, 100*time.Millisecond)
		config.Jobs, config.JobTime = true, 3*time.Second
		got := watch(t, config, 0, twoHundredLeavers(user(1)))
		atMost(t, "polls", 260, got.polls)
		atMost(t, "seconds to the last removal", 11, got.lastRemoval.Sub(got.start).Seconds())
		if rate == 0 {
			atMost(t, "seconds", 9, got.seconds)
		}
	}
}

func TestAJobThatAStepWaitsForIsPolledAmongTheLeavers(t *testing.T) {
	config := limited(210, 20, 0)
	config.Jobs, config.Licenses = true, 210
	inBubble(t, config, func(t *testing.T, r *rig) {
		start := time.Now()
		lines := r.apply(r.plan(unguarded, append(twoHundredLeavers(""), hires(1, "")...)...))
		first := slices.MinFunc(lines, func(a, b plan.Line) int { return a.FinishedAt.Compare(b.FinishedAt) })
		atMost(t, "seconds until a removal is known to have freed the licence", 3, first.FinishedAt.Sub(start).Seconds())
	})
}
