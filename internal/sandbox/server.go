package sandbox

import (
	"cmp"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"mime"
	"net/http"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const maxBody = 16 << 20

// Server is one team. It is an http.Handler; Listen and Pipe serve it.
type Server struct {
	latency time.Duration
	routes  map[string]route

	mu        sync.Mutex
	team      *team
	skipped   time.Duration // by Advance
	bucket    *rate.Limiter // nil without a limit
	grants    grants
	jobs      jobs
	faults    faultPlan
	summaries int
	writing   int // writes that are yet to be answered, if those are limited
}

// New builds the team that cfg describes.
func New(cfg Config) *Server {
	cfg = cfg.withDefaults()
	s := &Server{latency: cfg.Latency, team: newTeam(cfg), grants: newGrants(cfg)}
	s.routes = s.routeTable()
	s.jobs.byID = map[string]*job{}
	s.faults = faultPlan{random: rand.New(rand.NewPCG(cfg.Seed, 0)), forced: map[string][]forcedFault{}}
	s.SetFaults(cfg.Faults)
	if cfg.Rate > 0 {
		s.bucket = rate.NewLimiter(rate.Limit(cfg.Rate), cmp.Or(cfg.Burst, int(math.Ceil(cfg.Rate))))
	}
	return s
}

// lock takes the team and brings it up to date: jobs whose time is up land
// now, as of when they were due, so nothing needs a timer.
func (s *Server) lock() (unlock func()) {
	s.mu.Lock()
	now := s.team.cfg.Now().Add(s.skipped)
	s.landDueJobs(now)
	s.team.now = now
	return s.mu.Unlock
}

// call is one request to an API route.
type call struct {
	path  string
	body  []byte
	token *accessToken
	fault Fault
	// writing says that the call counts in Server.writing.
	writing bool
}

func (c *call) v1() bool { return strings.HasPrefix(c.path, "/1/") }

// ServeHTTP carries a call out as it arrives, and answers after the latency.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if err != nil {
		textReply(http.StatusBadRequest, "Could not read the request body: %v", err).send(w, false)
		return
	}
	c := &call{path: r.URL.Path, body: body}
	answer := s.answer(c, r)
	if s.latency > 0 {
		select {
		case <-time.After(s.latency):
		case <-r.Context().Done():
		}
	}
	s.answered(c)
	switch c.fault {
	case HangBefore, HangAfter:
		<-r.Context().Done()
		panic(http.ErrAbortHandler)
	case DropBefore, DropAfter:
		panic(http.ErrAbortHandler)
	}
	answer.send(w, c.fault == CutOff)
}

func (s *Server) answer(c *call, r *http.Request) reply {
	defer s.lock()()
	switch c.path {
	case "/oauth2/authorize":
		return s.authorize(r.URL.Query())
	case "/oauth2/token":
		return s.issueToken(c, r)
	}
	rt, known := s.routes[c.path]
	if !known {
		return textReply(http.StatusNotFound, "Unknown API function: %q", c.path)
	}
	err := checkEnvelope(c, r)
	if err == nil {
		c.token, err = s.authenticate(r.Header.Get("Authorization"), rt.scope)
	}
	if err != nil {
		return s.failure(c, http.StatusUnauthorized, err)
	}
	if s.bucket != nil && !s.bucket.Allow() {
		return s.throttled(c, ThrottleJSON)
	}
	if s.collides(c, rt) {
		return s.collision(c)
	}
	if s.pageTooLarge(c, rt) {
		s.team.stats.count(c.path, false)
		return serverError()
	}
	c.fault = s.drawFault(c, rt)
	return s.runWithFault(c, rt)
}

func checkEnvelope(c *call, r *http.Request) error {
	if r.Method != http.MethodPost {
		return errors.New(`the HTTP method must be "POST"`)
	}
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); len(c.body) > 0 && kind != "application/json" {
		return errors.New(`the "Content-Type" header must be "application/json"`)
	}
	return nil
}

func (s *Server) run(c *call, rt route) reply {
	result, err := rt.serve(c)
	if err != nil {
		return s.failure(c, http.StatusConflict, err)
	}
	if _, empty := result.(void); empty && c.v1() {
		return reply{status: http.StatusOK}
	}
	return jsonReply(http.StatusOK, result)
}
