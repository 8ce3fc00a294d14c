package web

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// rule is what CSS says of an element, as far as that changes what its cells
// mean. It has nil for what is not said.
type rule struct {
	hidden, struck *bool
	format         *sheet.NumberFormat
}

// over returns r, with what it leaves unsaid taken from weaker.
func (r rule) over(weaker rule) rule {
	return rule{cmp.Or(r.hidden, weaker.hidden), cmp.Or(r.struck, weaker.struck), cmp.Or(r.format, weaker.format)}
}

func isSet(b *bool) bool { return b != nil && *b }

var (
	// cssDeclaration takes a quoted value whole, as a number format may hold semicolons.
	cssDeclaration = regexp.MustCompile(`(?s)([\w-]+)\s*:((?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\\.|[^;])*)`)
	cssEscape      = regexp.MustCompile(`(?s)\\(?:00[0-9A-Fa-f]{2}|[1-9A-Fa-f][0-9A-Fa-f]{3}|.)`)
	cssComment     = regexp.MustCompile(`(?s)/\*.*?\*/|<!--|-->`)
	// cssSelector ends in a tag, a class or an ID, perhaps with the cells in it.
	cssSelector = regexp.MustCompile(`^(?:[^:\[+~]*?[\s>])??([\w-]*[.#]?[\w-]+)(?:[\s>]+(?:td|th|\*))?$`)
)

func parseRule(declarations string) rule {
	var r rule
	for _, d := range cssDeclaration.FindAllStringSubmatch(declarations, -1) {
		raw := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(d[2]), "!important"))
		switch value := strings.ToLower(raw); strings.ToLower(d[1]) {
		case "display":
			r.hidden = new(value == "none" || isSet(r.hidden))
		case "visibility":
			if value == "hidden" || value == "collapse" {
				r.hidden = new(true)
			}
		case "text-decoration", "text-decoration-line":
			r.struck = new(strings.Contains(value, "line-through") || isSet(r.struck))
		case "text-line-through": // Excel's own.
			r.struck = new(value != "none" || isSet(r.struck))
		case "mso-number-format":
			r.format = new(sheet.ParseNumberFormat(unquoteCSS(raw)))
		}
	}
	return r
}

// unquoteCSS reads a value as Excel writes it, with escapes of four digits.
func unquoteCSS(value string) string {
	if n := len(value); n >= 2 && value[0] == value[n-1] && (value[0] == '"' || value[0] == '\'') {
		value = value[1 : n-1]
	}
	return cssEscape.ReplaceAllStringFunc(value, func(escape string) string {
		if n, err := strconv.ParseUint(escape[1:], 16, 16); err == nil && len(escape) == 5 {
			return string(rune(n))
		}
		return escape[1:]
	})
}

// stylesheet holds rules by a simple selector: td, .gone, tr.gone or #row7.
// That is all that exports use, and far short of a browser.
type stylesheet map[string]rule

func (s stylesheet) read(css string) {
	depth := 0 // in an @media or the like, whose rules may not apply
	for block := range strings.SplitSeq(cssComment.ReplaceAllString(css, " "), "}") {
		opens := strings.Count(block, "{")
		if opens != 1 || depth > 0 {
			depth = max(depth+opens-1, 0)
			continue
		}
		selectors, declarations, _ := strings.Cut(block, "{")
		r := parseRule(declarations)
		if r == (rule{}) {
			continue
		}
		selectors = selectors[strings.LastIndexByte(selectors, ';')+1:] // after an @import
		for selector := range strings.SplitSeq(strings.ToLower(selectors), ",") {
			selector = strings.TrimSpace(selector)
			// A bare tag inside something else would be taken for every such tag.
			if m := cssSelector.FindStringSubmatch(selector); m != nil && (strings.ContainsAny(m[1], ".#") || !strings.ContainsAny(selector, ".#")) {
				s[m[1]] = r.over(s[m[1]])
			}
		}
	}
}

// ruleFor returns what the sheet says of an element, weakest selector first.
func (s stylesheet) ruleFor(tag, classes, id string) rule {
	r := s[tag]
	for class := range strings.FieldsSeq(strings.ToLower(classes)) {
		r = s[tag+"."+class].over(s["."+class].over(r))
	}
	if id != "" {
		id = "#" + strings.ToLower(id)
		r = s[tag+id].over(s[id].over(r))
	}
	return r
}
