package plan

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// index finds a team's members and groups. Members who are past recovery are
// only among the removed: they hold nothing, and coming back is an ordinary add.
type index struct {
	team *Team
	// whole says that the team had been listed when the index was made.
	whole    bool
	accounts *match.Team

	groupByID, groupByName, groupByFolded map[string]*Group
}

func newIndex(team *Team) *index {
	accounts := make([]match.Account, len(team.Members))
	for i := range accounts {
		accounts[i] = team.Members[i].account()
	}
	x := &index{team: team, whole: team.Whole, accounts: match.NewTeam(accounts)}
	x.addGroups()
	return x
}

// account is the member as matching sees them.
func (m *Member) account() match.Account {
	a := match.Account{MemberID: m.ID, ID: tidy(m.ExternalID), Email: strings.ToLower(m.Email), Name: names.Name{Given: m.GivenName, Surname: m.Surname}, Began: dayOf(m.began())}
	for _, address := range m.SecondaryEmails {
		a.Secondary = append(a.Secondary, strings.ToLower(address))
	}
	switch {
	case m.Status == Invited:
		a.State = match.Invited
	case m.Status == Suspended:
		a.State = match.Suspended
	case m.Status == Removed && m.Recoverable:
		a.State = match.Recoverable
	case m.Status == Removed:
		a.State = match.Gone
	}
	return a
}

// began is when the member joined or, if they have not yet, was invited.
func (m *Member) began() time.Time {
	if m.JoinedOn.IsZero() {
		return m.InvitedOn
	}
	return m.JoinedOn
}

// member returns the member behind an account, or nil for none.
func (x *index) member(a *match.Account) *Member {
	if a == nil {
		return nil
	}
	return &x.team.Members[a.Ref]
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

func (x *index) byID(id string) *Member { return x.member(x.accounts.ByMemberID(id)) }

func (x *index) email(address string) *Member {
	return x.member(x.accounts.ByEmail(strings.ToLower(address)))
}

func (x *index) secondary(address string) *Member {
	return x.member(x.accounts.BySecondary(strings.ToLower(address)))
}

func (x *index) external(id string) *Member { return x.member(x.accounts.ByID(tidy(id))) }

// person finds a member by an address, a member ID or an external ID.
func (x *index) person(who string) *Member {
	return cmp.Or(x.email(who), x.byID(who), x.external(who))
}

// anyMatch finds the member whom a row's best key names, unconfirmed.
func (x *index) anyMatch(r *Row) *Member {
	if m := cmp.Or(x.byID(r.MemberID), x.external(r.ExternalID)); m != nil {
		return m
	}
	return cmp.Or(x.email(r.Email), x.email(r.NewEmail))
}

// removedAccounts returns the removed members who had a profile's address or external ID.
func (x *index) removedAccounts(p *Profile) (members []*Member) {
	for _, a := range slices.Concat(x.accounts.Removed(match.Unpadded(tidy(p.ExternalID))), x.accounts.Removed(strings.ToLower(p.Email))) {
		if m := x.member(a); !slices.Contains(members, m) {
			members = append(members, m)
		}
	}
	return members
}

// wasHeld reports whether a removed account had an address.
func (x *index) wasHeld(address string) bool {
	return len(x.accounts.Removed(strings.ToLower(address))) > 0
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
