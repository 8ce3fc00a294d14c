// Package detect tells a file's format from its content, and opens it.
package detect

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/plaintext"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/web"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/xlsx"
)

// Open tells a file's format by its content: names lie, and standard input has none.
func Open(data []byte, opts sheet.Options) (*sheet.Grid, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	head := data[:min(len(data), plaintext.HeadSize)]
	switch {
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		return xlsx.Open(data, opts)
	case starts("\xD0\xCF\x11\xE0"):
		return xlsx.OpenOfficeFile(data, opts)
	case starts("%PDF-"):
		return nil, sheet.Unsupported("a PDF", "Ask for the spreadsheet that it was made from, saved as .xlsx or CSV UTF-8.")
	case starts("\x1F\x8B"):
		return nil, sheet.Unsupported("a gzip archive", "Unpack it, and pass the roster inside.")
	case mimeStart.Match(head):
		return web.OpenMHTML(data, opts)
	}
	return openText(data, opts)
}

var (
	mimeStart = regexp.MustCompile(`(?i)^\x{FEFF}?\s*(?:[\w-]+: .*\n(?:[ \t].*\n)*)*mime-version:`)
	// tagStart is a tag with no more than a title before it. A CSV file may have
	// tags in its cells, but not before its first separator or quote.
	tagStart  = regexp.MustCompile(`^[^,;\t|"<]*\s*<(?:[?!]|[a-zA-Z][\w:]*[\s/>])`)
	tableTag  = regexp.MustCompile(`(?i)<(?:table|tr)[\s>]`)
	pageStart = regexp.MustCompile(`(?i)^\s*<(?:!--|!doctype html|(?:html|head|meta|body|style|script|title)[\s>])`)
	xmlRoot   = regexp.MustCompile(`(?s)^\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<![^>]*>\s*)*<(?:\w+:)?(\w+)[\s/>]`)
)

// openText decodes a text file, and tells a web page and XML from CSV. HR
// systems name both of them .xls.
func openText(data []byte, opts sheet.Options) (*sheet.Grid, error) {
	var declared sheet.Encoding
	if tagStart.Match(bytes.TrimSpace(data[:min(len(data), plaintext.HeadSize)])) {
		declared = plaintext.DeclaredEncoding(data)
	}
	g := &sheet.Grid{}
	text, err := plaintext.Decode(g, data, declared, opts)
	if err != nil {
		return nil, err
	}
	text = strings.TrimLeft(strings.TrimRight(text, "\x00\x1A"), plaintext.BOM) // DOS ends a file with Ctrl-Z.
	if err := plaintext.CheckText(text); err != nil {
		return nil, err
	}
	head := strings.TrimSpace(text)
	if head = head[:min(len(head), plaintext.HeadSize)]; tagStart.MatchString(head) {
		root := ""
		if m := xmlRoot.FindStringSubmatch(head); m != nil {
			root = m[1]
		}
		switch {
		case root == "Workbook":
			return xlsx.OpenSpreadsheetML(g, text, opts)
		case strings.EqualFold(root, "html") || pageStart.MatchString(head) || tableTag.MatchString(text):
			return web.Open(g, text, opts)
		case strings.HasPrefix(head, "<?xml") || (root != "" && strings.HasSuffix(strings.TrimSpace(text), root+">") && strings.Contains(text, "</")):
			return nil, sheet.Unsupported("XML of another kind than Excel's XML Spreadsheet 2003", "Export the roster as .xlsx or CSV UTF-8.")
		}
	}
	return plaintext.OpenCSV(g, text, opts)
}
