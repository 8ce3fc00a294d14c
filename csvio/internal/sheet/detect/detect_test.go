package detect_test

import (
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

type opts = sheet.Options

func TestOtherFormatsAreNamed(t *testing.T) {
	const ole = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
	for want, file := range map[string]string{
		"(.xls)":      ole + "W\x00o\x00r\x00k\x00",
		"(.ods)":      sheettest.Zip(map[string]string{"mimetype": "", "content.xml": ""}),
		"(.numbers)":  sheettest.Zip(map[string]string{"Index/Document.iwa": ""}),
		"(.xlsb)":     sheettest.Zip(map[string]string{"xl/workbook.bin": ""}),
		"Word":        sheettest.Zip(map[string]string{"word/document.xml": ""}),
		"ZIP archive": sheettest.Zip(map[string]string{"hr.csv": "email"}),
		"cut short":   "PK\x03\x04rest",
		"PDF":         "%PDF-1.7\n",
		"gzip":        "\x1f\x8b\x08",
		"JSON":        `[{"email": "a@example.com"}]`,
		"binary":      "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
	} {
		t.Run(want, func(t *testing.T) { sheettest.WantError(t, file, opts{}, want) })
	}
}

func TestTagsInACellDoNotMakeAWebPage(t *testing.T) {
	for _, file := range []string{"email,notes\na@x.com,<table><tr><td>x</table>\n", "<a@x.com>\nMia <b@x.com>\n", "<Email>,<Status>\na@x.com,active\n"} {
		if _, g := sheettest.Read(t, file, opts{}); g.Format != "csv" {
			t.Errorf("%q is read as %s", file, g.Format)
		}
	}
}
func TestColumnLimit(t *testing.T) {
	sheettest.WantRows(t, strings.Repeat("x,", 999)+"email\n"+strings.Repeat(",", 999)+"a@x.com\n", opts{}, "2|a@x.com")
	sheettest.WantError(t, strings.Repeat("x,", 1000)+"email\n", opts{}, "row 1", "1,000 columns")
	sheettest.WantError(t, sheettest.RawBook(`<row><c r="ALM2"><v>7</v></c></row></sheetData></worksheet>`), opts{}, "row 2", "1,000 columns")
}

func TestCellLimit(t *testing.T) {
	cell := strings.Repeat("é", 32768)
	sheettest.WantRows(t, "email,notes\na@x.com,"+cell+"\n", opts{}, "2|a@x.com|"+cell)
	sheettest.WantError(t, "email,notes\na@x.com,"+cell+"x\n", opts{}, "row 2", "column 2", "32,768 characters")
	sheettest.WantError(t, sheettest.RawBook(`<row><c t="str"><v>`+cell+`x</v></c></row></sheetData></worksheet>`), opts{}, "row 2", "32,768 characters")
}
