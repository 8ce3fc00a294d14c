package view

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosterbox/rosterbox/plan"
)

// chart shows the groups whose size changes most.
type chart struct {
	Bars []bar
	// More counts the groups that change too, but are not drawn.
	More int
}

// bar is one group. Stay and Change are widths, as shares of the largest group.
type bar struct {
	plan.GroupSize
	Class, Stay, Change string
}

func chartOf(sizes []plan.GroupSize) chart {
	const mostBars = 10
	sizes = slices.DeleteFunc(slices.Clone(sizes), func(g plan.GroupSize) bool { return g.Before == g.After })
	change := func(g plan.GroupSize) int { return max(g.After-g.Before, g.Before-g.After) }
	// An emptied group comes first, however small it was.
	slices.SortStableFunc(sizes, func(a, b plan.GroupSize) int {
		return cmp.Or(min(a.After, 1)-min(b.After, 1), change(b)-change(a))
	})
	drawn, largest := sizes[:min(len(sizes), mostBars)], 0
	for _, g := range drawn {
		largest = max(largest, g.Before, g.After)
	}
	// The last hundredth is kept so that the smallest change can be seen.
	share := func(n int, least float64) string {
		return fmt.Sprintf("%.1f%%", max(least, 99*float64(n)/float64(largest)))
	}
	c := chart{More: len(sizes) - len(drawn)}
	for _, g := range drawn {
		b := bar{g, "gain", share(min(g.Before, g.After), 0), share(change(g), 1)}
		if g.After < g.Before {
			b.Class = "loss"
		}
		c.Bars = append(c.Bars, b)
	}
	return c
}
