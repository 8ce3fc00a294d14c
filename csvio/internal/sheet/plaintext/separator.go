package plaintext

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// separatorLine is Excel's hint. Excel does not show it, so it is no row.
var separatorLine = regexp.MustCompile(`^\x{FEFF}*"?(?i:sep)=([\t -/:-@\[-\x60{-~])"?[,;\t ]*(?:\r\n|\r|\n|$)`)

// OpenCSV cuts decoded text at the separator that it names, or else at the likeliest.
func OpenCSV(g *sheet.Grid, text string, opts sheet.Options) (*sheet.Grid, error) {
	if opts.Sheet != "" {
		return nil, sheet.NoSheetError("this is a text file, which has no sheets. Leave out --sheet.")
	}
	if hint := separatorLine.FindStringSubmatch(text[:min(len(text), 2*sheet.MaxColumns)]); hint != nil && hint[1] != `"` {
		text, g.Separator = text[len(hint[0]):], hint[1][0]
	} else {
		g.Separator = findSeparator(text, opts)
	}
	g.Lines = splitLines(text, g.Separator)
	g.Size = 1 + strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
	g.Format, g.OpenEnd = "csv", !strings.ContainsAny(text[len(strings.TrimRight(text, " \t\r\n")):], "\r\n")
	if g.Separator == '\t' {
		g.Format = "tsv"
	}
	return g, nil
}

// findSeparator picks the separator under which the top of the file makes most
// sense. Counting would not do: a groups cell holds more semicolons than its
// row has commas. On a tie, the file is one column.
func findSeparator(text string, opts sheet.Options) byte {
	var best byte
	var bestScore []int
	for _, sep := range []byte{0, ',', ';', '\t', '|'} {
		top, err := sheet.TopLines(splitLines(text, sep))
		score := scoreOf(top, sep != 0 && (err != nil || len(top) == 0), opts.Sense(top))
		if slices.Compare(score, bestScore) > 0 {
			best, bestScore = sep, score
		}
	}
	return best
}

// scoreOf ranks one way to cut lines, which failed if it ended in an error or
// left nothing. Scores compare from the left.
func scoreOf(top []sheet.Line, failed bool, sense sheet.Sense) []int {
	if sense.Headers > 0 {
		return []int{sense.Headers, sense.Width}
	}
	// A failure explains more than one odd column, but less than a table:
	// under the wrong separator, a quoted cell seems not to be closed.
	const oddColumn, failure, table, list = 0, 1, 2, 3
	var cells, cut int
	for i := range top {
		if cells += len(top[i].Cells); len(top[i].Cells) > 1 {
			cut++
		}
	}
	form := oddColumn
	switch {
	case failed:
		form = failure
	case sense.Keys > 0 && cut == 0:
		form = list
	case 2*cut > len(top):
		form = table
	}
	return []int{0, sense.Keys, form, cells}
}
