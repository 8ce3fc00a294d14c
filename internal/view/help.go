package view

import (
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"
)

// HelpPart is one part of a command's help: prose, examples, or a list of terms.
type HelpPart struct {
	Heading string
	// Text is prose as it is written in the source. Indented lines are not joined.
	Text  string
	Terms []Term
	// Words are listed one after another, on as many lines as they need.
	Words []string
}

// Term is a flag or a command, and what it does.
type Term struct{ Name, Meaning string }

const (
	// widestTerm keeps one long flag from pushing every meaning to the right.
	widestTerm = 24
	// narrowestColumn is the least room in which wrapped text is still read with ease.
	narrowestColumn = 30
	// pipedWidth is that of the help's own prose.
	pipedWidth = 80
)

// Help writes a command's help, without the parts that are empty.
func Help(w io.Writer, parts []HelpPart, style Style) error {
	t, width := newTerminal(w, style), termWidth(parts)
	for _, part := range parts {
		if part.Text == "" && len(part.Terms)+len(part.Words) == 0 {
			continue
		}
		t.paragraph()
		if part.Heading != "" {
			t.line(t.paint(bold, part.Heading))
		}
		if part.Text != "" {
			t.prose(part.Text)
		}
		t.terms(part.Terms, width)
		if len(part.Words) > 0 {
			t.unwrapped(breakLines("  "+strings.Join(part.Words, " "), cmp.Or(t.Width, pipedWidth), len("  ")))
		}
	}
	return t.Flush()
}

var (
	// listItem matches up to where an item's text starts: after its number or its term.
	listItem = regexp.MustCompile(`^ *(?:\d+\.|[-*]) +|^ +\S+(?: \S+)?  +`)
	example  = regexp.MustCompile(`^( +)(.*\brosterbox .*?) +(# .*)$`)
)

// prose keeps the source's line breaks where they fit, and else breaks anew.
func (t *terminal) prose(text string) {
	for i, paragraph := range strings.Split(text, "\n\n") {
		if i > 0 {
			t.paragraph()
		}
		lines := strings.Split(paragraph, "\n")
		if slices.ContainsFunc(lines, func(line string) bool { return !t.fits(line) }) {
			lines = rejoin(lines)
		}
		for _, line := range lines {
			if parts := example.FindStringSubmatch(line); parts != nil && !t.fits(line) {
				t.hanging(parts[1]+parts[3], len(parts[1]))
				line = parts[1] + parts[2]
			}
			if isExample(line) {
				line = glued(line)
			}
			t.hanging(line, hangOf(line))
		}
	}
}

func isExample(line string) bool {
	text := strings.TrimLeft(line, " ")
	return text != line && (strings.HasPrefix(text, "rosterbox ") || strings.Contains(text, "| rosterbox "))
}

func hangOf(line string) int { return max(indentOf(line), len(listItem.FindString(line))) }

// rejoin undoes the line breaks inside sentences: those before a line that
// starts where the text above it does.
func rejoin(lines []string) []string {
	joined := []string{lines[0]}
	for _, line := range lines[1:] {
		last := &joined[len(joined)-1]
		continues := indentOf(line) == hangOf(*last) && (indentOf(line) == 0 || listItem.MatchString(*last))
		if continues && !listItem.MatchString(line) {
			*last += " " + strings.TrimLeft(line, " ")
		} else {
			joined = append(joined, line)
		}
	}
	return joined
}

// termWidth is the width that aligns the meanings in all parts.
func termWidth(parts []HelpPart) (width int) {
	for _, part := range parts {
		for _, term := range part.Terms {
			if w := widthOf(term.Name); w <= widestTerm {
				width = max(width, w)
			}
		}
	}
	return width
}

func (t *terminal) terms(terms []Term, width int) {
	column := len("  ") + width + len("  ")
	if t.Width > 0 && (width == 0 || t.Width-column < narrowestColumn) {
		width, column = 0, len("      ")
	}
	for _, term := range terms {
		lead := "  " + pad(term.Name, width) + "  "
		if t.Width > 0 && widthOf(lead) > column {
			t.line(glued("  " + term.Name))
			lead = strings.Repeat(" ", column)
		}
		t.hanging(glued(lead)+term.Meaning, column)
	}
}
