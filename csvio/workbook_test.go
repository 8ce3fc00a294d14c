package csvio_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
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
	wantError(t, b.String(), opts{}, `--sheet with one of "Sheet1", "Leavers"`)
	wantError(t, b.String(), opts{Sheet: "Joiners"}, `no sheet "Joiners"`, `"Leavers"`)
	wantRows(t, b.String(), opts{Sheet: "leavers"}, "1|b@x.com")
}
