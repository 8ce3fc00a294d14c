package plaintext_test

import (
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

func TestTextIsCutIntoCells(t *testing.T) {
	for _, tc := range []struct{ name, file, want string }{
		{"more semicolons than commas", "email,groups\na,A;B;C\n", "2|a|A;B;C"},
		{"tabs", "email\tsurname\na\tChen, Jr.\n", "2|a|Chen, Jr."},
		{"a line that names the separator", "sep=^\nemail^surname\na^Chen\n", "2|a|Chen"},
		{"empty lines count", "email\r\ra\r\n\nb", "3|a\n5|b"},
		{"a line break in a cell does not", "email,notes\na,\"one\ntwo\"\nb,\n", "2|a|one\ntwo\n3|b"},
		{"quotes", "email,notes\na,\"say \"\"hi\"\"\"\nb,27\" screen\nc,\"Bo\" Ray\n", "2|a|say \"hi\"\n3|b|27\" screen\n4|c|\"Bo\" Ray"},
	} {
		t.Run(tc.name, func(t *testing.T) { sheettest.WantRows(t, tc.file, opts{}, tc.want) })
	}
	sheettest.WantError(t, "email,name\na,\"Mia\nb,Sam\n", opts{}, "row 2: a quote opens in column 2")
}

func TestALastLineWithoutItsEndIsKnown(t *testing.T) {
	for end, want := range map[string]bool{"": true, " ": true, "\n": false, "\r": false, "\r\n ": false, "\n\x1a": false} {
		if g := sheettest.WantRows(t, "email\na"+end, opts{}, "2|a"); g.OpenEnd != want {
			t.Errorf("%q: OpenEnd is %t", end, g.OpenEnd)
		}
	}
}
