package plan_test

import (
	"testing"
	"time"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

const (
	suspension = "suspend: suspended · devices not wiped"
	withdrawal = "remove: invitation withdrawn · no files or devices"
)

func leaver(name string) Row { return Row{Email: at(name), Status: Removed} }

func TestLeavers(t *testing.T) {
	testRules(t, map[string]rule{
		"a removal ignores profile, role and groups": {
			rows: rows{{Email: at("cat"), Status: Removed, Surname: "?", AdminRole: "boss", Groups: "Nope", Problems: []Problem{{Field: FieldGivenName}}}}, want: lines{removal},
		},
		"the flag fills blank statuses only":    {rows: rows{{Email: at("cat")}, {Email: at("bob"), Status: Active}}, opts: Options{Status: Removed}, want: lines{removal, "unchanged"}},
		"a leaver is never added":               {rows: rows{leaver("zed"), {Email: at("yan"), Status: Suspended}, leaver("rex")}, want: lines{"unchanged [not_on_team]", "unchanged [not_on_team]", "unchanged [not_on_team]"}},
		"a missing leaver's namesake is listed": {rows: rows{{Email: at("kat"), GivenName: "cat", Surname: "DOE", Status: Removed}}, want: lines{"unchanged [not_on_team]"}, says: at("cat")},
		"also beside a removed account":         {rows: rows{{ExternalID: "11", GivenName: "Dan", Surname: "Doe", Status: Removed}}, want: lines{"unchanged [not_on_team]"}, says: at("dan")},
		"a removed account hides no padded ID":  {rows: rows{{Email: at("rex"), ExternalID: "42", Status: Removed}}, want: lines{"invalid [padded_id]"}},
		"a secondary address is not guessed":    {rows: rows{leaver("annie")}, want: lines{"invalid [secondary_email]"}},
		"a zero-padded ID is not guessed":       {rows: rows{{ExternalID: "42", Status: Removed}}, want: lines{"invalid [padded_id]"}},
		"an ID with another name is flagged":    {rows: rows{{ExternalID: "6", GivenName: "Zed", Status: Removed}}, want: lines{removal + " [name_mismatch]"}},
		"an address with another whole name is invalid, with a nickname sure": {
			rows: rows{{Email: at("cat"), GivenName: "Zed", Surname: "Roe", Status: Removed}, {Email: at("bob"), GivenName: "Robert", Surname: "Doe", Status: Removed}},
			want: lines{"invalid [name_mismatch]", removal},
		},
		"an invitation is withdrawn":           {rows: rows{{Email: at("ivy"), Status: Suspended}}, want: lines{withdrawal + " [invitation_withdrawn]"}},
		"an invitation has no account to keep": {rows: rows{leaver("ivy")}, opts: Options{KeepAccount: Yes}, want: lines{withdrawal}},
		"suspension follows other changes":     {rows: rows{{Email: at("cat"), Status: Suspended, Surname: "Roe"}}, want: lines{"update+suspend: surname Doe → Roe · suspended · devices not wiped [name_mismatch]"}},
		"the suspended stay so":                {rows: rows{{Email: at("sue"), Status: Suspended}}, want: lines{"unchanged"}},
		"a group's owner is flagged":           {rows: rows{leaver("ann")}, want: lines{removal + " [group_owner]"}, says: "Club"},
		"wipe follows the cell, then the flag": {
			rows: rows{{Email: at("cat"), Status: Removed, Wipe: No}, {Email: at("dan"), Status: Suspended}}, opts: Options{Wipe: Yes},
			want: lines{"remove: files not transferred · devices not wiped", "suspend: suspended · devices wiped"},
		},
		"welcome_email follows the cell, then the flag": {
			rows: rows{{Email: at("yan"), WelcomeEmail: Yes}, {Email: at("zed")}}, opts: Options{WelcomeEmail: No}, want: lines{"add: no name", "add: no name · no welcome email"},
		},
		"what the API cannot do is invalid": {
			rows: rows{{Email: at("cat"), Status: Suspended}, {Email: at("dan"), Status: Removed, KeepAccount: Yes}, {Email: at("rex"), ExternalID: "11", Status: Active}},
			opts: Options{AllowReturners: true}, team: func(t *Team) { t.Cannot = Cannot{Suspend: true, Recover: true, KeepAccount: true} },
			want: lines{"invalid [unsupported]", "invalid [unsupported]", "invalid [unsupported]"},
		},
	})
}

func TestTransfers(t *testing.T) {
	to := func(name string) rows { return rows{{Email: at("cat"), Status: Removed, TransferTo: at(name)}} }
	const bad, kept, toBob = "invalid [bad_transfer]", "remove: keeps the account and its files · devices not wiped", "remove: files go to bob · devices wiped"
	testRules(t, map[string]rule{
		"a cell beats the flag":                {rows: append(to("bob"), leaver("dan")), opts: Options{TransferTo: at("ann")}, want: lines{toBob, "remove: files go to ann · devices wiped"}},
		"none beats the flag":                  {rows: rows{{Email: at("cat"), Status: Removed, TransferTo: "none"}}, opts: Options{TransferTo: at("ann")}, want: lines{removal}},
		"keep_account beats the flag":          {rows: rows{{Email: at("cat"), Status: Removed, KeepAccount: Yes}}, opts: Options{TransferTo: at("ann"), Wipe: Yes}, want: lines{kept}},
		"transfer_to beats the flag":           {rows: append(to("bob"), leaver("dan")), opts: Options{KeepAccount: Yes}, want: lines{toBob, kept}},
		"not with keep_account":                {rows: rows{{Email: at("cat"), Status: Removed, KeepAccount: Yes, TransferTo: at("bob")}}, want: lines{bad}},
		"no wipe of a kept account":            {rows: rows{{Email: at("cat"), Status: Removed, KeepAccount: Yes, Wipe: Yes}}, want: lines{"invalid [keep_account_conflict]"}},
		"not to someone unknown":               {rows: to("zed"), want: lines{bad}},
		"not to someone unverified":            {rows: to("una"), want: lines{bad}},
		"not to someone suspended":             {rows: to("sue"), want: lines{bad}},
		"not to oneself":                       {rows: to("cat"), want: lines{bad}},
		"not to someone who leaves":            {rows: append(to("bob"), Row{Email: at("bob"), Status: Suspended}), want: lines{bad, suspension}},
		"not without a known admin":            {rows: to("bob"), team: func(t *Team) { t.SignedIn = nil }, want: lines{bad}, says: "--transfer-admin"},
		"the flag names the admin":             {rows: to("bob"), team: func(t *Team) { t.SignedIn = nil }, opts: Options{TransferAdmin: at("top")}, want: lines{toBob}},
		"who must be an admin":                 {rows: to("bob"), opts: Options{TransferAdmin: at("dan")}, want: lines{bad}},
		"with the top role":                    {rows: to("bob"), opts: Options{TransferAdmin: at("help")}, want: lines{bad}},
		"also if they are signed in":           {rows: to("bob"), team: func(t *Team) { t.SignedIn = member(t, "help") }, want: lines{bad}, says: "--transfer-admin"},
		"not to a leaver whose row is invalid": {rows: append(to("bob"), Row{Email: at("bob"), ExternalID: "55", Status: Removed}), want: lines{bad, "invalid [id_mismatch]"}},
		"or mistyped":                          {rows: append(to("bob"), leaver("bbo")), want: lines{bad, "unchanged [not_on_team]"}},
		"or unreadable, and past the end date": {
			rows: append(to("bob"), Row{Email: at("bob"), EndDate: "2026-01-31", Problems: []Problem{{Field: FieldStatus, Code: CodeUnknownStatus}}}), want: lines{bad, "invalid [unknown_status]"},
		},
		"or filtered out":              {rows: append(to("bob"), Row{Email: at("bob"), Status: Removed, Skip: CodeFiltered}), want: lines{bad, "skipped [filtered]"}},
		"and must not leave meanwhile": {rows: append(to("bob"), leaver("top")), opts: Options{TransferAdmin: at("top")}, want: lines{bad, removal}},
	})
}

func TestDates(t *testing.T) {
	const yesterday, tomorrow = "2026-06-14", "2026-06-16"
	testRules(t, map[string]rule{
		"a joiner waits for the start date":     {rows: rows{{Email: at("yan"), StartDate: tomorrow}, {Email: at("zed"), StartDate: today}}, want: lines{"skipped [not_started]", "add: no name"}},
		"a leaver keeps access on the last day": {rows: rows{{Email: at("cat"), Status: Removed, EndDate: today}}, want: lines{"skipped [not_ended]"}},
		"a passed end date means removed":       {rows: rows{{Email: at("cat"), EndDate: yesterday}, {Email: at("dan"), EndDate: today}}, want: lines{removal + " [end_date_passed]", "unchanged"}},
		"unless the status says active":         {rows: rows{{Email: at("cat"), Status: Active, EndDate: yesterday}}, want: lines{"unchanged [end_date_passed]"}},
		"the flag lets nobody in after their end date": {
			rows: rows{{Email: at("zed"), EndDate: yesterday}, {Email: at("sue"), EndDate: yesterday}}, opts: Options{Status: Active, AllowReturners: true},
			want: lines{"skipped [end_date_passed]", "skipped [end_date_passed]"},
		},
		"an end date before the start is a rehire": {rows: rows{{Email: at("cat"), StartDate: yesterday, EndDate: "2020-01-31"}}, want: lines{"unchanged"}},
	})
}

func TestReturners(t *testing.T) {
	allow := Options{AllowReturners: true}
	both := func(status Status) rows {
		return rows{{Email: at("sue"), Status: status}, {Email: at("rex"), GivenName: "Rex", Status: status}}
	}
	testRules(t, map[string]rule{
		"active alone lets nobody back":      {rows: both(Active), want: lines{"skipped [returner]", "skipped [returner]"}, says: "--allow-returners"},
		"nor does the flag alone":            {rows: both(""), opts: allow, want: lines{"unchanged", "skipped [returner]"}},
		"both do":                            {rows: both(Active), opts: allow, want: lines{"unsuspend: suspended → active", "recover: removed → recovered [returning_admin]"}},
		"recovery needs a name or an ID":     {rows: rows{{Email: at("rex"), GivenName: "Zed", Status: Active}}, opts: allow, want: lines{"skipped [returner]"}},
		"past recovery is an ordinary add":   {rows: rows{{Email: at("old"), ExternalID: "12", MemberID: "m-old"}}, want: lines{"add: no name [former_member]"}},
		"role and ownership wait for return": {rows: rows{{Email: at("sue"), AdminRole: "admin", OwnsGroups: "Club"}}, want: lines{"groups: joins Club [waits_for_return] [waits_for_return]"}},
		"a returning admin is flagged": {
			rows: both(Active)[:1], opts: allow, team: func(t *Team) { member(t, "sue").Role = topRole }, want: lines{"unsuspend: suspended → active [returning_admin]"},
		},
	})
}

func TestCellsThatCannotBeHonouredGetAWord(t *testing.T) {
	const tomorrow = "2026-06-16"
	testRules(t, map[string]rule{
		"a wipe of someone suspended":   {rows: rows{{Email: at("sue"), Status: Suspended, Wipe: Yes}}, want: lines{"unchanged [not_applied]"}},
		"a transfer with a suspension":  {rows: rows{{Email: at("cat"), Status: Suspended, TransferTo: at("bob")}}, want: lines{suspension + " [not_applied]"}},
		"or of someone suspended":       {rows: rows{{Email: at("sue"), Status: Suspended, TransferTo: at("bob")}}, want: lines{"unchanged [not_applied]"}},
		"an invited member's transfer":  {rows: rows{{Email: at("ivy"), Status: Removed, TransferTo: at("bob")}}, want: lines{"remove: invitation withdrawn · files go to bob"}},
		"an unverified address changes": {rows: rows{{Email: at("una"), NewEmail: at("uno")}}, want: lines{"update: address una → uno [unverified_address]"}},
		"a starter's errors show early": {rows: rows{{Email: at("zed"), StartDate: tomorrow, Groups: "Slaes"}}, want: lines{"skipped [not_started] [unknown_group]"}},
		"an inactive hire is no leaver": {
			rows: rows{{Email: at("zed"), Status: Suspended, StartDate: tomorrow}, {Email: at("ivy"), Status: Suspended, StartDate: tomorrow}},
			want: lines{"skipped [not_started]", "skipped [not_started]"},
		},
		"accents lost to ASCII": {rows: rows{{Email: at("zed"), GivenName: "Jos?"}}, want: lines{"invalid [bad_name]"}, says: "ASCII"},
	})
}

func TestRemovalAfterASuspension(t *testing.T) {
	staged := Options{RemoveAfterDays: 30}
	since := func(day int) func(*Team) {
		return func(t *Team) { member(t, "sue").SuspendedOn = time.Date(2026, 5, day, 15, 0, 0, 0, time.UTC) }
	}
	sue := rows{{Email: at("sue"), Status: Removed, TransferTo: at("bob")}}
	testRules(t, map[string]rule{
		"a leaver is suspended first":     {rows: rows{leaver("cat")}, opts: staged, want: lines{suspension + " [removal_waits]"}, says: "2026-07-15"},
		"whoever is to get the files":     {rows: rows{{Email: at("cat"), Status: Removed, TransferTo: at("zed")}}, opts: staged, want: lines{suspension + " [removal_waits] [bad_transfer]"}},
		"an invitation goes at once":      {rows: rows{leaver("ivy")}, opts: staged, want: lines{withdrawal}},
		"the removal waits for its day":   {rows: sue, opts: staged, team: since(17), want: lines{"skipped [removal_waits]"}, says: "2026-06-16"},
		"and comes with its transfer":     {rows: sue, opts: staged, team: since(16), want: lines{"remove: files go to bob · devices wiped · suspended since 2026-05-16"}},
		"without a date it never does":    {rows: sue, opts: staged, want: lines{"skipped [removal_waits]"}, says: "does not say since when"},
		"an API that cannot suspend says": {rows: rows{leaver("cat")}, opts: staged, team: func(t *Team) { t.Cannot.Suspend = true }, want: lines{"invalid [unsupported]"}},
	})
}

func TestTransferOfAFormerMembersFiles(t *testing.T) {
	const moved = "transfer: removed earlier · files go to bob"
	late := Options{TransferFormer: true}
	of := func(name string) rows { return rows{{Email: at(name), Status: Removed, TransferTo: at("bob")}} }
	went := func(to string) func(*Team) { return func(t *Team) { t.Transfers = map[string]string{"m-old": at(to)} } }
	testRules(t, map[string]rule{
		"recoverable or not":          {rows: append(of("rex"), of("old")...), opts: late, want: lines{moved, moved}},
		"without the flag, a warning": {rows: of("rex"), want: lines{"unchanged [not_on_team] [not_applied]"}, says: "--transfer-former"},
		"only a cell asks for it":     {rows: rows{leaver("rex")}, opts: Options{TransferFormer: true, TransferTo: at("bob")}, want: lines{"unchanged [not_on_team]"}},
		"only once":                   {rows: of("old"), opts: late, team: went("bob"), want: lines{"unchanged [not_on_team]"}},
		"even if they went elsewhere": {rows: of("old"), opts: late, team: went("ann"), want: lines{"unchanged [not_on_team] [not_applied]"}},
		"not another person's files":  {rows: rows{{Email: at("old"), GivenName: "Zed", Surname: "Roe", Status: Removed, TransferTo: at("bob")}}, opts: late, want: lines{"unchanged [not_on_team]"}},
		"nor a later account's": {
			rows: rows{{Email: at("rex"), Status: Removed, EndDate: "2016-01-01", TransferTo: at("bob")}}, opts: late, want: lines{"invalid [joined_after_end]"},
			team: func(t *Team) { member(t, "rex").JoinedOn = time.Date(2024, 1, 1, 9, 0, 0, 0, time.UTC) },
		},
		"also if the address has passed on": {
			rows: rows{{Email: at("cat"), ExternalID: "12", Status: Removed, TransferTo: at("bob")}}, opts: late, want: lines{moved},
			team: func(t *Team) { member(t, "old").Email = at("cat") },
		},
		"not to a leaver":               {rows: append(of("old"), leaver("bob")), opts: late, want: lines{"invalid [bad_transfer]", removal}},
		"not through API v1":            {rows: of("old"), opts: late, team: func(t *Team) { t.Cannot.Transfer = true }, want: lines{"invalid [unsupported]"}},
		"which lists no removed member": {rows: of("zed"), opts: late, team: func(t *Team) { t.Cannot.Transfer = true }, want: lines{"invalid [unsupported]"}},
	})
}
