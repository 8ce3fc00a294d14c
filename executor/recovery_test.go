package executor_test

import (
	"fmt"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

func TestAReturnerCostsAHandfulOfCallsHoweverManyGroupsThereAre(t *testing.T) {
	// Restored: recover, look, look with two groups' owners, leave two groups, give up an ownership.
	// Not restored: recover, look, join.
	for restores, want := range map[bool]int{true: 8, false: 3} {
		config := sandbox.Generated(5)
		config.RecoveryRestores = restores
		for n := range 2000 {
			config.Groups = append(config.Groups, sandbox.Group{Name: fmt.Sprint("Unit ", n)})
		}
		for _, n := range []int{2, 3} {
			config.Groups[len(config.Groups)-2000+n].Management = sandbox.UserManaged
		}
		config.Members[1].Groups, config.Members[1].Owns = []string{"Unit 1", "Unit 3", "Unit 4"}, []string{"Unit 2"}
		inBubble(t, config, func(t *testing.T, r *rig) {
			r.apply(r.plan(unguarded, plan.Row{Email: user(1), Status: plan.Removed}))
			back, opts := plan.Row{Email: user(1), GivenName: "Given1", Status: plan.Active, Groups: "Unit 2", OwnsGroups: "none"}, unguarded
			if restores {
				back.Groups = "Unit 2; Unit 3"
			}
			opts.ExactGroups = true
			p := r.plan(opts, back)
			before := r.server.Stats().Accepted
			expect(t, "outcome", []string{"done"}, outcomes(r.apply(p)))
			expect(t, "calls", want, r.server.Stats().Accepted-before)
			expect(t, "a second plan", []string{"unchanged"}, outcomes(r.plan(opts, back).Lines(nil)))
		})
	}
}
