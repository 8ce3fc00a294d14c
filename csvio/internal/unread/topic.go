package unread

import (
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// topic is what a header says that its column is about.
type topic struct {
	yesNo headers.YesNo
	// ofStatus says that it is plainly the person's status, and namesStatus that it has that word.
	ofStatus, namesStatus bool
	ofLeaving, ofReason   bool
	// ofTerm says that it is when a contract or an account runs out, and ofEffect when the row takes effect.
	ofTerm, ofEffect bool
	// ofBits says that it is Active Directory's userAccountControl.
	ofBits bool
}

// isPlain reports whether the header gives no reason to expect an answer.
func (t *topic) isPlain() bool { return *t == topic{} }

// topicOf reports false for a column that cannot speak of someone's leaving.
func topicOf(header string) (topic, bool) {
	header = header[:min(len(header), headers.Longest)]
	core, _ := headers.SplitHeader(header)
	words, coreWords, key := vocab.Words(header), vocab.Words(core), sheet.WordKey(core)
	t := topic{
		yesNo:       headers.YesNoOf(header),
		namesStatus: vocab.HasAny(words, statusNames),
		ofLeaving: leavingTopics.AnyOf(words) || vocab.IsAbout(coreWords, endWords, endCompanions) ||
			leavingHeaders[key] || headers.MeaningOf(header).Field == plan.FieldEndDate,
		ofReason: reasonWords.AnyOf(words),
		ofTerm:   vocab.IsAbout(coreWords, termWords, termCompanions),
		ofEffect: vocab.IsAbout(coreWords, effectWords, effectCompanions),
		ofBits:   key == "useraccountcontrol",
	}
	// An employment's type is no status. A header's number, as in STAT2, does not count.
	t.ofStatus = vocab.IsAbout(slices.DeleteFunc(coreWords, sheet.IsDigits), statusTopics, statusCompanions) && (t.namesStatus || !slices.Contains(words, "type"))
	// What people or places are called may be any word.
	ofName := vocab.HasAny(words, nameTopics) && !vocab.HasAny(words, statusTopics) && !t.ofLeaving && key != "distinguishedname"
	return t, !ofName && !headers.OtherTopics.AnyOf(words)
}
