package apiclient

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// Shows reports whether the event is one that the step leaves in the log, in
// either version of the API: of the right type, about the step's group, and
// with no other new value. Whether it is about the step's person is for the
// caller to check. Dropbox logs an address, a name and an external ID apart, so
// an update is judged by its first change's sort.
func (e Event) Shows(s *plan.Step) bool {
	if !e.showsKind(s.Kind) || (s.Group != nil && e.Group != s.Group.Name && !slices.Contains(e.Participants, Participant{Name: s.Group.Name, Group: true})) {
		return false
	}
	// A value that the event leaves out, or has in another shape, contradicts nothing.
	var details struct {
		New   json.RawMessage `json:"new_value"`
		Owner *bool           `json:"is_group_owner"`
	}
	_ = json.Unmarshal(e.Details, &details)
	switch s.Kind {
	case plan.StepUpdate:
		return len(s.Changes) > 0 && strings.HasSuffix(e.Type, eventSuffix(s.Changes[0].Field)) &&
			!slices.ContainsFunc(s.Changes, func(change plan.Change) bool { return contradicts(details.New, change) })
	case plan.StepRole:
		demotion := e.Type == "remove_admin" || (e.Type != "make_admin" && (details.New == nil || strings.Contains(string(details.New), `"member_only"`)))
		return demotion == (s.Role.ID == "")
	case plan.StepJoin, plan.StepOwnership:
		return details.Owner == nil || *details.Owner == s.Owner
	}
	return true
}

// ShowsTransfer reports whether the event is the transfer of a leaver's files.
func (e Event) ShowsTransfer() bool { return strings.HasSuffix(e.Type, "transfer_account_contents") }

// eventSuffix is how the types of the events about a field end.
func eventSuffix(field plan.Field) string {
	if field == plan.FieldGivenName || field == plan.FieldSurname {
		return "_name"
	}
	return "_" + string(field)
}

// contradicts reports whether an event's new value is not the change's. It is
// a string, or for a name an object whose keys are the roster's columns.
func contradicts(logged json.RawMessage, change plan.Change) bool {
	var value *string
	if json.Unmarshal(logged, &value) != nil {
		var name map[plan.Field]*string
		_ = json.Unmarshal(logged, &name)
		value = name[change.Field]
	}
	return value != nil && !strings.EqualFold(*value, change.To)
}

func (e Event) showsKind(kind plan.StepKind) bool {
	switch e.Type {
	case EventStatusChange:
		return e.showsStatus(kind)
	case EventTransfer:
		return kind == plan.StepTransfer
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
	from, to := e.StatusChange()
	switch kind {
	case plan.StepAdd:
		return to == plan.Invited || to == plan.Active && from == "not_joined"
	case plan.StepSuspend:
		return to == plan.Suspended && from != "removed"
	case plan.StepRemove:
		// A withdrawn invitation may be logged either way.
		return to == plan.Removed || from == plan.Invited && to == "not_joined"
	case plan.StepUnsuspend:
		return to == plan.Active && (from == "suspended" || from == "")
	case plan.StepRecover:
		return from == "removed" && (to == plan.Active || to == plan.Suspended) || from == "" && to == plan.Active
	}
	return false
}
