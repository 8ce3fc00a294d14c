// Package review weighs what HR says and what a run claims against Dropbox's
// own log: the access review of a roster, and the evidence for a run.
//
// It is pure: the log comes as a function, and is read once for each type of
// event, in any order and in flat memory. It never guesses: what the log does
// not show is reported as not shown.
package review

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/accounts"
	"github.com/rosterbox/rosterbox/plan"
)

// Log reads the team's audit log, as [apiclient.Client.Events] does.
type Log func(apiclient.EventFilter) iter.Seq2[apiclient.Event, error]

// Options say what a review holds the team to.
type Options struct {
	// Match says how rows are matched with members, and has the day to take as today.
	Match plan.Options
	// Within is the time allowed once a leaver's last day is over.
	Within time.Duration
	// Since is how far back the log is read; zero for all that Dropbox has.
	Since time.Time
	// Now is when the team was read. Days end in its time zone.
	Now time.Time
	// Sharing also reads the log for the shares and links that outlast an account.
	Sharing bool
}

// Needs says what [Access] needs of the team.
func Needs(match plan.Options) func(*plan.Team) plan.Need {
	// An exception may name a group.
	groups := plan.Needs(&plan.Roster{}, match)(&plan.Team{}).Groups
	return func(*plan.Team) plan.Need { return plan.Need{Whole: true, Transfers: true, Groups: groups} }
}

// Access reviews who has access, and when each leaver's ended. It completes the
// team's former members with what only the log still knows of them.
func Access(roster *plan.Roster, team *plan.Team, log Log, opts Options) (*Report, error) {
	r := &reviewer{team: team, log: log, Report: &Report{
		Options: opts, TeamID: team.ID, TeamName: team.Name,
		Source: plan.Source{Name: roster.Name, SHA256: roster.SHA256, Rows: len(roster.Rows), Headers: roster.Headers, Files: roster.Files, Settings: opts.Match.Settings},
	}}
	if err := r.readStatusChanges(); err != nil {
		return nil, err
	}
	matches, unnamed, err := plan.Identify(roster, team, opts.Match)
	if err != nil {
		return nil, err
	}
	r.listRows(matches)
	r.listMembers(unnamed)
	if err := r.readSignIns(); err != nil {
		return nil, err
	}
	for i := range r.Lines {
		r.judge(&r.Lines[i])
	}
	if opts.Sharing {
		if err := r.readSharing(); err != nil {
			return nil, err
		}
	}
	for i := range r.Lines {
		slices.SortFunc(r.Lines[i].Findings, func(a, b Finding) int { return cmp.Compare(a.rank(), b.rank()) })
	}
	return r.Report, nil
}

type reviewer struct {
	*Report
	team *plan.Team
	log  Log
	// history holds each member's changes of status by time, and signIns their last sign-in, by their ID.
	history   map[string][]change
	signIns   map[string]signIn
	byAddress accounts.ByAddress
	// listed holds the members whom a line speaks for, or would if there were anything to say.
	listed map[*plan.Member]bool
}

// judge puts what the line's row comes to before what is said of its account.
func (r *reviewer) judge(l *Line) {
	if l.member != nil {
		l.LastSignIn = r.signIns[l.member.ID].at
	}
	ofAccount := l.details
	l.details = nil
	switch {
	case l.leaver:
		r.judgeLeaver(l)
	case l.unclear:
		r.judgeUnclear(l)
	}
	l.details = append(l.details, ofAccount...)
	// A doubt that does not change the finding needs no answer.
	settled := l.leaver && closedAnyway(l.match) && !l.Unjudged()
	if (l.leaver || l.unclear) && !settled {
		if l.Answers = l.match.Answers; l.match.Doubt != nil {
			l.Advice = l.match.Doubt.Message
		}
	}
}

// standing is what a row says of its person's access.
type standing int

const (
	leaves standing = iota
	unclear
	stays
	repeats
	leftOut
)

func standingOf(m *plan.Match) standing {
	keepsAccess := len(m.Suspects) > 0 || m.Gone && hasAccess(m.Member)
	switch {
	case m.Repeat:
		return repeats
	case m.Row.Skip != "" && !keepsAccess:
		// A filter may narrow the review, but hides nobody who kept their access.
		return leftOut
	case m.Gone || closedAnyway(m):
		return leaves
	case m.Doubt != nil || keepsAccess:
		return unclear
	}
	return stays
}

// closedAnyway reports whether a leaver has no access, whether or not the account
// that their row points to is theirs.
func closedAnyway(m *plan.Match) bool { return m.Unconfirmed && len(m.Suspects) == 0 }

// accountOf is the account that a row may be judged by, or nil.
func accountOf(m *plan.Match) *plan.Member {
	if closedAnyway(m) {
		return nil
	}
	return m.Member
}

// listRows gives a line to each leaver, and to each other row with a finding.
func (r *reviewer) listRows(matches []plan.Match) {
	r.listed = map[*plan.Member]bool{}
	standings := make([]standing, len(matches))
	// Of a member's rows, the first with the weightiest standing speaks for them.
	speaker := map[*plan.Member]int{}
	for i := range matches {
		m := &matches[i]
		standings[i] = standingOf(m)
		if best, ok := speaker[m.Member]; accountOf(m) != nil && (!ok || standings[i] < standings[best]) {
			speaker[m.Member] = i
		}
	}
	counts := [...]*int{leaves: &r.Rows.Leavers, unclear: &r.Rows.Unclear, stays: &r.Rows.Staying, repeats: &r.Rows.Repeats, leftOut: &r.Rows.LeftOut}
	for i := range matches {
		m, s := &matches[i], standings[i]
		speaks := accountOf(m) != nil && speaker[m.Member] == i
		if accountOf(m) != nil && !speaks && s != unclear && s != leftOut {
			s = repeats
		}
		*counts[s]++
		l := lineOf(m, s)
		if l.leaver && onTeam(l.member) {
			r.Members.Leavers++
		}
		if speaks {
			r.judgeMember(&l)
		}
		if l.leaver || l.unclear || len(l.Findings) > 0 {
			r.Lines = append(r.Lines, l)
		}
	}
}

// listMembers gives a line to each member with a finding whom no row speaks for.
func (r *reviewer) listMembers(unnamed []*plan.Member) {
	unknown := make(map[*plan.Member]bool, len(unnamed))
	for _, m := range unnamed {
		unknown[m] = true
	}
	first := len(r.Lines)
	for i := range r.team.Members {
		m := &r.team.Members[i]
		if !onTeam(m) {
			continue
		}
		if r.Members.Total++; r.listed[m] {
			continue
		}
		var l Line
		l.setAccount(m)
		if unknown[m] {
			r.Members.NotInRoster++
			l.find(NotInRoster, "HR's list does not name this member, who is %s.", m.Status)
		}
		if r.judgeMember(&l); len(l.Findings) > 0 {
			r.Lines = append(r.Lines, l)
		}
	}
	r.Members.Others = r.Members.Total - r.Members.Leavers - r.Members.NotInRoster
	slices.SortFunc(r.Lines[first:], func(a, b Line) int { return strings.Compare(a.Email, b.Email) })
}

// How many days an invitation may stay open, and an account suspended, without a finding.
const (
	StaleInvitationDays = 30
	LongSuspendedDays   = 90
)

func (r *reviewer) judgeMember(l *Line) {
	m := l.member
	if r.listed[m] = true; !onTeam(m) {
		return
	}
	if m.Role.ID != "" {
		l.find(Admin, "The account has the admin role %s.", m.Role.Name)
	}
	if days := r.daysSince(m.InvitedOn); m.Status == plan.Invited && days >= StaleInvitationDays {
		l.find(StaleInvitation, "The invitation was sent %d days ago, and has not been accepted.", days)
	}
	if days := r.daysSince(m.SuspendedOn); m.Status == plan.Suspended && days >= LongSuspendedDays {
		l.find(LongSuspended, "The account has been suspended for %d days.", days)
	}
}

// daysSince counts calendar days, and is 0 for a time that Dropbox does not give.
func (r *reviewer) daysSince(t time.Time) int {
	if t.IsZero() {
		return 0
	}
	midnight := func(day plan.Date) time.Time { return startOf(day, 0, time.UTC) }
	return int(midnight(r.Match.AsOf).Sub(midnight(r.dayOf(t))) / (24 * time.Hour))
}

// startOf is the first moment of the day that lies some days after day.
func startOf(day plan.Date, after int, zone *time.Location) time.Time {
	t, _ := time.Parse(time.DateOnly, string(day)) // a Date always parses
	t = t.AddDate(0, 0, after)
	start := time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, zone)
	if start.Day() != t.Day() {
		// The clocks skip midnight on this day.
		_, start = start.ZoneBounds()
	}
	return start
}

func onTeam(m *plan.Member) bool { return m != nil && m.Status != plan.Removed }

// hasAccess counts an open invitation, and a status that is new to us.
func hasAccess(m *plan.Member) bool { return onTeam(m) && m.Status != plan.Suspended }
