package view

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestListingFitsItsScreen(t *testing.T) {
	for width, want := range map[int]string{
		0: `EMAIL                 NAME      STATUS   GROUPS
lee.park@example.com  Lee Park  active   Sales; Design; Research and Development; Book Club
jo@example.com        Jo Berg   invited
`,
		72: `EMAIL                 NAME      STATUS   GROUPS
lee.park@example.com  Lee Park  active   Sales; Design; Research and
                                         Development; Book Club
jo@example.com        Jo Berg   invited
`,
		36: `EMAIL                 NAME
lee.park@example.com  Lee Park
    status: active · groups: Sales;
    Design; Research and
    Development; Book Club
jo@example.com        Jo Berg
    status: invited
`,
	} {
		var got strings.Builder
		rows := [][]Cell{
			{TextCell("lee.park@example.com"), TextCell("Lee Park"), TextCell("active"), TextCell("Sales; Design; Research and Development; Book Club")},
			{TextCell("jo@example.com"), TextCell("Jo Berg"), TextCell("invited"), BlankCell()},
		}
		if err := list(Screen{&got, width}, "text", "email name status groups", rows, func(row []Cell) []Cell { return row }); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got.String()); diff != "" {
			t.Errorf("at %d columns (-want +got):\n%s", width, diff)
		}
	}
}
