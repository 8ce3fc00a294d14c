package csvio_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio"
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
			file := testFile(t, "encrypted/"+method+".xlsx")
			rows, _ := mustRead(t, file, password("Grüße 2026"))
			wantSample(t, rows)
			wantError(t, file, password("grüße 2026"), "the password is wrong")
		})
	}
}

func TestAPasswordThatCannotBeHad(t *testing.T) {
	file := testFile(t, "encrypted/standard.xlsx")
	wantError(t, file, opts{}, "no password was given")
	cause := errors.New("nobody to ask")
	if _, _, err := csvio.Read(strings.NewReader(file), "hr.xlsx", opts{Password: func() (string, error) { return "", cause }}); !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}

func TestNoPasswordIsAskedForInVain(t *testing.T) {
	for _, file := range []string{testFile(t, "encrypted/read-only.xlsx"), newBook(t, sample()).String()} {
		rows, _ := mustRead(t, file, neverAsked(t))
		wantSample(t, rows)
	}
	agile := testFile(t, "encrypted/agile.xlsx")
	for want, file := range map[string]string{
		"limit of 1,000,000 rounds": strings.Replace(agile, `spinCount="100000" saltSize="16"`, `spinCount="9999999" saltSize="6"`, 1),
		"a method other than":       strings.ReplaceAll(agile, `"AES"`, `"DES"`),
		"sensitivity label":         strings.Replace(agile, "n\x00I\x00n\x00f\x00o\x00", "n\x00L\x00e\x00s\x00s\x00", 1),
		"damaged or cut short":      agile[:len(agile)/2],
	} {
		t.Run(want, func(t *testing.T) { wantError(t, file, neverAsked(t), want) })
	}
}
