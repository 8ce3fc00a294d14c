// Package cli is rosterbox's command line: one file a command, and the wiring,
// prompts and progress that they share.
//
// Data goes to standard output, and progress, notes and errors to standard
// error. Commands return errors, and exitCode alone turns them into exit codes.
package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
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
	// These are the terminals' widths in columns, or 0 where text is not wrapped.
	StdoutWidth, StderrWidth int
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
	return Env{
		OneStream: oneStream(os.Stdout, os.Stderr, runtime.GOOS),
		Stdin:     os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		StdinIsTerminal: isTerminal(os.Stdin), StdoutIsTerminal: isTerminal(os.Stdout), StderrIsTerminal: isTerminal(os.Stderr),
		StdoutWidth: terminalWidth(os.Stdout), StderrWidth: terminalWidth(os.Stderr),
		Color:  isTerminal(os.Stdout) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && enableColor(os.Stdout),
		Getenv: os.Getenv, Now: time.Now,
	}
}

// oneStream reports whether two files are known to be the same. Windows gives
// pipes and devices no identity, so to os.SameFile any two of them are one.
func oneStream(a, b *os.File, goos string) bool {
	first, firstErr := a.Stat()
	second, secondErr := b.Stat()
	if firstErr != nil || secondErr != nil {
		return false
	}
	return os.SameFile(first, second) && (goos != "windows" || first.Mode().IsRegular())
}

// terminalWidth is 0 for what is no terminal.
func terminalWidth(f *os.File) int {
	if !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	// A serial line, or a container's terminal, may not know its size.
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && width > 0 {
		return width
	}
	return 80
}

// app is what all commands share.
type app struct {
	Env
	connection connectionFlags
	settings   settingsFile
	// silence is nil unless the command is quiet.
	silence *silence
	// ctx ends at Ctrl-C, for the waits that no command hands its context to.
	ctx context.Context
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
	fmt.Fprintln(a.Stderr, view.Text(fmt.Sprintf(format, args...), a.StderrWidth))
}

// sayf writes a sentence on standard output, in a line of its own.
func (a *app) sayf(format string, args ...any) error {
	_, err := fmt.Fprintln(a.Stdout, view.Text(fmt.Sprintf(format, args...), a.StdoutWidth))
	return err
}

// style is how text on standard output is shown.
func (a *app) style(all bool) view.Style {
	return view.Style{Color: a.Color, All: all, Width: a.StdoutWidth}
}

// noteStyle is how text on standard error is shown.
func (a *app) noteStyle(all bool) view.Style { return view.Style{All: all, Width: a.StderrWidth} }
