package apiclient

import (
	"math"
	"slices"
	"time"
)

const (
	// Rates are in calls a second. From fastest on, there is no pacing.
	slowest = 0.5
	fastest = 100_000
	// remembered is how many calls a round is judged by, at least.
	remembered = 2048
	// fewCalls is how many calls it takes to tell their speed.
	fewCalls = 32
	// doubleWithin is the longest that a rate takes to double without a 429.
	doubleWithin = 45 * time.Second
)

// rateRound is the calls between two rate-limit pauses. It reads the server as a
// token bucket of unknown rate and size. The rate lies between what the
// round got through, its pause counted in, and how fast it was going at the
// end; each round narrows that range for the next.
type rateRound struct {
	start time.Time
	// rate is the rate at the start; +Inf while the limit is searched for. It has
	// doubled after doubleAfter calls.
	rate, doubleAfter float64
	// emptyAt is when the last round ran dry, and lastLow what it got through.
	emptyAt time.Time
	lastLow float64
	// lastRate and lastAccepted are that round's too, if it was paced.
	lastRate     float64
	lastAccepted int
	// proven is the best rate that the server has kept up between two 429s.
	proven float64

	// crowded counts the calls that succeeded with others in flight.
	accepted, crowded, refused int
	// recent holds when the latest accepted calls were sent.
	recent []time.Time
	// The first refused call was sent at refusedAt, and answered at endedAt.
	refusedAt, endedAt time.Time
}

func (s *rateRound) searching() bool { return math.IsInf(s.rate, 1) }

// accept records a call, sent at that time, that got any answer but a 429.
func (s *rateRound) accept(sent time.Time) {
	s.accepted++
	if len(s.recent) == 2*remembered {
		s.recent = slices.Delete(s.recent, 0, remembered)
	}
	s.recent = append(s.recent, sent)
}

func (s *rateRound) refuse(sent, answered time.Time) {
	if s.refused++; s.refused == 1 {
		s.refusedAt, s.endedAt = sent, answered
	}
}

// rateAt climbs gently at first, where the limit probably is, and ever faster
// once that looks out of date.
func (s *rateRound) rateAt(now time.Time) float64 {
	if s.searching() {
		return s.rate
	}
	x := max(float64(s.accepted)/s.doubleAfter, now.Sub(s.start).Seconds()/doubleWithin.Seconds())
	return s.rate * math.Exp2(x*x)
}

// next judges a round that has ended, and gives the one that starts at resume.
func (s *rateRound) next(resume time.Time, ceiling float64) *rateRound {
	// The server's pause began when it refused, not when its answer arrived.
	low, high := s.bounds(resume.Add(-s.endedAt.Sub(s.refusedAt)))
	going := min(s.rateAt(s.refusedAt), ceiling)
	n := &rateRound{start: resume, rate: math.Inf(1), emptyAt: s.refusedAt, lastLow: low}
	paced := s.rateAt(s.refusedAt) < fastest
	repeated := s.accepted > 0 && math.Abs(low-s.lastLow) <= 0.15*low

	switch {
	case going < 0.9*s.proven, going < 0.9*s.lastRate && s.accepted < s.lastAccepted/2:
		// Refused below a rate that is known to work, or far sooner for going
		// slower: the limit has fallen, or this 429 was not about the rate.
		// Either way the search starts afresh.
		return n
	case !paced && s.refused == 1 && s.accepted < fewCalls && !repeated:
		// One 429 after a few calls is no measure of a limit.
		return n
	}
	if paced {
		n.lastRate, n.lastAccepted = s.rate, s.accepted
	}
	if span := s.refusedAt.Sub(s.emptyAt).Seconds(); !s.emptyAt.IsZero() && span > 0 {
		// Two calls are spared for what the bucket held at either end.
		n.proven = max(s.proven, float64(s.accepted-2)/span)
	}

	high = max(low, min(high, going, 8*low))
	weight := 0.52
	if repeated && paced {
		// The same throughput at two speeds is the limit itself.
		weight = 0.1
	}
	n.rate = slowest
	if low > 0 {
		n.rate = max(slowest, low*math.Pow(high/low, weight))
	}
	if paced && s.refused == 1 {
		// Two stray 429s close together would read as a tiny limit.
		n.rate = max(n.rate, min(s.rate, ceiling)/2)
	}
	// The more calls bear the estimate out, the longer it is trusted.
	n.doubleAfter = min(max(24*float64(s.accepted), 4), max(300, 20*n.rate))
	return n
}

// bounds gives the best throughput of any span that ends with the pause (so
// that idle time does not count), and the speed of the last few calls.
func (s *rateRound) bounds(resume time.Time) (low, high float64) {
	if len(s.recent) == 0 {
		return 0, 0
	}
	slices.SortFunc(s.recent, time.Time.Compare)
	for i, at := range s.recent {
		low = max(low, float64(len(s.recent)-i)/max(resume.Sub(at), minRetryAfter).Seconds())
	}
	// Workers send in waves, and a window that cuts one in two reads too slow.
	// Of several lengths, the best is one that starts with a wave.
	for calls := fewCalls * 3 / 4; calls <= fewCalls; calls++ {
		last := s.recent[max(0, len(s.recent)-calls):]
		high = max(high, float64(len(last))/max(s.endedAt.Sub(last[0]), time.Microsecond).Seconds())
	}
	return low, high
}
