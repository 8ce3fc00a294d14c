package csvio_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
	"github.com/rosterbox/rosterbox/plan"
)

// wantCell reads one cell beside a member ID. want is as in brief.
func wantCell(t *testing.T, header, cell string, o opts, want string) {
	t.Helper()
	t.Run(header+" "+cell, func(t *testing.T) {
		rows, _ := mustRead(t, asCSV([][]string{{"member_id", header}, {"dbmid:1", cell}}, ','), o)
		rows[0].MemberID = ""
		if got := strings.TrimPrefix(brief(rows)[1:], "|"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestValues(t *testing.T) {
	for _, tc := range [][3]string{
		{"email", "Mia Chen <mailto:Mia@x.com>", "mia@x.com"},
		{"email", "mia@x.com <mailto:mia@x.com>", "mia@x.com"},
		{"email", "mia\u200b@x.com", "mia@x.com"},
		{"email", "ｍｉａ＠x.com", "mia@x.com"},
		{"email", "o'neil+hr@x.com", "o'neil+hr@x.com"},
		{"email", "a@x.com; B <b@x.com>", "a@x.com; b <b@x.com>"},
		{"email", "a@x.com <b@x.com>", "a@x.com <b@x.com>"},
		{"email", "a@x.com b@x.com", "a@x.com b@x.com"},
		{"email", "N/A", ""},
		{"email", "#N/A", "!email:bad_value"},
		{"new_email", "Mia <MIA@x.com>", "mia@x.com"},
		{"transfer_to", "Ana <Ana@x.com>", "ana@x.com"},
		{"transfer_to", "None", "none"},
		{"transfer_to", "-", ""},
		{"groups", " ; | ,", ""},
		{"owns_groups", ";", ""},
		{"transfer_to", "dbmid:AAb", "dbmid:AAb"},
		{"external_id", "1.23E+11", "1.23E+11"},
		{"external_id", "#REF!", "!external_id:bad_value"},
		{"external_id", "#BEZUG!", "!external_id:bad_value"},
		{"external_id", "#1042", "#1042"},
		{"external_id", "NULL", ""},
		{"external_id", "1042.0", "1042"},
		{"surname", "NULL", "NULL"},
		{"surname", "'t Hart", "'t Hart"},
		{"surname", "'-Lee", "-Lee"},
		{"surname", "van\u00a0der\r\nBerg", "van der Berg"},
		{"surname", "علی\u200cزاده", "علی\u200cزاده"},
		{"surname", "MÃ¼ller", "!surname:bad_value"},
		{"surname", "M\ufffdller", "!surname:bad_value"},
		{"surname", "Chen\x1b[2J", "!surname:bad_value"},
		{"groups", "Sales;\n\"A; B\"", `Sales; "A; B"`},
		{"groups", "None", "None"},
		{"groups", "-", ""},
		{"groups", "#general", "#general"},
		{"status", "On leave", "!status:unknown_status"},
		{"status", "Terminated?", "!status:unknown_status"},
		{"status", "yes", "!status:unknown_status"},
		{"status", "退職", "removed"},
		{"keep_account", "Sí", "yes"},
		{"welcome_email", "0", "no"},
		{"wipe", "maybe", "!wipe:bad_value"},
		{"external_id", "nat", "nat"},
		{"end_date", "14 March 2026", "2026-03-14"},
		{"end_date", "3/14/26", "2026-03-14"},
		{"end_date", "n/a", ""},
		{"end_date", "31/31/2026", "!end_date:bad_value"},
		{"end_date", "#####", "!end_date:bad_value"},
		{"Worker", "Mia Chen (On Leave)", "Mia|Chen"},
		{"Nom Prénom", "Le Goff Anne", "Anne|Le Goff"},
	} {
		wantCell(t, tc[0], tc[1], opts{}, tc[2])
	}
}

func TestStatusMap(t *testing.T) {
	o := opts{StatusMap: []string{"On leave=keep", "inactive=Removed", "a=b=active"}}
	for cell, want := range map[string]string{"ON-LEAVE": "", "Inactive": "removed", "a=b": "active", "deleted": "removed"} {
		wantCell(t, "status", cell, o, want)
	}
}

func TestEveryProblemIsListedWithItsRemedy(t *testing.T) {
	rows, _ := mustRead(t, "email,status,end_date\na@x.com,On leave,soon\n", opts{})
	want := []plan.Row{{Number: 2, Email: "a@x.com", Problems: []plan.Problem{
		{Field: "status", Code: "unknown_status", Message: `"On leave" is not a known status. Say what it means with --status-map "On leave=STATUS", where STATUS is active, suspended, removed, keep (a member stays, and anyone else is invited) or skip (the row is left out).`},
		{Field: "end_date", Code: "bad_value", Message: `"soon" is not a date, such as 2026-03-14. Until the file is fixed, --skip-invalid applies the other rows and leaves this person unchanged.`},
	}}}
	if diff := cmp.Diff(want, rows); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestOnlySplitNamesAreMarked(t *testing.T) {
	for file, want := range map[string]bool{
		"email,Name\na@x.com,Mia Chen\n":                               true,
		"email,Name,First name,Last name\na@x.com,Mia Chen,Mia,Chen\n": false,
	} {
		if rows, _ := mustRead(t, file, opts{}); rows[0].SplitName != want {
			t.Errorf("%q: SplitName is %t", file, !want)
		}
	}
}

func TestDateOrder(t *testing.T) {
	file := func(start, end string) string {
		return "member_id,start_date,end_date\nA1," + start + "\nB2,," + end + "\n"
	}
	for _, tc := range []struct{ name, start, end, order, want, wantError string }{
		{name: "settled by a later row", start: "01/02/2026", end: "13/02/2026", want: "2|A1|2026-02-01\n3|B2|2026-02-13"},
		{name: "settled by a placeholder", start: "01/02/2026", end: "12/31/9999", want: "2|A1|2026-01-02\n3|B2"},
		{name: "settled by the flag", start: "01/02/2026", end: "03/04/2026", order: "mdy", want: "2|A1|2026-01-02\n3|B2|2026-03-04"},
		{name: "the year first", start: "26/02/01", end: "26/03/31", order: "ymd", want: "2|A1|2026-02-01\n3|B2|2026-03-31"},
		{name: "against the flag", start: "01/02/2026", end: "13/02/2026", order: "mdy", want: "2|A1|2026-01-02\n3|B2|!end_date:bad_value"},
		{name: "unsettled", start: "01/02/2026", end: "2026-02-13", wantError: `row 2: the date "01/02/2026" could be 2026-02-01 or 2026-01-02`},
		{name: "both orders", start: "13/02/2026", end: "02/13/2026", wantError: "in row 3 has the month first"},
		{name: "the year may be first", start: "26/02/01", end: "26/03/31", wantError: "start or end with the year"},
		{name: "so it may in one date", end: "27/03/15", wantError: "start or end with the year"},
		{name: "but not years ahead", start: "14/03/19", end: "30/06/24", want: "2|A1|2019-03-14\n3|B2|2024-06-30"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			if tc.wantError != "" {
				wantError(t, file(tc.start, tc.end), opts{}, tc.wantError, "--date-order")
			} else {
				wantRows(t, file(tc.start, tc.end), opts{DateOrder: tc.order}, tc.want)
			}
		})
	}
}

func TestAPersonalAddressIsReadOnlyWhenNamed(t *testing.T) {
	const file = "email,personal_email\na@x.com,Al <AL@home.example>\nb@x.com,#N/A\n"
	if rows, _ := mustRead(t, file, opts{}); rows[0].PersonalEmail != "" {
		t.Errorf("read unasked: %+v", rows[0])
	}
	rows, _ := mustRead(t, file, columns("personal_email=2"))
	want := []plan.Row{{Number: 2, Email: "a@x.com", PersonalEmail: "al@home.example"}, {Number: 3, Email: "b@x.com"}}
	if diff := cmp.Diff(want, rows); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestOnlyTheCellsThatAreReadMustLookWestern(t *testing.T) {
	wantRows(t, sheettest.Encode(charmap.Windows1252, "email,surname,notes\na@x.com,Müller,½ day—£5 • ¿qué? 20°C\n"), opts{}, "2|a@x.com|Müller")
	wantError(t, sheettest.Encode(charmap.Windows1250, "email,surname\na@x.com,Paweł\n"), opts{}, "row 2", "--encoding")
}
