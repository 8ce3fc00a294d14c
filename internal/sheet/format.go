package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// ErrEmpty is for a file without a cell.
var ErrEmpty = errors.New("the file is empty. A roster needs a header such as email, or a list of addresses.")

var errDamaged = errors.New("the workbook is damaged or cut short. Get a fresh copy, or open it in Excel and save it again.")

func unsupported(what, remedy string) error {
	return fmt.Errorf("this is %s, which rosterbox cannot read. %s", what, remedy)
}

const (
	saveAs    = "Open it in your spreadsheet program and save it as .xlsx or CSV UTF-8."
	copyTable = "Copy its table into a spreadsheet, and save that as .xlsx or CSV UTF-8."
)

// Open tells a file's format by its content: names lie, and standard input has none.
func Open(data []byte, opts Options) (*Grid, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	head := data[:min(len(data), headSize)]
	switch {
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		return openWorkbook(data, opts)
	case starts("\xD0\xCF\x11\xE0"):
		return openOfficeFile(data, opts)
	case starts("%PDF-"):
		return nil, unsupported("a PDF", "Ask for the spreadsheet that it was made from, saved as .xlsx or CSV UTF-8.")
	case starts("\x1F\x8B"):
		return nil, unsupported("a gzip archive", "Unpack it, and pass the roster inside.")
	case mimeStart.Match(head):
		return openMHTML(data, opts)
	}
	return openText(data, opts)
}

var (
	mimeStart = regexp.MustCompile(`(?i)^\x{FEFF}?\s*(?:[\w-]+: .*\n(?:[ \t].*\n)*)*mime-version:`)
	jsonStart = regexp.MustCompile(`^\s*(\[\s*)?\{\s*"`)
	// tagStart is a tag with no more than a title before it. A CSV file may have
	// tags in its cells, but not before its first separator or quote.
	tagStart  = regexp.MustCompile(`^[^,;\t|"<]*\s*<(?:[?!]|[a-zA-Z][\w:]*[\s/>])`)
	tableTag  = regexp.MustCompile(`(?i)<(?:table|tr)[\s>]`)
	pageStart = regexp.MustCompile(`(?i)^\s*<(?:!--|!doctype html|(?:html|head|meta|body|style|script|title)[\s>])`)
	xmlRoot   = regexp.MustCompile(`(?s)^\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<![^>]*>\s*)*<(?:\w+:)?(\w+)[\s/>]`)
)

// openText decodes a text file, and tells a web page and XML from CSV. HR
// systems name both of them .xls.
func openText(data []byte, opts Options) (*Grid, error) {
	var declared Encoding
	if tagStart.Match(bytes.TrimSpace(data[:min(len(data), headSize)])) {
		declared = declaredEncoding(data)
	}
	g := &Grid{}
	text, err := g.decode(data, declared, opts)
	if err != nil {
		return nil, err
	}
	text = strings.TrimLeft(strings.TrimRight(text, "\x00\x1A"), bom) // DOS ends a file with Ctrl-Z.
	if err := checkText(text); err != nil {
		return nil, err
	}
	head := strings.TrimSpace(text)
	if head = head[:min(len(head), headSize)]; tagStart.MatchString(head) {
		root := ""
		if m := xmlRoot.FindStringSubmatch(head); m != nil {
			root = m[1]
		}
		switch {
		case root == "Workbook":
			return openSpreadsheetML(g, text, opts)
		case strings.EqualFold(root, "html") || pageStart.MatchString(head) || tableTag.MatchString(text):
			return openWebPage(g, text, opts)
		case strings.HasPrefix(head, "<?xml") || (root != "" && strings.HasSuffix(strings.TrimSpace(text), root+">") && strings.Contains(text, "</")):
			return nil, unsupported("XML of another kind than Excel's XML Spreadsheet 2003", "Export the roster as .xlsx or CSV UTF-8.")
		}
	}
	return openCSV(g, text, opts)
}

// checkText refuses text that is no table.
func checkText(text string) error {
	head := text[:min(len(text), 1024)]
	switch {
	case strings.Count(head, "\x00") > 2: // A stray one is a problem in its cell.
		return unsupported("a binary file", "Save the roster as .xlsx or CSV UTF-8. If it is text, name its encoding with --encoding.")
	case jsonStart.MatchString(head):
		return unsupported("JSON", "Save the roster as .xlsx or CSV UTF-8.")
	case strings.HasPrefix(head, `{\rtf`):
		return unsupported("rich text (.rtf)", "Save it as plain text.")
	}
	return nil
}
