package apiclient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/oauth2"
)

const tokenRoute = "oauth2/token"

// tokens hands out the access token, renews it, and keeps every secret that it
// has seen out of messages.
type tokens struct {
	origin string
	login  Login
	client *http.Client
	// renewing is held through a renewal, so that one serves all callers.
	renewing chan struct{}

	mu      sync.Mutex
	current *oauth2.Token
	secrets []string
}

func newTokens(origin string, cfg Config, base http.RoundTripper) (*tokens, error) {
	t := &tokens{origin: origin, client: httpClient(base), renewing: make(chan struct{}, 1)}
	t.client.Timeout = callTimeout
	token := strings.TrimSpace(cfg.Token)
	login := Login{AppKey: strings.TrimSpace(cfg.Login.AppKey), RefreshToken: strings.TrimSpace(cfg.Login.RefreshToken)}
	switch {
	case strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }):
		return nil, errors.New("The access token contains a space or another character that no token has. Copy it again, without “Bearer” or quotes.")
	case token != "":
		t.current = &oauth2.Token{AccessToken: token}
	case (login.AppKey == "") != (login.RefreshToken == ""):
		return nil, errors.New("A login needs both an app key and a refresh token. Give both, or run `rosterbox login`.")
	default:
		t.login = login
	}
	t.hide(token, login.RefreshToken)
	return t, nil
}

// get returns an access token that is not known to have expired.
func (t *tokens) get(ctx context.Context) (string, error) {
	if token := t.valid(); token != "" {
		return token, nil
	}
	if t.login == (Login{}) {
		return "", &Error{Kind: Denied, Tag: tagNotSignedIn, Message: "Not signed in to Dropbox. Run `rosterbox login`, or set ROSTERBOX_TOKEN."}
	}
	select {
	case t.renewing <- struct{}{}:
		defer func() { <-t.renewing }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	if token := t.valid(); token != "" {
		return token, nil
	}
	fresh, err := oauthConfig(t.origin, t.login.AppKey).
		TokenSource(t.oauthContext(ctx), &oauth2.Token{RefreshToken: t.login.RefreshToken}).Token()
	if err != nil {
		return "", t.classify(err, "Dropbox no longer accepts the login (%s). Run `rosterbox login` again.")
	}
	t.hide(fresh.AccessToken)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.current = fresh
	return fresh.AccessToken, nil
}

func (t *tokens) valid() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.current.Valid() {
		return ""
	}
	return t.current.AccessToken
}

// expire drops a token that Dropbox calls expired, unless another caller has
// replaced it already. It reports whether a new one can be had.
func (t *tokens) expire(token string) bool {
	if t.login == (Login{}) {
		return false
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.current != nil && t.current.AccessToken == token {
		t.current = nil
	}
	return true
}

func (t *tokens) oauthContext(ctx context.Context) context.Context {
	return context.WithValue(ctx, oauth2.HTTPClient, t.client)
}

// classify explains a failed token call; refused is the message for a no, with
// a place for the reason. An outage counts as unreachable, as the call that
// wanted the token has not left.
func (t *tokens) classify(err error, refused string) error {
	answer, ok := errors.AsType[*oauth2.RetrieveError](err)
	if !ok {
		return t.unreachable(tokenRoute, err)
	}
	status := answer.Response.StatusCode
	switch {
	case status >= 500 || status == http.StatusTooManyRequests:
		return &failure{tag: tagUnreachable, cause: fmt.Sprintf("Dropbox answered %s with %s.", tokenRoute, statusText(status)), answered: true}
	case answer.ErrorCode == "" && status != http.StatusBadRequest && status != http.StatusUnauthorized:
		return &Error{Kind: Denied, Route: tokenRoute, Tag: tagWrongServer, Message: fmt.Sprintf(
			"%s does not issue Dropbox tokens: it answered %s with %s. Check the API URL.", t.origin, tokenRoute, statusText(status))}
	}
	reason := t.quote(cmp.Or(answer.ErrorDescription, answer.ErrorCode, statusText(status)))
	tag := "invalid_grant"
	if status != http.StatusUnauthorized {
		// A bare 400, as from a proxy, does not show that the login is dead.
		tag = tagBadRequest
	}
	return &Error{Kind: Denied, Route: tokenRoute, Tag: cmp.Or(t.safeTag(answer.ErrorCode), tag), Message: fmt.Sprintf(refused, reason)}
}

func (t *tokens) hide(secrets ...string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, s := range secrets {
		if s != "" && !slices.Contains(t.secrets, s) {
			t.secrets = append(t.secrets, s)
		}
	}
	// Longest first, as one secret may hold another.
	slices.SortFunc(t.secrets, func(a, b string) int { return len(b) - len(a) })
}

// quote makes a server's text fit for a message: one short line, no secrets.
func (t *tokens) quote(text string) string {
	const maxRunes = 300
	t.mu.Lock()
	for _, s := range t.secrets {
		text = strings.ReplaceAll(text, s, "[token]")
	}
	t.mu.Unlock()
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }), " ")
	if runes := []rune(text); len(runes) > maxRunes {
		return string(runes[:maxRunes]) + "…"
	}
	return text
}

// safeTag returns tag if it looks like one and is no secret, else "".
func (t *tokens) safeTag(tag string) string {
	// A test rig's token may be a short word that real tags contain.
	const shortWord = 12
	t.mu.Lock()
	defer t.mu.Unlock()
	leaks := func(s string) bool { return tag == s || len(s) > shortWord && strings.Contains(tag, s) }
	if !tagShape.MatchString(tag) || slices.ContainsFunc(t.secrets, leaks) {
		return ""
	}
	return tag
}
