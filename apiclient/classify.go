package apiclient

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"reflect"
	"regexp"
	"strings"
	"time"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox"
)

var (
	tagShape      = regexp.MustCompile(`^[a-z][a-z0-9_]{0,79}$`)
	requiredScope = regexp.MustCompile(`(?i)required scope(?:\W+([a-z_]+\.[a-z_.]*[a-z]))?`)
	// Dropbox answers some bad tokens with a 400, in prose.
	badToken = regexp.MustCompile(`(?i)access token|authorization value|"Authorization"|team token`)
)

// checked is a reply that can tell whether it holds what the spec requires.
// JSON's missing fields would otherwise read as an empty team.
type checked interface{ complete() bool }

// decode reads the body of a 200.
func (c *conn) decode(call call, body []byte) error {
	body = bytes.TrimSpace(body)
	var err error
	switch own, decodesItself := call.reply.(selfDecoding); {
	case bytes.HasPrefix(body, []byte("<")) && !call.write:
		return c.wrongServer(call, "a web page")
	case decodesItself:
		err = own.decode(body)
	case call.reply != nil:
		err = unmarshal(body, call.reply)
	case len(body) > 0:
		err = json.Unmarshal(body, new(json.RawMessage))
	}
	if reply, ok := call.reply.(checked); err == nil && (!ok || reply.complete()) {
		return nil
	}
	if !call.write && !c.reached.Load() && len(body) > 0 && (json.Valid(body) || body[0] != '{' && body[0] != '[') {
		return c.wrongServer(call, "something else")
	}
	if call.reply != nil {
		// Half of this answer must not mix with the next.
		reflect.ValueOf(call.reply).Elem().SetZero()
	}
	return &failure{tag: tagNoAnswer, cause: fmt.Sprintf("Dropbox's answer to %s was cut off or garbled.", call.route)}
}

// classify turns an error from the SDK into an *Error or a *failure.
func (c *conn) classify(call call, err error, body []byte) error {
	if answer, ok := errors.AsType[dropbox.SDKInternalError](err); ok {
		return c.classifyStatus(call, answer.StatusCode, string(body))
	}
	if t, ok := errors.AsType[throttledError](err); ok {
		cause := fmt.Sprintf("Dropbox is limiting this team's calls, and asks for a pause of %v.", t.wait.Round(time.Second))
		return &failure{tag: tagRateLimited, wait: t.wait, cause: cause}
	}
	if _, ok := errors.AsType[unsentError](err); ok {
		return c.tokens.unreachable(call.route, err)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return &failure{tag: tagNoAnswer, cause: fmt.Sprintf("Dropbox did not answer %s in time.", call.route)}
	}
	cause := fmt.Sprintf("The connection broke during %s (%s).", call.route, c.tokens.quote(networkCause(err)))
	return &failure{tag: tagNoAnswer, cause: cause}
}

// unreachable explains a connection that could not be opened.
func (t *tokens) unreachable(route string, err error) error {
	cause := fmt.Sprintf("Cannot reach %s (%s).", t.origin, t.quote(networkCause(err)))
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return &Error{Kind: Denied, Route: route, Tag: tagWrongServer,
			Message: cause + " Check the API URL. If a proxy inspects traffic, add its certificate to this computer's trusted ones."}
	}
	return &failure{tag: tagUnreachable, cause: cause}
}

// networkCause is an error without the URL and addresses that wrap it.
func networkCause(err error) string {
	if e, ok := errors.AsType[*net.OpError](err); ok && e.Err != nil {
		return e.Err.Error()
	}
	if e, ok := errors.AsType[*url.Error](err); ok {
		return e.Err.Error()
	}
	return err.Error()
}

func (c *conn) classifyStatus(call call, status int, body string) error {
	said := parseComplaint(body)
	if said.tag != "" && !tagShape.MatchString(said.tag) && call.v1 {
		body = said.tag // v1 wraps prose in JSON too
	}
	said.tag = c.tokens.safeTag(said.tag)
	e := &Error{Kind: Denied, Route: call.route, Tag: said.tag}
	// A complaint about an argument repeats its value, which can say anything.
	prose, _, _ := strings.Cut(body, "request body:")
	scope := requiredScope.FindStringSubmatch(prose)
	switch {
	case status >= 500 || status == http.StatusRequestTimeout:
		return &failure{tag: tagServerError, cause: fmt.Sprintf("Dropbox answered %s with %s.", call.route, statusText(status))}
	case said.tag == tagExpired:
		return &failure{tag: tagExpired, cause: "The access token has expired."}
	case said.tag == tagMissingScope || scope != nil:
		if len(scope) > 1 {
			said.scope = cmp.Or(said.scope, scope[1])
		}
		e.Tag, e.Message = tagMissingScope, explainScope(call.route, c.tokens.quote(said.scope))
	case strings.Contains(prose, "v1_retired"):
		e.Tag, e.Message = "v1_retired", "This server has retired API v1, as Dropbox did in 2017. Leave out --api-version."
	case status == http.StatusBadRequest && call.route == revokeRoute:
		// Dropbox has said this of a team's token that was alive, and in the words of badToken.
		e.Tag, e.Message = tagBadRequest, fmt.Sprintf("Dropbox refused to revoke the token (%s).", cmp.Or(c.tokens.quote(body), statusText(status)))
	case status == http.StatusUnauthorized || status == http.StatusBadRequest && badToken.MatchString(prose):
		e.Tag = cmp.Or(said.tag, "invalid_access_token")
		e.Message = explainDenial(e.Tag)
	case status == http.StatusForbidden:
		e.Tag = cmp.Or(said.tag, "no_permission")
		e.Message = explainDenial(e.Tag)
	case status == http.StatusConflict && said.tag != "", call.v1 && status >= 400 && said.tag != "":
		e.Kind, e.Members, e.Message = Refused, said.members, explain(said.tag)
		if said.tag == "reset" {
			return &resetError{at: said.resumeAt, err: e}
		}
	case status == http.StatusConflict && !call.v1:
		// A refusal cut short: what it was about is lost.
		return &failure{tag: tagNoAnswer, cause: fmt.Sprintf("Dropbox's refusal of %s was cut off or garbled.", call.route)}
	case strings.Contains(prose, "Unknown API function"):
		return c.wrongServer(call, "“unknown API function”")
	case status == http.StatusBadRequest, status == http.StatusConflict, status == http.StatusRequestEntityTooLarge:
		e.Kind, e.Tag = Refused, tagBadRequest
		e.Message = fmt.Sprintf("Dropbox rejected the request (%s). Correct the value that it names and try again.",
			cmp.Or(c.tokens.quote(body), statusText(status)))
	default:
		return c.wrongServer(call, statusText(status))
	}
	return e
}

func (c *conn) wrongServer(call call, answer string) *Error {
	return &Error{Kind: Denied, Route: call.route, Tag: tagWrongServer, Message: fmt.Sprintf(
		"%s does not speak this version of Dropbox's API: it answered %s with %s. Check the API URL and version, and any proxy.",
		c.origin, call.route, answer)}
}

// unknownAnswer is a union tag that the client has no meaning for.
func (c *conn) unknownAnswer(kind Kind, route, tag string) *Error {
	tag = cmp.Or(c.tokens.safeTag(tag), tagUnknownAnswer)
	return &Error{Kind: kind, Route: route, Tag: tag, Message: fmt.Sprintf(
		"Dropbox answered %s with %q, which this version of rosterbox does not know. Check the result in the admin console.", route, tag)}
}

// complaint is what an error's body says.
type complaint struct {
	tag, scope string
	members    []string
	// resumeAt comes with a reset audit cursor.
	resumeAt time.Time
}

// parseComplaint reads v2's {"error": {".tag": …}} and v1's {"error": "…"}.
// A part that is not as expected stays blank.
func parseComplaint(body string) (c complaint) {
	var outer struct {
		Error json.RawMessage `json:"error"`
	}
	var union map[string]json.RawMessage
	if json.Unmarshal([]byte(body), &outer) != nil || json.Unmarshal(outer.Error, &c.tag) == nil ||
		json.Unmarshal(outer.Error, &union) != nil {
		return c
	}
	_ = json.Unmarshal(union[".tag"], &c.tag)
	_ = json.Unmarshal(union["required_scope"], &c.scope)
	_ = json.Unmarshal(union[c.tag], &c.members)
	_ = json.Unmarshal(union["reset"], &c.resumeAt)
	return c
}
