package apiclient

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

func (v1) eventCategories() []string {
	return strings.Fields("apps devices logins members passwords sharing team_admin_actions")
}

func (v1) eventUser(_ context.Context, who key) (string, error) { return who.value, nil }

// events repeats the filter beside the cursor, as v1 requires.
func (v v1) events(ctx context.Context, f EventFilter, req pageRequest) (page[Event], error) {
	if f.Type != "" {
		return page[Event]{}, unsupported("read the log by type of event")
	}
	arg := struct {
		Limit    int                   `json:"limit"`
		Cursor   string                `json:"cursor,omitempty"`
		User     map[plan.Field]string `json:"user,omitempty"`
		Category string                `json:"category,omitempty"`
		Start    int64                 `json:"start_ts,omitempty"`
		End      int64                 `json:"end_ts,omitempty"`
	}{Limit: req.limit, Cursor: req.cursor, Category: f.Category}
	if f.User != "" {
		who := userKey(f.User)
		arg.User = map[plan.Field]string{who.field: who.value}
	}
	if !f.Since.IsZero() {
		arg.Start = f.Since.UnixMilli()
	}
	if !f.Until.IsZero() {
		arg.End = f.Until.UnixMilli()
	}
	var reply eventPage[v1Event]
	err := v.do(ctx, call{v1: true, route: "team/log/get_events", arg: arg, reply: &reply, tries: req.tries})
	return reply.page((*v1Event).event), err
}

type v1Event struct {
	Time        string          `json:"time"`
	Category    string          `json:"event_category"`
	Type        string          `json:"event_type"`
	Description string          `json:"event_type_description"`
	MemberID    string          `json:"member_id"`
	Email       string          `json:"email"`
	Name        string          `json:"name"`
	IP          string          `json:"ip_address"`
	Info        json.RawMessage `json:"info_dict"`
}

// event has one person to go by, who stands as both actor and target.
func (w *v1Event) event() Event {
	person := cmp.Or(strings.ToLower(w.Email), w.Name)
	return Event{
		Time: timeOf(w.Time), Category: w.Category, Type: w.Type, Description: w.Description,
		Actor: person, Target: person, ActorID: w.MemberID, TargetID: w.MemberID, IPAddress: w.IP, Details: w.Info,
		Participants: []Participant{{Name: person, MemberID: w.MemberID}},
	}
}
