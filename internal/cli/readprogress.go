package cli

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// A read is worth showing once it has gone on this long: soon on a terminal,
// where the line is wiped again, and later in a log, where it stays.
const showReadAfter, logReadAfter = 500 * time.Millisecond, 2 * time.Second

// readProgress shows how far the listing of a large team or log is, for every command.
type readProgress struct {
	*app
	output *lineWatcher
	// These are under the app's lock. shown is the width of the line on the terminal.
	began, lastPage, said time.Time
	shown                 int
}

func (a *app) newReadProgress() *readProgress {
	output, watched := a.Stdout.(*lineWatcher)
	if !watched {
		output = &lineWatcher{Writer: a.Stdout}
		a.Stdout = output
	}
	return &readProgress{app: a, output: output, began: a.Now()}
}

// waiting shows the count while a page is on its way. The line is gone before
// the page's items are printed.
func (p *readProgress) waiting(what string, read int) (arrived func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := p.Now()
	if !p.lastPage.IsZero() && now.Sub(p.lastPage) > logReadAfter {
		// Another read, as after a prompt.
		p.began = now
	}
	p.lastPage = now
	p.wipe()
	line := message.NewPrinter(language.English).Sprintf("Reading %s: %d so far", what, read)
	switch sharesOutput := p.OneStream || p.StdoutIsTerminal && p.StderrIsTerminal; {
	case p.clearBar != nil, sharesOutput && p.output.midLine.Load():
	case p.StderrIsTerminal && now.Sub(p.began) >= showReadAfter && (p.StderrWidth == 0 || len(line) < p.StderrWidth):
		fmt.Fprint(p.Stderr, line)
		p.shown, p.clearBar = len(line), p.wipe
	case !p.StderrIsTerminal && now.Sub(p.began) >= logReadAfter && now.Sub(p.said) >= plainProgressEvery:
		fmt.Fprintln(p.Stderr, line)
		p.said = now
	}
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.lastPage = p.Now()
		p.wipe()
	}
}

func (p *readProgress) wipe() {
	if p.shown > 0 {
		fmt.Fprint(p.Stderr, "\r"+strings.Repeat(" ", p.shown)+"\r")
		p.shown, p.clearBar = 0, nil
	}
}

// lineWatcher knows whether a stream stands in the middle of a line, which
// progress in the same place would spoil.
type lineWatcher struct {
	io.Writer
	midLine atomic.Bool
}

func (w *lineWatcher) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if n > 0 {
		w.midLine.Store(p[n-1] != '\n')
	}
	return n, err
}
