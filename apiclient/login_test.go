package apiclient

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

func sandboxLogin() Login { return Login{AppKey: "app-key", RefreshToken: sandbox.DefaultRefreshToken} }

func TestLoginLinkForDropbox(t *testing.T) {
	link := must(url.Parse(must(StartLogin(Config{}, " app-key "))(t).URL))(t)
	query := link.Query()
	same(t, "page", "www.dropbox.com/oauth2/authorize", link.Host+link.Path)
	same(t, "length of the challenge", 43, len(query.Get("code_challenge")))
	query.Del("code_challenge")
	same(t, "query", "client_id=app-key&code_challenge_method=S256&response_type=code&token_access_type=offline", query.Encode())
	if _, err := StartLogin(Config{}, ""); err == nil {
		t.Error("no error without an app key")
	}
}

func TestLoginUseAndRevoke(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		pending := must(StartLogin(r.config, "app-key"))(t)
		resp, err := httpClient(r.config.Transport).Get(pending.URL)
		if err != nil {
			t.Fatal(err)
		}
		defer resp.Body.Close()
		words := strings.Fields(string(must(io.ReadAll(resp.Body))(t)))

		wantError(t, second(pending.Finish(t.Context(), "mistyped")), Denied, "invalid_grant", "paste the new code")
		cfg := r.config
		cfg.Token, cfg.Login = "", must(pending.Finish(t.Context(), words[len(words)-1]+"\r\n"))(t)
		c := must(New(cfg))(t)
		same(t, "name", "Example Co", must(c.ReadTeam(t.Context(), nil))(t).Name)

		same(t, "revoking", nil, c.Revoke(t.Context()))
		wantError(t, second(c.ReadTeam(t.Context(), nil)), Denied, "invalid_access_token")
		c = must(New(cfg))(t)
		wantError(t, second(c.ReadTeam(t.Context(), nil)), Denied, "invalid_grant", "rosterbox login")
		same(t, "revoking again", nil, c.Revoke(t.Context()))
	})
}

func TestOneRefreshServesAllWorkers(t *testing.T) {
	for name, expire := range map[string]func(*rig){
		"the token's time is up":  func(*rig) { time.Sleep(5 * time.Hour) },
		"Dropbox expires it soon": func(r *rig) { r.server.Advance(5 * time.Hour) },
	} {
		virtual(t, name, func(t *testing.T) {
			team := sandbox.Generated(1)
			team.Latency = latency
			r := newRig(t, team, Config{Login: sandboxLogin()})
			for round := range 2 {
				drive(t, 8, 16, func(i int) error { return second(r.try(add(fmt.Sprintf("n%d.%d@example.com", round, i)))) })
				expire(r)
			}
			stats := r.server.Stats()
			same(t, "refreshes and invitations", []int{2, 32}, []int{stats.Calls["/oauth2/token"], len(stats.Invitations)})
		})
	}
}

func TestARefreshThatFails(t *testing.T) {
	for _, tc := range []struct {
		name          string
		status, times int
		body          string
		kind          Kind
		tag           string
	}{
		{"for a while", 503, 5, "", 0, ""},
		{"for long", 503, 99, secret, Unavailable, tagUnreachable},
		{"for good", 400, 1, `{"error":"invalid_grant","error_description":"bad ` + secret + `"}`, Denied, "invalid_grant"},
		{"on the wrong server", 404, 1, secret, Denied, tagWrongServer},
	} {
		virtual(t, tc.name, func(t *testing.T) {
			refreshes := 0
			serve := func(req *http.Request) (*http.Response, error) {
				if req.URL.Path != "/oauth2/token" {
					return answer(http.StatusOK, "null"), nil
				}
				if refreshes++; refreshes <= tc.times {
					return answer(tc.status, tc.body, "Content-Type", "application/json"), nil
				}
				return answer(http.StatusOK, `{"access_token":"fresh","expires_in":14400}`, "Content-Type", "text/javascript"), nil
			}
			c := must(New(Config{URL: "http://127.0.0.1", Login: Login{"app-key", secret}, Transport: roundTrip(serve)}))(t)
			if err := suspends(t, c)(0); tc.kind == 0 {
				same(t, "error", nil, err)
			} else if e := wantError(t, err, tc.kind, tc.tag); strings.Contains(e.Message, secret) {
				t.Errorf("the error leaks: %v", e)
			}
		})
	}
}
