package web_test

import (
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

type opts = sheet.Options

func TestWebPageCells(t *testing.T) {
	const head = "<table><tr><th>status<th>email<th>surname"
	for _, tc := range []struct{ name, file, want string }{
		{"a cell over rows", head + "<tr><td rowspan=2>removed<td>a@x.com<tr><td>b@x.com<tr><td><td>c@x.com</table>", "2|removed|a@x.com\n3|removed|b@x.com\n4|c@x.com"},
		{"an empty cell over rows", head + "<tr><td rowspan=2><td>a@x.com<tr><td>b@x.com</table>", "2|a@x.com\n3|b@x.com"},
		{"no cell spans past its section", head + "<tbody><tr><td rowspan=0>removed<td>a@x.com<tr><td>b@x.com<tbody><tr><td><td>c@x.com</table>", "2|removed|a@x.com\n3|removed|b@x.com\n4|c@x.com"},
		{"a cell over columns", "<table><tr><th colspan=2>Desk<th>email<tr><td>B<td>12<td>a@x.com</table>", "2|B|12|a@x.com"},
		{"empty rows count", head + "<tr></tr><tr><td><td>a@x.com</table>", "3|a@x.com"},
		{"a number as it was before it was shown", `<table><tr><td>employee id<tr><td x:num="123456789012">1.23E+11</table>`, "2|123456789012"},
		{"zeros that are shown", `<table><tr><td>employee id<tr><td x:num="412">00412</table>`, "2|00412"},
		{"dates of 1904", `<!--<x:Date1904/>--><table><tr><td>email<td>end date<tr><td>a@x.com<td x:num=44623 style="mso-number-format:'Short Date'">4/3</table>`, "2|a@x.com|2026-03-04 (date)"},
		{"an escape beside Windows-1252", head + "<tr><td><td>a@x.com<td>M\xfcller-&#321;ata</table>", "2|a@x.com|Müller-Łata"},
		{"a rule for paper only", `<style>@media print { .a {display:none} .b {display:none} } .c td.x:hover {display:none}</style>` + head + `<tr class="a b c"><td><td class=x>a@x.com</table>`, "2|a@x.com"},
	} {
		t.Run(tc.name, func(t *testing.T) { sheettest.WantRows(t, tc.file, opts{}, tc.want) })
	}
}

func TestHiddenAndCrossedOutRowsOfAWebPage(t *testing.T) {
	const style = `<style>/* {} */ .h { DISPLAY: none !important } table.staff tr.gone > td, #r { text-decoration: underline line-through } .xl9 {text-line-through:single}</style>`
	for row, want := range map[string]string{
		`<tr style="display:none"><td>b@x.com`:                       "|hidden",
		`<tr hidden><td>b@x.com`:                                     "|hidden",
		`<tr class="odd h"><td>b@x.com`:                              "|hidden",
		`<tbody style="visibility:collapse"><td>b@x.com`:             "|hidden",
		`<tr><td class=h>b@x.com`:                                    "|hidden",
		`<tr><td><s>b@x.com</s>`:                                     " (struck)",
		`<tr><td> <del><a href=x>b@x.com</a></del>&nbsp;`:            " (struck)",
		`<tr class=gone><td>b@x.com`:                                 " (struck)",
		`<tr id=r><td style=text-decoration:none>b@x.com`:            " (struck)",
		`<tr><td class=xl9>b@x.com`:                                  " (struck)",
		`<tr><td><strike>` + sheettest.WebTable("b@x.com") + "</td>": " (struck)",
	} {
		t.Run(row, func(t *testing.T) {
			file := style + "<table class=staff><tr><td>email<tr><td>a@x.com" + row + "</table>"
			sheettest.WantRows(t, file, opts{}, "2|a@x.com\n3|b@x.com"+want)
		})
	}
}

func TestSeveralRostersOnAPageNeedADecision(t *testing.T) {
	first := sheettest.WebTable("employee id|status", "1|active")
	for name, second := range map[string]string{"with its header": sheettest.WebTable("employee id|status", "2|removed"), "without": sheettest.WebTable("|", "2|removed")} {
		t.Run(name, func(t *testing.T) {
			sheettest.WantError(t, first+second, opts{}, "--sheet 1 or --sheet 2", "--sheet all")
			sheettest.WantRows(t, first+second, opts{Sheet: "1"}, "2|1|active")
			if rows, _ := sheettest.Read(t, first+second, opts{Sheet: "all"}); !strings.HasSuffix(rows, "\n4|2|removed") {
				t.Errorf("got %s", rows)
			}
		})
	}
	sheettest.WantError(t, first, opts{Sheet: "Staff"}, `there is no table "Staff"`)
}

func TestWebPagesThatCannotBeRead(t *testing.T) {
	whole := sheettest.MHTML("quoted-printable", sheettest.WebTable("email", "a@x.com"))
	for file, want := range map[string]string{
		"<table><tr><td>email<tr><td>a@x.com</td></tr>":                                     "cut short",
		"<table><tr><td>email<tr><td>a@x.com<!-- <tr><td>b@x.com</table>":                   "cut short",
		`<table><tr><td>email<tr><td title="5>a@x.com<tr><td title="6>b@x.com</td></table>`: "row 2: a tag is not closed",
		"<!DOCTYPE html><html><body><form>Sign in</form></body></html>":                     "without a table",
		"<html><frameset><frame src=\"hr_files/sheet001.htm\"></frameset></html>":           "sheet001.htm",
		`<?xml version="1.0"?><employees><employee id="1"/></employees>`:                    "XML of another kind",
		"<employees><employee>1</employee></employees>":                                     "XML of another kind",
		whole[:len(whole)-12]: "(MHTML) is damaged or cut short",
		strings.Repeat("<div>", 513) + sheettest.WebTable("email"):    "limit of 512",
		strings.Repeat("<table><tr><td>", 200):                        "limit of 512",
		"<table><tr><td colspan=1000><td>email</table>":               "1,000 columns",
		sheettest.WebTable("email", strings.Repeat("x", 32769)) + " ": "32,768 characters",
	} {
		t.Run(want, func(t *testing.T) { sheettest.WantError(t, file, opts{}, want) })
	}
}
