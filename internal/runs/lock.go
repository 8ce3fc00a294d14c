package runs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const retryLockEvery = 100 * time.Millisecond

// Lock lets one run at a time change a team from a folder of runs. The system
// frees it when its process ends, so a crash leaves nothing to clear up.
type Lock struct{ held []*flock.Flock }

// Acquire takes the lock for a team in each of some folders, which need not exist
// and are not made. It calls waiting with the words of whoever has the lock.
// If no folder can be locked, it returns an error beside a Lock that holds nothing.
func Acquire(ctx context.Context, teamID string, parents []string, waiting func(holder string)) (*Lock, error) {
	var full []string
	for _, parent := range parents {
		full = append(full, absolute(parent))
	}
	// Everyone locks in the same order, so that no two wait for each other.
	slices.Sort(full)
	lock := &Lock{}
	var failure error
	for _, parent := range slices.Compact(full) {
		if err := lock.add(ctx, teamID, parent, waiting); err != nil && ctx.Err() != nil {
			lock.Release()
			return nil, ctx.Err()
		} else if err != nil {
			failure = err
		}
	}
	if len(lock.held) > 0 {
		return lock, nil
	}
	return lock, failure
}

// add locks a folder. The lock of one that does not exist is in the nearest
// folder above it. Its holder may go on to make the folder, so a lock that is
// found on the way down counts too.
func (l *Lock) add(ctx context.Context, teamID, folder string, waiting func(holder string)) error {
	way := []string{folder}
	for filepath.Dir(way[0]) != way[0] {
		way = slices.Insert(way, 0, filepath.Dir(way[0]))
	}
	for i := 0; ; i++ {
		below := filepath.ToSlash(strings.TrimPrefix(folder, way[i]))
		path := filepath.Join(way[i], fmt.Sprintf(".rosterbox-lock-%.6x", sha256.Sum256([]byte(teamID+below))))
		isNearest := func() bool { return way[i] == folder || !isFolder(way[i+1]) }
		if !isNearest() && !mayExist(path) {
			continue
		}
		if err := l.take(ctx, path, waiting); isNearest() || ctx.Err() != nil {
			return cmp.Or(ctx.Err(), err)
		}
	}
}

func (l *Lock) take(ctx context.Context, path string, waiting func(holder string)) error {
	file, said, failed := flock.New(path), false, false
	for tries := 0; ; tries++ {
		locked, err := file.TryLock()
		switch {
		case locked && isStillThere(file):
			l.held = append(l.held, file)
			return nil
		case err != nil && failed:
			return err
		case locked || err != nil:
			// The last holder may just be deleting the file.
			_ = file.Close()
		case !said:
			// A new holder takes a moment to say who it is.
			if holder, _ := os.ReadFile(notePath(file)); len(holder) > 0 || tries > 0 {
				said = true
				waiting(string(holder))
			}
		}
		failed = err != nil
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(retryLockEvery):
		}
	}
}

func isStillThere(file *flock.Flock) bool {
	locked, lockedErr := file.Stat()
	named, namedErr := os.Stat(file.Path())
	return lockedErr == nil && namedErr == nil && os.SameFile(locked, named)
}

// notePath is a file of its own, as on Windows a locked file cannot be read.
func notePath(file *flock.Flock) string { return file.Path() + ".txt" }

// Say tells those who come to wait which run has the lock.
func (l *Lock) Say(holder string) {
	for _, file := range l.held {
		// Others may write to the folder, so an existing file or link is not opened.
		_ = os.Remove(notePath(file))
		if note, err := os.OpenFile(notePath(file), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600); err == nil {
			// Without it, they wait just the same.
			_, _ = note.WriteString(holder)
			_ = note.Close()
		}
	}
}

// Release frees the lock and deletes its files. It may be called again.
func (l *Lock) Release() {
	for _, file := range l.held {
		_ = os.Remove(notePath(file))
		// Unix must delete the file while it is locked. Windows can only afterwards,
		// and then refuses if the next run has opened it.
		err := os.Remove(file.Path())
		_ = file.Close()
		if err != nil {
			_ = os.Remove(file.Path())
		}
	}
	l.held = nil
}
