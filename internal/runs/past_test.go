package runs

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

func TestWhatCannotBeReadIsSaidAndStopsNothing(t *testing.T) {
	flip := func(o *office, dir, name string) {
		data, err := os.ReadFile(filepath.Join(dir, name))
		o.check(err)
		data[20]++
		o.write(dir, name, string(data))
	}
	for name, test := range map[string]struct {
		harm func(o *office, dir string)
		runs int
		says string
	}{
		"nothing":                {func(*office, string) {}, 2, ""},
		"a damaged summary":      {func(o *office, dir string) { o.write(dir, summaryFile, "{") }, 2, ""},
		"a later summary format": {func(o *office, dir string) { o.write(dir, summaryFile, `{"v":2,"team_id":"t9"}`+"\n") }, 2, ""},
		"a stray folder":         {func(o *office, _ string) { o.check(os.Mkdir(filepath.Join(o.dir, "notes"), 0o700)) }, 2, ""},
		"a byte of the plan":     {func(o *office, dir string) { flip(o, dir, "plan.json") }, 1, "run01 is damaged"},
		"a byte of the journal":  {func(o *office, dir string) { flip(o, dir, "journal.jsonl") }, 1, "run01 is damaged"},
		"no plan":                {func(o *office, dir string) { o.check(os.Remove(filepath.Join(dir, "plan.json"))) }, 1, "run01 is damaged"},
		"no folder":              {func(o *office, dir string) { o.check(os.RemoveAll(dir)) }, 1, "what those runs did: run01."},
	} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			first := o.finished(hr("lee suspended"))
			o.finished(hr("ann active"))
			test.harm(o, first.Dir)
			past := o.past()
			gaps := strings.Join(past.Gaps(), "\n")
			if len(past.runs) != test.runs || !strings.Contains(gaps, test.says) || (test.says == "") != (gaps == "") {
				t.Errorf("%d runs and %q, want %d and %q", len(past.runs), gaps, test.runs, test.says)
			}
		})
	}
	t.Run("the latest folder is missed too", func(t *testing.T) {
		o := newOffice(t)
		o.finished(hr())
		o.check(os.RemoveAll(o.finished(hr()).Dir))
		expect(t, true, strings.Contains(fmt.Sprint(o.past().Gaps()), "what those runs did: run02."))
	})
	t.Run("a resume from elsewhere misses nothing", func(t *testing.T) {
		o := newOffice(t)
		stopped := o.stopped(hr("lee removed"))
		o.finished(hr())
		expect(t, nil, Around(stopped, t.TempDir()).Gaps())
	})
	t.Run("a missing folder is said once", func(t *testing.T) {
		o := newOffice(t)
		first := o.finished(hr())
		o.finished(hr())
		o.check(os.RemoveAll(first.Dir))
		o.finished(hr())
		expect(t, nil, o.past().Gaps())
	})
}

func TestASummaryFollowsItsJournal(t *testing.T) {
	o := newOffice(t)
	f := o.stopped(hr("lee suspended"))
	expect(t, []State{Unfinished}, states(o.past()))
	// An earlier release may resume the run, and knows nothing of summaries.
	j, err := journal.Open(f.Dir)
	o.check(err)
	o.check(j.Outcomes([]journal.Outcome{{Result: plan.Result{Outcome: plan.Done}}}))
	o.check(j.Close())
	expect(t, []State{Finished}, states(o.past()))
}

func TestTheSampleSummaryOpens(t *testing.T) {
	s, err := readSummary(filepath.Join("testdata", "summary-v1"))
	if err != nil {
		t.Fatal(err)
	}
	expect(t, Finished, s.State)
	expect(t, false, s.Suspended["dbmid:sandbox0000020"].Since.IsZero())
	expect(t, "[{dbmid:sandbox0000020 ivan.petrov@example.com  {access false}}]", fmt.Sprint(s.details().Changes))
	expect(t, 1, len(s.details().Alarms))
}

func TestOnlyThePresentSuspensionOfARunIsItsOwn(t *testing.T) {
	o := newOffice(t)
	// Dropbox's clock need not be this computer's.
	since := time.Date(2026, 6, 15, 2, 0, 0, 0, time.UTC)
	o.check(o.past().Record(o.finished(hr("lee suspended")), map[string]time.Time{"m-lee": since, "m-bob": since}))
	own := func(id string, on time.Time) bool {
		return o.past().Suspended(&plan.Member{ID: id, Status: plan.Suspended, SuspendedOn: on})
	}
	expect(t, true, own("m-lee", since))
	expect(t, false, own("m-lee", since.Add(time.Second)))
	expect(t, false, own("m-lee", time.Now()))
	expect(t, false, own("m-lee", time.Time{}))
	expect(t, false, own("m-bob", since))
}

func TestAnAlarmIsNewOnce(t *testing.T) {
	o := newOffice(t)
	alarms := func(r *plan.Roster) (list []string) {
		p := o.plan(r)
		for _, a := range o.past().Alarms(p, p.Lines(nil)) {
			list = append(list, a.Email+" "+string(a.Since))
		}
		o.finish(p, tick())
		return list
	}
	// No address may have two at signs.
	expect(t, []string{at("x@x") + " "}, alarms(roster("hr-0615.csv", "ann", "x@x")))
	o.opts.AsOf = "2026-06-16"
	expect(t, nil, alarms(roster("hires.csv", "nia")))
	expect(t, []string{at("y@y") + " ", at("x@x") + " " + today}, alarms(roster("hr-0616.csv", "x@x", "ann", "y@y")))
	o.opts.AsOf = "2026-06-17"
	expect(t, []string{at("x@x") + " " + today}, alarms(roster("hr-0617.csv", "x@x")))
	expect(t, []string{at("y@y") + " "}, alarms(roster("hr-0618.csv", "y@y")))
}

func TestPruneKeepsWhatIsStillNeeded(t *testing.T) {
	o := newOffice(t)
	stopped := o.stopped(hr("lee removed", "bob removed"))
	corrected, evidence, damaged := o.finished(hr("lee active")), o.finished(hr()), o.finished(hr())
	o.write(evidence.Dir, "signed.pdf", "")
	o.write(damaged.Dir, "plan.json", "")
	before := tick()
	o.finished(hr())

	list, err := List(o.dir)
	o.check(err)
	deleted, kept, err := o.past().Prune(Prunable(list, before))
	o.check(err)
	expect(t, 2, deleted)
	expect(t, []string{evidence.Dir}, kept)
	expect(t, false, mayExist(corrected.Dir))
	expect(t, []State{Unfinished, Finished}, states(o.past()))
	if gaps := o.past().Gaps(); len(gaps) != 1 || !strings.Contains(gaps[0], "damaged") {
		t.Errorf("only the damaged run is a gap, got %q", gaps)
	}
	o.past().OvertakeRun(stopped)
	expect(t, "lee", overtaken(stopped.Plan))
}

func TestHistoryTakesAName(t *testing.T) {
	o := newOffice(t)
	o.member("lee").Surname = "O’Néil"
	o.finished(hr("lee suspended", "bob suspended", "ann active"))
	type gist struct {
		Events, People int
		Understood     bool
	}
	for word, want := range map[string]gist{
		"ONEIL, Lee": {1, 1, true}, "doe": {1, 2, true}, "Ann Doe": {0, 1, true}, at("nobody"): {0, 0, true},
		"Lee Doe": {}, "E1042": {}, "lee@": {}, "-": {},
	} {
		h, err := HistoryOf(o.dir, word)
		o.check(err)
		if got := (gist{len(h.Events), len(h.People), h.Understood}); got != want {
			t.Errorf("%s: got %+v, want %+v", word, got, want)
		}
	}
}
