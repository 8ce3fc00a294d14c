// Package settings turns rosterbox.toml into flag values and exceptions, and
// back. It knows the file's form, and leaves what the keys mean to the flags of
// the same names, and what an exception means to the planner.
package settings

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding"
	textunicode "golang.org/x/text/encoding/unicode"
)

// DefaultName is the file that is read from the current folder.
const DefaultName = "rosterbox.toml"

// ConfigFlag returns the words that make a command read a settings file. There
// are none for the default file, or for a blank name.
func ConfigFlag(file string) []string {
	if file == "" || file == DefaultName {
		return nil
	}
	return []string{"--config", file}
}

// version is the format's, and the value of the key versionKey. Exceptions need
// no new one: a release that does not know them refuses their tables.
const (
	version    = "1"
	versionKey = "version"
)

// File is the content of a settings file, in its order and without its version.
type File struct {
	Settings   []Setting
	Exceptions []Exception
}

// Setting is one key with what it is set to.
type Setting struct {
	Key  string
	Line int
	// IsList says that the values were written as an array. Else there is one.
	IsList bool
	Values []Value
}

// Value is a flag's value as it would be typed.
type Value struct {
	Text string
	Line int
	// IsBool says that it was written as a bare true or false.
	IsBool bool
}

// ErrorAt is a fault in one line of a settings file.
func ErrorAt(file string, line int, format string, args ...any) error {
	return fmt.Errorf("%s line %d: %w", file, line, fmt.Errorf(format, args...))
}

// Parse reads a settings file. name is for messages, which never repeat a
// value: it may be a misplaced secret.
func Parse(name string, data []byte) (File, error) {
	data, err := decode(name, data)
	if err != nil {
		return File{}, err
	}
	p := &parser{name: name}
	p.Reset(data)
	for p.NextExpression() {
		if err := p.add(p.Expression()); err != nil {
			return File{}, err
		}
	}
	if p.Error() != nil {
		return File{}, p.syntaxError()
	}
	p.file.Settings = slices.DeleteFunc(p.file.Settings, func(s Setting) bool { return s.Key == versionKey })
	return p.file, nil
}

const byteOrderMark = "\uFEFF"

// encodingOf knows what Notepad and PowerShell's > save as Unicode. The encoding
// neither takes a byte-order mark away nor adds one.
func encodingOf(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE")):
		return textunicode.UTF16(textunicode.LittleEndian, textunicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xFE\xFF")):
		return textunicode.UTF16(textunicode.BigEndian, textunicode.IgnoreBOM)
	}
	return encoding.Nop
}

// decode returns UTF-8 without a byte-order mark.
func decode(name string, data []byte) ([]byte, error) {
	data, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil {
		return nil, err
	}
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	for i, line := range bytes.Split(data, []byte("\n")) {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, ErrorAt(name, i+1, "the text is not UTF-8. Save the file again as plain text, with the encoding UTF-8")
		}
	}
	return data, nil
}

// parser is go-toml's own, as only that knows the line of each key and value.
type parser struct {
	unstable.Parser
	name string
	file File
}

func (p *parser) line(r unstable.Range) int {
	return 1 + bytes.Count(p.Data()[:r.Offset], []byte("\n"))
}

// key returns the first part of an expression's key, and whether that is all of it.
func (p *parser) key(expr *unstable.Node) (name string, line int, simple bool) {
	key := expr.Key()
	key.Next()
	return string(key.Node().Data), p.line(key.Node().Raw), key.IsLast()
}

func (p *parser) add(expr *unstable.Node) error {
	if expr.Kind != unstable.KeyValue {
		e, err := p.startException(expr)
		p.file.Exceptions = append(p.file.Exceptions, e)
		return err
	}
	if n := len(p.file.Exceptions); n > 0 {
		return p.addToException(&p.file.Exceptions[n-1], expr)
	}
	s, err := p.setting(expr)
	if err != nil {
		return err
	}
	if at := slices.IndexFunc(p.file.Settings, func(o Setting) bool { return o.Key == s.Key }); at >= 0 {
		return ErrorAt(p.name, s.Line, `%s is already set in line %d. Keep one of the two lines. Several values go in one list, as in protect = ["a@example.com", "b@example.com"]`, s.Key, p.file.Settings[at].Line)
	}
	if s.Key == versionKey && (s.IsList || s.Values[0].Text != version) {
		return ErrorAt(p.name, s.Line, "this release of rosterbox reads only version = %s. Correct the line, or upgrade rosterbox if a newer release wrote the file", version)
	}
	p.file.Settings = append(p.file.Settings, s)
	return nil
}

func (p *parser) sectionError(name string, line int) error {
	return ErrorAt(p.name, line, "the file has no sections other than [[exception]]. Delete %q, and write each setting on its own line, as in strict = true", name)
}

func (p *parser) setting(expr *unstable.Node) (Setting, error) {
	key, line, simple := p.key(expr)
	s := Setting{Key: key, Line: line}
	switch {
	case !simple:
		return s, p.sectionError(key, line)
	case slices.Contains([]string{exceptionTable, exceptionTable + "s", KeyWho, KeyRule, KeyAccount}, key):
		return s, ErrorAt(p.name, line, "%s is not a setting. Start each exception with the line [[exception]], or let `rosterbox except` write it for you", key)
	}
	nodes := []*unstable.Node{expr.Value()}
	if s.IsList = nodes[0].Kind == unstable.Array; s.IsList {
		nodes = nil
		for items := expr.Value().Children(); items.Next(); {
			nodes = append(nodes, items.Node())
		}
	}
	for _, node := range nodes {
		v := Value{Text: string(node.Data), Line: max(s.Line, p.line(node.Raw)), IsBool: node.Kind == unstable.Bool}
		switch node.Kind {
		case unstable.Array, unstable.InlineTable:
			return s, ErrorAt(p.name, v.Line, `%s takes the text that you would type after the flag, not a table. Write a list such as column = ["email=Login"]`, s.Key)
		case unstable.Integer:
			if n, err := strconv.ParseInt(v.Text, 0, 64); err == nil {
				v.Text = strconv.FormatInt(n, 10)
			}
		}
		if err := p.checkText(s.Key, v.Text, v.Line); err != nil {
			return s, err
		}
		s.Values = append(s.Values, v)
	}
	return s, nil
}

// checkText finds "C:\runs", where the \r is a valid escape, and never what was meant.
func (p *parser) checkText(key, text string, line int) error {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return ErrorAt(p.name, line, "%s contains a line break or another control character. %s", key, backslashRemedy)
	}
	return nil
}
