package executor

import (
	"fmt"
	"slices"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// task is one step and its place among the others.
type task struct {
	*plan.Step
	// entry is nil for a step that creates or deletes a group.
	entry *plan.Entry
	lane  *lane
	// blockers counts what the task still waits for.
	blockers int
	// followers wait for this task to end; dependents need it to succeed.
	followers, dependents []*task
	// licensed says that the task has been given a licence to use.
	licensed bool
}

// graph knows which steps may go next. Only the scheduler's goroutine uses it.
type graph struct {
	tasks    []task
	results  []plan.Result
	ended    int
	lanes    lanes
	licenses licensePool
	// recovered holds the recoveries whose dependents wait for a read-back.
	recovered []*task
	// unrecorded holds the failures that followed from others, for the journal.
	unrecorded []journal.Outcome
}

func newGraph(run *journal.Run, batchSize func(plan.StepKind) int) *graph {
	g := &graph{tasks: make([]task, len(run.Results)), results: run.Results}
	for e, s := range run.Plan.Steps() {
		g.tasks[s.ID] = task{Step: s, entry: e, blockers: 1}
	}
	g.link()
	g.lanes = newLanes(g.tasks, batchSize)
	g.licenses = newLicensePool(run.Plan, g.tasks, g.results)

	// What has ended already is replayed, which also finds again any failure
	// that followed from it and did not reach the journal.
	var ended []*task
	for i := range g.tasks {
		if g.results[i].Ended() {
			ended = append(ended, &g.tasks[i])
		}
	}
	for _, t := range ended {
		g.end(t, g.results[t.ID])
	}
	for i := range g.tasks {
		// A step that waits for a job is polled, not queued.
		if _, polled := run.Jobs[i]; !polled {
			g.unblock(&g.tasks[i])
		}
	}
	g.handOutLicenses()
	return g
}

// link makes each task wait for what must come before it.
func (g *graph) link() {
	need := func(t, first *task) {
		t.blockers++
		first.dependents = append(first.dependents, t)
	}
	follow := func(t, first *task) {
		t.blockers++
		first.followers = append(first.followers, t)
	}
	transfersTo := map[string][]*task{}
	for i := range g.tasks {
		if t := &g.tasks[i]; t.Transfer != nil {
			transfersTo[t.Transfer.ToID] = append(transfersTo[t.Transfer.ToID], t)
		}
	}
	for i := range g.tasks {
		t := &g.tasks[i]
		for _, id := range t.After {
			need(t, &g.tasks[id])
		}
		if t.entry == nil {
			continue
		}
		first := &g.tasks[t.entry.Steps[0].ID]
		if first != t && first.Kind.Admits() {
			need(t, first)
		}
		// Access ends after the person's other changes, and even if those fail.
		if t.Kind.EndsAccess() {
			for id := first.ID; id < t.ID; id++ {
				follow(t, &g.tasks[id])
			}
		}
		// A new address is not verified, and so could not receive files.
		if t.ChangesAddress() {
			for _, transfer := range transfersTo[t.entry.MemberID] {
				follow(t, transfer)
			}
		}
	}
}

func (g *graph) unblock(t *task) {
	if t.blockers--; t.blockers == 0 && !g.results[t.ID].Ended() {
		t.lane.add(t)
	}
}

// end takes a step's result, and frees or fails what waited for it.
func (g *graph) end(t *task, result plan.Result) {
	g.results[t.ID] = result
	g.ended++
	if t.blockers > 0 {
		t.lane.blocked--
	}
	g.licenses.ended(t, result)
	for _, next := range t.followers {
		g.unblock(next)
	}
	switch {
	case !result.Happened():
		for _, next := range t.dependents {
			g.fail(next, plan.CodeDependencyFailed, whyNot(t, next, result))
		}
	case t.Kind == plan.StepRecover:
		g.recovered = append(g.recovered, t)
	default:
		g.freeDependents(t)
	}
}

func (g *graph) freeDependents(t *task) {
	for _, next := range t.dependents {
		g.unblock(next)
	}
}

func (g *graph) fail(t *task, code plan.Code, detail string) {
	if !g.results[t.ID].Ended() {
		result := plan.Result{Outcome: plan.Failed, Code: code, Detail: detail}
		g.unrecorded = append(g.unrecorded, journal.Outcome{Step: t.ID, Result: result})
		g.end(t, result)
	}
}

func whyNot(failed, next *task, result plan.Result) string {
	switch failed.entry {
	case nil:
		return fmt.Sprintf("The group %s could not be created. %s", failed.Group.Name, result.Detail)
	case next.entry:
		return "An earlier step for this person failed."
	}
	return fmt.Sprintf("This change was not tried, because the change to %s had to come first and failed. Fix that, and then apply the roster again.", failed.entry.Email)
}

func (g *graph) handOutLicenses() {
	granted, refused := g.licenses.handOut(g.results)
	for _, t := range granted {
		g.unblock(t)
	}
	for _, t := range refused {
		g.fail(t, plan.CodeNoLicense, "No licence is free, because the removal that would have freed one failed. Fix that, and then apply the roster again.")
	}
}

// prepare makes a task ready to send, with the IDs that earlier steps yielded.
func (g *graph) prepare(t *task) *pendingStep {
	p := &pendingStep{task: t, write: plan.Write{Step: t.Step, GroupID: t.GroupID(g.results)}}
	if t.entry != nil {
		p.who = t.entry.Who(g.results)
		p.write.MemberID = p.who.MemberID
	}
	p.inDoubt = g.results[t.ID].Outcome == plan.Pending
	return p
}

// polls returns a call for each job that an earlier process left running.
func (g *graph) polls(jobs map[int]string) []*call {
	var calls []*call
	byJob := map[string]*call{}
	for i := range g.tasks {
		job, ok := jobs[i]
		if !ok {
			continue
		}
		if byJob[job] == nil {
			byJob[job] = &call{next: (*courier).poll, job: job}
			calls = append(calls, byJob[job])
		}
		c := byJob[job]
		c.tasks, c.batch = append(c.tasks, &g.tasks[i]), append(c.batch, g.prepare(&g.tasks[i]))
	}
	return calls
}

// newCall starts with a look at the team where a step may not be needed: it
// is in doubt, it ends the access of someone just recovered, or it would delete a group.
func (g *graph) newCall(tasks []*task) *call {
	c := &call{next: (*courier).send, tasks: tasks}
	for _, t := range tasks {
		c.batch = append(c.batch, g.prepare(t))
	}
	if slices.ContainsFunc(c.batch, func(p *pendingStep) bool {
		return p.inDoubt || p.followsRecovery() && p.Kind.EndsAccess() || p.Kind == plan.StepDeleteGroup
	}) {
		c.next = (*courier).look
	}
	return c
}
