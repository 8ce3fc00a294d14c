package sandbox

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
)

// refusal is an error of a route's own, in its v2 form. Any other error from
// a route is a complaint about the request, and becomes a 400.
type refusal struct {
	Tag           string   `json:".tag"`
	UsersNotFound []string `json:"users_not_found,omitempty"`
	NotInTeam     []string `json:"members_not_in_team,omitempty"`
	CannotManage  []string `json:"user_cannot_be_manager_of_company_managed_group,omitempty"`
	Reset         string   `json:"reset,omitempty"`
	RequiredScope string   `json:"required_scope,omitempty"`
}

func (r *refusal) Error() string { return r.Tag }

func refuse(tag string) error { return &refusal{Tag: tag} }

// tagOf is blank unless err is a refusal.
func tagOf(err error) string {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r.Tag
	}
	return ""
}

// tagged is a union variant without a value.
type tagged struct {
	Tag string `json:".tag"`
}

// each maps a list. The result is never nil, which JSON would show as null.
func each[A, B any](list []A, convert func(A) B) []B {
	out := make([]B, len(list))
	for i, a := range list {
		out[i] = convert(a)
	}
	return out
}

// reply is an answer that is built under the lock and sent outside it, so it
// must not point into the team.
type reply struct {
	status      int
	contentType string
	text        string
	value       any // sent as JSON in place of text
}

func jsonReply(status int, value any) reply {
	return reply{status: status, contentType: "application/json", value: value}
}

func textReply(status int, format string, args ...any) reply {
	return reply{status: status, contentType: "text/plain; charset=utf-8", text: fmt.Sprintf(format, args...)}
}

// send writes the reply, or only its first half, promising the whole.
func (r reply) send(w http.ResponseWriter, cutOff bool) {
	body := []byte(r.text)
	if r.value != nil {
		var err error
		if body, err = json.Marshal(r.value); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
	}
	if r.contentType != "" {
		w.Header().Set("Content-Type", r.contentType)
	}
	if r.status == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "1")
	}
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(r.status)
	if cutOff {
		body = body[:len(body)/2]
	}
	_, _ = w.Write(body) // a client that has gone needs no answer
}

type errorBody[E any] struct {
	Summary string `json:"error_summary,omitempty"`
	Error   E      `json:"error"`
}

// failure puts an error as the call's API version does.
func (s *Server) failure(c *call, status int, err error) reply {
	r, refused := errors.AsType[*refusal](err)
	if !refused {
		status = http.StatusBadRequest
	}
	switch {
	case c.v1():
		return jsonReply(status, errorBody[string]{Error: err.Error()})
	case refused:
		return jsonReply(status, errorBody[*refusal]{s.summary(r.Tag), r})
	}
	return textReply(status, "Error in call to API function %q: %v", strings.TrimPrefix(c.path, "/2/"), err)
}

// summary ends in a varying number of dots, to catch a client that compares it.
func (s *Server) summary(tag string) string {
	s.summaries++
	return tag + "/" + strings.Repeat(".", s.summaries%4)
}

// throttled is a 429 in the form that fault names.
func (s *Server) throttled(c *call, fault Fault) reply {
	s.team.stats.Throttled++
	switch fault {
	case ThrottleText:
		return textReply(http.StatusTooManyRequests, "Too many requests.")
	case ThrottleEmpty:
		return reply{status: http.StatusTooManyRequests}
	}
	return s.rateLimited(c, "too_many_requests")
}

func (s *Server) rateLimited(c *call, reason string) reply {
	if c.v1() {
		return s.failure(c, http.StatusTooManyRequests, refuse(reason))
	}
	type rateLimit struct {
		Reason     tagged `json:"reason"`
		RetryAfter int    `json:"retry_after,omitempty"` // in every other one
	}
	return jsonReply(http.StatusTooManyRequests, errorBody[rateLimit]{s.summary(reason), rateLimit{tagged{reason}, s.team.stats.Throttled % 2}})
}
