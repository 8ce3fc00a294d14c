package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// tab is one of the sheets of a workbook, or of the tables of a web page.
type tab struct {
	name   string
	hidden bool
	// continues says that it may hold more rows of the tab before it.
	continues bool
	open      func() (*Grid, error)
}

// chooseTab opens the tab that the options name, or else the one visible tab
// that looks best. noun is what the user calls a tab.
func chooseTab(tabs []tab, noun string, opts Options) (*Grid, error) {
	if opts.Sheet == "" {
		return findTab(tabs, noun, opts)
	}
	for _, t := range tabs {
		if strings.EqualFold(Clean(t.name), Clean(opts.Sheet)) {
			return t.open()
		}
	}
	return nil, fmt.Errorf("there is no %s %s. Pass --sheet with one of %s.", noun, Quote(opts.Sheet), tabNames(tabs))
}

func findTab(tabs []tab, noun string, opts Options) (*Grid, error) {
	visible := slices.DeleteFunc(slices.Clone(tabs), func(t tab) bool { return t.hidden })
	var best *Grid
	var bestLook, last Look
	var rivals, filled []tab
	for _, t := range visible {
		g, err := t.open()
		if err != nil {
			return nil, err
		}
		top, err := g.Top()
		if errors.Is(err, errDamaged) {
			return nil, err
		}
		l := opts.Look(top)
		if err != nil {
			l = max(l, LooksOther) // It is over a limit, which matters only if it is chosen.
		}
		if t.continues && last == LooksRight {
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
		return nil, fmt.Errorf("no visible %s holds anything. To read a hidden one, pass --sheet with one of %s.", noun, tabNames(tabs))
	case best == nil:
		return nil, ErrEmpty
	case len(filled) <= 1:
		return best, nil
	case bestLook == LooksOther:
		return nil, fmt.Errorf("no %s has a known header that says who a row is about. Name it with --column \"email=HEADER\", or pass --sheet with one of %s.", noun, tabNames(filled))
	case len(rivals) > 1:
		return nil, &rivalsError{noun, rivals}
	}
	others := slices.DeleteFunc(filled, func(t tab) bool { return t.name == rivals[0].name })
	best.Notef("Only the %s %s was read, not %s. To read another, pass --sheet.", noun, Quote(rivals[0].name), tabNames(others))
	return best, nil
}

// rivalsError says that several tabs look equally right.
type rivalsError struct {
	noun string
	tabs []tab
}

func (e *rivalsError) Error() string {
	return fmt.Sprintf("%d %ss look like a roster. Pass --sheet with one of %s.", len(e.tabs), e.noun, tabNames(e.tabs))
}

func tabNames(tabs []tab) string {
	names := make([]string, len(tabs))
	for i, t := range tabs {
		names[i] = t.name
	}
	return QuoteAll(names)
}
