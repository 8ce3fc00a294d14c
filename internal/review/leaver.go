package review

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

func (r *reviewer) judgeLeaver(l *Line) {
	m, others := l.member, l.details
	l.details = nil
	// Both are zero without an end date.
	var over, deadline time.Time
	if l.EndDate != "" {
		over = startOf(l.EndDate, 1, r.Now.Location())
		deadline = over.Add(r.Within)
	}
	switch {
	case m == nil:
		l.find(NotOnTeam, "No account matches this row, on the team or in the log.")
	case hasAccess(m):
		r.judgeAccess(l, deadline)
	default:
		r.judgeLockout(l, over, deadline)
	}
	if !over.IsZero() && !l.LastSignIn.Before(over) {
		l.find(SignedInAfterEnd, "Signed in on %s.", r.when(l.LastSignIn))
	}
	if m != nil && m.Status == plan.Removed {
		r.judgeFiles(l)
	}
	if !hasAccess(m) {
		l.noteWhoMayBeMeant()
	}
	l.noteRow()
	l.details = append(l.details, others...)
}

func (r *reviewer) judgeAccess(l *Line, deadline time.Time) {
	if l.member.Status == plan.Invited {
		l.find(StillHasAccess, "The invitation is still open.")
	} else {
		l.find(StillHasAccess, "The account is still %s.", l.member.Status)
	}
	switch {
	case deadline.After(r.Now) && plan.DateOf(deadline) > r.Match.AsOf:
		l.note("Access must end by %s.", r.when(deadline))
	case !deadline.IsZero():
		l.note("Access had to end by %s.", r.when(deadline))
	}
	r.noteRegained(l, r.lockoutOf(l.member))
}

func (r *reviewer) judgeLockout(l *Line, over, deadline time.Time) {
	end := r.lockoutOf(l.member)
	if l.LastSignIn.After(end.at) {
		// They had access again, so the log lacks its last end.
		end = lockout{regained: end.regained}
	}
	what := fmt.Sprintf("Is %s, but the log does not show since when.", l.member.Status)
	switch {
	case end.exact:
		l.AccessEnded, what = end.at, fmt.Sprintf("%s on %s.", verb(end.change), r.when(end.at))
		if !over.IsZero() {
			l.Delay = max(0, end.at.Sub(over))
		}
	case !end.at.IsZero():
		what = fmt.Sprintf("%s on %s; the log does not show when access ended before that.", verb(end.change), r.when(end.at))
	}
	switch {
	case over.IsZero():
		l.find(NoEvidence, "%s The row has no end date to hold that against.", what)
	case !end.at.IsZero() && !end.at.After(deadline):
		l.find(OnTime, "%s", what)
	case end.exact || l.LastSignIn.After(deadline):
		l.find(Late, "%s Access had to end by %s.", what, r.when(deadline))
	default:
		l.find(NoEvidence, "%s", what)
		if !r.Since.IsZero() {
			l.note("It was read from %s on.", r.when(r.Since))
		}
	}
	r.noteRegained(l, end)
	if removal := r.removal(l.member); l.member.Status == plan.Removed && end.to == plan.Suspended && !removal.at.Before(end.at) {
		l.note("%s on %s.", verb(removal), r.when(removal.at))
	}
}

func (r *reviewer) noteRegained(l *Line, end lockout) {
	if !end.regained.IsZero() && plan.DateOf(end.regained.In(r.Now.Location())) >= l.EndDate {
		l.note("Was given access again on %s.", r.when(end.regained))
	}
}

func verb(c change) string {
	switch {
	case c.to == plan.Suspended:
		return "Suspended"
	case c.to != plan.Removed:
		return "Moved to another team"
	case c.from == plan.Invited:
		return "Invitation withdrawn"
	}
	return "Removed"
}

// judgeFiles finds fault only where a transfer would have shown: it follows
// the removal in the log, and ends recovery.
func (r *reviewer) judgeFiles(l *Line) {
	removal := r.removal(l.member)
	switch to, moved := r.team.Transfers[l.MemberID]; {
	case moved && to == "":
		l.note("The files were transferred.")
	case moved:
		l.note("The files went to %s.", to)
	case l.member.Recoverable || removal.to == plan.Removed && removal.from != plan.Invited:
		l.find(FilesNotTransferred, "The files went to nobody.")
	}
}

// noteWhoMayBeMeant names the members with access whom a row may mean, though not for sure.
func (l *Line) noteWhoMayBeMeant() {
	const mostNamed = 3
	var names []string
	for _, m := range append([]*plan.Member{l.member}, l.match.Near...) {
		if hasAccess(m) && !slices.Contains(names, m.Email) && len(names) < mostNamed {
			names = append(names, m.Email)
		}
	}
	if l.MayHaveAccess = len(names) > 0; l.MayHaveAccess {
		l.note("The row may mean %s, who has access.", strings.Join(names, " or "))
	}
}

// noteRow says where the row and the line differ.
func (l *Line) noteRow() {
	row := l.match.Row
	if row.Email != "" && !strings.EqualFold(row.Email, l.Email) {
		l.note("The row says %s.", row.Email)
	}
	switch {
	case row.Skip != "":
		l.note("The row is %s, so no run acts on it.", strings.TrimSuffix(string(row.Skip), "_row"))
	case !l.match.Left && hasAccess(l.member):
		l.note("The end date has passed, but the row's status does not make them a leaver, so no run ends their access.")
	}
}

func (r *reviewer) when(t time.Time) string {
	return t.In(r.Now.Location()).Format("2006-01-02 15:04 MST")
}
