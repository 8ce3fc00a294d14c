package apiclient

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

func TestEachWriteTakesEffect(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		quiet, welcomed := add("Quiet@example.com"), add("welcomed@example.com")
		quiet.Profile.ExternalID, welcomed.Welcome = "010", true
		id := r.done(quiet)[0].NewID
		r.done(welcomed)
		same(t, "added", []string{id, "010", "New", "Hire"}, func(m sandbox.Member) []string {
			return []string{m.ID, m.ExternalID, m.GivenName, m.Surname}
		}(r.member("quiet@example.com")))
		same(t, "welcome emails", map[string]int{"welcomed@example.com": 1}, r.server.Stats().WelcomeEmails)

		r.done(to("bo", plan.Step{Kind: plan.StepUpdate, Changes: []plan.Change{
			{Field: plan.FieldEmail, To: "bob@example.com"}, {Field: plan.FieldExternalID}, {Field: plan.FieldSurname},
		}}))
		bo := r.member("bob@example.com")
		same(t, "cleared and kept", []string{"", "Bo", ""}, []string{bo.ExternalID, bo.GivenName, bo.Surname})

		r.done(to("cy", plan.Step{Kind: plan.StepRole, Role: r.read(plan.Need{Roles: true}).Roles[0]}))
		same(t, "promoted", sandbox.TopRole, r.member("cy@example.com").Role)
		r.done(to("cy", plan.Step{Kind: plan.StepRole}))
		same(t, "demoted", "", r.member("cy@example.com").Role)

		r.done(inGroup("choir", "cy", plan.StepJoin, true), inGroup("choir", "di", plan.StepJoin, false))
		same(t, "joined", [][]string{{"Choir"}, {"Choir"}, nil}, [][]string{r.member("cy@example.com").Owns, r.member("di@example.com").Groups, r.member("di@example.com").Owns})
		r.done(inGroup("choir", "cy", plan.StepOwnership, false))
		r.done(inGroup("chess", "cy", plan.StepOwnership, true))
		same(t, "owns", []string{"Chess"}, r.member("cy@example.com").Owns)
		r.done(inGroup("chess", "cy", plan.StepLeave, false), inGroup("chess", "bo", plan.StepLeave, false))
		same(t, "left", []string{"Choir"}, r.member("cy@example.com").Groups)

		id = r.done(createGroup("Golf", plan.UserManaged))[0].NewID
		same(t, "created", sandbox.Group{ID: id, Name: "Golf", Management: sandbox.UserManaged}, r.server.Groups()[4])
		same(t, "the creator's groups", 0, len(r.member("ada@example.com").Groups))
		r.done(deleteGroup(id))
		same(t, "groups", 4, len(r.server.Groups()))

		r.done(to("cy", plan.Step{Kind: plan.StepRemove, Wipe: true, Transfer: &plan.Transfer{ToID: "dbmid:bo", AdminID: "dbmid:ada"}}))
		r.done(to("ed", plan.Step{Kind: plan.StepRemove}))
		stats := r.server.Stats()
		same(t, "removals", map[string]int{"cy@example.com": 1, "ed@example.com": 1}, stats.Removals)
		same(t, "wipes", map[string]int{"cy@example.com": 1}, stats.Wipes)
		same(t, "recipients", map[string]string{"cy@example.com": "bob@example.com"}, stats.Recipients)
	})
}

func TestWritesThatOnlyV2Has(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		for _, tc := range []struct {
			who    string
			step   plan.Step
			status string
		}{
			{"bo", plan.Step{Kind: plan.StepSuspend}, sandbox.Suspended},
			{"ed", plan.Step{Kind: plan.StepUnsuspend}, sandbox.Active},
			{"flo", plan.Step{Kind: plan.StepRecover}, sandbox.Active},
			{"ed", plan.Step{Kind: plan.StepRole, Role: plan.Role{ID: "pid_dbtmr:1002", Name: "Support"}}, sandbox.Active},
			{"cy", plan.Step{Kind: plan.StepRemove, KeepAccount: true}, sandbox.Removed},
		} {
			if r.version == 1 {
				wantError(t, second(r.try(to(tc.who, tc.step))), Refused, tagUnsupported)
				continue
			}
			r.done(to(tc.who, tc.step))
			same(t, string(tc.step.Kind), tc.status, r.member(tc.who+"@example.com").Status)
		}
		stats := r.server.Stats()
		same(t, "writes, kept accounts, wipes", map[int][]int{1: {0, 0, 0}, 2: {5, 1, 0}}[r.version], []int{stats.Writes, len(stats.KeptAccounts), len(stats.Wipes)})
	})
}

func TestAddGivesEachPersonTheirResult(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		writes := []plan.Write{add("A@example.com"), add("Taken@example.com"), add("flo@example.com"), add("b@example.com")}
		var results []plan.Result
		for size := min(r.BatchSize(plan.StepAdd), len(writes)); len(writes) > 0; writes = writes[size:] {
			results = append(results, must(r.try(writes[:size]...))(t).Results...)
		}
		same(t, "results", []plan.Result{
			{Outcome: plan.Done, NewID: r.member("a@example.com").ID},
			failed("user_on_another_team", explainAdd("user_on_another_team")),
			failed("user_already_on_team", explainAdd("user_already_on_team")),
			{Outcome: plan.Done, NewID: r.member("b@example.com").ID},
		}, results)
	})
}

func TestOddAnswersToWrites(t *testing.T) {
	const kept = `{"member_info":{"profile":{"team_member_id":"dbmid:bo","external_id":"007"}}}`
	for _, tc := range []struct {
		name, route, body string
		write             plan.Write
		outcome           plan.Outcome
		code              plan.Code
		doubt             string
	}{
		{name: "a person is left out", route: "members/add_v2", body: `{".tag":"complete","complete":[{".tag":"other"}]}`, write: add("a@example.com")},
		{name: "a new failure", route: "members/add_v2", body: `{".tag":"complete","complete":[{".tag":"odd","odd":"A@example.com"}]}`, write: add("a@example.com"), outcome: plan.Failed, code: "odd"},
		{name: "a new sort of answer", route: "members/add_v2", body: `{".tag":"queued"}`, write: add("a@example.com"), doubt: "queued"},
		{name: "a role stays", route: "members/set_admin_permissions_v2", body: `{"team_member_id":"m","roles":[{"role_id":"r","name":"Team"}]}`, write: to("bo", plan.Step{Kind: plan.StepRole}), outcome: plan.Failed, code: "role_not_set"},
		{name: "an empty object is no demotion", route: "members/set_admin_permissions_v2", body: `{}`, write: to("bo", plan.Step{Kind: plan.StepRole}), doubt: tagNoAnswer},
		{name: "an ID stays", route: "members/set_profile_v2", body: kept, write: update("bo", plan.FieldExternalID, ""), outcome: plan.Failed, code: "not_cleared"},
		{name: "a web page is no suspension", route: "members/suspend", body: `<html>Sign in to the Wi-Fi`, write: to("bo", plan.Step{Kind: plan.StepSuspend}), doubt: tagNoAnswer},
	} {
		t.Run(tc.name, func(t *testing.T) {
			reply, err := canned(t, map[string]string{tc.route: tc.body}).Write(t.Context(), []plan.Write{tc.write})
			if tc.doubt != "" {
				wantError(t, err, InDoubt, tc.doubt)
				return
			}
			got := must(reply, err)(t).Results[0]
			same(t, "result", plan.Result{Outcome: tc.outcome, Code: tc.code}, plan.Result{Outcome: got.Outcome, Code: got.Code})
		})
	}
}

func TestGroupChangesAskForNoMembersAndStartNoJob(t *testing.T) {
	for _, kind := range []plan.StepKind{plan.StepJoin, plan.StepLeave, plan.StepOwnership} {
		c := scripted(t, Config{}, func(req *http.Request) (*http.Response, error) {
			if body := string(must(io.ReadAll(req.Body))(t)); !strings.Contains(body, `"return_members":false`) {
				t.Errorf("%s sent %s", kind, body)
			}
			return answer(http.StatusOK, `{"async_job_id":" "}`), nil
		})
		reply := must(c.Write(t.Context(), []plan.Write{inGroup("chess", "bo", kind, false)}))(t)
		same(t, string(kind), plan.Reply{Results: []plan.Result{{Outcome: plan.Done}}}, reply)
	}
}

func TestRefusals(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		wantError(t, second(r.try(to("ada", plan.Step{Kind: plan.StepRemove}))), Refused, "remove_last_admin", "last admin")
		wantError(t, second(r.try(update("bo", plan.FieldEmail, "access token"))), Refused, tagBadRequest, "did not match pattern '^['#&A-Z")
		e := wantError(t, second(r.try(inGroup("choir", "bo", plan.StepJoin, false), inGroup("choir", "flo", plan.StepJoin, false))), Refused, "members_not_in_team")
		same(t, "culprits", map[int][]string{2: {"dbmid:flo"}}[r.version], e.Members)
	})
}

func TestMisshapenCallsAreNotSent(t *testing.T) {
	suspend := plan.Step{Kind: plan.StepSuspend}
	c := canned(t, nil)
	for name, writes := range map[string][]plan.Write{
		"none":         nil,
		"two kinds":    {add("a@example.com"), to("bo", suspend)},
		"two groups":   {inGroup("chess", "bo", plan.StepJoin, false), inGroup("choir", "cy", plan.StepJoin, false)},
		"too many":     {to("bo", suspend), to("cy", suspend)},
		"no member ID": {{Step: &suspend}},
		"no group ID":  {deleteGroup("")},
		"no profile":   {{Step: &plan.Step{Kind: plan.StepAdd}}},
		"unknown kind": {to("bo", plan.Step{Kind: "promote"})},
	} {
		if _, err := c.Write(t.Context(), writes); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestJobs(t *testing.T) {
	for route, w := range map[string]plan.Write{
		"members/add_v2": add("a@example.com"),
		"members/remove": to("bo", plan.Step{Kind: plan.StepRemove}),
		"groups/delete":  deleteGroup("g:chess"),
	} {
		team := smallTeam()
		team.Jobs = true
		writes := []plan.Write{w}
		virtual(t, route+" ends", func(t *testing.T) {
			r := newRig(t, team, Config{})
			job := must(r.try(w))(t).Job
			same(t, "while it runs", plan.Reply{Job: job}, must(r.Poll(t.Context(), writes, job))(t))
			time.Sleep(time.Second)
			reply := must(r.Poll(t.Context(), writes, job))(t)
			if reply.Job != "" || reply.Results[0].Outcome != plan.Done {
				t.Errorf("got %+v", reply)
			}
			wantError(t, second(r.Poll(t.Context(), writes, "dbjid:lost")), InDoubt, "invalid_async_job_id")
		})
		virtual(t, route+" fails", func(t *testing.T) {
			r := newRig(t, team, Config{})
			r.server.Force("/2/team/"+route, sandbox.FailedJob, 1)
			job := must(r.try(w))(t).Job
			r.server.FinishJobs()
			if _, err := r.Poll(t.Context(), writes, job); w.Kind == plan.StepAdd {
				wantError(t, err, InDoubt, tagJobFailed, "nobody was added")
			} else {
				wantError(t, err, InDoubt, "internal_error")
			}
		})
	}
	virtual(t, "a poll is retried, and an unknown state is in doubt", func(t *testing.T) {
		polls := 0
		c := scripted(t, Config{}, func(*http.Request) (*http.Response, error) {
			if polls++; polls < 3 {
				return nil, io.ErrUnexpectedEOF
			}
			return answer(http.StatusOK, `{".tag":"paused"}`), nil
		})
		wantError(t, second(c.Poll(t.Context(), []plan.Write{add("a@example.com")}, "j")), InDoubt, "paused")
	})
}

func TestAWriteIsResentOnlyIfItCannotHaveHappened(t *testing.T) {
	for _, tc := range []struct {
		fault sandbox.Fault
		doubt string
	}{
		{sandbox.ThrottleJSON, ""}, {sandbox.ThrottleText, ""}, {sandbox.ThrottleEmpty, ""}, {sandbox.ExpireToken, ""},
		{sandbox.Error500Before, tagServerError}, {sandbox.Error500After, tagServerError},
		{sandbox.Error503Before, tagServerError}, {sandbox.Error503After, tagServerError},
		{sandbox.DropBefore, tagNoAnswer}, {sandbox.DropAfter, tagNoAnswer},
		{sandbox.HangBefore, tagNoAnswer}, {sandbox.HangAfter, tagNoAnswer}, {sandbox.CutOff, tagNoAnswer},
	} {
		for version, path := range map[int]string{1: "/1/team/members/add", 2: "/2/team/members/add_v2"} {
			virtual(t, fmt.Sprint(tc.fault, " in v", version), func(t *testing.T) {
				r := newRig(t, smallTeam(), Config{Version: version, Login: sandboxLogin()})
				r.read(plan.Need{}) // net/http replays only on a connection that it has used before
				r.server.Force(path, tc.fault, 2)
				if tc.doubt == "" {
					r.done(add("a@example.com"))
				} else {
					wantError(t, second(r.try(add("a@example.com"))), InDoubt, tc.doubt)
				}
				same(t, "writes that the server took", 1, r.server.Stats().Writes)
			})
		}
	}
}

func TestCancellingAWrite(t *testing.T) {
	writes := []plan.Write{add("a@example.com")}
	for _, tc := range []struct {
		name      string
		after     time.Duration
		throttled int
		sent      int
	}{
		{"before it leaves sends nothing", 0, 0, 0},
		{"in flight still gets the answer", latency / 2, 0, 1},
		{"during a pause sends nothing more", 5 * latency, 1, 0},
		{"before its 429 arrives sends nothing more", latency / 2, 1, 0},
	} {
		virtual(t, tc.name, func(t *testing.T) {
			team := smallTeam()
			team.Latency = latency
			r := newRig(t, team, Config{})
			r.server.Force("/2/team/members/add_v2", sandbox.ThrottleJSON, tc.throttled)
			ctx, cancel := context.WithTimeout(t.Context(), tc.after)
			defer cancel()
			reply, err := r.Write(ctx, writes)
			same(t, "context's error", tc.sent == 0, errors.Is(err, context.DeadlineExceeded))
			same(t, "writes and results", []int{tc.sent, tc.sent}, []int{r.server.Stats().Writes, len(reply.Results)})
		})
	}
}
