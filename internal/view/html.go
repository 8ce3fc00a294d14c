package view

import (
	"bufio"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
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

var addressBreaks = strings.NewReplacer("@", "<wbr>@", ".", ".<wbr>", "_", "_<wbr>")

// pageText is text from outside as HTML, in which addresses, dates and flags
// stay whole: a browser would break them at their hyphens. An address too long
// for a phone breaks only between its parts.
func pageText(text string) template.HTML {
	const longAddress = 34
	words := strings.Split(Safe(text), " ")
	for i, word := range words {
		words[i] = template.HTMLEscapeString(word)
		switch address := strings.Contains(word, "@"); {
		case address && len(word) > longAddress:
			words[i] = `<span class="whole long" title="` + words[i] + `">` + addressBreaks.Replace(words[i]) + `</span>`
		case address || strings.Count(word, "-") > 1:
			words[i] = `<span class="whole">` + words[i] + `</span>`
		}
	}
	return template.HTML(strings.Join(words, " "))
}
