package unread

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

// judge reads the cells of one column.
type judge struct {
	topic
	Options
}

func left(needs backing) Cell { return Cell{Answer: Left, needs: needs} }

// cell returns the answer of a trimmed cell.
func (j *judge) cell(text string) Cell {
	if text == "" {
		return left(contrastAndNoStatus) // a blank under a header such as Employed
	}
	if j.ofLeaving || j.ofTerm || j.ofEffect {
		if first, last := values.PossibleDays(text); last != "" {
			return j.date(first, last)
		}
	}
	const accountDisabled = 2
	if bits, _ := strconv.Atoi(text); j.ofBits && bits&accountDisabled != 0 || inLeaversFolder(text) {
		return left(nothing)
	}
	// Most cells are numbers, dates, addresses or prose, and cost only this.
	isNoWord := len(text) > 60 || text[0] >= '0' && text[0] <= '9' && !strings.Contains(text, " ") || strings.Contains(text, "@")
	if values.IsPlaceholder(text) || isNoWord && !j.ofLeaving && !j.ofStatus && j.yesNo.Yes == "" {
		return Cell{}
	}
	if choice := values.ChoiceOf(text); j.yesNo.Yes != "" && choice != "" {
		switch staysOnYes := j.yesNo.Yes == plan.Active; {
		case staysOnYes != (choice == plan.Yes):
			return left(nothing)
		case staysOnYes:
			return Cell{Answer: Stays}
		}
		return Cell{} // Many a leaver is not suspended.
	}
	return j.word(text)
}

// date judges a day, which may be one of two if the order of day and month is open.
func (j *judge) date(first, last plan.Date) Cell {
	switch {
	case first >= j.Today && !j.ofTerm:
		return Cell{Answer: Stays, Day: last}
	case last < j.Today && (j.ofLeaving || j.ofTerm):
		return Cell{Answer: Left, Day: last, Past: true}
	}
	return Cell{}
}

func (j *judge) word(text string) Cell {
	key, words := sheet.WordKey(text), vocab.Words(text)
	status, mapped := values.PlainStatus(text, key), j.Statuses[key]
	mayBeCode := j.ofStatus || j.namesStatus
	switch {
	case stayWords[key], key == "a" && mayBeCode, j.ofStatus && len(words) > 0 && stayWords[words[0]]:
		return Cell{Answer: Stays}
	case j.ofStatus && mapped == plan.Active:
		return Cell{Answer: Stays}
	case looseWords[key] && !j.ofStatus:
		return left(contrast)
	case doubleWords[key] && !j.ofStatus && !j.ofLeaving:
		return left(noStrangers)
	case status == plan.Suspended, status == plan.Removed, leftWords[key], looseWords[key], startsWithLeaving(words):
		return left(nothing)
	case j.ofStatus && (mapped == plan.Suspended || mapped == plan.Removed):
		return left(nothing)
	case j.ofStatus && j.namesStatus && leftCodes[key]:
		return left(variety)
	case mayBeCode && leftCodes[key]:
		return left(contrast)
	case j.ofStatus && absenceWords.AnyOf(words):
		return Cell{Answer: Stays}
	case j.ofStatus && status == "" && !otherKindWords.AnyOf(words):
		return left(contrastAndNoStatus)
	}
	choice := values.ChoiceOf(text)
	givesReason := waysOfLeaving[key] || choice == "" && j.ofReason && !saysStillHere.MatchString(text)
	if j.ofLeaving && status != plan.Active && (choice == plan.Yes || givesReason) {
		return Cell{Answer: Left, Past: true}
	}
	return Cell{}
}

// startsWithLeaving reports whether words are such as "Terminated - misconduct", "3 Resigned" or "Left 30 Nov".
func startsWithLeaving(words []string) bool {
	if len(words) < 2 {
		return false
	}
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return len(word) == 1 || sheet.IsDigits(word) || values.MonthWords[word] != 0 || (values.StatusFillers[word] && word != "with")
	})
	for n := range min(len(words), 3) {
		if openingWords[strings.Join(words[:n+1], "")] {
			return true
		}
	}
	return len(words) == 1 && (words[0] == "left" || words[0] == "resignation")
}

// inLeaversFolder reports whether a cell is a directory's path through a unit such as OU=Disabled Users.
func inLeaversFolder(text string) bool {
	_, units, found := strings.Cut(text, ",OU=")
	return found && slices.ContainsFunc(strings.Split(units, ","), func(unit string) bool { return headers.NamesLeavers(strings.TrimPrefix(unit, "OU=")) })
}
