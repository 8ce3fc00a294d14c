package sandbox

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

type groupSummary struct {
	Name       string `json:"group_name"`
	ID         string `json:"group_id"`
	ExternalID string `json:"group_external_id,omitempty"`
	Size       int    `json:"member_count"`
	Management tagged `json:"group_management_type"`
}

type groupMember struct {
	Profile memberProfile `json:"profile"`
	Access  tagged        `json:"access_type"`
}

type groupInfo struct {
	groupSummary
	Members []groupMember `json:"members,omitzero"`
	Created int64         `json:"created"`
}

func (g *group) summary() groupSummary {
	return groupSummary{g.Name, g.ID, g.externalID, g.size, tagged{g.Management}}
}

func (g *group) taken() []*membership {
	return slices.DeleteFunc(slices.Clone(g.memberships), func(s *membership) bool { return s.ended })
}

func (t *team) groupMember(s *membership) groupMember {
	return groupMember{t.profile(s.member), tagged{string(s.access())}}
}

func (t *team) groupInfo(g *group, withMembers bool) *groupInfo {
	info := &groupInfo{groupSummary: g.summary(), Created: g.created.UnixMilli()}
	if withMembers {
		info.Members = each(g.taken(), t.groupMember)
	}
	return info
}

type limitArg struct {
	Limit pageLimit `json:"limit"`
}

type groupPage struct {
	Groups []groupSummary `json:"groups"`
	pageEnd
}

func (s *Server) listGroups(c *call, a limitArg) (groupPage, error) {
	return s.groupPage(c, firstPage("groups", a.Limit)), nil
}

func (s *Server) listMoreGroups(c *call, a cursorArg) (groupPage, error) {
	cur, err := resume(c, "groups", a.Cursor)
	if err != nil {
		return groupPage{}, err
	}
	return s.groupPage(c, cur), nil
}

func (s *Server) groupPage(c *call, cur cursor) groupPage {
	page, end := turnPage(c, cur, s.team.groups, func(g *group) bool { return !g.deleted })
	return groupPage{each(page, (*group).summary), end}
}

type groupsSelector []groupSelector

func (g *groupsSelector) UnmarshalJSON(data []byte) error {
	tag, value, err := decodeUnion(data, "group_ids", "group_external_ids")
	if err != nil {
		return err
	}
	var ids []string
	if json.Unmarshal(value, &ids) != nil || ids == nil {
		return fmt.Errorf("expected a list of strings under '%s'", tag)
	}
	*g = each(ids, func(id string) groupSelector { return groupSelector{strings.TrimSuffix(tag, "s"), id} })
	return nil
}

type groupItem struct {
	Tag      string  `json:".tag"`
	NotFound *string `json:"id_not_found,omitempty"`
	*groupInfo
}

func (s *Server) lookUpGroups(_ *call, groups groupsSelector) ([]groupItem, error) {
	return each(groups, func(which groupSelector) groupItem {
		g, err := s.team.liveGroup(which)
		if err != nil {
			return groupItem{Tag: "id_not_found", NotFound: &which.value}
		}
		return groupItem{Tag: "group_info", groupInfo: s.team.groupInfo(g, true)}
	}), nil
}

type groupArg struct {
	Group groupSelector `json:"group" spec:"required"`
}

type listGroupMembersArg struct {
	groupArg
	limitArg
}

func (s *Server) listGroupMembers(c *call, a listGroupMembersArg) (memberPage[groupMember], error) {
	g, err := s.team.liveGroup(a.Group)
	if err != nil {
		return memberPage[groupMember]{}, err
	}
	cur := firstPage("memberships", a.Limit)
	cur.Group = g.ID
	return s.membershipPage(c, cur, g), nil
}

func (s *Server) listMoreGroupMembers(c *call, a cursorArg) (memberPage[groupMember], error) {
	cur, err := resume(c, "memberships", a.Cursor)
	g := s.team.groupByID[cur.Group]
	if err != nil || g == nil || g.deleted {
		return memberPage[groupMember]{}, refuse("invalid_cursor")
	}
	return s.membershipPage(c, cur, g), nil
}

func (s *Server) membershipPage(c *call, cur cursor, g *group) memberPage[groupMember] {
	page, end := turnPage(c, cur, g.memberships, func(s *membership) bool { return !s.ended })
	return memberPage[groupMember]{each(page, s.team.groupMember), end}
}

type createGroupArg struct {
	Name        *string        `json:"group_name" spec:"required"`
	CreatorOwns bool           `json:"add_creator_as_owner"`
	ExternalID  string         `json:"group_external_id"`
	Management  managementType `json:"group_management_type"`
}

func (s *Server) createGroup(_ *call, a createGroupArg) (*groupInfo, error) {
	t := s.team
	g, err := t.createGroup(*a.Name, cmp.Or(string(a.Management), CompanyManaged), a.ExternalID)
	if err != nil {
		return nil, err
	}
	if a.CreatorOwns && t.signedIn != nil && t.signedIn.status == Active {
		t.place(t.signedIn, g, g.Management == UserManaged)
	}
	return t.groupInfo(g, true), nil
}

func (s *Server) deleteGroup(c *call, which groupSelector) (jobStatus, error) {
	deletion, err := s.team.startGroupDeletion(which)
	if err != nil {
		return jobStatus{}, err
	}
	return s.launch(c, &job{kind: groupJob, task: deletion}, false), nil
}

type groupChangeArg struct {
	groupArg
	ReturnMembers *bool `json:"return_members"`
}

type groupChange struct {
	Group *groupInfo `json:"group_info"`
	JobID string     `json:"async_job_id"`
}

// noJob is the job ID of every group change. It cannot be polled.
const noJob = " "

type addGroupMembersArg struct {
	groupChangeArg
	Members []memberAccess `json:"members" spec:"required"`
}

func (s *Server) addGroupMembers(_ *call, a addGroupMembersArg) (groupChange, error) {
	g, err := s.team.addToGroup(a.Group, a.Members)
	if err != nil {
		return groupChange{}, err
	}
	return groupChange{s.team.groupInfo(g, orTrue(a.ReturnMembers)), noJob}, nil
}

type removeGroupMembersArg struct {
	groupChangeArg
	Users []userSelector `json:"users" spec:"required"`
}

func (s *Server) removeGroupMembers(_ *call, a removeGroupMembersArg) (groupChange, error) {
	g, err := s.team.removeFromGroup(a.Group, a.Users)
	if err != nil {
		return groupChange{}, err
	}
	return groupChange{s.team.groupInfo(g, orTrue(a.ReturnMembers)), noJob}, nil
}

type setAccessTypeArg struct {
	groupChangeArg
	memberAccess
}

func (s *Server) setAccessType(_ *call, a setAccessTypeArg) ([]groupItem, error) {
	g, err := s.team.changeAccess(a.Group, a.memberAccess)
	if err != nil {
		return nil, err
	}
	return []groupItem{{Tag: "group_info", groupInfo: s.team.groupInfo(g, orTrue(a.ReturnMembers))}}, nil
}
