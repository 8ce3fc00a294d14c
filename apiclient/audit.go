package apiclient

import (
	"context"
	"fmt"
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
	// Type is one type of event, such as [EventSignIn]. It excludes Category, and needs API v2.
	Type string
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

// resetError is a reset audit cursor, with the time that it had got to.
type resetError struct {
	at  time.Time
	err *Error
}

func (e *resetError) Error() string { return e.err.Message }
func (e *resetError) Unwrap() error { return e.err }

// timeOf is zero for a time that is missing or cannot be read.
func timeOf(text string) time.Time {
	if text == "" {
		return time.Time{}
	}
	t, _ := time.Parse(time.RFC3339, text)
	return t.UTC()
}
