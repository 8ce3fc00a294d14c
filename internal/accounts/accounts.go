// Package accounts says which account had an address at a given time.
//
// A company gives a former employee's address to someone new, so several
// accounts can share one. Dropbox lists them in no useful order, and an event
// in its log may name a person by address alone.
package accounts

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// Began is when the member joined or, if they have not, was invited. It is zero
// if Dropbox does not say.
func Began(m *plan.Member) time.Time { return cmp.Or(m.JoinedOn, m.InvitedOn) }

// Compare orders the accounts that had one address, the oldest first. Nobody
// can get the address of someone who is on the team or can be recovered, so
// such an account is the newest, whatever its dates.
func Compare(a, b *plan.Member) int {
	keepsAddress := func(m *plan.Member) int {
		if m.Status != plan.Removed || m.Recoverable {
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(keepsAddress(a), keepsAddress(b)), Began(a).Compare(Began(b)), strings.Compare(a.ID, b.ID))
}

// ByAddress holds the accounts that have each address, the oldest first.
type ByAddress map[string][]*plan.Member

// Index points into members.
func Index(members []plan.Member) ByAddress {
	index := make(ByAddress, len(members))
	for i := range members {
		if m := &members[i]; m.Email != "" {
			index[m.Email] = append(index[m.Email], m)
			slices.SortFunc(index[m.Email], Compare)
		}
	}
	return index
}

// clockSlack is how much earlier than the profile the log may date one event.
const clockSlack = time.Minute

// At returns the newest account with the address that had begun by then, or nil.
func (index ByAddress) At(address string, at time.Time) *plan.Member {
	for _, m := range slices.Backward(index[address]) {
		if !Began(m).After(at.Add(clockSlack)) {
			return m
		}
	}
	return nil
}

// InvitedAt returns the account that an invitation to the address led to, or
// nil. A member joins some time after the invitation.
func (index ByAddress) InvitedAt(address string, at time.Time) *plan.Member {
	for _, m := range index[address] {
		if Began(m).After(at.Add(-clockSlack)) {
			return m
		}
	}
	return index.At(address, at)
}
