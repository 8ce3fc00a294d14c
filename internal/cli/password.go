package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/rosterbox/rosterbox/internal/view"
)

// filePassword returns what supplies the password of an encrypted workbook.
// There is no flag for it, as a command line is kept in histories and shown to
// other users.
func (a *app) filePassword(ctx context.Context, name string) func() (string, error) {
	return func() (string, error) {
		if password := a.Getenv("ROSTERBOX_FILE_PASSWORD"); password != "" {
			return password, nil
		}
		if !a.StdinIsTerminal || !a.StderrIsTerminal {
			return "", errors.New("the workbook is encrypted, and there is no terminal in which to ask for its password. Set ROSTERBOX_FILE_PASSWORD, or run the command in a terminal.")
		}
		password, err := a.askSecret(ctx, fmt.Sprintf("Password for %s: ", name))
		if errors.Is(err, io.EOF) || (err == nil && password == "") {
			return "", errors.New("the workbook is encrypted, and no password was typed. Ask its sender for it.")
		}
		return password, err
	}
}

// askSecret reads a line without showing it, or gives up when ctx ends.
func (a *app) askSecret(ctx context.Context, prompt string) (string, error) {
	read := func() (string, error) { return a.input.ReadString('\n') }
	if file, ok := a.Stdin.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		fd := int(file.Fd())
		state, err := term.GetState(fd)
		if err != nil {
			return "", err
		}
		// After Ctrl-C the read still waits, and would leave the terminal without echo.
		defer func() { _ = term.Restore(fd, state) }()
		read = func() (string, error) {
			line, err := term.ReadPassword(fd)
			return string(line), err
		}
	}
	fmt.Fprint(a.Stderr, view.Safe(prompt))
	defer fmt.Fprintln(a.Stderr)
	type reply struct {
		line string
		err  error
	}
	replies := make(chan reply, 1)
	go func() {
		line, err := read()
		replies <- reply{line, err}
	}()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case r := <-replies:
		return strings.TrimRight(r.line, "\r\n"), r.err
	}
}
