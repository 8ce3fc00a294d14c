// Package executor carries a plan out: in the right order, in batches, on a
// pool of workers, with every call recorded in a journal before it leaves.
//
// A write whose answer never came is settled by reading the team back, and is
// sent again only if it did not happen. One person's failure fails only the
// steps that need it. An error from [Run] or [Resume] means that the run
// stopped with work left, which Resume takes up; how each step ended is in the
// journal.
package executor

import (
	"cmp"
	"context"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// Dropbox is what a run needs of a connection. *apiclient.Client is one, and
// its methods say what each must do and which errors it gives.
type Dropbox interface {
	ReadTeam(ctx context.Context, need func(*plan.Team) plan.Need) (*plan.Team, error)
	Lookup(ctx context.Context, need plan.Need) (*plan.Team, error)
	BatchSize(kind plan.StepKind) int
	Write(ctx context.Context, writes []plan.Write) (plan.Reply, error)
	Poll(ctx context.Context, writes []plan.Write, job string) (plan.Reply, error)
}

// Journal is what a run needs of its record. *journal.Journal is one.
type Journal interface {
	Run() *journal.Run
	Intent(steps []int) error
	Job(steps []int, job string) error
	Outcomes(outcomes []journal.Outcome) error
}

// DefaultWorkers is how many calls are under way at once, unless
// Options.Workers or the connection says otherwise.
const DefaultWorkers = 8

// Options tune a run. The zero Options is fine.
type Options struct {
	// Workers is the most calls that are under way at once. With 0, a Dropbox
	// that has a method Concurrency() int, as *apiclient.Client does, is asked
	// throughout the run how many the rate limit and the latency call for.
	Workers int
	// Overtaken names, by step ID, a later run that made the same change. [Resume]
	// does not make such a change again once it has been taken back.
	Overtaken map[int]string
	// Progress hears how many of the plan's steps have ended: once at the
	// start, then as that grows. It is never called from two goroutines at once.
	Progress func(ended, total int)
}

func (o Options) workers() int { return cmp.Or(max(o.Workers, 0), DefaultWorkers) }

// Run carries out the plan of a new journal. Cancelling ctx lets the calls
// under way finish, records their outcomes, and returns the context's error.
func Run(ctx context.Context, dropbox Dropbox, j Journal, opts Options) error {
	run := j.Run()
	s := &scheduler{
		courier: courier{dropbox: dropbox, journal: j},
		opts:    opts,
		workers: opts.workers,
		jobs:    jobs{timers: map[jobKind]*jobTimer{}},
		graph:   newGraph(run, dropbox.BatchSize),
	}
	if adaptive, ok := dropbox.(interface{ Concurrency() int }); ok && opts.Workers <= 0 {
		s.workers = func() int { return max(1, adaptive.Concurrency()) }
	}
	return s.run(ctx, run.Jobs)
}
