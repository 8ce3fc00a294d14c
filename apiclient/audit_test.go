package apiclient

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

func (r *rig) events(filter EventFilter) []Event {
	r.t.Helper()
	return must(collect(r.Events(r.t.Context(), filter), 0))(r.t)
}

func TestEachStepLeavesItsEvidence(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		writes := []plan.Write{
			add("a@example.com"), update("bo", plan.FieldEmail, "bob@example.com"),
			to("bo", plan.Step{Kind: plan.StepRole, Role: r.read(plan.Need{Roles: true}).Roles[0]}),
			to("di", plan.Step{Kind: plan.StepRemove}),
		}
		if r.version == 2 {
			writes = append(writes,
				to("cy", plan.Step{Kind: plan.StepSuspend}), to("ed", plan.Step{Kind: plan.StepUnsuspend}), to("flo", plan.Step{Kind: plan.StepRecover}),
				inGroup("choir", "bo", plan.StepJoin, false), inGroup("choir", "bo", plan.StepOwnership, true), inGroup("choir", "bo", plan.StepLeave, false),
				createGroup("Choir 2", plan.UserManaged), deleteGroup("g:choir"))
		}
		for _, w := range writes {
			time.Sleep(time.Minute)
			result := r.done(w)[0]
			events := r.events(EventFilter{Since: time.Now()})
			if len(events) != 1 {
				t.Fatalf("%s left %+v", w.Kind, events)
			}
			for _, other := range writes {
				same(t, fmt.Sprintf("%s shows %s", events[0].Type, other.Kind), other.Kind == w.Kind, events[0].showsKind(other.Kind))
			}
			if w.Kind == plan.StepAdd {
				w.MemberID = result.NewID
			}
			same(t, "target", w.MemberID, events[0].TargetID)
			if w.GroupID != "" {
				same(t, "group", "Choir", events[0].Group)
			}
		}
	})
}

func TestEventFilters(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		start := time.Now()
		for _, w := range []plan.Write{add("a@example.com"), to("bo", plan.Step{Kind: plan.StepRemove}), add("b@example.com")} {
			r.done(w)
			time.Sleep(time.Hour)
		}
		for _, tc := range []struct {
			name   string
			filter EventFilter
			want   []string
		}{
			{"none", EventFilter{}, []string{"a@example.com", "b@example.com", "bo@example.com"}},
			{"from inclusive to exclusive", EventFilter{Since: start.Add(time.Hour), Until: start.Add(2 * time.Hour)}, []string{"bo@example.com"}},
			{"part of a second", EventFilter{Until: start.Add(time.Millisecond)}, []string{"a@example.com"}},
			{"category", EventFilter{Category: "Logins"}, nil},
			{"address", EventFilter{User: "A@example.com"}, []string{"a@example.com"}},
			{"a leaver's ID", EventFilter{User: "dbmid:bo"}, []string{"bo@example.com"}},
		} {
			var got []string
			for _, e := range r.events(tc.filter) {
				got = append(got, e.Target)
			}
			slices.Sort(got)
			same(t, tc.name, tc.want, got)
		}
		for tag, filter := range map[string]EventFilter{
			"user_not_found":     {User: "who@example.com"},
			tagBadRequest:        {Category: "gossip"},
			"invalid_time_range": {Since: start.Add(time.Hour), Until: start},
		} {
			wantError(t, second(collect(r.Events(t.Context(), filter), 0)), Refused, tag)
		}
	})
}

func TestEventsSurviveResetsAndEmptyPages(t *testing.T) {
	team := smallTeam()
	team.Events, team.Seed = 3200, 3
	onBothVersions(t, team, func(t *testing.T, r *rig) {
		r.server.SetFaults(sandbox.Faults{Rate: 0.4, Kinds: []sandbox.Fault{sandbox.InvalidCursor, sandbox.EmptyPage}})
		times := map[time.Time]bool{}
		events := r.events(EventFilter{})
		for _, e := range events {
			times[e.Time] = true
		}
		same(t, "events, and distinct ones", []int{team.Events, team.Events}, []int{len(events), len(times)})
		if r.server.Stats().Faults[sandbox.InvalidCursor] == 0 {
			t.Error("no cursor was reset")
		}
	})
}

func TestAResetKeepsLateAndEqualEvents(t *testing.T) {
	event := func(minute int) string { return fmt.Sprintf(`{"timestamp":"2000-01-01T00:%02d:00Z"}`, minute) }
	answers := []string{
		`{"has_more":true,"cursor":"c","events":[` + event(30) + `,` + event(20) + `]}`,
		`{"error":{".tag":"reset","reset":"2000-01-01T00:30:00Z"}}`,
		`{"has_more":false,"events":[` + event(30) + `,` + event(20) + `,` + event(20) + `,` + event(5) + `]}`,
	}
	calls := 0
	c := scripted(t, Config{}, func(req *http.Request) (*http.Response, error) {
		var arg struct{ Time json.RawMessage }
		same(t, "decoding", nil, json.NewDecoder(req.Body).Decode(&arg))
		same(t, "time range", "", string(arg.Time))
		calls++
		return answer(map[bool]int{true: http.StatusConflict, false: http.StatusOK}[calls == 2], answers[calls-1]), nil
	})
	var minutes []int
	for _, e := range must(collect(c.Events(t.Context(), EventFilter{}), 0))(t) {
		minutes = append(minutes, e.Time.Minute())
	}
	same(t, "events", []int{30, 20, 20, 5}, minutes)
}

func TestTheTrailIsBoundedAndRewindsOnlyOverWhatItKnows(t *testing.T) {
	var trail eventTrail
	at := func(i int) time.Time { return time.Unix(int64(1e9+i), 0) }
	const n = trailLength + 500
	for i := range n {
		trail.isNew(at(i), uint64(i))
	}
	same(t, "remembered", trailLength, len(trail.ring))
	same(t, "in a sorted log", at(n-60), trail.rewind(at(n), false))
	trail.isNew(at(0), n)
	same(t, "in a jumbled log", at(501), trail.rewind(at(n), false))
	same(t, "in a hurry", at(n), trail.rewind(at(n), true))
}

func TestAnUnknownEventIsKept(t *testing.T) {
	c := canned(t, map[string]string{"/2/team_log/get_events": `{"has_more":false,"events":[{
		"timestamp":"2000-01-02T03:04:05Z", "event_category":{".tag":"novel"},
		"event_type":{".tag":"novel_deed","description":"Did a new thing"},
		"actor":{".tag":"app","app":{".tag":"team_linked_app","display_name":"Sync"}},
		"context":{".tag":"team"}, "origin":{"geo_location":{"ip_address":"192.0.2.7"}},
		"participants":[7, {".tag":"group","display_name":"Sales"},
			{".tag":"user","user":{".tag":"team_member","email":"Bo@example.com","team_member_id":"dbmid:bo"}}],
		"details":{".tag":"novel_deed_details","size":1}}]}`})
	same(t, "events", []Event{{
		Time: time.Date(2000, 1, 2, 3, 4, 5, 0, time.UTC), Category: "novel", Type: "novel_deed", Description: "Did a new thing",
		Actor: "Sync", Target: "bo@example.com", TargetID: "dbmid:bo", Group: "Sales",
		Participants: []Participant{{Name: "bo@example.com", MemberID: "dbmid:bo"}, {Name: "Sales", Group: true}},
		IPAddress:    "192.0.2.7",
		Details:      json.RawMessage(`{".tag":"novel_deed_details","size":1}`),
	}}, must(collect(c.Events(t.Context(), EventFilter{}), 0))(t))
}

func TestAKeptAccountIsDisconnected(t *testing.T) {
	virtual(t, "v2", func(t *testing.T) {
		r := newRig(t, smallTeam(), Config{})
		r.done(to("bo", plan.Step{Kind: plan.StepRemove, KeepAccount: true}))
		r.done(to("cy", plan.Step{Kind: plan.StepRemove}))
		var kept []string
		for _, m := range r.read(plan.Need{Whole: true}).Members {
			if m.Disconnected {
				kept = append(kept, m.ID)
			}
		}
		same(t, "kept accounts", []string{"dbmid:bo"}, kept)
	})
}

func TestAnAddressMeansItsNewestAccountInAnyOrder(t *testing.T) {
	holder := func(id string, joined int) sandbox.Member {
		return sandbox.Member{ID: id, Email: "rhall@example.com", Status: sandbox.Removed, JoinedOn: time.Date(joined, 1, 1, 0, 0, 0, 0, time.UTC)}
	}
	rachel, ryan := holder("dbmid:rachel", 1990), holder("dbmid:ryan", 1995)
	for _, holders := range [][]sandbox.Member{{rachel, ryan}, {ryan, rachel}} {
		virtual(t, holders[0].ID+" first", func(t *testing.T) {
			team := smallTeam()
			team.Members = append(team.Members, holders...)
			team.Past = []sandbox.Happening{{At: rachel.JoinedOn, Email: rachel.ID, What: sandbox.SignIn}, {At: ryan.JoinedOn, Email: ryan.ID, What: sandbox.SignIn}}
			events := newRig(t, team, Config{}).events(EventFilter{User: "rhall@example.com"})
			same(t, "accounts", []string{ryan.ID}, convertAll(events, func(e *Event) string { return e.TargetID }))
		})
	}
}

func TestOddShapesOfAWithdrawnInvitationShowTheRemoval(t *testing.T) {
	virtual(t, "v2", func(t *testing.T) {
		team := smallTeam()
		team.OddEvents, team.AdminTakesPart = true, true
		r := newRig(t, team, Config{})
		removal := to("di", plan.Step{Kind: plan.StepRemove})
		r.done(removal)
		e := r.events(EventFilter{})[0]
		_, status := e.StatusChange()
		same(t, "status, target, people, shown", []any{plan.Status("not_joined"), "dbmid:di", 2, true}, []any{status, e.TargetID, len(e.Participants), e.showsKind(plan.StepRemove)})
	})
}

func TestASharingEventNamesItsGuestAndAsset(t *testing.T) {
	virtual(t, "v2", func(t *testing.T) {
		r := newRig(t, smallTeam(), Config{})
		r.server.Record(sandbox.Happening{Email: "bo@example.com", What: sandbox.AddGuest, Detail: "Bo Berg <Bo@example.net>", Path: "/Sales"})
		e := r.events(EventFilter{Type: "shared_content_add_member"})[0]
		same(t, "people", []Participant{{Name: "bo@example.net", DisplayName: "Bo Berg", Outsider: true}}, e.Participants)
		same(t, "actor and path", []string{"dbmid:bo", "/Sales"}, []string{e.ActorID, e.Assets[0].Path})
	})
}

func TestAPageOfAnOddShapeIsNotTakenForTheLast(t *testing.T) {
	var p eventPage[v2Event]
	if err := p.decode([]byte(`{"events":[7],"cursor":"c","has_more":"yes"}`)); err == nil {
		t.Errorf("got %+v", p)
	}
}
