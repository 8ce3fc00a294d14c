package staff

import (
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// A company that lost its hard cases would let any planner pass.
func TestCompanyHasWhatMakesMatchingHard(t *testing.T) {
	c := New(Options{Seed: 1, Staff: 3000, IDShare: 1})
	counts, names, addresses := map[string]int{}, map[name]int{}, map[string]*Person{}
	for _, j := range c.Rows {
		if earlier := addresses[j.Email]; earlier != nil && earlier != j.Of {
			counts["reused addresses"]++
		}
		addresses[j.Email] = j.Of
	}
	for _, p := range c.People {
		j, a, here, story := p.Job(), p.Account, !c.Gone(p), strings.Join(p.Story, " ")
		if here {
			names[name{j.Given, j.Surname}]++
		}
		member := here && HasAccess(a)
		for what, is := range map[string]bool{
			"current staff": here, "former staff": !here,
			"namesakes":                     here && names[name{j.Given, j.Surname}] > 1,
			"other names in Dropbox":        member && (a.GivenName != j.Given || a.Surname != j.Surname),
			"IDs of an earlier job":         member && a.ExternalID != j.ID,
			"accounts from the roll-out":    member && a.JoinedOn.After((j.Start + 400).Time()),
			"rehires":                       here && strings.Contains(story, "rehired"),
			"contractors who stayed":        here && strings.Contains(story, "contractor"),
			"marriages":                     here && strings.Contains(story, "married"),
			"leavers who still have access": !here && HasAccess(a),
			"suspended former staff":        !here && a != nil && a.Status == sandbox.Suspended,
		} {
			if is {
				counts[what]++
			}
		}
	}
	t.Log(counts)
	for what, want := range map[string][2]int{
		"current staff": {2800, 3200}, "former staff": {2800, 3200}, "namesakes": {5, 40}, "other names in Dropbox": {170, 290},
		"reused addresses": {50, 600}, "IDs of an earlier job": {10, 80}, "accounts from the roll-out": {500, 2200}, "rehires": {80, 250},
		"contractors who stayed": {50, 250}, "marriages": {100, 300}, "leavers who still have access": {5, 30}, "suspended former staff": {20, 150},
	} {
		if got := counts[what]; got < want[0] || got > want[1] {
			t.Errorf("%s: %d, want %d to %d", what, got, want[0], want[1])
		}
	}
}
