package plan

import (
	"regexp"
	"testing"
)

func FuzzValidEmailFollowsTheSpec(f *testing.F) {
	spec := regexp.MustCompile(`^['#&A-Za-z0-9._%+-]+@[A-Za-z0-9-][A-Za-z0-9.-]*\.[A-Za-z]{2,15}$`)
	for _, address := range []string{
		"", "@", "a@b.co", "o'neil+x@sub.example.com", "a@.example.com", "a@.co", "a@b.c", "a@b.c0", "a@b@c.de", "a b@c.de",
		"@b.co", "é@b.co", "a@b_c.de", "a@b.abcdefghijklmno", "a@b.abcdefghijklmnop", "a[@b.co", "a@b.co\n", "a@-..co",
	} {
		f.Add(address)
	}
	f.Fuzz(func(t *testing.T, address string) {
		if got, want := ValidEmail(address), len(address) <= maxEmail && spec.MatchString(address); got != want {
			t.Errorf("ValidEmail(%q) is %v", address, got)
		}
	})
}
