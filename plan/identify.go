package plan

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
}

// Identify matches a roster with a whole team as [Build] does, and plans
// nothing. It returns a match for each row, and the members on the team whom no
// row names.
func Identify(roster *Roster, team *Team, opts Options) (matches []Match, unnamed []*Member, err error) {
	if err := opts.validateFor(roster); err != nil {
		return nil, nil, err
	}
	x := newIndex(team)
	wishes, _ := x.readWishes(roster, opts)
	b := &builder{index: x, opts: opts, wishes: wishes}
	b.matchRows()
	named := map[*Member]bool{}
	for i := range wishes {
		w := &wishes[i]
		m := Match{Row: w.row, Member: w.member, LastDay: w.row.lastDay()}
		m.Left = w.status.leaving() && (m.LastDay == "" || w.row.ended(opts.AsOf))
		if len(w.Reasons) > 0 {
			m.Problem = &w.Reasons[0]
		}
		for _, member := range x.everyoneNamed(w) {
			named[member] = true
		}
		matches = append(matches, m)
	}
	for _, m := range x.everyone() {
		if m.onTeam() && !named[m] {
			unnamed = append(unnamed, m)
		}
	}
	return matches, unnamed, nil
}
