package runs

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

const retryLockEvery = 100 * time.Millisecond

// Lock lets one run at a time change a team from a folder of runs. The system
// frees it when its process ends, so a crash leaves nothing to clear up.
type Lock struct{ held []*folderLock }

type folderLock struct {
	*flock.Flock
	// madeFolder says that the folder is there only for the lock, so far.
	madeFolder bool
}

// Acquire takes the lock for a team in each of some folders, and calls waiting
// with the words of whoever has it. After an error other than the context's, it
// returns what it could lock.
func Acquire(ctx context.Context, teamID string, parents []string, waiting func(holder string)) (*Lock, error) {
	var full []string
	for _, parent := range parents {
		full = append(full, absolute(parent))
	}
	// Everyone locks in the same order, so that no two wait for each other.
	slices.Sort(full)
	lock, name := &Lock{}, fmt.Sprintf(".lock-%.6x", sha256.Sum256([]byte(teamID)))
	var failures []error
	for _, parent := range slices.Compact(full) {
		held, err := lockFile(ctx, filepath.Join(parent, name), waiting)
		switch {
		case ctx.Err() != nil && err != nil:
			lock.Release()
			return nil, ctx.Err()
		case err != nil:
			failures = append(failures, err)
		default:
			lock.held = append(lock.held, held)
		}
	}
	return lock, errors.Join(failures...)
}

func lockFile(ctx context.Context, path string, waiting func(holder string)) (*folderLock, error) {
	l, said := &folderLock{Flock: flock.New(path)}, false
	for tries := 0; ; tries++ {
		l.madeFolder = l.madeFolder || !mayExist(filepath.Dir(path))
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return nil, err
		}
		locked, err := l.TryLock()
		switch {
		case locked && l.isStillThere():
			return l, nil
		case locked || errors.Is(err, fs.ErrNotExist):
			// The last holder has just deleted the file or the folder.
			_ = l.Close()
		case err != nil:
			return nil, err
		case !said:
			// A new holder takes a moment to say who it is.
			if holder, _ := os.ReadFile(l.notePath()); len(holder) > 0 || tries > 0 {
				said = true
				waiting(string(holder))
			}
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(retryLockEvery):
		}
	}
}

func (l *folderLock) isStillThere() bool {
	locked, lockedErr := l.Stat()
	named, namedErr := os.Stat(l.Path())
	return lockedErr == nil && namedErr == nil && os.SameFile(locked, named)
}

// notePath is a file of its own, as on Windows a locked file cannot be read.
func (l *folderLock) notePath() string { return l.Path() + ".txt" }

// Say tells those who come to wait which run has the lock.
func (l *Lock) Say(holder string) {
	for _, held := range l.held {
		// Without it, they wait just the same.
		_ = os.WriteFile(held.notePath(), []byte(holder), 0o600)
	}
}

// Release frees the lock and deletes its files. It may be called again.
func (l *Lock) Release() {
	for _, held := range l.held {
		_ = os.Remove(held.notePath())
		// Unix must delete the file while it is locked. Windows can only afterwards,
		// and then refuses if the next run has opened it.
		err := os.Remove(held.Path())
		_ = held.Close()
		if err != nil {
			_ = os.Remove(held.Path())
		}
		if held.madeFolder {
			// This removes only an empty folder.
			_ = os.Remove(filepath.Dir(held.Path()))
		}
	}
	l.held = nil
}
