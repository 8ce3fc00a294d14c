package csvio

import (
	"net/url"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// isInvisible reports whether r is a zero-width character that pasting leaves behind.
func isInvisible(r rune) bool {
	return r == '\u200B' || r == '\uFEFF' || r == '\u2060' || r == '\u00AD' || r == '\u200E' || r == '\u200F' || isBidiOverride(r)
}

// isJoiner reports whether r is zero-width, but part of the spelling inside a Persian or Indic name.
func isJoiner(r rune) bool { return r == '\u200C' || r == '\u200D' }

// trim takes every kind of space off both ends.
func trim(s string) string {
	if s == "" || (s[0] > ' ' && s[0] <= '~' && s[len(s)-1] > ' ' && s[len(s)-1] <= '~') {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || isInvisible(r) || isJoiner(r) })
}

// clean returns text as a person sees it: trimmed, with plain spaces, in NFC.
func clean(s string) string {
	if s = trim(s); isPlainASCII(s) {
		return s
	}
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case isInvisible(r):
			return -1
		case r == '\u00A0' || r == '\u202F' || r == '\u2007' || r == '\t':
			return ' '
		}
		return r
	}, s))
}

// joinLines puts sep in place of each line break, with the spaces around it.
func joinLines(s, sep string) string {
	const breaks = "\r\n\v\u2028"
	if isPlainASCII(s) || !strings.ContainsAny(s, breaks) {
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

func oneLine(s string) string { return joinLines(s, " ") }

// wordKey is the form in which words are compared: blind to case, accents,
// width, spacing and punctuation. Text without letters or digits is its own key.
func wordKey(s string) string {
	if isLowerASCII(s) {
		return s
	}
	var key strings.Builder
	key.Grow(len(s))
	for _, r := range norm.NFKD.String(s) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			key.WriteRune(unicode.ToLower(r))
		} else if r == '#' && key.Len() > 0 {
			key.WriteString("no") // "Employee #" is not "Employee".
		}
	}
	if key.Len() == 0 {
		return trim(s)
	}
	return key.String()
}

func isLowerASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < 'a' || r > 'z' })
}

func hasDigit(s string) bool { return strings.ContainsAny(s, "0123456789") }

func isDigits(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

// unguard takes off the apostrophe that marks a cell as text. In a name, one
// that guards nothing stays, as in 't Hart.
func unguard(s string, name bool) string {
	rest, ok := strings.CutPrefix(s, "'")
	if !ok || (name && guard(rest) == rest) {
		return s
	}
	return rest
}

// unwrapText reads ="007", with which exports keep Excel from dropping zeros.
func unwrapText(s string) string {
	if len(s) >= 3 && strings.HasPrefix(s, `="`) && strings.IndexByte(s[2:], '"') == len(s)-3 {
		return s[2 : len(s)-1]
	}
	return s
}

// isPlaceholder reports whether s is a way to write "nothing". Names are never
// asked: people are called Null and Na.
func isPlaceholder(s string) bool {
	if len(s) > 4 {
		return false
	}
	switch strings.ToLower(s) {
	case "", "-", "--", "---", "–", "—", "n/a", "n.a.", "null", "none", "nan", "nat", `\n`:
		return true
	}
	return false
}

// spreadsheetError matches #N/A, #REF! and their kin in the languages we read,
// and the ##### of a column too narrow.
var spreadsheetError = regexp.MustCompile(`^(#(?i:N/A|N/D|NV|GETTING_DATA)|#[¡¿]?[\p{Lu}/0]{3,}[!?]|#{3,}|Err:\d{3})$`)

func isSpreadsheetError(s string) bool {
	return (strings.HasPrefix(s, "#") || strings.HasPrefix(s, "Err:")) && spreadsheetError.MatchString(s)
}

// isGarbled reports whether text was damaged before it reached this file.
func isGarbled(s string) bool {
	return !isPlainASCII(s) && (strings.ContainsRune(s, utf8.RuneError) || isMojibake(s))
}

func hasControl(s string) bool { return !isPlainASCII(s) && strings.ContainsFunc(s, unicode.IsControl) }

// namedAddress is `Mia Chen <mia@example.com>`, also with "Chen, Mia" or the
// address again as the name. It takes no list of several, and no row of cells.
var namedAddress = regexp.MustCompile(`^(?:"[^"]*"|[^<>@,;|\t]*(?:, [^<>@,;|\t]*)?|([^\s<>,;]+@[^\s<>,;]+))\s*<\s*([^<>\s]+)\s*>$`)

func hasMailto(s string) bool { return len(s) >= 7 && strings.EqualFold(s[:7], "mailto:") }

// address returns the lower-cased address in a cell. Text that holds none, or
// several, comes back for package plan to refuse.
func address(s string) string {
	s = strings.TrimRight(s, ",; ")
	if strings.HasSuffix(s, ">") {
		if m := namedAddress.FindStringSubmatch(s); m != nil && (m[1] == "" || strings.EqualFold(strings.Trim(m[1], "'"), withoutMailto(m[2]))) {
			s = m[2]
		}
	}
	s = withoutMailto(s)
	if !isPlainASCII(s) {
		// No address has a joiner, and a Japanese keyboard types ＠ for @.
		s = strings.Map(func(r rune) rune {
			switch {
			case isJoiner(r):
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
	if !hasMailto(s) {
		return s
	}
	s, _, _ = strings.Cut(s[len("mailto:"):], "?")
	if plain, err := url.PathUnescape(s); err == nil && utf8.ValidString(plain) {
		s = plain
	}
	return trim(s)
}

// isAddress reports whether a cell holds one address and nothing else. It
// serves to find a file's shape, and is looser than what Dropbox takes.
func isAddress(cell string) bool {
	if !strings.ContainsAny(cell, "@＠") || strings.Contains(trim(cell), "\t") {
		return false
	}
	s := address(clean(cell))
	local, domain, _ := strings.Cut(s, "@")
	return local != "" && domain != "" && !strings.Contains(domain, "@") && !strings.ContainsAny(s, " ,;|:<>\r\n")
}
