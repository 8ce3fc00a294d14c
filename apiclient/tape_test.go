package apiclient

import (
	"bytes"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

// exchange is one call as the judge sees it. Request is nil unless our client made it.
type exchange struct {
	Path    string  `json:"path"`
	Request *string `json:"request"`
	Status  int     `json:"status"`
	Reply   string  `json:"reply"`
}

// tape records every kind of v2 request that the client makes, and every kind
// of answer that the sandbox gives. Its plays ignore errors where those are the
// point: the judge's test checks that each one got onto the tape.
type tape struct {
	mu        sync.Mutex
	exchanges []exchange
}

func (tp *tape) recorder(base http.RoundTripper, ours bool) roundTrip {
	return func(req *http.Request) (*http.Response, error) {
		var request bytes.Buffer
		if req.Body != nil {
			_, _ = request.ReadFrom(req.Body)
			req.Body = io.NopCloser(bytes.NewReader(request.Bytes()))
		}
		resp, err := base.RoundTrip(req)
		if err != nil || !strings.HasPrefix(req.URL.Path, "/2/") {
			return resp, err
		}
		defer resp.Body.Close()
		reply, err := io.ReadAll(resp.Body)
		e := exchange{Path: req.URL.Path, Status: resp.StatusCode, Reply: string(reply)}
		if ours {
			e.Request = new(request.String())
		}
		tp.mu.Lock()
		defer tp.mu.Unlock()
		tp.exchanges = append(tp.exchanges, e)
		return answer(e.Status, e.Reply), err
	}
}

func (tp *tape) rig(t *testing.T, team sandbox.Config, cfg Config) *rig {
	r := newRig(t, team, cfg)
	cfg = r.config
	cfg.Transport = tp.recorder(cfg.Transport, true)
	r.Client = must(New(cfg))(t)
	return r
}

// raw makes a call that our client never would, for the sake of its answer.
func (tp *tape) raw(r *rig, route, body string) {
	req := must(http.NewRequest(http.MethodPost, r.URL()+"/2/"+route, strings.NewReader(body)))(r.t)
	req.Header = http.Header{"Authorization": {"Bearer " + sandbox.DefaultToken}, "Content-Type": {"application/json"}}
	resp, err := tp.recorder(r.config.Transport, false)(req)
	if err != nil {
		r.t.Fatal(err)
	}
	resp.Body.Close()
}

func everything() plan.Need {
	return plan.Need{Whole: true, SignedIn: true, Groups: true, Roles: true, Transfers: true, Owners: []string{"g:chess", "g:choir", "g:gone"}}
}

func (tp *tape) playReads(t *testing.T) {
	team := smallTeam()
	team.Events, team.FindsRemoved, team.OmitUsedLicenses = 14, true, true
	team.Members[1].SecondaryEmails = []string{"berg@example.com"}
	team.Members[2].UnverifiedEmails, team.Members[2].Limited = []string{"cole@example.com"}, true
	team.Past = []sandbox.Happening{{At: time.Now().AddDate(0, 0, -9), Email: "flo@example.com", What: sandbox.Removed}}
	team.Members = append(team.Members, sandbox.Member{Email: "kept@example.com", Status: sandbox.Removed, Disconnected: true})
	for _, what := range []string{
		sandbox.Removed, sandbox.LinkDevice, sandbox.AddGuest, sandbox.RemoveGuest, sandbox.InviteGuest, sandbox.UninviteGuest, sandbox.GuestClaims,
		sandbox.GuestLeaves, sandbox.Unshare, sandbox.CreateEditLink, sandbox.CreateViewLink, sandbox.DisableLink,
	} {
		h := sandbox.Happening{At: time.Now().AddDate(0, 0, -9), Email: "kept@example.com", What: what}
		if what != sandbox.Removed {
			h.Detail, h.Path = "Kim Kept <kim@example.net>", "/Sales/Prices.xlsx"
		}
		team.Past = append(team.Past, h)
	}
	r := tp.rig(t, team, Config{})
	for _, route := range []string{"team/members/list_v2", "team/groups/list", "team/groups/members/list", "team_log/get_events"} {
		r.server.Force("/2/"+route, sandbox.EmptyPage, 2)
	}
	for _, route := range []string{"team/members/list/continue_v2", "team/groups/list/continue", "team/groups/members/list/continue", "team_log/get_events/continue"} {
		r.server.Force("/2/"+route, sandbox.InvalidCursor, 1)
	}
	must(collect(r.GroupMembers(t.Context(), "g:chess"), 0))(t)
	r.read(everything())
	must(r.Lookup(t.Context(), plan.Need{People: []plan.Who{{MemberID: "dbmid:ada", ExternalID: "009", Email: "who@example.com"}}}))(t)
	tp.raw(r, "team/groups/get_info", `{".tag":"group_ids","group_ids":["g:gone"]}`)
	r.events(EventFilter{})
	r.events(EventFilter{Since: time.Now().AddDate(0, -1, 0), Until: time.Now(), Category: "logins", User: "bo@example.com"})
	for _, kind := range []string{"storage", "activity", "membership", "devices"} {
		must(r.Report(t.Context(), kind, time.Now().AddDate(0, 0, -3), time.Now()))(t)
	}
	must(r.Report(t.Context(), "membership", time.Time{}, time.Time{}))(t)
	same(t, "revoking", nil, r.Revoke(t.Context()))
	wantError(t, second(r.ReadTeam(t.Context(), nil)), Denied, "invalid_access_token")
}

func removeCy(recipient, admin string) plan.Write {
	return to("cy", plan.Step{Kind: plan.StepRemove, Wipe: true, Transfer: &plan.Transfer{ToID: "dbmid:" + recipient, AdminID: "dbmid:" + admin}})
}

func (tp *tape) playWrites(t *testing.T) {
	for _, unknownAdmin := range []bool{false, true} {
		team := smallTeam()
		team.UnknownAdmin, team.OddEvents = unknownAdmin, unknownAdmin
		r := tp.rig(t, team, Config{})
		full, bare := add("a@example.com"), add("b@example.com")
		full.Profile.ExternalID, full.Welcome, bare.Profile.GivenName, bare.Profile.Surname = "010", true, "", ""
		r.done(full, bare)
		for _, role := range append(r.read(everything()).Roles, plan.Role{}) {
			r.done(to("cy", plan.Step{Kind: plan.StepRole, Role: role}))
		}
		for _, w := range []plan.Write{
			update("bo", plan.FieldEmail, "bob@example.com"), update("bo", plan.FieldGivenName, "Zoë"), update("bo", plan.FieldSurname, ""),
			update("bo", plan.FieldExternalID, "011"), update("bo", plan.FieldExternalID, ""), update("bo", plan.FieldExternalID, "012"),
			inGroup("choir", "bo", plan.StepJoin, true), inGroup("choir", "cy", plan.StepJoin, false),
			inGroup("choir", "bo", plan.StepOwnership, false), inGroup("choir", "bo", plan.StepLeave, false),
			createGroup("Golf", plan.UserManaged), createGroup("Legal", plan.CompanyManaged), deleteGroup("g:chess"),
			to("cy", plan.Step{Kind: plan.StepSuspend, Wipe: true}), to("ed", plan.Step{Kind: plan.StepUnsuspend}),
			to("flo", plan.Step{Kind: plan.StepRecover}), removeCy("bo", "ada"),
			to("ed", plan.Step{Kind: plan.StepRemove, KeepAccount: true}), to("di", plan.Step{Kind: plan.StepRemove}),
		} {
			r.done(w)
		}
		r.done(transfer("di", "bo"))
		same(t, "reminding", nil, r.Remind(t.Context(), r.member("a@example.com").ID))
		r.read(everything())
		r.events(EventFilter{})
	}
}

func (tp *tape) playJobs(t *testing.T) {
	team := smallTeam()
	team.Jobs = true
	r := tp.rig(t, team, Config{})
	for route, w := range map[string]plan.Write{
		"members/add_v2": add("a@example.com"), "members/remove": removeCy("bo", "ada"), "groups/delete": deleteGroup("g:chess"),
		"members/move_former_member_files": transfer("flo", "bo"),
	} {
		writes := []plan.Write{w}
		r.server.Force("/2/team/"+route, sandbox.FailedJob, 1)
		r.server.Force("/2/team/"+route, sandbox.JobErrorBefore, 1)
		for round := range 3 {
			job := must(r.try(w))(t).Job
			_, _ = r.Poll(t.Context(), writes, job)
			if w.Kind == plan.StepRemove && round == 2 {
				_, _ = r.try(to("bo", plan.Step{Kind: plan.StepRemove}))
			}
			if w.Kind == plan.StepTransfer && round == 2 {
				_, _ = r.try(w)
			}
			r.server.FinishJobs()
			_, _ = r.Poll(t.Context(), writes, job)
		}
		_, _ = r.Poll(t.Context(), writes, "dbjid:lost")
	}
	r.done(to("ed", plan.Step{Kind: plan.StepRemove, KeepAccount: true}))
	for _, who := range []string{"flo", "ed", "di", "who"} {
		_, _ = r.try(transfer(who, "bo"))
	}
	wantError(t, r.Remind(t.Context(), "dbmid:flo"), Refused, "user_not_in_team")
}

func (tp *tape) playFaults(t *testing.T) {
	team := smallTeam()
	team.Scopes = []string{"team_info.read", "members.write"}
	r := tp.rig(t, team, Config{Login: sandboxLogin()})
	for _, fault := range []sandbox.Fault{sandbox.ThrottleJSON, sandbox.ThrottleJSON, sandbox.ThrottleText, sandbox.ThrottleEmpty, sandbox.ExpireToken, sandbox.UnknownTag} {
		r.server.Force("/2/team/get_info", fault, 1)
	}
	r.server.Edit("ada@example.com", func(m *sandbox.Member) { m.Role = "" })
	r.read(plan.Need{SignedIn: true})
	r.server.Force("/2/team/members/add_v2", sandbox.UnknownTag, 1)
	r.server.Force("/2/team/members/suspend", sandbox.UnknownTag, 1)
	_, _ = r.try(add("a@example.com"))
	_, _ = r.try(to("bo", plan.Step{Kind: plan.StepSuspend}))
	wantError(t, second(r.try(deleteGroup("g:chess"))), Denied, tagMissingScope)
}

func (tp *tape) playRefusals(t *testing.T) {
	team := smallTeam()
	team.Licenses = 5
	r := tp.rig(t, team, Config{})
	twin, kept := add("twin@example.com"), removeCy("bo", "ada")
	twin.Profile.ExternalID, kept.KeepAccount = "007", true
	must(r.try(add("a@example.com"), add("bo@example.com"), add("taken@example.com"), twin))(t)
	r.done(deleteGroup("g:choir"))
	refused := []plan.Write{
		update("bo", plan.FieldEmail, "cy@example.com"), update("bo", plan.FieldExternalID, "008"), update("flo", plan.FieldSurname, "F"),
		to("bo", plan.Step{Kind: plan.StepUpdate}), to("bo", plan.Step{Kind: plan.StepRole, Role: plan.Role{ID: "pid_dbtmr:none"}}),
		to("ed", plan.Step{Kind: plan.StepRole}), to("ed", plan.Step{Kind: plan.StepSuspend}), to("flo", plan.Step{Kind: plan.StepRecover}),
		kept, to("cy", plan.Step{Kind: plan.StepRemove, KeepAccount: true, Wipe: true}), to("di", plan.Step{Kind: plan.StepRemove, KeepAccount: true}),
		removeCy("who", "ada"), removeCy("cy", "ada"), removeCy("flo", "ada"), removeCy("di", "ada"),
		removeCy("bo", "who"), removeCy("bo", "cy"), removeCy("bo", "flo"), removeCy("bo", "bo"),
		createGroup("Sales", plan.UserManaged), createGroup(" ", plan.UserManaged), createGroup("New", plan.SystemManaged),
		deleteGroup("g:choir"), deleteGroup("g:gone"), deleteGroup("g:system"),
		inGroup("chess", "bo", plan.StepJoin, false), inGroup("chess", "ed", plan.StepJoin, true), inGroup("sales", "cy", plan.StepJoin, true),
		inGroup("sales", "bo", plan.StepOwnership, true), inGroup("sales", "cy", plan.StepOwnership, false), inGroup("sales", "cy", plan.StepLeave, false),
	}
	for _, kind := range []plan.StepKind{plan.StepUpdate, plan.StepRole, plan.StepSuspend, plan.StepUnsuspend, plan.StepRemove, plan.StepRecover} {
		refused = append(refused, to("ada", plan.Step{Kind: kind}), to("who", plan.Step{Kind: kind}), to("flo", plan.Step{Kind: kind}))
	}
	for _, kind := range []plan.StepKind{plan.StepJoin, plan.StepLeave, plan.StepOwnership} {
		refused = append(refused, inGroup("gone", "bo", kind, false), inGroup("system", "bo", kind, false), inGroup("sales", "who", kind, false), inGroup("sales", "flo", kind, false))
	}
	for _, w := range refused {
		if _, err := r.try(w); !known(tagOf(err, Refused)) {
			t.Errorf("%s of %s%s: got %v, want a known refusal", w.Kind, w.MemberID, w.GroupID, err)
		}
	}
	_, _ = collect(r.GroupMembers(t.Context(), "g:gone"), 0)

	const bo, cy = `{".tag":"external_id","external_id":"007"}`, `{".tag":"external_id","external_id":"008"}`
	const remove = `{"user":` + cy + `,"wipe_data":false,`
	for _, call := range [][2]string{
		{"team/members/add_v2", `{"new_members":[{"member_email":"a@example.com","member_persistent_id":"p"},{"member_email":"b@example.com","role_ids":["pid_dbtmr:none"]}]}`},
		{"team/members/set_profile_v2", `{"user":` + bo + `,"new_external_id":"1"}`},
		{"team/members/set_profile_v2", `{"user":` + bo + `,"new_persistent_id":"p"}`},
		{"team/members/set_profile_v2", `{"user":` + bo + `,"new_is_directory_restricted":true}`},
		{"team/members/remove", `{"user":` + cy + `,"retain_team_shares":true}`},
		{"team/members/remove", remove + `"retain_team_shares":true}`},
		{"team/members/remove", remove + `"keep_account":true,"permanently_delete_files":true}`},
		{"team/members/remove", remove + `"transfer_dest_id":` + bo + `,"permanently_delete_files":true}`},
		{"team/members/remove", remove + `"transfer_dest_id":` + bo + `}`},
		{"team/groups/create", `{"group_name":"One","group_external_id":"x"}`},
		{"team/groups/create", `{"group_name":"Two","group_external_id":"x"}`},
		{"team_log/get_events", `{"account_id":"` + strings.Repeat("x", 40) + `"}`},
		{"team_log/get_events", `{"category":"members","event_type":"member_suggest"}`},
		{"team_log/get_events", `{"time":{"start_time":"1999-02-01T00:00:00Z","end_time":"1999-01-01T00:00:00Z"}}`},
		{"team_log/get_events/continue", `{"cursor":"lost"}`},
	} {
		tp.raw(r, call[0], call[1])
	}
}
