package xlsx_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

func password(text string) opts {
	return opts{Password: func() (string, error) { return text, nil }}
}

func neverAsked(t *testing.T) opts {
	return opts{Password: func() (string, error) {
		t.Error("a password was asked for")
		return "", nil
	}}
}

func TestEncryptedWorkbooks(t *testing.T) {
	for _, method := range []string{"agile", "standard"} {
		t.Run(method, func(t *testing.T) {
			t.Parallel() // Checking a password is slow on purpose.
			file := sheettest.File(t, "encrypted/"+method+".xlsx")
			rows, _ := sheettest.Read(t, file, password("Grüße 2026"))
			if !strings.Contains(rows, "2|mia.chen@example.com|00101|Mia") {
				t.Errorf("got %s", rows)
			}
			sheettest.WantError(t, file, password("grüße 2026"), "the password is wrong")
		})
	}
}

func TestAPasswordThatCannotBeHad(t *testing.T) {
	file := sheettest.File(t, "encrypted/standard.xlsx")
	sheettest.WantError(t, file, opts{}, "no password was given")
	cause := errors.New("nobody to ask")
	if _, err := sheettest.Open(file, opts{Password: func() (string, error) { return "", cause }}); !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}

func TestNoPasswordIsAskedForInVain(t *testing.T) {
	sheettest.WantRows(t, bookOf(t, 7, "0"), neverAsked(t), "2|7|Müller")
	rows, _ := sheettest.Read(t, sheettest.File(t, "encrypted/read-only.xlsx"), neverAsked(t))
	if !strings.Contains(rows, "2|mia.chen@example.com|00101|Mia") {
		t.Errorf("got %s", rows)
	}
	agile := sheettest.File(t, "encrypted/agile.xlsx")
	for want, file := range map[string]string{
		"limit of 1,000,000 rounds": strings.Replace(agile, `spinCount="100000" saltSize="16"`, `spinCount="9999999" saltSize="6"`, 1),
		"a method other than":       strings.ReplaceAll(agile, `"AES"`, `"DES"`),
		"sensitivity label":         strings.Replace(agile, "n\x00I\x00n\x00f\x00o\x00", "n\x00L\x00e\x00s\x00s\x00", 1),
		"damaged or cut short":      agile[:len(agile)/2],
	} {
		t.Run(want, func(t *testing.T) { sheettest.WantError(t, file, neverAsked(t), want) })
	}
}
