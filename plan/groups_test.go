package plan_test

import (
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

func TestRoles(t *testing.T) {
	role := func(name, cell string) rows { return rows{{Email: at(name), AdminRole: cell}} }
	testRules(t, map[string]rule{
		"admin is the top role":       {rows: role("cat", "Admin"), want: lines{"role: member → admin"}},
		"so is its name":              {rows: role("cat", "team admin"), want: lines{"role: member → admin"}},
		"a name with a final admin":   {rows: role("cat", "support_admin"), want: lines{"role: member → Support"}},
		"member demotes":              {rows: role("help", "member"), want: lines{"role: Support → member"}},
		"the same role is no change":  {rows: role("help", "support"), want: lines{"unchanged"}},
		"an unknown role is not read": {rows: role("cat", "Supporq"), want: lines{"invalid [unknown_role]"}, says: `Did you mean "Support"?`},
	})
}

func TestGroups(t *testing.T) {
	in := func(name, groups, owns string) rows { return rows{{Email: at(name), Groups: groups, OwnsGroups: owns}} }
	exact, create := Options{ExactGroups: true}, Options{CreateGroups: true}
	testRules(t, map[string]rule{
		"names split at ; | and ,":          {rows: append(in("cat", "sales|Club;", ""), in("dan", "Sales, Club", "")...), want: lines{"groups: joins Sales, Club", "groups: joins Sales, Club"}},
		"a comma in a group's name stays":   {rows: in("cat", "Legal, Risk; Sales", ""), want: lines{"groups: joins Legal, Risk, Sales"}},
		"a quoted name stands":              {rows: in("cat", `"A;B", Sales`, ""), want: lines{"groups: joins A;B, Sales"}},
		"by default nobody leaves":          {rows: in("ann", "none", ""), want: lines{"unchanged"}},
		"a typo empties no group":           {rows: in("ann", "Slaes", ""), opts: exact, want: lines{"invalid [unknown_group]"}, says: `Did you mean "Sales"? To create it, pass --create-groups`},
		"exact leaves company groups only":  {rows: in("ann", "none", ""), opts: exact, want: lines{"groups: leaves Sales"}},
		"and the groups the roster names":   {rows: append(in("ann", "Sales", ""), in("bob", `Club; "A;B"`, "")...), opts: exact, want: lines{"groups: leaves Club", "unchanged"}},
		"exact passes over a blank cell":    {rows: in("ann", "", ""), opts: exact, want: lines{"unchanged"}},
		"system groups are never touched":   {rows: append(in("cat", "Everyone", ""), in("bob", `"A;B"`, "")...), opts: exact, want: lines{"unchanged [system_group]", "unchanged"}},
		"a listed owner stays owner":        {rows: in("ann", "Club; Sales", ""), opts: exact, want: lines{"unchanged"}},
		"unless owns_groups says otherwise": {rows: in("ann", "Club", "none"), want: lines{"groups: no longer owns Club"}},
		"owning implies joining":            {rows: append(in("cat", "", "Club"), in("bob", "", "Club")...), want: lines{"groups: joins and owns Club", "groups: owns Club"}},
		"company groups have no owners":     {rows: in("cat", "", "Sales"), want: lines{"invalid [group_has_no_owners]"}},
		"a new group is company-managed":    {rows: append(in("zed", "Ops", ""), in("cat", "OPS", "")...), opts: create, want: lines{"add+groups: no name · joins Ops", "groups: joins Ops", "new company-managed group Ops"}},
		"or user-managed with an owner":     {rows: append(in("dan", "Ops", ""), in("cat", "", "Ops")...), opts: create, want: lines{"groups: joins Ops", "groups: joins and owns Ops", "new user-managed group Ops"}},
		"a near miss is noted when created": {rows: in("cat", "Slaes", ""), opts: create, want: lines{"groups: joins Slaes", "new company-managed group Slaes"}, says: `Did you mean "Sales"?`},
		"a group for all who join or stay": {
			rows: rows{{Email: at("zed")}, {Email: at("cat")}, {Email: at("dan"), Status: Suspended}, {Email: at("sue")}}, opts: Options{AddGroups: lines{"sales"}},
			want: lines{"add+groups: no name · joins Sales", "groups: joins Sales", suspension, "unchanged"},
		},
		"which nobody leaves, and empties no blank cell": {rows: append(in("ann", "none", ""), in("bob", "", "")...), opts: Options{ExactGroups: true, AddGroups: lines{"Sales"}}, want: lines{"unchanged", "groups: joins Sales"}},
		"and must exist":                 {rows: in("cat", "", ""), opts: Options{AddGroups: lines{"Slaes"}}, want: lines{"invalid [unknown_group]"}, says: "--add-group"},
		"no group is made for a bad row": {rows: rows{{Email: "zed", Groups: "Ops"}}, opts: create, want: lines{"invalid [bad_email]"}},
	})
}

func TestAnExportPlansToNoChange(t *testing.T) {
	team := newTeam()
	team.Groups = append(team.Groups, Group{ID: "g-none", Name: "None", Management: CompanyManaged}, Group{ID: "g-q", Name: `The "A" team`, Management: CompanyManaged})
	member(team, "cat").Groups = []string{"g-none", "g-q", "g-legal"}
	exported, _ := Export(team)
	expect(t, `"Legal, Risk"; "None"; "The ""A"" team"`, exported[2].Groups)
	expect(t, Summary{Unchanged: 10}, build(t, team, Options{Absent: Removed, ExactGroups: true}, exported...).Summary())
}
