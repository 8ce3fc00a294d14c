package values

import (
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// ChoiceOf reads yes or no. A question mark is doubt, not punctuation.
func ChoiceOf(text string) plan.Choice {
	if strings.Contains(text, "?") {
		return ""
	}
	return ChoiceWords[sheet.WordKey(text)]
}

// ChoiceWords are the ways to write yes and no.
var ChoiceWords = vocab.Table(map[plan.Choice]string{
	plan.Yes: `yes, y, true, t, 1, x, on, ja, j, wahr, oui, vrai, sí, verdadero, はい, ○, ✓, ✔`,
	plan.No:  `no, n, false, f, 0, off, nein, falsch, non, faux, falso, いいえ, ×`,
})
