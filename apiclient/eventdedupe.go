package apiclient

import (
	"context"
	"errors"
	"time"
)

// streamEvents yields each event once, though the log may have to be read again in part.
func (c *Client) streamEvents(ctx context.Context, filter EventFilter, yield func(Event) bool) error {
	var trail eventTrail
	since, pg := filter.Since, c.conn.newPager("events")
	for stalls := 0; stalls < maxStalls; {
		p, err := nextPage(pg, func(req pageRequest) (page[loggedEvent], error) { return c.api.events(ctx, filter, req) })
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
		for _, e := range p.items {
			if !trail.isNew(e) {
				continue
			}
			pg.read, stalls = trail.count, 0
			// v1 does not say whether its end is exclusive.
			if (filter.Until.IsZero() || e.Time.Before(filter.Until)) && !yield(e.Event) {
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

func (t *eventTrail) isNew(e loggedEvent) bool {
	if t.again[e.sum] > 0 {
		t.again[e.sum]--
		return false
	}
	if e.Time.After(t.newest) {
		t.newest = e.Time
	} else if !e.Time.IsZero() {
		t.disorder = max(t.disorder, t.newest.Sub(e.Time))
	}
	mark := trailMark{e.sum, e.Time.Unix()}
	if len(t.ring) < trailLength {
		t.ring = append(t.ring, mark)
	} else {
		old := &t.ring[t.count%trailLength]
		if at := time.Unix(old.unix, 0); at.After(t.forgotten) {
			t.forgotten = at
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
