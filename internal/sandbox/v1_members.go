package sandbox

import (
	"cmp"
	"errors"
	"slices"
)

type v1Profile struct {
	GivenName  string   `json:"given_name"`
	Surname    string   `json:"surname"`
	Status     string   `json:"status"`
	ID         string   `json:"member_id"`
	Email      string   `json:"email"`
	ExternalID *string  `json:"external_id"`
	Groups     []string `json:"groups,omitzero"` // not inside a group's info
}

type v1Permissions struct {
	ID    string `json:"member_id,omitempty"`
	Admin bool   `json:"is_admin"`
}

type v1Member struct {
	Profile     v1Profile     `json:"profile"`
	Permissions v1Permissions `json:"permissions"`
}

func (m *member) v1Profile() v1Profile {
	p := v1Profile{GivenName: m.given, Surname: m.surname, Status: m.status, ID: m.id, Email: m.email}
	if m.externalID != "" {
		p.ExternalID = new(m.externalID)
	}
	return p
}

func (m *member) v1() *v1Member {
	p := m.v1Profile()
	p.Groups = m.groupIDs()
	return &v1Member{p, v1Permissions{Admin: m.role != ""}}
}

func v1Result(m *member, err error) (*v1Member, error) {
	if err != nil {
		return nil, err
	}
	return m.v1(), nil
}

func byID(id string) userSelector { return userSelector{"team_member_id", id} }

// onlyOne picks the selector that has a value.
func onlyOne(candidates ...userSelector) (userSelector, error) {
	given := slices.DeleteFunc(candidates, func(who userSelector) bool { return who.value == "" })
	if len(given) != 1 {
		return userSelector{}, errors.New("give exactly one of the parameters that identify a member")
	}
	return given[0], nil
}

// v1Who names the member of a write, which an address cannot.
type v1Who struct {
	ID         string     `json:"member_id"`
	ExternalID externalID `json:"external_id"`
}

func (w v1Who) selector() (userSelector, error) {
	return onlyOne(byID(w.ID), userSelector{"external_id", string(w.ExternalID)})
}

func (s *Server) v1TeamInfo(*call, struct{}) (teamSummary, error) { return s.team.summary(), nil }

type v1PageArg struct {
	limitArg
	Cursor string `json:"cursor"`
}

// position is where a listing goes on. In v1 a bad cursor is a 400.
func (a v1PageArg) position(c *call, list string) (cursor, error) {
	if a.Cursor == "" {
		return firstPage(list, a.Limit), nil
	}
	cur, err := resume(c, list, a.Cursor)
	if err != nil {
		return cur, errors.New(tagOf(err))
	}
	cur.Limit = cmp.Or(int(a.Limit), maxPage)
	return cur, nil
}

func (s *Server) v1ListMembers(c *call, a v1PageArg) (memberPage[*v1Member], error) {
	cur, err := a.position(c, "v1 members")
	if err != nil {
		return memberPage[*v1Member]{}, err
	}
	page, end := turnPage(c, cur, s.team.members, func(m *member) bool { return m.status != Removed })
	return memberPage[*v1Member]{each(page, (*member).v1), end}, nil
}

type v1LookUpArg struct {
	v1Who
	Email emailAddress `json:"email"`
}

func (s *Server) v1LookUpMember(_ *call, a v1LookUpArg) (*v1Member, error) {
	who, err := onlyOne(byID(a.ID), userSelector{"external_id", string(a.ExternalID)}, userSelector{"email", string(a.Email)})
	if err != nil {
		return nil, err
	}
	return v1Result(s.team.current(who))
}

type v1BatchArg struct {
	IDs         []string       `json:"member_ids"`
	Emails      []emailAddress `json:"emails"`
	ExternalIDs []externalID   `json:"external_ids"`
}

func selectors[T ~string](tag string, values []T) []userSelector {
	return each(values, func(value T) userSelector { return userSelector{tag, string(value)} })
}

// v1LookUpMembers answers by the keys as they were sent, with null for a stranger.
func (s *Server) v1LookUpMembers(_ *call, a v1BatchArg) (map[string]*v1Member, error) {
	asked := slices.Concat(selectors("team_member_id", a.IDs), selectors("email", a.Emails), selectors("external_id", a.ExternalIDs))
	if len(asked) == 0 || asked[0].tag != asked[len(asked)-1].tag {
		return nil, errors.New("give exactly one of member_ids, emails and external_ids")
	}
	if err := atMost(s.team.cfg.BatchLimit, len(asked)); err != nil {
		return nil, err
	}
	found := make(map[string]*v1Member, len(asked))
	for _, who := range asked {
		found[who.value], _ = v1Result(s.team.current(who))
	}
	return found, nil
}

type v1AddArg struct {
	Email      emailAddress `json:"member_email" spec:"required"`
	GivenName  namePart     `json:"member_given_name"`
	Surname    namePart     `json:"member_surname"`
	ExternalID externalID   `json:"member_external_id"`
	Welcome    *bool        `json:"send_welcome_email"`
}

func (s *Server) v1AddMember(_ *call, a v1AddArg) (*v1Member, error) {
	return v1Result(s.team.invite(invitation{Email: a.Email, GivenName: a.GivenName, Surname: a.Surname, ExternalID: a.ExternalID, Welcome: a.Welcome}))
}

type v1SetProfileArg struct {
	v1Who
	profileChange
}

func (s *Server) v1SetProfile(_ *call, a v1SetProfileArg) (*v1Member, error) {
	who, err := a.selector()
	if err != nil {
		return nil, err
	}
	return v1Result(s.team.changeProfile(who, a.profileChange))
}

type v1SetPermissionsArg struct {
	v1Who
	Admin *bool `json:"new_is_admin" spec:"required"`
}

func (s *Server) v1SetPermissions(_ *call, a v1SetPermissionsArg) (v1Permissions, error) {
	who, err := a.selector()
	if err != nil {
		return v1Permissions{}, err
	}
	roles := roleIDs{}
	if *a.Admin {
		roles = roleIDs{roleID(0)}
	}
	m, err := s.team.changeRole(who, roles)
	if err != nil {
		return v1Permissions{}, err
	}
	return v1Permissions{m.id, m.role != ""}, nil
}

type v1RemoveArg struct {
	v1Who
	Recipient     string `json:"transfer_dest_member_id"`
	TransferAdmin string `json:"transfer_admin_member_id"`
	Wipe          *bool  `json:"delete_data"`
}

func (s *Server) v1RemoveMember(_ *call, a v1RemoveArg) (void, error) {
	who, err := a.selector()
	if err != nil {
		return nil, err
	}
	arg := removalArg{User: who, Wipe: a.Wipe}
	if a.Recipient != "" {
		arg.Recipient = new(byID(a.Recipient))
	}
	if a.TransferAdmin != "" {
		arg.TransferAdmin = new(byID(a.TransferAdmin))
	}
	return atOnce(s.team.startRemoval(arg))
}

// atOnce carries out a task there and then: v1 has no jobs.
func atOnce(do task, err error) (void, error) {
	if err == nil {
		do(true)
	}
	return nil, err
}
