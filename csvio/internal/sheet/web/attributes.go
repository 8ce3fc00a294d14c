package web

import (
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// attributes are those of a tag that matter here.
type attributes struct {
	class, id, style, href string
	hidden                 bool
	colspan, rowspan       string
	// kind, value and checked are those of an <input>.
	kind, value string
	checked     bool
	// What spreadsheets add to a cell: its number with its format, or its text.
	number, numberFormat, text string
	isText                     bool
}

func readAttributes(z *html.Tokenizer, more bool) attributes {
	var a attributes
	for more {
		var key, value []byte
		key, value, more = z.TagAttr()
		switch string(key) {
		case "class":
			a.class = string(value)
		case "id":
			a.id = string(value)
		case "style":
			a.style = string(value)
		case "href":
			a.href = string(value)
		case "type":
			a.kind = strings.ToLower(string(value))
		case "value":
			a.value = string(value)
		case "checked":
			a.checked = true
		case "hidden":
			a.hidden = true
		case "colspan", "span":
			a.colspan = string(value)
		case "rowspan":
			a.rowspan = string(value)
		case "x:num", "sdval":
			a.number = string(value)
		case "sdnum": // LibreOffice puts two languages before the format.
			if parts := strings.SplitN(string(value), ";", 3); len(parts) == 3 {
				a.numberFormat = parts[2]
			}
		case "x:str":
			a.text, a.isText = strings.TrimPrefix(string(value), "'"), true
		}
	}
	return a
}

// inputText is what a form's control shows. ASP.NET draws yes and no as a checkbox.
func (a attributes) inputText() string {
	switch a.kind {
	case "checkbox":
		return sheet.ShowBoolean(strconv.FormatBool(a.checked))
	case "", "text", "email", "date", "number":
		return a.value
	}
	return ""
}
