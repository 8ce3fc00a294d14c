package apiclient

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/google/go-cmp/cmp"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

// rig is a client and the sandbox that it talks to, in memory.
type rig struct {
	*Client
	t      *testing.T
	server *sandbox.Server
	config Config
}

// newRig fills in cfg's URL and transport, and its token unless it has a login.
func newRig(t *testing.T, team sandbox.Config, cfg Config) *rig {
	t.Helper()
	server := sandbox.New(team)
	end := server.Pipe()
	t.Cleanup(end.Close)
	cfg.URL, cfg.Transport = end.URL, end.Client.Transport
	if cfg.Token == "" && cfg.Login == (Login{}) {
		cfg.Token = sandbox.DefaultToken
	}
	return &rig{must(New(cfg))(t), t, server, cfg}
}

// virtual runs a subtest in virtual time.
func virtual(t *testing.T, name string, test func(*testing.T)) {
	t.Helper()
	t.Run(name, func(t *testing.T) { synctest.Test(t, test) })
}

// onBothVersions runs one test against each version of the API.
func onBothVersions(t *testing.T, team sandbox.Config, test func(*testing.T, *rig)) {
	t.Helper()
	for _, version := range []int{2, 1} {
		virtual(t, fmt.Sprint("v", version), func(t *testing.T) { test(t, newRig(t, team, Config{Version: version})) })
	}
}

// smallTeam is made up, and has one of each sort of member and group.
func smallTeam() sandbox.Config {
	return sandbox.Config{
		Name: "Example Co", TeamID: "dbtid:example", Licenses: 9,
		OtherTeams: []string{"taken@example.com"},
		Groups: []sandbox.Group{
			{ID: "g:sales", Name: "Sales"},
			{ID: "g:chess", Name: "Chess", Management: sandbox.UserManaged},
			{ID: "g:choir", Name: "Choir", Management: sandbox.UserManaged},
			{ID: "g:system", Name: "System", Management: sandbox.SystemManaged},
		},
		Members: []sandbox.Member{
			{ID: "dbmid:ada", Email: "ada@example.com", GivenName: "Ada", Surname: "Admin", Verified: true, Role: sandbox.TopRole},
			{ID: "dbmid:bo", Email: "bo@example.com", ExternalID: "007", GivenName: "Bo", Surname: "Berg", Verified: true, Groups: []string{"Sales"}, Owns: []string{"Chess"}},
			{ID: "dbmid:cy", Email: "cy@example.com", ExternalID: "008", GivenName: "Cy", Surname: "Cole", Verified: true, Groups: []string{"Chess"}},
			{ID: "dbmid:di", Email: "di@example.com", Status: sandbox.Invited},
			{ID: "dbmid:ed", Email: "ed@example.com", Status: sandbox.Suspended},
			{ID: "dbmid:flo", Email: "flo@example.com", ExternalID: "009", Status: sandbox.Removed, Recoverable: true},
		},
	}
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func same[T any](t *testing.T, what string, want, got T, opts ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, opts...); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// wantError checks an error's kind and tag, and that its message has the words.
func wantError(t *testing.T, err error, kind Kind, tag string, words ...string) Error {
	t.Helper()
	e, ok := errors.AsType[*Error](err)
	if !ok || e.Kind != kind || e.Tag != tag {
		t.Fatalf("got %#v (%v), want kind %q and tag %q", e, err, kind, tag)
	}
	for _, word := range words {
		if !strings.Contains(e.Message, word) {
			t.Errorf("message %q lacks %q", e.Message, word)
		}
	}
	return *e
}

func (r *rig) read(need plan.Need) *plan.Team {
	r.t.Helper()
	return must(r.ReadTeam(r.t.Context(), func(*plan.Team) plan.Need { return need }))(r.t)
}

// done makes a write that must succeed, polling its job if it has one.
func (r *rig) done(writes ...plan.Write) []plan.Result {
	r.t.Helper()
	reply := must(r.Write(r.t.Context(), writes))(r.t)
	if reply.Job != "" {
		r.server.FinishJobs()
		reply = must(r.Poll(r.t.Context(), writes, reply.Job))(r.t)
	}
	same(r.t, "number of results", len(writes), len(reply.Results))
	for _, result := range reply.Results {
		if result.Outcome != plan.Done {
			r.t.Fatalf("%s: got %+v", writes[0].Kind, result)
		}
	}
	return reply.Results
}

func (r *rig) try(writes ...plan.Write) (plan.Reply, error) { return r.Write(r.t.Context(), writes) }

func (r *rig) member(email string) sandbox.Member {
	m, _ := r.server.Member(email)
	return m
}

func (r *rig) calls(route string) int { return r.server.Stats().Calls["/2/"+route] }

func add(email string) plan.Write {
	return plan.Write{Step: &plan.Step{Kind: plan.StepAdd, Profile: &plan.Profile{Email: email, GivenName: "New", Surname: "Hire"}}}
}

func to(who string, step plan.Step) plan.Write {
	return plan.Write{Step: &step, MemberID: "dbmid:" + who}
}

func inGroup(group, who string, kind plan.StepKind, owner bool) plan.Write {
	return plan.Write{Step: &plan.Step{Kind: kind, Owner: owner}, MemberID: "dbmid:" + who, GroupID: "g:" + group}
}

func update(who string, field plan.Field, value string) plan.Write {
	return to(who, plan.Step{Kind: plan.StepUpdate, Changes: []plan.Change{{Field: field, To: value}}})
}

func createGroup(name string, management plan.Management) plan.Write {
	return plan.Write{Step: &plan.Step{Kind: plan.StepCreateGroup, Group: &plan.Group{Name: name, Management: management}}}
}

func deleteGroup(id string) plan.Write {
	return plan.Write{Step: &plan.Step{Kind: plan.StepDeleteGroup}, GroupID: id}
}

func ids(members []plan.Member) (out []string) {
	for _, m := range members {
		out = append(out, strings.TrimPrefix(m.ID, "dbmid:"))
	}
	return out
}

// roundTrip is a server that a test scripts, for answers that the sandbox never gives.
type roundTrip func(*http.Request) (*http.Response, error)

func (f roundTrip) RoundTrip(req *http.Request) (*http.Response, error) { return f(req) }

func answer(status int, body string, header ...string) *http.Response {
	resp := &http.Response{StatusCode: status, Header: http.Header{}, Body: io.NopCloser(strings.NewReader(body))}
	for i := 0; i < len(header); i += 2 {
		resp.Header.Set(header[i], header[i+1])
	}
	return resp
}

const (
	secret   = "sl.a_secret_token"
	someTeam = `{"team_id":"dbtid:x","name":"X","num_licensed_users":9000,"num_provisioned_users":5000}`
)

func scripted(t testing.TB, cfg Config, serve roundTrip) *Client {
	cfg.URL, cfg.Token, cfg.Transport = "http://127.0.0.1", secret, serve
	return must(New(cfg))(t)
}

// canned answers each route, named without "/2/team/", with a fixed 200.
func canned(t *testing.T, bodies map[string]string) *Client {
	return scripted(t, Config{}, func(req *http.Request) (*http.Response, error) {
		body, ok := bodies[strings.TrimPrefix(req.URL.Path, "/2/team/")]
		if !ok {
			t.Errorf("unexpected call to %s", req.URL.Path)
			return answer(http.StatusNotFound, ""), nil
		}
		return answer(http.StatusOK, body), nil
	})
}
