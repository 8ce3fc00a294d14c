package sandbox

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// tenureYears puts a Config's members on the team before any end date that a roster is likely to give.
const tenureYears = 14

// identity is how a member was known at one time. It never changes, so that
// audit events can share it instead of copying it.
type identity struct {
	no                                    int // place in team.members
	id, email, externalID, given, surname string
}

// accountID has the 40 characters that the spec demands.
func (i *identity) accountID() string { return fmt.Sprintf("dbid:%035d", i.no) }

func (i *identity) displayName() string { return strings.TrimSpace(i.given + " " + i.surname) }

type member struct {
	*identity
	status                string
	verified              bool
	limited               bool
	secondary, unverified []string
	role                  string
	memberships           []*membership

	invitedOn, joinedOn, suspendedOn, removedOn time.Time

	recoverableUntil  time.Time
	disconnected      bool
	files             fileState
	formerRole        string
	formerMemberships []*membership

	leaving   bool // a removal job is under way
	receiving int  // transfers under way to this member
}

// team is the state behind every route, with an index for each lookup.
type team struct {
	cfg Config
	now time.Time // of the call or job being carried out

	members     []*member // only ever appended to, so that a cursor is a position
	byID        map[string]*member
	byEmail     map[string]*member
	bySecondary map[string]*member
	byExternal  map[string]*member
	topAdmins   map[*member]bool
	headcount   map[string]int // by status
	limited     int            // members on the team who use no licence
	otherTeams  map[string]bool
	signedIn    *member

	groups          []*group // only ever appended to
	everyone        []*group
	groupByID       map[string]*group
	groupByName     map[string]*group
	groupByExternal map[string]*group

	log   auditLog
	stats Stats
}

func newTeam(cfg Config) *team {
	n := len(cfg.Members)
	t := &team{
		cfg: cfg, now: cfg.Now(), stats: newStats(),
		byID: make(map[string]*member, n), byEmail: make(map[string]*member, n), byExternal: make(map[string]*member, n),
		bySecondary: map[string]*member{}, topAdmins: map[*member]bool{}, headcount: map[string]int{}, otherTeams: map[string]bool{},
		groupByID: map[string]*group{}, groupByName: map[string]*group{}, groupByExternal: map[string]*group{},
	}
	t.cfg.Members, t.cfg.Groups = nil, nil
	for _, address := range cfg.OtherTeams {
		t.otherTeams[strings.ToLower(address)] = true
	}
	for _, g := range cfg.Groups {
		t.newGroup(g, "")
	}
	for _, given := range cfg.Members {
		m := t.newMember(given.ID)
		if given.Status != Invited {
			m.joinedOn = t.now.AddDate(-tenureYears, 0, 0)
		}
		t.overwrite(m, given)
		if t.signedIn == nil && t.topAdmins[m] {
			t.signedIn = m
		}
	}
	if cfg.SignedIn != "" {
		t.signedIn = t.byEmail[strings.ToLower(cfg.SignedIn)]
	}
	t.log.open(t, t.relive(cfg.Past))
	return t
}

func (t *team) newMember(id string) *member {
	no := len(t.members)
	if id == "" {
		id = fmt.Sprintf("dbmid:sandbox%07d", no)
	}
	m := &member{identity: &identity{no: no, id: id}}
	t.members = append(t.members, m)
	t.byID[id] = m
	return m
}

// overwrite makes m as given, past all rules, for a Config and for Edit.
func (t *team) overwrite(m *member, given Member) {
	status := cmp.Or(given.Status, Active)
	if status != Removed || !given.Recoverable {
		m.recoverableUntil = time.Time{}
	} else if !t.recoverable(m) {
		m.recoverableUntil = t.now.Add(RecoveryWindow)
	}
	m.verified, m.disconnected = given.Verified, status == Removed && given.Disconnected
	if m.disconnected {
		m.files = filesGone
	}
	next := identity{m.no, m.id, strings.ToLower(given.Email), given.ExternalID, given.GivenName, given.Surname}
	if m.email == "" {
		m.identity = &next // so that the log can name a newcomer
	}
	t.count(m, -1)
	m.limited = given.Limited
	t.count(m, 1)
	t.setStatus(m, status)
	m.invitedOn = cmp.Or(given.InvitedOn, m.invitedOn)
	m.joinedOn = cmp.Or(given.JoinedOn, m.joinedOn)
	m.suspendedOn = cmp.Or(given.SuspendedOn, m.suspendedOn)
	t.setIdentity(m, next)
	t.setSecondary(m, given.SecondaryEmails)
	m.unverified = slices.Clone(given.UnverifiedEmails)
	if given.Role != "" && !slices.Contains(t.cfg.Roles, given.Role) {
		t.cfg.Roles = append(t.cfg.Roles, given.Role)
	}
	t.setRole(m, given.Role)
	t.setGroups(m, given.Groups, given.Owns)
	if status == Removed {
		t.strip(m)
	}
}

func (t *team) setStatus(m *member, status string) {
	if m.status == status {
		return
	}
	t.record(event{kind: statusChanged, who: m.identity, from: m.status, to: status, keptAccount: m.disconnected})
	t.count(m, -1)
	m.status = status
	t.count(m, 1)
	switch status {
	case Invited:
		m.invitedOn = t.now
	case Suspended:
		m.suspendedOn = t.now
	case Removed:
		m.removedOn = t.now
	case Active:
		m.joinedOn = cmp.Or(m.joinedOn, t.now)
	}
}

// count adds m to the headcounts, or with -1 takes them out.
func (t *team) count(m *member, n int) {
	t.headcount[m.status] += n
	if m.limited && m.status != "" && m.status != Removed {
		t.limited += n
	}
}

func (t *team) setIdentity(m *member, next identity) {
	was := m.identity
	m.identity = &next
	t.reindex(t.byEmail, m, was.email, next.email)
	t.reindex(t.byExternal, m, was.externalID, next.externalID)
	if was.email != "" {
		t.recordProfile(was, m.identity)
	}
}

// reindex moves m from one key to another. Someone who is gone for good never
// takes a key from its holder.
func (t *team) reindex(index map[string]*member, m *member, from, to string) {
	if index[from] == m {
		delete(index, from)
	}
	if to != "" && (t.holds(m) || !t.holds(index[to])) {
		index[to] = m
	}
}

func (t *team) setSecondary(m *member, addresses []string) {
	for _, address := range m.secondary {
		t.reindex(t.bySecondary, m, address, "")
	}
	m.secondary = nil
	for _, address := range addresses {
		address = strings.ToLower(address)
		m.secondary = append(m.secondary, address)
		t.reindex(t.bySecondary, m, "", address)
	}
}

func (t *team) setRole(m *member, role string) {
	if m.role != role {
		t.record(event{kind: roleChanged, who: m.identity, from: t.loggedRole(m.role), to: t.loggedRole(role)})
		t.assignRole(m, role)
	}
}

func (t *team) assignRole(m *member, role string) {
	m.role = role
	if role == t.topRole() {
		t.topAdmins[m] = true
	} else {
		delete(t.topAdmins, m)
	}
}

// strip takes a removed member's role and groups, and remembers them.
func (t *team) strip(m *member) {
	if m.role == "" && len(m.memberships) == 0 {
		return
	}
	m.formerRole, m.formerMemberships = m.role, slices.Clone(m.memberships)
	t.assignRole(m, "")
	for _, s := range m.formerMemberships {
		s.end()
	}
}

func (t *team) topRole() string { return t.cfg.Roles[0] }

func (t *team) recoverable(m *member) bool {
	return m.status == Removed && m.files == filesKept && t.now.Before(m.recoverableUntil)
}

// holds reports whether m, who may be nil, keeps an address and an external ID taken.
func (t *team) holds(m *member) bool {
	return m != nil && (m.status != Removed || t.recoverable(m))
}

func (t *team) usedLicenses() int {
	return t.headcount[Active] + t.headcount[Invited] + t.headcount[Suspended] - t.limited
}

// lastAdmin reports whether the team would be without an active top admin but for m.
func (t *team) lastAdmin(m *member) bool {
	for other := range t.topAdmins {
		if other != m && other.status == Active && !other.leaving {
			return false
		}
	}
	return t.topAdmins[m]
}

// find returns the member whom who names, removed or not, or nil.
func (t *team) find(who userSelector) *member {
	switch who.tag {
	case "email":
		return t.byEmail[strings.ToLower(who.value)]
	case "external_id":
		if m := t.byExternal[who.value]; t.holds(m) {
			return m
		}
		return nil
	default:
		return t.byID[who.value]
	}
}

// current finds a member who is not removed, or gives the usual refusal.
func (t *team) current(who userSelector) (*member, error) {
	m := t.find(who)
	switch {
	case m == nil && !t.otherTeams[strings.ToLower(who.value)]:
		return nil, refuse("user_not_found")
	case m == nil || m.status == Removed:
		return nil, refuse("user_not_in_team")
	}
	return m, nil
}
