package executor

import (
	"cmp"
	"slices"

	"github.com/rosterbox/rosterbox/plan"
)

// lane queues the steps that can share a call: one kind, and one group.
type lane struct {
	rank, size int
	ready      []*task
	// blocked counts the lane's steps that are not ready yet.
	blocked int
}

func (l *lane) add(t *task) {
	l.blocked--
	l.ready = append(l.ready, t)
}

// lanes picks the next call, and keeps to one write at a time to a person or a group.
type lanes struct {
	byRank []*lane
	people map[*plan.Entry]bool
	groups map[string]bool
}

func newLanes(tasks []task, batchSize func(plan.StepKind) int) lanes {
	type key struct {
		rank  int
		kind  plan.StepKind
		group string
	}
	ls := lanes{people: map[*plan.Entry]bool{}, groups: map[string]bool{}}
	byKey := map[key]*lane{}
	for i := range tasks {
		t := &tasks[i]
		k := key{t.rank(), t.Kind, t.groupKey()}
		if byKey[k] == nil {
			byKey[k] = &lane{rank: k.rank, size: max(1, batchSize(t.Kind))}
			ls.byRank = append(ls.byRank, byKey[k])
		}
		t.lane = byKey[k]
		t.lane.blocked++
	}
	slices.SortStableFunc(ls.byRank, func(a, b *lane) int { return a.rank - b.rank })
	return ls
}

// rank is the step's place in the run. A suspension waits for its person's
// other steps, so those are as urgent as it is.
func (t *task) rank() int {
	if t.entry != nil {
		if last := &t.entry.Steps[len(t.entry.Steps)-1]; last.Kind == plan.StepSuspend {
			return last.Order()
		}
	}
	return t.Order()
}

func (t *task) groupKey() string {
	if t.Group == nil {
		return ""
	}
	return cmp.Or(t.Group.ID, "new "+t.Group.Name)
}

// take returns the most urgent batch that may go now, or nil. Calls are what
// Dropbox limits, so unless hurried it waits for a batch that can still fill up.
func (ls *lanes) take(hurry bool) []*task {
	for len(ls.byRank) > 0 && len(ls.byRank[0].ready) == 0 && ls.byRank[0].blocked == 0 {
		ls.byRank = ls.byRank[1:]
	}
	for _, l := range ls.byRank {
		filling := len(l.ready) < l.size && l.blocked > 0
		if len(l.ready) == 0 || (filling && !hurry) || ls.groups[l.ready[0].groupKey()] {
			continue
		}
		if batch := ls.takeFrom(l, hurry); len(batch) > 0 {
			ls.hold(batch, true)
			return batch
		}
	}
	return nil
}

// takeFrom takes a batch off the front of a lane, passing over busy people.
func (ls *lanes) takeFrom(l *lane, hurry bool) []*task {
	var batch, busy []*task
	for _, t := range l.ready {
		if len(batch) == l.size {
			break
		}
		if ls.people[t.entry] {
			busy = append(busy, t)
		} else {
			batch = append(batch, t)
		}
	}
	if len(batch) < l.size && len(busy) > 0 && !hurry {
		return nil
	}
	l.ready = l.ready[len(batch):]
	copy(l.ready, busy)
	return batch
}

// hold marks the people and the group of a call as busy, or as free again.
func (ls *lanes) hold(tasks []*task, busy bool) {
	for _, t := range tasks {
		if t.entry != nil {
			mark(ls.people, t.entry, busy)
		}
		if t.Group != nil {
			mark(ls.groups, t.groupKey(), busy)
		}
	}
}

func mark[K comparable](set map[K]bool, key K, in bool) {
	if in {
		set[key] = true
	} else {
		delete(set, key)
	}
}
