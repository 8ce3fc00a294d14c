package company

import (
	"fmt"
	"math/rand/v2"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/company/staff"
	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// plan has a binary, or today's code, plan the company's file.
func (c *company) plan(t *testing.T, binary, dir string) fullReport {
	server := httptest.NewServer(sandbox.New(c.team()))
	defer server.Close()
	_, r := program{binary, server.URL, dir}.report(t, today.Add(12*time.Hour), c.file(), append([]string{"plan"}, c.flags()...)...)
	return r
}

// effects counts what a plan does to whom. It leaves out what may follow the order of
// the rows: their numbers, the wording, and which of two equal rows is the repeat.
func (r fullReport) effects() map[string]int {
	effects := map[string]int{}
	for _, row := range r.Rows {
		var changes []string
		for _, change := range row.Changes {
			changes = append(changes, fmt.Sprint(change))
		}
		slices.Sort(changes)
		effects[fmt.Sprintln(row.Email, row.MemberID, row.Action, row.Outcome, changes, row.Leaver)]++
	}
	for _, risk := range r.Risks {
		for _, c := range risk.Cases {
			effects[fmt.Sprintln(c.Email, "is at risk:", risk.Kind)] = 1
		}
	}
	for _, refusal := range r.Refusals {
		effects[fmt.Sprintln("refused:", refusal.Code)] = 1
	}
	return effects
}

// orderMatters lists the effects that only one of two plans has.
func orderMatters(first, second fullReport) string {
	var lines []string
	a, b := first.effects(), second.effects()
	for title, pair := range map[string][2]map[string]int{"  as it is: ": {a, b}, "  reordered: ": {b, a}} {
		for effect, count := range pair[0] {
			if count > pair[1][effect] {
				lines = append(lines, title+effect)
			}
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}

// orders are two others: backwards, which turns every pair of rows round, and at random.
func orders[T any](rows []T, seed int) [][]T {
	backwards, shuffled := slices.Clone(rows), slices.Clone(rows)
	slices.Reverse(backwards)
	rand.New(rand.NewPCG(uint64(seed), 2)).Shuffle(len(rows), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	return [][]T{backwards, shuffled}
}

func TestOrderOfRowsChangesNothing(t *testing.T) {
	t.Run("with mistakes", func(t *testing.T) {
		dir, failures := t.TempDir(), newTally()
		eachSeed(t, func(t *testing.T, seed int) {
			replay := func(c *company) string {
				asItIs, other := c.plan(t, *binary, dir), *c
				for _, other.rows = range orders(c.rows, seed) {
					if diff := orderMatters(asItIs, other.plan(t, *binary, dir)); diff != "" {
						return fmt.Sprintf("\n%s%sreordered:\n%s", diff, c, other.file())
					}
				}
				return ""
			}
			if c := newCompany(seed); replay(c) == "" {
				return
			} else if failures.add("") <= max(*examples, 1) {
				t.Log(c.shrink(replay))
			}
			t.Errorf("seed %d: the order of the rows changes the plan", seed)
		})
	})
	t.Run("correct", func(t *testing.T) {
		eachCorrectCompany(t, 1, func(t *testing.T, options staff.Options) {
			o := newOffice(t, options, strings.Fields(*withFlags)...)
			_, asItIs := o.report(o.Export(), "plan")
			for _, o.Rows = range orders(o.Rows, options.Seed) {
				_, reordered := o.report(o.Export(), "plan")
				if diff := orderMatters(asItIs, reordered); diff != "" {
					t.Fatalf("the order of the rows changes the plan:\n%s", diff)
				}
			}
		})
	})
}
