package apiclient

import "errors"

// Kind says what an [Error] means for the work in hand.
type Kind int

const (
	// Refused means that Dropbox said no, and nothing happened.
	Refused Kind = iota + 1
	// InDoubt means that a write may or may not have happened. Read back
	// before sending it again.
	InDoubt
	// Denied means that further calls would fail too until someone fixes the
	// login, the app's scopes or the URL. The call did nothing.
	Denied
	// Unavailable is a lasting outage or rate limit. A write that ends so did
	// not happen.
	Unavailable
)

// String names the kind.
func (k Kind) String() string {
	switch k {
	case Refused:
		return "refused"
	case InDoubt:
		return "in doubt"
	case Denied:
		return "denied"
	case Unavailable:
		return "unavailable"
	}
	return "unknown"
}

// Error is a call that failed. A call that its context ended gives the
// context's error instead.
type Error struct {
	Kind Kind
	// Route is the call's route, such as "team/members/add_v2".
	Route string
	// Tag is a stable reason: Dropbox's error tag, or one of bad_request,
	// job_failed, missing_scope, no_answer, not_signed_in, rate_limited,
	// server_error, unreachable, unknown_answer, unsupported and wrong_server.
	Tag string
	// Members holds the member IDs that a refused group change blames.
	Members []string
	// Message gives an admin the cause and the remedy.
	Message string
}

// Error returns the message.
func (e *Error) Error() string { return e.Message }

// Tags that are ours, or that steer the client.
const (
	tagBadRequest    = "bad_request"
	tagExpired       = "expired_access_token"
	tagJobFailed     = "job_failed"
	tagMissingScope  = "missing_scope"
	tagNoAnswer      = "no_answer"
	tagNotSignedIn   = "not_signed_in"
	tagRateLimited   = "rate_limited"
	tagServerError   = "server_error"
	tagUnknownAnswer = "unknown_answer"
	tagUnreachable   = "unreachable"
	tagUnsupported   = "unsupported"
	tagWrongServer   = "wrong_server"
)

// tagOf returns the tag of an Error of the given kind, and "" for any other error.
func tagOf(err error, kind Kind) string {
	if e, ok := errors.AsType[*Error](err); ok && e.Kind == kind {
		return e.Tag
	}
	return ""
}
