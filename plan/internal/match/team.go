package match

import (
	"sync"

	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// Team finds accounts by their keys and names.
type Team struct {
	accounts []Account
	// The first three hold the accounts that are on the team or recoverable.
	byMemberID, byID, byEmail map[string]*Account
	// byUnpadded holds the accounts whose ID has leading zeros.
	bySecondary, byUnpadded map[string]*Account
	// removed holds every removed account under its member ID, its address and its
	// unpadded ID, any of which several may have had.
	removed map[string][]*Account
	// byName is built on first use, as most rosters never need it.
	byName func() hashes
}

// NewTeam indexes the accounts, which must not change afterwards.
func NewTeam(accounts []Account) *Team {
	holders := 0
	for i := range accounts {
		if accounts[i].State != Gone {
			holders++
		}
	}
	t := &Team{
		accounts:   accounts,
		byMemberID: make(map[string]*Account, holders), byID: make(map[string]*Account, holders), byEmail: make(map[string]*Account, holders),
		bySecondary: map[string]*Account{}, byUnpadded: map[string]*Account{}, removed: map[string][]*Account{},
	}
	for i := range accounts {
		t.add(&accounts[i])
	}
	t.byName = sync.OnceValue(func() hashes {
		entries := make([]hashed, 0, holders)
		for i := range accounts {
			if accounts[i].OnTeam() {
				entries = append(entries, hashed{hash: accounts[i].Name.Key(), at: int32(i)})
			}
		}
		return newHashes(entries)
	})
	return t
}

func (t *Team) add(a *Account) {
	put := func(in map[string]*Account, key string) {
		if key != "" && !in[key].OnTeam() {
			in[key] = a
		}
	}
	if a.State != Gone {
		put(t.byMemberID, a.MemberID)
		put(t.byID, a.ID)
		put(t.byEmail, a.Email)
	}
	if !a.OnTeam() {
		for _, key := range [...]string{a.MemberID, Unpadded(a.ID), a.Email} {
			if key != "" {
				t.removed[key] = append(t.removed[key], a)
			}
		}
		return
	}
	if bare := Unpadded(a.ID); bare != a.ID {
		put(t.byUnpadded, bare)
	}
	for _, address := range a.Secondary {
		put(t.bySecondary, address)
	}
}

// ByMemberID, ByID and ByEmail find an account that is on the team or recoverable.
func (t *Team) ByMemberID(id string) *Account { return t.byMemberID[id] }

// ByID is like [Team.ByMemberID].
func (t *Team) ByID(id string) *Account { return t.byID[id] }

// ByEmail is like [Team.ByMemberID].
func (t *Team) ByEmail(address string) *Account { return t.byEmail[address] }

// BySecondary finds the member who has a verified secondary address.
func (t *Team) BySecondary(address string) *Account { return t.bySecondary[address] }

// Removed returns the removed accounts that had a member ID, an address or an unpadded ID.
func (t *Team) Removed(key string) []*Account { return t.removed[key] }

// padded finds a member whose ID differs only in its leading zeros.
func (t *Team) padded(id string) *Account {
	for _, a := range [...]*Account{t.byUnpadded[Unpadded(id)], t.byID[Unpadded(id)]} {
		if a.OnTeam() && a.ID != id {
			return a
		}
	}
	return nil
}

// mostNamesakes bounds the work for a name that thousands have, as a placeholder may.
const mostNamesakes = 1000

// Named returns the members whose name has the same words.
func (t *Team) Named(n names.Name) (members []*Account) {
	if key := n.Key(); key != 0 {
		for i := range t.byName().find(key, mostNamesakes) {
			members = append(members, &t.accounts[i])
		}
	}
	return members
}
