package names

import (
	"slices"
	"strings"
	"testing"
)

// name reads "given/surname".
func name(text string) Name {
	given, surname, _ := strings.Cut(text, "/")
	return Name{given, surname}
}

func TestCompare(t *testing.T) {
	for want, pairs := range map[[2]Agreement][][2]string{
		{Agrees, Agrees}: {
			{"José/García", "JOSE/garcia"}, {"Jörg/Müller", "Joerg/Mueller"}, {"Łukasz/Groß", "Lukasz/Gross"}, {"Sean/O'Neil", "Sean/ONeil"},
			{"Lee J./Park", "Lee/Park"}, {"L./Park", "Lee/Park"}, {"Park/Lee", "Lee/Park"}, {"Ana/Diaz-Cook", "Ana/Diaz"},
			{"Mary Ann/Fox", "Mary/Ann Fox"}, {"Xiao Ming/Li", "Xiaoming/Li"}, {"山田太郎/", "太郎/山田"},
			{"Chris/Fox", "Christopher/Fox"}, {"Bob/Smith", "Robert/Smith"}, {"Bob/Smith", "Rob/Smith"}, {"Joe/Taylor", "Joseph/Taylor"},
		},
		{Differs, Agrees}: {
			{"Jane/Taylor", "Joe/Taylor"}, {"Daniel/Fox", "Daniela/Fox"}, {"Paul/Fox", "Pauline/Fox"}, {"Patrick/Fox", "Patricia/Fox"}, {"Test1/User", "Test12/User"},
		},
		{Agrees, Differs}:  {{"Lee/Park", "Lee/Parker"}, {"Ana/Diaz", "Ana/Cook"}},
		{Differs, Differs}: {{"Ana/Diaz", "Nia/One"}},
		{Silent, Agrees}:   {{"/Park", "Lee/Park"}, {"Park/", "Lee/Park"}},
		{Silent, Silent}:   {{"/", "Lee/Park"}, {"伟/王", "Wei/Wang"}},
	} {
		for _, pair := range pairs {
			a, b := name(pair[0]), name(pair[1])
			got := Compare(a, b)
			if [2]Agreement{got.Given, got.Surname} != want || got != Compare(b, a) {
				t.Errorf("%s and %s: got %+v, and %+v the other way round; want %v", pair[0], pair[1], got, Compare(b, a), want)
			}
		}
	}
}

func TestCompareAddresses(t *testing.T) {
	for other, want := range map[string]Likeness{
		"lee.prak2@example.com": Typo, "le.park2@example.com": Typo, "lee.parks2@example.com": Typo, "lee.park2+hr@example.com": Typo,
		"lee.park2@exmaple.com": Typo, "lee.park2@example.org": OtherDomain, "dee.park2@example.com": OtherInitial,
		"lee.park3@example.com": Unlike, "lee.park@example.com": Unlike, "lee.prak2@example.org": Unlike, "": Unlike,
	} {
		if got := CompareAddresses("lee.park2@example.com", other); got != want {
			t.Errorf("%q: got %d, want %d", other, got, want)
		}
	}
}

func TestSpells(t *testing.T) {
	for mailbox, want := range map[string]bool{"mia.chen": true, "chen_mia": true, "miachen2": true, "mchen": false, "mia": false, "mia.chen.hr": false} {
		if got := Spells(mailbox+"@example.com", name("Mia/Chen")); got != want {
			t.Errorf("%s: got %v", mailbox, got)
		}
	}
}

func TestTyposInDomainsAndGroups(t *testing.T) {
	for _, c := range []struct {
		is   func(a, b string) bool
		a, b string
		want bool
	}{
		{IsDomainTypo, "@example.com", "@exmple.com", true}, {IsDomainTypo, "@example.com", "@example.con", true}, {IsDomainTypo, "@example.de", "@example.dk", false},
		{IsGroupTypo, "Finance", "finanse", true}, {IsGroupTypo, "Sales UK", "Sales US", false}, {IsGroupTypo, "Floor 1", "Floor 2", false},
	} {
		if got := c.is(c.a, c.b); got != c.want {
			t.Errorf("%s and %s: got %v", c.a, c.b, got)
		}
	}
}

func TestPeopleWhoAreAlikeShareAKey(t *testing.T) {
	keys := func(person string) []uint64 {
		named, address, _ := strings.Cut(person, ",")
		return AppendKeys(nil, name(named), address)
	}
	for other, want := range map[string]bool{
		"Smith/Robert,": true, "Bob/Smith,": true, "Robert J./Smith-Fox,": true, "/,robert.smith@example.com": true,
		"/,rsmiht@example.com": true, "/,rsmit@example.com": true, "/,rsmith@example.org": true, "Ana/Diaz,adiaz@example.com": false,
	} {
		theirs := keys(other)
		if got := slices.ContainsFunc(keys("Robert/Smith,rsmith@example.com"), func(k uint64) bool { return slices.Contains(theirs, k) }); got != want {
			t.Errorf("%s: got %v", other, got)
		}
	}
}
