package runs

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

func TestTheNewerWordWins(t *testing.T) {
	for name, test := range map[string]struct {
		earlier, later *plan.Roster
		want           string
	}{
		"a leaver is corrected, and nothing changes": {hr("lee removed", "bob removed"), hr("lee active", "bob removed"), "lee"},
		"a suspension is corrected":                  {hr("lee suspended"), hr("lee active"), "lee"},
		"a last day is put off":                      {hr("lee removed 2026-06-10"), hr("lee removed 2026-06-30"), "lee"},
		"a hire has left":                            {hr("nia active"), hr("nia removed"), "nia"},
		"a returner stays suspended":                 {hr("sue active"), hr("sue suspended"), "sue"},
		"both agree":                                 {hr("lee removed", "nia active"), hr("lee suspended", "nia active"), ""},
		"another list is about other people":         {hr("lee removed", "nia active"), hr("ann active"), ""},
	} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			p, made := o.plan(test.earlier), tick()
			o.finished(test.later)
			o.past().Overtake(p, tick())
			expect(t, "", overtaken(p))
			o.past().Overtake(p, made)
			expect(t, test.want, overtaken(p))
		})
	}
	t.Run("a plan that is made ahead agrees with the nights before its day", func(t *testing.T) {
		o := newOffice(t)
		o.opts.AsOf = "2026-06-20"
		p, made := o.plan(hr("lee removed 2026-06-19", "bob removed 2026-06-19")), tick()
		o.opts.AsOf = today
		o.finished(hr("lee removed 2026-06-19", "bob removed 2026-07-31"))
		o.past().Overtake(p, made)
		expect(t, "bob", overtaken(p))
	})
	t.Run("an old plan that is run late is no newer word", func(t *testing.T) {
		o := newOffice(t)
		old, oldMade := o.plan(hr("lee active")), tick()
		p, made := o.plan(hr("lee removed")), tick()
		o.finish(old, oldMade)
		o.past().Overtake(p, made)
		expect(t, "", overtaken(p))
	})
	t.Run("another team's run says nothing", func(t *testing.T) {
		o := newOffice(t)
		p, made := o.plan(hr("lee removed")), tick()
		o.team.ID = "t2"
		o.finished(hr("lee active"))
		o.past().Overtake(p, made)
		expect(t, "", overtaken(p))
	})
	t.Run("a run whose journal is damaged still has its word", func(t *testing.T) {
		o := newOffice(t)
		p, made := o.plan(hr("lee removed")), tick()
		o.write(o.finished(hr("lee active")).Dir, "journal.jsonl", "x\ny\n")
		o.past().Overtake(p, made)
		expect(t, "lee", overtaken(p))
	})
	t.Run("so has one whose plan is compressed", func(t *testing.T) {
		o := newOffice(t)
		p, made := o.plan(hr("lee removed")), tick()
		o.check(journal.Compress(o.finished(hr("lee active")).Dir))
		o.past().Overtake(p, made)
		expect(t, "lee", overtaken(p))
	})
}

func TestASavedPlanIsPlacedAmongTheRunsWhateverItsFileSays(t *testing.T) {
	o := newOffice(t)
	o.opts.AsOf, o.team.Today = plan.DateOf(time.Now()), ""
	o.finished(hr("bob active"))
	p := o.plan(hr("lee removed", "bob removed"))
	p.Stamp = o.past().Stamp()
	saved := tick()
	o.finished(hr("lee active"))
	for name, written := range map[string]time.Time{
		"as saved": saved, "copied since": tick(), "copied next week": saved.AddDate(0, 0, 7), "through a pipe": {}, "unpacked with no date": time.Unix(1, 0),
	} {
		p.Entries[0].Overtaken = ""
		o.past().Overtake(p, o.past().Made(p, written))
		expect(t, name+": lee", name+": "+overtaken(p))
	}
}

func TestTheFoldersOfEarlierReleasesCount(t *testing.T) {
	for _, release := range []string{"44c1f7f", "a03947d"} {
		t.Run(release, func(t *testing.T) {
			o := newOffice(t)
			o.check(os.CopyFS(o.dir, os.DirFS(filepath.Join("testdata", release))))
			data, err := os.ReadFile(filepath.Join(o.dir, "monday.json"))
			o.check(err)
			read := func() *Past { return Read(filepath.Join(o.dir, "runs"), "dbtid:example-co") }
			// The second reading is of the summary that the first has saved.
			for _, summarized := range []bool{false, true} {
				past := read()
				expect(t, []State{Finished}, states(past))
				expect(t, summarized, !past.runs[0].unsaved)
				began := past.runs[0].Started
				for written, want := range map[time.Time]string{began.Add(-time.Second): "lee.park nia.one", began.Add(time.Second): ""} {
					p, _, err := plan.Decode(data)
					o.check(err)
					// The sample's day was in UTC.
					p.Source.AsOf = plan.DateOf(written.Local())
					past.Overtake(p, past.Made(p, written))
					expect(t, want, overtaken(p))
				}
				ivan := &plan.Member{ID: "dbmid:sandbox0000020", Status: plan.Suspended, SuspendedOn: began.Truncate(time.Second)}
				expect(t, true, past.Suspended(ivan))
				ivan.SuspendedOn = began.Add(time.Hour)
				expect(t, false, past.Suspended(ivan))
				past.Save()
			}
		})
	}
}

func TestARunWithNothingLeftIsNoLongerOffered(t *testing.T) {
	offline := func(func(*plan.Team) plan.Need) (*plan.Team, error) { return nil, errors.New("offline") }
	settle := func(o *office, later Folder, read TeamReader) State {
		past := o.past()
		past.Settle(later, read)
		past.Save()
		return states(o.past())[0]
	}
	t.Run("overtaken, or done by the later run", func(t *testing.T) {
		o := newOffice(t)
		f := o.stopped(hr("lee removed", "bob suspended"))
		expect(t, Overtaken, settle(o, o.finished(hr("lee active", "bob suspended")), offline))
		expect(t, Overtaken, f.Standing())
	})
	t.Run("done by hand", func(t *testing.T) {
		o := newOffice(t)
		o.stopped(hr("bob suspended"))
		o.member("bob").Status = plan.Suspended
		later := o.finished(hr("bob suspended"))
		expect(t, Unfinished, settle(o, later, offline))
		expect(t, Overtaken, settle(o, later, o.readTeam))
	})
	t.Run("one leaver is left, and the word on the other outlasts its folder", func(t *testing.T) {
		o := newOffice(t)
		dir := o.stopped(hr("lee removed", "bob suspended")).Dir
		later := o.finished(hr("lee active"))
		expect(t, Unfinished, settle(o, later, o.readTeam))
		o.check(os.RemoveAll(later.Dir))
		run, err := journal.Read(dir)
		o.check(err)
		o.past().OvertakeRun(Folder{run, dir})
		expect(t, "lee", overtaken(run.Plan))
	})
	t.Run("a plan that has not run only opposes it", func(t *testing.T) {
		o := newOffice(t)
		o.stopped(hr("lee removed"))
		stopped := o.past().Unfinished()[0]
		expect(t, true, stopped.Opposes(o.plan(hr("lee active"))))
		expect(t, false, stopped.Opposes(o.plan(hr("lee removed"))))
	})
}
