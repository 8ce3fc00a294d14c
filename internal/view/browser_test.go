package view

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/plan"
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
		"headless", "disable-gpu", "disable-quic", "no-first-run",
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

func (b *tab) open(p *plan.Plan) *tab {
	b.Helper()
	html := render(b, HTML, p)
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

func TestPageInChromium(t *testing.T) {
	browser := startBrowser(t)

	t.Run("filter finds people under any heading", func(t *testing.T) {
		b := newTab(browser, t).open(fullPlan())
		b.filter("add")
		want(b, visibleNames, []string{"Zoë Müller", "Mia Chen"})
		run(b, chromedp.Click(chromedp.CSS(`nav a[href="#remove"]`)))
		want(b, visibleRows+".length", 17)
	})

	t.Run("search ignores case and accents, and joins the filter", func(t *testing.T) {
		b := newTab(browser, t).open(fullPlan())
		b.search("MULLER design", "Showing 1 of 17")
		want(b, visibleNames, []string{"Zoë Müller"})
		b.filter("remove")
		want(b, visibleNames, []string{})
	})

	t.Run("reads whole without scripts", func(t *testing.T) {
		b := newTab(browser, t)
		if _, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}); err != nil {
			t.Fatal(err)
		}
		b.open(fullPlan())
		want(b, toolsVisible, false)
		want(b, visibleRows+".length", 17)
		text := run(b, chromedp.Evaluate[string]("document.body.innerText"))
		for _, part := range []string{"212 → 213", "1 new licence", "Lind → Berg", "ana.diaz@example.com", "pass --create-groups"} {
			if !strings.Contains(text, part) {
				t.Errorf("the page lacks %q", part)
			}
		}
	})

	t.Run("hostile text stays text, and nothing is fetched", func(t *testing.T) {
		const hostile = `</title></style></script>"'><img src=/img onerror="window.ran=1"><script>window.ran=1</script><!--`
		b := newTab(browser, t).open(hostilePlan(hostile))
		want(b, `[document.images.length, document.scripts.length, window.ran ?? 0]`, []int{0, 1, 0})
		want(b, `document.querySelector("h1 bdi").textContent`, hostile)
		want(b, toolsVisible, true)
		want(b, `document.querySelectorAll("[src], [href]:not([href^='#'], [href='data:,'])").length`, 0)
		want(b, `fetch("/probe").then(() => "fetched", () => "blocked")`, "blocked")
		if n := b.requests.Load(); n != 1 {
			t.Errorf("%d requests, want only the page's", n)
		}
	})

	t.Run("print holds the whole plan despite a filter", func(t *testing.T) {
		b := newTab(browser, t).open(longPlan(300))
		b.filter("remove")
		want(b, visibleRows+".length", 3)
		pdf := run(b, chromedp.PrintToPDF())
		if pages := len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf, -1)); pages < 14 || !bytes.HasPrefix(pdf, []byte("%PDF")) {
			t.Errorf("300 changes print on %d pages", pages)
		}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}); err != nil {
			t.Fatal(err)
		}
		want(b, visibleRows+".length", 300)
		want(b, toolsVisible, false)
		want(b, `document.getElementById("sign-off").checkVisibility()`, true)
	})

	t.Run("10,000 changes", func(t *testing.T) {
		start := time.Now()
		b := newTab(browser, t).open(longPlan(10_000))
		want(b, `document.querySelectorAll("tbody tr").length`, 10_000)
		loaded := time.Now()
		b.search("n009999", "Showing 1 of 10,000")
		t.Logf("written and loaded in %v, searched in %v", loaded.Sub(start), time.Since(loaded))
		want(b, visibleNames, []string{"Pat N009999"})
	})
}
