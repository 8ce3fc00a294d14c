package names

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

func sameWord(a, b string) bool { return a == b || withoutDigraphs(a) == withoutDigraphs(b) }

// isDigraph reports whether two letters may stand for one with an accent, as
// in Mueller and Aasen.
func isDigraph(first, second byte) bool {
	return (second == 'e' && (first == 'a' || first == 'o' || first == 'u')) || (first == 'a' && second == 'a')
}

func withoutDigraphs(word string) string {
	for i := len(word) - 1; i > 0; i-- {
		if isDigraph(word[i-1], word[i]) {
			word = word[:i] + word[i+1:]
		}
	}
	return word
}

// plainWords splits a name into words of plain lower-case letters and digits.
func plainWords(text string) []string {
	var buffer [64]byte
	return strings.Fields(string(appendPlain(buffer[:0], text)))
}

func appendPlain(plain []byte, text string) []byte {
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		text = norm.NFKD.String(text)
	}
	for _, r := range text {
		switch r = unicode.ToLower(r); {
		case (r >= 'a' && r <= 'z') || (r >= '0' && r <= '9'):
			plain = append(plain, byte(r))
		case r == ' ' || r == '.':
			plain = append(plain, ' ')
		case unicode.In(r, unicode.Mn, unicode.Cf) || strings.ContainsRune("'’ʼʻ`", r):
		case unicode.In(r, unicode.L, unicode.Nd, unicode.Mc):
			plain = append(plain, spelledOut(r)...)
		default:
			plain = append(plain, ' ')
		}
	}
	return plain
}

// spelledOut writes a letter whose accent Unicode does not take off as ASCII would.
func spelledOut(r rune) string {
	for _, pair := range [...]string{"ßss", "æae", "œoe", "øo", "łl", "đd", "ðd", "þth", "ıi", "ħh"} {
		if letter, size := utf8.DecodeRuneInString(pair); letter == r {
			return pair[size:]
		}
	}
	return string(r)
}

// scriptOf tells the script that a word starts in from others.
func scriptOf(word string) rune {
	r, _ := utf8.DecodeRuneInString(word)
	if r < utf8.RuneSelf {
		return 0
	}
	for i, script := range [...]*unicode.RangeTable{unicode.Latin, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana, unicode.Cyrillic, unicode.Greek, unicode.Arabic, unicode.Hebrew} {
		if unicode.Is(script, r) {
			return rune(i)
		}
	}
	// Most other scripts have a block of 128 code points to themselves.
	return r | 0x7f
}

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }
