package values

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// DateOrder says how to read a date of three numbers.
type DateOrder string

// The values of --date-order.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

func (o DateOrder) String() string {
	return strings.NewReplacer("d", "/day", "m", "/month", "y", "/year").Replace(string(o))[1:]
}

// DateParts are the three numbers of a date as written.
type DateParts [3]string

var (
	// timeOfDay is dropped with its zone: the day is the one that HR wrote.
	timeOfDay = regexp.MustCompile(`(?i)(?:T|,?\s+(?:at\s+)?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?\s?m\.?|uhr)?\s*(?:[A-Z]{1,4})?\s*(?:[+-]\d\d?(?::?\d\d)?)?$`)
	serial    = regexp.MustCompile(`^(\d{5}|\d{7}|[01])(?:[.,]\d+)?$`)
	dateToken = regexp.MustCompile(`\d+|\pL+`)
	dateText  = regexp.MustCompile(`^[\d\pL][\d\pL\s,./'-]*$`)
)

// ParseDate reads a date. One whose order only the column can tell comes back
// as parts instead. A placeholder is a blank date.
func ParseDate(text string, date1904 bool) (date plan.Date, open *DateParts, ok bool) {
	if len(text) == len(time.DateOnly) && text[4] == '-' && text[7] == '-' {
		date, ok = DateParts{text[:4], text[5:7], text[8:]}.In(YearFirst)
		return date, nil, ok
	}
	if day, ok := directoryDate(text); ok {
		return day, nil, true
	}
	if text = norm.NFKC.String(text); strings.Contains(text, ":") {
		text = timeOfDay.ReplaceAllString(text, "")
	}
	if m := serial.FindStringSubmatch(text); m != nil {
		n, _ := strconv.ParseFloat(m[1], 64)
		t := sheet.SerialDate(min(n, sheet.LastSerial), date1904)
		date, ok = makeDate(t.Year(), int(t.Month()), t.Day())
		return date, nil, ok && (n == sheet.LastSerial || t.Year() <= 2100)
	}
	numbers, month, ok := dateTokens(text)
	var parts DateParts
	switch {
	case !ok:
		return "", nil, false
	case month == 0 && len(numbers) == 1 && len(text) == 8 && sheet.IsDigits(text):
		parts = DateParts{text[:4], text[4:6], text[6:]}
	case month != 0 && len(numbers) == 2 && len(numbers[0]) == 4:
		parts = DateParts{numbers[0], strconv.Itoa(month), numbers[1]}
	case month != 0 && len(numbers) == 2:
		parts = DateParts{numbers[1], strconv.Itoa(month), numbers[0]}
	case month != 0 || len(numbers) != 3:
		return "", nil, false
	case len(numbers[0]) == 4 || strings.Contains(text, "年"):
		parts = DateParts(numbers)
	default:
		parts = DateParts(numbers)
		return "", &parts, true
	}
	date, ok = parts.In(YearFirst)
	return date, nil, ok
}

// directoryDate reads Active Directory's count of tenths of microseconds since
// 1601, whose greatest stands for never. An account that expires at the end of a
// day holds the midnight after it, in the local time of whoever set it.
func directoryDate(text string) (plan.Date, bool) {
	const secondsTo1970 = 11644473600
	if len(text) < 18 {
		return "", false
	}
	ticks, err := strconv.ParseInt(text, 10, 64)
	if err != nil || ticks == math.MaxInt64 {
		return "", err == nil
	}
	t := time.Unix(ticks/1e7-secondsTo1970-1, 0)
	return makeDate(t.Year(), int(t.Month()), t.Day())
}

// dateTokens returns a date's numbers, and its month if that is a word.
func dateTokens(text string) (numbers []string, month int, ok bool) {
	if !dateText.MatchString(text) {
		return nil, 0, false
	}
	for _, token := range dateToken.FindAllString(text, -1) {
		if sheet.IsDigits(token) {
			numbers = append(numbers, token)
		} else if key := sheet.WordKey(token); MonthWords[key] != 0 && month == 0 {
			month = MonthWords[key]
		} else if !dateFillers[key] {
			return nil, 0, false
		}
	}
	return numbers, month, true
}

// In reads the parts in one order.
func (p DateParts) In(order DateOrder) (plan.Date, bool) {
	y, m, d := p[0], p[1], p[2]
	switch order {
	case DayFirst:
		d, m, y = p[0], p[1], p[2]
	case MonthFirst:
		m, d, y = p[0], p[1], p[2]
	case YearFirst:
	}
	if (len(y) != 2 && len(y) != 4) || len(m) > 2 || len(d) > 2 || !sheet.IsDigits(y) || !sheet.IsDigits(m) || !sheet.IsDigits(d) {
		return "", false
	}
	year, _ := strconv.Atoi(y)
	month, _ := strconv.Atoi(m)
	day, _ := strconv.Atoi(d)
	if len(y) == 2 {
		switch {
		case year == 0 && day == 0:
		case (year == 99 && month == 12 && day >= 30) || (year == 0 && month == 1 && day == 1):
			// These may be 9999-12-31 and 1900-01-01 cut short, and as end dates would remove someone.
			return "", false
		default:
			year = FullYear(y)
		}
	}
	return makeDate(year, month, day)
}

// makeDate returns a real day, or a blank for the days by which systems mean "none".
func makeDate(year, month, day int) (plan.Date, bool) {
	yearsEnd := (month <= 1 && day <= 2) || (month == 12 && day >= 30 && day <= 31)
	switch {
	case yearsEnd && (year <= 1904 || year >= 2999), year == 1970 && month == 1 && day == 1, year == 9999 && month <= 12:
		return "", true
	case year <= 1904 || year > 2200:
		return "", false
	}
	// Every month has 28 days, and most dates need no calendar.
	if month < 1 || month > 12 || day < 1 || day > 28 && time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Month() != time.Month(month) {
		return "", false
	}
	digit := func(n int) byte { return '0' + byte(n%10) }
	return plan.Date([]byte{digit(year / 1000), digit(year / 100), digit(year / 10), digit(year), '-', digit(month / 10), digit(month), '-', digit(day / 10), digit(day)}), true
}

// MonthWords gives the number of a month's name.
var MonthWords = vocab.Table(map[int]string{
	1:  `January, Jan, Januar, Jänner, janvier, janv, enero, ene`,
	2:  `February, Feb, Februar, février, févr, fév, febrero`,
	3:  `March, Mar, März, Maerz, Mrz, mars, marzo`,
	4:  `April, Apr, avril, avr, abril, abr`,
	5:  `May, Mai, mayo`,
	6:  `June, Jun, Juni, juin, junio`,
	7:  `July, Jul, Juli, juillet, juil, julio`,
	8:  `August, Aug, août, agosto, ago`,
	9:  `September, Sep, Sept, septembre, septiembre, setiembre`,
	10: `October, Oct, Oktober, Okt, octobre, octubre`,
	11: `November, Nov, novembre, noviembre`,
	12: `December, Dec, Dezember, Dez, décembre, diciembre, dic`,
})

// dateFillers are the words of a written date that say nothing more.
var dateFillers = vocab.Table(map[bool]string{true: `st, nd, rd, th, of, the, er, le, de, del, den, 年, 月, 日,
	Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday, Mon, Tue, Tues, Wed, Thu, Thur, Thurs, Fri, Sat, Sun,
	Montag, Dienstag, Mittwoch, Donnerstag, Freitag, Samstag, Sonntag, lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche,
	lunes, martes, miércoles, jueves, viernes, sábado, domingo`})

// IsDate reports whether a cell can be read as a date, in some order.
func IsDate(text string) bool {
	_, _, ok := ParseDate(text, false)
	return ok
}

// PossibleDays returns the days that text may be, or none if it is no date or a placeholder.
func PossibleDays(text string) (first, last plan.Date) {
	day, open, _ := ParseDate(text, false)
	if open == nil {
		return day, day
	}
	asDay, _ := open.In(DayFirst)
	asMonth, _ := open.In(MonthFirst)
	return min(cmp.Or(asDay, asMonth), cmp.Or(asMonth, asDay)), max(asDay, asMonth)
}

// FullYear reads a year of two digits.
func FullYear(digits string) int {
	year, _ := strconv.Atoi(digits)
	if year < 69 {
		return 2000 + year
	}
	return 1900 + year
}
