package view

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/rosterbox/rosterbox/plan"
)

func (b *tab) open(p *plan.Plan) *tab {
	b.Helper()
	return b.show(render(b, HTML, p))
}

func TestPageInChromium(t *testing.T) {
	browser := startBrowser(t)

	for name, p := range map[string]*plan.Plan{"full": fullPlan(), "risky": riskyPlan(), "refused": refusedPlan()} {
		for _, width := range []int64{390, 1100} {
			t.Run(fmt.Sprintf("%s plan at %d px", name, width), func(t *testing.T) {
				b := newTab(browser, t).resize(width).open(p)
				b.checkLayout(width == 390)
				if width == 390 {
					want(b, `document.getElementById("counts").getBoundingClientRect().bottom <= document.getElementById("approve").getBoundingClientRect().top`, true)
				}
				b.screenshot(fmt.Sprintf("%s-%d", name, width))
			})
		}
	}

	t.Run("opens with the risks and the fingerprint, and the odd row stands out", func(t *testing.T) {
		b := newTab(browser, t).open(riskyPlan())
		want(b, `["#risks li", "#reply"].map(s => document.querySelector(s).getBoundingClientRect().bottom < innerHeight)`, []bool{true, true})
		want(b, `document.getElementById("reply").innerText.split(/\s+/).join(" ")`, "I approve plan 7c1e-94ab-20df")
		want(b, `[...document.querySelectorAll("#remove tbody tr")].filter(r => getComputedStyle(r).backgroundColor != "rgba(0, 0, 0, 0)")
			.map(r => r.sectionRowIndex + " " + r.querySelector("b").textContent)`, []string{"0 Sam Roy"})
		b.filter("add")
		run(b, chromedp.Click(chromedp.CSS(`#risks li:first-child a`)))
		want(b, `[document.querySelector(":target b").textContent, String(document.querySelector(":target").checkVisibility())]`, []string{"Tom Reid", "true"})
	})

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
