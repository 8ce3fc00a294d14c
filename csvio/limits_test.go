package csvio_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio"
)

func TestRowLimit(t *testing.T) {
	wantError(t, "employee id\n"+strings.Repeat("1\n", 1_000_001), opts{}, "1,000,000 rows")
	wantRows(t, "employee id\n1\n"+strings.Repeat("\n", 1_000_001), opts{}, "2|1")
}

func TestSizeLimit(t *testing.T) {
	f, err := os.Create(filepath.Join(t.TempDir(), "hr.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if err := f.Truncate(256<<20 + 1); err != nil {
		t.Fatal(err)
	}
	if _, _, err := csvio.Read(f, "hr.csv", opts{}); err == nil || !strings.Contains(err.Error(), "256 MiB") {
		t.Errorf("got %v", err)
	}
}

// BenchmarkReadMarkup is BenchmarkRead for the forms that rosterbox does not write.
func BenchmarkReadMarkup(b *testing.B) {
	const n = 100_000
	table := [][]string{{"email", "external_id", "given_name", "surname", "status", "groups", "start_date"}}
	for i := range n {
		table = append(table, []string{fmt.Sprintf("person%d@example.com", i), fmt.Sprintf("E%06d", i), "Zoë", fmt.Sprint("Chen", i), "active", "Sales; EMEA", "2026-03-04"})
	}
	rows := asHTMLRows(table)
	asXML := strings.NewReplacer("tr>", "Row>", "<td>", `<Cell><Data ss:Type="String">`, "</td>", "</Data></Cell>")
	for _, form := range [][2]string{
		{"html", "<table>" + rows + "</table>"},
		{"xml", "<Workbook><Worksheet><Table>" + asXML.Replace(rows) + "</Table></Worksheet></Workbook>"},
	} {
		b.Run(fmt.Sprint(form[0], "/", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if roster, _, err := csvio.Read(strings.NewReader(form[1]), "hr", opts{}); err != nil || len(roster.Rows) != n {
					b.Fatal(err)
				}
			}
		})
	}
}
