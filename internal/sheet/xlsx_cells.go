package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var linkFormula = regexp.MustCompile(`(?i)^=?HYPERLINK\("(mailto:[^"]+)"\s*[,;)]`)

// readCell returns the text of the cell that start opens.
func (s *worksheet) readCell(d *xml.Decoder, start xml.StartElement) (string, Mark, error) {
	c, err := readContent(d, "c")
	if err != nil {
		return "", Mark{}, err
	}
	var m Mark
	if link := linkFormula.FindStringSubmatch(c.formula); link != nil {
		m.Link = link[1]
	}
	kind := attr(start, "t")
	switch {
	case c.hasFormula && c.value == "" && (!c.hasValue || kind != "str"):
		m.Kind = UnsavedCell
		return "=" + c.formula, m, nil
	case c.value == "":
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(c.value))
		if err != nil || i < 0 || i >= len(s.book.strings) {
			return "", m, errDamaged
		}
		return s.book.strings[i], m, nil
	case kind == "b":
		return strings.ToUpper(strconv.FormatBool(isTrue(c.value))), m, nil
	case kind == "e":
		m.Kind = ErrorCell
	case kind == "d":
		m.Kind = DateCell
	case kind == "" || kind == "n":
		style, _ := strconv.Atoi(attr(start, "s"))
		c.value, m.Kind = s.book.showNumber(c.value, style)
	}
	return c.value, m, nil
}

// content is what a cell or a shared string holds.
type content struct {
	value, formula       string
	hasValue, hasFormula bool
}

// readContent reads to the end of an element. It joins runs of rich text, and
// leaves out the phonetic guides that Japanese Excel stores beside a name.
func readContent(d *xml.Decoder, element string) (content, error) {
	var c content
	var value, formula []byte
	var inside string
	var phonetic bool
	for {
		token, err := d.RawToken()
		if err != nil {
			return c, io.ErrUnexpectedEOF
		}
		switch t := token.(type) {
		case xml.StartElement:
			inside = t.Name.Local
			phonetic = phonetic || inside == "rPh"
			c.hasValue = c.hasValue || inside == "v"
			c.hasFormula = c.hasFormula || inside == "f"
		case xml.CharData:
			if inside == "f" {
				formula = append(formula, t...)
			} else if inside == "v" || (inside == "t" && !phonetic) {
				value = append(value, t...)
			}
		case xml.EndElement:
			inside = ""
			phonetic = phonetic && t.Name.Local != "rPh"
			if t.Name.Local == element {
				c.value, c.formula = unescape(string(value)), string(formula)
				return c, nil
			}
		}
	}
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

func readSharedStrings(data []byte) ([]string, error) {
	var shared []string
	err := eachElement(data, func(d *xml.Decoder, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		c, err := readContent(d, "si")
		shared = append(shared, c.value)
		return err
	})
	return shared, err
}

// eachElement visits each start tag. data need not be a whole document.
func eachElement(data []byte, visit func(*xml.Decoder, xml.StartElement) error) error {
	d := xml.NewDecoder(bytes.NewReader(data))
	for {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if e, ok := token.(xml.StartElement); ok {
			if err := visit(d, e); err != nil {
				return err
			}
		}
	}
}

func attr(e xml.StartElement, name string) string {
	if i := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return e.Attr[i].Value
	}
	return ""
}

func isTrue(s string) bool { return s == "1" || s == "true" }
