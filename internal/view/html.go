package view

import (
	"bufio"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"strings"
)

var (
	//go:embed frame.html
	frameHTML string
	//go:embed frame.css
	frameCSS string
	//go:embed frame.js
	frameJS string
)

// document is a page with what makes it stand alone.
type document[T any] struct {
	Page   T
	Policy string
	CSS    template.CSS
	JS     template.JS
}

// writePage writes one self-contained page: complete without its script, and
// with a policy that forbids fetching anything, and style attributes too.
// content defines the templates "title" and "body", which are given page, and
// css adds to frame.css.
func writePage[T any](w io.Writer, content, css string, page T) error {
	funcs := template.FuncMap{"safe": Safe, "number": number, "text": pageText}
	tmpl, err := template.New("frame").Funcs(funcs).Parse(frameHTML + content)
	if err != nil {
		return err
	}
	// A browser hashes the text after turning CRLF, as in a Windows checkout, into LF.
	css, js := strings.ReplaceAll(frameCSS+css, "\r\n", "\n"), strings.ReplaceAll(frameJS, "\r\n", "\n")
	out := bufio.NewWriter(w)
	if err := tmpl.Execute(out, document[T]{
		Page: page,
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'; form-action 'none'",
			hashSource(css), hashSource(js)),
		CSS: template.CSS(css),
		JS:  template.JS(js),
	}); err != nil {
		return err
	}
	return out.Flush()
}

func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

var (
	// A browser would break these at their hyphens.
	addressOrDate = regexp.MustCompile(`\S*(?:@|\d{4}-\d\d-\d\d|\B--[a-z])\S*`)
	addressBreaks = strings.NewReplacer("@", "<wbr>@", ".", ".<wbr>", "_", "_<wbr>")
)

// pageText is text from outside as HTML, in which addresses, dates and flags
// stay whole. An address too long for a phone breaks only between its parts.
func pageText(text string) template.HTML {
	const longAddress = 34
	text = Safe(text)
	var out strings.Builder
	done := 0
	for _, at := range addressOrDate.FindAllStringIndex(text, -1) {
		out.WriteString(template.HTMLEscapeString(text[done:at[0]]))
		if word := template.HTMLEscapeString(text[at[0]:at[1]]); at[1]-at[0] > longAddress {
			out.WriteString(`<span class="whole long" title="` + word + `">` + addressBreaks.Replace(word) + `</span>`)
		} else {
			out.WriteString(`<span class="whole">` + word + `</span>`)
		}
		done = at[1]
	}
	return template.HTML(out.String() + template.HTMLEscapeString(text[done:]))
}
