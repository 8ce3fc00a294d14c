package plan

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// oneSlip reports whether two texts differ by just a letter added, dropped or
// changed, or two swapped, and at which character. Another number is no slip:
// team1 and team2 are meant to differ.
func oneSlip(a, b string) (at int, is bool) {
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

func isSlip(a, b string) bool {
	_, is := oneSlip(a, b)
	return is
}

// isDomainSlip is isSlip for two domains. Another country's ending is no slip.
func isDomainSlip(a, b string) bool {
	endA, endB := strings.LastIndex(a, "."), strings.LastIndex(b, ".")
	otherCountry := endA >= 0 && endA == endB && a[:endA] == b[:endB] && len(a)-endA == len(".de") && len(a) == len(b)
	return !otherCountry && isSlip(a, b)
}

// isGroupSlip is isSlip for the names of two groups. A short word is too often
// one letter from another: UK and US, Team A and Team B.
func isGroupSlip(a, b string) bool {
	a, b = fold(a), fold(b)
	at, is := oneSlip(a, b)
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

// withinTwoLetters is looser than isSlip, for a text that was typed as a flag.
func withinTwoLetters(a, b string) bool { return levenshtein.ComputeDistance(fold(a), fold(b)) <= 2 }

// suggestion is ` Did you mean "X"?` for the nearest name, if any is near.
func suggestion(name string, names []string) string {
	key := fold(name)
	best, bestDistance := "", max(2, utf8.RuneCountInString(key)/3)+1
	for _, candidate := range names {
		if len(key) > 2*len(candidate)+8 {
			continue
		}
		if d := levenshtein.ComputeDistance(key, fold(candidate)); d < bestDistance {
			best, bestDistance = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" Did you mean %q?", best)
}
