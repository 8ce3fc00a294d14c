package apiclient

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/async"
	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/team"
	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/team_common"
	"github.com/rosterbox/rosterbox/plan"
)

func (v2) addBatch() int { return 20 }

func (v v2) send(ctx context.Context, route string, arg, reply any) error {
	return v.do(ctx, call{route: route, arg: arg, reply: reply, write: true})
}

// write sets every boolean on purpose: the SDK sends false where the API's
// default is true.
func (v v2) write(ctx context.Context, writes []plan.Write) (plan.Reply, error) {
	w := writes[0]
	user := memberArg(w.MemberID)
	deactivate := team.MembersDeactivateArg{MembersDeactivateBaseArg: team.MembersDeactivateBaseArg{User: user}, WipeData: w.Wipe}
	switch w.Kind {
	case plan.StepAdd:
		return v.launch(ctx, writes, "team/members/add_v2", addArg(writes))
	case plan.StepUpdate:
		return v.update(ctx, w)
	case plan.StepRole:
		return v.setRole(ctx, w)
	case plan.StepSuspend:
		return allDone(writes, v.send(ctx, "team/members/suspend", deactivate, nil))
	case plan.StepUnsuspend:
		return allDone(writes, v.send(ctx, "team/members/unsuspend", team.MembersUnsuspendArg{User: user}, nil))
	case plan.StepRecover:
		return allDone(writes, v.send(ctx, "team/members/recover", team.MembersRecoverArg{User: user}, nil))
	case plan.StepRemove:
		arg := team.MembersRemoveArg{MembersDeactivateArg: deactivate, KeepAccount: w.KeepAccount, RetainTeamShares: false, PermanentlyDeleteFiles: false}
		if t := w.Transfer; t != nil {
			arg.TransferDestId, arg.TransferAdminId = partyArg(t.ToID, t.ToEmail), partyArg(t.AdminID, t.AdminEmail)
		}
		return v.launch(ctx, writes, "team/members/remove", arg)
	case plan.StepTransfer:
		t := w.Transfer
		return v.launch(ctx, writes, "team/members/move_former_member_files", team.MembersDataTransferArg{
			MembersDeactivateBaseArg: deactivate.MembersDeactivateBaseArg,
			TransferDestId:           partyArg(t.ToID, t.ToEmail), TransferAdminId: partyArg(t.AdminID, t.AdminEmail),
		})
	case plan.StepJoin, plan.StepLeave, plan.StepOwnership:
		return allDone(writes, v.changeGroup(ctx, writes))
	case plan.StepCreateGroup:
		management := &team_common.GroupManagementType{Tagged: tagged(string(cmp.Or(w.Group.Management, plan.CompanyManaged)))}
		var reply v2Group
		err := v.send(ctx, "team/groups/create", team.GroupCreateArg{GroupName: w.Group.Name, AddCreatorAsOwner: false, GroupManagementType: management}, &reply)
		return created(reply.ID, err)
	case plan.StepDeleteGroup:
		return v.launch(ctx, writes, "team/groups/delete", groupArg(w.GroupID))
	}
	return plan.Reply{}, unsupported(fmt.Sprintf("do a step of kind %q", w.Kind))
}

func (v v2) remind(ctx context.Context, memberID string) error {
	return v.send(ctx, "team/members/send_welcome_email", memberArg(memberID), nil)
}

// partyArg names a party to a transfer. It never gives nil, which would drop
// the transfer and still remove the leaver.
func partyArg(id, email string) *team.UserSelectorArg {
	if id == "" {
		return userArg(key{plan.FieldEmail, email})
	}
	return memberArg(id)
}

func addArg(writes []plan.Write) team.MembersAddV2Arg {
	return team.MembersAddV2Arg{
		MembersAddArgBase: team.MembersAddArgBase{ForceAsync: false},
		NewMembers: convertAll(writes, func(w *plan.Write) *team.MemberAddV2Arg {
			return &team.MemberAddV2Arg{MemberAddArgBase: team.MemberAddArgBase{
				MemberEmail:      w.Profile.Email,
				MemberGivenName:  w.Profile.GivenName,
				MemberSurname:    w.Profile.Surname,
				MemberExternalId: w.Profile.ExternalID,
				SendWelcomeEmail: w.Welcome,
			}}
		}),
	}
}

type v2Updated struct {
	Info v2Member `json:"member_info"`
}

func (r *v2Updated) complete() bool { return r.Info.Profile.ID != "" }

func (v v2) update(ctx context.Context, w plan.Write) (plan.Reply, error) {
	arg := struct {
		User *team.UserSelectorArg `json:"user"`
		newProfile
	}{memberArg(w.MemberID), newProfileOf(w.Changes)}
	var reply v2Updated
	if err := v.send(ctx, "team/members/set_profile_v2", arg, &reply); err != nil {
		return plan.Reply{}, err
	}
	return arg.updated(reply.Info.member().Profile), nil
}

type v2RolesSet struct {
	ID    string   `json:"team_member_id"`
	Roles []v2Role `json:"roles"`
}

func (r *v2RolesSet) complete() bool { return r.ID != "" }

func (v v2) setRole(ctx context.Context, w plan.Write) (plan.Reply, error) {
	// The SDK's type omits the empty list, which is what demotes an admin.
	arg := struct {
		User  *team.UserSelectorArg `json:"user"`
		Roles []string              `json:"new_roles"`
	}{memberArg(w.MemberID), []string{}}
	if w.Role.ID != "" {
		arg.Roles = []string{w.Role.ID}
	}
	var reply v2RolesSet
	err := v.send(ctx, "team/members/set_admin_permissions_v2", arg, &reply)
	if has := roleOf(reply.Roles); err == nil && (has.ID != w.Role.ID || len(reply.Roles) > 1) {
		return roleNotSet(has), nil
	}
	return allDone([]plan.Write{w}, err)
}

// changeGroup ignores the answer, whose job ID is one space and not to be polled.
func (v v2) changeGroup(ctx context.Context, writes []plan.Write) error {
	w := writes[0]
	group, brief := groupArg(w.GroupID), team.IncludeMembersArg{ReturnMembers: false}
	access := func(w *plan.Write) *team.GroupAccessType {
		return &team.GroupAccessType{Tagged: tagged(accessType(w.Owner))}
	}
	var reply json.RawMessage
	switch w.Kind {
	case plan.StepJoin:
		members := convertAll(writes, func(w *plan.Write) *team.MemberAccess {
			return &team.MemberAccess{User: memberArg(w.MemberID), AccessType: access(w)}
		})
		return v.send(ctx, "team/groups/members/add", team.GroupMembersAddArg{IncludeMembersArg: brief, Group: group, Members: members}, &reply)
	case plan.StepLeave:
		users := convertAll(writes, func(w *plan.Write) *team.UserSelectorArg { return memberArg(w.MemberID) })
		return v.send(ctx, "team/groups/members/remove", team.GroupMembersRemoveArg{IncludeMembersArg: brief, Group: group, Users: users}, &reply)
	}
	return v.send(ctx, "team/groups/members/set_access_type", team.GroupMembersSetAccessTypeArg{
		GroupMemberSelector: team.GroupMemberSelector{Group: group, User: memberArg(w.MemberID)},
		AccessType:          access(&w),
		ReturnMembers:       false,
	}, &reply)
}

// v2Job is the answer to a call that may start a job, or to a poll.
type v2Job struct {
	Tag    string            `json:".tag"`
	ID     string            `json:"async_job_id"`
	Failed json.RawMessage   `json:"failed"`
	Added  []json.RawMessage `json:"complete"`
}

func (v v2) launch(ctx context.Context, writes []plan.Write, route string, arg any) (plan.Reply, error) {
	var job v2Job
	if err := v.send(ctx, route, arg, &job); err != nil {
		return plan.Reply{}, err
	}
	if job.Tag == async.LaunchResultBaseAsyncJobId && strings.TrimSpace(job.ID) != "" {
		return plan.Reply{Job: job.ID}, nil
	}
	return v.ended(route, writes, job)
}

func (v v2) poll(ctx context.Context, writes []plan.Write, id string) (plan.Reply, error) {
	var route string
	switch writes[0].Kind {
	case plan.StepAdd:
		route = "team/members/add/job_status/get_v2"
	case plan.StepRemove:
		route = "team/members/remove/job_status/get"
	case plan.StepTransfer:
		route = "team/members/move_former_member_files/job_status/check"
	case plan.StepDeleteGroup:
		route = "team/groups/job_status/get"
	default:
		return plan.Reply{}, noSuchJob()
	}
	var job v2Job
	if err := v.read(ctx, route, async.PollArg{AsyncJobId: id}, &job); err != nil {
		return plan.Reply{}, err
	}
	if job.Tag == async.PollResultBaseInProgress {
		return plan.Reply{Job: id}, nil
	}
	return v.ended(route, writes, job)
}

func noSuchJob() *Error {
	return &Error{Kind: InDoubt, Tag: "invalid_async_job_id", Message: explain("invalid_async_job_id")}
}

func (v v2) ended(route string, writes []plan.Write, job v2Job) (plan.Reply, error) {
	switch {
	case job.Tag == "complete" && writes[0].Kind == plan.StepAdd:
		return plan.Reply{Results: v.addResults(writes, job.Added)}, nil
	case job.Tag == "complete":
		return allDone(writes, nil)
	case job.Tag == "failed":
		var text string
		_ = json.Unmarshal(job.Failed, &text) // the reason is optional
		return plan.Reply{}, &Error{Kind: InDoubt, Route: route, Tag: tagJobFailed, Message: fmt.Sprintf(
			"Dropbox's job failed (%s), perhaps after doing part of its work. Plan again to see what is left.", cmp.Or(v.tokens.quote(text), "no reason given"))}
	}
	return plan.Reply{}, v.unknownAnswer(InDoubt, route, job.Tag)
}

// addResults matches by address, as the spec promises no order. Whoever the
// answer does not name is left without an outcome.
func (v v2) addResults(writes []plan.Write, items []json.RawMessage) []plan.Result {
	byAddress := make(map[string][]plan.Result, len(items))
	for _, item := range items {
		if address, result := v.addResult(item); address != "" {
			address = strings.ToLower(address)
			byAddress[address] = append(byAddress[address], result)
		}
	}
	results := make([]plan.Result, len(writes))
	for i, w := range writes {
		if w.Profile == nil {
			continue
		}
		address := strings.ToLower(w.Profile.Email)
		if left := byAddress[address]; len(left) > 0 {
			results[i], byAddress[address] = left[0], left[1:]
		}
	}
	return results
}

func (v v2) addResult(item json.RawMessage) (address string, result plan.Result) {
	var added struct {
		Tag     string `json:".tag"`
		Profile struct {
			ID    string `json:"team_member_id"`
			Email string `json:"email"`
		} `json:"profile"`
	}
	if json.Unmarshal(item, &added) == nil && added.Tag == team.MemberAddV2ResultSuccess && added.Profile.ID != "" {
		return added.Profile.Email, plan.Result{Outcome: plan.Done, NewID: added.Profile.ID}
	}
	// By the spec every other tag is a failure, with the address as its value.
	var union map[string]json.RawMessage
	tag := v.tokens.safeTag(added.Tag)
	if tag == "" || json.Unmarshal(item, &union) != nil || json.Unmarshal(union[tag], &address) != nil {
		return "", result
	}
	return address, failed(tag, explain(tag))
}
