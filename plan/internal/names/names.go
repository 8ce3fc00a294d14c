// Package names holds the one comparison of people's names, and of addresses
// for typos. HR has legal names and Dropbox has the names that people go by, so
// it allows for the ways in which one person's name is written differently.
package names

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Agreement is how one thing compares between two descriptions of a person.
type Agreement uint8

// Silent means that one side does not say, or that the two cannot be compared.
const (
	Silent Agreement = iota
	Agrees
	Differs
)

// Weigh is the agreement of two values that are the same or not.
func Weigh(a, b string, same bool) Agreement {
	switch {
	case a == "" || b == "":
		return Silent
	case same:
		return Agrees
	}
	return Differs
}

// Name is a person's name as it is written.
type Name struct{ Given, Surname string }

// Comparison says how the two parts of a name compare.
type Comparison struct {
	Given, Surname Agreement
	// Short says that the given names agree only as one starts the other, and
	// Nickname that they agree only by the list of nicknames.
	Short, Nickname bool
}

// Differ reports whether either part differs.
func (c Comparison) Differ() bool { return c.Given == Differs || c.Surname == Differs }

// BothDiffer reports whether both parts differ.
func (c Comparison) BothDiffer() bool { return c.Given == Differs && c.Surname == Differs }

// BothAgree reports whether both parts agree.
func (c Comparison) BothAgree() bool { return c.Given == Agrees && c.Surname == Agrees }

// Compare compares two names. They agree across case, accents, punctuation,
// swapped parts, middle names, initials, short forms, nicknames and one half of
// a double surname. Names in different scripts are silent.
func Compare(a, b Name) Comparison {
	plain := Comparison{Given: Weigh(a.Given, b.Given, a.Given == b.Given), Surname: Weigh(a.Surname, b.Surname, a.Surname == b.Surname)}
	if !plain.Differ() {
		return plain
	}
	ours, theirs := a.words(), b.words()
	c := Comparison{Given: compareParts(ours.given, theirs.given, sameOrInitial), Surname: compareParts(ours.surname, theirs.surname, sameOrInitial)}
	switch {
	case !c.Differ():
	case ours.rearranges(theirs):
		return Comparison{Given: Agrees, Surname: Agrees}
	case c.Given != Differs:
	case eitherWithin(ours.given, theirs.given, isShortForm):
		c.Given, c.Short = Agrees, true
	case eitherWithin(ours.given, theirs.given, isNickname):
		c.Given, c.Nickname = Agrees, true
	case ours.isSurnameOf(theirs) || theirs.isSurnameOf(ours):
		return Comparison{Surname: Agrees}
	}
	return c
}

// words is a name as plain words: lower case, without accents or punctuation.
type words struct{ given, surname []string }

func (n Name) words() words { return words{plainWords(n.Given), plainWords(n.Surname)} }

func (w words) all() []string { return slices.Concat(w.given, w.surname) }

func (w words) givenFirst() string { return strings.Join(w.given, "") + strings.Join(w.surname, "") }

func (w words) surnameFirst() string { return strings.Join(w.surname, "") + strings.Join(w.given, "") }

// rearranges reports whether two names are one, with the parts swapped, split at
// another place, or run together as in 山田太郎.
func (w words) rearranges(other words) bool {
	ours, theirs := w.all(), other.all()
	sameWords := min(len(ours), len(theirs)) > 1 && eitherWithin(ours, theirs, sameWord)
	together := w.givenFirst()
	return sameWords || together == other.givenFirst() || together == other.surnameFirst() || w.surnameFirst() == other.givenFirst()
}

// isSurnameOf reports whether a name of one part, which may be either, is the other's surname.
func (w words) isSurnameOf(other words) bool {
	return len(w.surname) == 0 && compareParts(w.given, other.surname, sameWord) == Agrees
}

// compareParts compares two given names, or two surnames. One may have words
// that the other lacks: a middle name, or half of a double surname.
func compareParts(a, b []string, alike func(x, y string) bool) Agreement {
	switch {
	case len(a) == 0 || len(b) == 0 || scriptOf(a[0]) != scriptOf(b[0]):
		return Silent
	case eitherWithin(a, b, alike) || sameWord(strings.Join(a, ""), strings.Join(b, "")):
		return Agrees
	}
	return Differs
}

func sameOrInitial(x, y string) bool {
	oneLetter := min(utf8.RuneCountInString(x), utf8.RuneCountInString(y)) == 1
	return sameWord(x, y) || (oneLetter && isShortForm(x, y))
}

// isShortForm is only for given names, as Park is not short for Parker.
func isShortForm(x, y string) bool {
	if len(x) > len(y) {
		x, y = y, x
	}
	rest, starts := strings.CutPrefix(y, x)
	// Daniel is not short for Daniela, nor Paul for Pauline.
	feminine := len(x) >= 4 && slices.Contains([]string{"a", "e", "le", "la", "ne", "na", "ine", "ina", "ette"}, rest)
	return sameWord(x, y) || (starts && !feminine && !hasDigit(y))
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
