package settings

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

func parsed(t *testing.T, text string) []string {
	t.Helper()
	file, err := Parse("s.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range file.Settings {
		for _, v := range s.Values {
			got = append(got, fmt.Sprintf("%d %s=%s", v.Line, s.Key, v.Text))
		}
	}
	return got
}

func TestVersion1IsReadHoweverNotepadSavedIt(t *testing.T) {
	data, err := os.ReadFile("testdata/version1.toml")
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"5 column=groups=Department", "6 column=groups=Location", "8 group-map=R&D=Engineering", "8 group-map=Remote=",
		"9 where=Worker Type!=Contractor", "10 status-map=On Leave=keep", "10 status-map=Withdrawn=skip", "11 date-order=mdy",
		"12 groups=exact", "13 wipe=false", "14 remove-after=30d", "15 max-removals=25", "16 strict=true", "17 limit=renames=15%",
		"18 protect=admin@example.com", "19 rate=2.5",
	}
	crlf := strings.ReplaceAll(string(data), "\n", "\r\n")
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(crlf)
	for form, text := range map[string]string{"plain": string(data), "CRLF": crlf, "BOM": "\uFEFF" + crlf, "UTF-16LE": little, "UTF-16BE": big} {
		if diff := cmp.Diff(want, parsed(t, text)); diff != "" {
			t.Errorf("%s:\n%s", form, diff)
		}
	}
}

func TestABadFileGetsItsLineAndARemedy(t *testing.T) {
	for text, want := range map[string][2]string{
		"strict = true\ngroups = exact\n":           {"line 2", "straight quotes"},
		"\n\ngroups: \"exact\"\n":                   {"line 3", "KEY = VALUE"},
		"groups = “exact”\n":                        {"line 1", "curly"},
		"groups = \"exact\nstrict = true\n":         {"line 1", "not valid TOML"},
		"protect = [\n\"a\"\n\"b\"]\n":              {"line 3", "commas"},
		"strict = true\nprotect = [\"a\",\n":        {"line 2", "brackets"},
		"strict = true\ngroups =":                   {"line 2", "KEY = VALUE"},
		`runs-dir = "C:\runs"`:                      {"line 1", "single quotes"},
		`runs-dir = "C:\Users"`:                     {"line 1", "single quotes"},
		"# plan\n[plan]\nstrict = true\n":           {"line 2", "no sections"},
		"column.email = \"Login\"\n":                {"line 1", "no sections"},
		"\ncolumn = {email = \"Login\"}\n":          {"line 2", "not a table"},
		"protect = [\"a\"]\n\nprotect = [\"b\"]\n":  {"line 3", "already set in line 1"},
		"strict =\u00a0true\n":                      {"line 1", "non-breaking space (U+00A0)"},
		"\nsheet = \"é\"\u00a0# é\n":                {"line 2", "non-breaking space"},
		"str\u200bict = true\n":                     {"line 1", "invisible character (U+200B)"},
		"keep–names = true\n":                       {"line 1", "ordinary hyphen"},
		"sheet = Geschäft\n":                        {"line 1", "character ä"},
		"[exception]\n":                             {"line 1", "two brackets"},
		"[[exceptions]]\n":                          {"line 1", "[[exception]]"},
		"[[exception]\n":                            {"line 1", "on a line of its own"},
		"who = \"E1\"\n":                            {"line 1", "[[exception]]"},
		"exception = [{who = \"E1\"}]\n":            {"line 1", "[[exception]]"},
		"[[exception]]\nstrict = true\n":            {"line 2", "move it above"},
		"[[exception]]\nwho = \"a\"\nwho = \"b\"\n": {"line 3", "line 2"},
		"[[exception]]\nwho = [\"a\", \"b\"]\n":     {"line 2", "one value"},
		"[[exception]]\nuntil = 31/03/2027\n":       {"line 2", "YYYY-MM-DD"},
		"[[exception]]\nuntil = \"\"\n":             {"line 2", "YYYY-MM-DD"},
		"version = 2\n":                             {"line 1", "upgrade"},
		"version = []\n":                            {"line 1", "version = 1"},
		"strict = true\nsheet = \"Gesch\xe4ft\"\n":  {"line 2", "UTF-8"},
		"s\x00t\x00r\x00i\x00c\x00t\x00=\x001\x00 ": {"line 1", "UTF-8"},
	} {
		_, err := Parse("s.toml", []byte(text))
		if err == nil || !strings.HasPrefix(err.Error(), "s.toml "+want[0]+": ") || !strings.Contains(err.Error(), want[1]) {
			t.Errorf("%q: %v; want %q", text, err, want)
		}
	}
}

func TestADraftReadsBack(t *testing.T) {
	d := NewDraft("two\nlines \x1b")
	d.Bool("strict", true)
	d.Text("sheet", `Ö "Q4" \ #1`)
	d.List("status-map", []string{"a=keep"}, []string{"b\n=STATUS"})
	want := []string{"4 strict=true", `5 sheet=Ö "Q4" \ #1`, "7 status-map=a=keep"}
	if diff := cmp.Diff(want, parsed(t, d.String())); diff != "" {
		t.Error(diff)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("version = 1\nprotect = [\"a\", 'b']\nrate = 2.5\n[x]")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := Parse("s.toml", []byte(text)); err != nil && !strings.HasPrefix(err.Error(), "s.toml line ") {
			t.Errorf("no line in %q", err)
		}
	})
}
