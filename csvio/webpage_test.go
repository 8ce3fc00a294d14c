package csvio_test

import (
	"html"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

func asHTMLRows(table [][]string) string {
	var b strings.Builder
	for _, row := range table {
		b.WriteString("<tr>")
		for _, cell := range row {
			b.WriteString("<td>" + html.EscapeString(cell) + "</td>")
		}
		b.WriteString("</tr>\n")
	}
	return b.String()
}

// webPageForms returns the sample as programs put it in web pages.
func webPageForms(t testing.TB) map[string]string {
	rows := asHTMLRows(sample())
	table := "<table>" + rows + "</table>"
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(table) }
	return map[string]string{
		"a table alone":       table,
		"rows alone":          rows,
		"in a div":            "\n<div>" + table + "</div>",
		"after a title":       "Staff list<br>" + table,
		"XHTML":               `<?xml version="1.0"?><!DOCTYPE html><html><head><title/><script src="a.js"/></head><body>` + table + "</body></html>",
		"capitals":            swap("<td>", "<TD NOWRAP>", "</td>", "</TH>", "tr>", "TR>", "table>", "TABLE>"),
		"no end tags":         swap("</td>", "", "</tr>", ""),
		"no end of the table": "<html><body><table>" + rows + "</body></html>",
		"open fonts":          strings.Repeat("<p>", 600) + swap("<td>", "<td><font size=2><b>\n  "),
		"UTF-16":              sheettest.Encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), `<meta charset="windows-1252">`+table),
		"Windows-1252":        sheettest.Encode(charmap.Windows1252, table),
		"a declared charset":  sheettest.Encode(charmap.Macintosh, `<meta http-equiv="Content-Type" content="text/html; charset=macintosh">`+table),
		"UTF-8 in name only":  sheettest.Encode(charmap.Windows1252, `<meta charset=utf-8>`+table),
		"UTF-8 all the same":  `<meta charset="iso-8859-1">` + table,
		"line breaks":         swap("Sales; EMEA", "Sales<br/>EMEA"),
		"a list":              swap("Sales; EMEA", "<ul><li>Sales<li>EMEA</ul>"),
		"a table in a cell":   swap("Sales; EMEA", sheettest.WebTable("Sales", "EMEA")),
		"each cell wrapped":   swap("<td>", "<td><table><tr><td>", "</td>", "</td></tr></table></td>"),
		"in a layout":         sheettest.WebTable("Staff list", "<img src=logo.png>|"+table, "Questions?|hr@example.com"),
		"among other tables":  sheettest.WebTable("Report|Staff", "Run by|hr@example.com") + table + sheettest.WebTable("Page 1 of 1"),
		"a hidden twin":       `<div style="display:none">` + table + "</div>" + table,
		"a header of its own": "<table>" + asHTMLRows(sample()[:1]) + "</table><table>" + asHTMLRows(sample()[1:]) + "</table>",
		"text not shown":      swap("Chen<", `Chen<span hidden>sort key</span><script>x("<td>")</script><!-- <tr> --><`),
		"IDs as formulas":     swap("00101", `="00101"`),
		"IDs by their format": swap("<td>00101", `<td style='mso-number-format:"00000"'>101`),
		"a bare address":      swap("mia.chen@example.com", "Mia Chen <mia.chen@example.com>"),
		"checkboxes":          swap(">no<", "><input type=checkbox disabled><", ">yes<", `><input type="checkbox" checked="checked" /><`),
		"Excel":               testFile(t, "markup/excel.htm"),
		"LibreOffice":         testFile(t, "markup/libreoffice.html"),
		"MHTML":               sheettest.MHTML("quoted-printable", testFile(t, "markup/excel.htm")),
		"MHTML in base64":     sheettest.MHTML("base64", sheettest.Encode(charmap.Windows1252, table)),
	}
}

func TestEveryWebPageGivesTheSameRows(t *testing.T) {
	for name, file := range webPageForms(t) {
		t.Run(name, func(t *testing.T) {
			rows, layout := mustRead(t, file, opts{})
			wantSample(t, rows)
			if layout.Format != "html" || layout.Separator != "" {
				t.Errorf("layout: %+v", layout)
			}
		})
	}
}

func TestAHiddenColumnOfAWebPageIsNoted(t *testing.T) {
	for _, file := range []string{
		"<table><col><col style='display:none'><tr><td>email<td>status<tr><td>a@x.com<td>removed</table>",
		"<table><tr><td>email<td hidden>status<tr><td>a@x.com<td hidden>removed</table>",
	} {
		wantNote(t, wantRows(t, file, opts{}, "2|a@x.com|removed"), "Column 2 is hidden")
	}
}
