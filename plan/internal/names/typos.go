package names

import (
	"slices"
	"strings"
	"unicode"
)

// oneTypo reports whether two texts differ by just a letter added, dropped or
// changed, or two swapped, and at which character. Another number is no typo:
// team1 and team2 are meant to differ.
func oneTypo(a, b string) (at int, is bool) {
	x, y := []rune(a), []rune(b)
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y, at = x[1:], y[1:], at+1
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	swapped := len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]
	notDigit := func(r rune) bool { return !unicode.IsDigit(r) }
	return at, (swapped || max(len(x), len(y)) == 1) && (slices.ContainsFunc(x, notDigit) || slices.ContainsFunc(y, notDigit))
}

func isTypo(a, b string) bool {
	_, is := oneTypo(a, b)
	return is
}

// IsDomainTypo reports whether one domain is a typo for another. Another country's ending is no typo.
func IsDomainTypo(a, b string) bool {
	endA, endB := strings.LastIndex(a, "."), strings.LastIndex(b, ".")
	otherCountry := endA >= 0 && endA == endB && a[:endA] == b[:endB] && len(a)-endA == len(".de") && len(a) == len(b)
	return !otherCountry && isTypo(a, b)
}

// IsGroupTypo reports whether one group's name is a typo for another's. A short
// word is too often one letter from another: UK and US, Team A and Team B.
func IsGroupTypo(a, b string) bool {
	a, b = strings.ToLower(a), strings.ToLower(b)
	at, is := oneTypo(a, b)
	return is && max(wordLength([]rune(a), at), wordLength([]rune(b), at)) >= 5
}

// wordLength counts the letters of the word that has the character at a position.
func wordLength(text []rune, at int) int {
	if at >= len(text) || !unicode.IsLetter(text[at]) {
		return 0
	}
	start, end := at, at
	for start > 0 && unicode.IsLetter(text[start-1]) {
		start--
	}
	for end < len(text) && unicode.IsLetter(text[end]) {
		end++
	}
	return end - start
}
