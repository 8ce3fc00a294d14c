package plan_test

import (
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

func TestHeldRowsWaitAndTheRestRun(t *testing.T) {
	const add, waits = "add: no name", "invalid [over_limit]"
	hold := func(l Limit) Options { return Options{Guards: Guards{Hold: true, MaxRemovals: l}} }
	x, y, z, dan := Row{Email: at("x")}, Row{Email: at("y")}, Row{Email: at("z")}, Row{Email: at("dan"), Status: Suspended}
	catSuspended := func(t *Team) { member(t, "cat").Status = Suspended }
	testRules(t, map[string]rule{
		"within the limits nobody waits":         {rows: rows{x, y, z, leaver("cat"), dan}, opts: hold("2"), want: lines{add, add, add, removal, suspension}},
		"the hire beyond the licences waits":     {rows: rows{x, y, z, dan}, opts: hold(""), want: lines{add, add, waits, suspension}, says: "no licence is free"},
		"all hires wait on an overfull team":     {rows: rows{x, dan}, opts: hold(""), team: func(t *Team) { t.Licenses = 3 }, want: lines{waits, suspension}},
		"none waits with --exceed-licenses":      {rows: rows{x, y, z}, opts: Options{Guards: Guards{Hold: true, ExceedLicenses: true}}, want: lines{add, add, add}},
		"removals of the suspended wait first":   {rows: rows{leaver("sue"), leaver("cat"), dan}, opts: hold("2"), team: catSuspended, want: lines{waits, waits, suspension}, says: "--max-removals 3"},
		"all leavers wait if that is not enough": {rows: rows{leaver("sue"), leaver("cat"), dan, x}, opts: hold("1"), want: lines{waits, waits, waits, add}},
		"a removal that waits frees no licence":  {rows: rows{x, y, z, leaver("sue"), dan}, opts: hold("1"), want: lines{add, add, waits, waits, suspension}},
	})
	t.Run("a leaver who waits may have access", func(t *testing.T) {
		p := build(t, newTeam(), hold("0"), leaver("sue"), dan)
		expect(t, lines{waits, waits, "refused invalid_rows"}, gist(p))
		expect(t, []RiskCase{{Entry: 1, Email: at("dan"), Detail: "the row is invalid"}}, p.Risks[0].Cases)
	})
}
