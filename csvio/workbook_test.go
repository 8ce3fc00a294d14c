package csvio_test

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

// book builds a workbook on excelize, whose first sheet is Sheet1.
type book struct {
	*excelize.File
	t testing.TB
}

func newBook(t testing.TB, table [][]string) book {
	b := book{excelize.NewFile(), t}
	b.fill("Sheet1", table)
	return b
}

func (b book) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b book) fill(sheet string, table [][]string) {
	_, err := b.NewSheet(sheet)
	b.must(err)
	for i, row := range table {
		b.must(b.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
	}
}

func (b book) set(cell string, value any, format string) {
	b.must(b.SetCellValue("Sheet1", cell, value))
	if format != "" {
		style, err := b.NewStyle(&excelize.Style{CustomNumFmt: &format})
		b.must(err)
		b.must(b.SetCellStyle("Sheet1", cell, cell, style))
	}
}

func (b book) String() string {
	buf, err := b.WriteToBuffer()
	b.must(err)
	return buf.String()
}

// rawBook is a workbook around the XML of its rows, for what excelize does not write.
func rawBook(sheetData string) string {
	const rel = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/></Relationships>`
	return zipOf(map[string]string{
		"_rels/.rels":                fmt.Sprintf(rel, "officeDocument", "xl/workbook.xml"),
		"xl/workbook.xml":            `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="Staff" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": fmt.Sprintf(rel, "worksheet", "/xl/worksheets/staff.xml"),
		"xl/worksheets/staff.xml": `<worksheet><sheetData><row><c t="str"><v>member_id</v></c><c t="str"><v>surname</v></c></row>` +
			sheetData,
	})
}

func TestEveryWorkbookFormGivesTheSameRows(t *testing.T) {
	march, january := time.Date(2026, 3, 4, 0, 0, 0, 0, time.UTC), time.Date(2026, 1, 31, 17, 30, 0, 0, time.UTC)
	for name, change := range map[string]func(book){
		"text":       func(book) {},
		"real dates": func(b book) { b.set("H3", march, ""); b.set("H5", january, `[$-409]d\-mmm\-yy;@`) },
		"dates of 1904": func(b book) {
			b.must(b.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
			b.set("H3", 46085-1462, "m/d/yy")
		},
		"serials":     func(b book) { b.set("H3", 46085, "") },
		"padded IDs":  func(b book) { b.set("B2", 101, "00000"); b.set("B3", 102, `"00"0`) },
		"true, false": func(b book) { b.set("G3", false, ""); b.set("G5", true, "") },
		"links": func(b book) {
			b.set("A2", "Write to Mia", "")
			b.must(b.SetCellHyperLink("Sheet1", "A2", "mailto:Mia.Chen@example.com?subject=Hi", "External"))
			b.must(b.SetCellHyperLink("Sheet1", "A3", "mailto:typed.over@example.com", "External"))
		},
		"rich text": func(b book) {
			b.must(b.SetCellRichText("Sheet1", "D2", []excelize.RichTextRun{{Text: "Ch"}, {Text: "en", Font: &excelize.Font{Bold: true}}}))
		},
		"merged title": func(b book) {
			b.must(b.InsertRows("Sheet1", 1, 3))
			b.must(b.InsertCols("Sheet1", "A", 1))
			b.set("B1", "Staff, March", "")
			b.must(b.MergeCell("Sheet1", "B1", "I2"))
		},
		"a remark beside the table": func(b book) { b.set("K3", "ask Ana", "") },
		"a hidden column":           func(b book) { b.must(b.SetColVisible("Sheet1", "B", false)) },
		"a hidden empty row":        func(b book) { b.must(b.SetRowVisible("Sheet1", 9, false)) },
		"other sheets": func(b book) {
			b.fill("Read me", [][]string{{"email", "the address that someone signs in with"}, {"status", "active or removed"}})
			b.fill("Cover", [][]string{{"Staff list"}, {"Contact", "hr@example.com"}})
			b.fill("Last year", sample())
			b.must(b.SetSheetVisible("Last year", false))
			b.must(b.MoveSheet("Cover", "Sheet1"))
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBook(t, sample())
			change(b)
			rows, layout := mustRead(t, b.String(), opts{})
			wantSample(t, rows)
			if layout.Format != "xlsx" || layout.Sheet != "Sheet1" {
				t.Errorf("layout: %+v", layout)
			}
		})
	}
}

func TestNumbersAsIDs(t *testing.T) {
	for _, tc := range []struct {
		value        any
		format, want string
	}{
		{123000000000, "0.00E+00", "123000000000"},
		{999999999999999, "", "999999999999999"},
		{1234567, "#,##0.00", "1234567"},
		{42, `"E"\-000\-00`, "E-000-42"},
		{1234567, "0000", "1234567"},
		{42, "0_ ;[Red]-0", "42"},
		{0.1 + 0.2, "", "0.3"},
		{int64(1234567890123456789), "", "!external_id:bad_value"},
		{46085, "d-mmm", "!external_id:bad_value"},
	} {
		t.Run(fmt.Sprint(tc.value, tc.format), func(t *testing.T) {
			b := newBook(t, [][]string{{"external_id"}})
			b.set("A2", tc.value, tc.format)
			wantRows(t, b.String(), opts{}, "2|"+tc.want)
		})
	}
}

func TestCellsAsOtherProgramsWriteThem(t *testing.T) {
	for cell, want := range map[string]string{
		`<c t="str"><f>PROPER(C2)</f><v>Chen</v></c>`:                        "|Chen",
		`<c t="str"><f>IF(1,"")</f><v></v></c>`:                              "",
		`<c><f>PROPER(C2)</f><v/></c>`:                                       "|!surname:bad_value",
		`<c t="e"><f>NA()</f><v>#N/A</v></c>`:                                "|!surname:bad_value",
		`<c t="inlineStr"><is><t>山田</t><rPh><t>ヤマダ</t></rPh></is></c>`:       "|山田",
		`<x:c t="inlineStr"><x:is><x:t>de_x000D_&#10;Wit</x:t></x:is></x:c>`: "|de Wit",
		`<c r="B2"><v>1.23E+11</v></c>`:                                      "|123000000000",
	} {
		t.Run(cell, func(t *testing.T) {
			wantRows(t, rawBook(`<row><c><v>7</v></c>`+cell+`</row></sheetData></worksheet>`), opts{}, "2|7"+want)
		})
	}
}

func TestADamagedSheetLosesNoRowQuietly(t *testing.T) {
	wantRows(t, rawBook(`<row><c><v>7</v></c></row></sheetData></worksheet>`), opts{}, "2|7")
	for _, rest := range []string{
		`<row><c><v>7</v></c></row>`,
		`<row><c><v>7</v></c></row><row><c><v>8 & 9</v></c></row></sheetData></worksheet>`,
		`<row><c t="s"><v>7</v></c></row></sheetData></worksheet>`,
		`<row r="1"><c><v>7</v></c></row></sheetData></worksheet>`,
	} {
		t.Run(rest, func(t *testing.T) { wantError(t, rawBook(rest), opts{}, "damaged") })
	}
}

func TestAMergedCellBelongsToEachOfItsRows(t *testing.T) {
	b := newBook(t, [][]string{{"email", "status"}, {"a@x.com", "removed"}, {"b@x.com"}, {"c@x.com"}})
	b.must(b.MergeCell("Sheet1", "B2", "B3"))
	wantRows(t, b.String(), opts{}, "2|a@x.com|removed\n3|b@x.com|removed\n4|c@x.com")
}

func TestHiddenRowsNeedADecision(t *testing.T) {
	b := newBook(t, [][]string{{"email", "status"}, {"a@x.com"}, {"b@x.com", "removed"}})
	b.must(b.SetRowVisible("Sheet1", 3, false))
	wantError(t, b.String(), opts{}, "row 3", "--hidden-rows include", "--hidden-rows skip")
	wantRows(t, b.String(), opts{HiddenRows: "include"}, "2|a@x.com\n3|b@x.com|removed")
	wantRows(t, b.String(), opts{HiddenRows: "skip"}, "2|a@x.com\n3|b@x.com|removed|hidden_row")
}

func TestTwoRostersNeedASheet(t *testing.T) {
	b := newBook(t, [][]string{{"email"}, {"a@x.com"}})
	b.fill("Leavers", [][]string{{"b@x.com"}})
	wantError(t, b.String(), opts{}, "--sheet Sheet1 or --sheet Leavers")
	wantError(t, b.String(), opts{Sheet: "Joiners"}, `no sheet "Joiners"`, "--sheet Leavers")
	wantRows(t, b.String(), opts{Sheet: "leavers"}, "1|b@x.com")
}

func testFile(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// The people in these files are made up.
func TestWorkbooksAsOtherProgramsWriteThem(t *testing.T) {
	const leavers = "2|zoe@example.com|412|removed\n3|jose@example.com|77|removed|2026-01-02\n4|mia@example.com|9|removed"
	for name, want := range map[string]string{
		"inline-v-and-is": leavers, "workbook-at-zip-root": leavers, "part-name-case": leavers,
		"utf16-part": leavers, "repeated-row-element": leavers,
		"sheetjs-id-zeros": "2|zoe@example.com|00412|active\n3|jose@example.com|00077|removed|2026-01-02",
	} {
		t.Run(name, func(t *testing.T) { wantRows(t, testFile(t, "workbooks/"+name+".xlsx"), opts{}, want) })
	}
}

// repack returns a workbook with each of its parts changed. A blank name drops the part.
func repack(t *testing.T, file string, change func(name, content string) (string, string)) string {
	t.Helper()
	archive, err := zip.NewReader(strings.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	parts := map[string]string{}
	for _, f := range archive.File {
		data, err := fs.ReadFile(archive, f.Name)
		if err != nil {
			t.Fatal(err)
		}
		if name, content := change(f.Name, string(data)); name != "" {
			parts[name] = content
		}
	}
	return zipOf(parts)
}

func TestPartsAreFoundWhateverTheirNamesAndEncodings(t *testing.T) {
	b := newBook(t, sample())
	b.set("B2", 101, "00000")
	encoded := func(label string, enc encoding.Encoding) func(name, content string) (string, string) {
		return func(name, content string) (string, string) {
			return name, encode(enc, strings.Replace(content, `encoding="UTF-8"`, `encoding="`+label+`"`, 1))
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
			rows, _ := mustRead(t, repack(t, b.String(), change), opts{})
			wantSample(t, rows)
		})
	}
}

func TestCrossedOutRowsAreLikeHiddenOnes(t *testing.T) {
	file := testFile(t, "workbooks/struck-row.xlsx")
	const rows = "2|zoe@example.com|412|removed\n3|jose@example.com|77|removed|2026-01-02%s\n4|mia@example.com|9|removed"
	wantError(t, file, opts{}, "row 3: this row is crossed out", "--hidden-rows include", "--hidden-rows skip")
	wantRows(t, file, opts{HiddenRows: "include"}, fmt.Sprintf(rows, ""))
	wantRows(t, file, opts{HiddenRows: "skip"}, fmt.Sprintf(rows, "|hidden_row"))
}

func TestCrossedOutCells(t *testing.T) {
	struck, plain := &excelize.Font{Strike: true}, &excelize.Font{Bold: true}
	const row = "2|a@x.com|Chen|removed"
	for _, tc := range []struct {
		name, cell string
		runs       []excelize.RichTextRun
		want       string
	}{
		{"the name", "B2", nil, row + "|hidden_row"},
		{"the status", "C2", nil, row + "|!status:bad_value"},
		{"an ignored cell", "D2", nil, row},
		{"every run", "A2", []excelize.RichTextRun{{Text: "a@", Font: struck}, {Text: "x.com", Font: struck}}, row + "|hidden_row"},
		{"one run", "B2", []excelize.RichTextRun{{Text: "Ch", Font: struck}, {Text: "en", Font: plain}}, row + "|!surname:bad_value"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			b := newBook(t, [][]string{{"email", "surname", "status", "Desk"}, {"a@x.com", "Chen", "removed", "B12"}})
			if tc.runs != nil {
				b.must(b.SetCellRichText("Sheet1", tc.cell, tc.runs))
			} else {
				style, err := b.NewStyle(&excelize.Style{Font: struck})
				b.must(err)
				b.must(b.SetCellStyle("Sheet1", tc.cell, tc.cell, style))
			}
			wantRows(t, b.String(), opts{HiddenRows: "skip"}, tc.want)
		})
	}
}

func TestAStrikeThatIsSwitchedOffIsNone(t *testing.T) {
	file := repack(t, testFile(t, "workbooks/struck-row.xlsx"), func(name, content string) (string, string) {
		return name, strings.Replace(content, `<strike val="1"/>`, `<strike val="false"/>`, 1)
	})
	if rows, _ := mustRead(t, file, opts{}); len(rows) != 3 {
		t.Errorf("got %s", brief(rows))
	}
}

func TestAFontInTwoFormsCountsOnce(t *testing.T) {
	file := repack(t, testFile(t, "workbooks/struck-row.xlsx"), func(name, content string) (string, string) {
		return name, strings.NewReplacer(
			`<fonts count="2"><font>`, `<fonts count="2"><mc:AlternateContent><mc:Choice Requires="hs"><font/></mc:Choice><mc:Fallback><font>`,
			`</font><font><strike`, `</font></mc:Fallback></mc:AlternateContent><font><strike`,
		).Replace(content)
	})
	wantError(t, file, opts{}, "row 3: this row is crossed out")
}
