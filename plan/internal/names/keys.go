package names

import (
	"bytes"
	"strings"
)

// Keys let a large team be searched without comparing everyone with everyone.
// Two people who are alike share a key; sharing one proves nothing.

const hashStart, hashPrime = 14695981039346656037, 1099511628211 // FNV-1a

func hashOn[Text string | []byte](hash uint64, text Text) uint64 {
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * hashPrime
	}
	return hash
}

// hashWord is the same for words that sameWord takes for one.
func hashWord(word []byte) uint64 {
	hash := uint64(hashStart)
	for i, c := range word {
		if i == 0 || !isDigraph(word[i-1], c) {
			hash = (hash ^ uint64(c)) * hashPrime
		}
	}
	return hash
}

// cutWord cuts the first word off a plain text. Unlike bytes.Fields, it lets the text stay on the stack.
func cutWord(plain []byte) (word, rest []byte) {
	word, rest, _ = bytes.Cut(bytes.TrimLeft(plain, " "), []byte{' '})
	return word, rest
}

// Key is the same for names with the same words in any order, and 0 for no name.
func (n Name) Key() (key uint64) {
	var buffer [128]byte
	plain := appendPlain(append(appendPlain(buffer[:0], n.Given), ' '), n.Surname)
	for word, rest := cutWord(plain); len(word) > 0; word, rest = cutWord(rest) {
		// Squared, so that the sum does not cancel a change in two words.
		hash := hashWord(word)
		key += (hash ^ hash>>32) * (hash | 1)
	}
	return key
}

// SpelledKey is the key of the name that an address such as mia.chen@ spells, or 0.
func SpelledKey(address string) uint64 {
	if mailbox, _ := split(address); strings.ContainsAny(mailbox, "._-") {
		return Name{Given: mailbox}.Key()
	}
	return 0
}

// AppendKeys adds the keys of a person: the whole name, the name that the address
// spells, each word of the surname with each initial that the person may use, and
// the mailbox, whole and with any one letter dropped.
func AppendKeys(keys []uint64, n Name, address string) []uint64 {
	for _, key := range [...]uint64{n.Key(), SpelledKey(address)} {
		if key != 0 {
			keys = append(keys, key)
		}
	}
	var givenBuffer, surnameBuffer [64]byte
	surname := appendPlain(surnameBuffer[:0], n.Surname)
	for given, more := cutWord(appendPlain(givenBuffer[:0], n.Given)); len(given) > 0; given, more = cutWord(more) {
		for word, rest := cutWord(surname); len(word) > 0; word, rest = cutWord(rest) {
			keys = append(keys, hashOn(hashWord(word), given[:1]))
			for _, formal := range nicknames()[string(given)] {
				if formal[0] != given[0] {
					keys = append(keys, hashOn(hashWord(word), formal[:1]))
				}
			}
		}
	}
	mailbox, _ := split(address)
	if mailbox == "" {
		return keys
	}
	start := uint64(hashStart)
	for i, r := range mailbox[:min(len(mailbox), 64)] {
		next := min(len(mailbox), i+len(string(r)))
		// No typo is in a digit alone.
		if r < '0' || r > '9' {
			keys = append(keys, hashOn(start, mailbox[next:]))
		}
		start = hashOn(start, mailbox[i:next])
	}
	return append(keys, start)
}
