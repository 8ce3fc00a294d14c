package apiclient

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox"
	"golang.org/x/oauth2"
)

// Login is a lasting sign-in, from which access tokens are made as needed.
// Keep the refresh token secret, and use it only with the origin that issued it.
type Login struct {
	AppKey, RefreshToken string
}

// PendingLogin is a sign-in that waits for the admin's code.
type PendingLogin struct {
	// URL is the page where the admin allows the app, and is shown the code.
	URL string

	oauth    *oauth2.Config
	verifier string
	tokens   *tokens
	// granted holds the login's scopes, between spaces.
	granted string
}

// StartLogin begins an OAuth sign-in with PKCE to the Dropbox app with that
// key. It uses cfg's URL and Transport, and makes no call.
func StartLogin(cfg Config, appKey string) (*PendingLogin, error) {
	origin, err := cfg.origin()
	if err != nil {
		return nil, err
	}
	if appKey = strings.TrimSpace(appKey); appKey == "" {
		return nil, errors.New("The app key is missing. It is on your app's Settings tab at https://www.dropbox.com/developers/apps.")
	}
	tokens, err := newTokens(origin, Config{}, cfg.transport())
	if err != nil {
		return nil, err
	}
	p := &PendingLogin{oauth: oauthConfig(origin, appKey), verifier: oauth2.GenerateVerifier(), tokens: tokens}
	tokens.hide(p.verifier)
	// Without a redirect URI Dropbox shows the code, so no state is needed.
	p.URL = p.oauth.AuthCodeURL("", oauth2.S256ChallengeOption(p.verifier), oauth2.SetAuthURLParam("token_access_type", "offline"))
	return p, nil
}

// Finish trades the code that the admin pasted for a login. After a mistyped
// code it may be called again.
func (p *PendingLogin) Finish(ctx context.Context, code string) (Login, error) {
	if code = strings.TrimSpace(code); code == "" {
		return Login{}, errors.New("No code was given. Open the link, allow the app, and paste the code that Dropbox shows.")
	}
	p.tokens.hide(code)
	token, err := p.oauth.Exchange(p.tokens.oauthContext(ctx), code, oauth2.VerifierOption(p.verifier))
	switch {
	case err != nil && ctx.Err() != nil:
		return Login{}, ctx.Err()
	case err != nil:
		err = p.tokens.classify(err, "Dropbox did not accept the code (%s). A code works once, for a few minutes: check the app key, open the link again and paste the new code.")
		if f, ok := errors.AsType[*failure](err); ok {
			return Login{}, f.final(Unavailable, tokenRoute, "Check the network and the API URL, then sign in again.")
		}
		return Login{}, err
	case token.RefreshToken == "":
		return Login{}, &Error{Kind: Denied, Route: tokenRoute, Tag: tagUnknownAnswer,
			Message: "Dropbox gave no refresh token, so the login would not last. Sign in again with the whole link, unchanged."}
	}
	p.granted, _ = token.Extra("scope").(string)
	return Login{AppKey: p.oauth.ClientID, RefreshToken: token.RefreshToken}, nil
}

// ExtraScopes returns the scopes of the finished login that this package has
// no use for. A sign-in names no scopes, so that an app with fewer still works,
// and therefore gets all of the app's.
func (p *PendingLogin) ExtraScopes() []string {
	// Dropbox ticks account_info.read for every new app, and it shows only who signed in.
	expected := strings.Fields("team_info.read members.read members.write members.delete groups.read groups.write events.read account_info.read")
	var extra []string
	for scope := range strings.FieldsSeq(p.granted) {
		if !slices.Contains(expected, scope) {
			extra = append(extra, p.tokens.quote(scope))
		}
	}
	return extra
}

const revokeRoute = "auth/token/revoke"

// Revoke ends the client's token or login at Dropbox. One that is dead already
// is no error. After any error it must be taken to live on.
func (c *Client) Revoke(ctx context.Context) error {
	// Few tries: someone who signs out should not wait for an outage to end.
	err := c.conn.do(ctx, call{route: revokeRoute, tries: 4})
	switch tagOf(err, Denied) {
	case "invalid_access_token", "invalid_grant":
		return nil
	}
	return err
}

func oauthConfig(origin, appKey string) *oauth2.Config {
	endpoint := oauth2.Endpoint{AuthURL: origin + "/oauth2/authorize", TokenURL: origin + "/" + tokenRoute}
	if origin == DefaultURL {
		endpoint = dropbox.OAuthEndpoint("")
	}
	// PKCE has no secret, and guessing the style would spend the code.
	endpoint.AuthStyle = oauth2.AuthStyleInParams
	return &oauth2.Config{ClientID: appKey, Endpoint: endpoint}
}
