package xlsx_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

type opts = sheet.Options

// bookOf returns a workbook with one number in a format, and a name beside it.
func bookOf(t *testing.T, value any, format string) string {
	t.Helper()
	b := excelize.NewFile()
	style, err := b.NewStyle(&excelize.Style{CustomNumFmt: &format})
	err = errors.Join(err, b.SetSheetRow("Sheet1", "A1", &[]any{"member_id"}), b.SetSheetRow("Sheet1", "A2", &[]any{value, "Müller"}), b.SetCellStyle("Sheet1", "A2", "A2", style))
	var file strings.Builder
	if err = errors.Join(err, b.Write(&file)); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestNumbersAreShownAsTheirFormatsMeanThem(t *testing.T) {
	for _, tc := range []struct {
		value        any
		format, want string
	}{
		{123000000000, "0.00E+00", "123000000000"},
		{999999999999999, "General", "999999999999999"},
		{1234567, "#,##0.00", "1234567"},
		{42, `"E"\-000\-00`, "E-000-42"},
		{1234567, "0000", "1234567"},
		{42, "0_ ;[Red]-0", "42"},
		{0.1 + 0.2, "General", "0.3"},
		{int64(1234567890123456789), "General", "1234567890123456789 (rounded)"},
		{46085, "d-mmm", "2026-03-04 (date)"},
	} {
		t.Run(fmt.Sprint(tc.value, tc.format), func(t *testing.T) {
			sheettest.WantRows(t, bookOf(t, tc.value, tc.format), opts{}, "2|"+tc.want+"|Müller")
		})
	}
}

func TestAMergedCellBelongsToEachOfItsRows(t *testing.T) {
	const rows = `<row><c><v>7</v></c><c t="str"><v>Chen</v></c></row><row><c><v>8</v></c></row><row><c><v>9</v></c></row>`
	sheettest.WantRows(t, sheettest.RawBook(rows+`</sheetData><mergeCell ref="B2:B3"/>`), opts{}, "2|7|Chen\n3|8|Chen\n4|9")
}

func TestCellsMayBeNamedByTheirColumnsNumber(t *testing.T) {
	g := sheettest.WantRows(t, sheettest.RawBook(`<row><c r="0"><v>7</v></c><c r="2"><v>9</v></c></row></sheetData>`), opts{}, "2|7|9")
	if top, _ := g.Top(); top[1].Cell(2) != "9" {
		t.Errorf("got %q", top[1].Cells)
	}
	sheettest.WantError(t, sheettest.RawBook(`<row><c r="2"><v>7</v></c><c r="2"><v>9</v></c></row></sheetData>`), opts{}, "damaged")
}

func TestFontsThatCrossOut(t *testing.T) {
	for name, tc := range map[string]struct {
		change *strings.Replacer
		struck bool
	}{
		"plain":        {strings.NewReplacer(), true},
		"switched off": {strings.NewReplacer(`<strike val="1"/>`, `<strike val="false"/>`), false},
		"after a font in two forms": {strings.NewReplacer(
			`<fonts count="2"><font>`, `<fonts count="2"><mc:AlternateContent><mc:Choice Requires="hs"><font/></mc:Choice><mc:Fallback><font>`,
			`</font><font><strike`, `</font></mc:Fallback></mc:AlternateContent><font><strike`), true},
	} {
		file := sheettest.Repack(t, sheettest.File(t, "workbooks/struck-row.xlsx"), func(name, content string) (string, string) { return name, tc.change.Replace(content) })
		if rows, _ := sheettest.Read(t, file, opts{}); strings.Contains(rows, "jose@example.com (struck)") != tc.struck {
			t.Errorf("%s: got %s", name, rows)
		}
	}
}

func TestCellsAsOtherProgramsWriteThem(t *testing.T) {
	for cell, want := range map[string]string{
		`<c t="str"><f>PROPER(C2)</f><v>Chen</v></c>`:                        "|Chen",
		`<c t="str"><f>IF(1,"")</f><v></v></c>`:                              "",
		`<c><f>PROPER(C2)</f><v/></c>`:                                       "|=PROPER(C2) (unsaved)",
		`<c t="e"><f>NA()</f><v>#N/A</v></c>`:                                "|#N/A (error)",
		`<c t="inlineStr"><is><t>山田</t><rPh><t>ヤマダ</t></rPh></is></c>`:       "|山田",
		`<x:c t="inlineStr"><x:is><x:t>de_x000D_&#10;Wit</x:t></x:is></x:c>`: "|de\r\nWit",
		`<c r="B2"><v>1.23E+11</v></c>`:                                      "|123000000000",
	} {
		t.Run(cell, func(t *testing.T) {
			sheettest.WantRows(t, sheettest.RawBook(`<row><c><v>7</v></c>`+cell+`</row></sheetData></worksheet>`), opts{}, "2|7"+want)
		})
	}
}

func TestADamagedSheetLosesNoRowQuietly(t *testing.T) {
	sheettest.WantRows(t, sheettest.RawBook(`<row><c><v>7</v></c></row></sheetData></worksheet>`), opts{}, "2|7")
	for _, rest := range []string{
		`<row><c><v>7</v></c></row>`,
		`<row><c><v>7</v></c></row><row><c><v>8 & 9</v></c></row></sheetData></worksheet>`,
		`<row><c t="s"><v>7</v></c></row></sheetData></worksheet>`,
		`<row r="1"><c><v>7</v></c></row></sheetData></worksheet>`,
	} {
		t.Run(rest, func(t *testing.T) { sheettest.WantError(t, sheettest.RawBook(rest), opts{}, "damaged") })
	}
}

// The people in these files are made up.
func TestWorkbooksAsOtherProgramsWriteThem(t *testing.T) {
	const leavers = "2|412|zoe@example.com|Terminated\n3|77|jose@example.com|Terminated|2026-01-02 (date)\n4|9|mia@example.com|Terminated"
	for name, want := range map[string]string{
		"inline-v-and-is": leavers, "workbook-at-zip-root": leavers, "part-name-case": leavers,
		"utf16-part": leavers, "repeated-row-element": leavers,
		"sheetjs-id-zeros": "2|00412|zoe@example.com|Active\n3|00077|jose@example.com|Terminated|2026-01-02 (date)",
	} {
		t.Run(name, func(t *testing.T) { sheettest.WantRows(t, sheettest.File(t, "workbooks/"+name+".xlsx"), opts{}, want) })
	}
}

func TestPartsAreFoundWhateverTheirNamesAndEncodings(t *testing.T) {
	book := bookOf(t, 101, "00000")
	encoded := func(label string, enc encoding.Encoding) func(name, content string) (string, string) {
		return func(name, content string) (string, string) {
			return name, sheettest.Encode(enc, strings.Replace(content, `encoding="UTF-8"`, `encoding="`+label+`"`, 1))
		}
	}
	for name, change := range map[string]func(name, content string) (string, string){
		"capitals":      func(n, c string) (string, string) { return strings.ToUpper(n), c },
		"backslashes":   func(n, c string) (string, string) { return strings.ReplaceAll(n, "/", `\`), c },
		"a first slash": func(n, c string) (string, string) { return "/" + n, c },
		"escaped names": func(n, c string) (string, string) {
			return strings.Replace(n, "sheet1", "our staff", 1), strings.ReplaceAll(c, "sheet1.xml", "our%20staff.xml")
		},
		"another folder": func(n, c string) (string, string) {
			return strings.Replace(n, "xl/", "book/", 1), strings.ReplaceAll(c, "xl/", "book/")
		},
		"targets from the root": func(n, c string) (string, string) {
			return n, strings.ReplaceAll(c, `Target="worksheets/`, `Target="xl/worksheets/`)
		},
		"no list of parts": func(n, c string) (string, string) { return strings.TrimPrefix(n, "_rels/.rels"), c },
		"a mark":           func(n, c string) (string, string) { return n, "\uFEFF" + c },
		"UTF-16BE":         encoded("UTF-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 unmarked":  encoded("UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16 in name":   encoded("utf-16", unicode.UTF8),
		"GB 18030":         encoded("GB18030", simplifiedchinese.GB18030),
	} {
		t.Run(name, func(t *testing.T) {
			sheettest.WantRows(t, sheettest.Repack(t, book, change), opts{}, "2|00101|Müller")
		})
	}
}
