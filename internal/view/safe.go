package view

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Safe returns s fit for one line of a terminal. Control characters, line
// breaks, bidi controls and invalid UTF-8 become escapes such as \n and \x1b.
func Safe(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, isControl) {
		return s
	}
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if isControl(r) || (r == utf8.RuneError && size == 1) {
			quoted := strconv.QuoteToASCII(s[:size])
			b.WriteString(quoted[1 : len(quoted)-1])
		} else {
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}

// SafeJSON escapes the control characters that encoding/json leaves raw in
// strings: DEL, C1 and the bidi controls. The value stays the same.
func SafeJSON(encoded []byte) []byte {
	// In valid JSON, a raw character below the space is layout between tokens.
	leftRaw := func(r rune) bool { return r >= ' ' && isControl(r) }
	if !bytes.ContainsFunc(encoded, leftRaw) && utf8.Valid(encoded) {
		return encoded
	}
	safe := make([]byte, 0, len(encoded)+16)
	for _, r := range string(encoded) {
		if leftRaw(r) {
			safe = fmt.Appendf(safe, `\u%04x`, r)
		} else {
			safe = utf8.AppendRune(safe, r)
		}
	}
	return safe
}

func isControl(r rune) bool {
	if r <= unicode.MaxLatin1 {
		return unicode.IsControl(r)
	}
	return unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}
