package sandbox

import (
	"cmp"
	"slices"
	"time"
)

// What can happen to a member, besides getting another status.
const (
	SignIn     = "sign_in"
	LinkDevice = "link_device"
	Transfer   = "transfer"
)

// Happening is an event that no call caused. An invitation or a suspension also
// sets the member's date for it; their status is the Config's.
type Happening struct {
	At    time.Time
	Email string // or the member ID
	What  string // the new status, SignIn, LinkDevice, Transfer, or a kind of sharing such as AddGuest
	// Detail is the status before, blank if the log does not say; or the address
	// that got the files; or the guest, as an address or as "Name <address>".
	Detail string
	// Path is the file or folder that is shared.
	Path string
}

// relive gives the past's events by time.
func (t *team) relive(past []Happening) []event {
	past = slices.SortedStableFunc(slices.Values(past), func(a, b Happening) int { return a.At.Compare(b.At) })
	return each(past, func(h Happening) event {
		e := t.eventOf(h)
		// The log of the present must follow that of the past.
		e.at = min(h.At.Unix(), t.now.Unix())
		return e
	})
}

func (t *team) eventOf(h Happening) event {
	m := t.mustFind(h.Email)
	if e, isSharing := sharingEvent(h, m); isSharing {
		return e
	}
	e := event{kind: statusChanged, actor: t.actor(), who: m.identity, from: h.Detail, to: h.What}
	switch h.What {
	case SignIn:
		return event{kind: signedIn, filler: true, actor: m.identity, who: m.identity}
	case LinkDevice:
		return event{kind: deviceLinked, filler: true, actor: m.identity, who: m.identity}
	case Transfer:
		m.files = filesMoved
		return event{kind: filesTransferred, actor: e.actor, who: m.identity, other: t.mustFind(h.Detail).identity}
	case Invited:
		m.invitedOn, e.from = h.At, cmp.Or(e.from, notJoined)
	case Suspended:
		m.suspendedOn = h.At
	case Removed:
		e.keptAccount = m.disconnected
	}
	return e
}
