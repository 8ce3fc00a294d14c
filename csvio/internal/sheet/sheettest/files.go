package sheettest

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"io/fs"
	"mime/quotedprintable"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
)

// RawBook is a workbook around the XML of its rows, for what excelize does not write.
func RawBook(sheetData string) string {
	const rel = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/></Relationships>`
	return Zip(map[string]string{
		"_rels/.rels":                fmt.Sprintf(rel, "officeDocument", "xl/workbook.xml"),
		"xl/workbook.xml":            `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="Staff" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": fmt.Sprintf(rel, "worksheet", "/xl/worksheets/staff.xml"),
		"xl/worksheets/staff.xml": `<worksheet><sheetData><row><c t="str"><v>member_id</v></c><c t="str"><v>surname</v></c></row>` +
			sheetData,
	})
}

// Repack returns a workbook with each of its parts changed. A blank name drops the part.
func Repack(t *testing.T, file string, change func(name, content string) (string, string)) string {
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
	return Zip(parts)
}

// Zip returns an archive of some parts, by name.
func Zip(parts map[string]string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for name, content := range parts {
		f, _ := w.Create(name)
		_, _ = f.Write([]byte(content))
	}
	_ = w.Close()
	return b.String()
}

// Encode returns text in an encoding.
func Encode(enc encoding.Encoding, text string) string {
	out, err := enc.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return out
}

// WebTable makes a table of rows whose cells are split at |.
func WebTable(rows ...string) string {
	return "<table><tr><td>" + strings.ReplaceAll(strings.Join(rows, "<tr><td>"), "|", "<td>") + "</table>"
}

// MHTML wraps a page as Excel saves a single-file web page.
func MHTML(transfer, page string) string {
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

// XMLCell is a SpreadsheetML cell of text.
func XMLCell(attributes, text string) string {
	return "<Cell " + attributes + `><Data ss:Type="String">` + text + "</Data></Cell>"
}

// XMLBook is SpreadsheetML around the rows below a header of email, status and surname.
func XMLBook(rows string) string {
	return `<Workbook><Styles><Style ss:ID="gone"><Font ss:StrikeThrough="1"/></Style><Style ss:ID="heir" ss:Parent="gone"/><Style ss:ID="ring" ss:Parent="ring"/></Styles>` +
		`<Worksheet ss:Name="Staff"><Table><Row>` + XMLCell("", "email") + XMLCell("", "status") + XMLCell("", "surname") + "</Row>" + rows + "</Table></Worksheet></Workbook>"
}
