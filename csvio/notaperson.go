package csvio

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

var (
	// totalWords start a totals line.
	totalWords = vocab.Table(map[bool]string{true: `total, totals, subtotal, sum, count, headcount, Summe, Gesamt, Gesamtsumme,
		Gesamtergebnis, Zwischensumme, Insgesamt, Anzahl, totaux, totales, suma, 合計, 総計, 小計, 計`})
	// countedWords make one where they follow a number. Alone, People is a department.
	countedWords = vocab.Table(map[bool]string{true: `employees, people, rows, records, users, members, workers, Mitarbeiter, Personen, salariés, employés, empleados`})
	// totalFillers may stand in one too.
	totalFillers = vocab.Table(map[bool]string{true: `grand, sub, of, number, all, in, active, staff, employee, row, record, affected,
		général, sous, de, des, nombre, general, der, 名, 人, 件`})
	// footerWords start the line that a report ends with.
	footerWords = vocab.Table(map[bool]string{true: `generated, printed, exported, report, page, end, confidential, erstellt, Seite`})
)

// isNotAPerson reports whether a line is a repeated header, a totals line, a
// ruler or a footer. In doubt it is a person: a bad row is reported, but one
// that is passed over would be absent from a full sync.
func (r *rowReader) isNotAPerson(l *sheet.Line) (bool, error) {
	if hasAddress(l) {
		return false, nil
	}
	if repeated, err := r.isHeader(l); repeated || err != nil {
		return repeated, err
	}
	return r.isSummary(l) || r.isAboutAGroup(l), nil
}

func hasAddress(l *sheet.Line) bool {
	return slices.ContainsFunc(l.Cells, func(s string) bool { return strings.Contains(s, "@") })
}

// loneGroups counts the lines that were left out for a cell which may only
// describe a membership. column is where the first has that cell.
type loneGroups struct {
	tally
	column int
}

var vacancyWords = vocab.StemsOf(`vacan, open, unfilled, TBD, TBH, TBA, vakant, offen, unbesetzt`)

// isAboutAGroup reports whether a line names only groups, beside unread cells
// that the line above lacks: a vacancy or a headcount, and not one more group of
// that person. A cell that describes the membership is no such cell, and nor is a date.
func (r *rowReader) isAboutAGroup(l *sheet.Line) bool {
	groups := false
	for _, src := range r.sources {
		if sheet.Trim(l.Cell(src.index)) != "" {
			if groups = src.field == plan.FieldGroups; !groups {
				return false
			}
		}
	}
	if !groups {
		return false
	}
	own, above := -1, sheet.Line{Cells: r.above}
	for i, text := range l.Cells {
		var column columns.Column
		if i < len(r.shape.Columns) {
			column = r.shape.Columns[i]
		}
		switch text = sheet.Trim(text); {
		case text == "" || column.Field != "" || text == sheet.Trim(above.Cell(i)):
		case vacancyWords.AnyOf(vocab.Words(text)):
			return true
		case column.Ignored || headers.IsAboutMembership(column.Header):
		case sheet.IsDigits(text) || !values.IsDate(text):
			own = i
		}
	}
	if own >= 0 && own < len(r.shape.Columns) && r.above != nil {
		if r.lone.add(l.Number); r.lone.count == 1 {
			r.lone.column = own
		}
	}
	return own >= 0
}

func (r *rowReader) noteLoneGroups() {
	if r.lone.count > 0 {
		r.grid.Notef("Groups without a person were not read (%s), because %s differs from the row above. If they are more groups of the person above, pass %s.",
			r.lone.tally, r.shape.Label(r.lone.column), r.shape.IgnoreFlag(r.lone.column))
	}
}

// isHeader reports whether a line is the header again. One with other columns
// starts a second table, whose rows would be misread.
func (r *rowReader) isHeader(l *sheet.Line) (bool, error) {
	same := 0
	for _, src := range r.sources {
		text := l.Cell(src.index)
		if header := r.shape.Columns[src.index].Header; header != "" && strings.EqualFold(sheet.Trim(text), header) {
			same++
		} else if values.IsIdentifier(src.field) && values.HasDigit(text) {
			return false, nil
		}
	}
	if same == len(r.sources) {
		return true, nil
	}
	fields, identifies, moved, swapped := 0, false, false, false
	for i, text := range l.Cells {
		if f := r.set.FieldOf(text); f != "" {
			fields++
			identifies = identifies || values.IsIdentifier(f)
			moved = moved || i >= len(r.shape.Columns) || f != r.set.FieldOf(r.shape.Columns[i].Header)
			swapped = swapped || slices.ContainsFunc(r.sources, func(src *source) bool { return src.index == i && src.field != f })
		}
	}
	if !identifies || fields < min(2, len(r.fields)) {
		return false, nil
	}
	// Right below a header of keys, some exports have a second one of labels.
	if len(r.rows) == 0 && r.shape.HeaderRow != 0 && !swapped && len(l.Cells) == r.shape.Width {
		return true, nil
	}
	if moved || slices.ContainsFunc(r.sources, func(src *source) bool {
		text := l.Cell(src.index)
		return sheet.Trim(text) != "" && r.set.FieldOf(text) == "" && sheet.WordKey(text) != sheet.WordKey(r.shape.Columns[src.index].Header)
	}) {
		return false, sheet.ErrorAt(l.Number, "this is the header of a second table, with other columns than the first. Save each table as a file of its own, and pass all the files to one command.")
	}
	return true, nil
}

// isSummary reports whether a line holds only numbers and the words of a total.
func (r *rowReader) isSummary(l *sheet.Line) bool {
	total, ruler := false, true
	for i, text := range l.Cells {
		if text = sheet.Trim(text); text == "" {
			continue
		}
		var field plan.Field
		if i < len(r.shape.Columns) {
			field = r.shape.Columns[i].Field
		}
		// Beside a ruler stand the signs of a row of units, such as $ or %.
		ruler = ruler && ((len(text) >= 3 && strings.Trim(text, "-=_+:` ") == "") || (field == "" && !values.HasDigit(text) && !strings.ContainsFunc(text, unicode.IsLetter)))
		// "total.example.com" is a mistyped address, and "SUM42" an ID.
		if values.IsIdentifier(field) && !strings.ContainsAny(text, " :") && sheet.IsPlainASCII(text) && strings.ContainsAny(text, "._-0123456789") && strings.ContainsFunc(text, unicode.IsLetter) {
			return false
		}
		words := strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) })
		if len(words) > 1 && l.Filled(0) == 1 && !values.IsPersonName(field) && footerWords[sheet.WordKey(words[0])] {
			return true
		}
		known, labelled := true, false
		for _, word := range words {
			key := sheet.WordKey(word)
			labelled = labelled || totalWords[key] || (countedWords[key] && (values.HasDigit(text) || values.IsIdentifier(field)))
			known = known && (totalWords[key] || countedWords[key] || totalFillers[key])
		}
		// "Sales total" is a label where an address or ID belongs, but "Sum Wong" is a name.
		if !known && (!labelled || !values.IsIdentifier(field)) {
			return false
		}
		// A label comes first: an ID followed by the surname Sum is a person.
		total = total || (labelled && (values.IsIdentifier(field) || l.Filled(i) == l.Filled(0) || !r.hasID(l)))
	}
	return total || ruler
}

func (r *rowReader) hasID(l *sheet.Line) bool {
	return slices.ContainsFunc(r.sources, func(src *source) bool { return values.IsIdentifier(src.field) && sheet.Trim(l.Cell(src.index)) != "" })
}
