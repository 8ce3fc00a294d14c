package company

import (
	"cmp"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
)

var against = flag.String("against", "", "list how the plans of the rosterbox at this `PATH` differ from today's")

// TestPlansAgainstAnotherBinary is a report for whoever changes the planner. It
// does not say which plan is right: the mistake test judges that.
func TestPlansAgainstAnotherBinary(t *testing.T) {
	if *against == "" {
		t.Skip("pass -against PATH to run this")
	}
	dir, kinds := t.TempDir(), newTally()
	count := eachSeed(t, func(t *testing.T, seed int) {
		c := newCompany(seed)
		for _, kind := range differences(c.plan(t, *against, dir), c.plan(t, *binary, dir)) {
			if kinds.add(kind) > cmp.Or(*examples, 1) || !shows(kind) {
				continue
			}
			t.Logf("seed %d: %s", seed, c.shrink(func(c *company) string {
				then, now := c.plan(t, *against, dir), c.plan(t, *binary, dir)
				if !slices.Contains(differences(then, now), kind) {
					return ""
				}
				return fmt.Sprintf("%s\n%sthen:\n%snow:\n%s", kind, c, then, now)
			}))
		}
	})
	t.Logf("of %d companies, those with each difference (then -> now):%s", count, kinds)
}

// differences names each way in which two plans treat a row, an absent member or the whole file differently.
func differences(then, now fullReport) (kinds []string) {
	a, b := then.verdicts(), now.verdicts()
	for _, verdicts := range []map[string]string{a, b} {
		for who := range verdicts {
			if a[who] != b[who] {
				kinds = append(kinds, cmp.Or(a[who], "nothing")+" -> "+cmp.Or(b[who], "nothing"))
			}
		}
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

func (r fullReport) verdicts() map[string]string {
	verdicts := map[string]string{}
	who := func(row int, email string) string {
		if row == 0 {
			return email
		}
		return fmt.Sprint(row)
	}
	for _, row := range r.Rows {
		words := []string{row.Outcome, cmp.Or(row.Code, row.Action)}
		if row.Row == 0 {
			words = slices.Insert(words, 0, "absent,")
		}
		verdicts[who(row.Row, row.Email)] = strings.Join(words, " ")
	}
	for _, risk := range r.Risks {
		for _, c := range risk.Cases {
			key, mark := who(c.Row, c.Email), " !"+risk.Kind
			if isAlarm(risk.Kind) && !strings.Contains(verdicts[key], mark) {
				verdicts[key] += mark
			}
		}
	}
	for _, refusal := range r.Refusals {
		verdicts[refusal.Code] = "refused " + refusal.Code
	}
	return verdicts
}

func (r fullReport) String() string {
	var text strings.Builder
	for _, row := range r.Rows {
		fmt.Fprintln(&text, " ", row)
	}
	for _, risk := range r.Risks {
		for _, c := range risk.Cases {
			fmt.Fprintf(&text, "  %s: row %d, %s: %s\n", risk.Kind, c.Row, c.Email, c.Detail)
		}
	}
	for _, refusal := range r.Refusals {
		fmt.Fprintln(&text, "  refused:", refusal.Message)
	}
	return text.String()
}
