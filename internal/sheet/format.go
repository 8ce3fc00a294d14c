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
	switch {
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		return openWorkbook(data, opts)
	case starts("\xD0\xCF\x11\xE0"):
		// Office keeps an encrypted workbook in the container of the old format.
		if bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")) {
			return nil, unsupported("an encrypted workbook", "Open it in Excel and save a copy without the password or label, as .xlsx or CSV UTF-8.")
		}
		return nil, unsupported("an old Excel workbook (.xls) or another old Office file", saveAs)
	case starts("%PDF-"):
		return nil, unsupported("a PDF", "Ask for the spreadsheet that it was made from, saved as .xlsx or CSV UTF-8.")
	case starts("\x1F\x8B"):
		return nil, unsupported("a gzip archive", "Unpack it, and pass the roster inside.")
	}
	if opts.Sheet != "" {
		return nil, errors.New("this is a text file, which has no sheets. Leave out --sheet.")
	}
	return openText(data, opts)
}

var (
	markupStart = regexp.MustCompile(`(?i)^\s*(<\?xml|<!doctype|<(html|table|head|meta|body|style)[\s>]|mime-version:)`)
	jsonStart   = regexp.MustCompile(`^\s*(\[\s*)?\{\s*"`)
)

// checkText refuses text that is no table. HR systems often name a web page .xls.
func checkText(text string) error {
	head := text[:min(len(text), 1024)]
	switch {
	case strings.Count(head, "\x00") > 2: // A stray one is a problem in its cell.
		return unsupported("a binary file", "Save the roster as .xlsx or CSV UTF-8. If it is text, name its encoding with --encoding.")
	case markupStart.MatchString(head):
		return unsupported("a web page or XML", saveAs)
	case jsonStart.MatchString(head):
		return unsupported("JSON", "Save the roster as .xlsx or CSV UTF-8.")
	case strings.HasPrefix(head, `{\rtf`):
		return unsupported("rich text (.rtf)", "Save it as plain text.")
	}
	return nil
}
