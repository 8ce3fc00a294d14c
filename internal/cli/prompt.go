package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rosterbox/rosterbox/internal/view"
)

// canAsk returns an error unless someone is there to confirm a change.
func (a *app) canAsk() error {
	if !a.StdinIsTerminal || !a.StderrIsTerminal {
		return errors.New("there is no terminal in which to ask you, so nothing was changed. Pass --yes to go ahead without asking")
	}
	return nil
}

// confirm asks a yes-or-no question. Anything but a yes is a refusal.
func (a *app) confirm(ctx context.Context, question string) error {
	answer, err := a.ask(ctx, question+" [y/N] ")
	if err != nil {
		return err
	}
	if answer = strings.ToLower(answer); answer != "y" && answer != "yes" {
		return refused("Not confirmed. Nothing was changed.")
	}
	return nil
}

// ask reads a line of input, or gives up when ctx ends. The end of the input
// is a blank answer.
func (a *app) ask(ctx context.Context, prompt string) (string, error) {
	// Wrapping drops the space after the question, and must leave room for "yes".
	question := view.Wrap(view.Safe(strings.TrimRight(prompt, " ")), max(0, a.StderrWidth-len(" yes")), 0)
	fmt.Fprint(a.Stderr, question+" ")
	type reply struct {
		line string
		err  error
	}
	replies := make(chan reply, 1)
	go func() {
		line, err := a.input.ReadString('\n')
		replies <- reply{line, err}
	}()
	select {
	case <-ctx.Done():
		fmt.Fprintln(a.Stderr)
		return "", ctx.Err()
	case r := <-replies:
		if errors.Is(r.err, io.EOF) {
			fmt.Fprintln(a.Stderr)
			r.err = nil
		}
		return strings.TrimSpace(r.line), r.err
	}
}
