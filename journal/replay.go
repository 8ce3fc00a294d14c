package journal

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// Run is how far a plan has got, by its journal.
type Run struct {
	Plan *plan.Plan
	// APIURL is the origin that the run talks to, and Started when it began.
	// Both are zero if the run stopped before its first record.
	APIURL  string
	Started time.Time
	// Results holds each step's result, by the step's ID.
	Results []plan.Result
	// Jobs holds the job that each step waits for, by the step's ID.
	Jobs map[int]string
	// Undone says that an undo of the run was applied, so it must not go on.
	// UndoneBy holds the folders of those undos' runs, where they are recorded.
	Undone   bool
	UndoneBy []string

	checksum string
	lines    int
}

func newRun(p *plan.Plan, checksum string) *Run {
	return &Run{Plan: p, Results: make([]plan.Result, p.Summary().Steps), Jobs: map[int]string{}, checksum: checksum}
}

// Left counts the steps that have not ended.
func (r *Run) Left() int {
	left := 0
	for _, result := range r.Results {
		if !result.Ended() {
			left++
		}
	}
	return left
}

// State names the run and how far it has got. Any record after the start changes it.
func (r *Run) State() string {
	// Opening a run that stopped before its first record writes that record.
	if r.lines <= 1 {
		return "not begun"
	}
	return fmt.Sprintf("%s line %d", r.Started.Format(time.RFC3339Nano), r.lines)
}

// replay applies a journal's records, and returns the length of the whole ones.
func (r *Run) replay(data []byte) (int, error) {
	whole := 0
	for line := range bytes.Lines(data) {
		if line[len(line)-1] != '\n' {
			break
		}
		rec, err := decode(line)
		if errors.Is(err, errChecksum) && isTornEnd(line, data[whole+len(line):]) {
			break
		}
		if err == nil {
			err = r.apply(rec)
		}
		if _, newer := errors.AsType[newerError](err); newer {
			return 0, err
		} else if err != nil {
			return 0, fmt.Errorf("line %d is damaged: %w. Restore the folder from a copy, or apply the roster again, which does only what is left", r.lines+1, err)
		}
		whole += len(line)
	}
	return whole, nil
}

// isTornEnd reports whether a bad line is the last record, rather than an
// earlier one, or two that a damaged line end has run together.
func isTornEnd(line, after []byte) bool {
	return len(bytes.Trim(after, "\x00\r\n")) == 0 && !bytes.Contains(line[1:], []byte(`{"v":`))
}

func (r *Run) apply(rec *record) error {
	if err := r.check(rec); err != nil {
		return err
	}
	r.lines++
	switch rec.Type {
	case startRecord:
		r.APIURL, r.Started = rec.APIURL, rec.At
		r.Plan.Fingerprint = cmp.Or(rec.Fingerprint, r.Plan.Fingerprint)
	case undoneRecord:
		if r.Undone = true; rec.By != "" {
			r.UndoneBy = append(r.UndoneBy, rec.By)
		}
	case intentRecord:
		for _, step := range rec.Steps {
			r.Results[step] = plan.Result{Outcome: plan.Pending}
			delete(r.Jobs, step)
		}
	case jobRecord:
		for _, step := range rec.Steps {
			r.Jobs[step] = rec.Job
		}
	case outcomeRecord:
		for _, o := range rec.Outcomes {
			if o.Ended() {
				o.At = rec.At
			}
			r.Results[o.Step] = o.Result
			delete(r.Jobs, o.Step)
		}
	}
	return nil
}

func (r *Run) check(rec *record) error {
	unknownStep := func(step int) bool { return step < 0 || step >= len(r.Results) }
	unknownOutcome := func(o Outcome) bool {
		return unknownStep(o.Step) || !slices.Contains([]plan.Outcome{"", plan.Done, plan.Partial, plan.Failed}, o.Outcome)
	}
	switch {
	case rec.Version != version || !slices.Contains([]recordType{startRecord, intentRecord, jobRecord, outcomeRecord, undoneRecord}, rec.Type):
		return errors.New("it is not a record that rosterbox writes")
	case rec.Line != r.lines+1 || (rec.Line == 1) != (rec.Type == startRecord):
		return fmt.Errorf("it was written as line %d, so lines are missing or out of order", rec.Line)
	case rec.Type == startRecord && rec.Plan != r.checksum:
		return errors.New("it belongs to a different plan from the one in " + planFile)
	case slices.ContainsFunc(rec.Steps, unknownStep) || slices.ContainsFunc(rec.Outcomes, unknownOutcome):
		return errors.New("it names a step or an outcome that the plan does not have")
	}
	return nil
}
