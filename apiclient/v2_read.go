package apiclient

import (
	"context"
	"iter"
	"slices"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/team"
	"github.com/rosterbox/rosterbox/plan"
)

// v2 is the protocol that Dropbox serves today.
type v2 struct{ *conn }

func (v v2) read(ctx context.Context, route string, arg, reply any) error {
	return v.do(ctx, call{route: route, arg: arg, reply: reply})
}

// readPage calls the route for the first page, or next for a later one.
func (v v2) readPage(ctx context.Context, req pageRequest, route, next string, first, reply any) error {
	if req.cursor != "" {
		return v.do(ctx, call{route: next, arg: cursorArg{req.cursor}, reply: reply, tries: req.tries})
	}
	return v.do(ctx, call{route: route, arg: first, reply: reply, tries: req.tries})
}

type cursorArg struct {
	Cursor string `json:"cursor"`
}

// teamInfo is get_info's reply, in both versions.
type teamInfo struct {
	ID          string `json:"team_id"`
	Name        string `json:"name"`
	Licensed    int    `json:"num_licensed_users"`
	Provisioned int    `json:"num_provisioned_users"`
	Used        int    `json:"num_used_licenses"`
}

func (t *teamInfo) complete() bool { return t.ID != "" }

func (t *teamInfo) team() *plan.Team {
	// Suspended members use a licence, but may not count as provisioned.
	return &plan.Team{ID: t.ID, Name: t.Name, Size: max(t.Provisioned, t.Used), Licenses: t.Licensed, LicensesUsed: t.Used}
}

func (v v2) info(ctx context.Context) (*plan.Team, error) {
	var reply teamInfo
	err := v.read(ctx, "team/get_info", nil, &reply)
	return reply.team(), err
}

func (v v2) signedIn(ctx context.Context) (*plan.Member, error) {
	var reply struct {
		Profile v2Profile `json:"admin_profile"`
	}
	err := v.read(ctx, "team/token/get_authenticated_admin", nil, &reply)
	switch {
	case err != nil && tagOf(err, Refused) == "":
		return nil, err
	case reply.Profile.ID == "":
		// Dropbox will not say. The planner then protects every top admin.
		return nil, nil
	}
	return new(reply.Profile.member()), nil
}

func (v v2) roles(ctx context.Context) ([]plan.Role, error) {
	var reply struct {
		Roles []v2Role `json:"roles"`
	}
	err := v.read(ctx, "team/members/get_available_team_member_roles", nil, &reply)
	return convertAll(reply.Roles, (*v2Role).role), err
}

func memberID(m *plan.Member) string { return m.ID }

func (v v2) readMemberPage(ctx context.Context, req pageRequest, reply any) error {
	first := team.MembersListArg{Limit: uint32(req.limit), IncludeRemoved: true}
	return v.readPage(ctx, req, "team/members/list_v2", "team/members/list/continue_v2", first, reply)
}

func (v v2) members(ctx context.Context) iter.Seq2[plan.Member, error] {
	shared := sharedStrings{}
	// Each page uses the memory of the one before.
	var room []v2Member
	var text []byte
	var members []plan.Member
	return listing(v.conn, "members", memberID, func(req pageRequest) (page[plan.Member], error) {
		reply := memberPage{Members: room[:0], text: text}
		err := v.readMemberPage(ctx, req, &reply)
		room, text, members = reply.Members, reply.text, members[:0]
		for i := range room {
			members = append(members, shared.share(room[i].member()))
			room[i].reset()
		}
		return pageWith(reply.pageEnd, members), err
	})
}

const v2FindRoute = "team/members/get_info_v2"

func (v v2) find(ctx context.Context, keys []key) ([]plan.Member, error) {
	arg := team.MembersGetInfoV2Arg{Members: convertAll(keys, func(k *key) *team.UserSelectorArg { return userArg(*k) })}
	// An item that is neither a member nor "not found" must not read as absent:
	// a leaver would keep their access. It is asked for again, and then given up.
	const tries = 4
	for range tries {
		var reply struct {
			Items []struct {
				Tag string `json:".tag"`
				v2Member
			} `json:"members_info"`
		}
		if err := v.read(ctx, v2FindRoute, arg, &reply); err != nil {
			return nil, err
		}
		var members []plan.Member
		absent := 0
		for _, item := range reply.Items {
			if item.Tag == team.MembersGetInfoItemV2MemberInfo && item.Profile.ID != "" {
				members = append(members, item.member())
			} else if item.Tag == team.MembersGetInfoItemV2IdNotFound {
				absent++
			}
		}
		if len(reply.Items) > 0 && len(members)+absent == len(reply.Items) {
			return members, nil
		}
	}
	return nil, v.unknownAnswer(Unavailable, v2FindRoute, "")
}

func (v v2) groups(ctx context.Context) ([]plan.Group, error) {
	groups, err := collect(listing(v.conn, "groups", func(g *plan.Group) string { return g.ID }, func(req pageRequest) (page[plan.Group], error) {
		var reply struct {
			pageEnd
			Groups []v2Group `json:"groups"`
		}
		err := v.readPage(ctx, req, "team/groups/list", "team/groups/list/continue", team.GroupsListArg{Limit: uint32(req.limit)}, &reply)
		return pageOf(reply.pageEnd, reply.Groups, (*v2Group).group), err
	}), 0)
	if err != nil {
		return nil, err
	}
	return groups, v.countMembers(ctx, groups)
}

// countMembers fills in the sizes that the listing left out, as a group that
// reads as empty may get deleted.
func (v v2) countMembers(ctx context.Context, groups []plan.Group) error {
	var ids []string
	for _, g := range groups {
		if g.Size < 0 {
			ids = append(ids, g.ID)
		}
	}
	sizes := map[string]int{}
	for batch := range slices.Chunk(ids, maxBatch) {
		if err := eachGroupMember(ctx, v, batch, func(id string, _ GroupMember) { sizes[id]++ }); err != nil {
			return err
		}
	}
	for i, g := range groups {
		if g.Size < 0 {
			groups[i].Size = sizes[g.ID]
		}
	}
	return nil
}

func (v v2) groupMembers(ctx context.Context, id string) iter.Seq2[GroupMember, error] {
	return listing(v.conn, "members of a group", func(m *GroupMember) string { return m.ID }, func(req pageRequest) (page[GroupMember], error) {
		var reply struct {
			pageEnd
			Members []v2GroupMember `json:"members"`
		}
		first := team.GroupsMembersListArg{Group: groupArg(id), Limit: uint32(req.limit)}
		err := v.readPage(ctx, req, "team/groups/members/list", "team/groups/members/list/continue", first, &reply)
		return pageOf(reply.pageEnd, reply.Members, (*v2GroupMember).member), err
	})
}

func (v v2) smallGroups(ctx context.Context, ids []string) (map[string][]GroupMember, error) {
	var reply []v2Group
	arg := team.GroupsSelector{Tagged: tagged(team.GroupsSelectorGroupIds), GroupIds: ids}
	err := v.read(ctx, "team/groups/get_info", arg, &reply)
	groups := map[string][]GroupMember{}
	for _, g := range reply {
		if size := g.group().Size; size == len(g.Members) || size < 0 && g.Members != nil {
			groups[g.ID] = convertAll(g.Members, (*v2GroupMember).member)
		}
	}
	return groups, err
}
