// Package headers says what one header means, whatever its case, spelling or
// language. It looks at no cells.
package headers

import (
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// Meaning is what a header says of its column.
type Meaning struct {
	Field plan.Field
	Rank  rank
	// Fallback says that the column fills the blanks of a better one.
	Fallback bool
}

// Rank orders the columns that could give one field, best first.
type rank int

const (
	rankUsual rank = iota
	rankFallback
	// RankParts and the ranks after it are good guesses at a header, so its values must bear it out.
	RankParts
	rankFallbackParts
	// RankYesNo is for a column of yes and no that may be a status.
	RankYesNo
	// RankLastResort counts only where nothing else gives the field.
	RankLastResort
)

// Longest is how many bytes of a header are looked at.
const Longest = 200

// Text is a header as it is shown: on one line, and safe for a terminal.
func Text(s string) string { return sheet.Printable(values.OneLine(sheet.Clean(s))) }

// plainRemark is what templates add to a header most often.
var plainRemark = regexp.MustCompile(`(?i)[(\[]\s*(required|optional|mandatory|read only|upload only|pflichtfeld|obligatoire|obligatorio|必須|yes/no|y/n|[dmytja]{1,4}([-./][dmytja]{1,4}){2})\s*[)\]]|\]\s*required$`)

// Key is the form in which a whole header is looked up.
func Key(header string) string {
	if len(header) > Longest {
		return ""
	}
	if strings.ContainsAny(header, "([") {
		header = plainRemark.ReplaceAllString(header, "")
	}
	return sheet.WordKey(header)
}

// MeaningOf knows a header by its spelling or, failing that, by its parts.
func MeaningOf(header string) Meaning {
	key := Key(header)
	switch {
	case key == "":
		return Meaning{}
	case usualHeaders[key] != "":
		return Meaning{usualHeaders[key], rankUsual, false}
	case fallbackHeaders[key] != "":
		return Meaning{fallbackHeaders[key], rankFallback, true}
	case loginHeaders[key]:
		return Meaning{plan.FieldEmail, RankLastResort, false}
	case looseStartHeaders[key]:
		return Meaning{plan.FieldStartDate, RankLastResort, false}
	}
	// Under a wrong separator, whole rows are tried as headers.
	if strings.Contains(header, "@") && !strings.ContainsAny(header, "([") {
		return Meaning{}
	}
	// In "Date (Termination)" the brackets hold a part of the name.
	if m := meaningOfWords(vocab.Words(header)); m.Field != "" {
		return m
	}
	core, remarks := SplitHeader(header)
	if core == header {
		return Meaning{}
	}
	m := meaningOfWords(vocab.Words(core))
	if slices.ContainsFunc(remarks, func(remark string) bool { return changesMeaning(remark, m.Field) }) {
		return Meaning{}
	}
	return m
}

func meaningOfWords(words []string) Meaning {
	if len(words) == 0 {
		return Meaning{}
	}
	key := strings.Join(words, "")
	if loginHeaders[key] {
		return Meaning{plan.FieldEmail, RankLastResort, false}
	}
	if m, ok := headerBags[key]; ok {
		return m
	}
	if m, ok := headerBags[bagOf(words)]; ok {
		return m
	}
	// In Oracle's exports this ends a version of the record, and not the employment.
	if bagOf(words) == "date effective end" {
		return Meaning{}
	}
	if IsNumberedGroup(words) {
		return Meaning{plan.FieldGroups, RankParts, false}
	}
	for _, set := range headerFillers {
		isFiller := func(word string) bool { return set.words[word] }
		if !slices.ContainsFunc(words, isFiller) {
			continue
		}
		rest := slices.DeleteFunc(slices.Clone(words), isFiller)
		if m := headerBags[bagOf(rest)]; slices.Contains(set.fields, m.Field) {
			return m
		}
	}
	if f := yesNoOfWords(words); f.rank != 0 {
		return Meaning{plan.FieldStatus, f.rank, f.rank != RankLastResort}
	}
	return Meaning{}
}

// IsNumberedGroup reports whether a header is such as "Group 2".
func IsNumberedGroup(words []string) bool {
	last := len(words) - 1
	return last > 0 && sheet.IsDigits(words[last]) && headerBags[bagOf(words[:last])].Field == plan.FieldGroups
}

var (
	bracketed     = regexp.MustCompile(`[(\[（{][^()\[\]（）{}]*[)\]）}]`)
	trailingWords = vocab.Set(`required, optional, mandatory`)
	headerPrefix  = regexp.MustCompile(`^([^.:/>]+?)\s*(?:[.:/>]|\s[-–]\s|__)\s*(\S.*)$`)
	isInstruction = regexp.MustCompile(`(?i)^(e\.?\s?g\b|ex\b|example|for example|z\.?\s?b\b|format|if\b|leave (blank|empty)|use\b|must\b|max\b|as of\b|separated?\b|(comma|semicolon)\b|do not\b)|@`)
)

// SplitHeader takes off a header's remarks in brackets, and a prefix that only
// says whose record it is. In "manager.email" the prefix stays, and counts.
func SplitHeader(header string) (core string, remarks []string) {
	// Every cell at the top of a file is tried as a header, so plain ones skip the patterns.
	if core = header; strings.ContainsAny(core, "([（{") {
		core = bracketed.ReplaceAllStringFunc(core, func(remark string) string {
			remarks = append(remarks, strings.Trim(remark, "()[]（）{} "))
			return " "
		})
	}
	const marks = " *:?-"
	core = strings.Trim(core, marks)
	if at := strings.LastIndexAny(core, marks); at > 0 && trailingWords[strings.ToLower(core[at+1:])] {
		core = strings.TrimRight(core[:at], marks)
	}
	for strings.ContainsAny(core, ".:/>-–_") {
		m := headerPrefix.FindStringSubmatch(core)
		if m == nil || !recordPrefixes[sheet.WordKey(m[1])] {
			break
		}
		core = m[2]
	}
	return core, remarks
}

// changesMeaning reports whether a remark makes a header another column's, as
// in "Email (personal)". Where a wrong guess would cost someone their access or
// give them rights, any remark does that is not known to be harmless.
func changesMeaning(remark string, f plan.Field) bool {
	words := vocab.Words(remark)
	switch {
	case f == "" || isInstruction.MatchString(remark) || plainRemark.MatchString("("+remark+")"):
		return false
	case meaningOfWords(words).Field == f: // The same name again, as a program or another language has it.
		return false
	case f == plan.FieldGroups || f == plan.FieldStartDate || values.IsPersonName(f) || values.IsIdentifier(f):
		return OtherTopics.AnyOf(words) || otherVariants.AnyOf(words)
	}
	listsValues := strings.ContainsAny(remark, "/,|") && slices.ContainsFunc(words, func(word string) bool {
		return values.StatusWords[word] != "" || values.ChoiceWords[word] != "" || word == "admin"
	})
	return !listsValues && slices.ContainsFunc(words, func(word string) bool { return !harmlessRemarks[word] })
}

// bagOf is the form in which words are compared blind to their order and to synonyms.
func bagOf(words []string) string {
	var bag []string
	for _, word := range words {
		if same, ok := headerSynonyms[word]; ok {
			word = same
		}
		if word != "" {
			bag = append(bag, word)
		}
	}
	slices.Sort(bag)
	return strings.Join(bag, " ")
}

// IsLogin reports whether a header is such as Username, whose cells may be addresses.
func IsLogin(header string) bool {
	return MeaningOf(header) == Meaning{Field: plan.FieldEmail, Rank: RankLastResort}
}

// NamesLeavers reports whether text is such as "Terminated Employees" or "Leavers Report 2026".
func NamesLeavers(text string) bool {
	if len(text) > 60 {
		return false
	}
	words := slices.DeleteFunc(vocab.Words(text), func(word string) bool { return len(word) == 1 || sheet.IsDigits(word) || values.MonthWords[word] != 0 })
	return vocab.IsAbout(words, leaverListWords, listCompanions)
}

// IsNotOwnAtWork reports whether a header is about someone else, or about a private address.
func IsNotOwnAtWork(header string) bool {
	words := vocab.Words(header[:min(len(header), Longest)])
	return OtherTopics.AnyOf(words) || otherVariants.AnyOf(words)
}

var (
	// calledWords mark the given name that someone goes by.
	calledWords     = vocab.Set(`preferred, chosen, usual, known, nick, nickname, goes, Rufname`)
	calledCompanion = vocab.Set(Whose + `first, given, name, firstname, or, as, by, legal`)
)

// MayBeGivenName reports whether a header is such as "Preferred Name" or "Known as".
func MayBeGivenName(header string) bool {
	return len(header) <= Longest && vocab.IsAbout(vocab.Words(header), calledWords, calledCompanion)
}

// IsPreferredGivenName reports whether such a header is surely of a given name, and not of a whole one.
func IsPreferredGivenName(header string) bool {
	key := Key(header)
	return MayBeGivenName(header) && (strings.Contains(key, "first") || strings.Contains(key, "given") || key == "rufname")
}

var (
	membershipWords      = vocab.Set(`added, joined, granted, assigned, membership, access, group`)
	membershipCompanions = vocab.Set(`by, on, at, to, type, level, role, id, external, management`)
)

// IsAboutMembership reports whether a header is such as "Added by" or "Group ID".
func IsAboutMembership(header string) bool {
	return len(header) <= Longest && vocab.IsAbout(vocab.Words(header), membershipWords, membershipCompanions)
}

// Mistyped returns the field whose name a header misses by a typo, or "". It
// knows the fields whose loss would show nowhere else: a roster without its status reads as all staying.
func Mistyped(header string) plan.Field {
	header = strings.ToLower(header)
	for _, f := range []plan.Field{plan.FieldStatus, plan.FieldGroups, plan.FieldSurname, plan.FieldAdminRole, plan.FieldTransferTo, plan.FieldKeepAccount, plan.FieldEndDate} {
		if len(header) <= Longest && !nearWords[header] && levenshtein.ComputeDistance(header, string(f)) <= 2 {
			return f
		}
	}
	return ""
}

// nearWords are no typos, though they are near a field's name.
var nearWords = vocab.Set(`state, states, start, username`)
