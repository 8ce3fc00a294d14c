package accounts

import (
	"slices"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

func TestAnAddressMeansTheAccountOfItsTime(t *testing.T) {
	year := func(y int) time.Time { return time.Date(y, 1, 1, 0, 0, 0, 0, time.UTC) }
	hall := plan.Profile{Email: "rhall@example.com"}
	members := []plan.Member{
		{ID: "ryan", Profile: hall, Status: plan.Removed, JoinedOn: year(2023)},
		{ID: "rosa", Profile: hall, Status: plan.Invited, InvitedOn: year(2026)},
		{ID: "rachel", Profile: hall, Status: plan.Removed, JoinedOn: year(2015)},
	}
	id := func(m *plan.Member) string {
		if m == nil {
			return "nobody"
		}
		return m.ID
	}
	for range 2 {
		slices.Reverse(members)
		index := Index(members)
		for y, want := range map[int][2]string{2014: {"nobody", "rachel"}, 2020: {"rachel", "ryan"}, 2023: {"ryan", "ryan"}, 2027: {"rosa", "rosa"}} {
			if got := [2]string{id(index.At(hall.Email, year(y))), id(index.InvitedAt(hall.Email, year(y)))}; got != want {
				t.Errorf("%d: the holder and the invited are %v, want %v", y, got, want)
			}
		}
	}
}
