package sheet

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// isInvisible reports whether r is a zero-width character that pasting leaves behind.
func isInvisible(r rune) bool {
	return r == '\u200B' || r == '\uFEFF' || r == '\u2060' || r == '\u00AD' || r == '\u200E' || r == '\u200F' || IsBidiOverride(r)
}

// IsJoiner reports whether r is zero-width, but part of the spelling inside a Persian or Indic name.
func IsJoiner(r rune) bool { return r == '\u200C' || r == '\u200D' }

// Trim takes every kind of space off both ends.
func Trim(s string) string {
	if s == "" || (s[0] > ' ' && s[0] <= '~' && s[len(s)-1] > ' ' && s[len(s)-1] <= '~') {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || isInvisible(r) || IsJoiner(r) })
}

// Clean returns text as a person sees it: trimmed, with plain spaces, in NFC.
func Clean(s string) string {
	if s = Trim(s); IsPlainASCII(s) {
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

// WordKey is the form in which words are compared: blind to case, accents,
// width, spacing and punctuation. Text without letters or digits is its own key.
func WordKey(s string) string {
	if IsLowerASCII(s) {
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
		return Trim(s)
	}
	return key.String()
}

// IsLowerASCII reports whether s has only the letters a to z.
func IsLowerASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < 'a' || r > 'z' })
}

// IsDigits reports whether s is one or more of the digits 0 to 9.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

// HasMailto reports whether s is a link to an address.
func HasMailto(s string) bool { return len(s) >= 7 && strings.EqualFold(s[:7], "mailto:") }

// IsBidiOverride reports whether r changes the direction of the text after it.
func IsBidiOverride(r rune) bool {
	return (r >= '\u202A' && r <= '\u202E') || (r >= '\u2066' && r <= '\u2069')
}

// IsPlainASCII reports whether s has only printable ASCII.
func IsPlainASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}
