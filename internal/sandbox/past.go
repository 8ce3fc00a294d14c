package sandbox

import (
	"cmp"
	"slices"
	"time"
)

// What can happen to a member, besides getting another status.
const (
	SignIn   = "sign_in"
	Transfer = "transfer"
)

// Happening is an event from before the server started. An invitation or a
// suspension also sets the member's date for it; their status is the Config's.
type Happening struct {
	At    time.Time
	Email string
	What  string // the new status, SignIn or Transfer
	// Detail is the status before, blank if the log does not say; or the address that got the files.
	Detail string
}

// relive gives the past's events by time.
func (t *team) relive(past []Happening) []event {
	past = slices.SortedStableFunc(slices.Values(past), func(a, b Happening) int { return a.At.Compare(b.At) })
	return each(past, func(h Happening) event {
		m := t.mustFind(h.Email)
		// The log of the present must follow that of the past.
		e := event{at: min(h.At.Unix(), t.now.Unix()), kind: statusChanged, actor: t.actor(), who: m.identity, from: h.Detail, to: h.What}
		switch h.What {
		case SignIn:
			return event{at: e.at, kind: signedIn, filler: true, actor: m.identity, who: m.identity}
		case Transfer:
			m.files = filesMoved
			return event{at: e.at, kind: filesTransferred, actor: e.actor, who: m.identity, other: t.mustFind(h.Detail).identity}
		case Invited:
			m.invitedOn, e.from = h.At, cmp.Or(e.from, notJoined)
		case Suspended:
			m.suspendedOn = h.At
		}
		return e
	})
}
