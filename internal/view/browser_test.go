package view

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"
)

func startBrowser(t *testing.T) context.Context {
	t.Helper()
	if os.Getenv("ROSTERBOX_TEST_BROWSER") != "1" {
		t.Skip("the HTML page is not tested in a browser: install Chromium and set ROSTERBOX_TEST_BROWSER=1")
	}
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatalf("ROSTERBOX_TEST_BROWSER=1 needs chromium on PATH: %v", err)
	}
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(path), chromedp.WindowSize(1000, 800)}
	for _, flag := range []string{
		"headless", "disable-gpu", "disable-quic", "no-first-run", "hide-scrollbars",
		"disable-background-networking", "disable-component-update", "disable-sync",
	} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// tab is a browser tab with a server of its own, which counts its requests.
type tab struct {
	*testing.T
	ctx      context.Context
	requests atomic.Int32
}

func newTab(browser context.Context, t *testing.T) *tab {
	ctx, cancel := chromedp.NewContext(browser)
	t.Cleanup(cancel)
	return &tab{T: t, ctx: ctx}
}

func (b *tab) show(html string) *tab {
	b.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		b.requests.Add(1)
		w.Header().Set("Content-Type", "text/html")
		_, _ = io.WriteString(w, html)
	}))
	b.Cleanup(server.Close)
	run(b, chromedp.Navigate(server.URL))
	return b
}

func run[T any](b *tab, action chromedp.Action[T]) T {
	b.Helper()
	result, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.Fatal(err)
	}
	return result
}

func want[T any](b *tab, expression string, value T) {
	b.Helper()
	if diff := cmp.Diff(value, run(b, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))); diff != "" {
		b.Errorf("%s (-want +got):\n%s", expression, diff)
	}
}

const (
	visibleRows  = `[...document.querySelectorAll("tbody tr")].filter(r => r.checkVisibility())`
	visibleNames = visibleRows + `.map(r => r.querySelector("b").textContent)`
	toolsVisible = `document.getElementById("tools").checkVisibility()`
)

func (b *tab) search(text, showing string) {
	b.Helper()
	run(b, chromedp.SendKeys(chromedp.CSS("#search"), text))
	run(b, chromedp.Poll[bool](fmt.Sprintf(`document.getElementById("showing").textContent == %q`, showing),
		chromedp.WithPollingInterval(20*time.Millisecond)))
}

func (b *tab) filter(value string) {
	b.Helper()
	run(b, chromedp.SetValue(chromedp.CSS("#filter"), value))
}

func (b *tab) resize(width int64) *tab {
	b.Helper()
	run(b, chromedp.EmulateViewport(width, 800))
	return b
}

// brokenAddresses lists the addresses in which a line ends between two letters or digits.
const brokenAddresses = `(() => {
  const broken = [], range = document.createRange();
  const top = (node, i) => { range.setStart(node, i); range.setEnd(node, i + 1); return range.getBoundingClientRect().top; };
  for (const walk = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT); walk.nextNode();) {
    const node = walk.currentNode, long = node.parentElement.closest(".long");
    for (const word of node.data.matchAll(long ? /[a-z0-9]+/gi : /\S+@\S+/g)) {
      if (top(node, word.index) != top(node, word.index + word[0].length - 1)) broken.push(word[0]);
    }
  }
  return broken;
})()`

// checkLayout expects nothing to stick out or break badly, and the cells of a
// row to stack on a phone and only there.
func (b *tab) checkLayout(phone bool) {
	b.Helper()
	want(b, `document.documentElement.scrollWidth <= document.documentElement.clientWidth`, true)
	want(b, `[...document.querySelectorAll("td, .card")].filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)`, []string{})
	want(b, brokenAddresses, []string{})
	want(b, `[...new Set([...document.querySelectorAll("tbody tr")].map(r =>
		r.lastElementChild.getBoundingClientRect().top >= r.cells[1].getBoundingClientRect().bottom - 1))]`, []bool{phone})
}

// screenshot saves the page, if ROSTERBOX_TEST_SCREENSHOTS names a folder.
func (b *tab) screenshot(name string) {
	b.Helper()
	if dir := os.Getenv("ROSTERBOX_TEST_SCREENSHOTS"); dir != "" {
		if err := os.WriteFile(filepath.Join(dir, name+".png"), run(b, chromedp.FullScreenshot(100)), 0o644); err != nil {
			b.Fatal(err)
		}
	}
}
