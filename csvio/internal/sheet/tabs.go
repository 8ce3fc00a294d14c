package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Tab is one of the sheets of a workbook, or of the tables of a web page.
type Tab struct {
	Name   string
	Hidden bool
	// Continues says that it may hold more rows of the tab before it.
	Continues bool
	Open      func() (*Grid, error)
}

// ChooseTab opens the tab that the options name, or else the one visible tab
// that looks best. noun is what the user calls a tab.
func ChooseTab(tabs []Tab, noun string, opts Options) (*Grid, error) {
	if opts.Sheet == "" {
		return findTab(tabs, noun, opts)
	}
	for _, t := range tabs {
		if strings.EqualFold(sheetKey(t.Name), sheetKey(opts.Sheet)) {
			return t.Open()
		}
	}
	return nil, NoSheetError(fmt.Sprintf("there is no %s %s. Pass %s.", noun, Quote(opts.Sheet), sheetFlags(tabs)))
}

func findTab(tabs []Tab, noun string, opts Options) (*Grid, error) {
	visible := slices.DeleteFunc(slices.Clone(tabs), func(t Tab) bool { return t.Hidden })
	var best *Grid
	var bestLook, last Look
	var rivals, filled []Tab
	for _, t := range visible {
		g, err := t.Open()
		if err != nil {
			return nil, err
		}
		top, err := g.Top()
		if errors.Is(err, ErrDamaged) {
			return nil, err
		}
		l := opts.Look(top)
		if err != nil {
			l = max(l, LooksOther) // It is over a limit, which matters only if it is chosen.
		}
		if t.Continues && last == LooksRight {
			l = LooksRight
		}
		if last = l; l > LooksEmpty {
			filled = append(filled, t)
		}
		if best == nil || l > bestLook {
			best, bestLook, rivals = g, l, nil
		}
		if l == bestLook {
			rivals = append(rivals, t)
		}
	}
	switch {
	case len(filled) == 0 && len(visible) < len(tabs):
		return nil, fmt.Errorf("no visible %s holds anything. To read a hidden one, pass %s.", noun, sheetFlags(tabs))
	case best == nil:
		return nil, ErrEmpty
	case len(filled) <= 1:
		return best, nil
	case bestLook == LooksOther:
		return nil, fmt.Errorf("no %s has a known header that says who a row is about. Name the header with --column email=HEADER, or pass %s.", noun, sheetFlags(filled))
	case len(rivals) > 1:
		return nil, &RivalsError{noun, rivals}
	}
	others := slices.DeleteFunc(filled, func(t Tab) bool { return t.Name == rivals[0].Name })
	best.Notef("Only the %s %s was read, not %s. To read another, pass --sheet.", noun, Quote(rivals[0].Name), tabNames(others))
	return best, nil
}

// RivalsError says that several tabs look equally right.
type RivalsError struct {
	noun string
	Tabs []Tab
}

func (e *RivalsError) Error() string {
	return fmt.Sprintf("%d %ss look like a roster. Choose one with %s.", len(e.Tabs), e.noun, sheetFlags(e.Tabs))
}

func tabNames(tabs []Tab) string {
	names := make([]string, len(tabs))
	for i, t := range tabs {
		names[i] = t.Name
	}
	return QuoteAll(names)
}

// NoSheetError says that a file lacks the sheet which the options name.
type NoSheetError string

func (e NoSheetError) Error() string { return string(e) }

// sheetFlags offers the first few tabs to choose from.
func sheetFlags(tabs []Tab) string {
	const most = 20
	var flags []string
	for _, t := range tabs[:min(len(tabs), most)] {
		flags = append(flags, Flag("--sheet", sheetKey(t.Name)))
	}
	return strings.Join(flags, " or ")
}

// sheetKey is a name as it is shown and compared.
func sheetKey(name string) string { return Printable(strings.Join(strings.Fields(Clean(name)), " ")) }
