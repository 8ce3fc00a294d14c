package values

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	// StatusSkip is the meaning of a word that leaves its row out.
	StatusSkip plan.Status = "skip"
	// BlankWord names an empty cell in --status-map, --group-map and --where.
	BlankWord = "(blank)"
	// StatusChoices lists what a word can be mapped to, for messages.
	StatusChoices = "active, suspended, removed, keep (a member stays, and anyone else is invited) or skip (the row is left out)"
)

// StatusMap holds each --status-map, by [sheet.WordKey].
type StatusMap map[string]plan.Status

// Add takes one --status-map.
func (m StatusMap) Add(arg string) error {
	i := strings.LastIndexByte(arg, '=')
	if i < 0 {
		return fmt.Errorf("write WORD=STATUS, as in %s.", `--status-map "On leave=keep"`)
	}
	status := plan.Status(strings.ToLower(sheet.Trim(arg[i+1:])))
	switch status {
	case plan.Active, plan.Suspended, plan.Removed, StatusSkip:
	case "keep":
		status = ""
	default:
		return fmt.Errorf("%s is not a status. After the = goes %s.", sheet.Quote(arg[i+1:]), StatusChoices)
	}
	word := cmp.Or(sheet.WordKey(arg[:i]), sheet.WordKey(BlankWord))
	if before, ok := m[word]; ok && before != status {
		return fmt.Errorf("%s is given two meanings. Keep one.", sheet.Quote(arg[:i]))
	}
	m[word] = status
	return nil
}

// StatusOf returns what a word means, by the map or by itself.
func (m StatusMap) StatusOf(text string) (status plan.Status, known bool) {
	key := sheet.WordKey(text)
	if status, ok := m[key]; ok && text != "" {
		return status, true
	}
	status = PlainStatus(text, key)
	return status, status != ""
}

// In returns what --status-map HEADER:WORD=STATUS says of a cell in one column.
func (m StatusMap) In(header, text string) (status plan.Status, known bool) {
	if len(m) == 0 || header == "" {
		return "", false
	}
	status, known = m[sheet.WordKey(header+":"+cmp.Or(text, BlankWord))]
	// A sign such as ✓ adds nothing to the key, which is then that of the header alone.
	return status, known && sheet.WordKey(header+":"+cmp.Or(text, BlankWord)) != sheet.WordKey(header)
}

// Blank returns what an empty cell is mapped to.
func (m StatusMap) Blank() (status plan.Status, known bool) {
	status, known = m[sheet.WordKey(BlankWord)]
	return status, known
}
