package settings

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

const exceptionTable = "exception"

// Exception is one [[exception]] table, as it is written.
type Exception struct {
	Who, Rule, Account, Until, Reason string
	// Line is that of the table's header, and KeyLines has each key's.
	Line     int
	KeyLines map[string]int
}

// The keys of an exception.
const (
	KeyWho     = "who"
	KeyRule    = "rule"
	KeyAccount = "account"
	KeyUntil   = "until"
	KeyReason  = "reason"
)

func (e *Exception) field(key string) *string {
	return map[string]*string{KeyWho: &e.Who, KeyRule: &e.Rule, KeyAccount: &e.Account, KeyUntil: &e.Until, KeyReason: &e.Reason}[key]
}

// startException reads a table's header.
func (p *parser) startException(expr *unstable.Node) (Exception, error) {
	name, line, simple := p.key(expr)
	switch {
	case simple && name == exceptionTable && expr.Kind == unstable.ArrayTable:
		return Exception{Line: line, KeyLines: map[string]int{}}, nil
	case strings.HasPrefix(strings.ToLower(name), "except"):
		return Exception{}, ErrorAt(p.name, line, "each exception starts with the line [[exception]]. Write it exactly like that, with two brackets on each side")
	}
	return Exception{}, p.sectionError(name, line)
}

// addToException reads a line below an exception's header.
func (p *parser) addToException(e *Exception, expr *unstable.Node) error {
	key, line, simple := p.key(expr)
	field, value := e.field(key), expr.Value()
	switch {
	case field == nil || !simple:
		return ErrorAt(p.name, line, "the exception that starts in line %d cannot have the key %q. Its keys are who, rule, account, until and reason. If this line is a setting, move it above the first [[exception]]", e.Line, key)
	case e.KeyLines[key] != 0:
		return ErrorAt(p.name, line, "%s is already set in line %d. Start each exception with its own [[exception]] line", key, e.KeyLines[key])
	case value.Kind == unstable.Array || value.Kind == unstable.InlineTable || value.Kind == unstable.Bool:
		return ErrorAt(p.name, line, "%s takes one value, in quotes. For several people, write one [[exception]] for each", key)
	}
	// A number keeps its spelling, because it is an ID.
	*field, e.KeyLines[key] = strings.TrimSpace(string(value.Data)), line
	switch {
	case key == KeyReason:
		e.Reason = strings.Join(strings.Fields(e.Reason), " ")
	case key == KeyUntil && e.Until == "":
		return ErrorAt(p.name, line, "until is empty. Write the last day as YYYY-MM-DD, or delete the line")
	}
	return p.checkText(key, *field, line)
}

// Appendix returns the bytes that add an exception to the end of a settings file,
// in the encoding and with the line ends of its present content.
func Appendix(content []byte, e Exception) ([]byte, error) {
	encoding := encodingOf(content)
	text, err := encoding.NewDecoder().Bytes(content)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte(byteOrderMark))
	var table strings.Builder
	if len(text) > 0 && !bytes.HasSuffix(text, []byte("\n")) {
		table.WriteByte('\n')
	}
	if len(text) > 0 {
		table.WriteByte('\n')
	}
	fmt.Fprintf(&table, "[[%s]]\n", exceptionTable)
	for _, key := range []string{KeyWho, KeyRule, KeyAccount, KeyUntil, KeyReason} {
		switch value := *e.field(key); {
		case value == "":
		case key == KeyUntil:
			fmt.Fprintf(&table, "%s = %s\n", key, value)
		default:
			fmt.Fprintf(&table, "%s = %s\n", key, quote(value))
		}
	}
	lines := table.String()
	if bytes.Contains(text, []byte("\r\n")) {
		lines = strings.ReplaceAll(lines, "\n", "\r\n")
	}
	return encoding.NewEncoder().Bytes([]byte(lines))
}
