package plan_test

import (
	"fmt"
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // As in the tests.
)

// BenchmarkBuild100000 plans renames, hires, leavers and former staff, whose
// rows match nobody and so are compared with everybody.
func BenchmarkBuild100000(b *testing.B) {
	team, roster := newTeam(), &Roster{Name: "hr.csv"}
	for n := range 100_000 {
		p := Profile{Email: at(fmt.Sprint("user", n)), ExternalID: fmt.Sprint("E", n), GivenName: fmt.Sprint("Given", n), Surname: fmt.Sprint("Surname", n)}
		team.Members = append(team.Members, Member{ID: fmt.Sprint("m", n), Profile: p, Status: Active, Groups: lines{"g-sales"}})
		r := Row{Number: n + 2, Email: p.Email, ExternalID: p.ExternalID, GivenName: p.GivenName, Surname: p.Surname, Groups: "Sales"}
		switch n % 20 {
		case 0, 10:
			r.Surname = "New"
		case 1, 3, 4:
			r.Email, r.ExternalID, r.GivenName, r.Surname = at(fmt.Sprint("other", n)), fmt.Sprint("F", n), fmt.Sprint("Other", n), fmt.Sprint("Older", n)
		}
		if n%20 >= 2 && n%20 <= 4 {
			r.Status = Removed
		}
		roster.Rows = append(roster.Rows, r)
	}
	b.ReportAllocs()
	for b.Loop() {
		needs := Needs(roster, Options{})
		for range 3 {
			needs(team)
		}
		if _, err := Build(roster, team, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
