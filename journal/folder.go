package journal

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/rosterbox/rosterbox/internal/atomicfile"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	planFile       = "plan.json"
	packedPlanFile = "plan.json.gz"
	journalFile    = "journal.jsonl"
	// The lock has a file of its own, as on Windows a locked file cannot be read.
	lockFile = ".lock"
)

// Files returns the paths of the plan and the journal of the run in a folder.
func Files(dir string) []string {
	return []string{planPath(dir), filepath.Join(dir, journalFile)}
}

// CheckUnused returns the error that [Create] gives for a folder that holds a run.
func CheckUnused(dir string) error {
	for _, path := range Files(dir) {
		if info, err := os.Lstat(path); err == nil && info.Size() > 0 {
			return fmt.Errorf("%s already holds a run (%s). Choose another --run-dir, or leave the flag out. If that run did not finish, `rosterbox resume` finishes it", dir, filepath.Base(path))
		}
	}
	return nil
}

// Create starts a run of a plan in a folder, which it makes if need be.
// apiURL is the origin that the run talks to. A refused plan cannot be run.
func Create(dir string, p *plan.Plan, apiURL string) (_ *Journal, err error) {
	if len(p.Refusals) > 0 {
		return nil, errors.New("the plan is refused: " + p.Refusals[0].Message)
	}
	if err := makePrivate(dir); err != nil {
		return nil, fmt.Errorf("cannot make the run folder: %w. Choose another with --run-dir", err)
	}
	lock, err := lockFolder(dir)
	if err != nil {
		return nil, err
	}
	defer unlockOnError(lock, &err)
	if err := CheckUnused(dir); err != nil {
		return nil, err
	}
	checksum, err := savePlan(dir, p)
	if err != nil {
		return nil, fmt.Errorf("cannot save the plan in the run folder, so nothing was sent: %w", err)
	}
	return openAt(dir, lock, newRun(p, checksum), 0, apiURL)
}

// Open locks a run's folder and replays its journal, to go on with the run.
func Open(dir string) (_ *Journal, err error) {
	if _, err := os.Stat(planPath(dir)); err != nil {
		return nil, notARun(dir, err)
	}
	lock, err := lockFolder(dir)
	if err != nil {
		return nil, err
	}
	defer unlockOnError(lock, &err)
	run, whole, err := read(dir)
	if err != nil {
		return nil, err
	}
	return openAt(dir, lock, run, whole, "")
}

// Read replays a run's journal without locking or changing the folder, so it
// also works while the run goes on.
func Read(dir string) (*Run, error) {
	run, _, err := read(dir)
	return run, err
}

func read(dir string) (run *Run, whole int, err error) {
	p, checksum, err := readPlan(dir)
	if err != nil {
		return nil, 0, err
	}
	path := filepath.Join(dir, journalFile)
	// The journal is made before the plan gets its name, so a plan without one
	// is not a run that crashed early: it is a saved plan, or a record is lost.
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, 0, notARun(dir, err)
	}
	run = newRun(p, checksum)
	if whole, err = run.replay(data); err != nil {
		return nil, 0, fmt.Errorf("%s: %w", path, err)
	}
	return run, whole, nil
}

func notARun(dir string, err error) error {
	if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("cannot read the run: %w", err)
	}
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: no such folder. Give the run folder that `rosterbox apply` named", dir)
	}
	if inside, _ := filepath.Glob(filepath.Join(dir, "*", journalFile)); len(inside) > 0 {
		return fmt.Errorf("%s is not a run folder, but holds some. Give one of them, such as %s", dir, filepath.Dir(inside[len(inside)-1]))
	}
	return fmt.Errorf("%s is not a run folder: it needs a %s and a %s. Give the folder that `rosterbox apply` named", dir, planFile, journalFile)
}

// makePrivate makes a folder that only its owner can read. One that holds
// other things already is left as it is.
func makePrivate(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	if entries, err := os.ReadDir(dir); err != nil || len(entries) > 0 {
		return err
	}
	// A mounted folder may not allow it. The files in it are private anyway.
	_ = os.Chmod(dir, 0o700)
	return nil
}

func lockFolder(dir string) (*flock.Flock, error) {
	lock := flock.New(filepath.Join(dir, lockFile))
	if locked, err := lock.TryLock(); err != nil {
		return nil, fmt.Errorf("cannot lock the run folder: %w", err)
	} else if !locked {
		return nil, fmt.Errorf("%s is in use by another rosterbox. Wait for it to end; `rosterbox status` shows how far it is", dir)
	}
	return lock, nil
}

func unlockOnError(lock *flock.Flock, err *error) {
	if *err != nil {
		_ = lock.Close()
	}
}

// savePlan writes the plan whole or not at all, beside an empty journal.
func savePlan(dir string, p *plan.Plan) (checksum string, err error) {
	if err := os.WriteFile(filepath.Join(dir, journalFile), nil, 0o600); err != nil {
		return "", err
	}
	// The folder itself may be new.
	defer atomicfile.SyncFolder(filepath.Dir(dir))
	err = atomicfile.Write(filepath.Join(dir, planFile), func(w io.Writer) (err error) {
		checksum, err = p.Encode(w)
		return err
	})
	return checksum, err
}

// openAt opens the journal for appending after its whole records.
func openAt(dir string, lock *flock.Flock, run *Run, whole int, apiURL string) (*Journal, error) {
	path := filepath.Join(dir, journalFile)
	// Not O_APPEND, with which Windows does not truncate. The lock keeps other writers out.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	j := &Journal{path: path, lock: lock, file: file, run: run}
	if err = file.Truncate(int64(whole)); err == nil {
		_, err = file.Seek(int64(whole), io.SeekStart)
	}
	if err == nil && run.lines == 0 {
		err = j.appendDurably(&record{Type: startRecord, Plan: run.checksum, Fingerprint: run.Plan.Fingerprint, APIURL: apiURL})
	}
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return j, nil
}
