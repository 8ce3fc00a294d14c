package sandbox_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

func (c *client) code(verifier string) string {
	page := c.do(http.MethodGet, "/oauth2/authorize?client_id=app&response_type=code&token_access_type=offline"+
		"&code_challenge_method=S256&code_challenge="+oauth2.S256ChallengeFromVerifier(verifier), "", http.Header{})
	words := strings.Fields(page.body)
	return words[len(words)-1]
}

func (c *client) oauth(form string) answer {
	return c.do(http.MethodPost, "/oauth2/token", "client_id=app&"+form, http.Header{"Content-Type": {"application/x-www-form-urlencoded"}})
}

func TestLifeOfALogin(t *testing.T) {
	c := start(t, sandbox.Demo())
	verifier := oauth2.GenerateVerifier()
	same(t, "invalid_grant", c.oauth("grant_type=authorization_code&code_verifier=wrong&code="+c.code(verifier)).at("error"))
	exchange := "grant_type=authorization_code&code_verifier=" + verifier + "&code=" + c.code(verifier)
	login := c.oauth(exchange)
	same(t, "invalid_grant", c.oauth(exchange).at("error"))

	c.token = login.at("access_token")
	c.ok("get_info", "")
	c.Advance(4 * time.Hour)
	same(t, "401 expired_access_token", c.post("get_info", "").outcome())

	refresh := "grant_type=refresh_token&refresh_token=" + login.at("refresh_token")
	renewed := c.oauth(refresh)
	same(t, "text/javascript", renewed.header.Get("Content-Type"))
	same(t, "", renewed.at("refresh_token"))
	c.token = renewed.at("access_token")
	c.ok("/2/auth/token/revoke", "")
	same(t, "401 invalid_access_token", c.post("get_info", "").outcome())
	same(t, "invalid_grant", c.oauth(refresh).at("error"))
}

func TestOnlyIssuedTokensExpireAtRandom(t *testing.T) {
	c := start(t, sandbox.Demo())
	c.SetFaults(sandbox.Faults{Rate: 1, Kinds: []sandbox.Fault{sandbox.ExpireToken}})
	c.ok("get_info", "")
	c.token = c.oauth("grant_type=refresh_token&refresh_token=" + sandbox.DefaultRefreshToken).at("access_token")
	same(t, "401 expired_access_token", c.post("get_info", "").outcome())
	c.SetFaults(sandbox.Faults{})
	same(t, "401 expired_access_token", c.post("get_info", "").outcome())
}

func TestMissingScopeIsNamed(t *testing.T) {
	for appLacks, want := range map[bool]string{false: "401 missing_scope", true: "400"} {
		c := start(t, sandbox.Demo(), func(cfg *sandbox.Config) { cfg.Scopes, cfg.AppLacksScopes = []string{"members.write"}, appLacks })
		a := c.post("members/remove", about("lee.park"))
		same(t, want, a.outcome())
		same(t, true, strings.Contains(a.body, "members.delete"))
		c.ok("members/suspend", about("lee.park"))
	}
}
