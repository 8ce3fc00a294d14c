package sandbox

import (
	"cmp"
	"net/http"
)

// Network holds the harsh sides of Dropbox's front end, which a Config takes on request.
type Network struct {
	// WritesAtOnce is how many writes may be unanswered together. One more is a
	// 429 too_many_write_operations. 0: any number.
	WritesAtOnce int
	// LaterPageLimit makes a 500 of every page but the first of a listing whose
	// pages are larger than this. 0: none fails.
	LaterPageLimit int
	// RefuseRevoke answers auth/token/revoke with a plain-text 400, as Dropbox
	// has done for a team's token, and leaves the token alive.
	RefuseRevoke bool
}

// collides reports whether a write meets too many others. If not, it counts
// among them until answered.
func (s *Server) collides(c *call, rt route) bool {
	if !rt.is(writes) || s.team.cfg.WritesAtOnce == 0 {
		return false
	}
	if c.writing = s.writing < s.team.cfg.WritesAtOnce; c.writing {
		s.writing++
	}
	return !c.writing
}

func (s *Server) answered(c *call) {
	if c.writing {
		defer s.lock()()
		s.writing--
	}
}

func (s *Server) collision(c *call) reply {
	s.team.stats.Throttled++
	return s.rateLimited(c, "too_many_write_operations")
}

// pageTooLarge reports whether a call is for a later page that LaterPageLimit fails.
func (s *Server) pageTooLarge(c *call, rt route) bool {
	most := s.team.cfg.LaterPageLimit
	if most == 0 || !rt.is(takesCursor) {
		return false
	}
	page := peekPage(c)
	cur, ok := decodeCursor(page.Cursor)
	return ok && cmp.Or(page.Limit, cur.Limit) > most
}

func serverError() reply { return reply{status: http.StatusInternalServerError} }
