package plan

import (
	"fmt"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// withinTwoLetters is looser than a typo in a cell, for a text that was typed as a flag.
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
