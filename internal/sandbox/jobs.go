package sandbox

import (
	"slices"
	"sort"
	"strconv"
	"time"
)

// task is a change that has been checked. It is called once, to carry the
// change out or to give it up.
type task func(succeed bool)

type jobKind uint8

const (
	addJob jobKind = iota
	removalJob
	groupJob
)

type job struct {
	kind  jobKind
	due   time.Time
	task  task // nil once it has landed
	fault Fault
	added []addResult
}

type jobs struct {
	byID    map[string]*job
	running []*job // soonest first
}

// jobStatus answers both the call that starts a job and its polls.
type jobStatus struct {
	Tag      string      `json:".tag"`
	JobID    string      `json:"async_job_id,omitempty"`
	Complete []addResult `json:"complete,omitzero"`
	Failed   string      `json:"failed,omitempty"`
}

// launch does j's task at once, or answers with a job that will.
func (s *Server) launch(c *call, j *job, forceAsync bool) jobStatus {
	if !s.team.cfg.Jobs && !forceAsync && !c.fault.befallsJob() {
		j.land()
		return jobStatus{Tag: "complete", Complete: j.added}
	}
	takes := s.team.cfg.JobTime
	if j.fault = c.fault; j.fault == SlowJob {
		takes *= slowJobTime
	}
	j.due = time.Now().Add(s.skipped + takes)
	id := "dbjid:sandbox" + strconv.Itoa(len(s.jobs.byID))
	s.jobs.byID[id] = j
	place := sort.Search(len(s.jobs.running), func(i int) bool { return s.jobs.running[i].due.After(j.due) })
	s.jobs.running = slices.Insert(s.jobs.running, place, j)
	return jobStatus{Tag: "async_job_id", JobID: id}
}

func (j *job) land() {
	j.task(j.fault != FailedJob && j.fault != JobErrorBefore)
	j.task = nil
}

func (s *Server) landDueJobs(calendar time.Time) {
	clock := time.Now().Add(s.skipped)
	for len(s.jobs.running) > 0 && !s.jobs.running[0].due.After(clock) {
		j := s.jobs.running[0]
		s.jobs.running = s.jobs.running[1:]
		s.team.now = calendar.Add(j.due.Sub(clock))
		j.land()
	}
}

// FinishJobs ends every running job now, and returns how many there were.
func (s *Server) FinishJobs() int {
	defer s.lock()()
	running := s.jobs.running
	s.jobs.running = nil
	for _, j := range running {
		j.land()
	}
	return len(running)
}

type pollArg struct {
	JobID string `json:"async_job_id" spec:"required"`
}

func (s *Server) poll(kind jobKind) func(*call, pollArg) (jobStatus, error) {
	return func(_ *call, a pollArg) (jobStatus, error) {
		j := s.jobs.byID[a.JobID]
		switch {
		case j == nil || j.kind != kind:
			return jobStatus{}, refuse("invalid_async_job_id")
		case j.task != nil:
			return jobStatus{Tag: "in_progress"}, nil
		case j.fault == FailedJob && kind == addJob:
			return jobStatus{Tag: "failed", Failed: "The job failed, and nobody was added."}, nil
		case j.fault == FailedJob || j.fault == JobErrorBefore || j.fault == JobErrorAfter:
			return jobStatus{}, refuse("internal_error")
		}
		return jobStatus{Tag: "complete", Complete: j.added}, nil
	}
}
