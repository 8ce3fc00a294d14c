package csvio

import (
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// openDate is a date that waits for the file's order of day and month.
type openDate struct {
	// row is an index into the rows.
	row   int
	field plan.Field
	text  string
	parts values.DateParts
}

// settleDates fills in the open dates. Both date columns follow one order.
func (r *rowReader) settleDates() error {
	if len(r.openDates) == 0 {
		return nil
	}
	order := r.set.dateOrder
	if order == "" {
		var err error
		if order, err = r.findDateOrder(); err != nil {
			return err
		}
	}
	for _, d := range r.openDates {
		row := &r.rows[d.row]
		date, ok := d.parts.In(order)
		switch {
		case !ok:
			row.Problems = append(row.Problems, badValue(d.field, "%s is not a date in the order %s. %s", sheet.Quote(d.text), order, writeISO))
		case d.field == plan.FieldStartDate:
			row.StartDate = max(row.StartDate, date)
		default:
			row.EndDate = date
		}
	}
	return nil
}

const writeISO = "Write it as YYYY-MM-DD, with the year in full."

// findDateOrder returns the one order that the dates allow.
func (r *rowReader) findDateOrder() (values.DateOrder, error) {
	// The first dates that only day-first fits, that only month-first fits, and that both fit differently.
	var dayProof, monthProof, twoWays *openDate
	for i := range r.openDates {
		d := &r.openDates[i]
		asDay, dayOK := d.parts.In(values.DayFirst)
		asMonth, monthOK := d.parts.In(values.MonthFirst)
		switch {
		case dayOK && monthOK && asDay != asMonth && twoWays == nil:
			twoWays = d
		case dayOK && !monthOK && dayProof == nil:
			dayProof = d
		case monthOK && !dayOK && monthProof == nil:
			monthProof = d
		}
	}
	number := func(d *openDate) int { return r.rows[d.row].Number }
	if d := &r.openDates[0]; r.yearMayLead() {
		return "", sheet.ErrorAt(number(d), "the date %s may start or end with the year. Pass --date-order ymd, dmy or mdy.", sheet.Quote(d.text))
	}
	if dayProof != nil && monthProof != nil {
		return "", sheet.ErrorAt(number(dayProof), "the date %s has the day first, but %s in row %d has the month first. Correct one, or pass --date-order dmy or mdy to list the dates that do not fit.", sheet.Quote(dayProof.text), sheet.Quote(monthProof.text), number(monthProof))
	}
	order, proof := values.DayFirst, dayProof
	if monthProof != nil {
		order, proof = values.MonthFirst, monthProof
	}
	if proof != nil {
		r.grid.Notef("Dates were read as %s, the order of %s in row %d.", order, sheet.Quote(proof.text), number(proof))
	} else if twoWays != nil {
		asDay, _ := twoWays.parts.In(values.DayFirst)
		asMonth, _ := twoWays.parts.In(values.MonthFirst)
		return "", sheet.ErrorAt(number(twoWays), "the date %s could be %s or %s, and no other date settles it. Pass --date-order dmy for the first, or mdy for the second.", sheet.Quote(twoWays.text), asDay, asMonth)
	}
	return order, nil
}

// yearMayLead reports whether dates such as 24/03/31 could start with the
// year. Most do by the calendar alone, so it takes a further sign: a Japanese
// header, or first numbers that lie closer together than the last, as years do.
func (r *rowReader) yearMayLead() bool {
	low, high := r.openDates[0].parts, r.openDates[0].parts
	for _, d := range r.openDates {
		if _, ok := d.parts.In(values.YearFirst); !ok || len(d.parts[2]) != 2 {
			return false
		}
		for i, part := range d.parts {
			low[i], high[i] = min(low[i], part), max(high[i], part)
		}
	}
	span := func(i int) int { return 10*(int(high[i][0])-int(low[i][0])) + int(high[i][1]) - int(low[i][1]) }
	header := r.shape.Columns[r.shape.Index(r.openDates[0].field)].Header
	return span(0) < span(2) || strings.Contains(r.openDates[0].text, "-") ||
		strings.ContainsFunc(header, func(c rune) bool { return unicode.Is(unicode.Han, c) })
}
