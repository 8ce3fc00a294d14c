package sheet

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// NumberFormat is as much of a cell's format as changes what its number means.
type NumberFormat struct {
	Date bool
	// Pattern is set for a format that makes an ID of a number, such as 00000
	// or "E"-0000. Its items are 0, # or, after an apostrophe, literal text.
	Pattern []string
}

// LastSerial is 9999-12-31.
const LastSerial = 2_958_465

// Show returns a number as its cell means it: a date in ISO form, an ID
// with its zeros, or else plain digits without grouping or exponent.
func (format NumberFormat) Show(value string, date1904 bool) (string, CellKind) {
	n, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil {
		return value, PlainCell
	}
	if format.Date && n >= 0 && n < LastSerial+1 {
		return SerialDate(n, date1904).Format(time.DateOnly), DateCell
	}
	if math.Abs(n) >= 1e15 {
		return value, RoundedCell
	}
	if n != math.Trunc(n) {
		// Excel shows 15 digits, which hides the noise of binary fractions.
		n, _ = strconv.ParseFloat(strconv.FormatFloat(n, 'e', 14, 64), 64)
	}
	digits := strconv.FormatFloat(n, 'f', -1, 64)
	if format.Pattern != nil && IsDigits(digits) {
		return FillPattern(format.Pattern, digits), PlainCell
	}
	return digits, PlainCell
}

// SerialDate returns the day of a serial that is not negative.
func SerialDate(serial float64, date1904 bool) time.Time {
	const halfSecond = 0.5 / 86400 // A computed midnight may fall just short.
	t, _ := excelize.ExcelDateToTime(math.Floor(serial+halfSecond), date1904)
	return t
}

// formatToken is quoted text, an escape or padding, a colour or locale, or one character.
var formatToken = regexp.MustCompile(`(?s)"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|.`)

// ParseNumberFormat reads one of Excel's format codes, such as 00000 or yyyy-mm-dd.
func ParseNumberFormat(code string) NumberFormat {
	// Excel's own limit, which keeps a format from blowing up each of its cells.
	if utf8.RuneCountInString(code) > 255 {
		return NumberFormat{}
	}
	// SpreadsheetML and web pages have names for the usual formats.
	switch strings.ToLower(code) {
	case "general date", "long date", "medium date", "short date":
		return NumberFormat{Date: true}
	case "general number", "standard", "fixed", "scientific", "percent", "currency", "euro currency",
		"long time", "medium time", "short time", "yes/no", "true/false", "on/off":
		return NumberFormat{}
	}
	var pattern []string
	amount := false
	for _, token := range formatToken.FindAllString(code, -1) {
		if token == ";" {
			break
		}
		switch c := token[0]; {
		case c == '"':
			pattern = append(pattern, "'"+strings.Trim(token, `"`))
		case c == '\\':
			pattern = append(pattern, "'"+token[1:])
		case c == '_' || c == '*' || c == '[':
		case strings.EqualFold(token, "general"):
			pattern = append(pattern, "#")
		case strings.ContainsAny(token, "yYdDmM"):
			return NumberFormat{Date: true}
		case c == '0' || c == '#':
			pattern = append(pattern, token)
		case strings.ContainsAny(token, ".,%?@+"):
			amount = true
		default:
			pattern = append(pattern, "'"+token)
		}
	}
	if amount || !slices.ContainsFunc(pattern, isDigitPlace) {
		return NumberFormat{}
	}
	return NumberFormat{Pattern: pattern}
}

func isDigitPlace(item string) bool { return item == "0" || item == "#" }

// FillPattern puts digits into a pattern from the right. The first place takes all that are left.
func FillPattern(pattern []string, digits string) string {
	first := slices.IndexFunc(pattern, isDigitPlace)
	out := make([]string, len(pattern))
	for i, item := range slices.Backward(pattern) {
		switch {
		case !isDigitPlace(item):
			out[i] = item[1:]
		case digits == "" && item == "0":
			out[i] = "0"
		case i == first:
			out[i] = digits
		case digits != "":
			digits, out[i] = digits[:len(digits)-1], digits[len(digits)-1:]
		}
	}
	return strings.Join(out, "")
}

// OnlyPads reports whether the format does nothing but put zeros before a number.
func (format NumberFormat) OnlyPads() bool {
	return format.Pattern != nil && !slices.ContainsFunc(format.Pattern, func(item string) bool { return item != "0" })
}

// ShowBoolean writes a yes-or-no cell as Excel shows it.
func ShowBoolean(value string) string {
	return strings.ToUpper(strconv.FormatBool(value == "1" || value == "true"))
}
