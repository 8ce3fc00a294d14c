package csvio_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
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

func TestANumberThatExcelChangedIsNoID(t *testing.T) {
	for format, value := range map[string]any{"": int64(1234567890123456789), "d-mmm": 46085} {
		b := newBook(t, [][]string{{"external_id"}})
		b.set("A2", value, format)
		wantRows(t, b.String(), opts{}, "2|!external_id:bad_value")
	}
}

func TestAFormulaWithoutAGoodResultIsNoValue(t *testing.T) {
	for _, cell := range []string{`<c><f>PROPER(C2)</f><v/></c>`, `<c t="e"><f>NA()</f><v>#N/A</v></c>`} {
		wantRows(t, sheettest.RawBook(`<row><c><v>7</v></c>`+cell+`</row></sheetData></worksheet>`), opts{}, "2|7|!surname:bad_value")
	}
}

func password(text string) opts {
	return opts{Password: func() (string, error) { return text, nil }}
}

func TestThePasswordOpensAWorkbook(t *testing.T) {
	file := testFile(t, "encrypted/standard.xlsx")
	rows, _ := mustRead(t, file, password("Grüße 2026"))
	wantSample(t, rows)
	cause := errors.New("nobody to ask")
	if _, _, err := csvio.Read(strings.NewReader(file), "hr.xlsx", opts{Password: func() (string, error) { return "", cause }}); !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}
