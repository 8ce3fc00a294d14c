package match

import (
	"iter"
	"slices"
	"sync"

	"github.com/rosterbox/rosterbox/plan/internal/lookup"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// Team finds accounts by their keys and names.
type Team struct {
	accounts []Account
	// byKey has each account under its member ID, its unpadded ID and its addresses.
	byKey *lookup.Table
	// byName is built on first use, as most rosters never need it.
	byName func() *lookup.Table
}

// NewTeam indexes the accounts, which must not change afterwards. It sets their Ref.
func NewTeam(accounts []Account) *Team {
	t := &Team{accounts: accounts, byKey: lookup.New(3 * len(accounts))}
	for i := range accounts {
		a := &accounts[i]
		a.Ref = int32(i)
		for _, key := range [...]string{a.MemberID, Unpadded(a.ID), a.Email} {
			t.byKey.AddText(key, i)
		}
		for _, address := range a.Secondary {
			t.byKey.AddText(address, i)
		}
	}
	t.byKey.Seal()
	t.byName = sync.OnceValue(func() *lookup.Table {
		table := lookup.New(len(accounts))
		for i := range accounts {
			if accounts[i].OnTeam() {
				table.Add(accounts[i].Name.Key(), i)
			}
		}
		return table.Seal()
	})
	return t
}

// mostAlikeAccounts bounds the work for a key or name that thousands have, as a placeholder may.
const mostAlikeAccounts = 1000

// with yields the accounts that may have a key.
func (t *Team) with(key string) iter.Seq[*Account] {
	return func(yield func(*Account) bool) {
		if key == "" {
			return
		}
		for i := range t.byKey.Find(lookup.Hash(key), mostAlikeAccounts) {
			if !yield(&t.accounts[i]) {
				return
			}
		}
	}
}

// holder returns the account that has a key: one on the team, or else a recoverable one.
func (t *Team) holder(key string, has func(*Account) bool) (found *Account) {
	for a := range t.with(key) {
		if a.State != Gone && !found.OnTeam() && has(a) {
			found = a
		}
	}
	return found
}

// ByMemberID finds an account that is on the team or recoverable.
func (t *Team) ByMemberID(id string) *Account {
	return t.holder(id, func(a *Account) bool { return a.MemberID == id })
}

// ByID is like [Team.ByMemberID].
func (t *Team) ByID(id string) *Account {
	return t.holder(Unpadded(id), func(a *Account) bool { return a.ID == id })
}

// ByEmail is like [Team.ByMemberID].
func (t *Team) ByEmail(address string) *Account {
	return t.holder(address, func(a *Account) bool { return a.Email == address })
}

// BySecondary finds the member who has a verified secondary address.
func (t *Team) BySecondary(address string) *Account {
	return t.holder(address, func(a *Account) bool { return a.OnTeam() && slices.Contains(a.Secondary, address) })
}

// padded finds a member whose ID differs only in its leading zeros.
func (t *Team) padded(id string) *Account {
	return t.holder(Unpadded(id), func(a *Account) bool { return a.OnTeam() && a.ID != id && Unpadded(a.ID) == Unpadded(id) })
}

// Removed returns the removed accounts that had a member ID, an address or an unpadded ID.
func (t *Team) Removed(key string) []*Account { return t.appendRemoved(nil, key) }

func (t *Team) appendRemoved(removed []*Account, key string) []*Account {
	for a := range t.with(key) {
		if !a.OnTeam() && (a.Email == key || a.MemberID == key || Unpadded(a.ID) == key) {
			removed = append(removed, a)
		}
	}
	return removed
}

// Named returns the members whose name has the same words.
func (t *Team) Named(n names.Name) (members []*Account) {
	key := n.Key()
	if key == 0 {
		return nil
	}
	for i := range t.byName().Find(key, mostAlikeAccounts) {
		if a := &t.accounts[i]; a.Name == n || a.Name.Key() == key {
			members = append(members, a)
		}
	}
	return members
}
