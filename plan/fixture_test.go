package plan_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

const today = "2026-06-15"

var (
	topRole     = Role{ID: "r-top", Name: "Team", Top: true}
	supportRole = Role{ID: "r-support", Name: "Support"}
)

func at(name string) string { return name + "@example.com" }

// newTeam returns a made-up team. Each member's ID is "m-" and their name.
func newTeam() *Team {
	team := &Team{
		ID: "t1", Name: "Example Co", APIVersion: 2, Whole: true, Size: 10, Licenses: 12, LicensesUsed: 10,
		Roles: []Role{topRole, supportRole},
		Groups: []Group{
			{ID: "g-sales", Name: "Sales", Management: CompanyManaged},
			{ID: "g-legal", Name: "Legal, Risk", Management: CompanyManaged},
			{ID: "g-odd", Name: "A;B", Management: CompanyManaged},
			{ID: "g-club", Name: "Club", Management: UserManaged},
			{ID: "g-all", Name: "Everyone", Management: SystemManaged},
		},
	}
	add := func(name, id string, m Member) {
		m.ID, m.Profile = "m-"+name, Profile{Email: at(name), ExternalID: id, GivenName: strings.ToUpper(name[:1]) + name[1:], Surname: "Doe"}
		if m.Status == "" {
			m.Status, m.Verified = Active, name != "una"
		}
		team.Members = append(team.Members, m)
	}
	add("root", "1", Member{Role: topRole})
	add("top", "2", Member{Role: topRole})
	add("help", "3", Member{Role: supportRole})
	add("ann", "0042", Member{Groups: []string{"g-all", "g-club", "g-sales"}, Owns: []string{"g-club"}, SecondaryEmails: []string{at("annie")}})
	add("bob", "5", Member{Groups: []string{"g-all", "g-club", "g-odd"}})
	add("cat", "6", Member{})
	add("dan", "", Member{})
	add("una", "8", Member{})
	add("ivy", "9", Member{Status: Invited})
	add("sue", "10", Member{Status: Suspended})
	add("rex", "11", Member{Status: Removed, Recoverable: true})
	add("old", "12", Member{Status: Removed})
	team.SignedIn = new(team.Members[0])
	return team
}

func member(team *Team, name string) *Member {
	return &team.Members[slices.IndexFunc(team.Members, func(m Member) bool { return m.ID == "m-"+name })]
}

func rosterOf(rows ...Row) *Roster {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Number = i + 2
	}
	return &Roster{Name: "hr.csv", SHA256: "00", Rows: rows}
}

func build(t testing.TB, team *Team, opts Options, rows ...Row) *Plan {
	t.Helper()
	opts.AsOf = today
	p, err := Build(rosterOf(rows...), team, opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// gist sums a plan up: for each entry its steps or else its outcome, then its
// codes; then the group steps and the refusals.
func gist(p *Plan) []string {
	var lines []string
	for i := range p.Entries {
		e := &p.Entries[i]
		line := string(e.Outcome)
		if e.Outcome == Planned {
			line = e.Action() + ": " + strings.ReplaceAll(e.Describe(), "@example.com", "")
		}
		if e.Row == 0 {
			line = strings.TrimSuffix(e.Email, "@example.com") + " " + line
		}
		for _, problem := range slices.Concat(e.Reasons, e.Warnings) {
			line += fmt.Sprintf(" [%s]", problem.Code)
		}
		lines = append(lines, line)
	}
	for _, s := range p.GroupSteps {
		lines = append(lines, s.Describe(nil))
	}
	for _, r := range p.Refusals {
		lines = append(lines, fmt.Sprint("refused ", r.Code))
	}
	return lines
}

func expect[T any](t testing.TB, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

type (
	rows  = []Row
	lines = []string
)

// rule is one row of a table: a roster, and the gist of its plan. Invalid rows
// are skipped, so that the gist holds no refusal for them.
type rule struct {
	rows rows
	opts Options
	team func(*Team)
	want lines
	// says is a part of some line's detail, or of a refusal.
	says string
}

func testRules(t *testing.T, rules map[string]rule) {
	for name, r := range rules {
		t.Run(name, func(t *testing.T) {
			team := newTeam()
			if r.team != nil {
				r.team(team)
			}
			r.opts.SkipInvalid = true
			p := build(t, team, r.opts, r.rows...)
			expect(t, r.want, gist(p))
			if all := fmt.Sprint(p.Lines(nil), p.Refusals, p.Notes); !strings.Contains(all, r.says) {
				t.Errorf("%q is not in %s", r.says, all)
			}
		})
	}
}
