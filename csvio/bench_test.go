package csvio_test

import (
	"bytes"
	"fmt"
	"io"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/plan"
)

func manyRows(n int) ([]plan.Row, []plan.Field) {
	rows := make([]plan.Row, n)
	for i := range rows {
		rows[i] = plan.Row{
			Email: fmt.Sprintf("person%d@example.com", i), ExternalID: fmt.Sprintf("E%06d", i), GivenName: "Zoë",
			Surname: fmt.Sprint("Chen", i), Status: plan.Active, Groups: "Sales; EMEA", StartDate: "2026-03-04",
		}
	}
	return rows, []plan.Field{"email", "external_id", "given_name", "surname", "status", "groups", "start_date"}
}

func BenchmarkRead(b *testing.B) {
	for _, format := range []string{"csv", "xlsx"} {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(format, "/", n), func(b *testing.B) {
				var file bytes.Buffer
				rows, fields := manyRows(n)
				if err := rosterWriters()[format](&file, rows, fields); err != nil {
					b.Fatal(err)
				}
				b.ReportAllocs()
				for b.Loop() {
					if roster, _, err := csvio.Read(bytes.NewReader(file.Bytes()), "hr", opts{}); err != nil || len(roster.Rows) != n {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkWriteRoster(b *testing.B) {
	rows, fields := manyRows(100_000)
	for _, format := range []string{"csv", "xlsx"} {
		b.Run(format, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := rosterWriters()[format](io.Discard, rows, fields); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkWriteResults(b *testing.B) {
	lines := make([]plan.Line, 100_000)
	for i := range lines {
		lines[i] = plan.Line{Row: i + 2, Email: "a@example.com", MemberID: "dbmid:1", Action: "add", Outcome: plan.Done, Detail: "Mia Chen · joins Sales, EMEA", FinishedAt: time.Unix(1e9, 0)}
	}
	b.ReportAllocs()
	for b.Loop() {
		if err := csvio.WriteResults(io.Discard, lines); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkReadExport reads a plain export of 100,000 staff and as many former staff, in ten columns.
func BenchmarkReadExport(b *testing.B) {
	const rows = 200_000
	file := bytes.NewBufferString("Employee ID,First name,Last name,Work Email,Status,Hire Date,Termination Date,Department,Job Title,Location\n")
	for i := range rows {
		status, end := "Active", ""
		if i%2 == 1 {
			status, end = "Terminated", "2025-03-14"
		}
		fmt.Fprintf(file, "E%06d,Mia,Chen%d,person%[2]d@example.com,%s,20%d-03-04,%s,Sales,Analyst,London\n", i, i, status, 10+i%12, end)
	}
	b.ReportAllocs()
	for b.Loop() {
		if roster, _, err := csvio.Read(bytes.NewReader(file.Bytes()), "hr", columns("groups=Department")); err != nil || len(roster.Rows) != rows {
			b.Fatal(err)
		}
	}
}
