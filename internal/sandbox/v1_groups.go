package sandbox

import "errors"

type v1GroupMember struct {
	Profile v1Profile  `json:"profile"`
	Access  accessType `json:"access_type"`
}

type v1Group struct {
	Name    string          `json:"group_name"`
	ID      string          `json:"group_id"`
	Size    int             `json:"num_members"`
	Members []v1GroupMember `json:"members,omitzero"`
	Created int64           `json:"created,omitempty"`
}

type v1Groups struct {
	Groups []v1Group `json:"groups"`
}

func v1GroupResult(g *group, err error) (v1Group, error) {
	if err != nil {
		return v1Group{}, err
	}
	members := each(g.taken(), func(s *membership) v1GroupMember { return v1GroupMember{s.member.v1Profile(), s.access()} })
	return v1Group{g.Name, g.ID, g.size, members, g.created.UnixMilli()}, nil
}

func (s *Server) v1ListGroups(*call, struct{}) (v1Groups, error) {
	list := []v1Group{}
	for _, g := range s.team.groups {
		if !g.deleted {
			list = append(list, v1Group{Name: g.Name, ID: g.ID, Size: g.size})
		}
	}
	return v1Groups{list}, nil
}

type v1LookUpGroupsArg struct {
	IDs []string `json:"group_ids" spec:"required"`
}

func (s *Server) v1LookUpGroups(_ *call, a v1LookUpGroupsArg) (v1Groups, error) {
	list := make([]v1Group, len(a.IDs))
	for i, id := range a.IDs {
		var err error
		if list[i], err = v1GroupResult(s.team.liveGroup(groupSelector{"group_id", id})); err != nil {
			return v1Groups{}, err
		}
	}
	return v1Groups{list}, nil
}

type v1CreateGroupArg struct {
	Name *string `json:"group_name" spec:"required"`
}

// v1CreateGroup makes a user-managed group, since any group of v1 can have owners.
func (s *Server) v1CreateGroup(_ *call, a v1CreateGroupArg) (v1Group, error) {
	return v1GroupResult(s.team.createGroup(*a.Name, UserManaged, ""))
}

type v1GroupArg struct {
	GroupID string `json:"group_id" spec:"required"`
}

func (a v1GroupArg) group() groupSelector { return groupSelector{"group_id", a.GroupID} }

func (s *Server) v1DeleteGroup(_ *call, a v1GroupArg) (void, error) {
	return atOnce(s.team.startGroupDeletion(a.group()))
}

type v1MemberArg struct {
	MemberID string `json:"team_member_id" spec:"required"`
}

func (a v1MemberArg) user() userSelector { return byID(a.MemberID) }

type v1AccessArg struct {
	v1MemberArg
	Access v1AccessType `json:"access_type" spec:"required"`
}

func (a v1AccessArg) access() memberAccess { return memberAccess{a.user(), accessType(a.Access)} }

// v1AccessType is a plain string, never a union.
type v1AccessType string

func (a *v1AccessType) UnmarshalText(text []byte) error {
	if *a = v1AccessType(text); accessType(text) != asMember && accessType(text) != asOwner {
		return errors.New(`access_type must be "member" or "owner"`)
	}
	return nil
}

type v1GroupChangeArg[M any] struct {
	v1GroupArg
	Members []M `json:"members" spec:"required"`
}

func (s *Server) v1AddGroupMembers(_ *call, a v1GroupChangeArg[v1AccessArg]) (v1Group, error) {
	return v1GroupResult(s.team.addToGroup(a.group(), each(a.Members, v1AccessArg.access)))
}

func (s *Server) v1RemoveGroupMembers(_ *call, a v1GroupChangeArg[v1MemberArg]) (v1Group, error) {
	return v1GroupResult(s.team.removeFromGroup(a.group(), each(a.Members, v1MemberArg.user)))
}

type v1SetAccessTypeArg struct {
	v1GroupArg
	v1AccessArg
}

func (s *Server) v1SetAccessType(_ *call, a v1SetAccessTypeArg) (v1Group, error) {
	return v1GroupResult(s.team.changeAccess(a.group(), a.access()))
}
