package cli

import (
	"testing"
	"time"
)

func TestDurationsNeedAUnitThatCannotBeMisread(t *testing.T) {
	for text, want := range map[string]time.Duration{"24h": dayLength, "30d": 30 * dayLength, "2W": 14 * dayLength, "7 days": 7 * dayLength, "0": 0, "0d": 0} {
		if got, err := parseDuration(text); got != want || err != nil {
			t.Errorf("%q = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "30", "d", "1m", "1y", "1.5d", "-3d", "1d12h", "99999999d", "99999999999999999999d"} {
		if got, err := parseDuration(text); err == nil {
			t.Errorf("%q = %v, want an error", text, got)
		}
	}
	if err := new(daysFlag).Set("36h"); err == nil {
		t.Error("36h was taken as whole days")
	}
}
