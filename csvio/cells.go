package csvio

import (
	"fmt"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

func badValue(f plan.Field, format string, args ...any) plan.Problem {
	if f == fieldFullName {
		f = plan.FieldGivenName
	}
	return plan.Problem{Field: f, Code: plan.CodeBadValue, Message: fmt.Sprintf(format, args...)}
}

// isNameField reports whether a field's cells are names, of people or of groups.
func isNameField(f plan.Field) bool {
	return isPersonName(f) || f == plan.FieldGroups || f == plan.FieldOwnsGroups
}

func isPersonName(f plan.Field) bool {
	return f == plan.FieldGivenName || f == plan.FieldSurname || f == fieldFullName
}

// readCells appends the canonical text of each source to values, and puts problems on row.
func (r *rowReader) readCells(l *sheet.Line, row *plan.Row, values []string) ([]string, error) {
	r.shape.reach(len(l.Cells))
	for i, text := range l.Cells {
		if c := &r.shape.columns[i]; !c.used {
			c.used = sheet.Trim(text) != ""
		}
	}
	for _, src := range r.sources {
		text := r.cellText(l, src)
		if err := r.grid.CheckEncoding(l.Number, text, l.Cell(r.email)); err != nil {
			return nil, err
		}
		if fault := faultOf(text, src.field, l.Marks[src.index].Kind); fault != "" {
			problem := badValue(src.field, "%s", fault)
			if isGarbled(text) {
				problem.Garbled = strings.Clone(text)
			}
			row.Problems = append(row.Problems, problem)
			text = ""
		}
		// A copy lets go of the file's text, with its ignored columns.
		text = strings.Clone(text)
		if src.field == fieldFullName {
			given, surname := splitName(text, src.surnameFirst)
			row.SplitName = given != ""
			values = append(values, given, surname)
		} else {
			values = append(values, r.value(text, src, l, row))
		}
	}
	return values, nil
}

// cellText returns a cell cleaned of what no field wants.
func (r *rowReader) cellText(l *sheet.Line, src source) string {
	text := sheet.Trim(l.Cell(src.index))
	if !r.grid.Workbook {
		text = unwrapText(text)
	}
	if len(text) > 2 && text[0] == '\'' && text[len(text)-1] == '\'' && src.field == plan.FieldEmail {
		text = text[:len(text)-1] // Outlook puts addresses in single quotes.
	}
	text = sheet.Clean(unguard(text, isNameField(src.field)))
	if src.field == plan.FieldGroups || src.field == plan.FieldOwnsGroups {
		return joinLines(text, "; ")
	}
	return oneLine(text)
}

// faultOf says why a cell cannot be read, or returns "".
func faultOf(text string, f plan.Field, kind sheet.CellKind) string {
	switch {
	case kind == sheet.UnsavedCell:
		return "The cell is a formula whose result was not saved. Open the workbook in Excel and save it again."
	case kind == sheet.ErrorCell || isSpreadsheetError(text):
		return sheet.Quote(text) + " is a spreadsheet error, not a value. Mend the formula, or type the value in."
	case kind == sheet.RoundedCell:
		return "The cell is a number of more than 15 digits, and Excel keeps only 15. Format the column as text and enter it again."
	case kind == sheet.DateCell && f != plan.FieldStartDate && f != plan.FieldEndDate:
		return fmt.Sprintf("The spreadsheet turned this cell into a date (%s). Format the column as text and enter it again.", printable(text))
	case isGarbled(text):
		return sheet.Quote(text) + " is garbled: the text was once saved in the wrong encoding. Type it again, or export the file again as UTF-8."
	case hasControl(text):
		return sheet.Quote(text) + " holds a control character. Type it again; if the whole file looks like this, pass --encoding."
	}
	return ""
}

// value returns the canonical text of a cleaned cell.
func (r *rowReader) value(text string, src source, l *sheet.Line, row *plan.Row) string {
	switch f := src.field; {
	case text == "" || isPersonName(f):
		return text
	case f == plan.FieldStatus:
		return string(r.status(text, src, row))
	case f == plan.FieldGroups || f == plan.FieldOwnsGroups || f == plan.FieldAdminRole:
		// Here "none" is a value, and a group may be called Null.
		if isPlaceholder(text) && !sheet.IsLowerASCII(strings.ToLower(text)) {
			return ""
		}
		return text
	case isPlaceholder(text):
		return ""
	case f == plan.FieldEmail || f == plan.FieldNewEmail || f == plan.FieldTransferTo:
		return r.address(text, f, l.Marks[src.index].Link, l.Number)
	case f == plan.FieldStartDate || f == plan.FieldEndDate:
		date, open, ok := parseDate(text, r.grid.Date1904)
		if !ok {
			row.Problems = append(row.Problems, badValue(f, "%s is not a date. %s", sheet.Quote(text), writeISO))
			return ""
		} else if open != nil {
			r.openDates = append(r.openDates, openDate{len(r.rows), f, text, *open})
		}
		return string(date)
	case f == plan.FieldKeepAccount || f == plan.FieldWipe || f == plan.FieldWelcomeEmail:
		choice := choiceOf(text)
		if choice == "" {
			row.Problems = append(row.Problems, badValue(f, "%s is neither yes nor no. Write one of them, or leave the cell blank.", sheet.Quote(text)))
		}
		return string(choice)
	}
	return text
}

// choiceOf reads yes or no. A question mark is doubt, not punctuation.
func choiceOf(text string) plan.Choice {
	if strings.Contains(text, "?") {
		return ""
	}
	return choiceWords[sheet.WordKey(text)]
}

// address reads a cell that names someone. What the cell shows beats its link,
// which Excel keeps when the address is typed over.
func (r *rowReader) address(text string, f plan.Field, link string, row int) string {
	shown := address(text)
	switch {
	case link != "" && !strings.Contains(shown, "@") && isAddress(link):
		r.linked.add(row)
		return address(link)
	case link != "" && address(link) != shown:
		r.staleLinks.add(row)
	case f == plan.FieldTransferTo && !strings.Contains(shown, "@"):
		return text // An ID keeps its case.
	}
	return shown
}

func (r *rowReader) status(text string, src source, row *plan.Row) plan.Status {
	key := sheet.WordKey(text)
	if status, ok := r.set.statuses[key]; ok {
		return status
	}
	if status, ok := statusWords[key]; ok && !strings.Contains(text, "?") {
		return status
	}
	if choice := choiceOf(text); choice != "" && src.yes != "" {
		if (choice == plan.Yes) == (src.yes == plan.Active) {
			return plan.Active
		}
		return plan.Suspended
	}
	if !isPlaceholder(text) {
		row.Problems = append(row.Problems, plan.Problem{
			Field: plan.FieldStatus, Code: plan.CodeUnknownStatus,
			Message: fmt.Sprintf("%s is not a status. Correct the cell, or say what it means with --status-map %s, where STATUS is active, suspended, removed or keep (no change).", sheet.Quote(text), sheet.Quote(text+"=STATUS")),
		})
	}
	return ""
}
