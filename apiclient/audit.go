package apiclient

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// EventFilter picks events. A zero field picks all.
type EventFilter struct {
	// Since is inclusive, and Until exclusive.
	Since, Until time.Time
	// Category is one of Dropbox's, such as "members" or "groups".
	Category string
	// User is the address or member ID of someone who takes part in the event.
	User string
}

// Events streams the audit log in flat memory, in Dropbox's order, which is
// not strictly by time. An error is its last value.
//
// When Dropbox resets its cursor, reading resumes somewhat before the time
// that Dropbox names, and the events that come again are dropped.
func (c *Client) Events(ctx context.Context, filter EventFilter) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		filter, err := c.resolve(ctx, filter)
		if err == nil {
			err = c.streamEvents(ctx, filter, func(e Event) bool { return yield(e, nil) })
		}
		if err != nil {
			yield(Event{}, err)
		}
	}
}

// resolve checks a filter, and puts its user into the protocol's terms.
func (c *Client) resolve(ctx context.Context, f EventFilter) (_ EventFilter, err error) {
	f.Category = strings.ToLower(f.Category)
	if known := c.api.eventCategories(); f.Category != "" && !slices.Contains(known, f.Category) {
		return f, &Error{Kind: Refused, Tag: tagBadRequest, Message: fmt.Sprintf(
			"The audit log has no category %q. Use one of: %s.", f.Category, strings.Join(known, ", "))}
	}
	if !f.Until.IsZero() && f.Until.Before(f.Since) {
		return f, &Error{Kind: Refused, Tag: "invalid_time_range", Message: explain("invalid_time_range")}
	}
	if f.User != "" {
		f.User, err = c.api.eventUser(ctx, userKey(f.User))
	}
	return f, err
}

func userKey(user string) key {
	if strings.Contains(user, "@") {
		return key{plan.FieldEmail, strings.ToLower(user)}
	}
	return key{plan.FieldMemberID, user}
}

func (c *Client) streamEvents(ctx context.Context, filter EventFilter, yield func(Event) bool) error {
	var trail eventTrail
	since, cursor := filter.Since, ""
	for stalls := 0; stalls < maxStalls; {
		p, err := c.api.events(ctx, filter, cursor)
		if cursor != "" && lostCursor(err) {
			at := trail.newest
			if reset, ok := errors.AsType[*resetError](err); ok && !reset.at.IsZero() {
				at = reset.at
			}
			from := trail.rewind(at, stalls >= maxStalls/4)
			if from.Before(since) {
				from = since
			}
			filter.Since, cursor = from, ""
			stalls++
			continue
		} else if err != nil {
			return err
		}
		for _, e := range p.items {
			if !trail.isNew(e) {
				continue
			}
			stalls = 0
			// v1 does not say whether its end is exclusive.
			if (filter.Until.IsZero() || e.Time.Before(filter.Until)) && !yield(e.Event) {
				return nil
			}
		}
		if !p.more {
			return nil
		}
		if p.cursor == cursor {
			stalls++
		}
		cursor = p.cursor
	}
	return stalled()
}

// resetError is a reset audit cursor, with the time that it had got to.
type resetError struct {
	at  time.Time
	err *Error
}

func (e *resetError) Error() string { return e.err.Message }
func (e *resetError) Unwrap() error { return e.err }

// loggedEvent is an event with a fingerprint, as Dropbox gives events no ID.
type loggedEvent struct {
	Event
	sum uint64
}

// eventPage is a page of the log, in both versions.
type eventPage struct {
	pageEnd
	Events []json.RawMessage `json:"events"`
}

// decodeEvents keeps an event even if part of it has an unexpected shape:
// Unmarshal fills in the rest, and a gap in an audit log is worse.
func decodeEvents[W any](p eventPage, convert func(*W) Event) page[loggedEvent] {
	return pageOf(p.pageEnd, p.Events, func(raw *json.RawMessage) loggedEvent {
		var w W
		_ = json.Unmarshal(*raw, &w)
		sum := fnv.New64a()
		_, _ = sum.Write(*raw)
		e := convert(&w)
		if string(e.Details) == "null" {
			e.Details = nil
		}
		return loggedEvent{e, sum.Sum64()}
	})
}

// eventTime is zero for a time that cannot be read.
func eventTime(text string) time.Time {
	t, _ := time.Parse(time.RFC3339, text)
	return t.UTC()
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
// As events are unsorted it goes back further: to the start while that is
// cheap, else by twice the disorder seen, but never to events that it could no
// longer know again. In a hurry, when resets come faster than the overlap can
// be read, it takes Dropbox's word.
func (t *eventTrail) rewind(at time.Time, hurry bool) time.Time {
	t.again = make(map[uint64]int, len(t.ring))
	for _, mark := range t.ring {
		t.again[mark.sum]++
	}
	switch {
	case hurry:
		return at
	case t.count <= 2*maxPage:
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
