package plan

import "slices"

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
	b, err := identify(roster, team, opts)
	if err != nil {
		return nil, nil, err
	}
	matches = make([]Match, len(b.wishes))
	named := make(map[*Member]bool, len(b.wishes))
	for i := range b.wishes {
		w := &b.wishes[i]
		m := Match{Row: &roster.Rows[i], Member: w.member, Left: w.left && w.speaks() && (!w.superseded() || len(w.near) > 0), LastDay: w.row.lastDay()}
		if len(w.Reasons) > 0 && !w.between {
			m.Problem = &w.Reasons[0]
		}
		if m.Left && !w.member.onTeam() {
			m.Near = b.suspects(w)
		}
		for _, member := range b.vouchedFor(w) {
			named[member] = true
		}
		matches[i] = m
	}
	return matches, slices.DeleteFunc(b.everyone(), func(m *Member) bool { return !m.onTeam() || named[m] }), nil
}
