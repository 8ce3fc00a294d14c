package csvio

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// fieldFullName is a column that holds both names.
const fieldFullName plan.Field = "full_name"

func isIdentifier(f plan.Field) bool {
	return f == plan.FieldEmail || f == plan.FieldExternalID || f == plan.FieldMemberID
}

// meaning is what a header says of its column.
type meaning struct {
	field plan.Field
	rank  rank
	// fallback says that the column fills the blanks of a better one.
	fallback bool
}

// rank orders the columns that could give one field, best first.
type rank int

const (
	rankUsual rank = iota
	rankFallback
	// From here on a header is a good guess, so its values must bear it out.
	rankParts
	rankFallbackParts
	rankFlag
	// rankLastResort counts only where nothing else gives the field.
	rankLastResort
)

const longestHeader = 200

// headerText is a header as it is shown: on one line, and safe for a terminal.
func headerText(s string) string { return printable(oneLine(sheet.Clean(s))) }

// plainRemark is what templates add to a header most often.
var plainRemark = regexp.MustCompile(`(?i)[(\[]\s*(required|optional|mandatory|read only|upload only|pflichtfeld|obligatoire|obligatorio|必須|yes/no|y/n|[dmytja]{1,4}([-./][dmytja]{1,4}){2})\s*[)\]]|\]\s*required$`)

// headerKey is the form in which a whole header is looked up.
func headerKey(header string) string {
	if len(header) > longestHeader {
		return ""
	}
	if strings.ContainsAny(header, "([") {
		header = plainRemark.ReplaceAllString(header, "")
	}
	return sheet.WordKey(header)
}

// meaningOf knows a header by its spelling or, failing that, by its parts.
func meaningOf(header string) meaning {
	key := headerKey(header)
	switch {
	case key == "":
		return meaning{}
	case usualHeaders[key] != "":
		return meaning{usualHeaders[key], rankUsual, false}
	case fallbackHeaders[key] != "":
		return meaning{fallbackHeaders[key], rankFallback, true}
	case loginHeaders[key]:
		return meaning{plan.FieldEmail, rankLastResort, false}
	}
	// Under a wrong separator, whole rows are tried as headers.
	if strings.Contains(header, "@") && !strings.ContainsAny(header, "([") {
		return meaning{}
	}
	// In "Date (Termination)" the brackets hold a part of the name.
	if m := meaningOfWords(wordsOf(header)); m.field != "" {
		return m
	}
	core, remarks := splitHeader(header)
	if core == header {
		return meaning{}
	}
	m := meaningOfWords(wordsOf(core))
	if slices.ContainsFunc(remarks, func(remark string) bool { return changesMeaning(remark, m.field) }) {
		return meaning{}
	}
	return m
}

func meaningOfWords(words []string) meaning {
	if len(words) == 0 {
		return meaning{}
	}
	key := strings.Join(words, "")
	if loginHeaders[key] {
		return meaning{plan.FieldEmail, rankLastResort, false}
	}
	if m, ok := headerBags[key]; ok {
		return m
	}
	if m, ok := headerBags[bagOf(words)]; ok {
		return m
	}
	// In Oracle's exports this ends a version of the record, and not the employment.
	if bagOf(words) == "date effective end" {
		return meaning{}
	}
	if isNumberedGroup(words) {
		return meaning{plan.FieldGroups, rankParts, false}
	}
	for _, set := range headerFillers {
		isFiller := func(word string) bool { return set.words[word] }
		if !slices.ContainsFunc(words, isFiller) {
			continue
		}
		rest := slices.DeleteFunc(slices.Clone(words), isFiller)
		if m := headerBags[bagOf(rest)]; slices.Contains(set.fields, m.field) {
			return m
		}
	}
	if f := flagOfWords(words); f.rank != 0 {
		return meaning{plan.FieldStatus, f.rank, f.rank != rankLastResort}
	}
	return meaning{}
}

// isNumberedGroup reports whether a header is such as "Group 2".
func isNumberedGroup(words []string) bool {
	last := len(words) - 1
	return last > 0 && sheet.IsDigits(words[last]) && headerBags[bagOf(words[:last])].field == plan.FieldGroups
}

var (
	bracketed     = regexp.MustCompile(`[(\[（{][^()\[\]（）{}]*[)\]）}]`)
	trailingWords = setOf(`required, optional, mandatory`)
	headerPrefix  = regexp.MustCompile(`^([^.:/>]+?)\s*(?:[.:/>]|\s[-–]\s|__)\s*(\S.*)$`)
	isInstruction = regexp.MustCompile(`(?i)^(e\.?\s?g\b|ex\b|example|for example|z\.?\s?b\b|format|if\b|leave (blank|empty)|use\b|must\b|max\b|as of\b|separated?\b|(comma|semicolon)\b|do not\b)|@`)
)

// splitHeader takes off a header's remarks in brackets, and a prefix that only
// says whose record it is. In "manager.email" the prefix stays, and counts.
func splitHeader(header string) (core string, remarks []string) {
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
	words := wordsOf(remark)
	switch {
	case f == "" || isInstruction.MatchString(remark) || plainRemark.MatchString("("+remark+")"):
		return false
	case meaningOfWords(words).field == f: // The same name again, as a program or another language has it.
		return false
	case f == plan.FieldGroups || f == plan.FieldStartDate || isPersonName(f) || isIdentifier(f):
		return otherTopics.anyOf(words) || otherVariants.anyOf(words)
	}
	listsValues := strings.ContainsAny(remark, "/,|") && slices.ContainsFunc(words, func(word string) bool {
		return statusWords[word] != "" || choiceWords[word] != "" || word == "admin"
	})
	return !listsValues && slices.ContainsFunc(words, func(word string) bool { return !harmlessRemarks[word] })
}

// wordsOf cuts text into words in the form of [sheet.WordKey]: at punctuation,
// at digits, and where camel case starts one.
func wordsOf(text string) []string {
	var words []string
	add := func(word string) {
		word = sheet.WordKey(word)
		if rest, ok := strings.CutPrefix(word, "dateof"); ok {
			words, word = append(words, "date", "of"), rest
		}
		if word == "" {
			return
		}
		if last := len(words) - 1; last >= 0 && (words[last] == "e" || words[last] == "re") {
			words[last] += word // E-mail, re-hire
		} else {
			words = append(words, word)
		}
	}
	for part := range strings.FieldsFuncSeq(strings.ReplaceAll(text, "#", " no "), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	}) {
		start, before := 0, rune(0)
		for i, r := range part {
			if i > 0 && ((unicode.IsLower(before) && unicode.IsUpper(r)) || unicode.IsDigit(before) != unicode.IsDigit(r)) {
				add(part[start:i])
				start = i
			}
			before = r
		}
		add(part[start:])
	}
	return words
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

// fieldOf returns the field that a header names, by --column or by itself. A
// login is left out: only its values tell whether it is an address.
func (s *settings) fieldOf(header string) plan.Field {
	key := headerKey(header)
	if key == "" {
		return ""
	}
	for _, m := range s.columns {
		if m.key == key || (m.key != "" && m.key == sheet.WordKey(header)) {
			return m.field
		}
	}
	if m := meaningOf(header); m.rank != rankLastResort {
		return m.field
	}
	return ""
}

func isLogin(header string) bool {
	return meaningOf(header) == meaning{field: plan.FieldEmail, rank: rankLastResort}
}

// flag is what a header says of a status that is given as yes or no.
type flag struct {
	// yes and no are what the two stand for. Not being archived says nothing.
	yes, no plan.Status
	// rank is 0 for a flag that is read only if --column names it.
	rank rank
}

// flagOf returns the zero flag for a header that is none.
func flagOf(header string) flag {
	if len(header) > longestHeader {
		return flag{}
	}
	core, _ := splitHeader(header)
	return flagOfWords(wordsOf(core))
}

func flagOfWords(words []string) flag {
	if f, ok := flagHeaders[strings.Join(words, "")]; ok {
		return f
	}
	return flagHeaders[strings.Join(slices.DeleteFunc(slices.Clone(words), func(word string) bool { return flagFillers[word] }), "")]
}

func (f flag) status(c plan.Choice) plan.Status {
	if c == plan.Yes {
		return f.yes
	}
	return f.no
}
