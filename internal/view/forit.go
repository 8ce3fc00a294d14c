package view

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

const ruleNames = `\b(?:` + string(plan.LeaveAlone+"|"+plan.KeepProfile+"|"+plan.SameAs+"|"+plan.TransferTo) + `)\b`

var (
	// itWords are a flag, a word on one, a command, or the rule of an exception.
	itWords  = regexp.MustCompile("(?:^|[\\s(`])--[a-z]|\\b(?:that|the|this) flag\\b|[`\"]rosterbox |" + command + "|" + ruleNames)
	sentence = regexp.MustCompile(`(?s)(?:"[^"]*"|.)+?(?:[.?]\s+|$)`)
)

// needsIT reports whether text means nothing to someone who does not run rosterbox.
func needsIT(text string) bool { return itWords.MatchString(text) }

func withoutFlags(message string) string {
	return strings.TrimSpace(strings.Join(slices.DeleteFunc(sentence.FindAllString(message, -1), needsIT), ""))
}

// plainCauses stand in for a message's first sentence, if that names a flag.
var plainCauses = map[plan.Code]string{
	plan.CodeProtected:    "IT has protected this person from being removed, suspended or demoted.",
	plan.CodeUnsafeAbsent: "The spreadsheet does not show for certain who has left.",
	plan.CodeEmptyRoster:  "The spreadsheet names nobody, so everyone would lose access.",
	plan.CodeBadProtect:   "One of IT's rules for protecting people seems to have a typo.",
	plan.CodeFiltered:     "IT's rules for this spreadsheet leave the row out.",
}

const seeIT = " IT has a note on this."

// forHR is a message without the sentences that only IT can act on. The whole
// of it is in [notesForIT].
func forHR(code plan.Code, message string) string {
	if !needsIT(message) {
		return message
	}
	if needsIT(sentence.FindString(message)) {
		// The rest would be a remedy without its cause.
		return cmp.Or(plainCauses[code], "This depends on a choice that IT made.") + seeIT
	}
	return withoutFlags(message) + seeIT
}

// problemForHR also explains a wipe, which sounds like more than it is.
func problemForHR(p plan.Problem) string {
	if p.Field == plan.FieldWipe {
		p.Message += " A wipe deletes only Dropbox's files from a device."
	}
	return forHR(p.Code, p.Message)
}

// itNote is a message in the page's part for IT.
type itNote struct {
	Place, Message string
	People         []string
}

// notesForIT gathers every message that names a flag, each once.
func notesForIT(p *plan.Plan) (notes []itNote) {
	for _, r := range p.Refusals {
		notes = append(notes, itNote{"Refused", r.Message, withNames(p, r.People)})
	}
	for _, r := range p.Risks {
		if r.Remedy != "" || needsIT(r.Message) {
			notes = append(notes, itNote{Place: string(r.Kind), Message: strings.TrimSpace(r.Message + " " + r.Remedy)})
		}
	}
	for _, note := range p.Notes {
		if needsIT(note) {
			notes = append(notes, itNote{Message: note})
		}
	}
	var list []notice
	for i := range p.Entries {
		e := &p.Entries[i]
		for _, problem := range slices.Concat(e.Reasons, e.Warnings) {
			if needsIT(problem.Message) {
				list = append(list, notice{e, &problem})
			}
		}
	}
	for _, same := range groupBy(list, notice.problem) {
		note := itNote{Place: placeOf(p.Source, same, true), Message: same[0].Message}
		for _, n := range same {
			if n.entry.Row == 0 {
				note.People = append(note.People, person(n.entry))
			}
		}
		notes = append(notes, note)
	}
	return notes
}
