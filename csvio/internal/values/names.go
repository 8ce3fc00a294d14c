package values

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
)

var (
	// particles belong to the surname that follows them.
	particles = vocab.Table(map[bool]string{true: `van, von, vom, zu, zur, der, den, ten, ter, 't, de, del, della, di, da, das, dos, du, des, la, le, los, las, el, al, bin, binti, ibn, St`})
	suffixes  = vocab.Table(map[bool]string{true: `Jr, Sr, II, III, IV, PhD, MD, Esq, MBA, CPA`})
	titles    = vocab.Table(map[bool]string{true: `Mr, Mrs, Ms, Miss, Mx, Dr, Prof, Herr, Frau, Mme`})
	// nameRemark is the "(On Leave)", "(10234)" or "[C]" that Workday puts after a name.
	nameRemark = regexp.MustCompile(`(\s*(\([^()]*\)|\[[^\[\]]*\]))+$`)
)

// RemarkOnName returns what follows a full name, such as "(Terminated)".
func RemarkOnName(full string) string {
	if at := strings.LastIndex(full, " - "); at > 0 && IsLeaversWord(sheet.WordKey(full[at:])) {
		return full[at:]
	}
	if !strings.HasSuffix(full, ")") && !strings.HasSuffix(full, "]") {
		return ""
	}
	return nameRemark.FindString(full)
}

// SplitName splits a full name. The split is a best guess, which is why such
// names only name new people. One word is a given name.
func SplitName(full string, surnameFirst bool) (given, surname string) {
	full = strings.TrimSuffix(full, RemarkOnName(full))
	var parts []string
	var suffix string
	for part := range strings.SplitSeq(full, ",") {
		if part = sheet.Trim(part); len(parts) > 0 && suffixes[sheet.WordKey(part)] && (len(parts) > 1 || strings.Contains(parts[0], " ") || strings.Count(full, ",") > 1) {
			suffix += " " + part
		} else if part != "" {
			parts = append(parts, part)
		}
	}
	switch len(parts) {
	case 0:
		return "", ""
	case 1:
		given, surname = splitWords(strings.Fields(parts[0]), surnameFirst)
	default:
		given, surname = strings.Join(parts[1:], " "), parts[0]
	}
	return given, sheet.Trim(surname + suffix)
}

func splitWords(words []string, surnameFirst bool) (given, surname string) {
	for len(words) > 2 && titles[sheet.WordKey(words[0])] {
		words = words[1:]
	}
	join := func(words []string) string { return strings.Join(words, " ") }
	last := len(words) - 1
	if last < 1 {
		return join(words), ""
	}
	// French lists write the surname in capitals, at either end.
	if n := slices.IndexFunc(words, func(w string) bool { return !isCapitals(w) }); n > 1 || (n == 1 && len(words[0]) > 2) {
		return join(words[n:]), join(words[:n])
	}
	if surnameFirst {
		return words[last], join(words[:last])
	}
	if strings.ContainsFunc(words[0], func(r rune) bool { return unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana) }) {
		return join(words[1:]), words[0]
	}
	if last > 1 && suffixes[sheet.WordKey(words[last])] {
		last--
	}
	for last > 1 && (particles[sheet.WordKey(words[last-1])] || (isCapitals(words[last-1]) && !isCapitals(words[0]))) {
		last--
	}
	return join(words[:last]), join(words[last:])
}

// isCapitals reports whether a word is in capitals, and is no initial.
func isCapitals(word string) bool {
	return len(word) > 1 && !strings.Contains(word, ".") && word == strings.ToUpper(word) && word != strings.ToLower(word)
}
