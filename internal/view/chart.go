package view

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosterbox/rosterbox/plan"
)

// chart shows the groups that most people join or leave.
type chart struct {
	Bars []bar
	// More counts the groups that change too, but are not drawn.
	More int
}

// bar is one group: who stays, then who leaves, then who joins.
type bar struct {
	plan.GroupSize
	Parts []barPart
}

// barPart has its start and width as shares of the longest bar.
type barPart struct{ Class, X, Width string }

// withMoves fills in who joins and leaves, as far as the sizes of an older plan tell.
func withMoves(g plan.GroupSize) plan.GroupSize {
	if g.Join+g.Leave == 0 {
		g.Join, g.Leave = max(0, g.After-g.Before), max(0, g.Before-g.After)
	}
	return g
}

func chartOf(all []plan.GroupSize) chart {
	const mostBars = 10
	var sizes []plan.GroupSize
	for _, g := range all {
		if g = withMoves(g); g.Join+g.Leave > 0 {
			sizes = append(sizes, g)
		}
	}
	// An emptied group comes first, however small it was.
	slices.SortStableFunc(sizes, func(a, b plan.GroupSize) int {
		return cmp.Or(min(a.After, 1)-min(b.After, 1), (b.Join+b.Leave)-(a.Join+a.Leave))
	})
	drawn, longest := sizes[:min(len(sizes), mostBars)], 0
	for _, g := range drawn {
		longest = max(longest, g.After+g.Leave)
	}
	c := chart{More: len(sizes) - len(drawn)}
	for _, g := range drawn {
		b, x := bar{GroupSize: g}, 0.0
		draw := func(class string, people int) {
			if people > 0 {
				// Two hundredths are kept free, so that the smallest part can be seen.
				width := max(1, 98*float64(people)/float64(longest))
				b.Parts, x = append(b.Parts, barPart{class, fmt.Sprintf("%.1f%%", x), fmt.Sprintf("%.1f%%", width)}), x+width
			}
		}
		draw("stay", g.After-g.Join)
		draw("loss", g.Leave)
		draw("gain", g.Join)
		c.Bars = append(c.Bars, b)
	}
	return c
}
