package plaintext

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// HeadSize is how much of a file is looked at to tell what it is.
const HeadSize = 4096

// The byte-order mark, and the names of encodings.
const (
	BOM      = "\uFEFF"
	NameUTF8 = "UTF-8"
	name1252 = "Windows-1252"
)

// EncodingNamed looks an encoding up by any of its names.
func EncodingNamed(name string) (sheet.Encoding, bool) {
	codec, usual := lookUpEncoding(name)
	return sheet.Encoding{Codec: codec, Name: usual}, codec != nil
}

// lookUpEncoding returns an encoding and its usual name, or nil.
func lookUpEncoding(name string) (encoding.Encoding, string) {
	name = strings.ToLower(strings.TrimSpace(name))
	switch sheet.WordKey(name) {
	case "macroman":
		name = "macintosh"
	case "cp932", "932", "shiftjis":
		name = "shift_jis"
	case "cp936":
		name = "gbk"
	case "cp949":
		name = "euc-kr"
	case "cp950":
		name = "big5"
	case "utf8sig":
		name = "utf-8"
	case "latin1":
		name = "latin1"
	}
	for _, label := range []string{name, "windows-" + name} {
		if e, err := htmlindex.Get(label); err == nil && e != encoding.Replacement {
			usual, _ := htmlindex.Name(e)
			return e, strings.NewReplacer("utf-8", NameUTF8, "utf-16le", "UTF-16LE", "utf-16be", "UTF-16BE", "windows", "Windows", "shift_jis", "Shift_JIS").Replace(usual)
		}
	}
	e, _ := ianaindex.IANA.Encoding(name) // nil for a name that it does not know
	return e, name
}

// Decode turns a text file into UTF-8, and says in g how.
func Decode(g *sheet.Grid, data []byte, declared sheet.Encoding, opts sheet.Options) (string, error) {
	enc, name, data := MarkedEncoding(data)
	switch {
	case enc != nil:
		if opts.Encoding.Codec != nil && opts.Encoding.Name != name {
			g.Notef("The file starts with the mark of %s, so --encoding was not used.", name)
		}
	case opts.Encoding.Codec != nil:
		enc, name = opts.Encoding.Codec, opts.Encoding.Name
		// Legacy text is all but never valid UTF-8 by chance.
		if _, oneByte := enc.(*charmap.Charmap); oneByte && utf8.Valid(data) && utf8.RuneCount(data) < len(data) {
			enc, name = unicode.UTF8, NameUTF8
			g.Notef("The file is UTF-8, so --encoding was not used.")
		}
	default:
		enc, name = detectEncoding(g, data, declared)
	}
	g.Encoding = name

	if name == NameUTF8 {
		if i := firstInvalidUTF8(data); i >= 0 {
			return "", fmt.Errorf("line %d is not valid UTF-8: the file is damaged, or mixes encodings. Save it again as CSV UTF-8, or name its encoding with --encoding.", lineAt(data, i))
		}
		return string(data), nil
	}
	text, err := enc.NewDecoder().Bytes(data)
	if err != nil {
		return "", fmt.Errorf("the file is not valid %s: %w. Name its encoding with --encoding.", name, err)
	}
	if g.CheckEncoding != nil {
		if err := CheckText(string(text[:min(len(text), 1024)])); err != nil {
			return "", err
		}
		return string(text), checkWesternBytes(data)
	}
	if i := bytes.IndexRune(text, utf8.RuneError); i >= 0 {
		return "", fmt.Errorf("line %d is not valid %s: the file is damaged, or in another encoding. Save it again as CSV UTF-8, or name its encoding with --encoding.", lineAt(text, i), name)
	}
	return string(text), nil
}

// MarkedEncoding reads a byte-order mark, and returns what follows it.
func MarkedEncoding(data []byte) (encoding.Encoding, string, []byte) {
	for _, m := range []struct {
		mark, name string
		enc        encoding.Encoding
	}{
		{BOM, NameUTF8, unicode.UTF8},
		{"\xFF\xFE\x00\x00", "UTF-32LE", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xFE\xFF", "UTF-32BE", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xFF\xFE", "UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"\xFE\xFF", "UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		if rest, ok := bytes.CutPrefix(data, []byte(m.mark)); ok {
			return m.enc, m.name, rest
		}
	}
	return nil, "", data
}

// UnmarkedUTF16 knows UTF-16 without a mark: every other byte of an address, a
// separator or a tag is zero.
func UnmarkedUTF16(data []byte) (encoding.Encoding, string) {
	head := data[:min(len(data), HeadSize)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8 && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16LE"
	case zeros[0] > len(head)/8 && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16BE"
	}
	return nil, ""
}

var declaration = regexp.MustCompile(`(?i)(?:<\?xml\s[^>]*\bencoding|<meta\s[^>]*\bcharset)\s*=\s*["']?\s*([\w.:-]+)`)

// DeclaredEncoding returns the encoding that XML or a web page names, if any.
func DeclaredEncoding(data []byte) sheet.Encoding {
	m := declaration.FindSubmatch(data[:min(len(data), HeadSize)])
	if m == nil {
		return sheet.Encoding{}
	}
	e, _ := EncodingNamed(string(m[1]))
	return e
}

// detectEncoding believes a declaration only where the bytes leave room for
// doubt: programs declare UTF-8 or UTF-16 whatever they write.
func detectEncoding(g *sheet.Grid, data []byte, declared sheet.Encoding) (encoding.Encoding, string) {
	if enc, name := UnmarkedUTF16(data); enc != nil {
		return enc, name
	}
	head := data[:min(len(data), HeadSize)]
	switch {
	case declared.Name == "iso-2022-jp" && bytes.IndexByte(data, 0x1B) >= 0: // It is all ASCII, and so valid UTF-8.
		return declared.Codec, declared.Name
	case utf8.Valid(data):
		return unicode.UTF8, NameUTF8
	case declared.Codec != nil && !strings.HasPrefix(strings.ToUpper(declared.Name), "UTF"):
		return declared.Codec, declared.Name
	case hasJapaneseHeader(head):
		g.Describef("The file is not UTF-8, and its headers are Japanese, so it was read as Shift_JIS.")
		return japanese.ShiftJIS, "Shift_JIS"
	}
	g.CheckEncoding = westernWords{}.check
	g.Notef("The file is not UTF-8, so it was read as Windows-1252. If accented names look wrong, pass --encoding.")
	return charmap.Windows1252, name1252
}

func hasJapaneseHeader(head []byte) bool {
	text, _ := japanese.ShiftJIS.NewDecoder().Bytes(head) // Bad bytes become U+FFFD.
	for _, word := range []string{"メール", "ﾒｰﾙ", "社員番号", "従業員"} {
		if bytes.Contains(text, []byte(word)) {
			return true
		}
	}
	return false
}

func firstInvalidUTF8(data []byte) int {
	if utf8.Valid(data) {
		return -1
	}
	for i := 0; ; {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 {
			return i
		}
		i += size
	}
}

// lineAt returns the line that a text editor shows for an offset.
func lineAt(data []byte, offset int) int {
	return 1 + max(bytes.Count(data[:offset], []byte("\n")), bytes.Count(data[:offset], []byte("\r")))
}

// CheckText refuses text that is no table.
func CheckText(text string) error {
	head := text[:min(len(text), 1024)]
	switch {
	case strings.Count(head, "\x00") > 2: // A stray one is a problem in its cell.
		return sheet.Unsupported("a binary file", "Save the roster as .xlsx or CSV UTF-8. If it is text, name its encoding with --encoding.")
	case jsonStart.MatchString(head):
		return sheet.Unsupported("JSON", "Save the roster as .xlsx or CSV UTF-8.")
	case strings.HasPrefix(head, `{\rtf`):
		return sheet.Unsupported("rich text (.rtf)", "Save it as plain text.")
	}
	return nil
}

var jsonStart = regexp.MustCompile(`^\s*(\[\s*)?\{\s*"`)
