package vocab

import (
	"strings"
	"testing"
)

func TestWords(t *testing.T) {
	for text, want := range map[string]string{
		"hire_date": "hire date", "employeeNumber": "employee number", "E-Mail Address": "email address", "Re-hire": "rehire",
		"Dateofjoining": "date of joining", "Employee #": "employee no", "STAT2": "stat 2", "Prénom": "prenom", " - ": "",
	} {
		if got := strings.Join(Words(text), " "); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestOnlyLongStemsStandForLongerWords(t *testing.T) {
	stems := StemsOf(`terminat, exit`)
	for word, want := range map[string]bool{"termination": true, "exit": true, "exiting": false, "terminal": false} {
		if stems.AnyOf([]string{"date", word}) != want {
			t.Errorf("%s: want %t", word, want)
		}
	}
}

func TestATopicAllowsOnlyItsCompanions(t *testing.T) {
	for text, want := range map[string]bool{"End": true, "Job end date": true, "Job date": false, "Leave end date": false} {
		if IsAbout(Words(text), Set(`end`), Set(`job, date`)) != want {
			t.Errorf("%s: want %t", text, want)
		}
	}
}
