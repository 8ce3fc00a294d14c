package csvio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

func badValue(f plan.Field, format string, args ...any) plan.Problem {
	if f == values.FieldFullName {
		f = plan.FieldGivenName
	}
	return plan.Problem{Field: f, Code: plan.CodeBadValue, Message: fmt.Sprintf(format, args...)}
}

// skipRemedy ends the message of a row that only HR can fix.
const skipRemedy = "Until the file is fixed, --skip-invalid applies the other rows and leaves this person unchanged."

// remedy says what the admin can do about a cell that cannot be read. Ignoring
// its column is offered only where that changes nobody's access.
func (r *rowReader) remedy(src *source) string {
	decides := values.IsIdentifier(src.field) || src.field == plan.FieldStatus || src.field == plan.FieldStartDate || src.field == plan.FieldEndDate
	leaversChoice := src.field == plan.FieldTransferTo || src.field == plan.FieldKeepAccount || src.field == plan.FieldWipe
	if decides || leaversChoice || r.set.Maps(src.field) {
		return skipRemedy
	}
	return fmt.Sprintf("%s To do without this column, pass %s.", skipRemedy, r.shape.IgnoreFlag(src.index))
}

// readCells puts the value of each field on row, or its problem.
func (r *rowReader) readCells(l *sheet.Line, row *plan.Row) error {
	r.shape.Reach(len(l.Cells))
	for i, text := range l.Cells {
		if c := &r.shape.Columns[i]; !c.Used {
			c.Used = sheet.Trim(text) != ""
		}
	}
	for _, f := range r.fields {
		cells := f.cells
		for i := range cells {
			c := &cells[i]
			c.text = r.cellText(l, c.source)
			if check := r.grid.CheckEncoding; check != nil {
				if err := check(l.Number, c.text, l.Cell(r.email)); err != nil {
					return err
				}
			}
		}
		// A copy lets go of the file's text, with its ignored columns. A date is new text already.
		switch f.name {
		case plan.FieldStatus:
			if len(cells) > 1 && r.set.Maps(plan.FieldStatus) {
				row.Status = r.readStrictest(cells, l, row)
			} else {
				row.Status = r.readStatus(cells, l, row)
			}
		case plan.FieldGroups:
			row.Groups = strings.Clone(r.readGroups(cells, l, row))
		case plan.FieldStartDate:
			row.StartDate = plan.Date(r.readLatest(cells, l, row))
		case plan.FieldEndDate:
			row.EndDate = plan.Date(r.value(r.firstFilled(cells, l, row), l, row))
		case plan.FieldPersonalEmail:
			// It decides nothing, so a cell that is no address never holds up its row.
			if values.IsAddress(cells[0].text) {
				row.PersonalEmail = strings.Clone(sheet.Printable(values.Address(cells[0].text)))
			}
		case values.FieldFullName:
			c := r.firstFilled(cells, l, row)
			r.seeRemark(values.RemarkOnName(c.text))
			given, surname := values.SplitName(strings.Clone(c.text), c.surnameFirst)
			row.GivenName, row.Surname, row.SplitName = given, surname, given != ""
		default:
			setField(row, f.name, strings.Clone(r.value(r.firstFilled(cells, l, row), l, row)))
		}
	}
	return nil
}

// cell is the cleaned text of one source in a line.
type cell struct {
	*source
	text string
}

// isSound reports whether a cell can be read, and else puts the problem on row.
func (c cell) isSound(r *rowReader, l *sheet.Line, row *plan.Row) bool {
	fault := faultOf(c.text, c.field, l.Marks[c.index].Kind)
	if fault != "" {
		problem := badValue(c.field, "%s %s", fault, r.remedy(c.source))
		if values.IsGarbled(c.text) {
			problem.Garbled = strings.Clone(c.text)
		}
		row.Problems = append(row.Problems, problem)
	}
	return fault == ""
}

// firstFilled returns the first cell that says something, or a blank one. A
// cell that cannot be read is no blank for the next to fill.
func (r *rowReader) firstFilled(cells []cell, l *sheet.Line, row *plan.Row) cell {
	for _, c := range cells {
		if !r.mayFill(c, l) {
			continue
		}
		if !c.isSound(r, l, row) {
			break
		}
		if !values.IsBlank(c.text, c.field) {
			return c
		}
	}
	return cell{source: cells[0].source}
}

// mayFill keeps an address on a strange domain from standing in for a blank
// one: a private address, or a login such as mia@corp.local, to which a row's
// ID would move the account. A login that is all that a row has still counts.
func (r *rowReader) mayFill(c cell, l *sheet.Line) bool {
	column := &r.shape.Columns[c.index]
	if column.Domains == nil || column.Domains[values.DomainOf(c.text)] {
		return true
	}
	return !column.Weak && !slices.ContainsFunc(r.sources, func(src *source) bool {
		return values.IsIdentifier(src.field) && src.field != plan.FieldEmail && !values.IsPlaceholder(sheet.Trim(l.Cell(src.index)))
	})
}

// readLatest returns the latest of a row's start dates: a rehire has two.
// Those that wait for the file's date order join in later.
func (r *rowReader) readLatest(cells []cell, l *sheet.Line, row *plan.Row) (latest string) {
	for _, c := range cells {
		if c.isSound(r, l, row) && !values.IsBlank(c.text, c.field) {
			latest = max(latest, r.value(c, l, row))
		}
	}
	return latest
}

// cellText returns a cell cleaned of what no field wants.
func (r *rowReader) cellText(l *sheet.Line, src *source) string {
	text := sheet.Trim(l.Cell(src.index))
	if text == "" || text[0] != '=' && text[0] != '\'' && sheet.IsPlainASCII(text) {
		return text
	}
	if !r.grid.Workbook {
		text = values.UnwrapText(text)
	}
	if len(text) > 2 && text[0] == '\'' && text[len(text)-1] == '\'' && src.field == plan.FieldEmail {
		text = text[:len(text)-1] // Outlook puts addresses in single quotes.
	}
	text = sheet.Clean(values.Unguard(text, values.IsNameField(src.field)))
	if src.field == plan.FieldGroups || src.field == plan.FieldOwnsGroups {
		return values.JoinLines(text, "; ")
	}
	return values.OneLine(text)
}

// faultOf says why a cell cannot be read, or returns "".
func faultOf(text string, f plan.Field, kind sheet.CellKind) string {
	switch {
	case kind == sheet.UnsavedCell:
		return "The cell is a formula whose result was not saved. Opening the workbook in Excel and saving it fixes that."
	case kind == sheet.ErrorCell || values.IsSpreadsheetError(text):
		return sheet.Quote(text) + " is a spreadsheet error, not a value."
	case kind == sheet.RoundedCell:
		return "The cell is a number of more than 15 digits, and Excel keeps only 15. The column should be formatted as text."
	case kind == sheet.DateCell && f != plan.FieldStartDate && f != plan.FieldEndDate:
		return fmt.Sprintf("The spreadsheet turned this cell into a date (%s). The column should be formatted as text.", sheet.Printable(text))
	case sheet.IsPlainASCII(text):
	case values.IsGarbled(text):
		return sheet.Quote(text) + " is garbled: the text was once saved in the wrong encoding."
	case values.HasControl(text):
		return sheet.Quote(text) + " contains a control character. If the whole file looks like this, pass --encoding."
	}
	return ""
}

// value returns the canonical text of a cell that is sound and not blank.
func (r *rowReader) value(c cell, l *sheet.Line, row *plan.Row) string {
	text := c.text
	switch f := c.field; {
	case text == "":
	case f == plan.FieldTransferTo && strings.EqualFold(text, "none"):
		return "none"
	case f == plan.FieldEmail || f == plan.FieldNewEmail || f == plan.FieldTransferTo:
		return r.address(text, f, l.Marks[c.index].Link, l.Number)
	case f == plan.FieldStartDate || f == plan.FieldEndDate:
		return string(r.date(c, row))
	case f == plan.FieldKeepAccount || f == plan.FieldWipe || f == plan.FieldWelcomeEmail:
		choice := values.ChoiceOf(text)
		if choice == "" {
			row.Problems = append(row.Problems, badValue(f, "%s is neither yes nor no. %s", sheet.Quote(text), r.remedy(c.source)))
		}
		return string(choice)
	}
	return text
}

// parsedDate is a cell's date, or its parts if their order is open.
type parsedDate struct {
	date plan.Date
	open *values.DateParts
}

// date reads a date. A large roster has few different ones, so its rows share them.
func (r *rowReader) date(c cell, row *plan.Row) plan.Date {
	const mostRemembered = 20_000
	d, ok := r.dates[c.text]
	if !ok {
		if d.date, d.open, ok = values.ParseDate(c.text, r.grid.Date1904); !ok {
			row.Problems = append(row.Problems, badValue(c.field, "%s is not a date, such as 2026-03-14. %s", sheet.Quote(c.text), r.remedy(c.source)))
			return ""
		}
		if len(r.dates) < mostRemembered {
			r.dates[c.text] = d
		}
	}
	if d.open != nil {
		r.openDates = append(r.openDates, openDate{len(r.rows), c.source, c.text, d.open})
	}
	return d.date
}

// address reads a cell that names someone. What the cell shows beats its link,
// which Excel keeps when the address is typed over.
func (r *rowReader) address(text string, f plan.Field, link string, row int) string {
	shown := values.Address(text)
	switch {
	case link != "" && !strings.Contains(shown, "@") && values.IsAddress(link):
		r.linked.add(row)
		return values.Address(link)
	case link != "" && values.Address(link) != shown:
		r.staleLinks.add(row)
	case f == plan.FieldTransferTo && !strings.Contains(shown, "@"):
		return text // An ID keeps its case.
	}
	return shown
}
