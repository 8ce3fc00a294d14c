// Package vocab cuts text into words, and looks them up in lists.
package vocab

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// Table turns lists of spellings, split at commas, into a table by sheet.WordKey.
func Table[T comparable](lists map[T]string) map[string]T {
	table := map[string]T{}
	for meaning, list := range lists {
		for spelling := range strings.SplitSeq(list, ",") {
			table[sheet.WordKey(spelling)] = meaning
		}
	}
	return table
}

// Set makes a set of the words in a list, which commas separate.
func Set(list string) map[string]bool { return Table(map[bool]string{true: list}) }

// Stems are words, of which the longer ones also stand for all that start with them.
type Stems map[string]bool

// StemsOf makes Stems of a list, which commas separate.
func StemsOf(list string) Stems { return Set(list) }

// AnyOf reports whether one of the words has one of the stems.
func (s Stems) AnyOf(words []string) bool {
	const shortestStem = 5
	for _, word := range words {
		for n := min(shortestStem, len(word)); n <= len(word); n++ {
			if s[word[:n]] {
				return true
			}
		}
	}
	return false
}

// Words cuts text into words in the form of [sheet.WordKey]: at punctuation,
// at digits, and where camel case starts one.
func Words(text string) []string {
	var words []string
	add := func(word string) {
		word = sheet.WordKey(word)
		if rest, ok := strings.CutPrefix(word, "dateof"); ok {
			words, word = append(words, "date", "of"), rest
		}
		if word == "" {
			return
		}
		if last := len(words) - 1; last >= 0 && (words[last] == "e" || words[last] == "re") {
			words[last] += word // E-mail, re-hire
		} else {
			words = append(words, word)
		}
	}
	for part := range strings.FieldsFuncSeq(strings.ReplaceAll(text, "#", " no "), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	}) {
		start, before := 0, rune(0)
		for i, r := range part {
			if i > 0 && ((unicode.IsLower(before) && unicode.IsUpper(r)) || unicode.IsDigit(before) != unicode.IsDigit(r)) {
				add(part[start:i])
				start = i
			}
			before = r
		}
		add(part[start:])
	}
	return words
}

// HasAny reports whether one of the words is in a set.
func HasAny(words []string, set map[string]bool) bool {
	return slices.ContainsFunc(words, func(word string) bool { return set[word] })
}

// IsAbout reports whether words name a topic, with nothing but its companions.
func IsAbout(words []string, topic, companions map[string]bool) bool {
	return HasAny(words, topic) && !slices.ContainsFunc(words, func(word string) bool { return !topic[word] && !companions[word] })
}
