package csvio

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// testimony is what a cell that is not read says on whether its person has left.
type testimony int

const (
	saysNothing testimony = iota
	saysStays
	// saysAway is a word such as On leave under the header of a status.
	saysAway
	saysLeft
	// saysLoosely is a word such as Disabled, which counts if another cell says Active.
	saysLoosely
	// saysOtherwise is an unknown word under the header of a status, or a blank
	// under one such as Employed. It counts if another cell says Active, and no status is read.
	saysOtherwise
	// saysOnceLeft is a date or a reason, which a rehire's row may still have.
	saysOnceLeft
	// saysNotYet is a date to come, before which a leaver should keep access.
	saysNotYet
	testimonies
)

// statement is a cell's testimony, with its day if it is a date.
type statement struct {
	says testimony
	day  plan.Date
}

// topic is what the header of an unread column is about.
type topic struct {
	flag headers.YesNo
	// ofStatus says that it is plainly the person's status, and namesStatus that it has that word.
	ofStatus, namesStatus bool
	ofLeaving, ofReason   bool
	// ofTerm says that it is when a contract or an account runs out.
	ofTerm bool
	// ofEffect says that it is when the row takes effect.
	ofEffect bool
	// ofBits says that it is Active Directory's userAccountControl.
	ofBits bool
}

// topicOf reports false for a column that cannot speak of someone's leaving.
func topicOf(header string) (topic, bool) {
	header = header[:min(len(header), headers.Longest)]
	core, _ := headers.SplitHeader(header)
	words, coreWords, key := vocab.Words(header), vocab.Words(core), sheet.WordKey(core)
	t := topic{
		flag:        headers.YesNoOf(header),
		namesStatus: vocab.HasAny(words, statusNames),
		ofLeaving:   leavingTopics.AnyOf(words) || vocab.IsAbout(coreWords, endWords, endCompanions) || leavingHeaders[key] || headers.MeaningOf(header).Field == plan.FieldEndDate,
		ofReason:    reasonWords.AnyOf(words),
		ofTerm:      vocab.IsAbout(coreWords, termWords, termCompanions),
		ofEffect:    vocab.IsAbout(coreWords, effectWords, effectCompanions),
		ofBits:      key == "useraccountcontrol",
	}
	// An employment's type is no status. A header's number, as in STAT2, does not count.
	t.ofStatus = vocab.IsAbout(slices.DeleteFunc(coreWords, sheet.IsDigits), statusTopics, statusCompanions) && (t.namesStatus || !slices.Contains(words, "type"))
	// What people or places are called may be any word.
	ofName := vocab.HasAny(words, nameTopics) && !vocab.HasAny(words, statusTopics) && !t.ofLeaving && key != "distinguishedname"
	return t, !ofName && !headers.OtherTopics.AnyOf(words)
}

// hear weighs a filled cell.
func (t *topic) hear(text string, set *settings) statement {
	if !t.ofLeaving && !t.ofTerm && !t.ofEffect {
		return statement{says: t.judge(text, set)}
	}
	switch first, last := values.PossibleDays(text); {
	case last == "":
		return statement{says: t.judge(text, set)}
	case first >= set.Today:
		return statement{saysNotYet, last}
	case t.ofLeaving || (t.ofTerm && last < set.Today):
		return statement{saysOnceLeft, last}
	}
	return statement{}
}

// judge weighs a cell that is no date.
func (t *topic) judge(text string, set *settings) testimony {
	if t.ofBits {
		const accountDisabled = 2
		if bits, _ := strconv.Atoi(text); bits&accountDisabled != 0 {
			return saysLeft
		}
		return saysNothing
	}
	if inLeaversFolder(text) {
		return saysLeft
	}
	// Most cells are numbers, dates, addresses or prose, and cost only this.
	if plain := !t.ofLeaving && !t.ofStatus && t.flag.Yes == ""; plain && (len(text) > 60 || (text[0] >= '0' && text[0] <= '9' && !strings.Contains(text, " ")) || strings.Contains(text, "@")) {
		return saysNothing
	}
	key, choice := sheet.WordKey(text), values.ChoiceOf(text)
	if t.flag.Yes != "" && choice != "" {
		switch staysOnYes := t.flag.Yes == plan.Active; {
		case staysOnYes != (choice == plan.Yes):
			return saysLeft
		case staysOnYes:
			return saysStays
		}
		return saysNothing // Many a leaver is not suspended.
	}
	status, mapped := values.PlainStatus(text, key), set.Statuses[key]
	switch {
	case values.IsPlaceholder(text):
		return saysNothing
	case stayWords[key], key == "a" && (t.ofStatus || t.namesStatus), t.ofStatus && startsWithStaying(text):
		return saysStays
	case t.ofStatus && mapped == plan.Active:
		return saysAway
	case looseWords[key] && !t.ofStatus:
		return saysLoosely
	case status == plan.Suspended || status == plan.Removed || leftWords[key] || looseWords[key] || startsWithLeaving(text):
		return saysLeft
	case t.ofStatus && (mapped == plan.Suspended || mapped == plan.Removed || (t.namesStatus && leftCodes[key])):
		return saysLeft
	case (t.ofStatus || t.namesStatus) && leftCodes[key]:
		return saysLoosely
	case t.ofStatus && absenceWords.AnyOf(vocab.Words(text)):
		return saysAway
	case t.ofStatus && status == "" && !otherKindWords.AnyOf(vocab.Words(text)):
		return saysOtherwise
	case t.ofLeaving && status != plan.Active && (choice == plan.Yes || (choice == "" && t.ofReason && !saysStillHere.MatchString(text))):
		return saysOnceLeft
	}
	return saysNothing
}

// startsWithStaying reports whether a cell is such as "Active - Payroll Eligible".
func startsWithStaying(text string) bool {
	words := vocab.Words(text)
	return len(words) > 0 && stayWords[words[0]]
}

// startsWithLeaving reports whether a cell is such as "Terminated - misconduct", "3 Resigned" or "Left 30 Nov".
func startsWithLeaving(text string) bool {
	if !strings.ContainsAny(text, " -_:(/") {
		return false
	}
	words := slices.DeleteFunc(vocab.Words(text), func(word string) bool {
		return len(word) == 1 || sheet.IsDigits(word) || values.MonthWords[word] != 0 || (values.StatusFillers[word] && word != "with")
	})
	for n := range min(len(words), 3) {
		if openingWords[strings.Join(words[:n+1], "")] {
			return true
		}
	}
	return slices.Equal(words, []string{"left"})
}

// inLeaversFolder reports whether a cell is a directory's path through a unit such as OU=Disabled Users.
func inLeaversFolder(text string) bool {
	_, units, found := strings.Cut(text, ",OU=")
	return found && slices.ContainsFunc(strings.Split(units, ","), func(unit string) bool { return headers.NamesLeavers(strings.TrimPrefix(unit, "OU=")) })
}
