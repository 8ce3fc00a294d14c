package cli

import (
	"context"
	"io"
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
