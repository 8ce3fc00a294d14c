package apiclient

import (
	"encoding/json"
	"time"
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
