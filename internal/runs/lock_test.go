package runs

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestASecondRunWaitsAndSaysForWhich(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := newOffice(t)
		parent := filepath.Join(o.dir, "runs")
		never := func(string) { t.Error("had to wait") }
		first, err := Acquire(t.Context(), teamID, []string{parent, parent + "/."}, never)
		o.check(err)
		first.Say("the run of hr.csv")
		otherTeam, err := Acquire(t.Context(), "t2", []string{parent}, never)
		o.check(err)
		otherTeam.Release()

		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		var holders []string
		if _, err := Acquire(ctx, teamID, []string{parent}, func(holder string) { holders = append(holders, holder) }); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v, want to wait until the end", err)
		}
		expect(t, []string{"the run of hr.csv"}, holders)
		expect(t, false, mayExist(parent))
		first.Release()
		left, err := os.ReadDir(o.dir)
		o.check(err)
		expect(t, 0, len(left))
	})
}

func TestRunsTakeTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		parent := filepath.Join(t.TempDir(), "deep", "runs")
		var inside, turns atomic.Int32
		var all sync.WaitGroup
		for n := range 20 {
			all.Go(func() {
				// Some come before the first run has made the folder, and some after.
				time.Sleep(time.Duration(n%4) * retryLockEvery / 2)
				lock, err := Acquire(t.Context(), teamID, []string{parent}, func(string) {})
				if err != nil || inside.Add(1) != 1 {
					t.Errorf("two at once, or: %v", err)
				}
				if err := os.MkdirAll(parent, 0o700); err != nil {
					t.Error(err)
				}
				// The lock is freed at the very moment at which the others try again.
				time.Sleep(retryLockEvery)
				inside.Add(-1)
				turns.Add(1)
				lock.Release()
			})
		}
		all.Wait()
		expect(t, 20, turns.Load())
	})
}
