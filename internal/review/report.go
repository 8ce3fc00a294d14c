package review

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// Finding is one thing that a review says of a person.
type Finding string

// docs/review.md says what each one means.
const (
	StillHasAccess      Finding = "still_has_access"
	Late                Finding = "late"
	SignedInAfterEnd    Finding = "signed_in_after_end"
	MayHaveAccess       Finding = "may_have_access"
	Excepted            Finding = "excepted"
	OnTime              Finding = "on_time"
	NoEvidence          Finding = "no_evidence"
	NotOnTeam           Finding = "not_on_team"
	FilesNotTransferred Finding = "files_not_transferred"
	KeptAccount         Finding = "kept_account"
	GuestAccess         Finding = "guest_access"
	EditLinks           Finding = "edit_links"
	NotInRoster         Finding = "not_in_roster"
	Admin               Finding = "admin"
	StaleInvitation     Finding = "stale_invitation"
	LongSuspended       Finding = "long_suspended"
)

// Findings lists them all, in the order that a line gives them.
func Findings() []Finding {
	return []Finding{
		StillHasAccess, Late, SignedInAfterEnd, MayHaveAccess, Excepted, OnTime, NoEvidence, NotOnTeam,
		FilesNotTransferred, KeptAccount, GuestAccess, EditLinks, NotInRoster, Admin, StaleInvitation, LongSuspended,
	}
}

func (f Finding) rank() int { return slices.Index(Findings(), f) }

// Breach reports whether the finding is access that outlasted its end.
func (f Finding) Breach() bool { return f == StillHasAccess || f == Late || f == SignedInAfterEnd }

// Verdict is what a review comes to.
type Verdict int

// A review never says NoBreach of what it could not judge.
const (
	BreachesFound Verdict = iota
	NotAllJudged
	NoBreach
)

// Report is an access review.
type Report struct {
	Options
	TeamID, TeamName string
	Source           plan.Source
	// Oldest is the time of the oldest event read, and zero if there was none.
	Oldest time.Time
	// Lines has every leaver and every row with a finding, in the roster's
	// order, then the other members with one, by address.
	Lines []Line
	// Rows adds up to the roster's rows.
	Rows struct{ Leavers, Staying, Unclear, Repeats, LeftOut int }
	// Members counts those on the team. Leavers are still there, with access or suspended.
	Members struct{ Total, Leavers, Others, NotInRoster int }
}

// CountIf says of how many lines something is true.
func (r *Report) CountIf(is func(Line) bool) (n int) {
	for i := range r.Lines {
		if is(r.Lines[i]) {
			n++
		}
	}
	return n
}

// Count says how many lines have a finding.
func (r *Report) Count(f Finding) int { return r.CountIf(func(l Line) bool { return l.Has(f) }) }

// Verdict is NotAllJudged also for a roster without leavers, which shows nothing.
func (r *Report) Verdict() Verdict {
	switch {
	case slices.ContainsFunc(r.Lines, Line.Breach):
		return BreachesFound
	case r.Rows.Leavers == 0 || slices.ContainsFunc(r.Lines, Line.Unjudged):
		return NotAllJudged
	}
	return NoBreach
}

// Alarming reports whether a leaver has, had or may have access that they should not.
func (r *Report) Alarming() bool { return slices.ContainsFunc(r.Lines, Line.Alarming) }

// Line is what a review says of one person.
type Line struct {
	// Row is 0 for a member whom no row speaks for. File is blank unless the roster has several.
	Row  int
	File string
	// Email and Name are the account's, or the row's where there is none.
	Email, MemberID, Name string
	Findings              []Finding
	EndDate               plan.Date
	// AccessEnded and LastSignIn are zero where Dropbox does not show them.
	AccessEnded, LastSignIn time.Time
	// Delay runs from the end of EndDate to AccessEnded, and is 0 if access ended first.
	Delay time.Duration
	// Suspects are the accounts with access that may be this person's.
	Suspects []*plan.Member
	// Leads holds the grounds for GuestAccess and EditLinks, which Detail leaves out.
	Leads map[Finding]string
	// Advice is for IT: what is wrong with the row in the planner's words, and how to fix it.
	Advice string
	// Answers are the exceptions that would settle the doubt.
	Answers []plan.Answer

	leaver, unclear bool
	match           *plan.Match
	member          *plan.Member
	details         []string
}

func lineOf(m *plan.Match, s standing) Line {
	l := Line{
		Row: m.Row.Number, File: m.Row.File, Email: m.Row.Email, Name: rowName(m.Row), EndDate: m.LastDay,
		leaver: s == leaves, unclear: s == unclear, match: m,
	}
	if l.leaver || l.unclear {
		l.Suspects = m.Suspects
	}
	if !l.unclear {
		l.setAccount(accountOf(m))
	} else if onTeam(m.Member) {
		// The account may be someone else's, so the line stays in the row's name.
		l.setAccount(m.Member)
		l.Email, l.Name = cmp.Or(m.Row.Email, l.Email), cmp.Or(rowName(m.Row), l.Name)
	}
	return l
}

func rowName(r *plan.Row) string {
	return plan.Profile{GivenName: r.GivenName, Surname: r.Surname}.Name()
}

func (l *Line) setAccount(m *plan.Member) {
	if l.member = m; m == nil {
		return
	}
	l.Email, l.Name = cmp.Or(m.Email, l.Email), cmp.Or(m.Name(), l.Name)
	if !strings.HasPrefix(m.ID, unknownID) {
		l.MemberID = m.ID
	}
}

// accounts are all that the line names.
func (l *Line) accounts() []*plan.Member {
	all := []*plan.Member{l.member}
	if m := l.match; m != nil {
		all = slices.Concat([]*plan.Member{m.Member}, m.Suspects, m.Later)
	}
	return slices.DeleteFunc(all, func(m *plan.Member) bool { return m == nil })
}

// Has reports whether the line has a finding.
func (l Line) Has(f Finding) bool { return slices.Contains(l.Findings, f) }

// Breach reports whether any of the line's findings is one.
func (l Line) Breach() bool { return slices.ContainsFunc(l.Findings, Finding.Breach) }

// Alarming reports whether the line is a breach, or may be one that is still going on.
func (l Line) Alarming() bool { return l.Breach() || l.Has(MayHaveAccess) }

// Unjudged reports whether the review can say neither that there was a breach nor that there was none.
func (l Line) Unjudged() bool { return !l.Breach() && (l.Has(MayHaveAccess) || l.Has(NoEvidence)) }

// Outcome is the one finding under which the totals count a leaver. It is blank for anyone else.
func (l Line) Outcome() Finding {
	for _, f := range l.Findings {
		if l.leaver && f != SignedInAfterEnd {
			return f
		}
	}
	return ""
}

// DelayHours is Delay, rounded up to a tenth so that a late leaver never looks on time.
func (l Line) DelayHours() (hours float64, known bool) {
	return math.Ceil(float64(l.Delay)/float64(time.Hour/10)) / 10, l.EndDate != "" && !l.AccessEnded.IsZero()
}

// Detail gives the grounds for the findings, in sentences for an auditor.
func (l Line) Detail() string { return strings.Join(l.details, " ") }

func (l *Line) find(f Finding, format string, args ...any) {
	l.mark(f)
	l.note(format, args...)
}

func (l *Line) mark(f Finding) {
	if !l.Has(f) {
		l.Findings = append(l.Findings, f)
	}
}

func (l *Line) note(format string, args ...any) {
	l.details = append(l.details, fmt.Sprintf(format, args...))
}
