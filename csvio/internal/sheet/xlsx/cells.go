package xlsx

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

var linkFormula = regexp.MustCompile(`(?i)^=?HYPERLINK\("(mailto:[^"]+)"\s*[,;)]`)

// formulaLink returns the target of a formula that makes a mailto: link, or "".
func formulaLink(formula string) string {
	if link := linkFormula.FindStringSubmatch(formula); link != nil {
		return link[1]
	}
	return ""
}

// readCell returns the text of the cell that start opens.
func (s *worksheet) readCell(d *decoder, start xml.StartElement) (string, sheet.Mark, error) {
	c, err := readContent(d, "c")
	if err != nil {
		return "", sheet.Mark{}, err
	}
	var style sheet.CellStyle
	if i, _ := strconv.Atoi(attr(start, "s")); i >= 0 && i < len(s.book.styles) {
		style = s.book.styles[i]
	}
	m := sheet.Mark{Link: formulaLink(c.formula)}
	shown := richText{c.value, sheet.CellRun}
	switch kind := attr(start, "t"); {
	case c.inline.text != "" && (kind == "inlineStr" || c.value == ""):
		shown = c.inline // Some programs write the value as well.
	case c.hasFormula && c.value == "" && (!c.hasValue || kind != "str"):
		shown.text, m.Kind = "="+c.formula, sheet.UnsavedCell
	case c.value == "":
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(c.value))
		if err != nil || i < 0 || i >= len(s.book.strings) {
			return "", m, sheet.ErrDamaged
		}
		shown = s.book.strings[i]
	case kind == "b":
		shown.text = sheet.ShowBoolean(c.value)
	case kind == "e":
		m.Kind = sheet.ErrorCell
	case kind == "d":
		m.Kind = sheet.DateCell
	case kind == "" || kind == "n":
		shown.text, m.Kind = style.Format.Show(c.value, s.book.date1904)
	}
	m.Strike = shown.runs.Strike(style.Struck)
	return shown.text, m, nil
}

// richText is text whose stretches may have fonts of their own.
type richText struct {
	text string
	runs sheet.Runs
}

// content is what a cell or a shared string holds.
type content struct {
	value, formula       string
	inline               richText
	hasValue, hasFormula bool
}

// readContent reads to the end of an element. It joins runs of rich text, and
// leaves out the phonetic guides that Japanese Excel stores beside a name.
func readContent(d *decoder, element string) (content, error) {
	var c content
	var value, formula, text []byte
	var inside string
	var phonetic bool
	run := sheet.CellRun
	for {
		token, err := d.Token()
		if err != nil {
			return c, damaged(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			switch inside = t.Name.Local; inside {
			case "rPh":
				phonetic = true
			case "v":
				c.hasValue = true
			case "f":
				c.hasFormula = true
			case "r":
				run = sheet.CellRun
			case "rPr":
				run = sheet.PlainRun
			case "strike":
				run = sheet.RunOf(isOn(attr(t, "val")))
			}
		case xml.CharData:
			switch {
			case inside == "f":
				formula = append(formula, t...)
			case inside == "v":
				value = append(value, t...)
			case inside == "t" && !phonetic:
				if text = append(text, t...); len(bytes.TrimSpace(t)) > 0 {
					c.inline.runs |= run
				}
			}
		case xml.EndElement:
			inside = ""
			phonetic = phonetic && t.Name.Local != "rPh"
			if t.Name.Local == element {
				c.value, c.inline.text, c.formula = unescape(string(value)), unescape(string(text)), string(formula)
				return c, nil
			}
		}
	}
}

func readSharedStrings(data []byte) ([]richText, error) {
	var shared []richText
	err := eachElement(data, func(d *decoder, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		c, err := readContent(d, "si")
		shared = append(shared, c.inline)
		return err
	})
	return shared, err
}

var escapedRune = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape reads the form _x000D_, in which a workbook holds what XML cannot.
func unescape(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return escapedRune.ReplaceAllStringFunc(s, func(escape string) string {
		n, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(n))
	})
}
