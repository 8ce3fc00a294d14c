package xlsx_test

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

func TestRepeatedTextCountsAsUnpacked(t *testing.T) {
	row := `<row><c><v>7</v></c></row>`
	first := `<row><c><v>7</v></c><c/>` + strings.Repeat(`<c t="str"><v>`+strings.Repeat("@", 32768)+`</v></c>`, 2) + `</row>`
	merges := `<mergeCell ref="C2:C9000"/><mergeCell ref="D2:D9000"/>`
	sheettest.WantError(t, sheettest.RawBook(first+strings.Repeat(row, 4100)+`</sheetData>`+merges), opts{}, "unpacks to more")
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
	sheettest.WantError(t, b.String(), opts{}, "unpacks to more", "256 MiB")
}

func TestNoPartMayNestTooDeeply(t *testing.T) {
	deep := strings.Repeat("<a>", sheet.MaxDepth+1)
	for _, before := range []string{"<sheetData>", "</row>", "</c>", "</worksheet>", "</sst>", "</si>", "</fonts>", "</sheets>", "</Relationships>"} {
		t.Run(before, func(t *testing.T) {
			file := sheettest.Repack(t, bookOf(t, 7, "0"), func(name, content string) (string, string) {
				return name, strings.Replace(content, before, deep+before, 1)
			})
			sheettest.WantError(t, file, opts{}, "limit of 512")
		})
	}
}

func TestEmptyRowsAreParsedOnce(t *testing.T) {
	const rows = 5000
	empty := strings.Repeat(`<row s="1" customFormat="1"><c s="1"/></row>`, rows)
	file := sheettest.RawBook(`<row><c><v>7</v></c></row>` + empty + `<row><c><v>8</v></c></row>` + empty + `<row r="20000" hidden="1"/><row r="20000"><c><v>9</v></c></row>` + empty + `</sheetData>`)
	const want = "2|7\n5003|8\n20000|9|hidden"
	g := sheettest.WantRows(t, file, opts{}, want)
	// Parsing a row allocates, so a pass with fewer allocations than rows has skipped them.
	if allocations := testing.AllocsPerRun(1, func() {
		if got, err := sheettest.Rows(g); got != want || err != nil {
			t.Errorf("again: got %q, %v", got, err)
		}
	}); allocations > rows {
		t.Errorf("a later pass made %.0f allocations", allocations)
	}
}
