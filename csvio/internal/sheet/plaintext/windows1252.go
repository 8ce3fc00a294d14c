package plaintext

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// Any bytes decode as Windows-1252, so only the result tells whether they were.
// The whole file is held to a loose test, since ignored columns may hold any
// Western text; the cells that the caller uses are held to a strict one.

// checkWesternBytes refuses bytes that Windows-1252 lacks, and the long runs
// of high bytes that other scripts make.
func checkWesternBytes(data []byte) error {
	run := 0
	for i, b := range data {
		switch {
		case b < utf8.RuneSelf || b == 0xA0:
			run = 0
		case run == 0 || b != data[i-1]:
			run++
		}
		if run < 5 && charmap.Windows1252.DecodeByte(b) != utf8.RuneError {
			continue
		}
		const ends = ",;\t\r\n\""
		start := max(bytes.LastIndexAny(data[:i], ends)+1, i-40)
		cell := data[start:min(len(data), i+40)]
		if end := bytes.IndexAny(cell, ends); end >= 0 {
			cell = cell[:end]
		}
		return fmt.Errorf("line %d: %s", lineAt(data, i), notWestern(cell))
	}
	return nil
}

// westernWords holds the words found Western, with their rival spellings.
type westernWords map[string][]string

// check refuses a cell that does not read as a Western language, in a
// file that was only assumed to be Windows-1252. address is the email address in
// the cell's row, if it has one.
func (known westernWords) check(row int, text, address string) error {
	if sheet.IsPlainASCII(text) {
		return nil
	}
	words := strings.FieldsFunc(text, func(r rune) bool {
		return (r < utf8.RuneSelf && !unicode.IsLetter(r)) || unicode.IsSpace(r)
	})
	if !IsMojibake(text) && !slices.ContainsFunc(words, func(w string) bool {
		// What Windows-1252 lacks came from an escape such as &#321;, and is sure.
		return !sheet.IsPlainASCII(w) && bytes1252(w) != nil && !known.isWestern(w, address)
	}) {
		return nil
	}
	return sheet.ErrorAt(row, "%s", notWestern(bytes1252(text)))
}

// isWestern judges a word by its spelling, and by the address in its row: one
// that spells it only as another encoding reads it gives that encoding away,
// as yilmaz@ does beside "Yýlmaz", or diaz@ beside "D’az".
func (known westernWords) isWestern(word, address string) bool {
	rivals, ok := known[word]
	if !ok {
		if !isWesternWord(word) {
			return false
		}
		rivals = rivalSpellings(word)
		known[word] = rivals
	}
	if len(rivals) == 0 {
		return true
	}
	local, _, _ := strings.Cut(address, "@")
	local = sheet.WordKey(local)
	return !slices.ContainsFunc(rivals, func(key string) bool { return strings.Contains(local, key) }) || strings.Contains(local, sheet.WordKey(word))
}

// bytes1252 returns the bytes that text was decoded from, or nil.
func bytes1252(text string) []byte {
	raw := make([]byte, 0, len(text))
	for _, r := range text {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok && r > 0xFF {
			return nil
		} else if !ok {
			b = byte(r)
		}
		raw = append(raw, b)
	}
	return raw
}

// notWestern shows a cell in the likely encodings, for the admin to pick from.
func notWestern(raw []byte) string {
	var readings []string
	for _, name := range []string{"windows-1252", "windows-1250", "windows-1251", "windows-1253", "windows-1254", "macintosh", "shift_jis", "gbk", "big5", "euc-kr"} {
		enc, _ := lookUpEncoding(name)
		if text, err := enc.NewDecoder().Bytes(raw); err == nil && !bytes.ContainsRune(text, utf8.RuneError) {
			readings = append(readings, fmt.Sprintf("%s reads %s", name, sheet.Quote(string(text))))
		}
	}
	cause := "the file is not UTF-8, and does not look like Windows-1252."
	// A short Chinese or Korean name may be valid UTF-8 by chance, so the readings are shown here too.
	if utf8.Valid(raw) || bytes.Contains(raw, []byte("é")) || bytes.Contains(raw, []byte("ü")) {
		cause = sheet.Quote(string(raw)) + " looks like UTF-8, but other parts of the file are not UTF-8."
	}
	return fmt.Sprintf("%s Save it again as CSV UTF-8, or pass --encoding with the name that shows this text correctly: %s.", cause, strings.Join(readings, ", "))
}

// alphabets holds the letters beyond ASCII that one Western word may mix.
var alphabets = []string{
	"àâçéèêëîïôœùûüÿ", // French, Dutch
	"áéíóúñü",         // Spanish, Irish
	"áâãàçéêíóôõúü",   // Portuguese
	"àçèéìíïòóùúü",    // Italian, Catalan
	"äöüßéëåæø",       // German, Nordic
	"áðéíóúýþæö",      // Icelandic
	"äöõüšž",          // Finnish, Estonian
	"áäçéíóôöúüýšž",   // what Windows-1250 spells the same
}

var (
	// westernPunctuation is where signs stand in real names: O’Brien, Women’s, Mª, “Bob”, Col·lecció.
	westernPunctuation = regexp.MustCompile(`^[–—•·€§]$|^[“‘«„]|[”“»®]$|\p{Lu}™$|^(?:Mª|[Nn][º°]|[ºª°])$|[’´]s?$|^\pL{0,3}[’´]|[’´‘–]\p{Lu}|l·l|\x{AD}`)
	// foreignSpelling is what the letters of Central Europe, Turkey and Mac Roman turn into.
	foreignSpelling = regexp.MustCompile(`\p{Ll}[À-ÞŠŒŽ]|Ÿ\p{Ll}|\p{Ll}Ÿ|\p{Lu}[À-ÞŠŒŽ]\p{Ll}|iæ$|ñ(?:[^aeiouáéíóú]|$)|[œŒ](?:[^uibdlt]|$)|ì\pL|[èÈ][aeiouí]|[aeiouá]ø[aeií]|\pLþ$|^[Ðð]|[bcdfghjklmnpqtvwxBCDFGHJKLMNRSTVW]š[b-df-hj-np-tv-z]|[^\x00-\x7F]{4}|^[^\x00-\x7F]{3}$`)
	nameLike        = regexp.MustCompile(`^[\p{Lu}a-z][\p{Ll}A-Z]*$`)
)

func isWesternWord(word string) bool {
	letters := strings.ToLower(westernPunctuation.ReplaceAllString(word, ""))
	return !foreignSpelling.MatchString(westernPunctuation.ReplaceAllString(word, "-")) &&
		slices.ContainsFunc(alphabets, func(alphabet string) bool {
			return !strings.ContainsFunc(letters, func(r rune) bool {
				return r >= utf8.RuneSelf && !strings.ContainsRune(alphabet, r)
			})
		})
}

// rivalSpellings returns how an address would spell the word, were it in another Latin encoding.
func rivalSpellings(word string) []string {
	var keys []string
	for _, other := range []*charmap.Charmap{charmap.Windows1250, charmap.Windows1254, charmap.Windows1257, charmap.Macintosh} {
		reading, _ := other.NewDecoder().Bytes(bytes1252(word)) // Bad bytes become U+FFFD.
		key := sheet.WordKey(strings.ReplaceAll(string(reading), "ı", "i"))
		if nameLike.Match(reading) && len(key) >= 3 && key != sheet.WordKey(word) {
			keys = append(keys, key)
		}
	}
	return keys
}

// IsMojibake reports whether text is UTF-8 that was once read as Windows-1252, as in "MÃ¼ller".
func IsMojibake(text string) bool {
	// These are the first bytes of the Latin, Greek and Cyrillic letters, of punctuation and of CJK.
	if !strings.ContainsAny(text, "ÂÃÄÅÈÎÏÐÑáâãäåæçèé") {
		return false
	}
	raw := bytes1252(text)
	return raw != nil && utf8.Valid(raw)
}
