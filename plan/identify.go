package plan

import (
	"slices"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// Match says who one row is about.
type Match struct {
	Row *Row
	// Member is the person's account, or nil. It may be a removed one, also
	// past recovery.
	Member *Member
	// Left says that the row makes its person a leaver as of the day, and
	// LastDay is their end date, if it has one.
	Left    bool
	LastDay Date
	// Problem says why the row does not count as it stands: it is invalid, or
	// skipped as a repeat, an earlier employment, or by a filter.
	Problem *Problem
	// Near holds the members on the team whom a leaver's row may mean, if it
	// matches nobody on the team for sure.
	Near []*Member
	// Excepted is the LeaveAlone exception in force that covers the row, or nil.
	Excepted *Exception
}

// Identify matches a roster with a whole team as [Build] does, and plans
// nothing. It returns a match for each row, and the members on the team whom no
// row names.
func Identify(roster *Roster, team *Team, opts Options) (matches []Match, unnamed []*Member, err error) {
	b, err := identify(roster, team, opts, true)
	if err != nil {
		return nil, nil, err
	}
	matches = make([]Match, len(b.drafts))
	for i := range b.drafts {
		d := &b.drafts[i]
		m := Match{Row: &roster.Rows[i], Member: d.member, LastDay: d.row.lastDay(), Excepted: d.leftAloneBy()}
		near, superseded := b.candidates(d, match.ByLikeness), b.superseded(d)
		if m.Left = d.left && d.speaks() && (!superseded || len(near) > 0 || (d.member != nil && !d.member.onTeam())); m.Left && !d.member.onTeam() {
			m.Near = near
		}
		if len(d.Reasons) > 0 && (superseded || d.verdict.Role != match.EarlierEmployment) {
			m.Problem = &d.Reasons[0]
		}
		matches[i] = m
	}
	named := b.present("")
	return matches, slices.DeleteFunc(b.everyone(), func(m *Member) bool { return !m.onTeam() || named[m] }), nil
}
