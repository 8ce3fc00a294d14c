package apiclient

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// v1 is the protocol that Dropbox retired in 2017, and some gateways still speak.
type v1 struct{ *conn }

func (v v1) read(ctx context.Context, route string, arg, reply any) error {
	return v.do(ctx, call{v1: true, route: route, arg: arg, reply: reply})
}

// v1Admin is the one role that v1 has.
func v1Admin() plan.Role { return plan.Role{ID: "admin", Name: "Team", Top: true} }

type v1Member struct {
	Profile struct {
		ID         string   `json:"member_id"`
		Email      string   `json:"email"`
		ExternalID string   `json:"external_id"`
		GivenName  string   `json:"given_name"`
		Surname    string   `json:"surname"`
		Status     string   `json:"status"`
		Groups     []string `json:"groups"`
	} `json:"profile"`
	Permissions struct {
		Admin bool `json:"is_admin"`
	} `json:"permissions"`
	// Access comes in a group's listing.
	Access string `json:"access_type"`
}

func (w *v1Member) complete() bool { return w.Profile.ID != "" }

func (w *v1Member) member() plan.Member {
	p := &w.Profile
	m := plan.Member{
		ID:      p.ID,
		Profile: plan.Profile{Email: strings.ToLower(p.Email), ExternalID: p.ExternalID, GivenName: p.GivenName, Surname: p.Surname},
		Status:  statusOf(p.Status),
	}
	// v1 does not say. The server still refuses a transfer to someone who is not.
	m.Verified = m.Status == plan.Active
	if len(p.Groups) > 0 {
		m.Groups = slices.Clone(p.Groups)
	}
	if w.Permissions.Admin {
		m.Role = v1Admin()
	}
	return m
}

func (w *v1Member) groupMember() GroupMember {
	return GroupMember{Member: w.member(), Owner: w.Access == "owner"}
}

type v1Group struct {
	ID      string     `json:"group_id"`
	Name    string     `json:"group_name"`
	Size    int        `json:"num_members"`
	Members []v1Member `json:"members"`
}

func (g *v1Group) complete() bool { return g.ID != "" }

type v1Groups struct {
	Groups []v1Group `json:"groups"`
}

func (g *v1Groups) complete() bool { return g.Groups != nil }

func (v v1) info(ctx context.Context) (*plan.Team, error) {
	var reply teamInfo
	err := v.read(ctx, "team/get_info", struct{}{}, &reply)
	team := reply.team()
	team.Cannot = plan.Cannot{Suspend: true, Recover: true, KeepAccount: true, Transfer: true}
	return team, err
}

func (v1) signedIn(context.Context) (*plan.Member, error) { return nil, nil }

func (v1) roles(context.Context) ([]plan.Role, error) { return []plan.Role{v1Admin()}, nil }

func (v v1) members(ctx context.Context) iter.Seq2[plan.Member, error] {
	shared := sharedStrings{}
	return listing(v.conn, "members", memberID, func(req pageRequest) (page[plan.Member], error) {
		arg := struct {
			Limit  int    `json:"limit"`
			Cursor string `json:"cursor,omitempty"`
		}{req.limit, req.cursor}
		var reply struct {
			pageEnd
			Members []v1Member `json:"members"`
		}
		err := v.do(ctx, call{v1: true, route: "team/members/list", arg: arg, reply: &reply, tries: req.tries})
		return pageOf(reply.pageEnd, reply.Members, func(w *v1Member) plan.Member { return shared.share(w.member()) }), err
	})
}

// find takes a call for each sort of key. v1's parameters are named as the
// roster's columns are.
func (v v1) find(ctx context.Context, keys []key) ([]plan.Member, error) {
	var members []plan.Member
	known := map[key]bool{}
	for _, field := range []plan.Field{plan.FieldMemberID, plan.FieldExternalID, plan.FieldEmail} {
		var values []string
		for _, k := range keys {
			if k.field == field && !known[k] {
				values = append(values, k.value)
			}
		}
		found, err := v.findBy(ctx, string(field), values)
		if err != nil {
			return nil, err
		}
		for _, value := range values {
			if w := found[value]; w != nil && w.complete() {
				m := w.member()
				members = append(members, m)
				for _, k := range memberKeys(&m) {
					known[k] = true
				}
			}
		}
	}
	return members, nil
}

func (v v1) findBy(ctx context.Context, param string, values []string) (found map[string]*v1Member, err error) {
	switch len(values) {
	case 0:
		return nil, nil
	case 1:
		var one v1Member
		err := v.read(ctx, "team/members/get_info", map[string]string{param: values[0]}, &one)
		if noSuchMember(tagOf(err, Refused)) {
			return nil, nil
		}
		return map[string]*v1Member{values[0]: &one}, err
	}
	err = v.read(ctx, "team/members/get_info_batch", map[string][]string{param + "s": values}, &found)
	return found, err
}

func (v v1) groups(ctx context.Context) ([]plan.Group, error) {
	var reply v1Groups
	err := v.read(ctx, "team/groups/list", struct{}{}, &reply)
	return convertAll(reply.Groups, func(g *v1Group) plan.Group {
		return plan.Group{ID: g.ID, Name: g.Name, Management: plan.UserManaged, Size: g.Size}
	}), err
}

func (v v1) smallGroups(ctx context.Context, ids []string) (map[string][]GroupMember, error) {
	var reply v1Groups
	err := v.read(ctx, "team/groups/get_info", map[string][]string{"group_ids": ids}, &reply)
	groups := map[string][]GroupMember{}
	for _, g := range reply.Groups {
		groups[g.ID] = convertAll(g.Members, (*v1Member).groupMember)
	}
	return groups, err
}

func (v v1) groupMembers(ctx context.Context, id string) iter.Seq2[GroupMember, error] {
	return listing(v.conn, "members of a group", func(m *GroupMember) string { return m.ID }, func(pageRequest) (page[GroupMember], error) {
		groups, err := v.smallGroups(ctx, []string{id})
		members, ok := groups[id]
		if err == nil && !ok {
			err = &Error{Kind: Refused, Route: "team/groups/get_info", Tag: "group_not_found", Message: explain("group_not_found")}
		}
		return page[GroupMember]{items: members}, err
	})
}
