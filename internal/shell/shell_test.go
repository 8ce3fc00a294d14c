package shell

import (
	"os/exec"
	"testing"
)

func TestAWordIsQuotedOnlyAsFarAsItNeeds(t *testing.T) {
	for _, tt := range []struct{ word, posix, windows string }{
		{"lee.park@example.com", "lee.park@example.com", "lee.park@example.com"},
		{"@example.com", `"@example.com"`, `"@example.com"`},
		{"", `""`, `""`},
		{"On Leave=keep", `"On Leave=keep"`, `"On Leave=keep"`},
		{"o'neil@example.com", `"o'neil@example.com"`, `"o'neil@example.com"`},
		{`runs\first`, `'runs\first'`, `runs\first`},
		{"$(date)", "'$(date)'", "'$(date)'"},
		{"it's $5", `'it'\''s $5'`, "'it''s $5'"},
		{"“it’s”", "'“it’s”'", "'“it’’s”'"},
	} {
		if posix, windows := POSIX.Command(tt.word), Windows.Command(tt.word); posix != tt.posix || windows != tt.windows {
			t.Errorf("%q is written %s and %s, want %s and %s", tt.word, posix, windows, tt.posix, tt.windows)
		}
	}
}

func TestAPastedWordStaysText(t *testing.T) {
	for _, name := range []string{"sh", "bash"} {
		if _, err := exec.LookPath(name); err != nil {
			continue
		}
		for _, word := range []string{"a b", "$(echo ran)", "`echo ran`", `"it's" $HOME`, `a\`, "a\nb", "*", "~", "#", "a;b|c&d", "{a,b}", "!!", ""} {
			out, err := exec.CommandContext(t.Context(), name, "-c", POSIX.Command("printf", "[%s]", word)).Output()
			if want := "[" + word + "]"; err != nil || string(out) != want {
				t.Errorf("%s printed %q (%v), want %q", name, out, err, want)
			}
		}
	}
}
