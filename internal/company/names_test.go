package company

import (
	"slices"
	"strings"
)

// A name is its spellings: first the usual one, then others that the same
// person may go by. No two names here are easily confused, so the judge needs
// no rule for comparing them. The lists are short, so that namesakes are common,
// and many start alike, so that addresses such as jsmith@ are wanted twice.
type name []string

var givenNames = []name{
	{"John", "JOHN", "Jack"}, {"Jane", "Jane Marie"}, {"José", "Jose", "Pepe"}, {"Julia", "J."},
	{"Robert", "Rob", "Bob"}, {"Renée", "Renee"}, {"Ravi"}, {"Margaret", "Peggy"}, {"Mia"}, {"Mohammed"},
	{"William", "Will", "Bill"}, {"Wei"}, {"Katherine", "Kath", "Kate"}, {"Kenji"}, {"Ana", "Ana Lucia"}, {"Amir"},
	{"Lee"}, {"Lucas"}, {"Sofia"}, {"Samuel", "Sam"}, {"Thomas", "Tom"}, {"Tara"},
}

var surnames = []name{
	{"Smith", "SMITH"}, {"Chen"}, {"Park"}, {"Díaz", "Diaz"}, {"Müller", "Muller"}, {"O'Brien", "OBrien"}, {"Okafor"},
	{"García", "García López"}, {"Nguyen"}, {"Kowalski"}, {"Haddad"}, {"Lindqvist"}, {"Rossi"}, {"Patel"},
	{"Fischer", "Fischer-Weiss"}, {"Tanaka"}, {"Dubois"}, {"Ivanov"},
}

// nicknames are the spellings that only a dictionary would connect with their name.
var nicknames = []string{"Jack", "Pepe", "Bob", "Peggy", "Bill", "Kate", "Tom"}

// usualSpelling maps each spelling to its name's first.
var usualSpelling = func() map[string]string {
	usual := map[string]string{}
	for _, n := range slices.Concat(givenNames, surnames) {
		for _, spelling := range n {
			usual[spelling] = n[0]
		}
	}
	return usual
}()

func sameName(a, b string) bool {
	return a == b || usualSpelling[a] != "" && usualSpelling[a] == usualSpelling[b]
}

var toASCII = strings.NewReplacer("é", "e", "í", "i", "ü", "u", "'", "")

func inAddress(name string) string { return toASCII.Replace(strings.ToLower(name)) }
