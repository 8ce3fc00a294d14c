package csvio_test

import (
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

func TestEverySpreadsheetMLFormGivesTheSameRows(t *testing.T) {
	plain := testFile(t, "markup/excel.xml")
	declared := func(name string) string { return strings.Replace(plain, `"1.0"`, `"1.0" encoding="`+name+`"`, 1) }
	for name, file := range map[string]string{
		"plain":               plain,
		"after empty lines":   "\uFEFF\r\n\r\n" + plain,
		"with prefixes":       regexp.MustCompile(`<(/?)([A-Z])`).ReplaceAllString(plain, "<${1}ss:$2"),
		"UTF-16":              sheettest.Encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), declared("UTF-16")),
		"UTF-16 in name only": declared("utf-16"),
		"a declared encoding": sheettest.Encode(charmap.Macintosh, declared("macintosh")),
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
