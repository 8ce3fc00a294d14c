package company

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
)

var (
	seeds     = flag.Int("seeds", 0, "how many companies to try; each test has a quick default")
	firstSeed = flag.Int("first", 0, "the first seed")
	examples  = flag.Int("examples", 0, "how many to show of each verdict; by default one company with mistakes, and every fault in a correct one")
	show      = flag.String("show", "FAILED", "show the verdicts that contain this, or all")
)

func shows(verdict string) bool { return *show == "all" || strings.Contains(verdict, *show) }

const byLookup = "planned by lookups alone"

// tally counts companies by what befell them.
type tally struct {
	sync.Mutex
	counts map[string]int
}

func newTally() *tally { return &tally{counts: map[string]int{}} }

func (t *tally) add(what string) int {
	t.Lock()
	defer t.Unlock()
	t.counts[what]++
	return t.counts[what]
}

func (t *tally) String() string {
	var text strings.Builder
	for _, what := range slices.Sorted(maps.Keys(t.counts)) {
		fmt.Fprintf(&text, "\n%6d  %s", t.counts[what], what)
	}
	return text.String()
}

// eachSeed tries the companies with mistakes that the flags ask for, and returns how many there were.
func eachSeed(t *testing.T, test func(t *testing.T, seed int)) int {
	const lanes = 4
	count := cmp.Or(*seeds, 40)
	t.Run("seeds", func(t *testing.T) {
		for lane := range lanes {
			t.Run(fmt.Sprint("lane ", lane), func(t *testing.T) {
				t.Parallel()
				for seed := *firstSeed + lane; seed < *firstSeed+count; seed += lanes {
					test(t, seed)
				}
			})
		}
	})
	return count
}

func TestNoMistakeThatTheFileGivesAwayDoesHarm(t *testing.T) {
	companies := newTally()
	count := eachSeed(t, func(t *testing.T, seed int) { try(t, seed, companies) })
	t.Logf("of %d companies:%s", count, companies)
	if count >= 40 && companies.counts[byLookup] == 0 {
		t.Error("every team was listed, so lookups went untested")
	}
}

func try(t *testing.T, seed int, companies *tally) {
	c, large := newCompany(seed), seed%2 == 0
	run := c.apply(t, large)
	findings := c.judge(run)
	for what, befell := range map[string]bool{
		"had no mistake": len(c.mistakes) == 0, "refused as a whole": run.refused(), byLookup: run.byLookup,
		"FAILED": slices.ContainsFunc(findings, finding.fails),
	} {
		if befell {
			companies.add(what)
		}
	}
	counted := map[string]bool{}
	for _, f := range findings {
		if f.fails() {
			t.Fail()
		}
		if verdict := f.verdict(); !counted[verdict] {
			counted[verdict] = true
			if companies.add(verdict) <= cmp.Or(*examples, 1) && shows(verdict) {
				t.Logf("seed %d: %s", seed, c.example(t, large, verdict))
			}
		}
	}
}

// example describes the smallest part of the company that still gets the verdict.
func (c *company) example(t *testing.T, large bool, verdict string) string {
	return c.shrink(func(c *company) string {
		run := c.apply(t, large)
		for _, f := range c.judge(run) {
			if f.verdict() == verdict {
				return fmt.Sprintf("%s: %s\n%splan (exit code %d):\n%s", verdict, f.what, c, run.exitCode, run.report)
			}
		}
		return ""
	})
}

// shrink drops people for as long as replay has something to say, and returns the last that it said.
func (c *company) shrink(replay func(*company) string) string {
	shown := replay(c)
	for _, p := range slices.Backward(c.people) {
		// Under --absent, a file without rows is refused for just that.
		if smaller := c.without(p); smaller != nil && len(smaller.rows) > 0 {
			if text := replay(smaller); text != "" {
				c, shown = smaller, text
			}
		}
	}
	return shown
}
