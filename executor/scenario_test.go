package executor_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

// scenario is a made-up team, a roster, and what the team should become. The
// last is worked out here, row by row, without package plan.
type scenario struct {
	config sandbox.Config
	roster plan.Roster
	opts   plan.Options
	want   map[string]person
	// untouched holds the addresses of the members whom no row changes.
	untouched []string
}

// person is what the tests compare of a member.
type person struct {
	ID, Name, Status, Role string
	Groups, Owns           string
}

func personOf(m sandbox.Member) person {
	groups := slices.Concat(m.Groups, m.Owns)
	slices.Sort(groups)
	return person{m.ExternalID, m.GivenName + " " + m.Surname, m.Status, m.Role, strings.Join(slices.Compact(groups), ";"), strings.Join(m.Owns, ";")}
}

func people(members []sandbox.Member) map[string]person {
	all := map[string]person{}
	for _, m := range members {
		if m.Status != sandbox.Removed {
			all[m.Email] = personOf(m)
		}
	}
	return all
}

// dice returns a number from 0 up to but not including n.
type dice func(n int) int

func (d dice) oneIn(n int) bool { return d(n) == n-1 }

func (d dice) of(values ...string) string { return values[d(len(values))] }

func (d dice) some(values ...string) []string {
	return slices.DeleteFunc(values, func(string) bool { return !d.oneIn(3) })
}

func newScenario(d dice) scenario {
	s := scenario{
		config: sandbox.Config{
			Name: "Example Co", TeamID: "dbtid:test", Jobs: d.oneIn(2), RecoveryRestores: d.oneIn(2), FindsRemoved: d.oneIn(2),
			Groups:     []sandbox.Group{{Name: "Sales"}, {Name: "Support"}, {Name: "Club", Management: sandbox.UserManaged}},
			OtherTeams: []string{"hire3@example.com"},
		},
		opts: plan.Options{AllowReturners: true, TransferFormer: true, CreateGroups: true, ExactGroups: d.oneIn(2), Guards: plan.Guards{MaxRemovals: "100%"}},
	}
	var after []sandbox.Member
	for _, email := range []string{"admin@example.com", "archive@example.com"} {
		m := sandbox.Member{Email: email, GivenName: "Made", Surname: "Up", Status: sandbox.Active, Verified: true, Role: sandbox.TopRole}
		s.config.Members, after = append(s.config.Members, m), append(after, m)
	}
	vacated := ""
	for i := range 2 + d(14) {
		m := randomMember(d, i)
		s.config.Members = append(s.config.Members, m)
		if d.oneIn(5) {
			s.untouched = append(s.untouched, m.Email)
		} else {
			m = s.addRow(d, m, &vacated)
		}
		after = append(after, m)
	}
	for i := range d(26) {
		m := sandbox.Member{Email: fmt.Sprintf("hire%d@example.com", i), ExternalID: fmt.Sprint("H", i), GivenName: "Hire", Surname: fmt.Sprint("No", i), Status: sandbox.Invited}
		r := plan.Row{Email: m.Email, ExternalID: m.ExternalID, GivenName: m.GivenName, Surname: m.Surname}
		s.askForRights(d, &r, &m)
		s.append(r)
		if i != 3 {
			after = append(after, m)
		}
	}
	s.want = people(after)
	// Just enough licences, so that hires often have to wait for removals.
	s.config.Licenses = max(len(people(s.config.Members)), len(s.want)+1)
	return s
}

func randomMember(d dice, i int) sandbox.Member {
	m := sandbox.Member{
		Email: fmt.Sprintf("user%d@example.com", i), ExternalID: fmt.Sprintf("%04d", i), GivenName: fmt.Sprint("Given", i), Surname: "Before",
		Status: d.of(sandbox.Active, sandbox.Active, sandbox.Active, sandbox.Invited, sandbox.Suspended, sandbox.Removed),
	}
	if m.Recoverable = m.Status == sandbox.Removed; m.Recoverable {
		return m
	}
	m.Verified, m.Role, m.Groups = m.Status != sandbox.Invited, d.of("", "", "", "Support"), d.some("Sales", "Support", "Club")
	if m.Status == sandbox.Active && slices.Contains(m.Groups, "Club") && d.oneIn(2) {
		m.Owns = []string{"Club"}
	}
	return m
}

func (s *scenario) append(r plan.Row) {
	r.Number = len(s.roster.Rows) + 2
	s.roster.Rows = append(s.roster.Rows, r)
}

// addRow asks for something random of a member, and returns what should come of it.
func (s *scenario) addRow(d dice, m sandbox.Member, vacated *string) sandbox.Member {
	r := plan.Row{Email: m.Email, ExternalID: m.ExternalID, Status: plan.Status(d.of("", "", "active", "active", "suspended", "removed"))}
	defer func() { s.append(r) }()
	switch {
	case m.Status == sandbox.Removed && r.Status != plan.Active:
		if d.oneIn(2) {
			r.Status, r.TransferTo = plan.Removed, "archive@example.com"
		}
		return m
	case r.Status == plan.Removed || (r.Status == plan.Suspended && m.Status == sandbox.Invited):
		r.TransferTo, m.Status = d.of("", "archive@example.com"), sandbox.Removed
		return m
	case r.Status == plan.Active && m.Status != sandbox.Invited:
		m.Status = sandbox.Active
	}
	if d.oneIn(3) {
		r.Surname, m.Surname = "After", "After"
	}
	if d.oneIn(4) {
		r.NewEmail = "new." + m.Email
		if *vacated != "" && d.oneIn(2) {
			r.NewEmail = *vacated
		}
		*vacated, m.Email = m.Email, r.NewEmail
	}
	if m.Status != sandbox.Suspended {
		s.askForRights(d, &r, &m)
	}
	if r.Status == plan.Suspended {
		m.Status = sandbox.Suspended
	}
	return m
}

func (s *scenario) askForRights(d dice, r *plan.Row, m *sandbox.Member) {
	if d.oneIn(5) {
		r.AdminRole = d.of("member", "admin", "Billing admin")
		m.Role = map[string]string{"admin": sandbox.TopRole, "Billing admin": "Billing"}[r.AdminRole]
	}
	if d.oneIn(3) {
		return
	}
	// Who is in the club stays listed in it, so that what exact mode does to it
	// does not hang on the other rows.
	listed := d.some("Sales", "Support", "Fresh")
	if slices.Contains(m.Groups, "Club") || d.oneIn(4) {
		listed = append(listed, "Club")
		if r.OwnsGroups = d.of("", "Club", "none"); r.OwnsGroups != "" {
			m.Owns = slices.DeleteFunc([]string{r.OwnsGroups}, func(name string) bool { return name == "none" })
		}
	}
	if r.Groups = strings.Join(listed, "; "); r.Groups == "" {
		r.Groups = "none"
	}
	if s.opts.ExactGroups {
		m.Groups = listed
	} else {
		m.Groups = slices.Concat(m.Groups, listed)
	}
}
