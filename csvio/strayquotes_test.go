package csvio_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/plan"
)

// madeUpFile is a text roster in any order of columns, with any style of ID,
// some identifiers left blank, and rows that end anywhere after the person's own.
type madeUpFile struct {
	header    []string
	rows      [][]string
	separator string
	// who holds, for each row, an address or ID that is in it.
	who []string
}

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

func makeUpFile(r *rand.Rand) madeUpFile {
	f := madeUpFile{separator: pick(r, ",", ",", ", ", ";", "\t", "|")}
	keys := pick(r, []string{"Email"}, []string{"Employee ID"}, []string{"Email", "Employee ID"})
	f.header = slices.Concat(keys, []string{"Notes", "Status", "Last name", "Office"}[:1+r.IntN(4)])
	r.Shuffle(len(f.header), func(i, j int) { f.header[i], f.header[j] = f.header[j], f.header[i] })
	styles := []string{"100%[1]d", "%[1]d", "E-%05[1]d", "%[2]cSILVA", "%[2]cdiaz", "AB %[1]d", "社員%[2]c", "x%[2]c y"}
	style, mixed := pick(r, styles...), r.IntN(4) == 0
	for n := range 2 + r.IntN(5) {
		if mixed {
			style = pick(r, styles...)
		}
		values := map[string]string{
			"Email": fmt.Sprintf("p%d@example.com", n), "Employee ID": fmt.Sprintf(style, n+1, 'A'+n),
			"Notes": pick(r, "", "ask HR", "7"), "Status": pick(r, "active", "terminated", ""), "Last name": "de Wit", "Office": pick(r, "", "B12"),
		}
		key := pick(r, keys...)
		var row []string
		for _, h := range f.header {
			if h != key && r.IntN(4) == 0 {
				values[h] = ""
			}
			row = append(row, values[h])
		}
		last := slices.Index(f.header, key)
		f.rows, f.who = append(f.rows, row[:last+1+r.IntN(len(row)-last)]), append(f.who, values[key])
	}
	return f
}

func (f madeUpFile) text(lineEnd string) string {
	lines := []string{strings.Join(f.header, f.separator)}
	for _, row := range f.rows {
		lines = append(lines, strings.Join(row, f.separator))
	}
	return strings.Join(lines, lineEnd) + lineEnd
}

// lost returns who is in the file and in none of the rows.
func (f madeUpFile) lost(rows []plan.Row) []string {
	return slices.DeleteFunc(slices.Clone(f.who), func(who string) bool {
		return slices.ContainsFunc(rows, func(r plan.Row) bool { return r.Email == who || r.ExternalID == who })
	})
}

func TestNoRowVanishesBetweenStrayQuotes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var refused, noted int
	for range 3000 {
		f := makeUpFile(r)
		first := r.IntN(len(f.rows) - 1)
		opening, closing := f.rows[first], f.rows[first+1+r.IntN(len(f.rows)-first-1)]
		i, j := r.IntN(len(opening)), r.IntN(len(closing))
		opening[i], closing[j] = `"`+opening[i], closing[j]+`"`
		file := f.text(pick(r, "\n", "\r\n", "\r"))

		roster, layout, err := csvio.Read(strings.NewReader(file), "hr.csv", opts{})
		message := strings.Join(layout.Notes, " ")
		switch {
		case err != nil:
			message = err.Error()
			refused++
		case len(roster.Rows) == len(f.rows):
			t.Fatalf("the quotes enclose no line break in %q", file)
		default:
			noted++
		}
		if !strings.Contains(message, "quote") || !strings.Contains(message, fmt.Sprint("row ", first+2)) {
			t.Fatalf("no word of a quote in row %d of %q: %s", first+2, file, message)
		}
	}
	t.Logf("%d refused, %d noted", refused, noted)
	if refused < 2*noted {
		t.Errorf("only %d files were refused, and %d read with a note", refused, noted)
	}
}

func TestHonestCellsOfSeveralLinesAreRead(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		f := makeUpFile(r)
		notes := slices.Index(f.header, "Notes")
		for _, row := range f.rows {
			if notes < len(row) {
				row[notes] = `"` + pick(r,
					"12 Main St, Apt 2\nSpringfield, IL 62701\nUSA",
					"Hauptstraße 5\n10115 Berlin",
					"Flat 2\n14, Mill Lane, Leeds, LS1 4AB",
					"Dear HR,\n\nplease keep the account until May, thanks,\nAna",
					"Asked twice; no answer\nsee mail, then call",
					"Laptop: 13\"\" model\nBadge returned\n",
					"Cover:\nask ana@example.com first",
				) + `"`
			}
		}
		file := f.text("\n")
		roster, _, err := csvio.Read(strings.NewReader(file), "hr.csv", opts{})
		if err != nil {
			t.Fatalf("%q: %v", file, err)
		}
		if lost := f.lost(roster.Rows); len(lost) > 0 || len(roster.Rows) != len(f.rows) {
			t.Fatalf("%q lost %q:\n%s", file, lost, brief(roster.Rows))
		}
	}
}

func TestRowsBetweenStrayQuotesAreRefused(t *testing.T) {
	for name, file := range map[string]string{
		"short rows":     "Employee ID,Status,Notes,Manager\n1001,active\n1002,terminated,\"\n1003,terminated,\"\n1004,active\n",
		"IDs of letters": "Employee ID,Email,Status,Notes\nASILVA,ana@example.com,active,\nBBERG,bo@example.com,terminated,\"\nCDIAZ,,terminated,\"\n",
		"a list of IDs":  "Employee ID\n1001\n\"1002\n1003\"\n",
	} {
		t.Run(name, func(t *testing.T) { wantError(t, file, opts{}, "hr.csv row 3: ", "look like rows") })
	}
}

func TestLinesThatCannotBeRowsGetNoNote(t *testing.T) {
	for _, file := range []string{
		"email,home\na@x.com,\"12 Main St, Apt 2\nSpringfield, IL\"\n",
		"employee id,\"First\nname\",status\n7,Mia,active\n",
	} {
		if _, layout := mustRead(t, file, opts{}); len(layout.Notes) > 0 {
			t.Errorf("%q: %q", file, layout.Notes)
		}
	}
}

func TestAClosedQuoteIsNotBlamedForUnknownHeaders(t *testing.T) {
	const file = "Who,Handle,Dept\n\"Chen\nMia\",mchen,Sales\n"
	wantError(t, file, opts{}, "row 1: no column says who", "--column")
	wantRows(t, file, columns("external_id=Handle"), "2|mchen")
	wantError(t, "Who,Handle,Dept\n\"Chen,mchen,Sales\n", opts{}, "row 2: a quote opens")
}
