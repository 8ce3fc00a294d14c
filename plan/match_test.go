package plan_test

import (
	"strings"
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

const removal = "remove: files not transferred · devices wiped"

func TestMatching(t *testing.T) {
	testRules(t, map[string]rule{
		"a blank cell changes nothing":    {rows: rows{{Email: at("ann")}}, want: lines{"unchanged"}},
		"addresses match in any case":     {rows: rows{{Email: "ANN@Example.com", Surname: "Roe"}}, want: lines{"update: surname Doe → Roe"}},
		"dots and plus count":             {rows: rows{{Email: at("a.nn")}, {Email: at("ann+x")}}, want: lines{"add: no name", "add: no name"}},
		"a row with only an ID is fine":   {rows: rows{{ExternalID: "6", Status: Removed}, {MemberID: "m-dan", Surname: "Roe"}}, want: lines{removal, "update: surname Doe → Roe"}},
		"a new person needs an address":   {rows: rows{{ExternalID: "77"}}, want: lines{"invalid [missing_email]"}},
		"a member without an ID gets one": {rows: rows{{Email: at("dan"), ExternalID: "7"}}, want: lines{"update: external ID (blank) → 7"}},
		"accents match however composed": {
			rows: rows{{Email: at("cat"), Surname: "Núñez"}}, want: lines{"unchanged"},
			team: func(t *Team) { member(t, "cat").Surname = "Nu\u0301n\u0303ez " },
		},
		"an ID with another address and the same given name is a change of address": {
			rows: rows{{ExternalID: "6", Email: at("cate"), GivenName: "cat"}}, want: lines{"update: address cat → cate · given name Cat → cat"},
		},
		"an ID with another address and another name is never guessed": {
			rows: rows{{ExternalID: "6", Email: at("zed"), GivenName: "Zed"}, {ExternalID: "5", Email: at("yan"), Status: Removed}},
			want: lines{"invalid [name_mismatch]", "invalid [name_mismatch]"},
		},
		"the ID names one member and the address another": {rows: rows{{ExternalID: "6", Email: at("bob"), GivenName: "Cat"}}, want: lines{"invalid [id_conflict]"}},
		"the two IDs name two members":                    {rows: rows{{MemberID: "m-cat", ExternalID: "5"}}, want: lines{"invalid [id_conflict]"}},
		"a member ID lets the external ID change":         {rows: rows{{MemberID: "m-cat", Email: at("cat"), ExternalID: "66"}}, want: lines{"update: external ID 6 → 66"}},
		"an ID without its leading zeros is left alone":   {rows: rows{{Email: at("ann"), ExternalID: "42"}}, want: lines{"unchanged"}},
		"an address with another ID may be a new hire's":  {rows: rows{{Email: at("cat"), ExternalID: "66"}}, want: lines{"invalid [id_mismatch]"}, says: "--match email"},
		"match email updates the ID": {
			rows: rows{{Email: at("cat"), ExternalID: "66"}}, opts: Options{MatchEmail: true}, want: lines{"update: external ID 6 → 66"},
		},
		"match email never removes on another ID": {
			rows: rows{{Email: at("cat"), ExternalID: "66", Status: Removed}}, opts: Options{MatchEmail: true}, want: lines{"invalid [id_mismatch]"},
		},
		"an address's earlier holder is skipped": {
			rows: rows{{Email: at("cat"), ExternalID: "66", Status: Removed}, {Email: at("cat"), ExternalID: "6"}}, want: lines{"skipped [earlier_holder]", "unchanged"},
		},
		"also when the present holder's row has no ID": {
			rows: rows{{Email: at("cat"), ExternalID: "66", Status: Removed}, {Email: at("cat")}}, want: lines{"skipped [earlier_holder]", "unchanged"},
		},
		"a third row is compared with both": {
			rows: rows{{Email: at("zed"), ExternalID: "66", Status: Removed}, {Email: at("zed"), ExternalID: "77"}, {Email: at("zed"), ExternalID: "88"}},
			want: lines{"unchanged [not_on_team]", "invalid [conflicting_rows]", "invalid [conflicting_rows]"},
		},
		"an identical later row is skipped": {rows: rows{{Email: at("zed")}, {Email: at("ZED")}}, want: lines{"add: no name", "skipped [duplicate_row]"}},
		"two rows that disagree are both invalid": {
			rows: rows{{Email: at("cat")}, {Email: at("cat"), Status: Removed}}, want: lines{"invalid [conflicting_rows]", "invalid [conflicting_rows]"},
		},
		"also when they name the member in two ways": {
			rows: rows{{Email: at("cat")}, {ExternalID: "6", Status: Removed}}, want: lines{"invalid [conflicting_rows]", "invalid [conflicting_rows]"},
		},
		"two hires cannot share an ID": {
			rows: rows{{Email: at("yan"), ExternalID: "77"}, {Email: at("zed"), ExternalID: "77"}}, want: lines{"invalid [conflicting_rows]", "invalid [conflicting_rows]"},
		},
		"a row without address or ID is skipped, unless a leaver's": {
			rows: rows{{GivenName: "Zed"}, {GivenName: "Cat", Status: Removed}}, want: lines{"skipped [no_identifier]", "invalid [no_identifier]"},
		},
		"a hidden row does nothing":     {rows: rows{{Email: at("cat"), Status: Removed, Skip: CodeHiddenRow}}, want: lines{"skipped [hidden_row]"}},
		"a split name never renames":    {rows: rows{{Email: at("cat"), GivenName: "Cat M", Surname: "Roe", SplitName: true}}, want: lines{"unchanged"}},
		"a split name shows when added": {rows: rows{{Email: at("zed"), GivenName: "Zed", Surname: "Roe", SplitName: true}}, want: lines{`add: given name "Zed", surname "Roe"`}},
	})
}

func TestValues(t *testing.T) {
	garbled := []Problem{{Field: FieldSurname, Code: CodeBadValue, Garbled: "MÃ¼ller"}}
	testRules(t, map[string]rule{
		"a bad address":        {rows: rows{{Email: "zed@example"}, {Email: at("zoë"), Status: Removed}}, want: lines{"invalid [bad_email]", "invalid [bad_email]"}},
		"a bad name":           {rows: rows{{Email: at("zed"), GivenName: "A/B"}, {Email: at("cat"), Surname: strings.Repeat("é", 51)}}, want: lines{"invalid [bad_name]", "invalid [bad_name]"}},
		"50 letters are fine":  {rows: rows{{Email: at("zed"), Surname: strings.Repeat("é", 50)}}, want: lines{"add: " + strings.Repeat("é", 50)}},
		"scientific notation":  {rows: rows{{Email: at("dan"), ExternalID: "1.23E+11"}, {Email: at("zed"), ExternalID: "12E345"}}, want: lines{"invalid [bad_id]", "add: no name"}},
		"an ID that is long":   {rows: rows{{Email: at("zed"), ExternalID: strings.Repeat("1", 65)}}, want: lines{"invalid [bad_id]"}},
		"a recoverable holder": {rows: rows{{Email: at("rex"), ExternalID: "77"}, {MemberID: "m-cat", ExternalID: "11"}}, want: lines{"invalid [held_by_removed_member]", "invalid [held_by_removed_member]"}},
		"a value equal to the team's is always fine": {
			rows: rows{{Email: "c at@example", GivenName: "A/B", ExternalID: "1E+5"}}, want: lines{"unchanged"},
			team: func(t *Team) {
				member(t, "cat").Profile = Profile{Email: "c at@example", GivenName: "A/B", ExternalID: "1E+5"}
			},
		},
		"a garbled name is fine only where the team has it": {
			rows: rows{{Email: at("cat"), Problems: garbled}, {Email: at("dan"), Problems: garbled}}, want: lines{"unchanged", "invalid [bad_value]"},
			team: func(t *Team) { member(t, "cat").Surname = "MÃ¼ller" },
		},
		"all of a row's problems are told at once": {
			rows: rows{{Email: "zed", Surname: "?", AdminRole: "boss", Groups: "Slaes"}}, want: lines{"invalid [bad_email] [bad_name] [unknown_role] [unknown_group]"},
		},
		"an unreadable status is not taken from the flag": {
			rows: rows{{Email: at("cat"), Problems: []Problem{{Field: FieldStatus, Code: CodeUnknownStatus}}}}, opts: Options{Status: Removed}, want: lines{"invalid [unknown_status]"},
		},
	})
}

func TestChangesOfAddress(t *testing.T) {
	chain := rows{{Email: at("bob"), NewEmail: at("cat"), ExternalID: "5"}, {Email: at("cat"), NewEmail: at("cate"), ExternalID: "6"}}
	testRules(t, map[string]rule{
		"a chain with IDs": {rows: chain, want: lines{"update: address bob → cat", "update: address cat → cate"}},
		"is no change the second time": {
			rows: chain, want: lines{"unchanged", "unchanged"},
			team: func(t *Team) { member(t, "bob").Email, member(t, "cat").Email = at("cat"), at("cate") },
		},
		"also for someone whom it suspended": {
			rows: rows{{Email: at("cat"), NewEmail: at("sue"), ExternalID: "10", Status: Suspended}}, want: lines{"unchanged"},
		},
		"a returner may take the address of someone who is suspended": {
			rows: rows{{Email: at("cat"), NewEmail: at("cate"), ExternalID: "6", Status: Suspended}, {Email: at("rex"), NewEmail: at("cat"), ExternalID: "11", Status: Active}},
			opts: Options{AllowReturners: true},
			want: lines{"update+suspend: address cat → cate · suspended · devices not wiped", "update+recover: removed → recovered · address rex → cat [returning_admin]"},
		},
		"a chain without IDs": {
			rows: rows{{Email: at("bob"), NewEmail: at("cat")}, {Email: at("cat"), NewEmail: at("cate")}}, want: lines{"invalid [address_chain]", "invalid [address_chain]"},
		},
		"a cycle": {
			rows: rows{chain[0], {Email: at("cat"), NewEmail: at("bob"), ExternalID: "6"}}, want: lines{"invalid [address_cycle]", "invalid [address_cycle]"},
		},
		"a chain that ends at a taken address": {
			rows: rows{chain[0], {Email: at("cat"), NewEmail: at("dan"), ExternalID: "6"}}, want: lines{"invalid [address_taken]", "invalid [address_taken]"},
		},
		"an address that a recoverable member holds": {rows: rows{{Email: at("cat"), NewEmail: at("rex")}}, want: lines{"invalid [held_by_removed_member]"}},
		"two people cannot end at one address": {
			rows: rows{{Email: at("cat"), NewEmail: at("zed")}, {Email: at("zed")}}, want: lines{"invalid [conflicting_rows]", "invalid [conflicting_rows]"},
		},
		"nor if one of them is suspended": {
			rows: rows{{Email: at("cat"), NewEmail: at("zed"), Status: Suspended}, {Email: at("zed")}}, want: lines{"invalid [conflicting_rows]", "invalid [conflicting_rows]"},
		},
		"new_email does not excuse another member's address": {rows: rows{{ExternalID: "6", Email: at("bob"), NewEmail: at("cat"), Status: Removed}}, want: lines{"invalid [id_conflict]"}},
		"nor another person's name":                          {rows: rows{{ExternalID: "6", NewEmail: at("zed"), GivenName: "Zed"}}, want: lines{"invalid [name_mismatch]"}},
		"a change that was made conflicts with a leaver's row": {
			rows: rows{{Email: at("gone"), NewEmail: at("cat")}, leaver("cat")}, want: lines{"invalid [conflicting_rows]", "invalid [conflicting_rows]"},
		},
		"a removed leaver's new_email is no obstacle": {rows: rows{{Email: at("gone"), NewEmail: at("rex"), Status: Removed}}, want: lines{"unchanged [not_on_team]"}},
		"a change that was made is not an add":        {rows: rows{{Email: at("gone"), NewEmail: at("cat"), AdminRole: "admin"}}, want: lines{"unchanged [already_moved]"}},
		"and goes further if the name agrees":         {rows: rows{{Email: at("gone"), NewEmail: at("cat"), GivenName: "Cat", Surname: "Roe"}}, want: lines{"update: surname Doe → Roe"}},
		"a stranger is added at the new one":          {rows: rows{{Email: at("gone"), NewEmail: at("zed")}}, want: lines{"add: no name [added_at_new_address]"}},
	})
	t.Run("the taker waits for the giver", func(t *testing.T) {
		expect(t, []int{1}, build(t, newTeam(), Options{}, chain...).Entries[0].Steps[0].After)
	})
}

func TestCheckNeedsNoTeam(t *testing.T) {
	entries, err := Check(rosterOf(
		Row{Email: at("zed")}, Row{Email: "zed", Surname: "?"}, Row{Email: at("zed")}, Row{Email: at("yan"), Surname: "?", Status: Removed},
		Row{Email: at("xia"), Status: Removed, KeepAccount: Yes, TransferTo: at("zed")},
	), Options{})
	expect(t, nil, err)
	expect(t, lines{"unchanged", "invalid [bad_email] [bad_name]", "skipped [duplicate_row]", "unchanged", "invalid [bad_transfer]"}, gist(&Plan{Entries: entries}))
}

func TestOptionsThatMakeNoSense(t *testing.T) {
	for flag, opts := range map[string]Options{
		"--max-removals": {Guards: Guards{MaxRemovals: "120%"}},
		"--protect":      {Guards: Guards{Protect: []string{"example.com"}}},
		"--keep-account": {KeepAccount: Yes, TransferTo: at("ann")},
		"--wipe":         {KeepAccount: Yes, Wipe: Yes},
		"--absent":       {Absent: Removed, Status: Removed},
		"AsOf":           {},
	} {
		opts.AsOf = map[bool]Date{true: today}[flag != "AsOf"]
		if _, err := Build(rosterOf(Row{Email: at("cat"), EndDate: today}), newTeam(), opts); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("%s: got %v", flag, err)
		}
	}
}
