package cli

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// manual returns the text of each page, by its path from the module's root.
func manual(t *testing.T) map[string]string {
	names, err := fs.Glob(os.DirFS("../.."), "docs/*.md")
	if err != nil || len(names) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	pages := map[string]string{}
	for _, name := range append(names, "README.md") {
		pages[name] = readDoc(t, name)
	}
	return pages
}

// blocks returns the contents of a page's fenced blocks in one language.
func blocks(page, language string) (found []string) {
	for _, m := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```").FindAllStringSubmatch(page, -1) {
		found = append(found, m[1])
	}
	return found
}

// steady takes out what differs from one run to the next, and what is not seen.
func steady(text string) string {
	for _, varies := range []string{
		`.*\r`, `(?m) +$`, `\x{FEFF}`, `\d+ steps/s`, fingerprintPattern, `\d{4}-\d\d-\d\dT[\d:]+Z`,
	} {
		text = regexp.MustCompile(varies).ReplaceAllString(text, "")
	}
	return text
}

// expectScreen compares a whole screen with an example, in which a line "…" stands for any lines.
func expectScreen(t *testing.T, screen, example string) {
	t.Helper()
	pattern := strings.ReplaceAll(regexp.QuoteMeta(steady(example)), "…\n", `(?:.*\n)*`)
	if !regexp.MustCompile(`^` + pattern + `\s*$`).MatchString(steady(screen)) {
		t.Errorf("the manual shows:\n%s\nbut the screen is:\n%s", example, screen)
	}
}

func TestTheREADMEShowsTheDemosRealOutput(t *testing.T) {
	example := blocks(readDoc(t, "README.md"), "text")[0]
	d := newTerminal(t)
	d.width = 80
	expectScreen(t, d.run(t.Context(), nil, exitOK, "demo"), example)
}

// Each page's console blocks are one sitting at a fresh sandbox. A "cat" of a
// file that is not there makes it, so that an example can show its own roster.
func TestTheManualShowsRealOutput(t *testing.T) {
	for name, page := range manual(t) {
		examples := regexp.MustCompile(`(?m)^\$ `).Split(strings.Join(blocks(page, "console"), ""), -1)[1:]
		if len(examples) == 0 {
			continue
		}
		t.Run(path.Base(name), func(t *testing.T) {
			d := terminalOf(t, sandbox.DemoWithPast(), afterThePast)
			d.width = 80
			for _, example := range examples {
				line, shown, _ := strings.Cut(example, "\n")
				file, isCat := strings.CutPrefix(line, "cat ")
				if !isCat {
					expectScreen(t, d.typeLine(line), shown)
				} else if text, err := os.ReadFile(file); err == nil {
					expectScreen(t, string(text), shown)
				} else if err := os.WriteFile(file, []byte(shown), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func TestTheManualsLinksResolve(t *testing.T) {
	pages := manual(t)
	anchors := map[string]bool{}
	for name, page := range pages {
		for _, heading := range regexp.MustCompile(`(?m)^##+ (.*)`).FindAllStringSubmatch(page, -1) {
			words := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), "")
			anchors[name+"#"+strings.ReplaceAll(words, " ", "-")] = true
		}
		if name != "README.md" && !strings.Contains(pages["README.md"], "]("+name+")") {
			t.Errorf("the README does not list %s", name)
		}
	}
	for name, page := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(#[^)]*)?\)`).FindAllStringSubmatch(page, -1) {
			target := name
			if link[1] != "" {
				target = path.Join(path.Dir(name), link[1])
			}
			if _, err := os.Stat(filepath.Join("../..", target)); err != nil || (link[2] != "" && !anchors[target+link[2]]) {
				t.Errorf("%s links to %s%s, which is not there", name, link[1], link[2])
			}
		}
	}
}

func TestTheManualHasEveryCommandAndFlagAndNoOther(t *testing.T) {
	pages := manual(t)
	expectListed := func(name string) {
		if !regexp.MustCompile("`" + name + "[` ]").MatchString(pages["docs/commands.md"]) {
			t.Errorf("docs/commands.md lacks %s", name)
		}
	}
	// Cobra adds the first two as it runs, and the others are sha256sum's.
	flags := map[string]bool{"--help": true, "--version": true, "--check": true, "--ignore-missing": true}
	for _, cmd := range everyCommand(newRootCommand(&app{})) {
		if cmd.HasParent() {
			expectListed(strings.TrimPrefix(cmd.CommandPath(), "rosterbox "))
		}
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if name := "--" + flag.Name; !flags[name] {
				flags[name] = true
				expectListed(name)
			}
		})
	}
	for name, page := range pages {
		for _, flag := range regexp.MustCompile(`--[a-z][a-z-]*`).FindAllString(page, -1) {
			if !flags[flag] {
				t.Errorf("%s names %s, which no command has", name, flag)
			}
		}
	}
}
