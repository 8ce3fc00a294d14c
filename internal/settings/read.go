// Package settings turns rosterbox.toml into flag values, and back. It knows
// the file's form, and leaves what the keys mean to the flags of the same names.
package settings

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2/unstable"
	textunicode "golang.org/x/text/encoding/unicode"
)

// DefaultName is the file that is read from the current folder.
const DefaultName = "rosterbox.toml"

// version is the format's, and the value of the key versionKey.
const (
	version    = "1"
	versionKey = "version"
)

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

// Parse returns a file's settings in their order, without its version. name is
// for messages, which never repeat a value: it may be a misplaced secret.
func Parse(name string, data []byte) ([]Setting, error) {
	data, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	p := &parser{name: name}
	p.Reset(data)
	var list []Setting
	for p.NextExpression() {
		s, err := p.setting(p.Expression())
		if err != nil {
			return nil, err
		}
		if at := slices.IndexFunc(list, func(o Setting) bool { return o.Key == s.Key }); at >= 0 {
			return nil, ErrorAt(name, s.Line, `%s is set in line %d already. Keep one; several values go in one list, as in protect = ["a@example.com", "b@example.com"]`, s.Key, list[at].Line)
		}
		if s.Key == versionKey && (s.IsList || s.Values[0].Text != version) {
			return nil, ErrorAt(name, s.Line, "this rosterbox reads only version = %s. Correct the line, or upgrade rosterbox if a later one wrote the file", version)
		}
		list = append(list, s)
	}
	if p.Error() != nil {
		return nil, p.syntaxError()
	}
	return slices.DeleteFunc(list, func(s Setting) bool { return s.Key == versionKey }), nil
}

// decode returns UTF-8, from what Notepad and PowerShell's > save as Unicode.
func decode(name string, data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("\xFF\xFE")) || bytes.HasPrefix(data, []byte("\xFE\xFF")) {
		return textunicode.UTF16(textunicode.LittleEndian, textunicode.ExpectBOM).NewDecoder().Bytes(data)
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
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
}

func (p *parser) line(r unstable.Range) int {
	return 1 + bytes.Count(p.Data()[:r.Offset], []byte("\n"))
}

func (p *parser) setting(expr *unstable.Node) (Setting, error) {
	key := expr.Key()
	key.Next()
	s := Setting{Key: string(key.Node().Data), Line: p.line(key.Node().Raw)}
	if expr.Kind != unstable.KeyValue || !key.IsLast() {
		return s, ErrorAt(p.name, s.Line, "the file has no sections. Take %q out, and give each setting a line of its own, as in strict = true", s.Key)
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
			return s, ErrorAt(p.name, v.Line, `%s takes text as it would be typed after the flag, not a table. Write a list such as column = ["email=Login"]`, s.Key)
		case unstable.Integer:
			if n, err := strconv.ParseInt(v.Text, 0, 64); err == nil {
				v.Text = strconv.FormatInt(n, 10)
			}
		case unstable.String:
			// In "C:\runs" the \r is a valid escape, and never what was meant.
			if strings.ContainsFunc(v.Text, unicode.IsControl) {
				return s, ErrorAt(p.name, v.Line, "%s holds a line break or another control character. %s", s.Key, backslashRemedy)
			}
		}
		s.Values = append(s.Values, v)
	}
	return s, nil
}

const backslashRemedy = `Put text with a backslash in single quotes, as in 'C:\runs'`

func (p *parser) syntaxError() error {
	lines := strings.Split(strings.TrimRight(string(p.Data()), "\r\n"), "\n")
	at := len(lines)
	if e, ok := errors.AsType[*unstable.ParserError](p.Error()); ok && len(e.Highlight) > 0 {
		at = min(at, p.line(p.Range(e.Highlight)))
	}
	remedy := `Write KEY = VALUE, with text in straight quotes and a list in brackets with commas, as in groups = "exact" or protect = ["a@example.com", "b@example.com"]`
	switch line := lines[at-1]; {
	case strings.ContainsAny(line, "“”„‘’"):
		remedy = `Replace the curly quotes with straight ones (")`
	case strings.Contains(line, `\`):
		remedy = backslashRemedy
	}
	return ErrorAt(p.name, at, "this is not valid TOML: %v. %s", p.Error(), remedy)
}
