package csvio_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
	"github.com/rosterbox/rosterbox/plan"
)

// checkRead holds any input to what Read promises: rows in order, and messages
// that name the file and are safe for a terminal. It returns nil for a refusal.
func checkRead(t *testing.T, file string, o opts) (*plan.Roster, csvio.Layout) {
	t.Helper()
	roster, layout, err := csvio.Read(strings.NewReader(file), "hr.csv", o)
	messages := layout.Notes
	if err != nil {
		if messages = []string{err.Error()}; !strings.HasPrefix(err.Error(), "hr.csv") {
			t.Errorf("the error names no file: %v", err)
		}
	} else {
		last := layout.HeaderRow
		for _, row := range roster.Rows {
			if row.Number <= last {
				t.Errorf("row %d follows row %d", row.Number, last)
			}
			last = row.Number
			for _, p := range row.Problems {
				messages = append(messages, p.Message)
			}
		}
	}
	for _, m := range messages {
		if strings.ContainsFunc(m, unicode.IsControl) {
			t.Errorf("a control character in %q", m)
		}
	}
	return roster, layout
}

func FuzzRead(f *testing.F) {
	for _, file := range sampleForms() {
		if len(file) < 2000 {
			f.Add(file, false)
		}
	}
	f.Add("a@x.com,Mia,Chen\n", false)
	f.Add("7;Chen, Mia;1/2/26\n", true)
	f.Add(newBook(f, sample()).String(), false)
	f.Fuzz(func(t *testing.T, file string, numbered bool) {
		var o opts
		if numbered {
			o = opts{Columns: []string{"external_id=1", "full_name=2", "end_date=3"}, DateOrder: "dmy"}
		}
		checkRead(t, file, o)
	})
}

// FuzzSheet reaches the XML, which changing an archive's bytes hardly does.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="3" hidden="1"><c r="A3" s="1"><v>1E3</v></c><c t="inlineStr"><is><t>a</t></is></c></row></sheetData><mergeCell ref="A3:A9"/>`)
	f.Add(`<col min="1" max="2" hidden="1"/><row><c t="str"><f>HYPERLINK("mailto:a@x.com")</f><v>a</v></c></row></sheetData>`)
	f.Fuzz(func(t *testing.T, sheetData string) {
		checkRead(t, sheettest.RawBook(sheetData), opts{HiddenRows: "skip"})
	})
}

// FuzzWebPage covers HTML, its CSS, and MHTML.
func FuzzWebPage(f *testing.F) {
	for _, file := range webPageForms(f) {
		f.Add(file, false)
	}
	f.Add(`<style>tr.a td{display:none}</style><table><col span=2 hidden><tr class=a><th rowspan=0 colspan=2>email<tr><td><s>a@x.com</table>`+sheettest.WebTable("email", "b@x.com"), true)
	f.Fuzz(func(t *testing.T, file string, all bool) {
		o := opts{HiddenRows: "skip"}
		if all {
			o.Sheet = "all"
		}
		checkRead(t, file, o)
	})
}

func FuzzSpreadsheetML(f *testing.F) {
	f.Add(testFile(f, "markup/excel.xml"))
	f.Add(sheettest.XMLBook(`<Column ss:Span="1" ss:Hidden="1"/><Row ss:Index="3" ss:Span="1" ss:StyleID="heir">` + sheettest.XMLCell(`ss:MergeDown="2" ss:MergeAcross="1"`, "<S>a</S>@x.com") + "</Row>"))
	f.Fuzz(func(t *testing.T, file string) { checkRead(t, file, opts{HiddenRows: "skip"}) })
}

// FuzzEncrypted starts from a password of one round, or it would get nowhere.
func FuzzEncrypted(f *testing.F) {
	f.Add(strings.Replace(testFile(f, "encrypted/agile.xlsx"), `spinCount="100000"`, `spinCount="000001"`, 1))
	f.Fuzz(func(t *testing.T, file string) { checkRead(t, file, password("x")) })
}

// FuzzNoRowIsLost puts any text into two notes. Each person must then be a
// row, unless a message says that something is wrong.
func FuzzNoRowIsLost(f *testing.F) {
	for _, seed := range [][2]string{{"new", "old"}, {`"new`, `27"`}, {`"`, `"`}, {`"new`, `"old"`}, {`"a" b`, "a,b"}, {"\"\r", "\"\n"}} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		file := fmt.Sprintf("email,notes,surname\np0@x.com,%s,Chen\np1@x.com,,Roy\np2@x.com,%s,Berg\np3@x.com,,Park\n", first, second)
		roster, layout := checkRead(t, file, opts{})
		if roster == nil || len(layout.Notes) > 0 {
			return
		}
		for i := range 4 {
			if !slices.ContainsFunc(roster.Rows, func(r plan.Row) bool { return r.Email == fmt.Sprintf("p%d@x.com", i) }) {
				t.Errorf("p%d was lost:\n%s", i, brief(roster.Rows))
			}
		}
	})
}
