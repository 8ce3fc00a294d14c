package cli

import (
	"fmt"
	"time"

	"github.com/schollz/progressbar/v3"
)

// plainProgressEvery is how often a log, rather than a terminal, gets a line.
const plainProgressEvery = 10 * time.Second

// progress shows how far a run is: as a bar on a terminal, else as a line now and then.
type progress struct {
	*app
	bar *progressbar.ProgressBar
	// first is what had ended before this process began, which says nothing of its rate.
	first, ended, total int
	began, said         time.Time
}

func (a *app) newProgress() *progress { return &progress{app: a} }

func (p *progress) update(ended, total int) {
	if p.began.IsZero() {
		p.first, p.began, p.said = ended, p.Now(), p.Now()
	}
	p.ended, p.total = ended, total
	switch {
	case total == p.first:
	case p.StderrIsTerminal:
		p.draw()
	case p.Now().Sub(p.said) >= plainProgressEvery && ended < total:
		p.say()
	}
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar == nil {
		p.bar = progressbar.NewOptions(p.total-p.first,
			progressbar.OptionSetWriter(p.Stderr), progressbar.OptionSetWidth(barWidth(p.StderrWidth)), progressbar.OptionThrottle(80*time.Millisecond),
			progressbar.OptionShowCount(), progressbar.OptionShowIts(), progressbar.OptionSetItsString("steps"),
			progressbar.OptionSetPredictTime(true), progressbar.OptionSetRenderBlankState(true))
		p.clearBar = func() { _ = p.bar.Clear() }
	}
	// A bar that cannot be drawn is no reason to stop a run.
	_ = p.bar.Set(p.ended - p.first)
}

// barWidth leaves room on the line for the counts, the rate and the times.
func barWidth(terminal int) int {
	const figures, widest = 56, 24
	if terminal == 0 {
		return widest
	}
	return min(max(terminal-figures, 1), widest)
}

func (p *progress) say() {
	p.said = p.Now()
	line := fmt.Sprintf("Progress: %d of %d steps", p.ended, p.total)
	if rate := float64(p.ended-p.first) / p.said.Sub(p.began).Seconds(); rate > 0 && p.ended < p.total {
		left := time.Duration(float64(p.total-p.ended) / rate * float64(time.Second))
		line += fmt.Sprintf(", %.1f a second, about %v left", rate, left.Round(time.Second))
	}
	p.notef("%s", line)
}

func (p *progress) finish() {
	if p.bar == nil {
		if p.total > p.first {
			p.say()
		}
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clearBar = nil
	fmt.Fprintln(p.Stderr)
}
