package apiclient

import (
	"slices"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

func TestAListingWhoseLaterPageKeepsFailingStartsAgainSmaller(t *testing.T) {
	team := sandbox.Generated(1100)
	team.Events, team.LaterPageLimit = 1100, 100
	team.Groups = append(team.Groups, sandbox.Group{ID: "g:all", Name: "All", Everyone: true})
	onBothVersions(t, team, func(t *testing.T, r *rig) {
		calm := team
		calm.LaterPageLimit = 0
		want := must(collect(newRig(t, calm, Config{Version: r.version}).Events(t.Context(), EventFilter{}), 0))(t)
		distinct := func(values []string) []int {
			slices.Sort(values)
			return []int{len(values), len(slices.Compact(values))}
		}
		same(t, "members, and distinct ones", []int{1100, 1100}, distinct(ids(r.read(plan.Need{Whole: true}).Members)))
		inGroup := must(collect(r.GroupMembers(t.Context(), "g:all"), 0))(t)
		same(t, "a group's", []int{1100, 1100}, distinct(convertAll(inGroup, func(m *GroupMember) string { return m.ID })))

		got := must(collect(r.Events(t.Context(), EventFilter{}), 0))(t)
		times := func(events []Event) []int64 {
			return slices.Sorted(slices.Values(convertAll(events, func(e *Event) int64 { return e.Time.Unix() })))
		}
		same(t, "over a page of events", true, len(want) > maxPage)
		same(t, "the events' times", times(want), times(got))
	})
}

func TestALaterPageThatFailsAtEverySizeIsAnError(t *testing.T) {
	team := sandbox.Generated(1100)
	team.LaterPageLimit = 1
	onBothVersions(t, team, func(t *testing.T, r *rig) {
		wantError(t, second(r.Lookup(t.Context(), plan.Need{Whole: true})), Unavailable, tagServerError)
	})
}
