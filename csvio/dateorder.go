package csvio

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// openDate is a date that waits for the file's order of day and month.
type openDate struct {
	// row is an index into the rows.
	row int
	*source
	text  string
	parts *values.DateParts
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
			row.Problems = append(row.Problems, badValue(d.field, "%s is not a date in the order %s. If the order is wrong, pass --date-order. %s", sheet.Quote(d.text), order, skipRemedy))
		case d.field == plan.FieldStartDate:
			row.StartDate = max(row.StartDate, date)
		default:
			row.EndDate = date
		}
	}
	return nil
}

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
		return "", sheet.ErrorAt(number(d), "the date %s may start or end with the year. Pass --date-order ymd if the year is first. Otherwise pass --date-order dmy or --date-order mdy.", sheet.Quote(d.text))
	}
	if dayProof != nil && monthProof != nil {
		return "", sheet.ErrorAt(number(dayProof), "the date %s has the day first, but %s in row %d has the month first. Pass --date-order dmy or --date-order mdy. The rows whose dates do not fit are then invalid.", sheet.Quote(dayProof.text), sheet.Quote(monthProof.text), number(monthProof))
	}
	order, proof := values.DayFirst, dayProof
	if monthProof != nil {
		order, proof = values.MonthFirst, monthProof
	}
	if proof != nil {
		r.grid.Describef("Dates were read as %s, the order of %s in row %d.", order, sheet.Quote(proof.text), number(proof))
	} else if twoWays != nil {
		asDay, _ := twoWays.parts.In(values.DayFirst)
		asMonth, _ := twoWays.parts.In(values.MonthFirst)
		return "", sheet.ErrorAt(number(twoWays), "the date %s could be %s or %s, and no other date settles it. Pass --date-order dmy for the first, or --date-order mdy for the second.", sheet.Quote(twoWays.text), asDay, asMonth)
	}
	return order, nil
}

// yearMayLead reports whether dates such as 24/03/15 could start with the year.
// Most could by the calendar alone, so the years must also be likely ones.
func (r *rowReader) yearMayLead() bool {
	thisYear, _ := strconv.Atoi(string(r.set.Today[:min(len(r.set.Today), 4)]))
	firsts, lasts := make([]int, len(r.openDates)), make([]int, len(r.openDates))
	for i, d := range r.openDates {
		if _, ok := d.parts.In(values.YearFirst); !ok || len(d.parts[2]) != 2 {
			return false
		}
		firsts[i], lasts[i] = values.FullYear(d.parts[0]), values.FullYear(d.parts[2])
	}
	span := func(years []int) int { return slices.Max(years) - slices.Min(years) }
	distance := func(years []int) (sum int) {
		for _, year := range years {
			sum += max(year-thisYear, thisYear-year)
		}
		return sum / len(years)
	}
	first := r.openDates[0]
	writtenSo := strings.Contains(first.text, "-") || strings.ContainsFunc(r.shape.Columns[first.index].Header, func(c rune) bool { return unicode.Is(unicode.Han, c) })
	// Years lie closer together than days do, not far in the future, and mostly near today.
	likely := slices.Max(firsts) <= thisYear+3 && distance(firsts) < distance(lasts)+2
	return writtenSo || span(firsts) < span(lasts) || likely
}
