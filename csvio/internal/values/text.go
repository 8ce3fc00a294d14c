// Package values turns one cell into an address, a date, a status, names or groups.
package values

import (
	"net/url"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/plaintext"
	"github.com/rosterbox/rosterbox/plan"
)

// JoinLines puts sep in place of each line break, with the spaces around it.
func JoinLines(s, sep string) string {
	const breaks = "\r\n\v\u2028"
	if sheet.IsPlainASCII(s) || !strings.ContainsAny(s, breaks) {
		return s
	}
	var parts []string
	for part := range strings.FieldsFuncSeq(s, func(r rune) bool { return strings.ContainsRune(breaks, r) }) {
		if part = strings.Trim(part, " "+sep); part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, sep)
}

// OneLine joins the lines of a cell with spaces.
func OneLine(s string) string { return JoinLines(s, " ") }

// HasDigit reports whether a text has an ASCII digit.
func HasDigit(s string) bool { return strings.ContainsAny(s, "0123456789") }

// Unguard takes off the apostrophe that marks a cell as text. In a name, one
// that guards nothing stays, as in 't Hart.
func Unguard(s string, name bool) string {
	rest, ok := strings.CutPrefix(s, "'")
	if !ok || (name && Guard(rest) == rest) {
		return s
	}
	return rest
}

// UnwrapText reads ="007", with which exports keep Excel from dropping zeros.
func UnwrapText(s string) string {
	if len(s) >= 3 && strings.HasPrefix(s, `="`) && strings.IndexByte(s[2:], '"') == len(s)-3 {
		return s[2 : len(s)-1]
	}
	return s
}

// IsPlaceholder reports whether s is a way to write "nothing". Names are never
// asked: people are called Null and Na.
func IsPlaceholder(s string) bool {
	if len(s) > 4 {
		return false
	}
	switch strings.ToLower(s) {
	case "", "-", "--", "---", "–", "—", "n/a", "n.a.", "null", "none", `\n`:
		return true
	}
	// Programs spell these just so. Nat and Nan are people, whose IDs may be their names.
	return s == "NaN" || s == "nan" || s == "NAN" || s == "NaT"
}

// spreadsheetError matches #N/A, #REF! and their kin in the languages we read,
// and the ##### of a column too narrow.
var spreadsheetError = regexp.MustCompile(`^(#(?i:N/A|N/D|NV|GETTING_DATA)|#[¡¿]?[\p{Lu}/0]{3,}[!?]|#{3,}|Err:\d{3})$`)

// IsSpreadsheetError reports whether a cell is such as #N/A.
func IsSpreadsheetError(s string) bool {
	return (strings.HasPrefix(s, "#") || strings.HasPrefix(s, "Err:")) && spreadsheetError.MatchString(s)
}

// IsGarbled reports whether text was damaged before it reached this file.
func IsGarbled(s string) bool {
	return !sheet.IsPlainASCII(s) && (strings.ContainsRune(s, utf8.RuneError) || plaintext.IsMojibake(s))
}

// HasControl reports whether a text has a control character.
func HasControl(s string) bool {
	return !sheet.IsPlainASCII(s) && strings.ContainsFunc(s, unicode.IsControl)
}

// namedAddress is `Mia Chen <mia@example.com>`, also with "Chen, Mia" or the
// Address again as the name. It takes no list of several, and no row of cells.
var namedAddress = regexp.MustCompile(`^(?:"[^"]*"|[^<>@,;|\t]*(?:, [^<>@,;|\t]*)?|([^\s<>,;]+@[^\s<>,;]+))\s*<\s*([^<>\s]+)\s*>$`)

// Address returns the lower-cased address in a cell. Text that holds none, or
// several, comes back for package plan to refuse.
func Address(s string) string {
	s = strings.TrimRight(s, ",; ")
	if strings.HasSuffix(s, ">") {
		if m := namedAddress.FindStringSubmatch(s); m != nil && (m[1] == "" || strings.EqualFold(strings.Trim(m[1], "'"), withoutMailto(m[2]))) {
			s = m[2]
		}
	}
	s = withoutMailto(s)
	if !sheet.IsPlainASCII(s) {
		// No address has a joiner, and a Japanese keyboard types ＠ for @.
		s = strings.Map(func(r rune) rune {
			switch {
			case sheet.IsJoiner(r):
				return -1
			case r >= '！' && r <= '～':
				return r - '！' + '!'
			}
			return r
		}, s)
	}
	return strings.ToLower(s)
}

func withoutMailto(s string) string {
	if !sheet.HasMailto(s) {
		return s
	}
	s, _, _ = strings.Cut(s[len("mailto:"):], "?")
	if plain, err := url.PathUnescape(s); err == nil && utf8.ValidString(plain) {
		s = plain
	}
	return sheet.Trim(s)
}

// IsAddress reports whether a cell holds one address and nothing else. It
// serves to find a file's shape, and is looser than what Dropbox takes.
func IsAddress(cell string) bool {
	if !strings.ContainsAny(cell, "@＠") || strings.Contains(sheet.Trim(cell), "\t") {
		return false
	}
	s := Address(sheet.Clean(cell))
	local, domain, _ := strings.Cut(s, "@")
	return local != "" && domain != "" && !strings.Contains(domain, "@") && !strings.ContainsAny(s, " ,;|:<>\r\n")
}

// DomainOf returns the domain of the address in a cell, or "".
func DomainOf(cell string) string {
	_, domain, _ := strings.Cut(Address(cell), "@")
	return domain
}

// FoldKey is the form in which values are compared: blind to case and spacing.
// Punctuation counts, as C++ is not C#.
func FoldKey(text string) string {
	return strings.ToLower(strings.Join(strings.Fields(sheet.Clean(text)), " "))
}

// Guard makes a cell plain text to a spreadsheet. A cell that starts with an
// apostrophe gets a second one, as the reader takes one off.
func Guard(s string) string {
	if s != "" && strings.IndexByte("=+-@\t\r'", s[0]) >= 0 {
		return "'" + s
	}
	return s
}

// IsBlank reports whether text says nothing for a field. People are called
// Null, and for groups, a role and a recipient "none" is an answer.
func IsBlank(text string, f plan.Field) bool {
	switch {
	case text == "" || IsPersonName(f):
		return text == ""
	case f == plan.FieldGroups || f == plan.FieldOwnsGroups || f == plan.FieldAdminRole:
		onlySeparators := f != plan.FieldAdminRole && strings.Trim(text, " ;|,") == ""
		return onlySeparators || (IsPlaceholder(text) && !sheet.IsLowerASCII(strings.ToLower(text)))
	case f == plan.FieldTransferTo && strings.EqualFold(text, "none"):
		return false
	}
	return IsPlaceholder(text)
}
