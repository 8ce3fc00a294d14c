package plan_test

import (
	"fmt"
	"testing"
	"time"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

const (
	conflict = "invalid [conflicting_rows]"
	mismatch = "invalid [name_mismatch]"
	earlier  = "skipped [earlier_employment]"
	merged   = "skipped [duplicate_row]"
)

// job is a row of Cat Doe, whose account has the ID 6.
func job(id string, status Status, start, end Date) Row {
	return Row{Email: at("cat"), ExternalID: id, GivenName: "Cat", Surname: "Doe", Status: status, StartDate: start, EndDate: end}
}

func with(r Row, change func(*Row)) Row {
	change(&r)
	return r
}

func TestEmployments(t *testing.T) {
	ended := job("6", Removed, "2020-01-01", "2026-05-31")
	testRules(t, map[string]rule{
		"the latest counts, and gives its ID": {rows: rows{ended, job("66", Active, "2026-06-01", "")}, want: lines{earlier, "update: external ID 6 → 66"}},
		"in any order":                        {rows: rows{job("66", Active, "2026-06-01", ""), ended}, want: lines{"update: external ID 6 → 66", earlier}},
		"and is no change the second time": {
			rows: rows{ended, job("66", Active, "2026-06-01", "")}, team: func(t *Team) { member(t, "cat").ExternalID = "66" }, want: lines{earlier, "unchanged"},
		},
		"a rehire under the same ID":     {rows: rows{ended, job("6", Active, "2026-06-01", "")}, want: lines{earlier, "unchanged"}},
		"nothing changes before it does": {rows: rows{ended, job("66", Active, "2026-07-01", "")}, want: lines{earlier, "skipped [not_started]"}},
		"the latest may have ended too":  {rows: rows{ended, job("66", Removed, "2026-06-01", "2026-06-10")}, want: lines{earlier, removal}},
		"an earlier one that goes on keeps the account": {
			rows: rows{job("6", Active, "2020-01-01", ""), job("6", Removed, "2026-06-01", "2026-06-10")}, want: lines{earlier, conflict}, says: "row 2 says that",
		},
		"a filtered latest one still counts": {
			rows: rows{ended, with(job("66", Active, "2026-06-01", ""), func(r *Row) { r.Skip = CodeFiltered })}, want: lines{earlier, "skipped [filtered]"},
		},
		"so does an unreadable one": {
			rows: rows{ended, with(job("66", "", "2026-06-01", ""), func(r *Row) { r.Problems = []Problem{{Field: FieldStatus, Code: CodeUnknownStatus}} })},
			want: lines{earlier, "invalid [unknown_status]"},
		},
		"a reused ID is no employment of the account's holder": {
			rows: rows{ended, {Email: at("zed"), ExternalID: "6", GivenName: "Zed", Surname: "Roe", StartDate: "2026-06-01"}},
			want: lines{conflict, conflict + " [name_mismatch]"}, says: "two people",
		},
		"a short form hands no account on without a word": {
			rows: rows{ended, with(job("66", Active, "2026-06-01", ""), func(r *Row) { r.GivenName = "Catalin" })},
			want: lines{earlier, "update: external ID 6 → 66 · given name Cat → Catalin [name_mismatch]"},
		},
		"a reused ID moves no account to another surname": {
			rows: rows{ended, with(job("6", Active, "2026-06-01", ""), func(r *Row) { r.Email, r.Surname = at("cat.roe"), "Roe" })}, want: lines{conflict, conflict},
		},
		"a contractor's old row does not stop the employee's marriage": {
			rows: rows{with(ended, func(r *Row) { r.ExternalID = "66" }), with(job("6", Active, "2026-06-01", ""), func(r *Row) { r.Email, r.Surname = at("cat.roe"), "Roe" })},
			want: lines{"skipped [earlier_holder]", "update: address cat → cat.roe · surname Doe → Roe"},
		},
		"one start date is one person, whatever the IDs": {
			rows: rows{with(ended, func(r *Row) { r.ExternalID = "66" }), job("6", Active, "2020-01-01", "")}, want: lines{conflict + " [id_mismatch]", conflict},
		},
		"one that goes on at another address is someone else's": {
			rows: rows{{Email: at("zed"), ExternalID: "6", Status: Active, StartDate: "2020-01-01"}, {Email: at("cat"), ExternalID: "66", Status: Active, StartDate: today}},
			want: lines{conflict + " [name_mismatch]", conflict + " [id_mismatch]"},
		},
		"one that has ended keeps nobody":             {rows: rows{job("6", Active, "2020-01-01", "2025-12-31"), job("6", Removed, "2026-01-01", "2026-06-10")}, want: lines{earlier, removal}},
		"nor does one that was called off":            {rows: rows{ended, job("66", Removed, "2026-09-01", "2026-09-01")}, want: lines{removal, earlier}},
		"an inactive leaver with a date to come back": {rows: rows{job("6", Suspended, "2026-09-01", "2026-05-31")}, want: lines{suspension}},
		"a typo in the new one's address holds both": {
			rows: rows{ended, with(job("66", Active, "2026-06-01", ""), func(r *Row) { r.Email = at("cta") })}, want: lines{conflict, "invalid [same_name]"},
		},
		"a new surname at the old address holds both": {
			rows: rows{ended, with(job("66", Active, "2026-06-01", ""), func(r *Row) { r.Surname = "Roe" })}, want: lines{conflict, "invalid [id_mismatch]"},
		},
		"another given name there is flagged": {
			rows: rows{ended, with(job("66", Active, "2026-06-01", ""), func(r *Row) { r.GivenName = "Zed" })}, want: lines{removal + " [name_mismatch]", "invalid [id_mismatch]"},
		},
		"a new surname under the old ID and address is sure": {
			rows: rows{ended, with(job("6", Active, "2026-06-01", ""), func(r *Row) { r.Surname = "Roe" })}, want: lines{earlier, "update: surname Doe → Roe"},
		},
		"a namesake who worked beside a leaver is no rehire": {
			rows: rows{ended, with(job("66", Active, "2021-01-01", ""), func(r *Row) { r.Email = "" })}, want: lines{removal, "invalid [missing_email]"},
		},
		"a removed member's rehire is recovered with the new ID": {
			rows: rows{{Email: at("rex"), ExternalID: "11", Status: Removed, StartDate: "2020-01-01"}, {Email: at("rex"), ExternalID: "77", Status: Active, StartDate: today, AdminRole: "member"}},
			opts: Options{AllowReturners: true}, want: lines{earlier, "update+role+recover: removed → recovered · external ID 11 → 77 · role member"},
		},
	})
}

func TestOnePersonsRows(t *testing.T) {
	in := func(groups string) Row {
		return Row{Email: at("cat"), GivenName: "Cat", Surname: "Doe", Groups: groups}
	}
	both := "groups: joins Sales, Club"
	testRules(t, map[string]rule{
		"a row for each group":           {rows: rows{in("Sales"), {Email: at("bob")}, in("Club")}, want: lines{both, "unchanged", merged}},
		"without the name on later ones": {rows: rows{in("Sales"), {Email: at("cat"), Groups: "Club"}}, want: lines{both, merged}},
		"rows below with a name or none": {rows: rows{in(""), {GivenName: "Cat", Surname: "Doe", Groups: "Sales"}, {Groups: "Club"}}, want: lines{both, merged, merged}},
		"headings over people are nobody's": {
			rows: rows{{Groups: "Sales"}, in(""), {Groups: "Club"}}, want: lines{"skipped [no_identifier]", "unchanged", "skipped [no_identifier]"},
		},
		"but not with another's name":   {rows: rows{in("Sales"), {GivenName: "Zed", Groups: "Club"}}, want: lines{"groups: joins Sales", "skipped [no_identifier]"}},
		"a leaver's groups keep no one": {rows: rows{with(in("Sales"), func(r *Row) { r.Status = Removed }), {GivenName: "Cat", Surname: "Doe", Groups: "Club"}}, want: lines{removal, merged}},
		"a leaver's namesake is no repeat": {
			rows: rows{with(in("Sales"), func(r *Row) { r.Status = Removed }), {GivenName: "Cat", Surname: "Doe", Groups: "Sales", Status: Removed}},
			team: func(t *Team) { member(t, "dan").GivenName = "Cat" }, want: lines{removal, "invalid [no_identifier]"}, says: "dan@example.com",
		},
		"a disagreement names the column": {rows: rows{with(in("Sales"), func(r *Row) { r.AdminRole = "admin" }), in("Club")}, want: lines{conflict, conflict}, says: "admin_role"},
		"two IDs without dates":           {rows: rows{job("6", Removed, "", ""), job("66", Active, "", "")}, want: lines{conflict, conflict + " [id_mismatch]"}},
		"a hidden row says that they stay": {
			rows: rows{leaver("cat"), {Email: at("cat"), Skip: CodeHiddenRow}}, want: lines{conflict, "skipped [hidden_row]"},
		},
		"so does a row of only their name": {rows: rows{leaver("cat"), {GivenName: "Cat", Surname: "Doe", Status: Active}}, want: lines{conflict, "skipped [no_identifier]"}},
		"and one with their ID cut short":  {rows: rows{leaver("ann"), {Email: at("zed"), ExternalID: "42"}}, want: lines{conflict, "invalid [padded_id]"}},
		"separators alone are no groups":   {rows: rows{{Email: at("ann"), Groups: " ; "}}, opts: Options{ExactGroups: true}, want: lines{"unchanged"}},
	})
}

func TestTwoPeopleWithOneAddress(t *testing.T) {
	named := func(given string, status Status) Row {
		return Row{Email: at("dan"), GivenName: given, Surname: "Doe", Status: status}
	}
	testRules(t, map[string]rule{
		"the leaver's name is the account's": {
			rows: rows{named("Dan", Removed), with(named("Zed", Active), func(r *Row) { r.StartDate = "2026-07-01" })}, want: lines{removal, conflict},
		},
		"the current employee's name is": {rows: rows{named("Zed", Removed), named("Dan", Active)}, want: lines{"skipped [earlier_holder]", "unchanged"}},
		"neither's is":                   {rows: rows{named("Zed", Removed), named("Yan", Active)}, want: lines{conflict, conflict}},
		"the team knows that the leaver is gone": {
			rows: rows{named("Old", Removed)}, team: func(t *Team) { member(t, "old").Email = at("dan") }, want: lines{"skipped [earlier_holder]"}, says: "already removed",
		},
		"a removed account has the leaver's ID": {rows: rows{{Email: at("dan"), ExternalID: "12", Status: Removed}}, want: lines{"invalid [id_conflict]"}},
	})
}

func TestNamesAgree(t *testing.T) {
	for _, test := range []struct {
		given, surname, theirGiven, theirSurname string
		agree                                    bool
	}{
		{"JOSE", "nunez", "José", "Núñez", true},
		{"Jorgen", "Mueller", "Jørgen", "Müller", true},
		{"Mary-Ann", "OBrien", "Mary Ann", "O'Brien", true},
		{"Chen", "Mia", "Mia", "Chen", true},
		{"Mia Li", "Chen", "Mia", "Chen", true},
		{"M.", "Chen", "Mia", "Chen", true},
		{"Chris", "Berg", "Christopher", "van der Berg", true},
		{"Ana", "García", "Ana", "García-López", true},
		{"Ana García", "López", "Ana", "García López", true},
		{"太郎", "山田", "Taro", "Yamada", true},
		{"Иван", "Петров", "Ivan", "Petrov", true},
		{"John", "Smith", "Jane", "Smith", false},
		{"Daniela", "Lee", "Daniel", "Lee", false},
		{"Pauline", "Lee", "Paul", "Lee", false},
		{"Joe", "Smith", "John", "Smith", false},
		{"Lee", "Park", "Lee", "Parker", false},
		{"Ana", "García Pérez", "Ana", "García López", false},
		{"John", "Smith Jr", "John", "Smith Sr", false},
		{"Given1", "Doe", "Given12", "Doe", false},
		{"花子", "山田", "太郎", "山田", false},
	} {
		team := newTeam()
		cat := member(team, "cat")
		cat.GivenName, cat.Surname = test.theirGiven, test.theirSurname
		want := removal
		if !test.agree {
			want += " [name_mismatch]"
		}
		t.Run(fmt.Sprint(test), func(t *testing.T) {
			expect(t, lines{want}, gist(build(t, team, Options{}, Row{Email: at("cat"), GivenName: test.given, Surname: test.surname, Status: Removed})))
		})
	}
}

func TestEvidence(t *testing.T) {
	surnames := func(t *Team) {
		for i := range t.Members {
			t.Members[i].Surname = t.Members[i].GivenName + "sson"
		}
	}
	as := func(address, name string) Row {
		return Row{Email: at(address), GivenName: name, Surname: name + "sson"}
	}
	joined := func(t *Team) { member(t, "cat").JoinedOn = time.Date(2026, 6, 1, 9, 0, 0, 0, time.UTC) }
	testRules(t, map[string]rule{
		"a leaver's ID against address and surname": {
			rows: rows{{Email: at("cat.roe"), ExternalID: "6", GivenName: "Cat", Surname: "Roe", Status: Removed}}, want: lines{mismatch}, says: "Cat Doe, cat@example.com",
		},
		"the same row of a current employee is a marriage": {
			rows: rows{{Email: at("cat.roe"), ExternalID: "6", GivenName: "Cat", Surname: "Roe"}}, want: lines{"update: address cat → cat.roe · surname Doe → Roe"},
		},
		"a full name that differs is shown where the account gets an ID": {
			rows: rows{{Email: at("cat"), ExternalID: "77", GivenName: "Cat", Surname: "Roe", SplitName: true, StartDate: "2001-01-01"}},
			team: func(t *Team) {
				m := member(t, "cat")
				m.ExternalID, m.JoinedOn = "", time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC)
			},
			want: lines{"update: external ID (blank) → 77 [other_name]"},
		},
		"two keys outweigh both names": {rows: rows{{Email: at("cat"), ExternalID: "6", GivenName: "Zed", Surname: "Roe", Status: Removed}}, want: lines{removal + " [other_name]"}},
		"an ID with another surname":   {rows: rows{{ExternalID: "6", Surname: "Roe", Status: Removed}}, want: lines{removal + " [name_mismatch]"}, says: "Cat Doe"},
		"a doubtful suspension rewrites nothing": {
			rows: rows{{Email: at("dan"), ExternalID: "77", GivenName: "Zed", Surname: "Doe", Status: Suspended}, {Email: "cat@example.org", ExternalID: "6", GivenName: "Cat", Status: Suspended}},
			want: lines{suspension + " [name_mismatch]", suspension + " [other_name]"},
		},
		"an invitation that was accepted just after the last day": {
			rows: rows{job("6", Removed, "2020-01-01", "2026-06-14")},
			team: func(t *Team) { member(t, "cat").JoinedOn = time.Date(2026, 6, 15, 1, 0, 0, 0, time.UTC) }, want: lines{removal},
		},
		"a member who joined after the end date": {rows: rows{job("6", Removed, "", "2026-05-31")}, team: joined, want: lines{"invalid [joined_after_end]"}},
		"or on it":                               {rows: rows{job("6", Removed, "", "2026-06-01")}, team: joined, want: lines{removal}},
		"an invitation from after it": {
			rows: rows{{Email: at("ivy"), Status: Removed, EndDate: "2021-06-30"}}, want: lines{"invalid [joined_after_end]"},
			team: func(t *Team) { member(t, "ivy").InvitedOn = time.Date(2026, 6, 1, 9, 0, 0, 0, time.UTC) },
		},
		"a member ID settles it": {rows: rows{{MemberID: "m-cat", Status: Removed, EndDate: "2026-05-31"}}, team: joined, want: lines{removal}},
		"another member's name": {
			rows: rows{as("cat", "Dan"), as("dan", "Cat"), as("bob", "Zed")}, team: surnames,
			want: lines{mismatch, mismatch, "update: given name Bob → Zed · surname Bobsson → Zedsson"},
		},
		"three of them spoil every rename": {
			rows: rows{as("cat", "Dan"), as("dan", "Ann"), as("ann", "Cat"), as("bob", "Zed"), as("una", "Una"), as("yan.yansson", "Yan"), as("xia", "Wim")}, team: surnames,
			want: lines{mismatch, mismatch, mismatch, mismatch, "unchanged", "add: Yan Yansson", mismatch},
		},
		"and a full sync": {
			rows: rows{as("cat", "Dan"), as("dan", "Ann"), as("ann", "Cat")}, team: surnames, opts: Options{Absent: Suspended},
			want: lines{mismatch, mismatch, mismatch, "refused unsafe_absent"},
		},
		"an ID alone grants no role to another name": {rows: rows{{ExternalID: "6", GivenName: "Zed", Surname: "Roe", AdminRole: "admin"}}, want: lines{mismatch}},
		"a new ID under a whole new name is flagged": {
			rows: rows{{Email: at("dan"), ExternalID: "77", GivenName: "Zed", Surname: "Roe", SplitName: true}}, want: lines{"update: external ID (blank) → 77 [name_mismatch]"},
		},
		"so is one under a full name that differs in part": {
			rows: rows{{Email: at("dan"), ExternalID: "77", GivenName: "Zed", Surname: "Doe", SplitName: true}}, want: lines{"update: external ID (blank) → 77 [name_mismatch]"},
		},
		"and another given name that starts long after the account": {
			rows: rows{{Email: at("cat"), GivenName: "Zed", StartDate: today}}, want: lines{"update: given name Cat → Zed [name_mismatch]"},
			team: func(t *Team) { member(t, "cat").JoinedOn = time.Date(2020, 6, 1, 9, 0, 0, 0, time.UTC) },
		},
		"an account made ahead of the first day is the starter's": {
			rows: rows{{Email: at("cat"), GivenName: "Kitty", StartDate: "2026-07-01"}}, team: joined, want: lines{"update: given name Cat → Kitty"},
		},
		"an older one is not theirs before that day": {
			rows: rows{{Email: at("cat"), GivenName: "Zed", StartDate: "2026-10-01"}}, team: joined, want: lines{"skipped [not_started] [name_mismatch]"},
		},
		"nor is one that only a reused ID names": {
			rows: rows{{Email: at("cat.roe"), ExternalID: "6", GivenName: "Cat", Surname: "Roe", StartDate: "2026-10-01"}}, team: joined, want: lines{"skipped [not_started]"},
		},
		"an address that spells another row's name": {
			rows: rows{{Email: at("zed.roe"), ExternalID: "6", GivenName: "Cat", Surname: "Doe"}, {GivenName: "Zed", Surname: "Roe"}}, want: lines{mismatch, "skipped [no_identifier]"}, says: "row 3",
		},
		"two addresses that were swapped": {
			rows: rows{{Email: at("zroe"), ExternalID: "6", GivenName: "Cat"}, {Email: at("cat"), ExternalID: "77", GivenName: "Zed"}}, want: lines{conflict, "invalid [id_mismatch]"},
		},
		"a former namesake under another ID holds no transfer up": {
			rows: rows{{ExternalID: "77", GivenName: "Cat", Surname: "Doe", Status: Removed}, {Email: at("cat")}, with(leaver("bob"), func(r *Row) { r.TransferTo = at("cat") })},
			want: lines{"unchanged [not_on_team]", "unchanged", "remove: files go to cat · devices wiped"},
		},
		"a name in a file that is out of line keeps its member": {
			rows: rows{as("cat", "Dan"), as("dan", "Ann"), as("ann", "Cat"), as("una", "Bob"), with(as("bob", "Bob"), func(r *Row) { r.Status = Removed })}, team: surnames,
			want: lines{mismatch, mismatch, mismatch, mismatch, conflict},
		},
		"IDs without their zeros show crossed columns too": {
			rows: rows{{Email: at("ann"), ExternalID: "5"}, {Email: at("bob"), ExternalID: "6"}, {Email: at("cat"), ExternalID: "42"}, {Email: at("zed")}},
			want: lines{"invalid [id_conflict]", "invalid [id_conflict]", "invalid [id_conflict]", mismatch},
		},
		"another initial, name and ID is another person": {
			rows: rows{{Email: at("hat"), ExternalID: "77", GivenName: "Hugo", Surname: "Doe", Status: Removed}, with(leaver("bob"), func(r *Row) { r.TransferTo = at("cat") })},
			want: lines{"unchanged [not_on_team]", "remove: files go to cat · devices wiped"}, says: "If that is a typo",
		},
		"another initial alone holds no transfer up": {
			rows: rows{leaver("hat"), with(leaver("bob"), func(r *Row) { r.TransferTo = at("cat") })},
			want: lines{"unchanged [not_on_team]", "remove: files go to cat · devices wiped"}, says: "It may mean cat@",
		},
		"a typo in a long address is named under any name": {
			rows: rows{{Email: at("catherine.deo"), GivenName: "Zed", Surname: "Roe", Status: Removed}}, want: lines{"unchanged [not_on_team]"}, says: "catherine.doe@",
			team: func(t *Team) { member(t, "cat").Email = at("catherine.doe") },
		},
		"a colleague's ID without its zeros is given to nobody": {
			rows: rows{{Email: at("ann"), ExternalID: "77"}, {Email: at("dan"), ExternalID: "42"}}, want: lines{"invalid [id_mismatch]", "invalid [padded_id]"},
		},
		"match email hands no account over": {
			rows: rows{{Email: at("cat"), ExternalID: "66", GivenName: "Zed", Surname: "Roe"}}, opts: Options{MatchEmail: true}, want: lines{mismatch},
		},
		"a hire does not return to a leaver's account": {
			rows: rows{{Email: at("sue"), GivenName: "Zed", Surname: "Roe", Status: Active}}, opts: Options{AllowReturners: true}, want: lines{mismatch},
		},
		"a rehire with a new ID is told the way back": {rows: rows{{Email: at("rex"), ExternalID: "77", GivenName: "Rex", Status: Active}}, want: lines{"invalid [held_by_removed_member]"}, says: "--allow-returners --match email"},
		"which works": {
			rows: rows{{Email: at("rex"), ExternalID: "77", GivenName: "Rex", Status: Active}}, opts: Options{AllowReturners: true, MatchEmail: true},
			want: lines{"update+recover: removed → recovered · external ID 11 → 77 [returning_admin]"},
		},
		"someone past recovery is no typo": {rows: rows{{Email: at("old"), GivenName: "Old", Surname: "Doe", Status: Removed}}, want: lines{"unchanged [not_on_team]"}, says: "removed from the team already"},
		"a typo in the address is named":   {rows: rows{leaver("cta")}, want: lines{"unchanged [not_on_team]"}, says: "cat@example.com (Cat Doe)"},
		"a guest is not invited":           {rows: rows{{Email: "vic@example.org", Guest: true}, {Email: at("cat"), Guest: true, Surname: "Roe"}}, want: lines{"skipped [guest]", "update: surname Doe → Roe"}},
		"a disabled row that is nobody's":  {rows: rows{{GivenName: "krbtgt", Status: Suspended}, {GivenName: "Cat", Surname: "Doe", Status: Suspended}}, want: lines{"skipped [no_identifier]", "invalid [no_identifier]"}},
	})
	t.Run("an entry has the account's own address and name", func(t *testing.T) {
		e := build(t, newTeam(), Options{}, Row{Email: at("kitty"), ExternalID: "6", GivenName: "Catherine", Surname: "Doe", Status: Removed}).Entries[0]
		expect(t, lines{at("cat"), "Cat Doe", at("kitty"), "Catherine Doe"}, lines{e.Email, e.Person(), e.RowEmail, e.RowName})
	})
}

func TestTypos(t *testing.T) {
	const typo, add = "invalid [domain_typo]", "add: no name"
	german := func(t *Team) { member(t, "bob").Email = "bob@example.de" }
	exact := Options{ExactGroups: true, CreateGroups: true}
	testRules(t, map[string]rule{
		"swapped, dropped, added, changed": {
			rows: rows{{Email: "w@exmaple.com"}, {Email: "x@example.co"}, {Email: "y@examplle.com"}, {Email: "z@example.con"}}, want: lines{typo, typo, typo, typo},
		},
		"in a change of address":    {rows: rows{{Email: at("cat"), NewEmail: "cat@exmaple.com"}}, want: lines{typo}, says: "--domain exmaple.com"},
		"the flag names the domain": {rows: rows{{Email: "z@exampel.com"}}, opts: Options{Guards: Guards{Domains: lines{"Exampel.com"}}}, want: lines{add}},
		"another country is none":   {rows: rows{{Email: "z@example.dk"}}, team: german, want: lines{add}},
		"a group left for its typo": {rows: rows{{Email: at("ann"), Groups: "Saels"}}, opts: exact, want: lines{"invalid [unknown_group]"}, says: "groups create"},
		"a short word is no typo": {
			rows: rows{{Email: at("ann"), Groups: "Sales US"}}, opts: exact, team: func(t *Team) { t.Groups[0].Name = "Sales UK" },
			want: lines{"groups: joins Sales US · leaves Sales UK", "new company-managed group Sales US"},
		},
	})
}
