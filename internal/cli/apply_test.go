package cli

import (
	"context"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// typing is a keyboard at which something happens before the answer comes.
type typing func() string

func (answer typing) Read(p []byte) (int, error) { return copy(p, answer()), io.EOF }

func TestThePromptChangesNothingWithoutAYesThatStillHolds(t *testing.T) {
	for name, test := range map[string]struct {
		answer func(d *terminal, interrupt func()) string
		code   int
		says   string
	}{
		"no":           {func(*terminal, func()) string { return "n\n" }, exitRefused, "Not confirmed"},
		"just Enter":   {func(*terminal, func()) string { return "\n" }, exitRefused, "Not confirmed"},
		"end of input": {func(*terminal, func()) string { return "" }, exitRefused, "Not confirmed"},
		"Ctrl-C":       {func(_ *terminal, interrupt func()) string { interrupt(); return "y\n" }, exitInterrupted, "Interrupted"},
		"a leaver became an admin meanwhile": {func(d *terminal, _ func()) string {
			d.team.Edit("lee.park@example.com", func(m *sandbox.Member) { m.Role = sandbox.TopRole })
			return "y\n"
		}, exitRefused, "lee.park@example.com has the role admin"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newTerminal(t)
			ctx, interrupt := context.WithCancel(t.Context())
			defer interrupt()
			screen := d.run(ctx, typing(func() string { return test.answer(d, interrupt) }), test.code, "apply samples/offboarding.csv")
			if writes := d.team.Stats().Writes; writes != 0 || !strings.Contains(screen, test.says) {
				t.Errorf("%d writes, want none, and %q in:\n%s", writes, test.says, screen)
			}
		})
	}
}

func TestOnlyTheApprovedPlanRuns(t *testing.T) {
	d := newTerminal(t)
	run := func(code int, line string) string { return d.run(t.Context(), strings.NewReader(""), code, line) }
	fingerprint := regexp.MustCompile(`--approved (\S+)`).FindStringSubmatch(run(exitOK, "plan samples/offboarding.csv --out plan.json"))[1]
	approved := " --approved " + fingerprint
	run(exitOK, "plan samples/offboarding.csv --wipe=no --out other.json")

	run(exitRefused, "apply other.json --yes"+approved)
	run(exitRefused, "apply other.json --dry-run"+approved)
	run(exitRefused, "apply samples/offboarding.csv --wipe=no --yes"+approved)
	run(exitRefused, "apply plan.json --yes --approved "+fingerprint[:9])
	run(exitOK, "apply samples/offboarding.csv --dry-run"+approved)
	if writes := d.team.Stats().Writes; writes != 0 {
		t.Fatalf("%d writes before the approved plan", writes)
	}

	// The run's own copy of the plan differs by this member, and keeps the fingerprint.
	d.team.Add(sandbox.Member{Email: "someone@example.com"})
	retyped := strings.ToUpper(strings.Replace(strings.Replace(fingerprint, "-", "–", 1), "-", "", 1))
	run(exitOK, "apply plan.json --yes --approved "+retyped)
	if status := run(exitOK, "status --format json"); !strings.Contains(status, fingerprint) {
		t.Errorf("no %s in:\n%s", fingerprint, status)
	}
}
