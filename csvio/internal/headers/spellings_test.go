package headers

import (
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// The tables are built from maps, so a clash would pick its field by chance.
func TestNoTwoFieldsShareAHeadersWords(t *testing.T) {
	for _, lists := range []map[plan.Field]string{usualSpellings, fallbackSpellings, rarerSpellings, rarerFallbacks} {
		for f, list := range lists {
			for spelling := range strings.SplitSeq(list, ",") {
				words := vocab.Words(spelling)
				for _, key := range []string{bagOf(words), strings.Join(words, "")} {
					if got := headerBags[key].Field; got != f || key == "" {
						t.Errorf("%q of %s is %s by its words %q", spelling, f, got, key)
					}
				}
			}
		}
	}
}
