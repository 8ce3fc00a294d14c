package apiclient

import (
	"encoding/json"
	"time"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox"
	"github.com/rosterbox/rosterbox/plan"
)

// Event is one entry of the team's audit log.
type Event struct {
	Time time.Time
	// Category and Type are Dropbox's tags, also those newer than this package.
	Category, Type, Description string
	// Actor and Target are addresses, or names where there is no address. API
	// v1 names one person, who is given as both.
	Actor, Target string
	// TargetID is the target's member ID, if they have one.
	TargetID string
	// Group names the group that takes part, if one does.
	Group     string
	IPAddress string
	// Details is Dropbox's JSON for this type of event, or nil.
	Details json.RawMessage
}

// Shows reports whether the event is of the sort that a step of that kind
// leaves in the log, in either version of the API. Whether it is about the same
// person or group is for the caller to check.
func (e Event) Shows(kind plan.StepKind) bool {
	switch e.Type {
	case "member_change_status":
		return e.showsStatus(kind)
	case "member_invite":
		return kind == plan.StepAdd
	case "member_leave":
		return kind == plan.StepRemove
	case "member_change_email", "member_change_name", "member_add_name", "change_team_member_email",
		"member_add_external_id", "member_change_external_id", "member_remove_external_id":
		return kind == plan.StepUpdate
	case "member_change_admin_role", "make_admin", "remove_admin":
		return kind == plan.StepRole
	case "group_add_member":
		return kind == plan.StepJoin
	case "group_remove_member":
		return kind == plan.StepLeave
	case "group_change_member_role":
		return kind == plan.StepOwnership
	case "group_create":
		return kind == plan.StepCreateGroup
	case "group_delete":
		return kind == plan.StepDeleteGroup
	}
	return false
}

func (e Event) showsStatus(kind plan.StepKind) bool {
	var change struct {
		From dropbox.Tagged `json:"previous_value"`
		To   dropbox.Tagged `json:"new_value"`
	}
	if json.Unmarshal(e.Details, &change) != nil {
		return false
	}
	// The earlier status may be missing from the log.
	from, to := change.From.Tag, plan.Status(change.To.Tag)
	switch kind {
	case plan.StepAdd:
		return to == plan.Invited || to == plan.Active && from == "not_joined"
	case plan.StepSuspend:
		return to == plan.Suspended && from != "removed"
	case plan.StepRemove:
		return to == plan.Removed
	case plan.StepUnsuspend:
		return to == plan.Active && (from == "suspended" || from == "")
	case plan.StepRecover:
		return from == "removed" && (to == plan.Active || to == plan.Suspended) || from == "" && to == plan.Active
	}
	return false
}
