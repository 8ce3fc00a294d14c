package plan_test

import (
	"slices"
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

// allBut returns an unchanging row for each member but some, and the gist of those rows.
func allBut(names ...string) (present rows, unchanged lines) {
	for _, m := range newTeam().Members {
		if m.Status != Removed && !slices.Contains(names, m.ID[2:]) {
			present, unchanged = append(present, Row{Email: m.Email}), append(unchanged, "unchanged")
		}
	}
	return present, unchanged
}

func TestAbsent(t *testing.T) {
	without := func(absent Status, names []string, extra rows, want ...string) rule {
		present, unchanged := allBut(names...)
		return rule{rows: append(present, extra...), opts: Options{Absent: absent}, want: append(unchanged, want...)}
	}
	cat := lines{"cat"}
	protected := without(Removed, cat, nil, "cat skipped [protected]")
	protected.opts.Guards.Protect = lines{at("cat")}
	namesakes := without(Removed, lines{"cat", "dan"}, rows{{GivenName: "Cat", Surname: "Doe"}}, "skipped [no_identifier]", "cat skipped [same_name]", "dan skipped [same_name]")
	namesakes.team = func(t *Team) { member(t, "dan").GivenName = "Cat" }
	scoped := func(scope string, want ...string) rule {
		r := without(Removed, lines{"bob", "cat"}, nil, want...)
		r.opts.Scope = lines{scope}
		return r
	}
	testRules(t, map[string]rule{
		"without it the absent are left alone":              without("", cat, nil),
		"remove":                                            without(Removed, lines{"cat", "sue"}, nil, "cat "+removal, "sue "+removal),
		"suspend":                                           without(Suspended, lines{"cat", "ivy", "sue"}, nil, "cat "+suspension, "ivy "+withdrawal+" [invitation_withdrawn]"),
		"admins are spared and listed":                      without(Removed, lines{"root", "help"}, nil, "help skipped [admin_spared]", "root skipped [admin_spared]"),
		"the protected are passed over":                     protected,
		"a hidden row counts as present":                    without(Removed, cat, rows{{Email: at("cat"), Skip: CodeHiddenRow}}, "skipped [hidden_row]"),
		"an invalid row counts as present":                  without(Removed, cat, rows{{Email: at("cat"), Surname: "?"}}, "invalid [bad_name]"),
		"a name alone counts as present":                    without(Removed, cat, rows{{GivenName: "Cat", Surname: "Doe"}}, "skipped [no_identifier]"),
		"so do its namesakes, who are listed":               namesakes,
		"a typo beside a nickname":                          without(Removed, cat, rows{{Email: at("cta"), GivenName: "Kitty", Surname: "Doe"}}, "invalid [same_name]", "cat skipped [same_name]"),
		"a secondary address counts":                        without(Removed, lines{"ann"}, rows{{Email: at("annie")}}, "invalid [secondary_email]"),
		"a mistyped address is not a leaver":                without(Removed, cat, rows{{Email: "cat@example"}}, "invalid [bad_email]", "refused unsafe_absent"),
		"nor is a mistyped ID":                              without(Removed, cat, rows{{ExternalID: "66"}}, "invalid [missing_email]", "refused unsafe_absent"),
		"whatever else is wrong with its row":               without(Removed, cat, rows{{ExternalID: "66", Problems: []Problem{{Field: FieldStatus, Code: CodeUnknownStatus}}}}, "invalid [unknown_status]", "refused unsafe_absent"),
		"a waiting leaver counts by name":                   without(Removed, lines{"dan"}, rows{{ExternalID: "7", GivenName: "Dan", Surname: "Doe", Status: Removed, EndDate: today}}, "skipped [not_ended]"),
		"an ID without its zeros names its member":          without(Removed, lines{"ann", "dan"}, rows{{Email: at("dan"), ExternalID: "42"}}, "invalid [padded_id]"),
		"nor an unreadable cell":                            without(Removed, cat, rows{{Problems: []Problem{{Field: FieldEmail, Code: CodeBadValue}}}}, "invalid [bad_value]", "refused unsafe_absent"),
		"a hire of the same name waits, as does the member": without(Removed, cat, rows{{Email: "c@example.org", GivenName: "Catherine", Surname: "Doe"}}, "invalid [same_name]", "cat skipped [same_name]"),
		"unless their IDs differ":                           without(Removed, cat, rows{{Email: at("c2"), ExternalID: "66", GivenName: "Cat", Surname: "Doe"}}, "add: Cat Doe", "cat "+removal),
		"so does a hire one typo from a member":             without(Removed, cat, rows{{Email: at("cta")}}, "invalid [same_name]", "cat skipped [same_name]"),
		"a mistyped row that is left out spares its member": without(Removed, cat, rows{{Email: at("kat"), GivenName: "Cat", Surname: "Doe", Status: Removed, EndDate: today}}, "skipped [not_ended]", "cat skipped [same_name]"),
		"another initial is another person":                 without(Removed, cat, rows{{Email: at("bat")}}, "add: no name", "cat "+removal),
		"a filtered row counts as present":                  without(Removed, cat, rows{{Email: at("cat"), Skip: CodeFiltered}}, "skipped [filtered]"),
		"an active row that names nobody may be anyone's":   without(Removed, cat, rows{{Status: Active}}, "skipped [no_identifier]", "refused unsafe_absent"),
		"so may one whose status is unknown":                without(Removed, cat, rows{{Problems: []Problem{{Field: FieldStatus, Code: CodeUnknownStatus}}}}, "skipped [no_identifier]", "refused unsafe_absent"),
		"a leaver's name is no shield":                      without(Suspended, lines{"dan"}, rows{{ExternalID: "77", GivenName: "Dan", Surname: "Doe", Status: Suspended}}, "unchanged [not_on_team]", "dan "+suspension),
		"but against more than the row asks":                without(Removed, lines{"dan"}, rows{{ExternalID: "77", GivenName: "Dan", Surname: "Doe", Status: Suspended}}, "unchanged [not_on_team]"),
		"a scope by group":                                  scoped("group:club", "bob "+removal),
		"a scope by domain":                                 scoped("@example.com", "bob "+removal, "cat "+removal),
		"a scope that reaches nobody":                       scoped("@example.org"),
		"a typo in a scope's domain":                        scoped("@exampel.com", "refused bad_scope"),
		"a mistyped scope":                                  scoped("group:Clbu", "refused bad_scope"),
		"an empty roster is refused":                        {rows: rows{{Skip: CodeNotAPerson}}, opts: Options{Absent: Suspended}, want: lines{"skipped [not_a_person]", "refused empty_roster"}},
	})
}

func TestProtection(t *testing.T) {
	const protected = "invalid [protected]"
	protect := func(rule string) Options { return Options{Guards: Guards{Protect: lines{rule}}} }
	helpSignsIn := func(t *Team) { t.SignedIn = member(t, "help") }
	testRules(t, map[string]rule{
		"the signed-in admin is never removed":   {rows: rows{leaver("root")}, want: lines{protected}},
		"the signed-in admin is never suspended": {rows: rows{{Email: at("root"), Status: Suspended}}, want: lines{protected}},
		"the signed-in admin is never demoted":   {rows: rows{{Email: at("root"), AdminRole: "Support"}}, want: lines{protected}},
		"another admin may go":                   {rows: rows{leaver("top")}, want: lines{removal}},
		"the last admin never goes":              {rows: rows{leaver("root"), {Email: at("top"), AdminRole: "member"}}, team: helpSignsIn, want: lines{"invalid [last_admin]", "invalid [last_admin]"}},
		"the last but one may":                   {rows: rows{leaver("root")}, team: helpSignsIn, want: lines{removal}},
		"every top admin if nobody is known":     {rows: rows{leaver("top"), leaver("help")}, team: func(t *Team) { t.SignedIn = nil }, want: lines{protected, removal}},
		"by address":                             {rows: rows{leaver("cat"), leaver("dan")}, opts: protect("CAT@example.com"), want: lines{protected, removal}, says: "--protect"},
		"by domain":                              {rows: rows{leaver("cat")}, opts: protect("@example.com"), want: lines{protected}},
		"not by a part of a domain":              {rows: rows{leaver("cat")}, opts: protect("@le.com"), want: lines{removal}},
		"by group":                               {rows: rows{leaver("bob"), leaver("dan")}, opts: protect("group:club"), want: lines{protected, removal}},
		"a mistyped group is refused":            {rows: rows{leaver("bob")}, opts: protect("group:Clbu"), want: lines{removal, "refused bad_protect"}, says: `"Club"`},
		"an unknown address is noted":            {rows: rows{leaver("cat")}, opts: protect(at("nobody")), want: lines{removal}, says: "names nobody"},
		"a mistyped address is refused":          {rows: rows{leaver("cat")}, opts: protect(at("kat")), want: lines{removal, "refused bad_protect"}},
		"a mistyped domain is refused":           {rows: rows{leaver("cat")}, opts: protect("@exmaple.com"), want: lines{removal, "refused bad_protect"}},
		"other changes go through":               {rows: rows{{Email: at("cat"), Surname: "Roe", AdminRole: "admin"}}, opts: protect(at("cat")), want: lines{"update+role: surname Doe → Roe · member → admin"}},
	})
}

func TestLimits(t *testing.T) {
	limit := func(l Limit) Options { return Options{Guards: Guards{MaxRemovals: l}} }
	two := rows{leaver("cat"), {Email: at("dan"), Status: Suspended}}
	three, add := rows{{Email: at("x")}, {Email: at("y")}, {Email: at("z")}}, "add: no name"
	testRules(t, map[string]rule{
		"suspensions count as removals": {rows: two, opts: limit("1"), want: lines{removal, suspension, "refused max_removals"}, says: "--max-removals 2"},
		"the limit itself is allowed":   {rows: two, opts: limit("20%"), want: lines{removal, suspension}},
		"too few licences":              {rows: three, want: lines{add, add, add, "refused licenses"}, says: "--exceed-licenses"},
		"a removal frees one":           {rows: append(three, leaver("cat")), want: lines{add, add, add, removal}},
		"a limited member has none":     {rows: append(three, leaver("cat")), team: func(t *Team) { member(t, "cat").Limited = true }, want: lines{add, add, add, removal, "refused licenses"}},
		"a suspension does not":         {rows: append(three, two[1]), want: lines{add, add, add, suspension, "refused licenses"}},
		"the flag allows more":          {rows: three, opts: Options{Guards: Guards{ExceedLicenses: true}}, want: lines{add, add, add}},
		"a full team can still shrink":  {rows: two, team: func(t *Team) { t.Licenses = 3 }, want: lines{removal, suspension}},
	})
	t.Run("the default is a tenth of the team, and at least 5", func(t *testing.T) {
		for size, want := range map[int]int{10: 5, 59: 5, 2000: 200} {
			got, _ := Limit("").People(size)
			expect(t, want, got)
		}
	})
	t.Run("invalid rows refuse the plan", func(t *testing.T) {
		expect(t, lines{"invalid [bad_email]", "refused invalid_rows"}, gist(build(t, newTeam(), Options{}, Row{Email: "zed"})))
	})
}
