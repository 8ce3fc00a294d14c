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

// A leaver has exactly one of StillHasAccess, Late, OnTime, NoEvidence and NotOnTeam.
const (
	StillHasAccess      Finding = "still_has_access"
	Late                Finding = "late"
	SignedInAfterEnd    Finding = "signed_in_after_end"
	OnTime              Finding = "on_time"
	NoEvidence          Finding = "no_evidence"
	NotOnTeam           Finding = "not_on_team"
	FilesNotTransferred Finding = "files_not_transferred"
	NotInRoster         Finding = "not_in_roster"
	Admin               Finding = "admin"
	StaleInvitation     Finding = "stale_invitation"
	LongSuspended       Finding = "long_suspended"
)

// Findings lists them all, in the order that a line gives them.
func Findings() []Finding {
	return []Finding{
		StillHasAccess, Late, SignedInAfterEnd, OnTime, NoEvidence, NotOnTeam, FilesNotTransferred,
		NotInRoster, Admin, StaleInvitation, LongSuspended,
	}
}

func (f Finding) rank() int { return slices.Index(Findings(), f) }

// Grave reports whether the finding is a breach: access that outlasted its end.
func (f Finding) Grave() bool { return f == StillHasAccess || f == Late || f == SignedInAfterEnd }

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

// Count says how many lines have a finding.
func (r *Report) Count(f Finding) (n int) {
	for i := range r.Lines {
		if r.Lines[i].Has(f) {
			n++
		}
	}
	return n
}

// Grave reports whether any finding is.
func (r *Report) Grave() bool { return slices.ContainsFunc(r.Lines, Line.Grave) }

// Line is what a review says of one person.
type Line struct {
	// Row is 0 for a member whom no row speaks for.
	Row int
	// Email and Name are the account's, or the row's where there is none.
	Email, MemberID, Name string
	Findings              []Finding
	EndDate               plan.Date
	// AccessEnded and LastSignIn are zero where Dropbox does not show them.
	AccessEnded, LastSignIn time.Time
	// Delay runs from the end of EndDate to AccessEnded, and is 0 if access ended first.
	Delay time.Duration
	// MayHaveAccess says that the row may mean a member who has access.
	MayHaveAccess bool

	leaver  bool
	match   *plan.Match
	member  *plan.Member
	details []string
}

func lineOf(m *plan.Match) Line {
	l := Line{
		Row: m.Row.Number, Email: m.Row.Email, Name: plan.Profile{GivenName: m.Row.GivenName, Surname: m.Row.Surname}.Name(),
		EndDate: m.LastDay, match: m, member: m.Member,
	}
	if m.Member != nil {
		l.Email, l.MemberID, l.Name = cmp.Or(m.Member.Email, l.Email), m.Member.ID, cmp.Or(m.Member.Name(), l.Name)
	}
	return l
}

// Has reports whether the line has a finding.
func (l Line) Has(f Finding) bool { return slices.Contains(l.Findings, f) }

// Grave reports whether any of the line's findings is.
func (l Line) Grave() bool { return slices.ContainsFunc(l.Findings, Finding.Grave) }

// DelayHours is Delay, rounded up to a tenth so that a late leaver never looks on time.
func (l Line) DelayHours() (hours float64, known bool) {
	return math.Ceil(float64(l.Delay)/float64(time.Hour/10)) / 10, l.EndDate != "" && !l.AccessEnded.IsZero()
}

// Detail gives the grounds for the findings, in sentences.
func (l Line) Detail() string { return strings.Join(l.details, " ") }

func (l *Line) find(f Finding, format string, args ...any) {
	l.Findings = append(l.Findings, f)
	l.note(format, args...)
}

func (l *Line) note(format string, args ...any) {
	l.details = append(l.details, fmt.Sprintf(format, args...))
}
