package csvio_test

import (
	"encoding/base64"
	"html"
	"mime/quotedprintable"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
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

// webTable makes a table of rows whose cells are split at |.
func webTable(rows ...string) string {
	return "<table><tr><td>" + strings.ReplaceAll(strings.Join(rows, "<tr><td>"), "|", "<td>") + "</table>"
}

func asMHTML(transfer, page string) string {
	var body strings.Builder
	if transfer == "base64" {
		body.WriteString(base64.StdEncoding.EncodeToString([]byte(page)))
	} else {
		w := quotedprintable.NewWriter(&body)
		_, _ = w.Write([]byte(page))
		_ = w.Close()
	}
	const part = "\r\n--=_Next\r\nContent-Type: text/html; charset=\"windows-1252\"\r\n"
	return "MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n boundary=\"=_Next\"\r\n\r\nThis is a web archive.\r\n" +
		part + "\r\n<html><frameset><frame src=sheet001.htm></frameset></html>" +
		part + "Content-Transfer-Encoding: " + transfer + "\r\n\r\n" + body.String() + "\r\n--=_Next--\r\n"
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
		"UTF-16":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), `<meta charset="windows-1252">`+table),
		"Windows-1252":        encode(charmap.Windows1252, table),
		"a declared charset":  encode(charmap.Macintosh, `<meta http-equiv="Content-Type" content="text/html; charset=macintosh">`+table),
		"UTF-8 in name only":  encode(charmap.Windows1252, `<meta charset=utf-8>`+table),
		"UTF-8 all the same":  `<meta charset="iso-8859-1">` + table,
		"line breaks":         swap("Sales; EMEA", "Sales<br/>EMEA"),
		"a list":              swap("Sales; EMEA", "<ul><li>Sales<li>EMEA</ul>"),
		"a table in a cell":   swap("Sales; EMEA", webTable("Sales", "EMEA")),
		"each cell wrapped":   swap("<td>", "<td><table><tr><td>", "</td>", "</td></tr></table></td>"),
		"in a layout":         webTable("Staff list", "<img src=logo.png>|"+table, "Questions?|hr@example.com"),
		"among other tables":  webTable("Report|Staff", "Run by|hr@example.com") + table + webTable("Page 1 of 1"),
		"a hidden twin":       `<div style="display:none">` + table + "</div>" + table,
		"a header of its own": "<table>" + asHTMLRows(sample()[:1]) + "</table><table>" + asHTMLRows(sample()[1:]) + "</table>",
		"text not shown":      swap("Chen<", `Chen<span hidden>sort key</span><script>x("<td>")</script><!-- <tr> --><`),
		"IDs as formulas":     swap("00101", `="00101"`),
		"IDs by their format": swap("<td>00101", `<td style='mso-number-format:"00000"'>101`),
		"a bare address":      swap("mia.chen@example.com", "Mia Chen <mia.chen@example.com>"),
		"checkboxes":          swap(">no<", "><input type=checkbox disabled><", ">yes<", `><input type="checkbox" checked="checked" /><`),
		"Excel":               testFile(t, "markup/excel.htm"),
		"LibreOffice":         testFile(t, "markup/libreoffice.html"),
		"MHTML":               asMHTML("quoted-printable", testFile(t, "markup/excel.htm")),
		"MHTML in base64":     asMHTML("base64", encode(charmap.Windows1252, table)),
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

func TestWebPageCells(t *testing.T) {
	const head = "<table><tr><th>status<th>email<th>surname"
	for _, tc := range []struct{ name, file, want string }{
		{"a cell over rows", head + "<tr><td rowspan=2>removed<td>a@x.com<tr><td>b@x.com<tr><td><td>c@x.com</table>", "2|a@x.com|removed\n3|b@x.com|removed\n4|c@x.com"},
		{"an empty cell over rows", head + "<tr><td rowspan=2><td>a@x.com<tr><td>b@x.com</table>", "2|a@x.com\n3|b@x.com"},
		{"no cell spans past its section", head + "<tbody><tr><td rowspan=0>removed<td>a@x.com<tr><td>b@x.com<tbody><tr><td><td>c@x.com</table>", "2|a@x.com|removed\n3|b@x.com|removed\n4|c@x.com"},
		{"a cell over columns", "<table><tr><th colspan=2>Desk<th>email<tr><td>B<td>12<td>a@x.com</table>", "2|a@x.com"},
		{"empty rows count", head + "<tr></tr><tr><td><td>a@x.com</table>", "3|a@x.com"},
		{"a number as it was before it was shown", `<table><tr><td>employee id<tr><td x:num="123456789012">1.23E+11</table>`, "2|123456789012"},
		{"zeros that are shown", `<table><tr><td>employee id<tr><td x:num="412">00412</table>`, "2|00412"},
		{"dates of 1904", `<!--<x:Date1904/>--><table><tr><td>email<td>end date<tr><td>a@x.com<td x:num=44623 style="mso-number-format:'Short Date'">4/3</table>`, "2|a@x.com|2026-03-04"},
		{"an escape beside Windows-1252", head + "<tr><td><td>a@x.com<td>M\xfcller-&#321;ata</table>", "2|a@x.com|Müller-Łata"},
		{"a rule for paper only", `<style>@media print { .a {display:none} .b {display:none} } .c td.x:hover {display:none}</style>` + head + `<tr class="a b c"><td><td class=x>a@x.com</table>`, "2|a@x.com"},
	} {
		t.Run(tc.name, func(t *testing.T) { wantRows(t, tc.file, opts{}, tc.want) })
	}
}

func TestHiddenAndCrossedOutRowsOfAWebPage(t *testing.T) {
	const style = `<style>/* {} */ .h { DISPLAY: none !important } table.staff tr.gone > td, #r { text-decoration: underline line-through } .xl9 {text-line-through:single}</style>`
	for row, want := range map[string]string{
		`<tr style="display:none"><td>b@x.com`:             "hidden",
		`<tr hidden><td>b@x.com`:                           "hidden",
		`<tr class="odd h"><td>b@x.com`:                    "hidden",
		`<tbody style="visibility:collapse"><td>b@x.com`:   "hidden",
		`<tr><td class=h>b@x.com`:                          "hidden",
		`<tr><td><s>b@x.com</s>`:                           "crossed out",
		`<tr><td> <del><a href=x>b@x.com</a></del>&nbsp;`:  "crossed out",
		`<tr class=gone><td>b@x.com`:                       "crossed out",
		`<tr id=r><td style=text-decoration:none>b@x.com`:  "crossed out",
		`<tr><td class=xl9>b@x.com`:                        "crossed out",
		`<tr><td><strike>` + webTable("b@x.com") + "</td>": "crossed out",
	} {
		t.Run(row, func(t *testing.T) {
			file := style + "<table class=staff><tr><td>email<tr><td>a@x.com" + row + "</table>"
			wantError(t, file, opts{}, "row 3: this row is "+want)
			wantRows(t, file, opts{HiddenRows: "skip"}, "2|a@x.com\n3|b@x.com|hidden_row")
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

func TestSeveralRostersOnAPageNeedADecision(t *testing.T) {
	first := webTable("employee id|status", "1|active")
	for name, second := range map[string]string{"with its header": webTable("employee id|status", "2|removed"), "without": webTable("|", "2|removed")} {
		t.Run(name, func(t *testing.T) {
			wantError(t, first+second, opts{}, "--sheet 1 or --sheet 2", "--sheet all")
			wantRows(t, first+second, opts{Sheet: "1"}, "2|1|active")
			if rows, _ := mustRead(t, first+second, opts{Sheet: "all"}); !strings.HasSuffix(brief(rows), "\n4|2|removed") {
				t.Errorf("got %s", brief(rows))
			}
		})
	}
	wantError(t, first, opts{Sheet: "Staff"}, `there is no table "Staff"`)
}

func TestWebPagesThatCannotBeRead(t *testing.T) {
	whole := asMHTML("quoted-printable", webTable("email", "a@x.com"))
	for file, want := range map[string]string{
		"<table><tr><td>email<tr><td>a@x.com</td></tr>":                                     "cut short",
		"<table><tr><td>email<tr><td>a@x.com<!-- <tr><td>b@x.com</table>":                   "cut short",
		`<table><tr><td>email<tr><td title="5>a@x.com<tr><td title="6>b@x.com</td></table>`: "row 2: a tag is not closed",
		"<!DOCTYPE html><html><body><form>Sign in</form></body></html>":                     "without a table",
		"<html><frameset><frame src=\"hr_files/sheet001.htm\"></frameset></html>":           "sheet001.htm",
		`<?xml version="1.0"?><employees><employee id="1"/></employees>`:                    "XML of another kind",
		"<employees><employee>1</employee></employees>":                                     "XML of another kind",
		whole[:len(whole)-12]:                               "(MHTML) is damaged or cut short",
		strings.Repeat("<div>", 513) + webTable("email"):    "limit of 512",
		strings.Repeat("<table><tr><td>", 200):              "limit of 512",
		"<table><tr><td colspan=1000><td>email</table>":     "1,000 columns",
		webTable("email", strings.Repeat("x", 32769)) + " ": "32,768 characters",
	} {
		t.Run(want, func(t *testing.T) { wantError(t, file, opts{}, want) })
	}
}

func TestTagsInACellDoNotMakeAWebPage(t *testing.T) {
	wantRows(t, "email,notes\na@x.com,<table><tr><td>x</table>\n", opts{}, "2|a@x.com")
	wantRows(t, "<a@x.com>\nMia <b@x.com>\n", opts{}, "1|a@x.com\n2|b@x.com")
	wantRows(t, "<Email>,<Status>\na@x.com,active\n", opts{}, "2|a@x.com|active")
}
