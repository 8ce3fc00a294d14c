// Package cli is rosterbox's command line: one file a command, and the wiring,
// prompts and progress that they share.
//
// Data goes to standard output, and progress, notes and errors to standard
// error. Commands return errors, and exitCode alone turns them into exit codes.
package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/rosterbox/rosterbox/internal/view"
)

// Env is what the commands use of the world around them.
type Env struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// These say which of the streams are a terminal.
	StdinIsTerminal, StdoutIsTerminal, StderrIsTerminal bool
	// OneStream says that standard output and standard error go to the same place.
	OneStream bool
	// Color says that standard output takes ANSI colours.
	Color  bool
	Getenv func(string) string
	Now    func() time.Time
}

// System returns the Env of this process.
func System() Env {
	isTerminal := func(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }
	out, outErr := os.Stdout.Stat()
	errs, errsErr := os.Stderr.Stat()
	return Env{
		OneStream: outErr == nil && errsErr == nil && os.SameFile(out, errs),
		Stdin:     os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		StdinIsTerminal: isTerminal(os.Stdin), StdoutIsTerminal: isTerminal(os.Stdout), StderrIsTerminal: isTerminal(os.Stderr),
		Color:  isTerminal(os.Stdout) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && enableColor(os.Stdout),
		Getenv: os.Getenv, Now: time.Now,
	}
}

// app is what all commands share.
type app struct {
	Env
	connection connectionFlags
	// input reads the user's answers. There is one, so that none is lost in a buffer.
	input *bufio.Reader

	// mu keeps notes from other goroutines out of the progress bar, which
	// clearBar wipes while there is one.
	mu       sync.Mutex
	clearBar func()
}

// notef tells the user something on standard error, in a line of its own.
func (a *app) notef(format string, args ...any) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.clearBar != nil {
		a.clearBar()
	}
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		fmt.Fprintln(a.Stderr, view.Safe(line))
	}
}

// style is how text on standard output is shown.
func (a *app) style(all bool) view.Style { return view.Style{Color: a.Color, All: all} }
