package align

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// survey takes a header in which the names in lower case are fields.
func survey(header, rows string) (*Check, []*sheet.Line) {
	table := Table{OpenEnd: !strings.HasSuffix(rows, "\n")}
	for name := range strings.SplitSeq(header, ",") {
		column := Column{Header: name}
		if name == strings.ToLower(name) {
			column.Field = plan.Field(name)
		}
		table.Columns = append(table.Columns, column)
	}
	table.Width = len(table.Columns)
	var lines []*sheet.Line
	for row := range strings.SplitSeq(strings.TrimSuffix(rows, "\n"), "\n") {
		lines = append(lines, &sheet.Line{Number: len(lines) + 2, Cells: strings.Split(row, ",")})
	}
	return Survey(table, slices.Values(lines)), lines
}

func TestTheLastRowIsJudgedByTheOthers(t *testing.T) {
	const header = "email,Salary,Review,end_date,Notes"
	full, trimmed := strings.Repeat("a@x.com,87000,2026-03-20,,\n", 5), strings.Repeat("a@x.com,87000,2026-03-20\n", 5)
	for _, tc := range []struct {
		name, rows string
		want       Finding
		column     int
	}{
		{"a full row", full + "b@x.com,98000,2026-03-14,2026-05-31,\n", InLine, -1},
		{"a split amount", full + "b@x.com,98,000,2026-03-14,,\n", OutOfLine, 3},
		{"one where cells are left off", trimmed + "b@x.com,98,000,2026-03-14\n", Split, 3},
		{"a leaver where cells are left off", trimmed + "b@x.com,98000,2026-03-14,2026-05-31\n", InLine, -1},
		{"a lost separator", full + "b@x.com,98000,2026-05-31,\n", OutOfLine, 3},
		{"a comma in the last remark", full + "c@x.com,1,,,new desk\nb@x.com,98000,2026-03-14,,tea, not coffee\n", Long, -1},
		{"nothing that could move", full + "b@x.com,98000\n", Short, -1},
		{"no line end", full + "b@x.com,98000", CutOff, -1},
	} {
		check, lines := survey(header, tc.rows)
		if got, column := check.Row(lines[len(lines)-1]); got != tc.want || column != tc.column {
			t.Errorf("%s: got %d in column %d, want %d in %d", tc.name, got, column, tc.want, tc.column)
		}
		if got, _ := check.Row(lines[0]); got != InLine {
			t.Errorf("%s: the first row is %d", tc.name, got)
		}
	}
}

func TestTheHeaderIsJudgedByTheRows(t *testing.T) {
	const rows = "a@x.com,2021-03-14,\nb@x.com,2020-01-06,2026-05-31\n"
	for header, want := range map[string]Move{
		"email,start_date,end_date":         {},
		"email,start_date,end_date,Notes":   {},
		"email,,start_date,end_date":        {From: 2, By: -1, Column: 3},
		"email,Day (Hired, Moved),end_date": {From: 3, By: -1, Column: 3},
		"email,end_date":                    {From: 1, By: 1, Column: 1},
	} {
		check, _ := survey(header, rows)
		if got, found := check.Header(); got != want || found != (want != Move{}) {
			t.Errorf("%s: got %+v, want %+v", header, got, want)
		}
	}
}
