package sandbox

import (
	"encoding/json"
	"slices"
	"strings"
)

const maxAdds = 20

type listMembersArg struct {
	Limit          pageLimit `json:"limit"`
	IncludeRemoved bool      `json:"include_removed"`
}

type memberPage[M any] struct {
	Members []M `json:"members"`
	pageEnd
}

func (s *Server) listMembers(c *call, a listMembersArg) (memberPage[memberInfo], error) {
	cur := firstPage("members", a.Limit)
	cur.Removed = a.IncludeRemoved
	return s.memberPage(c, cur), nil
}

func (s *Server) listMoreMembers(c *call, a cursorArg) (memberPage[memberInfo], error) {
	cur, err := resume(c, "members", a.Cursor)
	if err != nil {
		return memberPage[memberInfo]{}, err
	}
	return s.memberPage(c, cur), nil
}

func (s *Server) memberPage(c *call, cur cursor) memberPage[memberInfo] {
	page, end := turnPage(c, cur, s.team.members, func(m *member) bool { return cur.Removed || m.status != Removed })
	return memberPage[memberInfo]{each(page, s.team.info), end}
}

type lookUpArg struct {
	Members []userSelector `json:"members" spec:"required"`
}

type lookUpItem struct {
	Tag      string  `json:".tag"`
	NotFound *string `json:"id_not_found,omitempty"`
	memberInfo
}

type lookUpResult struct {
	Members []lookUpItem `json:"members_info"`
}

func (s *Server) lookUpMembers(_ *call, a lookUpArg) (lookUpResult, error) {
	t := s.team
	if err := atMost(t.cfg.BatchLimit, len(a.Members)); err != nil {
		return lookUpResult{}, err
	}
	return lookUpResult{each(a.Members, func(who userSelector) lookUpItem {
		if m := t.find(who); m != nil && (m.status != Removed || t.cfg.FindsRemoved) {
			return lookUpItem{Tag: "member_info", memberInfo: t.info(m)}
		}
		return lookUpItem{Tag: "id_not_found", NotFound: &who.value}
	})}, nil
}

type addArg struct {
	Members    []invitation `json:"new_members" spec:"required"`
	ForceAsync bool         `json:"force_async"`
}

// addResult is a new member, or the reason why an address was not added.
type addResult struct {
	tag, address string
	added        *memberInfo
}

func (r addResult) MarshalJSON() ([]byte, error) {
	if r.added != nil {
		return json.Marshal(lookUpItem{Tag: "success", memberInfo: *r.added})
	}
	return json.Marshal(map[string]string{".tag": r.tag, r.tag: r.address})
}

func (s *Server) addMembers(c *call, a addArg) (jobStatus, error) {
	if err := atMost(maxAdds, len(a.Members)); err != nil {
		return jobStatus{}, err
	}
	unlucky := -1
	if c.fault == UnknownTag && len(a.Members) > 0 {
		unlucky = s.faults.random.IntN(len(a.Members))
	}
	j := &job{kind: addJob}
	j.task = func(succeed bool) {
		if succeed {
			j.added = s.team.inviteAll(a.Members, unlucky)
		}
	}
	return s.launch(c, j, a.ForceAsync), nil
}

// inviteAll answers in reverse, since Dropbox promises no order. The
// invitation at index unlucky fails with a tag that no client knows.
func (t *team) inviteAll(invitations []invitation, unlucky int) []addResult {
	results := make([]addResult, len(invitations))
	for i, in := range invitations {
		results[i] = addResult{tag: unknownTag, address: strings.ToLower(string(in.Email))}
		if i == unlucky {
			continue
		}
		if m, err := t.invite(in); err != nil {
			results[i].tag = tagOf(err)
		} else {
			results[i].added = new(t.info(m))
		}
	}
	slices.Reverse(results)
	return results
}

type userArg struct {
	User userSelector `json:"user" spec:"required"`
}

type setProfileArg struct {
	userArg
	profileChange
	PersistentID *string `json:"new_persistent_id"`
	Restricted   *bool   `json:"new_is_directory_restricted"`
}

type setProfileResult struct {
	Member memberInfo `json:"member_info"`
}

func (s *Server) setProfile(_ *call, a setProfileArg) (setProfileResult, error) {
	switch {
	case a.PersistentID != nil:
		return setProfileResult{}, refuse("persistent_id_disabled")
	case a.Restricted != nil:
		return setProfileResult{}, refuse("directory_restricted_off")
	}
	m, err := s.team.changeProfile(a.User, a.profileChange)
	if err != nil {
		return setProfileResult{}, err
	}
	return setProfileResult{s.team.info(m)}, nil
}

type setPermissionsArg struct {
	userArg
	Roles roleIDs `json:"new_roles"`
}

type setPermissionsResult struct {
	ID    string     `json:"team_member_id"`
	Roles []roleInfo `json:"roles,omitzero"`
}

func (s *Server) setPermissions(_ *call, a setPermissionsArg) (setPermissionsResult, error) {
	m, err := s.team.changeRole(a.User, a.Roles)
	if err != nil {
		return setPermissionsResult{}, err
	}
	return setPermissionsResult{m.id, s.team.rolesOf(m)}, nil
}

type suspendArg struct {
	userArg
	Wipe *bool `json:"wipe_data"`
}

func (s *Server) suspendMember(_ *call, a suspendArg) (void, error) {
	return nil, s.team.suspend(a.User, orTrue(a.Wipe))
}

func (s *Server) unsuspendMember(_ *call, a userArg) (void, error) {
	return nil, s.team.unsuspend(a.User)
}

func (s *Server) recoverMember(_ *call, a userArg) (void, error) {
	return nil, s.team.recoverMember(a.User)
}

// sendWelcomeEmail says nothing of whether it did.
func (s *Server) sendWelcomeEmail(_ *call, who userSelector) (void, error) {
	m, err := s.team.current(who)
	if err == nil && m.status == Invited {
		s.team.stats.WelcomeEmails[m.email]++
	}
	return nil, err
}

func (s *Server) removeMember(c *call, a removalArg) (jobStatus, error) {
	removal, err := s.team.startRemoval(a)
	if err != nil {
		return jobStatus{}, err
	}
	return s.launch(c, &job{kind: removalJob, task: removal}, false), nil
}
