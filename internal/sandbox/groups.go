package sandbox

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
)

// The rules for changing groups, shared by both API versions. One bad member
// refuses a whole change.

type group struct {
	Group
	externalID  string
	created     time.Time
	memberships []*membership // only ever appended to, so that a cursor is a position
	size        int
	deleted     bool
	deleting    bool // a deletion job is under way
}

// membership is one member's place in one group.
type membership struct {
	group  *group
	member *member
	owner  bool
	ended  bool
}

func (g *group) add(m *member, owner bool) {
	s := &membership{group: g, member: m, owner: owner}
	g.memberships, m.memberships = append(g.memberships, s), append(m.memberships, s)
	g.size++
}

func (s *membership) end() {
	s.ended = true
	s.group.size--
	s.member.memberships = slices.DeleteFunc(s.member.memberships, func(other *membership) bool { return other == s })
}

func (m *member) membershipIn(g *group) *membership {
	for _, s := range m.memberships {
		if s.group == g {
			return s
		}
	}
	return nil
}

func (t *team) newGroup(given Group, externalID string) *group {
	given.ID = cmp.Or(given.ID, fmt.Sprintf("g:sandbox%05d", len(t.groups)))
	given.Management = cmp.Or(given.Management, CompanyManaged)
	g := &group{Group: given, externalID: externalID, created: t.now}
	t.groups = append(t.groups, g)
	t.groupByID[g.ID], t.groupByName[strings.ToLower(g.Name)] = g, g
	if externalID != "" {
		t.groupByExternal[externalID] = g
	}
	if g.Everyone {
		t.everyone = append(t.everyone, g)
	}
	t.record(event{kind: groupCreated, group: g})
	return g
}

func (t *team) joinEveryone(m *member) {
	for _, g := range t.everyone {
		if !g.deleted && m.status != Removed && m.membershipIn(g) == nil {
			g.add(m, false)
		}
	}
}

// place puts m in g, or changes whether m owns it.
func (t *team) place(m *member, g *group, owner bool) {
	switch s := m.membershipIn(g); {
	case s == nil:
		g.add(m, owner)
		t.record(event{kind: groupJoined, who: m.identity, group: g, owner: owner})
	case s.owner != owner:
		s.owner = owner
		t.record(event{kind: groupRoleChanged, who: m.identity, group: g, owner: owner})
	}
}

func (t *team) leave(s *membership) {
	s.end()
	t.record(event{kind: groupLeft, who: s.member.identity, group: s.group})
}

// setGroups makes m's groups the named ones, creating any that are missing.
func (t *team) setGroups(m *member, names, owns []string) {
	var wanted []*group
	for _, name := range slices.Concat(names, owns) {
		g := t.groupByName[strings.ToLower(name)]
		if g == nil {
			g = t.newGroup(Group{Name: name}, "")
		}
		t.place(m, g, slices.Contains(owns, name))
		wanted = append(wanted, g)
	}
	for _, s := range slices.Clone(m.memberships) {
		if !s.group.Everyone && !slices.Contains(wanted, s.group) {
			t.leave(s)
		}
	}
	t.joinEveryone(m)
}

// findGroup returns the group, deleted or not, or nil.
func (t *team) findGroup(which groupSelector) *group {
	if which.tag == "group_external_id" {
		return t.groupByExternal[which.value]
	}
	return t.groupByID[which.value]
}

func (t *team) liveGroup(which groupSelector) (*group, error) {
	if g := t.findGroup(which); g != nil && !g.deleted {
		return g, nil
	}
	return nil, refuse("group_not_found")
}

func (t *team) changeableGroup(which groupSelector) (*group, error) {
	g, err := t.liveGroup(which)
	if err == nil && g.Management == SystemManaged {
		return nil, refuse("system_managed_group_disallowed")
	}
	return g, err
}

func (t *team) createGroup(name, management, externalID string) (*group, error) {
	holder := t.groupByExternal[externalID]
	switch {
	case strings.TrimSpace(name) == "" || strings.ContainsFunc(name, unicode.IsControl):
		return nil, refuse("group_name_invalid")
	case management == SystemManaged:
		return nil, refuse("system_managed_group_disallowed")
	case t.groupByName[strings.ToLower(name)] != nil:
		return nil, refuse("group_name_already_used")
	case holder != nil && !holder.deleted:
		return nil, refuse("external_id_already_in_use")
	}
	return t.newGroup(Group{Name: name, Management: management}, externalID), nil
}

func (t *team) startGroupDeletion(which groupSelector) (task, error) {
	if g := t.findGroup(which); g != nil && (g.deleted || g.deleting) {
		return nil, refuse("group_already_deleted")
	}
	g, err := t.changeableGroup(which)
	if err != nil {
		return nil, err
	}
	g.deleting = true
	return func(succeed bool) {
		g.deleting = false
		if !succeed {
			return
		}
		for _, s := range g.memberships {
			if !s.ended {
				s.end()
			}
		}
		g.deleted = true
		delete(t.groupByName, strings.ToLower(g.Name))
		t.record(event{kind: groupDeleted, group: g})
	}, nil
}

// findAll finds current members, or refuses with the list of those who are not.
func (t *team) findAll(users []userSelector) ([]*member, error) {
	if err := atMost(t.cfg.BatchLimit, len(users)); err != nil {
		return nil, err
	}
	var found []*member
	var unknown, outside []string
	for _, who := range users {
		switch m, err := t.current(who); {
		case err == nil:
			found = append(found, m)
		case tagOf(err) == "user_not_found":
			unknown = append(unknown, who.value)
		default:
			outside = append(outside, who.value)
		}
	}
	switch {
	case unknown != nil:
		return nil, &refusal{Tag: "users_not_found", UsersNotFound: unknown}
	case outside != nil:
		return nil, &refusal{Tag: "members_not_in_team", NotInTeam: outside}
	}
	return found, nil
}

type memberAccess struct {
	User   userSelector `json:"user" spec:"required"`
	Access accessType   `json:"access_type" spec:"required"`
}

func (t *team) addToGroup(which groupSelector, joiners []memberAccess) (*group, error) {
	g, err := t.changeableGroup(which)
	if err != nil {
		return nil, err
	}
	found, err := t.findAll(each(joiners, func(j memberAccess) userSelector { return j.User }))
	if err != nil {
		return nil, err
	}
	var owners []string
	for i, m := range found {
		if m.membershipIn(g) != nil || slices.Contains(found[:i], m) {
			return nil, refuse("duplicate_user")
		}
		if joiners[i].Access == asOwner {
			if m.status == Suspended {
				return nil, refuse("user_must_be_active_to_be_owner")
			}
			owners = append(owners, joiners[i].User.value)
		}
	}
	if owners != nil && g.Management == CompanyManaged {
		return nil, &refusal{Tag: "user_cannot_be_manager_of_company_managed_group", CannotManage: owners}
	}
	for i, m := range found {
		t.place(m, g, joiners[i].Access == asOwner)
	}
	return g, nil
}

func (t *team) removeFromGroup(which groupSelector, users []userSelector) (*group, error) {
	g, err := t.changeableGroup(which)
	if err != nil {
		return nil, err
	}
	found, err := t.findAll(users)
	if err != nil {
		return nil, err
	}
	for i, m := range found {
		if m.membershipIn(g) == nil || slices.Contains(found[:i], m) {
			return nil, refuse("member_not_in_group")
		}
	}
	for _, m := range found {
		t.leave(m.membershipIn(g))
	}
	return g, nil
}

func (t *team) changeAccess(which groupSelector, change memberAccess) (*group, error) {
	g, err := t.changeableGroup(which)
	if err != nil {
		return nil, err
	}
	m := t.find(change.User)
	switch {
	case m == nil || m.membershipIn(g) == nil:
		return nil, refuse("member_not_in_group")
	case change.Access == asOwner && g.Management == CompanyManaged:
		return nil, refuse("user_cannot_be_manager_of_company_managed_group")
	}
	t.place(m, g, change.Access == asOwner)
	return g, nil
}
