package apiclient

import (
	"context"
	"fmt"

	"github.com/rosterbox/rosterbox/plan"
)

func (v1) addBatch() int { return 1 }

func (v v1) send(ctx context.Context, route string, arg, reply any) error {
	return v.do(ctx, call{v1: true, route: route, arg: arg, reply: reply, write: true})
}

func (v1) remind(context.Context, string) error { return unsupported("send an invitation again") }

// poll has nothing to ask: v1 starts no jobs.
func (v1) poll(context.Context, []plan.Write, string) (plan.Reply, error) {
	return plan.Reply{}, noSuchJob()
}

func (v v1) write(ctx context.Context, writes []plan.Write) (plan.Reply, error) {
	switch w := writes[0]; w.Kind {
	case plan.StepAdd:
		return v.add(ctx, w)
	case plan.StepUpdate:
		return v.update(ctx, w)
	case plan.StepRole:
		return v.setRole(ctx, w)
	case plan.StepRemove:
		return allDone(writes, v.remove(ctx, w))
	case plan.StepJoin, plan.StepLeave, plan.StepOwnership:
		return allDone(writes, v.changeGroup(ctx, writes))
	case plan.StepCreateGroup:
		var reply v1Group
		err := v.send(ctx, "team/groups/create", map[string]string{"group_name": w.Group.Name}, &reply)
		return created(reply.ID, err)
	case plan.StepDeleteGroup:
		return allDone(writes, v.send(ctx, "team/groups/delete", map[string]string{"group_id": w.GroupID}, nil))
	case plan.StepTransfer:
		return plan.Reply{}, unsupported("move a former member's files")
	default:
		return plan.Reply{}, unsupported(fmt.Sprintf("%s a member", w.Kind))
	}
}

func (v v1) add(ctx context.Context, w plan.Write) (plan.Reply, error) {
	arg := struct {
		Email      string `json:"member_email"`
		GivenName  string `json:"member_given_name"`
		Surname    string `json:"member_surname"`
		ExternalID string `json:"member_external_id,omitempty"`
		Welcome    bool   `json:"send_welcome_email"`
	}{w.Profile.Email, w.Profile.GivenName, w.Profile.Surname, w.Profile.ExternalID, w.Welcome}
	var reply v1Member
	err := v.send(ctx, "team/members/add", arg, &reply)
	if tag := tagOf(err, Refused); tag != "" && tag != tagBadRequest {
		// As in v2, a person who cannot be added is a result.
		return plan.Reply{Results: []plan.Result{failed(tag, err.Error())}}, nil
	}
	return created(reply.Profile.ID, err)
}

func (v v1) update(ctx context.Context, w plan.Write) (plan.Reply, error) {
	arg := struct {
		ID string `json:"member_id"`
		newProfile
	}{w.MemberID, newProfileOf(w.Changes)}
	var reply v1Member
	if err := v.send(ctx, "team/members/set_profile", arg, &reply); err != nil {
		return plan.Reply{}, err
	}
	return arg.updated(reply.member().Profile), nil
}

type v1Permissions struct {
	Admin *bool `json:"is_admin"`
}

func (p *v1Permissions) complete() bool { return p.Admin != nil }

func (v v1) setRole(ctx context.Context, w plan.Write) (plan.Reply, error) {
	if w.Role.ID != "" && !w.Role.Top {
		return plan.Reply{}, unsupported("give any role but admin")
	}
	arg := struct {
		ID    string `json:"member_id"`
		Admin bool   `json:"new_is_admin"`
	}{w.MemberID, w.Role.ID != ""}
	var reply v1Permissions
	err := v.send(ctx, "team/members/set_permissions", arg, &reply)
	switch {
	case err != nil || *reply.Admin == arg.Admin:
		return allDone([]plan.Write{w}, err)
	case *reply.Admin:
		return roleNotSet(v1Admin()), nil
	}
	return roleNotSet(plan.Role{}), nil
}

func (v v1) remove(ctx context.Context, w plan.Write) error {
	if w.KeepAccount {
		return unsupported("let a leaver keep their account")
	}
	arg := struct {
		ID    string  `json:"member_id"`
		Wipe  bool    `json:"delete_data"`
		To    *string `json:"transfer_dest_member_id,omitempty"`
		Admin *string `json:"transfer_admin_member_id,omitempty"`
	}{ID: w.MemberID, Wipe: w.Wipe}
	if t := w.Transfer; t != nil {
		arg.To, arg.Admin = &t.ToID, &t.AdminID
	}
	return v.send(ctx, "team/members/remove", arg, nil)
}

type v1Access struct {
	ID     string `json:"team_member_id"`
	Access string `json:"access_type,omitempty"`
}

func (v v1) changeGroup(ctx context.Context, writes []plan.Write) error {
	w := writes[0]
	members := convertAll(writes, func(w *plan.Write) v1Access {
		if w.Kind == plan.StepLeave {
			return v1Access{ID: w.MemberID}
		}
		return v1Access{w.MemberID, accessType(w.Owner)}
	})
	if w.Kind == plan.StepOwnership {
		return v.send(ctx, "team/groups/members/set_access_type", struct {
			Group string `json:"group_id"`
			v1Access
		}{w.GroupID, members[0]}, nil)
	}
	route := "team/groups/members/add"
	if w.Kind == plan.StepLeave {
		route = "team/groups/members/remove"
	}
	return v.send(ctx, route, struct {
		Group   string     `json:"group_id"`
		Members []v1Access `json:"members"`
	}{w.GroupID, members}, nil)
}
