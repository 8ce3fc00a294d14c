package plan

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Dropbox's limits. One value beyond them fails a whole batch, so they are
// checked while planning.
const (
	maxEmail      = 255
	maxName       = 50
	maxExternalID = 64
	notInNames    = `/:?*<>"|`
)

// A bare 12E345 is left alone: it is as likely a real ID.
var scientificPattern = regexp.MustCompile(`^\d(?:[.,]\d+[eE]\+?|[eE]\+)\d+$`)

// ValidEmail reports whether Dropbox accepts an address in a request.
func ValidEmail(address string) bool {
	// This is the pattern in Dropbox's spec, which is too slow as a regular expression.
	local, host, _ := strings.Cut(address, "@")
	dot := strings.LastIndexByte(host, '.')
	if len(address) > maxEmail || local == "" || dot < 1 || host[0] == '.' {
		return false
	}
	ending := host[dot+1:]
	goodEnding := len(ending) >= 2 && len(ending) <= 15 && onlyLettersAnd("", ending)
	return goodEnding && onlyLettersAnd(".0123456789'#&_%+-", local) && onlyLettersAnd(".0123456789-", host)
}

// onlyLettersAnd reports whether a text has nothing but ASCII letters and some others.
func onlyLettersAnd(others, text string) bool {
	for _, c := range []byte(text) {
		if lower := c | 0x20; (lower < 'a' || lower > 'z') && strings.IndexByte(others, c) < 0 {
			return false
		}
	}
	return true
}

// ownName is the way round a name that Dropbox would refuse.
const ownName = "You can invite the person under another name, and keep it with --keep-names or a keep-profile exception."

// checkValue returns the problem with writing a value to Dropbox, if any.
func checkValue(field Field, value string) []Problem {
	if value == "" {
		return nil
	}
	var p Problem
	switch length := utf8.RuneCountInString(value); field {
	case FieldEmail, FieldNewEmail:
		if !ValidEmail(value) {
			p = problemf(field, codeBadEmail, "%q is not an address that Dropbox accepts. It must have the form name@example.com, without spaces or accents. If another column has the right address, name it with --column email=HEADER.", value)
		}
	case FieldExternalID:
		if strings.ContainsAny(value, ".,+") && scientificPattern.MatchString(value) {
			p = problemf(field, codeBadID, "%q is an ID that a spreadsheet turned into scientific notation, so its digits are lost. Use the export before it is opened in a spreadsheet, or leave the ID column out with --ignore-column.", value)
		} else if length > maxExternalID {
			p = problemf(field, codeBadID, "The ID has %d characters, and Dropbox allows %d. Name another column with --column external_id=HEADER, or leave this one out with --ignore-column.", length, maxExternalID)
		}
	default:
		if lostAccents(value) {
			p = problemf(field, codeBadName, "%q has lost its accents, because an export in ASCII writes each one as \"?\". Export the file again as UTF-8 (in PowerShell, add -Encoding UTF8 to Export-Csv), or keep the names on the team with --keep-names.", value)
		} else if at := strings.IndexFunc(value, bannedInName); at >= 0 {
			r, _ := utf8.DecodeRuneInString(value[at:])
			p = problemf(field, codeBadName, "%q contains %q, which Dropbox does not allow in a name. %s", value, r, ownName)
		} else if length > maxName {
			p = problemf(field, codeBadName, "The %s has %d characters, and Dropbox allows %d. %s", field.noun(), length, maxName, ownName)
		}
	}
	if p.Code == "" {
		return nil
	}
	return []Problem{p}
}

// lostAccents reports whether question marks stand where a name had letters.
func lostAccents(value string) bool {
	return strings.Contains(value, "?") && len(value) > 1 && !strings.ContainsFunc(value, func(r rune) bool { return r >= utf8.RuneSelf })
}

func bannedInName(r rune) bool { return unicode.IsControl(r) || strings.ContainsRune(notInNames, r) }

// tidy drops the differences that nobody can see and a roster cannot hold:
// outer, repeated and zero-width spaces, and how accents are composed.
func tidy(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return text
	}
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}

// sameText reports whether two values read the same.
func sameText(a, b string) bool { return a == b || tidy(a) == tidy(b) }

// legible is text without what a CSV file shows as U+FFFD.
func legible(text string) string {
	return tidy(strings.Map(func(r rune) rune {
		if r == utf8.RuneError || (unicode.IsControl(r) && !unicode.IsSpace(r)) {
			return -1
		}
		return r
	}, text))
}

// fold makes a key under which names match whatever their case.
func fold(text string) string { return strings.ToLower(tidy(text)) }

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// count words a number of things: "1 row", "2 rows".
func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
