package xlsx_test

import (
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

func TestSpreadsheetMLCells(t *testing.T) {
	a, b := sheettest.XMLCell("", "a@x.com"), sheettest.XMLCell("", "b@x.com")
	for _, tc := range []struct{ name, rows, want string }{
		{"a gap", "<Row>" + a + sheettest.XMLCell(`ss:Index="3"`, "Chen") + "</Row>", "2|a@x.com|Chen"},
		{"merged across", "<Row>" + sheettest.XMLCell(`ss:MergeAcross="1"`, "a@x.com") + sheettest.XMLCell("", "Chen") + "</Row>", "2|a@x.com|Chen"},
		{"merged down", "<Row>" + a + sheettest.XMLCell(`ss:MergeDown="1"`, "removed") + "</Row><Row>" + b + sheettest.XMLCell(`ss:Index="3"`, "Roy") + "</Row><Row>" + a + "</Row>", "2|a@x.com|removed\n3|b@x.com|removed|Roy\n4|a@x.com"},
		{"merged down, and a blank below", "<Row>" + a + sheettest.XMLCell(`ss:MergeDown="1"`, "removed") + "</Row><Row>" + b + "<Cell/>" + sheettest.XMLCell("", "Roy") + "</Row>", "2|a@x.com|removed\n3|b@x.com|removed|Roy"},
		{"a run of empty rows", `<Row ss:Span="2"/><Row>` + a + "</Row>", "5|a@x.com"},
		{"hidden", `<Row ss:Hidden="1">` + a + "</Row>", "2|a@x.com|hidden"},
		{"crossed out", "<Row>" + sheettest.XMLCell(`ss:StyleID="heir"`, "a@x.com") + "</Row>", "2|a@x.com (struck)"},
		{"crossed out by its row", `<Row ss:StyleID="gone">` + a + "</Row>", "2|a@x.com (struck)"},
		{"partly crossed out", "<Row>" + a + "<Cell/>" + sheettest.XMLCell("", "<S>Roy</S> Chen") + "</Row>", "2|a@x.com|Roy Chen (partly struck)"},
		{"a style that is its own parent", `<Row ss:StyleID="ring">` + a + "</Row>", "2|a@x.com"},
		{"an error", "<Row>" + a + `<Cell><Data ss:Type="Error">#N/A</Data></Cell></Row>`, "2|a@x.com|#N/A (error)"},
		{"a formula without its result", "<Row>" + a + `<Cell ss:Formula="=RC[3]"/></Row>`, "2|a@x.com|=RC[3] (unsaved)"},
	} {
		t.Run(tc.name, func(t *testing.T) { sheettest.WantRows(t, sheettest.XMLBook(tc.rows), opts{}, tc.want) })
	}
}

func TestDamagedSpreadsheetMLLosesNoRowQuietly(t *testing.T) {
	row := "<Row>" + sheettest.XMLCell("", "a@x.com") + "</Row>"
	for name, file := range map[string]string{
		"cut short":             strings.TrimSuffix(sheettest.XMLBook(row), "</Table></Worksheet></Workbook>"),
		"a row in a row":        sheettest.XMLBook("<Row>" + row + "</Row>"),
		"a row left open":       sheettest.XMLBook("<Row>" + sheettest.XMLCell("", "a@x.com")),
		"rows go back":          sheettest.XMLBook(row + `<Row ss:Index="2">` + sheettest.XMLCell("", "b@x.com") + "</Row>"),
		"cells go back":         sheettest.XMLBook("<Row>" + sheettest.XMLCell("", "a@x.com") + sheettest.XMLCell(`ss:Index="1"`, "b@x.com") + "</Row>"),
		"a value under a merge": sheettest.XMLBook("<Row>" + sheettest.XMLCell(`ss:MergeDown="1"`, "a@x.com") + "</Row>" + row),
		"two in one file":       sheettest.XMLBook(row) + sheettest.XMLBook(row),
		"a tag in a value":      sheettest.XMLBook("<Row>" + sheettest.XMLCell("", "Mia <a@x.com>") + "</Row>"),
	} {
		t.Run(name, func(t *testing.T) { sheettest.WantError(t, file, opts{}, "damaged") })
	}
	sheettest.WantError(t, sheettest.XMLBook(strings.Repeat("<a>", 600)), opts{}, "limit of 512")
	sheettest.WantError(t, sheettest.XMLBook("<Row>"+sheettest.XMLCell(`ss:Index="1001"`, "x")+"</Row>"), opts{}, "row 2", "1,000 columns")
}
