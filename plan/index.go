package plan

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// index finds a team's members and groups. Members who are past recovery are
// only in removed: they hold nothing, and coming back is an ordinary add.
type index struct {
	team *Team
	// whole says that the team had been listed when the index was made.
	whole                     bool
	byID, byExternal, byEmail map[string]*Member
	bySecondary               map[string]*Member
	// byUnpadded holds the members whose external ID has leading zeros.
	byUnpadded map[string]*Member
	// removed holds every removed account under its member ID, its address and
	// its unpadded external ID, any of which several may have had.
	removed map[string][]*Member
	// byName is built on first use, as most plans never look a name up.
	byName func() hashes

	groupByID, groupByName, groupByFolded map[string]*Group
}

func newIndex(team *Team) *index {
	n := len(team.Members)
	x := &index{
		team: team, whole: team.Whole,
		byID: make(map[string]*Member, n), byExternal: make(map[string]*Member, n), byEmail: make(map[string]*Member, n),
		bySecondary: map[string]*Member{}, byUnpadded: map[string]*Member{}, removed: map[string][]*Member{},
	}
	for i := range team.Members {
		x.addMember(&team.Members[i])
	}
	x.addGroups()
	x.byName = sync.OnceValue(func() hashes {
		names := make([]hashed, 0, n)
		for i := range team.Members {
			if m := &team.Members[i]; m.onTeam() {
				names = append(names, hashed{hash: nameKey(m.GivenName, m.Surname), at: int32(i)})
			}
		}
		return newHashes(names)
	})
	return x
}

func (x *index) addGroups() {
	x.groupByID, x.groupByName, x.groupByFolded = map[string]*Group{}, map[string]*Group{}, map[string]*Group{}
	for i := range x.team.Groups {
		g := &x.team.Groups[i]
		x.groupByID[g.ID], x.groupByName[tidy(g.Name)] = g, g
		if _, twice := x.groupByFolded[fold(g.Name)]; twice {
			x.groupByFolded[fold(g.Name)] = nil // only the exact spelling tells them apart
		} else {
			x.groupByFolded[fold(g.Name)] = g
		}
	}
}

func (x *index) addMember(m *Member) {
	put := func(in map[string]*Member, key string) {
		if key != "" && !in[key].onTeam() {
			in[key] = m
		}
	}
	id := tidy(m.ExternalID)
	if m.onTeam() || m.Recoverable {
		put(x.byID, m.ID)
		put(x.byExternal, id)
		put(x.byEmail, strings.ToLower(m.Email))
	}
	if !m.onTeam() {
		for _, key := range [...]string{m.ID, unpadded(id), strings.ToLower(m.Email)} {
			if key != "" {
				x.removed[key] = append(x.removed[key], m)
			}
		}
		return
	}
	if bare := unpadded(id); bare != id {
		put(x.byUnpadded, bare)
	}
	for _, address := range m.SecondaryEmails {
		put(x.bySecondary, strings.ToLower(address))
	}
}

func (x *index) email(address string) *Member { return x.byEmail[strings.ToLower(address)] }

func (x *index) secondary(address string) *Member { return x.bySecondary[strings.ToLower(address)] }

func (x *index) external(id string) *Member { return x.byExternal[tidy(id)] }

// padded finds a member whose external ID differs only in its leading zeros.
func (x *index) padded(id string) *Member {
	if m := cmp.Or(x.byUnpadded[unpadded(id)], x.byExternal[unpadded(id)]); m.onTeam() && m.ExternalID != id {
		return m
	}
	return nil
}

// person finds a member by an address, a member ID or an external ID.
func (x *index) person(who string) *Member {
	return cmp.Or(x.email(who), x.byID[who], x.external(who))
}

// anyMatch finds the member whom a row is most likely about, unconfirmed.
func (x *index) anyMatch(r *Row) *Member {
	if m := cmp.Or(x.byID[r.MemberID], x.external(r.ExternalID)); m != nil {
		return m
	}
	return cmp.Or(x.email(r.Email), x.email(r.NewEmail))
}

// removedAccounts returns the removed members who had a profile's address or external ID.
func (x *index) removedAccounts(p *Profile) (members []*Member) {
	for _, m := range slices.Concat(x.removed[unpadded(tidy(p.ExternalID))], x.removed[strings.ToLower(p.Email)]) {
		if !slices.Contains(members, m) {
			members = append(members, m)
		}
	}
	return members
}

// mostNamesakes bounds the work for a name that thousands have, as a placeholder may.
const mostNamesakes = 1000

// named returns the members who have a row's name.
func (x *index) named(r *Row) (members []*Member) {
	if key := nameKey(r.GivenName, r.Surname); key != 0 {
		for i := range x.byName().find(key, mostNamesakes) {
			members = append(members, &x.team.Members[i])
		}
	}
	return members
}

// group finds a group by its name, in any case.
func (x *index) group(name string) *Group {
	return cmp.Or(x.groupByName[tidy(name)], x.groupByFolded[fold(name)])
}

func (x *index) groupNames() []string {
	names := make([]string, len(x.team.Groups))
	for i, g := range x.team.Groups {
		names[i] = g.Name
	}
	slices.Sort(names)
	return names
}

// ParseWho reads an address, a member ID or an external ID.
func ParseWho(text string) Who {
	switch {
	case strings.HasPrefix(text, "dbmid:"):
		return Who{MemberID: text}
	case strings.Contains(text, "@"):
		return Who{Email: strings.ToLower(text)}
	}
	return Who{ExternalID: text}
}
