package settings

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"
)

const backslashRemedy = `Put text with a backslash in single quotes, as in 'C:\runs'`

// freeText is where TOML allows any character: inside quotes, and in a comment.
var freeText = regexp.MustCompile(`"(?:[^"\\]|\\.)*(?:"|$)|'[^']*(?:'|$)|#.*`)

// syntaxError words the parser's error for an admin.
func (p *parser) syntaxError() error {
	lines := strings.Split(strings.TrimRight(string(p.Data()), "\r\n"), "\n")
	at := len(lines)
	if e, ok := errors.AsType[*unstable.ParserError](p.Error()); ok && len(e.Highlight) > 0 {
		at = min(at, p.line(p.Range(e.Highlight)))
	}
	line := lines[at-1]
	// The parser would name only the first byte of such a character.
	for _, r := range freeText.ReplaceAllString(line, "") {
		if r > unicode.MaxASCII {
			return ErrorAt(p.name, at, "this is not valid TOML: %s", strayCharacter(r))
		}
	}
	remedy := `Write KEY = VALUE, with text in straight quotes and a list in brackets with commas, as in groups = "exact" or protect = ["a@example.com", "b@example.com"]`
	switch {
	case strings.ContainsAny(line, curlyQuotes):
		remedy = curlyRemedy
	case strings.Contains(line, `\`):
		remedy = backslashRemedy
	case strings.HasPrefix(strings.TrimSpace(line), KeyUntil):
		remedy = "Write the date as YYYY-MM-DD, as in until = 2027-03-31"
	case strings.HasPrefix(strings.TrimSpace(line), "[["):
		remedy = "Write [[exception]] on a line of its own"
	}
	return ErrorAt(p.name, at, "this is not valid TOML: %v. %s", p.Error(), remedy)
}

const (
	curlyQuotes = "“”„‘’"
	curlyRemedy = `Replace the curly quotes with straight ones (")`
)

// strayCharacter names a character that stands outside quotes, and says what to do.
// Most come from a web page, a mail or a word processor, and look like ordinary ones.
func strayCharacter(r rune) string {
	switch {
	case strings.ContainsRune(curlyQuotes, r):
		return fmt.Sprintf("the line has the quote %c. %s", r, curlyRemedy)
	case r == '\u00A0' || r == '\u202F' || r == '\u2007':
		return fmt.Sprintf("the line has a non-breaking space (%U). Replace it with an ordinary space, or type the line again", r)
	case unicode.IsSpace(r):
		return fmt.Sprintf("the line has a special space (%U). Replace it with an ordinary space, or type the line again", r)
	case !unicode.IsGraphic(r):
		return fmt.Sprintf("the line has an invisible character (%U). Delete the line and type it again", r)
	case unicode.Is(unicode.Pd, r):
		return fmt.Sprintf("the line has the dash %c (%U). Replace it with an ordinary hyphen (-)", r, r)
	}
	return fmt.Sprintf("the line has the character %c (%U) outside quotes. Put text in straight quotes, or delete the character", r, r)
}
