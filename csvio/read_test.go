package csvio_test

import (
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
	"github.com/rosterbox/rosterbox/plan"
)

type opts = csvio.Options

// sample is a roster of made-up people, and sampleRows what every form of it must give.
func sample() [][]string {
	return [][]string{
		{"email", "external_id", "given_name", "surname", "status", "groups", "wipe", "end_date"},
		{"mia.chen@example.com", "00101", "Mia", "Chen", "active", "Sales; EMEA", "", ""},
		{"jorg.mueller@example.com", "00102", "Jörg", "Müller", "suspended", "R&D, Berlin", "no", "2026-03-04"},
		{"na.null@example.com", "00103", "Na", "Null", "", "", "", ""},
		{"zoe.obrien@example.com", "00104", "Zoë", "O’Brien", "removed", "none", "yes", "2026-01-31"},
	}
}

func sampleRows() []plan.Row {
	return []plan.Row{
		{Email: "mia.chen@example.com", ExternalID: "00101", GivenName: "Mia", Surname: "Chen", Status: plan.Active, Groups: "Sales; EMEA"},
		{Email: "jorg.mueller@example.com", ExternalID: "00102", GivenName: "Jörg", Surname: "Müller", Status: plan.Suspended, Groups: "R&D, Berlin", Wipe: plan.No, EndDate: "2026-03-04"},
		{Email: "na.null@example.com", ExternalID: "00103", GivenName: "Na", Surname: "Null"},
		{Email: "zoe.obrien@example.com", ExternalID: "00104", GivenName: "Zoë", Surname: "O’Brien", Status: plan.Removed, Groups: "none", Wipe: plan.Yes, EndDate: "2026-01-31"},
	}
}

func asCSV(table [][]string, separator rune) string {
	var b strings.Builder
	w := csv.NewWriter(&b)
	w.Comma = separator
	if err := w.WriteAll(table); err != nil {
		panic(err)
	}
	return b.String()
}

func mustRead(t *testing.T, file string, o opts) ([]plan.Row, csvio.Layout) {
	t.Helper()
	roster, layout, err := csvio.Read(strings.NewReader(file), "hr.csv", o)
	if err != nil {
		t.Fatal(err)
	}
	return roster.Rows, layout
}

func wantError(t *testing.T, file string, o opts, parts ...string) {
	t.Helper()
	roster, _, err := csvio.Read(strings.NewReader(file), "hr.csv", o)
	if err == nil {
		t.Fatalf("no error; read %+v", roster.Rows)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("error lacks %q: %v", part, err)
		}
	}
}

func wantSample(t *testing.T, rows []plan.Row) {
	t.Helper()
	rows = slices.DeleteFunc(rows, func(r plan.Row) bool { return r.Skip == plan.CodeNotAPerson })
	if diff := cmp.Diff(sampleRows(), rows, cmpopts.IgnoreFields(plan.Row{}, "Number")); diff != "" {
		t.Errorf("rows (-want +got):\n%s", diff)
	}
}

// brief shows each row on a line: its number, its values, and what is wrong with it.
func brief(rows []plan.Row) string {
	var lines []string
	for _, r := range rows {
		line := fmt.Sprint(r.Number)
		for _, v := range []any{r.Email, r.ExternalID, r.MemberID, r.GivenName, r.Surname, r.Status, r.NewEmail, r.AdminRole, r.Groups, r.OwnsGroups, r.TransferTo, r.KeepAccount, r.Wipe, r.WelcomeEmail, r.StartDate, r.EndDate, r.Skip} {
			if s := fmt.Sprint(v); s != "" {
				line += "|" + s
			}
		}
		for _, p := range r.Problems {
			line += fmt.Sprintf("|!%s:%s", p.Field, p.Code)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func wantRows(t *testing.T, file string, o opts, want string) csvio.Layout {
	t.Helper()
	rows, layout := mustRead(t, file, o)
	if diff := cmp.Diff(want, brief(rows)); diff != "" {
		t.Errorf("rows (-want +got):\n%s", diff)
	}
	return layout
}

func wantNote(t *testing.T, layout csvio.Layout, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(layout.Notes, "\n"), part) {
		t.Errorf("no note has %q: %q", part, layout.Notes)
	}
}

// sampleForms returns the sample as people and programs save it.
func sampleForms() map[string]string {
	plain := asCSV(sample(), ',')
	header, body, _ := strings.Cut(plain, "\n")
	headed := func(h string) string { return h + "\n" + body }
	each := func(change func(row, column int, cell string) string) string {
		table := sample()
		for i, row := range table {
			for j, cell := range row {
				row[j] = change(i, j, cell)
			}
		}
		return asCSV(table, ',')
	}
	column := func(n int, format string) string {
		return each(func(row, column int, cell string) string {
			if row == 0 || column != n {
				return cell
			}
			return fmt.Sprintf(format, cell)
		})
	}
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	dates := func(march, january string) string { return swap("2026-03-04", march, "2026-01-31", january) }
	return map[string]string{
		"plain":                  plain,
		"BOM":                    csvio.BOM + plain,
		"two BOMs":               csvio.BOM + csvio.BOM + plain,
		"UTF-16LE tabs":          sheettest.Encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), asCSV(sample(), '\t')),
		"UTF-16BE":               sheettest.Encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), plain),
		"UTF-16LE unmarked":      sheettest.Encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), plain),
		"UTF-16BE unmarked":      sheettest.Encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"UTF-32":                 sheettest.Encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), plain),
		"Windows-1252":           sheettest.Encode(charmap.Windows1252, plain),
		"decomposed":             norm.NFD.String(plain),
		"semicolons":             asCSV(sample(), ';'),
		"pipes":                  asCSV(sample(), '|'),
		"sep line":               "sep=;\r\n" + asCSV(sample(), ';'),
		"sep line of its own":    "sep=^\n" + asCSV(sample(), '^'),
		"CRLF":                   swap("\n", "\r\n"),
		"CR":                     swap("\n", "\r"),
		"CR CR LF":               swap("\n", "\r\r\n"),
		"no last line end":       strings.TrimSuffix(plain, "\n"),
		"Ctrl-Z":                 plain + "\x1a",
		"title":                  "Staff list, \"March\"\nPrepared by:,hr@example.com\nEmployee ID,All\n\n" + plain,
		"PowerShell type line":   "#TYPE Selected.User\n" + plain,
		"empty rows":             swap("\n", "\n,,,\n \n"),
		"empty columns":          "," + swap("\n", ",,\n,"),
		"trailing separators":    header + "\n" + strings.ReplaceAll(body, "\n", ",\n"),
		"Excel's far columns":    swap("\n", strings.Repeat(",", 16000)+"\n"),
		"short rows":             swap(",,,,\n", "\n", ",,\n", "\n"),
		"totals":                 plain + "Total,4,,,,,,\n4 employees\nGenerated on 3 March by HR\n",
		"repeated header":        swap("na.null", header+"\nna.null"),
		"ruler":                  header + "\n-----,-----\n" + body,
		"line break in a cell":   swap("Sales; EMEA", "\"Sales\r\nEMEA\""),
		"line break in a header": swap("given_name", "\"First\nname\""),
		"note with line breaks":  swap("end_date\n", "end_date,Notes\n", "2026-03-04\n", "2026-03-04,\"Asked twice,\nsee mail, then call\"\n"),
		"stray quotes":           swap("end_date\n", "end_date,Notes\n", "2026-03-04\n", "2026-03-04,27\" screen\n", "2026-01-31\n", "2026-01-31,\"Zo\" to friends\n"),
		"space after commas":     swap(",\"R&D, ", ", \"R&D, ", ",", ", "),
		"outer spaces":           each(func(_, _ int, c string) string { return "\u00a0 " + c + "\u200b\t" }),
		"named addresses":        column(0, `"Doe, J" <%s>`),
		"mailto":                 column(0, "MAILTO:%s?subject=Hi"),
		"addresses in quotes":    column(0, "'%s'"),
		"capital addresses":      swap("mia.chen@example", "Mia.Chen@EXAMPLE"),
		"IDs marked as text":     column(1, "'%s"),
		"IDs as formulas":        column(1, `="%s"`),
		"other words":            swap("active", "INVITED", "suspended", "Inactive", "removed", "Terminated", ",no,", ",FALSE,", ",yes,", ",Y,"),
		"German words":           swap("active", "Aktiv", "suspended", "gesperrt", "removed", "Gelöscht", ",no,", ",Nein,", ",yes,", ",ja,"),
		"American dates":         dates("3/4/2026", "1/31/2026 12:00:00 AM"),
		"German dates":           dates("04.03.26", "31.01.26"),
		"dates with a time":      dates("2026-03-04T23:30:00-08:00", "2026-01-31 00:00:00"),
		"month names":            dates(`"March 4th, 2026"`, "31-Jan-26"),
		"serials":                dates("46085", "46053.75"),
		"shouting headers":       headed(strings.ToUpper(strings.ReplaceAll(header, "_", " "))),
		"Workday":                headed("Email - Primary Work,Employee ID,Legal Name - First Name,Legal Name - Last Name,Worker Status,Groups,Wipe,Termination Date,Worker"),
		"BambooHR":               headed("Work Email,Employee #,First Name,Last Name,Status,Groups,Wipe,Termination Date,Employment Status,Home Email"),
		"ADP":                    headed("Work Contact: Work Email,Associate ID,Legal First Name,Legal Last Name,Position Status,Groups,Wipe,Termination Date,File Number"),
		"Personio":               headed("Email,Employee ID,First name (legal),Last name (legal),Status,Groups,Wipe,Termination date,Last day of work"),
		"Entra":                  headed("mail,employeeId,givenName,surname,accountEnabled,groups,wipe,endDate,userPrincipalName,displayName,id"),
		"Google":                 headed("Email Address [Required],Employee ID,First Name [Required],Last Name [Required],Status [READ ONLY],Groups,Wipe,End date,Recovery Email,Manager Email"),
		"Dropbox":                headed("Email,External ID,First name,Last name,Status,Company-managed groups,Wipe,End date,Role,Join date"),
		"German":                 headed("E-Mail-Adresse,Personalnr.,Vorname,Name,Status,Gruppen,Wipe,Austrittsdatum"),
		"French":                 headed("Adresse e-mail,Matricule,Prénom,Nom,Statut,Groupes,Wipe,Date de sortie"),
		"Spanish":                headed("Correo electrónico,Nº de empleado,Nombre,Apellidos,Estado,Grupos,Wipe,Fecha de baja"),
		"Japanese":               headed("メールアドレス,社員番号,名,姓,ステータス,グループ,Wipe,退職日"),
	}
}

func TestEveryFormGivesTheSameRows(t *testing.T) {
	for name, file := range sampleForms() {
		t.Run(name, func(t *testing.T) {
			rows, _ := mustRead(t, file, opts{})
			wantSample(t, rows)
		})
	}
}

func TestReadSaysHowTheFileWasRead(t *testing.T) {
	file := sheettest.Encode(charmap.Windows1252, "sep=;\nLeavers\n\nWork Email;;Prénom;Salary;;End date\nzoe@example.com;;Zoé;91000;x;31/01/2026\n")
	roster, layout, err := csvio.Read(strings.NewReader(file), "in/hr.csv", opts{})
	if err != nil {
		t.Fatal(err)
	}
	want := &plan.Roster{
		Name:    "in/hr.csv",
		SHA256:  fmt.Sprintf("%x", sha256.Sum256([]byte(file))),
		Headers: map[plan.Field]string{"email": "Work Email", "given_name": "Prénom", "end_date": "End date"},
		Rows:    []plan.Row{{Number: 4, Email: "zoe@example.com", GivenName: "Zoé", EndDate: "2026-01-31"}},
	}
	wantLayout := csvio.Layout{
		Format: "csv", Encoding: "Windows-1252", Separator: "semicolon", HeaderRow: 3,
		Columns: []csvio.Column{
			{Number: 1, Header: "Work Email", Field: "email"},
			{Number: 3, Header: "Prénom", Field: "given_name"},
			{Number: 4, Header: "Salary"},
			{Number: 5},
			{Number: 6, Header: "End date", Field: "end_date"},
		},
		Notes: []string{
			"The file is not UTF-8, so it was read as Windows-1252. If accented names look wrong, pass --encoding.",
			"Row 1 is above the header, and was not read.",
			`Dates were read as day/month/year, the order of "31/01/2026" in row 4.`,
		},
	}
	wantLayout.RoutineNotes = wantLayout.Notes[1:]
	if diff := cmp.Diff(want, roster) + cmp.Diff(wantLayout, layout); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestBadOptionsNameTheirFlag(t *testing.T) {
	const file = "Email,Login,Login,Name\na@example.com,,,\n"
	for _, tc := range []struct {
		o    opts
		want string
	}{
		{opts{Encoding: "klingon"}, "--encoding"},
		{opts{DateOrder: "dym"}, "--date-order"},
		{opts{HiddenRows: "maybe"}, "--hidden-rows"},
		{opts{Sheet: "Staff"}, "Leave out --sheet"},
		{opts{Columns: []string{"email"}}, "FIELD=HEADER"},
		{opts{Columns: []string{"Login=email"}}, `"Login" is not a field`},
		{opts{Columns: []string{"email=0"}}, "--column"},
		{opts{Columns: []string{"email=9"}}, "--column email: there is no column 9"},
		{opts{Columns: []string{"surname=Family"}}, `--column surname: there is no header "Family"`},
		{opts{Columns: []string{"email=Login"}}, "--column email=2"},
		{opts{Columns: []string{"email=1", "email=2"}}, "given twice"},
		{opts{Columns: []string{"email=1", "new_email=1"}}, "--column new_email"},
		{opts{Columns: []string{"full_name=4", "surname=2"}}, "--column full_name"},
		{opts{IgnoreColumns: []string{"Stauts"}}, `--ignore-column: there is no header "Stauts"`},
		{opts{IgnoreColumns: []string{"email"}}, "no column is left"},
		{opts{StatusMap: []string{"On leave"}}, "WORD=STATUS"},
		{opts{StatusMap: []string{"On leave=away"}}, "--status-map"},
		{opts{StatusMap: []string{"On leave=keep", "on-leave=removed"}}, "two meanings"},
	} {
		t.Run(tc.want, func(t *testing.T) { wantError(t, file, tc.o, tc.want) })
	}
}

func TestAnEmptyFileIsRefused(t *testing.T) {
	wantError(t, csvio.BOM+"\n,,\n", opts{}, "hr.csv: ", "empty")
}
