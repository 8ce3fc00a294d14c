package company

import (
	"cmp"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/company/staff"
)

var (
	staffCount = flag.Int("staff", 600, "how many people the correct company employs")
	nights     = flag.Int("nights", 3, "how many nights its job runs")
	pace       = flag.Float64("pace", 1, "how many days of hires, leavers and marriages come to each night")
	ids        = flag.String("ids", "all,none", "which members have an ID at first: any of all, half and none")
	withFlags  = flag.String("with", "", "more flags for the nightly job, such as --keep-names")
)

// eachCorrectCompany runs a subtest for each company that the flags ask for.
func eachCorrectCompany(t *testing.T, defaultSeeds int, test func(*testing.T, staff.Options)) {
	for seed := *firstSeed; seed < *firstSeed+cmp.Or(*seeds, defaultSeeds); seed++ {
		for word := range strings.SplitSeq(*ids, ",") {
			share, known := map[string]float64{"all": 1, "half": 0.5, "none": 0}[word]
			if !known {
				t.Fatalf("-ids takes all, half and none, not %q", word)
			}
			t.Run(fmt.Sprintf("seed=%d,ids=%s", seed, word), func(t *testing.T) {
				t.Parallel()
				test(t, staff.Options{Seed: seed, Staff: *staffCount, IDShare: share, Pace: *pace})
			})
		}
	}
}

// allowedAlarms is how many people one correct export may raise an alarm about.
func allowedAlarms(o staff.Options) int {
	small, large := 12, 80
	if o.IDShare == 1 {
		small, large = 2, 10
	}
	return max(small, large*o.Staff/20_000)
}

// people is a set of them for each class of fault.
type people map[class]map[*staff.Person]bool

func (s people) add(f fault) {
	if s[f.class] == nil {
		s[f.class] = map[*staff.Person]bool{}
	}
	s[f.class][f.person] = true
}

// log counts the people of each kind of fault once, and shows those that the flags ask for.
type log struct {
	kinds *tally
	seen  map[fault]bool
}

func newLog(t *testing.T) *tally {
	kinds := newTally()
	t.Cleanup(func() { t.Logf("people, over all companies and nights:%s", kinds) })
	return kinds
}

func (l log) add(o *office, n *night, f fault) {
	key := fault{f.class, f.kind, f.person, ""}
	if l.seen[key] {
		return
	}
	l.seen[key] = true
	kind := string(f.class) + ": " + f.kind
	count := l.kinds.add(kind)
	asked := shows(kind) && (*examples == 0 || count <= *examples)
	if fails := f.class != falseAlarm && f.class != heldUp; asked || (fails && count == 1) {
		o.t.Log(o.explain(n, f))
	}
}

func TestCorrectExportRaisesFewAlarms(t *testing.T) {
	kinds := newLog(t)
	eachCorrectCompany(t, 2, func(t *testing.T, options staff.Options) {
		o, log := newOffice(t, options, strings.Fields(*withFlags)...), log{kinds, map[fault]bool{}}
		all, first, worst, quiet := people{}, 0, 0, 0
		for i := range *nights {
			n, tonight := o.runNight(), people{}
			for _, f := range n.faults {
				all.add(f)
				tonight.add(f)
				log.add(o, n, f)
			}
			if worst = max(worst, len(tonight[falseAlarm])); i == 0 {
				first = worst
			}
			if n.exitCode == 0 {
				quiet++
			}
			o.NextDay()
		}
		t.Logf("false alarms: %d on the first night, %d on the worst, %d in all; leavers held up: %d, with two keys %d; wrong matches: %d; not done: %d; exit code 0 on %d of %d nights",
			first, worst, len(all[falseAlarm]), len(all[heldUp])+len(all[heldUpTwoKeys]), len(all[heldUpTwoKeys]), len(all[wrongMatch]), len(all[notDone]), quiet, *nights)
		if worst > allowedAlarms(options) || all[falseAlarm][nil] {
			t.Errorf("an export was refused, or had over %d false alarms; see them with -show alarm", allowedAlarms(options))
		}
		for _, c := range []class{heldUpTwoKeys, wrongMatch, notDone} {
			if len(all[c]) > 0 {
				t.Errorf("%s: %d", c, len(all[c]))
			}
		}
	})
}

// A judge that found nothing would pass any planner, so this one is shown a night that goes wrong.
func TestJudgeOfNightsSeesEachFault(t *testing.T) {
	o := newOffice(t, staff.Options{Staff: 600, IDShare: 1})
	var current []*staff.Person
	for _, p := range o.People {
		if j := p.Job(); len(p.Jobs) == 1 && j.End > 100 && staff.HasAccess(p.Account) && p.Account.ExternalID == j.ID {
			current = append(current, p)
		}
	}
	leaver, mistaken, mistyped := current[0], current[1], current[2]
	leaver.Job().End = -1
	o.flags = append(o.flags, "--where", "Employee ID!="+leaver.Job().ID)
	o.Owners[mistaken.Account.ID] = current[3]
	mistyped.Job().Email = "not an address"

	found := people{}
	for _, f := range o.runNight().faults {
		found.add(f)
	}
	for c, p := range map[class]*staff.Person{heldUpTwoKeys: leaver, wrongMatch: mistaken, falseAlarm: mistyped} {
		if !found[c][p] {
			t.Errorf("the judge missed this: %s", c)
		}
	}
}
