package csvio_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio"
)

func TestColumnLimit(t *testing.T) {
	wantRows(t, strings.Repeat("x,", 999)+"email\n"+strings.Repeat(",", 999)+"a@x.com\n", opts{}, "2|a@x.com")
	wantError(t, strings.Repeat("x,", 1000)+"email\n", opts{}, "row 1", "1,000 columns")
	wantError(t, rawBook(`<row><c r="ALM2"><v>7</v></c></row></sheetData></worksheet>`), opts{}, "row 2", "1,000 columns")
}

func TestCellLimit(t *testing.T) {
	cell := strings.Repeat("é", 32768)
	wantRows(t, "email,notes\na@x.com,"+cell+"\n", opts{}, "2|a@x.com")
	wantError(t, "email,notes\na@x.com,"+cell+"x\n", opts{}, "row 2", "column 2", "32,768 characters")
	wantError(t, rawBook(`<row><c t="str"><v>`+cell+`x</v></c></row></sheetData></worksheet>`), opts{}, "row 2", "32,768 characters")
}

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

func TestRepeatedTextCountsAsUnpacked(t *testing.T) {
	row := `<row><c><v>7</v></c></row>`
	first := `<row><c><v>7</v></c><c/>` + strings.Repeat(`<c t="str"><v>`+strings.Repeat("@", 32768)+`</v></c>`, 2) + `</row>`
	merges := `<mergeCell ref="C2:C9000"/><mergeCell ref="D2:D9000"/>`
	wantError(t, rawBook(first+strings.Repeat(row, 4100)+`</sheetData>`+merges), opts{}, "unpacks to more")
}

func TestUnpackedSizeLimit(t *testing.T) {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	if _, err := w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 256<<20 + 1}); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	wantError(t, b.String(), opts{}, "unpacks to more", "256 MiB")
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
