package csvio_test

import (
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func xmlCell(attributes, text string) string {
	return "<Cell " + attributes + `><Data ss:Type="String">` + text + "</Data></Cell>"
}

// xmlBook is SpreadsheetML around the rows below a header of email, status and surname.
func xmlBook(rows string) string {
	return `<Workbook><Styles><Style ss:ID="gone"><Font ss:StrikeThrough="1"/></Style><Style ss:ID="heir" ss:Parent="gone"/><Style ss:ID="ring" ss:Parent="ring"/></Styles>` +
		`<Worksheet ss:Name="Staff"><Table><Row>` + xmlCell("", "email") + xmlCell("", "status") + xmlCell("", "surname") + "</Row>" + rows + "</Table></Worksheet></Workbook>"
}

func TestEverySpreadsheetMLFormGivesTheSameRows(t *testing.T) {
	plain := testFile(t, "markup/excel.xml")
	declared := func(name string) string { return strings.Replace(plain, `"1.0"`, `"1.0" encoding="`+name+`"`, 1) }
	for name, file := range map[string]string{
		"plain":               plain,
		"after empty lines":   "\uFEFF\r\n\r\n" + plain,
		"with prefixes":       regexp.MustCompile(`<(/?)([A-Z])`).ReplaceAllString(plain, "<${1}ss:$2"),
		"UTF-16":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), declared("UTF-16")),
		"UTF-16 in name only": declared("utf-16"),
		"a declared encoding": encode(charmap.Macintosh, declared("macintosh")),
		"a bare ampersand":    strings.Replace(plain, "R&amp;D", "R&D", 1),
		"a page after it":     plain + "<html><body>Done</body></html>",
	} {
		t.Run(name, func(t *testing.T) {
			rows, layout := mustRead(t, file, opts{})
			if rows[0].Number != 5 || layout.Format != "xml" || layout.Sheet != "Staff" {
				t.Errorf("row %d, layout %+v", rows[0].Number, layout)
			}
			wantSample(t, rows)
		})
	}
	wantRows(t, plain, opts{Sheet: "last year"}, "2|sam.roy@example.com")
}

func TestSpreadsheetMLCells(t *testing.T) {
	a, b := xmlCell("", "a@x.com"), xmlCell("", "b@x.com")
	for _, tc := range []struct{ name, rows, want string }{
		{"a gap", "<Row>" + a + xmlCell(`ss:Index="3"`, "Chen") + "</Row>", "2|a@x.com|Chen"},
		{"merged across", "<Row>" + xmlCell(`ss:MergeAcross="1"`, "a@x.com") + xmlCell("", "Chen") + "</Row>", "2|a@x.com|Chen"},
		{"merged down", "<Row>" + a + xmlCell(`ss:MergeDown="1"`, "removed") + "</Row><Row>" + b + xmlCell(`ss:Index="3"`, "Roy") + "</Row><Row>" + a + "</Row>", "2|a@x.com|removed\n3|b@x.com|Roy|removed\n4|a@x.com"},
		{"merged down, and a blank below", "<Row>" + a + xmlCell(`ss:MergeDown="1"`, "removed") + "</Row><Row>" + b + "<Cell/>" + xmlCell("", "Roy") + "</Row>", "2|a@x.com|removed\n3|b@x.com|Roy|removed"},
		{"a run of empty rows", `<Row ss:Span="2"/><Row>` + a + "</Row>", "5|a@x.com"},
		{"hidden", `<Row ss:Hidden="1">` + a + "</Row>", "2|a@x.com|hidden_row"},
		{"crossed out", "<Row>" + xmlCell(`ss:StyleID="heir"`, "a@x.com") + "</Row>", "2|a@x.com|hidden_row"},
		{"crossed out by its row", `<Row ss:StyleID="gone">` + a + "</Row>", "2|a@x.com|hidden_row"},
		{"partly crossed out", "<Row>" + a + "<Cell/>" + xmlCell("", "<S>Roy</S> Chen") + "</Row>", "2|a@x.com|Roy Chen|!surname:bad_value"},
		{"a style that is its own parent", `<Row ss:StyleID="ring">` + a + "</Row>", "2|a@x.com"},
		{"an error", "<Row>" + a + `<Cell><Data ss:Type="Error">#N/A</Data></Cell></Row>`, "2|a@x.com|!status:bad_value"},
		{"a formula without its result", "<Row>" + a + `<Cell ss:Formula="=RC[3]"/></Row>`, "2|a@x.com|!status:bad_value"},
	} {
		t.Run(tc.name, func(t *testing.T) { wantRows(t, xmlBook(tc.rows), opts{HiddenRows: "skip"}, tc.want) })
	}
}

func TestDamagedSpreadsheetMLLosesNoRowQuietly(t *testing.T) {
	row := "<Row>" + xmlCell("", "a@x.com") + "</Row>"
	for name, file := range map[string]string{
		"cut short":             strings.TrimSuffix(xmlBook(row), "</Table></Worksheet></Workbook>"),
		"a row in a row":        xmlBook("<Row>" + row + "</Row>"),
		"a row left open":       xmlBook("<Row>" + xmlCell("", "a@x.com")),
		"rows go back":          xmlBook(row + `<Row ss:Index="2">` + xmlCell("", "b@x.com") + "</Row>"),
		"cells go back":         xmlBook("<Row>" + xmlCell("", "a@x.com") + xmlCell(`ss:Index="1"`, "b@x.com") + "</Row>"),
		"a value under a merge": xmlBook("<Row>" + xmlCell(`ss:MergeDown="1"`, "a@x.com") + "</Row>" + row),
		"two in one file":       xmlBook(row) + xmlBook(row),
		"a tag in a value":      xmlBook("<Row>" + xmlCell("", "Mia <a@x.com>") + "</Row>"),
	} {
		t.Run(name, func(t *testing.T) { wantError(t, file, opts{}, "damaged") })
	}
	wantError(t, xmlBook(strings.Repeat("<a>", 600)), opts{}, "limit of 512")
	wantError(t, xmlBook("<Row>"+xmlCell(`ss:Index="1001"`, "x")+"</Row>"), opts{}, "row 2", "1,000 columns")
}
