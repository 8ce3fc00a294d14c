package csvio

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// separatorLine is Excel's hint. Excel does not show it, so it is no row.
var separatorLine = regexp.MustCompile(`^\x{FEFF}*"?(?i:sep)=([\t -/:-@\[-\x60{-~])"?[,;\t ]*(?:\r\n|\r|\n|$)`)

func openText(data []byte, set *settings) (*grid, error) {
	g := &grid{}
	text, err := g.decode(data, set)
	if err != nil {
		return nil, err
	}
	text = strings.TrimLeft(strings.TrimRight(text, "\x00\x1A"), BOM) // DOS ends a file with Ctrl-Z.
	if err := checkText(text); err != nil {
		return nil, err
	}
	if hint := separatorLine.FindStringSubmatch(text[:min(len(text), 2*maxColumns)]); hint != nil && hint[1] != `"` {
		text, g.separator = text[len(hint[0]):], hint[1][0]
	} else {
		g.separator = findSeparator(text, set)
	}
	g.lines = splitLines(text, g.separator)
	g.size = 1 + strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
	g.layout.Format, g.layout.Separator = "csv", separatorName(g.separator)
	if g.separator == '\t' {
		g.layout.Format = "tsv"
	}
	return g, nil
}

func separatorName(sep byte) string {
	switch sep {
	case 0:
		return ""
	case ',':
		return "comma"
	case ';':
		return "semicolon"
	case '\t':
		return "tab"
	case '|':
		return "pipe"
	}
	return quote(string(sep))
}

// findSeparator picks the separator under which the top of the file makes most
// sense. Counting would not do: a groups cell holds more semicolons than its
// row has commas. On a tie, the file is one column.
func findSeparator(text string, set *settings) byte {
	var best byte
	var bestScore []int
	for _, sep := range []byte{0, ',', ';', '\t', '|'} {
		top, err := topLines(splitLines(text, sep))
		score := senseOf(top, set)
		// Where nothing makes sense, an error or an empty file explains more than one odd column.
		if sep != 0 && (err != nil || len(top) == 0) && score[0] == 0 {
			score = []int{0, score[1], 0, math.MaxInt}
		}
		if slices.Compare(score, bestScore) > 0 {
			best, bestScore = sep, score
		}
	}
	return best
}

// senseOf scores lines, by the header if there is one and else by how cleanly
// the addresses stand alone. Scores compare from the left.
func senseOf(top []line, set *settings) []int {
	if i, fields := findHeader(top, set); i >= 0 {
		return []int{fields, len(top[i].cells)}
	}
	var addresses, cells, whole int
	for i := range top {
		cells += len(top[i].cells)
		if top[i].addressColumn() >= 0 {
			addresses++
		}
	}
	if addresses > 0 && cells == len(top) {
		whole = 1
	}
	return []int{0, addresses, whole, cells}
}
