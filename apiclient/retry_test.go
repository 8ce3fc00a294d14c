package apiclient

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

func TestNewChecksItsConfig(t *testing.T) {
	for _, tc := range []struct {
		cfg       Config
		want, err string
	}{
		{cfg: Config{}, want: DefaultURL},
		{cfg: Config{URL: " HTTPS://Gateway.Example.com:443/ "}, want: "https://gateway.example.com"},
		{cfg: Config{URL: "http://127.0.0.1:8080/2/"}, want: "http://127.0.0.1:8080"},
		{cfg: Config{URL: "http://[::1]:80/1", Version: 1}, want: "http://[::1]"},
		{cfg: Config{URL: "http://localhost:9"}, want: "http://localhost:9"},
		{cfg: Config{URL: "http://localhost.example.com"}, err: "unencrypted"},
		{cfg: Config{URL: "https://example.com/2/team"}, err: "Use https://example.com."},
		{cfg: Config{URL: "https://example.com/1"}, err: "origin alone"},
		{cfg: Config{URL: "https://me:" + secret + "@example.com"}, err: "origin alone"},
		{cfg: Config{URL: secret}, err: "not an http or https address"},
		{cfg: Config{Version: 1}, err: "retired API v1 in 2017"},
		{cfg: Config{Version: 3}, err: "no API version 3"},
		{cfg: Config{Rate: -1}, err: "rate"},
		{cfg: Config{Token: "Bearer " + secret}, err: "Copy it again"},
		{cfg: Config{Login: Login{RefreshToken: secret}}, err: "both an app key and"},
	} {
		c, err := New(tc.cfg)
		switch {
		case tc.err == "":
			same(t, tc.cfg.URL, tc.want, must(c, err)(t).URL())
		case err == nil || !strings.Contains(err.Error(), tc.err) || strings.Contains(err.Error(), secret):
			t.Errorf("%+v: got %v, want %q and no secret", tc.cfg, err, tc.err)
		}
	}
}

func TestAnswersThatEndACall(t *testing.T) {
	for _, tc := range []struct {
		name   string
		status int
		body   string
		kind   Kind
		tag    string
		says   string
	}{
		{"dead token", 401, `{"error":{".tag":"invalid_access_token"}}`, Denied, "invalid_access_token", "rosterbox login"},
		{"expired token without a login", 401, `{"error":{".tag":"expired_access_token"}}`, Denied, tagExpired, "4 hours"},
		{"401 in prose", 401, `no: ` + secret, Denied, "invalid_access_token", "token"},
		{"malformed token", 400, `Error in call: The given OAuth 2 access token is malformed.`, Denied, "invalid_access_token", "token"},
		{"token lacks a scope", 401, `{"error":{".tag":"missing_scope","required_scope":"team_info.read"}}`, Denied, tagMissingScope, "the scope team_info.read,"},
		{"app lacks a scope", 400, `Your app (ID: 1) does not have the required scope 'team_info.read'. Enable it.`, Denied, tagMissingScope, "the scope team_info.read,"},
		{"403", 403, `{"error":{".tag":"invalid_account_type","invalid_account_type":{".tag":"feature"}}}`, Denied, "invalid_account_type", "plan"},
		{"403 from a proxy", 403, `<html>`, Denied, "no_permission", "denied"},
		{"v1 retired", 400, `{"error": "v1_retired"}`, Denied, "v1_retired", "2017"},
		{"404", 404, `<html>`, Denied, tagWrongServer, "404 Not Found"},
		{"redirect", 307, ``, Denied, tagWrongServer, "307"},
		{"web page", 200, `<html>` + secret, Denied, tagWrongServer, "web page"},
		{"another API", 200, `{"status":"ok"}`, Denied, tagWrongServer, "Check the API URL"},
		{"400 that echoes the token", 400, "bad\x1b[31m\n" + secret + strings.Repeat("x", 999), Refused, tagBadRequest, "bad [31m [token]xx"},
		{"unknown tag", 409, `{"error":{".tag":"brand_new"}}`, Refused, "brand_new", `"brand_new"`},
		{"token as a tag", 409, `{"error":{".tag":"` + secret + `"}}`, Unavailable, tagNoAnswer, "garbled"},
		{"outage", 503, secret, Unavailable, tagServerError, "status.dropbox.com"},
		{"endless 429", 429, ``, Unavailable, tagRateLimited, "Another app"},
	} {
		virtual(t, tc.name, func(t *testing.T) {
			c := scripted(t, Config{}, func(req *http.Request) (*http.Response, error) {
				same(t, "path", "/2/team/get_info", req.URL.Path)
				return answer(tc.status, tc.body, "Location", "/elsewhere", "Retry-After", "5"), nil
			})
			e := wantError(t, second(c.ReadTeam(t.Context(), nil)), tc.kind, tc.tag, tc.says)
			same(t, "route", "team/get_info", e.Route)
			if text := fmt.Sprintf("%#v", e); strings.Contains(text, secret) || len(text) > 600 {
				t.Errorf("the error leaks or rambles: %s", text)
			}
		})
	}
}

func TestAMissingScopeIsNamed(t *testing.T) {
	for _, appLacks := range []bool{false, true} {
		virtual(t, fmt.Sprint("the app lacks it: ", appLacks), func(t *testing.T) {
			team := smallTeam()
			team.Scopes, team.AppLacksScopes = []string{"members.read"}, appLacks
			r := newRig(t, team, Config{})
			wantError(t, second(r.try(to("bo", plan.Step{Kind: plan.StepRemove}))), Denied, tagMissingScope, "members.delete")
		})
	}
}

func TestReadsRideOutAnOutage(t *testing.T) {
	for _, fault := range []sandbox.Fault{sandbox.Error500Before, sandbox.Error503After, sandbox.DropAfter, sandbox.CutOff, sandbox.HangBefore} {
		virtual(t, string(fault), func(t *testing.T) {
			var notes []string
			r := newRig(t, smallTeam(), Config{Notify: func(note string) { notes = append(notes, note) }})
			r.server.Force("/2/team/get_info", fault, maxTries-1)
			start := time.Now()
			same(t, "name", "Example Co", r.read(plan.Need{}).Name)
			if took := time.Since(start); took < 28*time.Second || len(notes) == 0 || len(notes) > int(took/noteEvery)+1 {
				t.Errorf("took %v, with notes %q", took, notes)
			}
			r.server.Force("/2/team/get_info", fault, maxTries)
			if tagOf(second(r.ReadTeam(t.Context(), nil)), Unavailable) == "" {
				t.Error("a lasting outage is not Unavailable")
			}
		})
	}
}

func TestAServerThatCannotBeReached(t *testing.T) {
	// net/http's own transport, so that its signs of an unsent request are tested.
	dialer := func(t *testing.T, down *atomic.Bool) (*Client, *sandbox.Server) {
		r := newRig(t, smallTeam(), Config{})
		transport := r.config.Transport.(*http.Transport).Clone()
		dial := transport.DialContext
		transport.DisableKeepAlives = true
		transport.DialContext = func(ctx context.Context, network, addr string) (net.Conn, error) {
			if down.Load() {
				return nil, errors.New("connection refused")
			}
			return dial(ctx, network, addr)
		}
		r.config.Transport = transport
		return must(New(r.config))(t), r.server
	}
	writes := []plan.Write{add("a@example.com")}
	virtual(t, "fails fast on the first call", func(t *testing.T) {
		var down atomic.Bool
		down.Store(true)
		c, _ := dialer(t, &down)
		start := time.Now()
		wantError(t, second(c.ReadTeam(t.Context(), nil)), Unavailable, tagUnreachable, c.URL(), "connection refused")
		if took := time.Since(start); took > 2*time.Second {
			t.Errorf("took %v", took)
		}
	})
	virtual(t, "is waited for in mid-run, but not for ever", func(t *testing.T) {
		var down atomic.Bool
		c, server := dialer(t, &down)
		must(c.ReadTeam(t.Context(), nil))(t)
		down.Store(true)
		wantError(t, second(c.Write(t.Context(), writes)), Unavailable, tagUnreachable)
		time.AfterFunc(20*time.Second, func() { down.Store(false) })
		must(c.Write(t.Context(), writes))(t)
		same(t, "writes", 1, server.Stats().Writes)
	})
	virtual(t, "is not assumed from just any error", func(t *testing.T) {
		c := scripted(t, Config{}, func(*http.Request) (*http.Response, error) { return nil, errors.New("lost " + secret) })
		wantError(t, second(c.Write(t.Context(), writes)), InDoubt, tagNoAnswer, "lost [token]")
	})
}

func TestAWaitOfHoursFailsAtOnce(t *testing.T) {
	virtual(t, "v2", func(t *testing.T) {
		c := scripted(t, Config{}, func(*http.Request) (*http.Response, error) {
			return answer(http.StatusTooManyRequests, "", "Retry-After", "7200"), nil
		})
		start := time.Now()
		for range 2 {
			wantError(t, suspends(t, c)(0), Unavailable, tagRateLimited, "2h")
		}
		if took := time.Since(start); took > 5*time.Second {
			t.Errorf("took %v", took)
		}
	})
}

func TestOverTheNetwork(t *testing.T) {
	server := sandbox.New(smallTeam())
	t.Run("loopback", func(t *testing.T) {
		end := must(server.Listen("127.0.0.1:0"))(t)
		defer end.Close()
		c := must(New(Config{URL: end.URL, Token: sandbox.DefaultToken + "\n"}))(t)
		same(t, "name", "Example Co", must(c.ReadTeam(t.Context(), nil))(t).Name)
		c = must(New(Config{URL: end.URL}))(t)
		wantError(t, second(c.ReadTeam(t.Context(), nil)), Denied, tagNotSignedIn)
	})
	t.Run("an untrusted certificate", func(t *testing.T) {
		end := httptest.NewUnstartedServer(server)
		end.Config.ErrorLog = log.New(io.Discard, "", 0)
		end.StartTLS()
		defer end.Close()
		c := must(New(Config{URL: end.URL, Token: sandbox.DefaultToken}))(t)
		wantError(t, suspends(t, c)(0), Denied, tagWrongServer, "certificate")
	})
}
