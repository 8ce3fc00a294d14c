package sandbox

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// How API v2 shows a member.

type memberName struct {
	Given       string `json:"given_name"`
	Surname     string `json:"surname"`
	Familiar    string `json:"familiar_name"`
	Display     string `json:"display_name"`
	Abbreviated string `json:"abbreviated_name"`
}

type memberStatus struct {
	Tag          string `json:".tag"`
	Recoverable  *bool  `json:"is_recoverable,omitempty"`
	Disconnected *bool  `json:"is_disconnected,omitempty"`
}

type secondaryEmail struct {
	Email    string `json:"email"`
	Verified bool   `json:"is_verified"`
}

type memberProfile struct {
	ID          string           `json:"team_member_id"`
	ExternalID  string           `json:"external_id,omitempty"`
	AccountID   string           `json:"account_id"`
	Email       string           `json:"email"`
	Verified    bool             `json:"email_verified"`
	Secondary   []secondaryEmail `json:"secondary_emails"`
	Status      memberStatus     `json:"status"`
	Name        memberName       `json:"name"`
	Membership  tagged           `json:"membership_type"`
	InvitedOn   string           `json:"invited_on,omitempty"`
	JoinedOn    string           `json:"joined_on,omitempty"`
	SuspendedOn string           `json:"suspended_on,omitempty"`
}

type teamMemberProfile struct {
	memberProfile
	Groups       []string `json:"groups"`
	MemberFolder string   `json:"member_folder_id"`
	RootFolder   string   `json:"root_folder_id"`
}

type roleInfo struct {
	ID          string `json:"role_id"`
	Name        string `json:"name"`
	Description string `json:"description"`
}

type memberInfo struct {
	Profile teamMemberProfile `json:"profile,omitzero"`
	Roles   []roleInfo        `json:"roles,omitzero"`
}

func initial(name string) string {
	_, size := utf8.DecodeRuneInString(name)
	return strings.ToUpper(name[:size])
}

func (t *team) profile(m *member) memberProfile {
	p := memberProfile{
		ID: m.id, ExternalID: m.externalID, AccountID: m.accountID(), Email: m.email, Verified: m.verified,
		Secondary:  each(m.secondary, func(address string) secondaryEmail { return secondaryEmail{address, true} }),
		Status:     memberStatus{Tag: m.status},
		Name:       memberName{m.given, m.surname, m.given, m.displayName(), initial(m.given) + initial(m.surname)},
		Membership: tagged{"full"},
	}
	for _, address := range m.unverified {
		p.Secondary = append(p.Secondary, secondaryEmail{address, false})
	}
	if m.limited {
		p.Membership = tagged{"limited"}
	}
	date := func(at time.Time) string {
		if at.IsZero() || t.cfg.OmitDates {
			return ""
		}
		return stamp(at)
	}
	p.JoinedOn = date(m.joinedOn)
	switch m.status {
	case Removed:
		p.Status.Recoverable, p.Status.Disconnected = new(t.recoverable(m)), new(m.disconnected)
		if !t.recoverable(m) {
			// As in a recorded listing of a real team. The log still has the ID.
			p.ExternalID = ""
		}
	case Invited:
		p.InvitedOn, p.JoinedOn = date(m.invitedOn), ""
	case Suspended:
		p.SuspendedOn = date(m.suspendedOn)
	}
	return p
}

func (m *member) groupIDs() []string {
	return each(m.memberships, func(s *membership) string { return s.group.ID })
}

func (t *team) info(m *member) memberInfo {
	return memberInfo{teamMemberProfile{t.profile(m), m.groupIDs(), strconv.Itoa(1000 + m.no), "1"}, t.rolesOf(m)}
}

func (t *team) roleInfo(name string) roleInfo {
	return roleInfo{roleID(slices.Index(t.cfg.Roles, name)), name, "Has the rights of the " + name + " role."}
}

// rolesOf is absent for some non-admins and empty for the others, as at Dropbox.
func (t *team) rolesOf(m *member) []roleInfo {
	switch {
	case m.role != "":
		return []roleInfo{t.roleInfo(m.role)}
	case m.no%2 == 0:
		return []roleInfo{}
	}
	return nil
}
