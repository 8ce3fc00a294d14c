package csvio_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/plan"
)

type rosterWriter = func(io.Writer, []plan.Row, []plan.Field) error

func rosterWriters() map[string]rosterWriter {
	return map[string]rosterWriter{"csv": csvio.WriteRoster, "xlsx": csvio.WriteWorkbook}
}

func wantWritten(t *testing.T, write func(io.Writer) error, want string) {
	t.Helper()
	var b strings.Builder
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, b.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestWriteRoster(t *testing.T) {
	rows := []plan.Row{{Email: "a@x.com", Groups: "A, B"}, {Skip: plan.CodeNotAPerson}}
	wantWritten(t, func(w io.Writer) error { return csvio.WriteRoster(w, rows, []plan.Field{"groups", "email"}) },
		"groups,email\n\"A, B\",a@x.com\n")
	wantWritten(t, func(w io.Writer) error { return csvio.WriteRoster(w, nil, nil) },
		"email,external_id,member_id,given_name,surname,status,new_email,admin_role,groups,owns_groups,transfer_to,keep_account,wipe,welcome_email,start_date,end_date\n")
	if err := csvio.WriteRoster(io.Discard, rows, []plan.Field{"salary"}); err == nil {
		t.Error("an unknown field was written")
	}
}

func TestWriteResults(t *testing.T) {
	lines := []plan.Line{
		{Row: 2, Email: "a@x.com", MemberID: "dbmid:1", Action: "add+groups", Outcome: plan.Done, Detail: "=1+1", FinishedAt: time.Date(2026, 3, 4, 5, 6, 7, 8, time.UTC)},
		{Email: "b@x.com", Action: "none", Outcome: plan.Skipped, Code: "admin_spared"},
	}
	wantWritten(t, func(w io.Writer) error { return csvio.WriteResults(w, lines) },
		"row,email,member_id,action,outcome,code,detail,finished_at\n"+
			"2,a@x.com,dbmid:1,add+groups,done,,'=1+1,2026-03-04T05:06:07Z\n"+
			",b@x.com,,none,skipped,admin_spared,,\n")
}

func TestTableGuardsSpreadsheetsAndTerminals(t *testing.T) {
	wantWritten(t, func(w io.Writer) error {
		table := csvio.NewTable(w, "a", "b")
		return errors.Join(table.Write("=1", "+1", "-1", "@a", "\ta", "\ra", "'a", "a-b"), table.Write("\x1b[2J\u009b\u202e\xff", "a\nb"), table.Flush())
	}, "a,b\n'=1,'+1,'-1,'@a,'\ta,\"'\ra\",''a,a-b\n\ufffd[2J\ufffd\ufffd\ufffd,\"a\nb\"\n")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrorsAreReturned(t *testing.T) {
	for name, err := range map[string]error{
		"roster":   csvio.WriteRoster(fullDisk{}, sampleRows(), nil),
		"workbook": csvio.WriteWorkbook(fullDisk{}, sampleRows(), nil),
		"results":  csvio.WriteResults(fullDisk{}, nil),
		"table":    csvio.NewTable(fullDisk{}, "a").Flush(),
	} {
		if !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestWorkbookCellsAreText(t *testing.T) {
	var b strings.Builder
	if err := csvio.WriteWorkbook(&b, []plan.Row{{ExternalID: "007", Surname: "=1+1"}}, []plan.Field{"external_id", "surname"}); err != nil {
		t.Fatal(err)
	}
	f, err := excelize.OpenReader(strings.NewReader(b.String()))
	if err != nil {
		t.Fatal(err)
	}
	for cell, want := range map[string]string{"A2": "007", "B2": "=1+1"} {
		value, _ := f.GetCellValue("Roster", cell)
		formula, _ := f.GetCellFormula("Roster", cell)
		if kind, _ := f.GetCellType("Roster", cell); value != want || formula != "" || kind != excelize.CellTypeInlineString {
			t.Errorf("%s: value %q, formula %q, type %d", cell, value, formula, kind)
		}
	}
}

func TestWrittenRostersReadBack(t *testing.T) {
	piece := rapid.SampledFrom([]string{"'", "=", "+", "@", `"`, `="7"`, ",", ";", "|", "<", "&", "_x000D_", "0", "07", "é", "山", "a b", "-a", "Total"})
	text := rapid.Map(rapid.SliceOfN(piece, 0, 4), func(p []string) string { return norm.NFC.String(strings.Join(p, "")) })
	namesAGroup := func(cell string) bool { return cell == "" || strings.Trim(cell, ",;|") != "" }
	row := rapid.Custom(func(t *rapid.T) plan.Row {
		return plan.Row{
			Email:      rapid.SampledFrom([]string{"a@x.com", "'a@x.com", "+a@x.com", "o'a@x.com"}).Draw(t, "email"),
			ExternalID: text.Draw(t, "id"), MemberID: "dbmid:AA-b", GivenName: text.Draw(t, "given"), Surname: text.Draw(t, "surname"),
			Status: plan.Removed, NewEmail: "b@x.com", AdminRole: text.Draw(t, "role"), Groups: text.Filter(namesAGroup).Draw(t, "groups"), OwnsGroups: "none",
			TransferTo: "c@x.com", KeepAccount: plan.No, Wipe: plan.Yes, WelcomeEmail: plan.No, StartDate: "2020-01-02", EndDate: "2026-03-04",
		}
	})
	var rows []plan.Row
	for seed := range 1100 { // More than one batch.
		rows = append(rows, row.Example(seed))
		rows[seed].Number = seed + 2
	}
	for name, write := range rosterWriters() {
		t.Run(name, func(t *testing.T) {
			var b strings.Builder
			if err := write(&b, rows, nil); err != nil {
				t.Fatal(err)
			}
			got, _ := mustRead(t, b.String(), opts{})
			if len(got) != len(rows) {
				t.Fatalf("read %d rows of %d", len(got), len(rows))
			}
			for i := range rows {
				if diff := cmp.Diff(rows[i], got[i]); diff != "" {
					t.Fatalf("(-written +read):\n%s", diff)
				}
			}
		})
	}
}
