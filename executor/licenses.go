package executor

import (
	"slices"

	"github.com/rosterbox/rosterbox/plan"
)

// licensePool hands the team's licences to adds and recoveries, in a fixed order, as
// removals free them. Dropbox may bill for an invitation beyond the paid licences
// instead of refusing it, so one whose licence never came free is not sent.
type licensePool struct {
	free   int
	exceed bool
	queue  []*task
	// removals and takers count those that have yet to end. Either may still
	// free a licence, a taker by failing.
	removals, takers int
}

func newLicensePool(p *plan.Plan, tasks []task, results []plan.Result) licensePool {
	s := licensePool{free: p.Licenses.Total - p.Licenses.Before, exceed: p.Guards.ExceedLicenses}
	for i := range tasks {
		switch t := &tasks[i]; {
		case t.freesLicense():
			s.removals++
		case t.TakesLicense() && results[i].Outcome != "":
			s.grant(t)
		case t.TakesLicense():
			t.blockers++
			s.queue = append(s.queue, t)
		}
	}
	slices.SortStableFunc(s.queue, func(a, b *task) int { return a.lane.rank - b.lane.rank })
	return s
}

func (t *task) freesLicense() bool { return t.Kind == plan.StepRemove && !t.entry.Before.Limited }

// withFreeLicenses returns a copy of a plan from whose count of licences the
// steps that have happened lead to today's.
func withFreeLicenses(p *plan.Plan, today plan.Resumption) *plan.Plan {
	free := today.FreeLicenses
	for e, s := range p.Steps() {
		switch {
		case !today.Results[s.ID].Happened():
		case s.TakesLicense():
			free++
		case (&task{Step: s, entry: e}).freesLicense():
			free--
		}
	}
	recounted := *p
	recounted.Licenses.Before = p.Licenses.Total - free
	return &recounted
}

func (s *licensePool) grant(t *task) {
	t.licensed = true
	s.free--
	s.takers++
}

func (s *licensePool) ended(t *task, result plan.Result) {
	switch {
	case t.freesLicense():
		s.removals--
		if result.Happened() {
			s.free++
		}
	case t.licensed:
		s.takers--
		if !result.Happened() {
			s.free++
		}
	}
}

// handOut returns the tasks that now have a licence, and those that never will.
func (s *licensePool) handOut(results []plan.Result) (granted, refused []*task) {
	for ; len(s.queue) > 0 && (s.free > 0 || (s.exceed && s.removals == 0)); s.queue = s.queue[1:] {
		if t := s.queue[0]; !results[t.ID].Ended() {
			s.grant(t)
			granted = append(granted, t)
		}
	}
	if s.removals == 0 && s.takers == 0 {
		refused, s.queue = s.queue, nil
	}
	return granted, refused
}
