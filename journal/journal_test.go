package journal

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rosterbox/rosterbox/plan"
)

// sample is a run as version 1 wrote it, and must never be rewritten.
const sample = "testdata/run-v1"

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want an error with %q", err, part)
	}
}

// hires returns the sample's plan, which adds five made-up people.
func hires(t testing.TB) *plan.Plan {
	data, err := os.ReadFile(filepath.Join(sample, planFile))
	check(t, err)
	p, _, err := plan.Decode(data)
	check(t, err)
	return p
}

func create(t *testing.T, dir string) *Journal {
	j, err := Create(dir, hires(t), "http://127.0.0.1:8080")
	check(t, err)
	return j
}

// copySample returns a folder with the sample run, and the run's journal.
func copySample(t *testing.T) (dir string, data []byte) {
	dir = t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(sample)))
	data, err := os.ReadFile(filepath.Join(dir, journalFile))
	check(t, err)
	return dir, data
}

func TestVersion1OpensWhole(t *testing.T) {
	results := []plan.Result{{Outcome: plan.Done, NewID: "dbmid:a"}, {Outcome: plan.Failed, Code: "user_on_another_team", Detail: "Why."}, {Outcome: plan.Pending}, {Outcome: plan.Pending}, {}}
	fresh := t.TempDir()
	j := create(t, fresh)
	check(t, errors.Join(
		j.Intent([]int{0, 1}), j.Job([]int{0, 1}, "job-1"), j.Intent([]int{2}), j.Job([]int{2}, "job-2"), j.Intent([]int{3, 4}),
		j.Outcomes([]Outcome{{Step: 4}}), j.Outcomes([]Outcome{{0, results[0]}, {1, results[1]}}), j.Close()))
	for _, dir := range []string{sample, fresh} {
		run, err := Read(dir)
		check(t, err)
		want := &Run{Plan: hires(t), APIURL: "http://127.0.0.1:8080", Results: results, Jobs: map[int]string{2: "job-2"}}
		if diff := cmp.Diff(want, run, cmpopts.IgnoreUnexported(Run{}), cmpopts.IgnoreTypes(time.Time{})); diff != "" {
			t.Errorf("%s (-want +got):\n%s", dir, diff)
		}
		if run.Started.IsZero() || run.Results[0].At.IsZero() || run.Left() != 3 {
			t.Errorf("%s: times or counts are lost: %+v", dir, run)
		}
	}
}

func TestAJournalCutAtAnyByteLosesOnlyItsLastRecord(t *testing.T) {
	dir, data := copySample(t)
	for cut := range len(data) {
		check(t, os.WriteFile(filepath.Join(dir, journalFile), data[:cut], 0o600))
		j, err := Open(dir)
		check(t, err)
		check(t, errors.Join(j.Outcomes([]Outcome{{4, plan.Result{Outcome: plan.Done}}}), j.file.Close(), j.lock.Close()))
		run, err := Read(dir)
		check(t, err)
		if want := max(1, bytes.Count(data[:cut], []byte("\n"))) + 1; run.lines != want || run.Results[4].Outcome != plan.Done {
			t.Fatalf("cut at %d: %d records, want %d with the new one last", cut, run.lines, want)
		}
	}
}

func TestEarlierDamageIsAnErrorThatNamesTheLine(t *testing.T) {
	whole, err := Read(sample)
	check(t, err)
	_, data := copySample(t)
	for i := range bytes.LastIndexByte(data[:len(data)-1], '\n') + 1 {
		damaged := slices.Clone(data)
		damaged[i] ^= 1
		_, err := newRun(whole.Plan, whole.checksum).replay(damaged)
		wantError(t, err, "line "+strconv.Itoa(bytes.Count(data[:i], []byte("\n"))+1)+" is damaged")
	}
	_, err = newRun(whole.Plan, whole.checksum).replay(bytes.Join(slices.Delete(slices.Collect(bytes.Lines(data)), 2, 3), nil))
	wantError(t, err, "line 3 is damaged: it was written as line 4")
	_, err = newRun(whole.Plan, "another plan's").replay(data)
	wantError(t, err, "a different plan")
	newer := []byte(`{"v":2,"shape":"new"`)
	_, err = newRun(whole.Plan, whole.checksum).replay(slices.Concat(newer, crcMember(newer), []byte("\n")))
	wantError(t, err, "Upgrade rosterbox")
}

func TestTheFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "runs", "one")
	j := create(t, dir)
	if info, err := os.Stat(dir); runtime.GOOS != "windows" && (err != nil || info.Mode().Perm() != 0o700) {
		t.Errorf("the folder is not private: %v, %v", info.Mode(), err)
	}
	_, err := Open(dir)
	wantError(t, err, "in use by another rosterbox")
	_, err = Read(dir)
	check(t, errors.Join(err, j.Close()))

	_, err = Create(dir, hires(t), "")
	wantError(t, err, "already holds a run")
	_, err = Create(t.TempDir(), &plan.Plan{Header: plan.Header{Refusals: []plan.Refusal{{Message: "Too many."}}}}, "")
	wantError(t, err, "Too many.")
	check(t, os.Remove(filepath.Join(dir, journalFile)))
	_, err = Open(dir)
	wantError(t, err, "not a run folder")
}

// disk is a file that counts its flushes, and can be full or slow.
type disk struct {
	appender
	mu              sync.Mutex
	written, synced int
	syncs           int
	writeErr        error
	syncErr         error
}

func (d *disk) Write(line []byte) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.writeErr != nil {
		n, _ := d.appender.Write(line[:len(line)/2])
		return n, d.writeErr
	}
	d.written++
	return d.appender.Write(line)
}

func (d *disk) Sync() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.syncs, d.synced = d.syncs+1, d.written
	return d.syncErr
}

func TestIntentsShareAFlush(t *testing.T) {
	j := create(t, t.TempDir())
	defer j.Close()
	d := &disk{appender: j.file}
	j.file = d
	j.syncing.Lock() // as if a flush were under way
	var workers sync.WaitGroup
	for step := range 5 {
		workers.Go(func() {
			err := j.Intent([]int{step})
			d.mu.Lock()
			defer d.mu.Unlock()
			if err != nil || d.synced != 5 {
				t.Errorf("Intent returned %v with %d records on disk", err, d.synced)
			}
		})
	}
	for j.Run().lines < 6 {
		runtime.Gosched()
	}
	j.syncing.Unlock()
	if workers.Wait(); d.syncs != 1 {
		t.Errorf("%d flushes, want 1", d.syncs)
	}
}

func TestAFullDiskEndsTheJournal(t *testing.T) {
	for name, d := range map[string]*disk{"writing": {writeErr: syscall.ENOSPC}, "flushing": {syncErr: syscall.ENOSPC}} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			j := create(t, dir)
			d.appender, j.file = j.file, d
			wantError(t, j.Intent([]int{0}), "Free some disk space")
			d.writeErr, d.syncErr = nil, nil
			wantError(t, j.Intent([]int{1}), "Free some disk space")
			check(t, j.Close())
			if run, err := Read(dir); err != nil || run.Results[1].Outcome != "" {
				t.Errorf("got %+v, %v", run, err)
			}
		})
	}
}

// FuzzReplay also tries each input with true checksums, to get past them.
func FuzzReplay(f *testing.F) {
	whole, err := Read(sample)
	check(f, err)
	data, err := os.ReadFile(filepath.Join(sample, journalFile))
	check(f, err)
	f.Add(data)
	f.Add(data[:len(data)/2])
	f.Fuzz(func(t *testing.T, data []byte) {
		var signed []byte
		for line := range bytes.Lines(data) {
			body, _, _ := bytes.Cut(line, []byte(`,"crc"`))
			signed = append(slices.Concat(signed, body, crcMember(body)), '\n')
		}
		for _, data := range [][]byte{data, signed} {
			run := newRun(whole.Plan, whole.checksum)
			length, err := run.replay(data)
			if err != nil {
				continue
			}
			if dropped := bytes.Trim(data[length:], "\x00\r\n"); bytes.Count(data[:length], []byte("\n")) != run.lines || bytes.Contains(dropped, []byte("\n")) {
				t.Errorf("%d records from %q, dropping %q", run.lines, data[:length], dropped)
			}
			run.Plan.Lines(run.Results)
		}
	})
}
