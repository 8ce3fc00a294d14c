// Package web reads the tables of a web page as a browser shows them. It fetches
// nothing and runs no script.
package web

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

var errPageCutShort = errors.New("the web page ends inside a table, so it is cut short and rows may be missing. Get a fresh copy.")

// page reads the tables of a web page. It works on tokens: html.Parse would
// hold a tree many times the size of the file, and repair a page that is cut short
// without a word.
type page struct {
	file   *sheet.Grid
	styles stylesheet
	// inline holds the style attributes seen, as a few are repeated in every row.
	inline map[string]rule
	tables []*webTable
	count  sheet.CellCount
	// frames says that the page shows other files.
	frames bool

	// open holds the elements that are open, and table is the innermost table among them.
	open  []element
	table *webTable
	// text holds that of all cells, and gap the space or line break that is due
	// before more. A cell that has a table in it shares the text of that table's cells.
	text strings.Builder
	gap  byte
}

// element is an open element, with what it and those around it do to its text.
type element struct {
	tag            string
	hidden, struck bool
	format         *sheet.NumberFormat
}

func newPage(file *sheet.Grid) *page {
	// Excel marks a cell that has a comment with a link such as [1].
	return &page{file: file, styles: stylesheet{".msocomanch": {hidden: new(true)}}, inline: map[string]rule{}}
}

// read adds the tables of one document, or of a fragment of one.
func (p *page) read(text string) error {
	z := html.NewTokenizer(strings.NewReader(text))
	ended := false
	for {
		var err error
		switch kind := z.Next(); kind {
		case html.ErrorToken: // A string has no error but its end.
			if t := p.table; t != nil && !ended && (!t.implied || t.inRow) {
				return errPageCutShort
			}
			return p.closeFrom(0)
		case html.TextToken:
			p.readText(z.Text())
		case html.CommentToken:
			if comment := string(z.Text()); strings.Contains(comment, ":Date1904") || strings.Contains(comment, ":1904Date") {
				p.file.Date1904 = true
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			if err = p.checkEnclosed(z.Raw()); err == nil {
				err = p.startTag(z, kind == html.SelfClosingTagToken)
			}
			ended = ended && p.table == nil
		case html.EndTagToken:
			name, _ := z.TagName()
			tag := string(name)
			ended = ended || tag == "body" || tag == "html"
			err = p.endTag(tag)
		}
		if err != nil {
			return err
		}
	}
}

func (p *page) inCell() bool { return p.table != nil && p.table.inCell }

// checkEnclosed refuses a tag that runs over the end of its row, as it does from
// one stray quote in its attributes to the next.
func (p *page) checkEnclosed(raw []byte) error {
	if p.table == nil || bytes.IndexByte(raw[1:], '<') < 0 {
		return nil
	}
	if lower := bytes.ToLower(raw[1:]); bytes.Contains(lower, []byte("<tr")) && !bytes.Contains(lower, []byte("<table")) {
		return sheet.ErrorAt(max(p.table.Height, 1), "a tag is not closed, or has a stray quote, and so swallows the rows after it. Get a fresh copy, or ask for .xlsx or CSV.")
	}
	return nil
}

func (p *page) startTag(z *html.Tokenizer, closed bool) error {
	// An address in angle brackets, which the program did not escape.
	if raw := z.Raw(); isBareAddress(raw) {
		p.readText(raw)
		return nil
	}
	name, more := z.TagName()
	tag, a := string(name), readAttributes(z, more)
	switch tag {
	case "table", "thead", "tbody", "tfoot", "tr", "td", "th":
		return p.startTablePart(tag, a)
	case "col":
		if t := p.table; t != nil {
			t.addColumns(max(sheet.ParseCount(a.colspan), 1), isSet(p.ruleOf(tag, a).hidden))
		}
		return nil
	case "frameset", "frame":
		p.frames = true
		return nil
	case "br", "hr":
		p.gap = '\n'
		return nil
	case "area", "base", "colgroup", "embed", "img", "link", "meta", "param", "source", "track", "wbr":
		return nil
	case "p", "li", "option": // The next one ends it.
		if err := p.endTag(tag); err != nil {
			return err
		}
	case "input":
		if p.inCell() && !p.innermost().hidden {
			p.table.cell.control = a.inputText()
		}
		return nil
	case "a":
		if p.inCell() && sheet.HasMailto(a.href) && p.table.cell.Mark.Link == "" {
			p.table.cell.Mark.Link = a.href
		}
	}
	if isBlock(tag) {
		p.gap = '\n'
	}
	if closed {
		z.NextIsNotRawText() // as it would be after <script/>
		return nil
	}
	return p.push(tag, a)
}

func isBareAddress(tag []byte) bool {
	return bytes.IndexByte(tag, '@') >= 0 && !bytes.ContainsAny(tag, " \t\r\n=")
}

func isBlock(tag string) bool { return tag == "p" || tag == "div" || tag == "li" }

func (p *page) ruleOf(tag string, a attributes) rule {
	r := p.styles.ruleFor(tag, a.class, a.id)
	if a.style != "" {
		own, ok := p.inline[a.style]
		if !ok {
			if own = parseRule(a.style); len(p.inline) < 1000 {
				p.inline[a.style] = own
			}
		}
		r = own.over(r)
	}
	if a.hidden {
		r.hidden = new(true)
	}
	if a.numberFormat != "" {
		r.format = new(sheet.ParseNumberFormat(a.numberFormat))
	}
	return r
}

func (p *page) innermost() element {
	if len(p.open) == 0 {
		return element{}
	}
	return p.open[len(p.open)-1]
}

func (p *page) push(tag string, a attributes) error {
	if len(p.open) == sheet.MaxDepth {
		return sheet.ErrTooDeep
	}
	e, r := p.innermost(), p.ruleOf(tag, a)
	e.tag, e.format = tag, cmp.Or(r.format, e.format)
	e.hidden = e.hidden || isSet(r.hidden) || tag == "script" || tag == "style" || tag == "template"
	e.struck = e.struck || isSet(r.struck) || tag == "s" || tag == "strike" || tag == "del"
	p.open = append(p.open, e)
	return nil
}

// endTag closes the innermost element of a name, with all that is open inside
// it. Only a table's own tags reach out of a cell, and none out of its table.
func (p *page) endTag(tag string) error {
	if isBlock(tag) {
		p.gap = '\n'
	}
	for i, e := range slices.Backward(p.open) {
		switch {
		case e.tag == tag || (isCellTag(tag) && isCellTag(e.tag)):
			return p.closeFrom(i)
		case e.tag == "table" || (isCellTag(e.tag) && !isTablePart(tag)):
			return nil
		}
	}
	return nil
}

// closeFrom closes the open elements from the one at an index inwards.
func (p *page) closeFrom(index int) error {
	for len(p.open) > index {
		e := p.innermost()
		p.open = p.open[:len(p.open)-1]
		if err := p.endTablePart(e); err != nil {
			return err
		}
	}
	return nil
}

// readText adds text to the open cell, with its spaces as a browser shows them.
func (p *page) readText(text []byte) {
	e := p.innermost()
	if e.tag == "style" {
		p.styles.read(string(text))
	}
	if e.hidden || !p.inCell() {
		return
	}
	start := p.text.Len()
	for _, c := range text {
		if c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f' {
			p.gap = cmp.Or(p.gap, ' ')
			continue
		}
		if p.gap != 0 {
			p.text.WriteByte(p.gap)
			p.gap = 0
		}
		p.text.WriteByte(c)
	}
	if sheet.Trim(p.text.String()[start:]) != "" {
		p.table.cell.runs |= sheet.RunOf(e.struck)
	}
}
