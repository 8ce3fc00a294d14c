package review

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/accounts"
	"github.com/rosterbox/rosterbox/plan"
)

// term is when a leaver's access was meant to end. It is zero without an end date.
type term struct {
	// over is the end of the last day with a right to access.
	over, deadline time.Time
}

func (r *reviewer) termUntil(day plan.Date) term {
	if day == "" {
		return term{}
	}
	over := startOf(day, 1, r.Now.Location())
	return term{over, over.Add(r.Within)}
}

// excepted reports whether an exception allows the line's person access today.
// One without an end does not: nobody would ever look at it again.
func (l *Line) excepted() bool { return l.match.Excepted != nil && l.match.Excepted.Until != "" }

// allowedUntil is the last day of the exception that allows or allowed access, or blank.
func (l *Line) allowedUntil() plan.Date {
	switch {
	case l.excepted():
		return l.match.Excepted.Until
	case l.match.EndedException != nil:
		return l.match.EndedException.Until
	}
	return ""
}

func (r *reviewer) judgeLeaver(l *Line) {
	// An exception with an end date moves the deadline, also once it has ended.
	m, term := l.member, r.termUntil(max(l.EndDate, l.allowedUntil()))
	switch {
	case l.excepted() && (hasAccess(m) || len(l.Suspects) > 0):
		l.mark(Excepted)
	case hasAccess(m):
		r.judgeAccess(l, term)
	case m != nil:
		r.judgeLockout(l, term)
	case closedAnyway(l.match):
		r.judgeUnconfirmed(l, term)
	case len(l.Suspects) == 0:
		l.find(NotOnTeam, "No account matches this row, on the team or in the log.")
	default:
		l.note("This person has left, and no account is theirs for certain.")
	}
	l.noteException()
	if m != nil {
		if last := r.signIns[m.ID]; !term.over.IsZero() && !last.at.Before(term.over) {
			l.find(SignedInAfterEnd, "%s", r.signInText(last))
		}
		if m.Status == plan.Removed {
			r.judgeFiles(l)
		}
	}
	for _, later := range l.match.Later {
		l.note("Another account, %s, began on %s and may have been theirs too. It has been removed. %s",
			label(later), r.dayOf(accounts.Began(later)), r.signInText(r.signIns[later.ID]))
	}
	r.judgeSuspects(l)
	l.noteRow()
}

// judgeUnconfirmed judges a leaver only where it does not matter whose the closed
// account was. It blames nobody for an account that may be another person's.
func (r *reviewer) judgeUnconfirmed(l *Line, term term) {
	m := l.match.Member
	end := r.lockoutOf(m)
	if end.at.IsZero() {
		l.find(NoEvidence, "The account %s may have been theirs. It is %s, but the log does not show since when.", label(m), m.Status)
		return
	}
	l.note("The account %s may have been theirs. It was closed by %s.", label(m), r.when(end.at))
	inTime := !end.at.After(term.deadline) && r.signIns[m.ID].at.Before(term.over)
	switch {
	case r.dayOf(end.at) < l.match.Row.StartDate && inTime:
		l.find(NotOnTeam, "That was before this employment began.")
	case inTime:
		l.find(OnTime, "If it was theirs, access ended on time.")
	case term.over.IsZero():
		l.find(NoEvidence, "HR's list has no end date to compare that with.")
	default:
		l.find(NoEvidence, "If it was theirs, they may have had access for too long.")
	}
}

// judgeUnclear says why a row cannot be judged, and who may have access because of it.
func (r *reviewer) judgeUnclear(l *Line) {
	l.note("%s", unclearText(l.match))
	if l.excepted() && len(l.Suspects) > 0 {
		l.mark(Excepted)
	}
	l.noteException()
	if r.judgeSuspects(l); len(l.Suspects) == 0 {
		l.mark(NoEvidence)
	}
}

// unclearText is for an auditor. The planner's own message, with its flags, is the line's Advice.
func unclearText(m *plan.Match) string {
	unreadable := func(f plan.Field) bool {
		return slices.ContainsFunc(m.Row.Problems, func(p plan.Problem) bool { return p.Field == f })
	}
	switch {
	case unreadable(plan.FieldStatus):
		return "The status in HR's list is not understood, so this person may have left."
	case unreadable(plan.FieldEndDate):
		return "The end date in HR's list cannot be read, so this person may have left."
	case m.Doubt == nil && m.LastDay == "":
		return fmt.Sprintf("HR's list says that this person has left, and starts again on %s.", m.Row.StartDate)
	case m.Doubt == nil:
		return "This employment has ended. The person has a later one, but the account from this one may still be open."
	case m.Doubt.Code == plan.CodeUnreadColumn:
		return "Another column of HR's list suggests that this person has left."
	case unreadable(""):
		return "This row of HR's list cannot be read for certain, so this person may have left."
	case m.Left:
		return "HR's list says that this person has left, but it is not certain which account is theirs."
	}
	return "This row of HR's list has a mistake, or it is not certain which account it is about."
}

func (r *reviewer) judgeAccess(l *Line, term term) {
	if l.member.Status == plan.Invited {
		l.find(StillHasAccess, "The invitation is still open.")
	} else {
		l.find(StillHasAccess, "The account is still %s.", l.member.Status)
	}
	switch {
	case term.deadline.After(r.Now) && plan.DateOf(term.deadline) > r.Match.AsOf:
		l.note("Access must end by %s.", r.when(term.deadline))
	case !term.deadline.IsZero():
		l.note("Access had to end by %s.", r.when(term.deadline))
	}
	r.noteRegained(l, r.lockoutOf(l.member))
}

func (r *reviewer) judgeLockout(l *Line, term term) {
	end, signedIn, usual := r.lockoutOf(l.member), r.signIns[l.member.ID].at, r.termUntil(l.EndDate)
	if signedIn.After(end.at) {
		// They had access again, so the log lacks its last end.
		end = lockout{regained: end.regained}
	}
	switch {
	case end.exact:
		l.note("%s on %s.", endText(end.change), r.when(end.at))
		if l.AccessEnded = end.at; !usual.over.IsZero() {
			l.Delay = max(0, end.at.Sub(usual.over))
		}
	case end.at.IsZero():
		l.note("The account is %s, but the log does not show since when.", l.member.Status)
	default:
		l.note("%s on %s. The log does not show when access ended before that.", endText(end.change), r.when(end.at))
	}
	inTime := !end.at.IsZero() && !end.at.After(term.deadline)
	// An exception may have allowed a later account.
	outlasted := func(m *plan.Member) bool {
		closed := r.lockoutOf(m).at
		return closed.IsZero() || closed.After(term.deadline)
	}
	switch {
	case !term.over.IsZero() && !inTime && (end.exact || signedIn.After(term.deadline)):
		l.find(Late, "Access had to end by %s.", r.when(term.deadline))
	case len(l.Suspects) > 0:
		// That this account is closed does not show that the person's access has ended.
	case term.over.IsZero():
		l.find(NoEvidence, "HR's list has no end date to compare that with.")
	case slices.ContainsFunc(l.match.Later, outlasted):
		l.mark(NoEvidence)
	case inTime && end.at.After(usual.deadline):
		l.mark(Excepted)
	case inTime:
		l.mark(OnTime)
	case r.Since.IsZero():
		l.mark(NoEvidence)
	default:
		l.find(NoEvidence, "The log was read only from %s on.", r.when(r.Since))
	}
	r.noteRegained(l, end)
	if removal := r.removal(l.member); l.member.Status == plan.Removed && end.to == plan.Suspended && !removal.at.Before(end.at) {
		l.note("%s on %s.", endText(removal), r.when(removal.at))
	}
}

func (r *reviewer) noteRegained(l *Line, end lockout) {
	if !end.regained.IsZero() && r.dayOf(end.regained) >= l.EndDate {
		l.note("Access was given again on %s.", r.when(end.regained))
	}
}

func endText(c change) string {
	switch {
	case c.to == plan.Suspended:
		return "The account was suspended"
	case c.to == movedAway:
		return "The account moved to another team"
	case c.withdrawal():
		return "The invitation was withdrawn"
	}
	return "The account was removed"
}

// withdrawal reports whether the change ends an invitation, which the log may show in two ways.
func (c change) withdrawal() bool {
	return c.to == notJoined || c.from == plan.Invited && c.to == plan.Removed
}

// judgeFiles finds fault only where a transfer would have shown: it follows
// the removal in the log, and ends recovery.
func (r *reviewer) judgeFiles(l *Line) {
	removal := r.removal(l.member)
	switch to, moved := r.team.Transfers[l.member.ID]; {
	case l.member.Disconnected:
		l.find(KeptAccount, "They kept the account as a personal one, with its files.")
	case moved && to == "":
		l.note("The files were transferred.")
	case moved:
		l.note("The files went to %s.", to)
	case l.member.Recoverable || removal.to == plan.Removed && !removal.withdrawal():
		l.find(FilesNotTransferred, "The files went to nobody.")
	}
}

// judgeSuspects describes each account with access that may be the person's.
func (r *reviewer) judgeSuspects(l *Line) {
	const mostNamed = 5
	for i, m := range l.Suspects {
		if !l.Has(Excepted) && !l.Has(StillHasAccess) {
			l.mark(MayHaveAccess)
		}
		last := r.signIns[m.ID]
		if last.at.After(l.LastSignIn) {
			l.LastSignIn = last.at
		}
		if i < mostNamed {
			l.note("%s %s", r.suspectText(l, m), r.signInText(last))
		}
	}
	if more := len(l.Suspects) - mostNamed; more > 0 {
		l.note("Further accounts that may be theirs: %d.", more)
	}
}

func (r *reviewer) suspectText(l *Line, m *plan.Member) string {
	who, facts := label(m), "It is "+string(m.Status)
	if m.Status == plan.Invited {
		facts = "Its invitation is open"
	}
	if m.Role.ID != "" {
		facts += ", with the admin role " + m.Role.Name
	}
	if began := r.dayOf(accounts.Began(m)); l.EndDate != "" && began > l.EndDate {
		facts += fmt.Sprintf(", and it began on %s, after their last day", began)
	}
	switch l.member {
	case m:
		return fmt.Sprintf("The row points to the account %s. %s.", who, facts)
	case nil:
		return fmt.Sprintf("The account %s may be theirs. %s.", who, facts)
	}
	return fmt.Sprintf("Another account, %s, may be theirs too. %s.", who, facts)
}

func label(m *plan.Member) string {
	if m.Name() == "" {
		return m.Email
	}
	return m.Email + " (" + m.Name() + ")"
}

func (r *reviewer) signInText(last signIn) string {
	switch {
	case last.at.IsZero():
		return "The log shows no sign-in."
	case last.device:
		return fmt.Sprintf("The last sign-in was on %s, when a device was linked.", r.when(last.at))
	}
	return fmt.Sprintf("The last sign-in was on %s.", r.when(last.at))
}

func (l *Line) noteException() {
	reason := func(e *plan.Exception) string { return strings.TrimRight(strings.TrimSpace(e.Reason), ".") }
	switch e, ended := l.match.Excepted, l.match.EndedException; {
	case l.excepted():
		l.note("An exception allows access until %s. Its reason is: %s.", e.Until, reason(e))
	case e != nil && (hasAccess(l.member) || len(l.Suspects) > 0):
		l.note("An exception keeps this access, but it has no end date, so the review does not accept it. Its reason is: %s.", reason(e))
	case ended != nil && ended.Until > l.EndDate:
		l.note("An exception allowed access until %s. Its reason was: %s.", ended.Until, reason(ended))
	}
}

// noteRow says where the row and the line differ.
func (l *Line) noteRow() {
	row := l.match.Row
	if row.Email != "" && !strings.EqualFold(row.Email, l.Email) {
		l.note("HR's list has the address %s.", row.Email)
	}
	if name := rowName(row); name != "" && !strings.EqualFold(name, l.Name) {
		l.note("HR's list has the name %s.", name)
	}
	switch {
	case row.Skip != "":
		l.note("The row is hidden or filtered out, so rosterbox does not end this access.")
	case !l.match.Left && l.Has(StillHasAccess):
		l.note("The end date has passed, but the row's status does not say that they have left, so rosterbox does not end this access.")
	}
}

func (r *reviewer) dayOf(t time.Time) plan.Date { return plan.DateOf(t.In(r.Now.Location())) }

func (r *reviewer) when(t time.Time) string {
	return t.In(r.Now.Location()).Format("2006-01-02 15:04 MST")
}
