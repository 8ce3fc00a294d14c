package apiclient

import (
	"context"
	"errors"
	"hash/maphash"
	"time"
)

// streamEvents yields each event once, though the log may have to be read again in part.
func (c *Client) streamEvents(ctx context.Context, filter EventFilter, yield func(Event) bool) error {
	var trail eventTrail
	since, seed, pg := filter.Since, maphash.MakeSeed(), c.conn.newPager("events")
	if filter.Type != "" {
		// Reading by type means many short listings, whose first pages add up.
		pg.what, pg.showFirst = filter.Type+" events", true
	}
	for stalls := 0; stalls < maxStalls; {
		p, err := nextPage(pg, func(req pageRequest) (page[Event], error) { return c.api.events(ctx, filter, req) })
		if shrunk := errors.Is(err, errShrunk); shrunk || pg.cursor != "" && lostCursor(err) {
			at := trail.newest
			if reset, ok := errors.AsType[*resetError](err); ok && !reset.at.IsZero() {
				at = reset.at
			}
			if shrunk {
				// Pages shrink only a few times, so each time can afford the safest rewind.
				trail.rewinds, stalls = 0, 0
			}
			from := trail.rewind(at, stalls >= maxStalls/4)
			if from.Before(since) {
				from = since
			}
			filter.Since, pg.cursor = from, ""
			stalls++
			continue
		} else if err != nil {
			return err
		}
		for i := range p.items {
			e := &p.items[i]
			if !trail.isNew(e.Time, fingerprint(seed, e)) {
				continue
			}
			pg.read, stalls = trail.count, 0
			// v1 does not say whether its end is exclusive.
			if (filter.Until.IsZero() || e.Time.Before(filter.Until)) && !yield(*e) {
				return nil
			}
		}
		if !p.more {
			return nil
		}
		if p.cursor == pg.cursor {
			stalls++
		}
		pg.cursor = p.cursor
	}
	return stalled()
}

// fingerprint stands in for an ID, which Dropbox does not give its events. It
// covers all that a caller can see of one.
func fingerprint(seed maphash.Seed, e *Event) uint64 {
	var h maphash.Hash
	h.SetSeed(seed)
	maphash.WriteComparable(&h, e.Time.UnixNano())
	maphash.WriteComparable(&h, [...]string{e.Category, e.Type, e.Description, e.Actor, e.ActorID, e.IPAddress})
	for _, p := range e.Participants {
		maphash.WriteComparable(&h, p)
	}
	for _, a := range e.Assets {
		maphash.WriteComparable(&h, a)
	}
	_, _ = h.Write(e.Details)
	return h.Sum64()
}

// trailLength is how many events are remembered, at 16 bytes each.
const trailLength = 100_000

// eventTrail remembers the latest events, to know them again after a reset.
type eventTrail struct {
	ring  []trailMark
	count int
	// forgotten is the newest time among the events that have left the ring.
	forgotten, newest time.Time
	// disorder is the most that an event has lagged behind an earlier one.
	disorder time.Duration
	// reached is the furthest that a lost cursor had got.
	reached time.Time
	rewinds int
	// again counts the events to drop. Equal events do occur, so a set won't do.
	again map[uint64]int
}

type trailMark struct {
	sum  uint64
	unix int64
}

func (t *eventTrail) isNew(at time.Time, sum uint64) bool {
	if t.again[sum] > 0 {
		t.again[sum]--
		return false
	}
	if at.After(t.newest) {
		t.newest = at
	} else if !at.IsZero() {
		t.disorder = max(t.disorder, t.newest.Sub(at))
	}
	mark := trailMark{sum, at.Unix()}
	if len(t.ring) < trailLength {
		t.ring = append(t.ring, mark)
	} else {
		old := &t.ring[t.count%trailLength]
		if oldAt := time.Unix(old.unix, 0); oldAt.After(t.forgotten) {
			t.forgotten = oldAt
		}
		*old = mark
	}
	t.count++
	return true
}

// rewind gives the time to read on from, after a cursor was lost at about at.
// As events are unsorted it goes back further, but never to events that it
// could no longer know again: the first few times to the start, then by twice
// the disorder seen. In a hurry, when resets come faster than the overlap can
// be read, it takes Dropbox's word.
func (t *eventTrail) rewind(at time.Time, hurry bool) time.Time {
	const fullRewinds = 3
	t.again = make(map[uint64]int, len(t.ring))
	for _, mark := range t.ring {
		t.again[mark.sum]++
	}
	// A cursor lost within the overlap has not undone what came before.
	if at.Before(t.reached) {
		at = t.reached
	}
	t.reached = at
	switch t.rewinds++; {
	case hurry:
		return at
	case t.count <= trailLength && t.rewinds <= fullRewinds:
		return time.Time{}
	}
	from := at.Add(-t.disorder).Add(-t.disorder).Add(-time.Minute)
	if safe := t.forgotten.Add(time.Second); from.Before(safe) {
		from = safe
	}
	if from.After(at) {
		return at
	}
	return from
}
