package plan

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// verdict is how one thing compares between two accounts of a person.
type verdict uint8

const (
	// silent means that a side does not say, or that the two cannot be compared.
	silent verdict = iota
	agrees
	differs
)

// verdictOf is the verdict on two values that are the same or not.
func verdictOf(a, b string, same bool) verdict {
	switch {
	case a == "" || b == "":
		return silent
	case same:
		return agrees
	}
	return differs
}

// name is a person's name as plain words: lower case, without accents or punctuation.
type name struct{ given, surname []string }

func nameOf(given, surname string) name { return name{plainWords(given), plainWords(surname)} }

// nameVerdicts says how the two parts of a name compare.
type nameVerdicts struct{ given, surname verdict }

func (v nameVerdicts) differ() bool { return v.given == differs || v.surname == differs }

func (v nameVerdicts) bothDiffer() bool { return v.given == differs && v.surname == differs }

func (v nameVerdicts) bothAgree() bool { return v.given == agrees && v.surname == agrees }

// field is the part of the name to look at: the surname only if that alone differs.
func (v nameVerdicts) field() Field {
	if v.given != differs && v.surname == differs {
		return FieldSurname
	}
	return FieldGivenName
}

// sharesWord reports whether two names have a whole word in common.
func sharesWord(a, b string) bool {
	others := plainWords(b)
	return slices.ContainsFunc(plainWords(a), func(word string) bool {
		return slices.ContainsFunc(others, func(other string) bool { return sameWord(word, other) })
	})
}

// compareNames compares the row's name with someone else's.
func (r *Row) compareNames(given, surname string) nameVerdicts {
	if (r.GivenName == given || r.GivenName == "" || given == "") && (r.Surname == surname || r.Surname == "" || surname == "") {
		return nameVerdicts{verdictOf(r.GivenName, given, true), verdictOf(r.Surname, surname, true)}
	}
	ours, theirs := nameOf(r.GivenName, r.Surname), nameOf(given, surname)
	v := ours.compare(theirs)
	// A full name of one word may be either part.
	if r.SplitName && r.Surname == "" && v.given == differs && compareParts(ours.given, theirs.surname, false) == agrees {
		return nameVerdicts{surname: agrees}
	}
	return v
}

func (n name) compare(other name) nameVerdicts {
	v := nameVerdicts{compareParts(n.given, other.given, true), compareParts(n.surname, other.surname, false)}
	if !v.differ() {
		return v
	}
	// The parts may be swapped, or split at another place.
	ours, theirs := n.words(), other.words()
	if (min(len(ours), len(theirs)) > 1 && eitherWithin(ours, theirs, sameWord)) ||
		strings.Join(ours, "") == strings.Join(theirs, "") || n.runTogetherAs(other) || other.runTogetherAs(n) {
		return nameVerdicts{agrees, agrees}
	}
	return v
}

func (n name) words() []string { return slices.Concat(n.given, n.surname) }

// runTogetherAs reports whether n is the other name, surname first, as 山田太郎 is.
func (n name) runTogetherAs(other name) bool {
	return strings.Join(n.words(), "") == strings.Join(other.surname, "")+strings.Join(other.given, "")
}

// nameKey is a hash that is the same for names with the same words, in any
// order, and 0 for no name. A whole team's are made without allocating.
func nameKey(given, surname string) (key uint64) {
	var buffer [128]byte
	plain := appendPlain(append(appendPlain(buffer[:0], given), ' '), surname)
	const offset, prime = 14695981039346656037, 1099511628211 // FNV-1a
	hash, last := uint64(offset), byte(' ')
	for _, c := range append(plain, ' ') {
		switch {
		case c == ' ' && last != ' ':
			// Squared, so that the sum does not cancel a change in two words.
			key, hash = key+(hash^hash>>32)*(hash|1), offset
		case c != ' ' && !isDigraph(last, c):
			hash = (hash ^ uint64(c)) * prime
		}
		last = c
	}
	return key
}

// compareParts compares two given names, or two surnames. One may have words
// that the other lacks: a middle name, or half of a double surname. Only a
// given name has short forms, as Park is not short for Parker.
func compareParts(a, b []string, shortForms bool) verdict {
	if len(a) == 0 || len(b) == 0 || scriptOf(a[0]) != scriptOf(b[0]) {
		return silent
	}
	alike := func(x, y string) bool {
		if len(x) > len(y) {
			x, y = y, x
		}
		rest, starts := strings.CutPrefix(y, x)
		// Daniel is not short for Daniela, nor Paul for Pauline.
		starts = starts && (len(x) < 4 || !slices.Contains([]string{"a", "e", "le", "la", "ne", "na", "ine", "ina", "ette"}, rest))
		return sameWord(x, y) || (starts && (shortForms || utf8.RuneCountInString(x) == 1) && !hasDigit(x) && !hasDigit(rest))
	}
	if eitherWithin(a, b, alike) || sameWord(strings.Join(a, ""), strings.Join(b, "")) {
		return agrees
	}
	return differs
}

// eitherWithin reports whether each word of one list has its own like in the other.
func eitherWithin(a, b []string, alike func(x, y string) bool) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	var used uint64
next:
	for _, x := range a {
		for i, y := range b[:min(len(b), 64)] {
			if used&(1<<i) == 0 && alike(x, y) {
				used |= 1 << i
				continue next
			}
		}
		return false
	}
	return true
}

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
	for _, r := range norm.NFKD.String(text) {
		switch r = unicode.ToLower(r); {
		case (r >= 'a' && r <= 'z') || (r >= '0' && r <= '9'):
			plain = append(plain, byte(r))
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
