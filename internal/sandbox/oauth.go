package sandbox

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

// grant is one approval of an app. Revoking any of its tokens ends them all.
type grant struct {
	clientID string // blank: any
	scopes   []string
	revoked  bool
}

type accessToken struct {
	*grant
	expires time.Time // zero: never
}

// approval is a code that has not been exchanged yet.
type approval struct {
	*grant
	challenge, method string
	offline           bool
}

type grants struct {
	access  map[string]*accessToken
	refresh map[string]*grant
	codes   map[string]approval
	issued  int
}

func newGrants(cfg Config) grants {
	return grants{
		access:  map[string]*accessToken{cfg.Token: {grant: &grant{scopes: cfg.Scopes}}},
		refresh: map[string]*grant{cfg.RefreshToken: {scopes: cfg.Scopes}},
		codes:   map[string]approval{},
	}
}

func (g *grants) mint(kind string) string {
	g.issued++
	return fmt.Sprintf("sandbox-%s-%06d", kind, g.issued)
}

func (s *Server) authenticate(header, scope string) (*accessToken, error) {
	text, bearer := strings.CutPrefix(header, "Bearer ")
	token := s.grants.access[text]
	switch {
	case !bearer:
		return nil, errors.New(`the "Authorization" header must be "Bearer <access token>"`)
	case token == nil || token.revoked:
		return nil, refuse("invalid_access_token")
	case !token.expires.IsZero() && !s.team.now.Before(token.expires):
		return nil, refuse("expired_access_token")
	case scope == "" || slices.Contains(token.scopes, scope):
		return token, nil
	case s.team.cfg.AppLacksScopes:
		// Clients have only these words to go by, so they are Dropbox's.
		return nil, fmt.Errorf("Your app is not permitted to access this endpoint because it does not have the required scope '%s'.", scope)
	}
	return nil, &refusal{Tag: "missing_scope", RequiredScope: scope}
}

func (s *Server) revoke(c *call) (void, error) {
	if s.team.cfg.RefuseRevoke {
		return nil, errors.New("this route is for one user's access token, and the one given is a whole team's")
	}
	c.token.revoked = true
	return nil, nil
}

func (s *Server) knowsApp(clientID string) bool {
	return clientID != "" && clientID == cmp.Or(s.team.cfg.AppKey, clientID)
}

// authorize approves at once. The code is the page's last line.
func (s *Server) authorize(query url.Values) reply {
	s.team.stats.Calls["/oauth2/authorize"]++
	a := approval{
		grant:     &grant{clientID: query.Get("client_id"), scopes: s.team.cfg.Scopes},
		challenge: query.Get("code_challenge"), method: query.Get("code_challenge_method"),
		offline: query.Get("token_access_type") == "offline",
	}
	switch {
	case !s.knowsApp(a.clientID):
		return textReply(http.StatusBadRequest, "Unknown client_id: give the app's key.\n")
	case query.Get("response_type") != "code":
		return textReply(http.StatusBadRequest, "The response_type must be \"code\".\n")
	case query.Has("redirect_uri"):
		return textReply(http.StatusBadRequest, "The sandbox's app has no redirect_uri: leave it out, and paste the code.\n")
	case len(a.challenge) < 43 || len(a.challenge) > 128 || (a.method != "S256" && a.method != "plain"):
		return textReply(http.StatusBadRequest, "PKCE is required: give a code_challenge of 43 to 128 characters and its code_challenge_method.\n")
	}
	if asked := strings.Fields(query.Get("scope")); len(asked) > 0 {
		a.scopes = slices.DeleteFunc(asked, func(scope string) bool { return !slices.Contains(a.scopes, scope) })
	}
	code := s.grants.mint("code")
	s.grants.codes[code] = a
	return textReply(http.StatusOK, "This is the sandbox team %s, not Dropbox. Paste this code to sign in:\n\n%s\n", s.team.cfg.Name, code)
}

func (a approval) provenBy(verifier string) bool {
	if a.method == "S256" {
		sum := sha256.Sum256([]byte(verifier))
		verifier = base64.RawURLEncoding.EncodeToString(sum[:])
	}
	return verifier == a.challenge
}

type tokenResult struct {
	AccessToken  string `json:"access_token"`
	TokenType    string `json:"token_type"`
	ExpiresIn    int    `json:"expires_in"`
	RefreshToken string `json:"refresh_token,omitempty"`
	Scope        string `json:"scope,omitempty"`
	TeamID       string `json:"team_id,omitempty"`
}

func oauthError(code, description string) reply {
	return jsonReply(http.StatusBadRequest, struct {
		Code        string `json:"error"`
		Description string `json:"error_description"`
	}{code, description})
}

func (s *Server) issueToken(c *call, r *http.Request) reply {
	s.team.stats.Calls[c.path]++
	form, err := url.ParseQuery(string(c.body))
	if err != nil || r.Method != http.MethodPost {
		return oauthError("invalid_request", "expected a form, sent by POST")
	}
	// An app without a secret cannot use basic authentication.
	if !s.knowsApp(form.Get("client_id")) || r.Header.Get("Authorization") != "" {
		return oauthError("invalid_client", "expected the app's key as client_id in the form, and no Authorization header")
	}
	switch form.Get("grant_type") {
	case "authorization_code":
		return s.exchangeCode(form)
	case "refresh_token":
		return s.refresh(form)
	}
	return oauthError("unsupported_grant_type", "expected authorization_code or refresh_token")
}

func (s *Server) exchangeCode(form url.Values) reply {
	a, known := s.grants.codes[form.Get("code")]
	delete(s.grants.codes, form.Get("code"))
	switch {
	case !known || a.clientID != form.Get("client_id"):
		return oauthError("invalid_grant", "the code is unknown or has been used")
	case !a.provenBy(form.Get("code_verifier")):
		return oauthError("invalid_grant", "the code verifier does not match the challenge")
	}
	result := s.newAccessToken(a.grant)
	result.Scope, result.TeamID = strings.Join(a.scopes, " "), s.team.cfg.TeamID
	if a.offline {
		result.RefreshToken = s.grants.mint("refresh")
		s.grants.refresh[result.RefreshToken] = a.grant
	}
	return jsonReply(http.StatusOK, result)
}

func (s *Server) refresh(form url.Values) reply {
	g := s.grants.refresh[form.Get("refresh_token")]
	if g == nil || g.revoked || (g.clientID != "" && g.clientID != form.Get("client_id")) {
		return oauthError("invalid_grant", "the refresh token is unknown or revoked")
	}
	return reply{status: http.StatusOK, contentType: "text/javascript", value: s.newAccessToken(g)}
}

func (s *Server) newAccessToken(g *grant) tokenResult {
	text, life := s.grants.mint("access"), s.team.cfg.TokenLife
	s.grants.access[text] = &accessToken{g, s.team.now.Add(life)}
	return tokenResult{AccessToken: text, TokenType: "bearer", ExpiresIn: int(life / time.Second)}
}
