package sandbox

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// Stats is what the server has seen and done.
type Stats struct {
	Accepted  int            // calls that were answered neither 401 nor 429; OAuth is left out
	Calls     map[string]int // those calls and OAuth's, by path, such as "/2/team/members/add_v2"
	Writes    int            // accepted calls to routes that write, whatever came of them
	Throttled int            // calls answered 429
	Faults    map[Fault]int

	// What took effect, by the member's address at the time.
	Invitations   map[string]int
	WelcomeEmails map[string]int
	Removals      map[string]int
	Transfers     map[string]int
	Wipes         map[string]int
	KeptAccounts  map[string]int
	Recipients    map[string]string // who got the files

	// Attempts, all refused, while the member's removal job was under way.
	SecondRemovals  map[string]int
	SecondTransfers map[string]int

	Renames map[string]int // by member ID: whom the Rename fault hit
}

func (st *Stats) counters() []*map[string]int {
	return []*map[string]int{
		&st.Calls, &st.Invitations, &st.WelcomeEmails, &st.Removals, &st.Transfers, &st.Wipes,
		&st.KeptAccounts, &st.SecondRemovals, &st.SecondTransfers, &st.Renames,
	}
}

func newStats() Stats {
	st := Stats{Faults: map[Fault]int{}, Recipients: map[string]string{}}
	for _, counter := range st.counters() {
		*counter = map[string]int{}
	}
	return st
}

func (st *Stats) count(path string, write bool) {
	st.Accepted++
	st.Calls[path]++
	if write {
		st.Writes++
	}
}

// Stats returns a copy of the counts so far.
func (s *Server) Stats() Stats {
	defer s.lock()()
	st := s.team.stats
	st.Faults, st.Recipients = maps.Clone(st.Faults), maps.Clone(st.Recipients)
	for _, counter := range st.counters() {
		*counter = maps.Clone(*counter)
	}
	return st
}

// Members returns everyone who was ever on the team, in the order they came.
// Group names are sorted.
func (s *Server) Members() []Member {
	defer s.lock()()
	return each(s.team.members, s.team.snapshot)
}

// Member returns the latest holder of an address, removed or not.
func (s *Server) Member(email string) (Member, bool) {
	defer s.lock()()
	if m := s.team.byEmail[strings.ToLower(email)]; m != nil {
		return s.team.snapshot(m), true
	}
	return Member{}, false
}

// Groups returns the groups that have not been deleted, oldest first.
func (s *Server) Groups() []Group {
	defer s.lock()()
	var groups []Group
	for _, g := range s.team.groups {
		if !g.deleted {
			groups = append(groups, g.Group)
		}
	}
	return groups
}

// Edit changes a member behind the client's back and past all rules, as when
// another admin steps in or an invitee joins. The ID stays, and change must not
// call the Server. Edit panics if nobody has the address.
func (s *Server) Edit(email string, change func(*Member)) {
	defer s.lock()()
	m := s.team.mustFind(email)
	edited := s.team.snapshot(m)
	change(&edited)
	s.team.overwrite(m, edited)
}

// Add puts someone on the team behind the client's back and past all rules, as
// when another admin does. Unless their dates say otherwise, they join now.
func (s *Server) Add(given Member) {
	defer s.lock()()
	s.team.overwrite(s.team.newMember(given.ID), given)
}

// Remove removes a member as another admin would, with their files going to
// recipient unless that is blank. It counts in no Stats, and panics if nobody
// has one of the addresses.
func (s *Server) Remove(email, recipient string) {
	defer s.lock()()
	var to *member
	if recipient != "" {
		to = s.team.mustFind(recipient)
	}
	s.team.remove(s.team.mustFind(email), to, removalArg{})
}

// Record adds something that happens now to the log, whatever h.At says.
func (s *Server) Record(h Happening) {
	defer s.lock()()
	s.team.log.add(s.team.eventOf(h), s.team.now)
}

// mustFind also takes a member ID, for an address that several accounts had.
func (t *team) mustFind(email string) *member {
	m := cmp.Or(t.byID[email], t.byEmail[strings.ToLower(email)])
	if m == nil {
		panic(fmt.Sprintf("sandbox: no member has the address %q", email))
	}
	return m
}

// Advance moves the server's clock on: past RecoveryWindow, say. Jobs and
// access tokens age with it.
func (s *Server) Advance(d time.Duration) {
	defer s.lock()()
	s.skipped += d
}

func (t *team) snapshot(m *member) Member {
	out := Member{
		ID: m.id, Email: m.email, ExternalID: m.externalID, GivenName: m.given, Surname: m.surname,
		Status: m.status, Recoverable: t.recoverable(m), Disconnected: m.disconnected, Verified: m.verified,
		Limited: m.limited, SecondaryEmails: slices.Clone(m.secondary), UnverifiedEmails: slices.Clone(m.unverified), Role: m.role,
	}
	for _, s := range m.memberships {
		out.Groups = append(out.Groups, s.group.Name)
		if s.owner {
			out.Owns = append(out.Owns, s.group.Name)
		}
	}
	slices.Sort(out.Groups)
	slices.Sort(out.Owns)
	return out
}
