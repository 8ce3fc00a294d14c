package review

import (
	"encoding/json"
	"iter"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/plan"
)

func TestOnlyAChangesOwnEventIsEvidence(t *testing.T) {
	at := time.Date(2026, 3, 31, 17, 0, 0, 0, time.UTC)
	type events = []apiclient.Event
	event := func(kind, details string) apiclient.Event {
		return apiclient.Event{Time: at, Type: kind, Group: "Sales", Details: json.RawMessage(details),
			Participants: []apiclient.Participant{{Name: "first@example.com", MemberID: "dbmid:first"}, {Name: "lee@example.com", MemberID: "dbmid:lee"}}}
	}
	removed := func(id string, after time.Duration) apiclient.Event {
		e := event("member_change_status", `{"new_value":{".tag":"removed"}}`)
		e.Participants[1].MemberID, e.Time = id, at.Add(after)
		return e
	}
	removal := plan.Step{Kind: plan.StepRemove}
	rename := plan.Step{Kind: plan.StepUpdate, Changes: []plan.Change{{Field: plan.FieldSurname, To: "Berg"}}}
	move := plan.Step{Kind: plan.StepUpdate, Changes: []plan.Change{{Field: plan.FieldEmail, To: "new@example.com"}}}
	transferTo := func(who string) plan.Step {
		return plan.Step{Kind: plan.StepTransfer, Transfer: &plan.Transfer{ToID: "dbmid:" + who, ToEmail: who + "@example.com"}}
	}
	grant := plan.Step{Kind: plan.StepRole, Role: plan.Role{ID: "r"}}

	for _, tt := range []struct {
		name string
		step plan.Step
		log  events
		want int // the event's place in the log, or -1
	}{
		{"the nearest in time", removal, events{removed("dbmid:lee", -time.Minute), removed("dbmid:lee", time.Second), removed("dbmid:lee", time.Minute)}, 1},
		{"by address without an ID", removal, events{removed("", 0)}, 0},
		{"another holder of the address", removal, events{removed("dbmid:other", 0)}, -1},
		{"much later", removal, events{removed("dbmid:lee", time.Hour)}, -1},
		{"another status", removal, events{event("member_change_status", `{"new_value":{".tag":"suspended"}}`)}, -1},
		{"another field", rename, events{event("member_change_email", `{}`)}, -1},
		{"another name", rename, events{event("member_change_name", `{"new_value":{"surname":"Lind"}}`)}, -1},
		{"this name", rename, events{event("member_change_name", `{"new_value":{"given_name":"Lee","surname":"Berg"}}`)}, 0},
		{"another address", move, events{event("member_change_email", `{"new_value":"else@example.com"}`)}, -1},
		{"a demotion for a grant", grant, events{event("member_change_admin_role", `{"new_value":{".tag":"member_only"}}`), event("remove_admin", "")}, -1},
		{"a demotion without a new role", plan.Step{Kind: plan.StepRole}, events{event("member_change_admin_role", `{}`)}, 0},
		{"another group", plan.Step{Kind: plan.StepJoin, Group: &plan.Group{Name: "EMEA"}}, events{event("group_add_member", `{}`)}, -1},
		{"second in a group's event", plan.Step{Kind: plan.StepJoin, Group: &plan.Group{Name: "Sales"}}, events{event("group_add_member", `{}`)}, 0},
		{"a transfer that names the recipient first", transferTo("first"), events{event(apiclient.EventTransfer, `{}`)}, 0},
		{"files that they received", transferTo("else"), events{event(apiclient.EventTransfer, `{}`)}, -1},
		{"not as owner", plan.Step{Kind: plan.StepJoin, Owner: true, Group: &plan.Group{Name: "Sales"}}, events{event("group_add_member", `{"is_group_owner":false}`)}, -1},
	} {
		t.Run(tt.name, func(t *testing.T) {
			c := &Claim{Email: "lee@example.com", MemberID: "dbmid:lee", step: tt.step, transfer: tt.step.Transfer != nil, Result: plan.Result{Outcome: plan.Done, At: at}}
			err := FindEvidence([]*Claim{c}, at, func(apiclient.EventFilter) iter.Seq2[apiclient.Event, error] {
				return func(yield func(apiclient.Event, error) bool) {
					for i := 0; i < len(tt.log) && yield(tt.log[i], nil); {
						i++
					}
				}
			})
			if err != nil || (c.Event == nil) != (tt.want < 0) || (c.Event != nil && !c.Event.Time.Equal(tt.log[tt.want].Time)) {
				t.Errorf("got %+v, %v; want event %d", c.Event, err, tt.want)
			}
		})
	}
}
