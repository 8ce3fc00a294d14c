package view

import (
	"testing"
)

func TestSparklineTellsAGapFromZero(t *testing.T) {
	n := func(value uint64) *uint64 { return &value }
	weeks := make([]*uint64, 63)
	weeks[0], weeks[1], weeks[62] = n(0), n(4), n(7)
	for want, values := range map[string][]*uint64{
		"▁ ▅█":      {n(0), nil, n(4), n(7)},
		"▁▁":        {n(5), n(5)},
		"":          {nil, nil},
		"▃       █": weeks,
	} {
		if got := sparkline(values); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
