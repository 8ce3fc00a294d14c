package journal

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// Journal is a run's folder, locked and open for appending. Its methods may be
// called from many goroutines. After one failed write, all later ones fail.
type Journal struct {
	path string
	lock *flock.Flock

	mu     sync.Mutex
	file   appender
	run    *Run
	broken error

	// syncing lets one goroutine at a time flush, for all who wait behind it.
	syncing sync.Mutex
	synced  int
}

type appender interface {
	io.WriteCloser
	Sync() error
}

// Run returns a copy of the run as far as it is recorded.
func (j *Journal) Run() *Run {
	j.mu.Lock()
	defer j.mu.Unlock()
	run := *j.run
	run.Results, run.Jobs = slices.Clone(run.Results), maps.Clone(run.Jobs)
	return &run
}

// Intent records that the steps are about to be sent, and waits until that is
// on disk. If it fails, they must not be sent.
func (j *Journal) Intent(steps []int) error {
	return j.appendDurably(&record{Type: intentRecord, Steps: steps})
}

// Job records the job that Dropbox has started for the steps, and waits until
// that is on disk: nothing else can tell how a file transfer went.
func (j *Journal) Job(steps []int, job string) error {
	return j.appendDurably(&record{Type: jobRecord, Steps: steps, Job: job})
}

// Outcomes records what became of steps. It does not wait for the disk: an
// outcome lost in a power cut is found again by reading the team.
func (j *Journal) Outcomes(outcomes []Outcome) error {
	if len(outcomes) == 0 {
		return nil
	}
	return j.append(&record{Type: outcomeRecord, Outcomes: outcomes})
}

// MarkUndone records that the run is being reversed.
func (j *Journal) MarkUndone() error { return j.MarkUndoneBy("") }

// MarkUndoneBy is MarkUndone, with the folder of the run that reverses this one.
func (j *Journal) MarkUndoneBy(dir string) error {
	return j.appendDurably(&record{Type: undoneRecord, By: dir})
}

// Close flushes the journal and unlocks the folder.
func (j *Journal) Close() error {
	return cmp.Or(j.file.Sync(), j.file.Close(), j.lock.Close())
}

func (j *Journal) append(rec *record) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.broken != nil {
		return j.broken
	}
	rec.Version, rec.Line, rec.At = version, j.run.lines+1, time.Now().UTC().Truncate(time.Millisecond)
	if err := j.run.check(rec); err != nil {
		return fmt.Errorf("cannot record in %s: %w", j.path, err)
	}
	line, err := rec.encode()
	if err == nil {
		_, err = j.file.Write(line)
	}
	if err != nil {
		// Part of the line may be there, and must stay the last.
		return j.fail(err)
	}
	return j.run.apply(rec)
}

func (j *Journal) appendDurably(rec *record) error {
	if err := j.append(rec); err != nil {
		return err
	}
	j.syncing.Lock()
	defer j.syncing.Unlock()
	if j.synced >= rec.Line {
		return nil
	}
	j.mu.Lock()
	written, broken := j.run.lines, j.broken
	j.mu.Unlock()
	if broken != nil {
		// A flush that follows a failed one can succeed without the lost data.
		return broken
	}
	if err := j.file.Sync(); err != nil {
		j.mu.Lock()
		defer j.mu.Unlock()
		return j.fail(err)
	}
	j.synced = written
	return nil
}

func (j *Journal) fail(err error) error {
	j.broken = fmt.Errorf("cannot write the journal, so nothing more is sent: %w. Free some disk space, or move the folder to a disk that has some", err)
	return j.broken
}
