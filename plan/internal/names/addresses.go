package names

import (
	"strings"
	"unicode"
)

// Likeness is how alike two addresses are that are not the same.
type Likeness uint8

const (
	// Unlike addresses are two people's.
	Unlike Likeness = iota
	// OtherInitial is jsmith@ beside lsmith@: two people's, unless a name says otherwise.
	OtherInitial
	// OtherDomain is the same mailbox at another domain.
	OtherDomain
	// Typo is one letter added, dropped or changed, two swapped, or a +tag.
	Typo
)

// CompareAddresses compares two addresses in lower case.
func CompareAddresses(a, b string) Likeness {
	mailboxA, domainA := split(a)
	mailboxB, domainB := split(b)
	switch {
	case mailboxA == "" || mailboxB == "":
		return Unlike
	case mailboxA == mailboxB && (domainA == domainB || isTypo(domainA, domainB)):
		return Typo
	case mailboxA == mailboxB:
		return OtherDomain
	case domainA != domainB || !isTypo(mailboxA, mailboxB):
		return Unlike
	case mailboxA[1:] == mailboxB[1:]:
		return OtherInitial
	}
	return Typo
}

// split returns an address's mailbox, without any +tag, and its domain.
func split(address string) (mailbox, domain string) {
	mailbox, domain, _ = strings.Cut(address, "@")
	mailbox, _, _ = strings.Cut(mailbox, "+")
	return mailbox, domain
}

// Spells reports whether an address is made of a whole name, as mia.chen@,
// chen_mia@ and miachen2@ are of Mia Chen.
func Spells(address string, n Name) bool {
	if n.Given == "" || n.Surname == "" {
		return false
	}
	mailbox, _ := split(address)
	letters := strings.Join(plainWords(strings.TrimRightFunc(mailbox, unicode.IsDigit)), "")
	w := n.words()
	return letters != "" && (sameWord(letters, w.givenFirst()) || sameWord(letters, w.surnameFirst()))
}
