package view

import (
	"regexp"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// glue stands for a space at which no line ends. [Safe] escapes it in text
// from outside, so every one is ours.
const glue = "\x1f"

func glued(text string) string { return strings.ReplaceAll(text, " ", glue) }

// quoted is one word of a command in quotes, which may be several pairs of them.
const quoted = `(?:"[^"]*"|'[^']*')+`

// argument is a word that prose does not have: a flag, a path, an address, an ID or text in quotes.
const argument = `(?:` + quoted + `|\S*[-_/\\@.=\dA-Z]\S*[^\s.,;]|[-\dA-Z]\b)`

// command tells "rosterbox resume runs/a" from "rosterbox cannot read this" by its
// shape: after one or two plain words it has an argument, or it ends.
const command = `rosterbox(?: [a-z]+){1,2}(?: +` + argument + `(?: +(?:` + quoted + `|\S*[^\s.,;]))*|\.?$)`

// unbroken matches what is copied or read as one.
var unbroken = regexp.MustCompile(strings.Join([]string{
	"`[^`]+`",
	`"rosterbox [^"]*"`,
	// A command that starts a line or follows a colon runs to the end of its sentence.
	`(?:^ *|: )` + command,
	// A flag and its value.
	`\B--[a-z][a-z-]*(?:[ =](?:` + quoted + `|[^\s"]*"[^"]*"|[^\s-]\S*))`,
	`\b[Rr]ows? \d`,
	`\b\d+ to [a-z]+|\b\d+ (?:unchanged|skipped|invalid)`,
	` [·→]`,
}, "|"))

// Wrap breaks one line of text at spaces, so that its lines fit width. Further
// lines are indented by hang. An address, a path, a flag with its value and a
// command to copy stay whole even if they are wider: the terminal then folds
// them in a way that copies as one line. A width of 0 leaves the line whole.
//
// ansi.Wordwrap would break at every hyphen, and so inside addresses and flags.
func Wrap(text string, width, hang int) string {
	if width > 0 && widthOf(text) > width {
		text = breakLines(unbroken.ReplaceAllStringFunc(text, keepWhole), width, hang)
	}
	return strings.ReplaceAll(text, glue, " ")
}

func keepWhole(match string) string {
	if rest, ok := strings.CutPrefix(match, ": "); ok {
		return ": " + glued(rest)
	}
	return glued(match)
}

func breakLines(text string, width, hang int) string {
	var out strings.Builder
	for column := 0; text != ""; {
		rest := strings.TrimLeft(text, " ")
		word, _, _ := strings.Cut(rest, " ")
		gap, size := len(text)-len(rest), widthOf(word)
		if text = rest[len(word):]; word == "" {
			break
		}
		if column > 0 && column+gap+size > width {
			out.WriteByte('\n')
			// What cannot be broken gives up its indent before it overflows.
			column, gap = 0, hang
			if hang+size > width {
				gap = min(hang, max(0, width-size))
			}
		}
		out.WriteString(strings.Repeat(" ", gap) + word)
		column += gap + size
	}
	return out.String()
}

// Text makes text of any number of lines safe, and wraps each line beneath its
// own indent.
func Text(text string, width int) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Wrap(Safe(line), width, indentOf(line))
	}
	return strings.Join(lines, "\n")
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// widthOf counts the columns that text takes, without its colours.
func widthOf(text string) int { return ansi.StringWidth(text) + strings.Count(text, glue) }

func pad(text string, width int) string {
	return text + strings.Repeat(" ", max(0, width-widthOf(text)))
}
