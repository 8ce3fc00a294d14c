package plan_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

// risks lists each of a plan's risks with the people whom it counts.
func risks(p *Plan) (list lines) {
	for _, r := range p.Risks {
		line := string(r.Kind)
		for _, c := range r.Cases {
			line += " " + strings.TrimSuffix(c.Email, "@example.com")
		}
		list = append(list, line)
	}
	return list
}

func TestRisks(t *testing.T) {
	gentle := Options{Wipe: No}
	for name, test := range map[string]rule{
		"an everyday plan has none":    {rows: rows{{Email: at("zed"), Groups: "Sales"}, {Email: at("cat"), Status: Suspended}}},
		"a leaver's near member":       {rows: rows{leaver("cta"), leaver("zed"), leaver("old"), leaver("rex")}, want: lines{"may_have_access cat"}},
		"unless another row is theirs": {rows: rows{leaver("cta"), {Email: at("cat")}}},
		"under that name":              {rows: rows{{Email: at("zed"), GivenName: "Dan", Surname: "Doe", Status: Removed}, {Email: at("dan"), GivenName: "Yan", Surname: "Doe"}}, want: lines{"may_have_access dan", "renames dan"}},
		"an earlier employment hides no account": {
			rows: rows{{Email: at("dan"), ExternalID: "77", GivenName: "Yan", Surname: "Roe", Status: Removed, StartDate: "2020-01-01"}, {Email: at("zed"), ExternalID: "77", GivenName: "Zed", Surname: "Lund", StartDate: today}},
			want: lines{"may_have_access dan"},
		},
		"nor a leaver's colleague's ID": {
			rows: rows{{Email: at("bob"), ExternalID: "6", GivenName: "Bob", Surname: "Doe", Status: Removed, StartDate: "2020-01-01"}, job("6", Active, "2026-06-01", "")},
			want: lines{"may_have_access bob"},
		},
		"nor two accounts under one ID": {
			rows: rows{{Email: at("dan"), ExternalID: "6", Status: Removed, StartDate: "2020-01-01"}, job("6", Active, "2026-06-01", "")}, want: lines{"may_have_access dan"},
		},
		"nor does an earlier holder": {rows: rows{{Email: at("cat"), ExternalID: "42", Status: Removed}, {Email: at("cat"), ExternalID: "6"}}, want: lines{"may_have_access ann"}},
		"nor a namesake's ID": {
			rows: rows{job("5", Removed, "2020-01-01", "2026-05-31"), job("6", Active, "2021-01-01", "")}, team: func(t *Team) { member(t, "bob").GivenName = "Cat" }, want: lines{"may_have_access bob"},
		},
		"an address that spells the name, or has a tag": {rows: rows{leaver("doe.cat"), leaver("dan+hr")}, want: lines{"may_have_access cat dan"}},
		"a long gap between employments":                {rows: rows{job("6", Removed, "2020-01-01", "2026-05-31"), job("66", Active, "2026-09-01", "")}, want: lines{"may_have_access cat"}},
		"or on one row":                                 {rows: rows{job("6", "", "2026-09-01", "2026-05-31")}, want: lines{"may_have_access cat"}},
		"a later row that is left out":                  {rows: rows{job("6", Removed, "2020-01-01", "2026-05-31"), with(job("6", "", "2026-06-10", ""), func(r *Row) { r.Skip = CodeFiltered })}, want: lines{"may_have_access cat"}},
		"someone let in after their end date":           {rows: rows{{Email: at("zed"), Status: Active, EndDate: "2026-05-31"}}, want: lines{"may_have_access zed"}},
		"a suspended leaver's new name":                 {rows: rows{{Email: at("cat"), GivenName: "Catherine", Status: Suspended}}},
		"but not a weekend":                             {rows: rows{job("6", Removed, "2020-01-01", "2026-06-12"), job("66", Active, "2026-06-16", "")}},
		"a suspended leaver's groups":                   {rows: rows{{Email: at("ann"), Status: Suspended, Groups: "none"}}, opts: Options{ExactGroups: true}},
		"nor if they are suspended":                     {rows: rows{leaver("seu")}},
		"leavers who are invalid, filtered, protected or still active": {
			rows: rows{
				{Email: at("cat"), ExternalID: "66", Status: Removed}, {Email: at("bob"), Status: Removed, Skip: CodeFiltered}, leaver("root"),
				{Email: at("dan"), Status: Active, EndDate: "2026-01-31"}, {Email: at("una"), Status: Removed, EndDate: today},
			},
			want: lines{"may_have_access cat bob root dan"},
		},
		"transfers, and who has none": {
			rows: rows{{Email: at("cat"), Status: Removed, TransferTo: at("bob")}, leaver("dan"), leaver("ivy"), {Email: at("una"), Status: Removed, KeepAccount: Yes}},
			opts: gentle, want: lines{"irreversible cat una", "no_recipient dan"}, says: "1 leaver's files are transferred",
		},
		"a wipe":           {rows: rows{leaver("cat")}, want: lines{"irreversible cat"}},
		"a doubtful match": {rows: rows{{Email: at("cat"), GivenName: "Zed", Status: Removed}}, opts: gentle, want: lines{"doubtful_match cat"}},
		"new domains": {
			rows: rows{{Email: "zed@example.org"}, {Email: at("cat"), NewEmail: "cat@example.org"}, {Email: "yan@example.net"}}, opts: Options{Guards: Guards{Domains: lines{"example.net"}}},
			want: lines{"new_domain zed@example.org cat", "address_changes cat"},
		},
		"a protected group, emptied": {
			rows: rows{{Email: at("ann"), Groups: "none"}}, opts: Options{ExactGroups: true, Guards: Guards{Protect: lines{"group:Sales"}}},
			want: lines{"unprotected ann", "emptied_groups ann", "group_exits ann"}, says: "Sales loses 1 of 1.",
		},
		"a group that another joins": {rows: rows{{Email: at("ann"), Groups: "none"}, {Email: at("cat"), Groups: "Sales"}}, opts: Options{ExactGroups: true}, want: lines{"group_exits ann"}, says: "Sales loses 1 of 1 (1 other person joins)"},
		"grants, but no demotion":    {rows: rows{{Email: at("cat"), AdminRole: "Support"}, {Email: at("top"), AdminRole: "Support"}}, want: lines{"admin_grants cat"}},
		"a rename":                   {rows: rows{{Email: at("cat"), Surname: "Roe"}}, want: lines{"renames cat"}, says: "Cat Roe"},
	} {
		t.Run(name, func(t *testing.T) {
			p := build(t, newTeam(), test.opts, test.rows...)
			expect(t, test.want, risks(p))
			if all := fmt.Sprint(p.Risks); !strings.Contains(all, test.says) {
				t.Errorf("%q is not in %s", test.says, all)
			}
		})
	}
}

func TestLimitsOnRisks(t *testing.T) {
	const over, grant = "invalid [over_limit]", "role: member → admin"
	var grants rows
	for _, name := range []string{"ann", "bob", "cat", "una"} {
		grants = append(grants, Row{Email: at(name), AdminRole: "admin"})
	}
	limit := func(strict bool, limits ...string) Options {
		return Options{CreateGroups: true, Guards: Guards{Strict: strict, Limits: limits}}
	}
	testRules(t, map[string]rule{
		"without flags nothing is stopped": {rows: grants, want: lines{grant, grant, grant, grant}},
		"strict allows its limit":          {rows: grants[1:], opts: limit(true), want: lines{grant, grant, grant}},
		"over it, only those rows stop":    {rows: append(rows{leaver("dan")}, grants...), opts: limit(true), want: lines{removal, over, over, over, over}, says: "--limit admin_grants=4"},
		"a limit beats strict":             {rows: grants, opts: limit(true, "admin_grants=40%"), want: lines{grant, grant, grant, grant}},
		"and needs none":                   {rows: grants[:1], opts: limit(false, "admin_grants=0"), want: lines{over}},
		"no group is made for such a row":  {rows: rows{{Email: "zed@example.org", Groups: "Ops"}}, opts: limit(true), want: lines{over}, says: "--domain"},
		"nor is its address passed on": {
			rows: rows{{Email: at("bob"), NewEmail: at("cat"), ExternalID: "5"}, {Email: at("cat"), NewEmail: "cat@example.org", ExternalID: "6"}},
			opts: limit(true), want: lines{"invalid [address_taken]", over},
		},
	})
	t.Run("a leaver who is stopped may have access", func(t *testing.T) {
		p := build(t, newTeam(), limit(true), Row{Email: at("cat"), GivenName: "Zed", Status: Removed})
		expect(t, lines{"may_have_access cat", "doubtful_match cat"}, risks(p))
		expect(t, lines{over, "refused invalid_rows"}, gist(p))
	})
	for _, bad := range []string{"admin_grant=1", "renames", "renames=many"} {
		if err := limit(false, bad).Validate(); err == nil || !strings.HasPrefix(err.Error(), "--limit "+bad) {
			t.Errorf("%s: got %v", bad, err)
		}
	}
}

func reopen(t *testing.T, p *Plan) *Plan {
	t.Helper()
	var file bytes.Buffer
	_, err := p.Encode(&file)
	expect(t, nil, err)
	saved, _, err := Decode(file.Bytes())
	expect(t, nil, err)
	return saved
}

func TestRisksOfASavedPlan(t *testing.T) {
	p := build(t, newTeam(), Options{}, leaver("cta"), Row{Email: at("dan"), AdminRole: "admin"}, Row{Email: at("zed"), StartDate: "2026-06-18"})
	recheck := func(day Date, change func(*Plan, *Team)) *Plan {
		saved, team := reopen(t, p), newTeam()
		team.Today = day
		change(saved, team)
		expect(t, nil, saved.Recheck(team))
		expect(t, p.Fingerprint, saved.Fingerprint)
		return saved
	}
	same := func(*Plan, *Team) {}
	expect(t, lines{"may_have_access cat", "admin_grants dan"}, risks(recheck("2026-06-17", same)))
	expect(t, lines{"may_have_access cat", "admin_grants dan", "old_plan"}, risks(recheck("2026-06-18", same)))
	expect(t, lines{"admin_grants dan"}, risks(recheck(today, func(_ *Plan, t *Team) { member(t, "cat").Status = Suspended })))
	expect(t, lines{"unchanged [not_on_team]", "invalid [over_limit]", "skipped [not_started]", "refused over_limit"},
		gist(recheck(today, func(p *Plan, _ *Team) { p.Guards.Limits = lines{"admin_grants=0"} })))

	p = build(t, newTeam(), Options{}, Row{Email: at("cat"), Status: Removed, EndDate: today})
	expect(t, lines{"may_have_access cat", "old_plan"}, risks(recheck("2026-06-16", same)))
	p = build(t, newTeam(), Options{}, Row{Email: at("cat"), EndDate: today}, Row{Email: at("dan"), EndDate: "2026-06-16"})
	expect(t, lines{"may_have_access cat", "old_plan"}, risks(recheck("2026-06-16", same)))

	p = build(t, newTeam(), Options{Guards: Guards{Limits: lines{"old_plan=0"}}}, Row{Email: at("zed")})
	expect(t, lines{"add: no name"}, gist(recheck("2026-06-22", same)))
	expect(t, lines{"add: no name", "refused stale"}, gist(recheck("2026-06-23", same)))
}

func TestAFingerprintIsOnePlans(t *testing.T) {
	wiped := build(t, newTeam(), Options{}, leaver("cat"))
	expect(t, wiped.Fingerprint, build(t, newTeam(), Options{}, leaver("cat")).Fingerprint)
	expect(t, wiped.Fingerprint, reopen(t, wiped).Fingerprint)
	if other := build(t, newTeam(), Options{Wipe: No}, leaver("cat")); other.Fingerprint == wiped.Fingerprint {
		t.Errorf("two plans have the fingerprint %s", other.Fingerprint)
	}
}

func TestVersion2OpensWhole(t *testing.T) { expectOpensWhole(t, "testdata/plan-v2.json") }

func TestVersion3OpensWhole(t *testing.T) { expectOpensWhole(t, "testdata/plan-v3.json") }

func expectOpensWhole(t *testing.T, path string) {
	sample, err := os.ReadFile(path)
	expect(t, nil, err)
	p, _, err := Decode(sample)
	expect(t, nil, err)
	var again bytes.Buffer
	_, err = p.Encode(&again)
	expect(t, nil, err)
	_, want, _ := strings.Cut(string(sample), "\n")
	_, got, _ := strings.Cut(again.String(), "\n")
	expect(t, want, got)
}

func TestALeaverAtAnothersAddressIsNamedWithItsHolder(t *testing.T) {
	p := build(t, newTeam(), Options{}, Row{Email: at("dan"), GivenName: "Zed", Surname: "Roe", Status: Removed})
	expect(t, []RiskCase{{Email: at("dan"), Detail: "may not be Dan Doe, whose account that is, so it is left alone"}}, p.Risks[0].Cases)
}
