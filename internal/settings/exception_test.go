package settings

import (
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
)

func TestTheSampleWithExceptionsIsRead(t *testing.T) {
	data, err := os.ReadFile("testdata/version1-exceptions.toml")
	if err != nil {
		t.Fatal(err)
	}
	file, err := Parse("s.toml", data)
	want := []Exception{
		{"E1042", "leave-alone", "", "2027-03-31", "Stays on as a consultant", 5, map[string]int{"who": 6, "rule": 7, "until": 8, "reason": 9}},
		{"1_043", "same-as", "lee.park@example.com", "2027-01-31", "Two lines", 11, map[string]int{"who": 12, "rule": 13, "account": 14, "until": 15, "reason": 16}},
	}
	if diff := cmp.Diff(want, file.Exceptions); err != nil || diff != "" || len(file.Settings) != 1 {
		t.Errorf("%v, %v\n%s", err, file.Settings, diff)
	}
}

func TestAnAppendixFitsTheFile(t *testing.T) {
	e := Exception{Who: `Ö "1" \ 𠮷`, Rule: "leave-alone", Until: "2027-03-31", Reason: "# $(x)"}
	const table = "[[exception]]\nwho = \"Ö \\\"1\\\" \\\\ 𠮷\"\nrule = \"leave-alone\"\nuntil = 2027-03-31\nreason = \"# $(x)\"\n"
	const windows = "\r\n[[exception]]\r\nwho = \"Ö \\\"1\\\" \\\\ 𠮷\"\r\nrule = \"leave-alone\"\r\nuntil = 2027-03-31\r\nreason = \"# $(x)\"\r\n"
	utf16 := func(order unicode.Endianness, text string) string {
		encoded, _ := unicode.UTF16(order, unicode.IgnoreBOM).NewEncoder().String(text)
		return encoded
	}
	for name, c := range map[string]struct{ content, want string }{
		"empty":            {"", table},
		"only a BOM":       {"\uFEFF", table},
		"plain":            {"strict = true\n", "\n" + table},
		"no final newline": {"strict = true # on", "\n\n" + table},
		"BOM and CRLF":     {"\uFEFFstrict = true\r\n", windows},
		"UTF-16LE":         {utf16(unicode.LittleEndian, "\uFEFF# é\r\nstrict = true"), utf16(unicode.LittleEndian, "\r\n"+windows)},
		"UTF-16BE":         {utf16(unicode.BigEndian, "\uFEFFstrict = true\n"), utf16(unicode.BigEndian, "\n"+table)},
	} {
		got, err := Appendix([]byte(c.content), e)
		if err != nil || string(got) != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
		file, err := Parse("s.toml", slices.Concat([]byte(c.content), got))
		if diff := cmp.Diff([]Exception{e}, file.Exceptions, cmpopts.IgnoreFields(e, "Line", "KeyLines")); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}
