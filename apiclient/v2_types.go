package apiclient

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox"
	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/team"
	"github.com/rosterbox/rosterbox/plan"
)

// Requests use the SDK's types where those can say what is meant. Replies use
// the types here: the SDK decodes each union twice, keeps fields that we never
// read, and drops the value of a tag that it does not know.

func tagged(tag string) dropbox.Tagged { return dropbox.Tagged{Tag: tag} }

func userArg(k key) *team.UserSelectorArg {
	switch k.field {
	case plan.FieldEmail:
		return &team.UserSelectorArg{Tagged: tagged(team.UserSelectorArgEmail), Email: k.value}
	case plan.FieldExternalID:
		return &team.UserSelectorArg{Tagged: tagged(team.UserSelectorArgExternalId), ExternalId: k.value}
	}
	return memberArg(k.value)
}

func memberArg(id string) *team.UserSelectorArg {
	return &team.UserSelectorArg{Tagged: tagged(team.UserSelectorArgTeamMemberId), TeamMemberId: id}
}

func groupArg(id string) *team.GroupSelector {
	return &team.GroupSelector{Tagged: tagged(team.GroupSelectorGroupId), GroupId: id}
}

type v2Profile struct {
	ID         string `json:"team_member_id"`
	ExternalID string `json:"external_id"`
	Email      string `json:"email"`
	Verified   bool   `json:"email_verified"`
	Secondary  []struct {
		Email    string `json:"email"`
		Verified bool   `json:"is_verified"`
	} `json:"secondary_emails"`
	Membership  dropbox.Tagged `json:"membership_type"`
	InvitedOn   string         `json:"invited_on"`
	JoinedOn    string         `json:"joined_on"`
	SuspendedOn string         `json:"suspended_on"`
	Status      struct {
		Tag          string `json:".tag"`
		Recoverable  bool   `json:"is_recoverable"`
		Disconnected bool   `json:"is_disconnected"`
	} `json:"status"`
	Name struct {
		Given   string `json:"given_name"`
		Surname string `json:"surname"`
	} `json:"name"`
	Groups []string `json:"groups"`
}

func (p *v2Profile) member() plan.Member {
	m := plan.Member{
		ID:           p.ID,
		Profile:      plan.Profile{Email: strings.ToLower(p.Email), ExternalID: p.ExternalID, GivenName: p.Name.Given, Surname: p.Name.Surname},
		Status:       statusOf(p.Status.Tag),
		Recoverable:  p.Status.Recoverable,
		Disconnected: p.Status.Disconnected,
		Verified:     p.Verified,
		Limited:      p.Membership.Tag == team.TeamMembershipTypeLimited,
		InvitedOn:    timeOf(p.InvitedOn), JoinedOn: timeOf(p.JoinedOn), SuspendedOn: timeOf(p.SuspendedOn),
	}
	if len(p.Groups) > 0 {
		m.Groups = slices.Clone(p.Groups)
	}
	for _, s := range p.Secondary {
		if s.Verified {
			m.SecondaryEmails = append(m.SecondaryEmails, strings.ToLower(s.Email))
		} else {
			m.UnverifiedEmails = append(m.UnverifiedEmails, strings.ToLower(s.Email))
		}
	}
	return m
}

// statusOf keeps an unknown status as it is, so that it equals none of ours.
func statusOf(tag string) plan.Status {
	for _, s := range [...]plan.Status{plan.Active, plan.Invited, plan.Suspended, plan.Removed} {
		if tag == string(s) {
			return s
		}
	}
	return plan.Status(cmp.Or(tag, "unknown"))
}

type v2Role struct {
	ID   string `json:"role_id"`
	Name string `json:"name"`
}

func (r *v2Role) role() plan.Role {
	// Dropbox calls the top role "Team", and the spec "Team admin".
	return plan.Role{ID: r.ID, Name: r.Name, Top: strings.EqualFold(r.Name, "Team") || strings.EqualFold(r.Name, "Team admin")}
}

// roleOf picks a member's role. Should there be several, the top one counts.
func roleOf(roles []v2Role) (role plan.Role) {
	for i := range roles {
		if r := roles[i].role(); i == 0 || r.Top {
			role = r
		}
	}
	return role
}

type v2Member struct {
	Profile v2Profile `json:"profile"`
	Roles   []v2Role  `json:"roles"`
}

func (w *v2Member) member() plan.Member {
	m := w.Profile.member()
	m.Role = roleOf(w.Roles)
	return m
}

// reset empties w for the next page, and keeps the room for its groups.
func (w *v2Member) reset() {
	clear(w.Profile.Groups)
	*w = v2Member{Profile: v2Profile{Groups: w.Profile.Groups[:0]}}
}

// sharedStrings lets the members of a large team share the strings that repeat.
type sharedStrings map[string]string

func (s sharedStrings) share(m plan.Member) plan.Member {
	for i, id := range m.Groups {
		m.Groups[i] = s.one(id)
	}
	if m.Role.ID != "" {
		m.Role.ID, m.Role.Name = s.one(m.Role.ID), s.one(m.Role.Name)
	}
	return m
}

func (s sharedStrings) one(text string) string {
	if known, ok := s[text]; ok {
		return known
	}
	s[text] = text
	return text
}

type v2Group struct {
	ID         string          `json:"group_id"`
	Name       string          `json:"group_name"`
	Count      *int            `json:"member_count"`
	Management dropbox.Tagged  `json:"group_management_type"`
	Members    []v2GroupMember `json:"members"`
}

func (g *v2Group) complete() bool { return g.ID != "" }

// group gives Size -1 where Dropbox leaves the count out.
func (g *v2Group) group() plan.Group {
	out := plan.Group{ID: g.ID, Name: g.Name, Management: plan.Management(g.Management.Tag), Size: -1}
	if out.Management != plan.CompanyManaged && out.Management != plan.UserManaged {
		out.Management = plan.SystemManaged
	}
	if g.Count != nil {
		out.Size = *g.Count
	}
	return out
}

type v2GroupMember struct {
	Profile v2Profile      `json:"profile"`
	Access  dropbox.Tagged `json:"access_type"`
}

func (w *v2GroupMember) member() GroupMember {
	return GroupMember{Member: w.Profile.member(), Owner: w.Access.Tag == team.GroupAccessTypeOwner}
}
