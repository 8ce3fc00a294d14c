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

	"github.com/rosterbox/rosterbox/plan"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// document is a page with what makes it stand alone.
type document struct {
	page
	Policy string
	CSS    template.CSS
	JS     template.JS
}

// HTML writes a plan as one self-contained page, for sign-off. The page is
// complete without its script, and its policy forbids fetching anything.
func HTML(w io.Writer, p *plan.Plan) error {
	tmpl, err := template.New("page").Funcs(template.FuncMap{"safe": Safe, "number": number}).Parse(pageHTML)
	if err != nil {
		return err
	}
	// A browser hashes the text after turning CRLF, as in a Windows checkout, into LF.
	css, js := strings.ReplaceAll(pageCSS, "\r\n", "\n"), strings.ReplaceAll(pageJS, "\r\n", "\n")
	out := bufio.NewWriter(w)
	if err := tmpl.Execute(out, document{
		page: pageOf(p),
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
