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
	// ActorID and TargetID are their member IDs, if they have them.
	ActorID, TargetID string
	// Group names the group that takes part, if one does.
	Group string
	// Participants are all the people and groups that the event is about, the
	// target among them. Their order means nothing.
	Participants []Participant
	// Assets are the files and folders that the event is about. API v1 gives none.
	Assets    []Asset
	IPAddress string
	// Details is Dropbox's JSON for this type of event, or nil.
	Details json.RawMessage
}

// Participant is a person or a group that an event is about.
type Participant struct {
	// Name is an address, or a name where there is none.
	Name string
	// The IDs are blank for a group, and for someone outside the team.
	MemberID, ExternalID string
	Group                bool
	// DisplayName is the name of a person whose Name is an address.
	DisplayName string
	// Outsider marks an account that is not on the team.
	Outsider bool
}

// Asset is a file, a folder or a Paper document. The log may lack either field.
type Asset struct {
	// ID stays the same when the asset is moved or renamed.
	ID string
	// Path is where the event's person saw it, or else its name.
	Path string
}

// The types of event that tell when access ended, who signed in, and whose files were moved.
const (
	EventStatusChange = "member_change_status"
	EventSignIn       = "login_success"
	EventTransfer     = "member_transfer_account_contents"
)

// StatusChange gives a member's status before and after the event, in the log's
// words, which include "not_joined" and "moved_to_another_team". The log may lack
// from. For any other type of event, both are blank.
func (e Event) StatusChange() (from, to plan.Status) {
	var change struct {
		From dropbox.Tagged `json:"previous_value"`
		To   dropbox.Tagged `json:"new_value"`
	}
	if e.Type != EventStatusChange || unmarshal(e.Details, &change) != nil {
		return "", ""
	}
	return plan.Status(change.From.Tag), plan.Status(change.To.Tag)
}
