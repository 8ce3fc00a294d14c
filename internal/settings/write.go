package settings

import (
	"fmt"
	"strings"
	"unicode"
)

// Draft is a settings file that is being written. [Parse] reads it back.
type Draft struct{ text strings.Builder }

// NewDraft starts a file with a comment and the version.
func NewDraft(comment string) *Draft {
	d := &Draft{}
	d.Comment(comment)
	fmt.Fprintf(&d.text, "%s = %s\n", versionKey, version)
	return d
}

// Comment starts a paragraph with a comment of any number of lines.
func (d *Draft) Comment(comment string) {
	if d.text.Len() > 0 {
		d.text.WriteByte('\n')
	}
	for line := range strings.SplitSeq(comment, "\n") {
		fmt.Fprintln(&d.text, strings.TrimSpace("# "+withoutControls(line)))
	}
}

// Bool sets a key to true or false.
func (d *Draft) Bool(key string, value bool) { fmt.Fprintf(&d.text, "%s = %t\n", key, value) }

// Text sets a key to one value.
func (d *Draft) Text(key, value string) { fmt.Fprintf(&d.text, "%s = %s\n", key, quote(value)) }

// List sets a key to several values. Those left open follow as comments, for
// the admin to complete.
func (d *Draft) List(key string, values, open []string) {
	if len(values)+len(open) == 0 {
		fmt.Fprintf(&d.text, "%s = []\n", key)
		return
	}
	fmt.Fprintf(&d.text, "%s = [\n", key)
	for _, value := range values {
		fmt.Fprintf(&d.text, "  %s,\n", quote(value))
	}
	for _, value := range open {
		fmt.Fprintf(&d.text, "  # %s,\n", quote(value))
	}
	d.text.WriteString("]\n")
}

// String returns the file's text.
func (d *Draft) String() string { return d.text.String() }

// quote writes a TOML string. go-toml's encoder is not used, as it writes
// neither comments inside a list nor double quotes.
func quote(value string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(withoutControls(value)) + `"`
}

func withoutControls(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
