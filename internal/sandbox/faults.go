package sandbox

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
)

// Fault is one way for a call to go wrong.
type Fault string

// The faults. "Before" and "after" say whether the call has taken effect.
const (
	ThrottleJSON   Fault = "429-json"
	ThrottleText   Fault = "429-text"
	ThrottleEmpty  Fault = "429-empty"
	Error500Before Fault = "500-before"
	Error500After  Fault = "500-after"
	Error503Before Fault = "503-before"
	Error503After  Fault = "503-after"
	DropBefore     Fault = "drop-before"
	DropAfter      Fault = "drop-after"
	HangBefore     Fault = "hang-before" // until the client gives up
	HangAfter      Fault = "hang-after"
	CutOff         Fault = "cut-off"      // the call takes effect, and half the body arrives
	ExpireToken    Fault = "expire-token" // only a token that OAuth issued
	FailedJob      Fault = "failed-job"   // nothing happens; polls say failed, or internal_error where there is no such status
	JobErrorBefore Fault = "job-error-before"
	JobErrorAfter  Fault = "job-error-after" // polls say internal_error, though the job did its work
	SlowJob        Fault = "slow-job"        // 50 times Config.JobTime
	InvalidCursor  Fault = "invalid-cursor"  // a reset, in the v2 audit log
	EmptyPage      Fault = "empty-page"      // with has_more
	UnknownTag     Fault = "unknown-tag"     // in an open union; a write that gets one did not happen
	BigPage        Fault = "big-page"        // once drawn, every first page of over 100 members is a 500
	Rename         Fault = "rename"          // another admin changes a random member's surname
)

const (
	unknownTag  = "sandbox_future_tag"
	safePage    = 100
	slowJobTime = 50
)

// AllFaults lists every kind of fault.
func AllFaults() []Fault {
	return []Fault{
		ThrottleJSON, ThrottleText, ThrottleEmpty, Error500Before, Error500After, Error503Before, Error503After,
		DropBefore, DropAfter, HangBefore, HangAfter, CutOff, ExpireToken,
		FailedJob, JobErrorBefore, JobErrorAfter, SlowJob, InvalidCursor, EmptyPage, UnknownTag, BigPage, Rename,
	}
}

// Faults says how often calls go wrong, and how. The draws follow Config.Seed.
type Faults struct {
	Rate  float64 // the share of calls, 0 to 1, that get one of the kinds that fit them
	Kinds []Fault // empty: all
}

type forcedFault struct {
	kind  Fault
	calls int
}

type faultPlan struct {
	Faults
	random       *rand.Rand
	forced       map[string][]forcedFault
	bigPagesFail bool
}

// SetFaults replaces the random faults from now on.
func (s *Server) SetFaults(f Faults) {
	defer s.lock()()
	if f.Kinds = slices.Clone(f.Kinds); len(f.Kinds) == 0 {
		f.Kinds = AllFaults()
	}
	s.faults.Faults, s.faults.bigPagesFail = f, false
}

// Force gives the next n calls of a route, such as "/2/team/members/add_v2",
// one fault, after those already forced on it. A job's fault is forced on the
// route that starts the job, which then answers with a job even without
// Config.Jobs. Force panics if there is no such route or the fault cannot
// befall it, so that a test never passes for want of its fault.
func (s *Server) Force(path string, kind Fault, n int) {
	defer s.lock()()
	if rt, known := s.routes[path]; !known || !rt.allows(kind) {
		panic(fmt.Sprintf("sandbox: cannot force %q on %q", kind, path))
	}
	if n > 0 {
		s.faults.forced[path] = append(s.faults.forced[path], forcedFault{kind, n})
	}
}

func (f Fault) befallsJob() bool {
	return f == FailedJob || f == JobErrorBefore || f == JobErrorAfter || f == SlowJob
}

func (rt route) allows(kind Fault) bool {
	switch {
	case kind.befallsJob():
		return rt.is(startsJob)
	case kind == InvalidCursor:
		return rt.is(takesCursor)
	case kind == EmptyPage:
		return rt.is(paged)
	case kind == UnknownTag:
		return rt.is(openError | openResult)
	case kind == BigPage:
		return rt.is(listsMembers)
	}
	return slices.Contains(AllFaults(), kind)
}

// fits reports whether a random fault would show on this call.
func (s *Server) fits(kind Fault, c *call, rt route) bool {
	switch {
	case !rt.allows(kind):
		return false
	case kind.befallsJob():
		return s.team.cfg.Jobs
	case kind == ExpireToken:
		return !c.token.expires.IsZero()
	case kind == InvalidCursor:
		return peekPage(c).Cursor != ""
	case kind == BigPage:
		page := peekPage(c)
		return page.Cursor == "" && cmp.Or(page.Limit, maxPage) > safePage
	}
	return true
}

func (s *Server) drawFault(c *call, rt route) Fault {
	f := &s.faults
	if queue := f.forced[c.path]; len(queue) > 0 {
		if queue[0].calls--; queue[0].calls == 0 {
			f.forced[c.path] = queue[1:]
		}
		return queue[0].kind
	}
	if f.bigPagesFail && s.fits(BigPage, c, rt) {
		return BigPage
	}
	if f.Rate <= 0 || f.random.Float64() >= f.Rate {
		return ""
	}
	kinds := slices.DeleteFunc(slices.Clone(f.Kinds), func(kind Fault) bool { return !s.fits(kind, c, rt) })
	if len(kinds) == 0 {
		return ""
	}
	kind := kinds[f.random.IntN(len(kinds))]
	f.bigPagesFail = f.bigPagesFail || kind == BigPage
	return kind
}

// runWithFault leaves the faults of jobs and pages to the routes, and those of
// the connection to ServeHTTP.
func (s *Server) runWithFault(c *call, rt route) reply {
	stats := &s.team.stats
	if c.fault != "" {
		stats.Faults[c.fault]++
	}
	switch c.fault {
	case ThrottleJSON, ThrottleText, ThrottleEmpty:
		return s.throttled(c, c.fault)
	case ExpireToken:
		if !c.token.expires.IsZero() {
			c.token.expires = s.team.now
		}
		return s.failure(c, http.StatusUnauthorized, refuse("expired_access_token"))
	}
	stats.count(c.path, rt.is(writes))
	switch c.fault {
	case Error500After, Error503After:
		s.run(c, rt)
		fallthrough
	case Error500Before, Error503Before, DropBefore, HangBefore:
		if c.fault == Error503Before || c.fault == Error503After {
			return textReply(http.StatusServiceUnavailable, "Service unavailable.")
		}
		return serverError()
	case BigPage:
		if s.fits(BigPage, c, rt) {
			return serverError()
		}
	case UnknownTag:
		if rt.is(openError) {
			return s.failure(c, http.StatusConflict, refuse(unknownTag))
		}
	case Rename:
		s.renameSomeone()
	}
	return s.run(c, rt)
}

func (s *Server) renameSomeone() {
	t := s.team
	if t.usedLicenses() == 0 {
		return
	}
	i := s.faults.random.IntN(len(t.members))
	for t.members[i].status == Removed {
		i = (i + 1) % len(t.members)
	}
	m := t.members[i]
	next := *m.identity
	next.surname = fmt.Sprintf("Renamed%d", t.stats.Faults[Rename])
	t.setIdentity(m, next)
	t.stats.Renames[m.id]++
}
