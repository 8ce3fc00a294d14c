package plan_test

import (
	"strings"
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

func excepting(list ...Exception) Options { return Options{Guards: Guards{Exceptions: list}} }

func alone(who string, until Date) Exception {
	return Exception{Who: who, Rule: LeaveAlone, Until: until, Reason: "Consultant"}
}

func TestExceptions(t *testing.T) {
	married := Row{ExternalID: "6", Email: at("cat.roe"), GivenName: "Cat", Surname: "Roe"}
	marriedLeaver, atDans := married, Row{ExternalID: "77", Email: at("dan"), GivenName: "Zed", Surname: "Roe", Status: Removed}
	marriedLeaver.Status = Removed
	said := func(who string, rule ExceptionRule, account string) Exception {
		return Exception{Who: who, Rule: rule, Account: at(account)}
	}
	testRules(t, map[string]rule{
		"a leaver is left alone":           {rows: rows{leaver("cat")}, opts: excepting(alone("6", "2026-12-31")), want: lines{"skipped [exception]"}, says: "Consultant"},
		"through the last day":             {rows: rows{leaver("cat")}, opts: excepting(alone("6", today)), want: lines{"skipped [exception]"}},
		"and no longer":                    {rows: rows{leaver("cat")}, opts: excepting(alone("6", "2026-06-14")), want: lines{removal}, says: "ended"},
		"a group is left alone":            {rows: rows{leaver("ann"), leaver("cat")}, opts: excepting(alone("group:Sales", "")), want: lines{"skipped [exception]", removal}},
		"a hire is not invited":            {rows: rows{{Email: at("zed")}}, opts: excepting(alone(at("zed"), "")), want: lines{"skipped [exception]"}},
		"one that names nobody is said":    {rows: rows{leaver("cat")}, opts: excepting(alone(at("nobody.here"), "")), want: lines{removal}, says: "nobody.here"},
		"a typo in one refuses the plan":   {rows: rows{leaver("cat")}, opts: excepting(alone(at("cta"), "")), want: lines{removal, "refused bad_protect"}},
		"a profile is kept":                {rows: rows{married}, opts: excepting(Exception{Who: "6", Rule: KeepProfile}), want: lines{"unchanged"}},
		"a kept profile still leaves":      {rows: rows{marriedLeaver}, opts: excepting(Exception{Who: "6", Rule: KeepProfile}), want: lines{removal}},
		"without an answer there is doubt": {rows: rows{marriedLeaver}, want: lines{"invalid [name_mismatch]"}},
		"the same person":                  {rows: rows{marriedLeaver}, opts: excepting(said("6", SameAs, "cat")), want: lines{removal}},
		"another person":                   {rows: rows{atDans}, opts: excepting(said("77", NotSameAs, "dan")), want: lines{"unchanged [not_on_team]"}},
		"the member gets the row's ID": {
			rows: rows{{ExternalID: "77", GivenName: "Dan", Surname: "Doe"}}, opts: excepting(said("77", SameAs, "dan")), want: lines{"update: external ID (blank) → 77"},
		},
		"the admin's recipient beats the cell": {
			rows: rows{{Email: at("cat"), Status: Removed, TransferTo: at("dan")}}, opts: excepting(said("6", TransferTo, "bob")), want: lines{"remove: files go to bob · devices wiped"},
		},
		"two that contradict, by ID and by address": {
			rows: rows{{ExternalID: "77", Email: at("zed"), Status: Removed}}, opts: excepting(said("77", SameAs, "dan"), said(at("zed"), SameAs, "una")), want: lines{"invalid [bad_exception]"},
		},
		"none lifts a protection": {
			rows: rows{marriedLeaver}, opts: Options{Guards: Guards{Protect: lines{at("cat")}, Exceptions: []Exception{said("6", SameAs, "cat")}}}, want: lines{"invalid [protected]"},
		},
	})
}

func TestOnlyAnExceptionWithAnEndSilencesALeaver(t *testing.T) {
	for until, want := range map[Date]int{"": 1, "2026-12-31": 0} {
		expect(t, want, len(build(t, newTeam(), excepting(alone("6", until)), leaver("cat")).Risks))
	}
}

func TestAnExceptionForOnePersonMustNotFitTwo(t *testing.T) {
	opts := excepting(alone(at("dan"), ""))
	opts.AsOf = today
	_, err := Build(rosterOf(
		Row{ExternalID: "70", Email: at("dan"), GivenName: "Dan", Surname: "Doe"},
		Row{ExternalID: "71", Email: at("dan"), GivenName: "Zed", Surname: "Roe"}), newTeam(), opts)
	if err == nil || !strings.Contains(err.Error(), "ID") {
		t.Errorf("got %v, want to be asked for the ID", err)
	}
}

func TestWhatHRsFileMayChange(t *testing.T) {
	starts := func(day Date) rows { return rows{{Email: at("zed"), StartDate: day}} }
	week := Options{LeadDays: 7}
	testRules(t, map[string]rule{
		"a member keeps their name":      {rows: rows{{Email: at("cat"), GivenName: "Catherine", Surname: "Roe"}}, opts: Options{KeepNames: true}, want: lines{"unchanged"}},
		"a hire still gets one":          {rows: rows{{Email: at("zed"), GivenName: "Zed", Surname: "Roe"}}, opts: Options{KeepNames: true}, want: lines{"add: Zed Roe"}},
		"a kept group loses nobody":      {rows: rows{{Email: at("ann"), Groups: "none"}}, opts: Options{ExactGroups: true, KeepGroups: lines{"sa*"}}, want: lines{"unchanged"}},
		"another group does":             {rows: rows{{Email: at("ann"), Groups: "none"}}, opts: Options{ExactGroups: true, KeepGroups: lines{"Legal*"}}, want: lines{"groups: leaves Sales"}},
		"a hire is invited early":        {rows: starts("2026-06-22"), opts: week, want: lines{"add: no name"}},
		"but not too early":              {rows: starts("2026-06-23"), opts: week, want: lines{"skipped [not_started]"}},
		"a leaver goes on their own day": {rows: rows{{Email: at("cat"), Status: Removed, EndDate: "2026-06-18"}}, opts: week, want: lines{"skipped [not_ended]"}},
	})
}
