package csvio_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/plan"
)

const outOfLine = "!:bad_value"

func TestRowsOutOfLine(t *testing.T) {
	const (
		salaries = "email,Salary,Last review,End date\na@x.com,87000,2026-03-20,\nc@x.com,76000,2026-04-02,\n"
		hires    = "email,surname,Hire Date,End date\na@x.com,Diaz,2021-03-14,\nc@x.com,Roy,2019-07-01,\n"
		remarks  = "email,status,Notes\na@x.com,Active,new desk\nc@x.com,Active,\n"
		teams    = "email,surname,groups,Site\na@x.com,Diaz,Sales,Leeds\nc@x.com,Roy,Sales,Leeds\n"
		trimmed  = "email,Team,status,End date\na@x.com,IT,Active\nc@x.com,IT,Active\nd@x.com,HR,Terminated,2026-01-02\n"
		reviews  = "email,Site,Salary,Last review,End date\na@x.com,Leeds,87000,2026-03-20\nc@x.com,York,76000,2026-04-02\nd@x.com,York,500,2026-04-02\n"
		grades   = "email,Grade,Cost centre,Last review,End date\na@x.com,7,200,2026-03-20\nc@x.com,9,310,2026-04-02\nd@x.com,9,,2026-04-02\n"
		padded   = "email,Hire Date,End date\na@x.com,2021-03-14,,\nc@x.com,2019-07-01,,\n"
		leavers  = "email,Hire Date,End date\na@x.com,2021-03-14,2026-01-02\nc@x.com,2019-07-01,2026-01-02\n"
	)
	for _, tc := range []struct{ name, file, row, want string }{
		{"a comma in an amount", salaries, "b@x.com,98,000,2026-03-14,", outOfLine},
		{"two of them", salaries, "b@x.com,1,098,000,2026-03-14,", outOfLine},
		{"a decimal comma", salaries, "b@x.com,9800,5,2026-03-14,", outOfLine},
		{"a doubled separator", hires, "b@x.com,Park,,2020-01-06,", outOfLine},
		{"a lost separator", hires, "b@x.com,Park,2026-05-31", outOfLine},
		{"a lost separator among padded rows", padded, "b@x.com,2026-05-31,", outOfLine},
		{"a lost name moves the groups", teams, "b@x.com,Sales,Leeds", outOfLine},
		{"a lost cell where others are left off", trimmed, "b@x.com,Terminated", outOfLine},
		{"a comma in an amount where cells are left off", reviews, "b@x.com,York,98,000,2026-03-14", outOfLine},
		{"a comma in a name there", reviews, "b@x.com,Austin, TX,98000,2026-03-14", outOfLine},
		{"two rows on one line", remarks, "b@x.com,Active,ask d@x.com,Terminated,", outOfLine},

		{"a comma in a last remark", remarks, "b@x.com,Active,new desk, by the window", "active"},
		{"empty cells added", salaries, "b@x.com,98000,2026-03-14,2026-05-31,,", "2026-05-31"},
		{"a leaver where cells are left off", reviews, "b@x.com,York,980,2026-03-14,2026-05-31", "2026-05-31"},
		{"a grade beside a cost centre", grades, "b@x.com,12,100,,2026-05-31", "2026-05-31"},
		{"an empty cell left off", remarks, "b@x.com,Terminated", "removed"},
		{"one that no other row leaves empty", teams, "b@x.com,Park,Legal", "Park|Legal"},
		{"the only row without an end date", leavers, "b@x.com,2020-01-06", "2020-01-06"},
		{"an unknown status keeps its own message", trimmed, "b@x.com,IT,On leave", "!status:unknown_status"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			rows, _ := mustRead(t, tc.file+tc.row+"\n", opts{})
			last := len(rows) - 1
			if got, want := brief(rows[last:]), fmt.Sprintf("%d|b@x.com|%s", last+2, tc.want); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			if others := brief(rows[:last]); strings.Contains(others, "!") {
				t.Errorf("other rows are invalid:\n%s", others)
			}
		})
	}
}

func TestALoneShortRow(t *testing.T) {
	const dates = "Email,Hire Date,Termination Date,Last Review\na@x.com,2020-01-06,,2026-03-01\nc@x.com,2022-05-02,,2026-03-01\n"
	const words = "Email,Team,Status,Notes\na@x.com,IT,Active,new\nc@x.com,IT,,\n"
	for _, tc := range []struct{ file, short, want string }{
		{dates, "b@x.com,2021-02-01,2026-03-01", "4|b@x.com|!:bad_value"},
		{dates, "b@x.com,2021-02-01,", "4|b@x.com|2021-02-01"},
		{words, "b@x.com,Terminated,", "4|b@x.com|!:bad_value"},
		{words, "b@x.com,IT,Terminated", "4|b@x.com|removed"},
		{words, "b@x.com", "4|b@x.com"},
	} {
		rows, layout := mustRead(t, tc.file+tc.short+"\n", opts{})
		if got := brief(rows[2:]); got != tc.want {
			t.Errorf("%s: got %s, want %s", tc.short, got, tc.want)
		}
		if len(rows[2].Problems) == 0 {
			wantNote(t, layout, "in row 4")
		}
	}
}

func TestAHeaderOutOfLine(t *testing.T) {
	for _, tc := range []struct{ name, file, flags, want string }{
		{"an extra separator", "email,,Hire Date,End date\na@x.com,2021-03-14,\nb@x.com,2020-01-06,2026-05-31\n",
			"start_date=2 end_date=3", "2|a@x.com|2021-03-14\n3|b@x.com|2020-01-06|2026-05-31"},
		{"a comma in a header", "email,Site (town, country),End date\na@x.com,Leeds,\nb@x.com,Leeds,2026-05-31\n",
			"end_date=3", "2|a@x.com\n3|b@x.com|2026-05-31"},
		{"one without brackets", "email,Town,State,End date\na@x.com,Leeds,\nb@x.com,Leeds,2026-05-31\n",
			"end_date=3", "2|a@x.com\n3|b@x.com|2026-05-31"},
		{"a comma in every salary", "email,Salary,Review,End date\na@x.com,98,000,2026-03-14,\nb@x.com,87,500,2026-03-20,\n",
			"end_date=5", "2|a@x.com\n3|b@x.com"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			wantError(t, tc.file, opts{}, "row 1", "If they are, pass --column "+strings.ReplaceAll(tc.flags, " ", " --column ")+".")
			o := columns(strings.Fields(tc.flags)...)
			o.IgnoreColumns = []string{"End date"}
			wantRows(t, tc.file, o, tc.want)
		})
	}
}

func TestAFileThatIsCutOff(t *testing.T) {
	full := "email,status,End date\n" + strings.Repeat("a@x.com,Active,\n", 5)
	for file, want := range map[string]bool{
		full + "b@x.com,Terminated":                        true,
		full + "b@x.c":                                     true,
		full + "b@x.com,Terminated\n":                      false,
		full + "b@x.com,Terminated,":                       false,
		full + "Total,5":                                   false,
		full + "c@x.com,Active\nb@x.com,Terminated":        false,
		"email,status,End date\na@x.com,,\nb@x.com,Active": false,
	} {
		rows, _ := mustRead(t, file, opts{})
		if last := rows[len(rows)-1]; last.CutOff != want || (len(last.Problems) > 0) != want {
			t.Errorf("%q: got %+v", file, last)
		}
	}
}

// madeUpExport returns a header and rows with some of the usual columns, in any order.
func madeUpExport(r *rand.Rand) [][]string {
	day := func(from, years int) string {
		return fmt.Sprintf("%d-%02d-%02d", from+r.IntN(years), 1+r.IntN(12), 1+r.IntN(28))
	}
	header := []string{"Employee ID", "First name", "Last name", "Status", "Hire Date", "Groups", "Salary", "Last review", "Title", "Notes"}
	header = append(slices.DeleteFunc(header, func(string) bool { return r.IntN(3) == 0 }), "Email", "End date")
	r.Shuffle(len(header), func(i, j int) { header[i], header[j] = header[j], header[i] })
	table := [][]string{header}
	for n := range pick(r, 8, 12, 30) {
		cells := map[string]string{
			"Email": fmt.Sprintf("p%d@example.com", n), "Employee ID": fmt.Sprint("E", 1000+n), "Status": "Active", "Hire Date": day(2010, 15),
			"First name": pick(r, "Ana", "Lee", "Sam", "Mia", "Ivan", "Noah"), "Last name": pick(r, "Diaz", "Lee", "Roy", "Chen", "de Wit"),
			"Groups": pick(r, "Sales", "Sales", "IT", "Legal", ""), "Salary": fmt.Sprint(40+r.IntN(60), "000"),
			"Last review": pick(r, day(2026, 1), day(2025, 1), ""), "Title": pick(r, "Cook", "Head of IT", "Analyst"),
			"Notes": pick(r, "", "", "", "", "", "ask HR", "7", "B12"),
		}
		if r.IntN(6) == 0 {
			cells["Status"], cells["End date"] = "Terminated", day(2026, 1)
		}
		var row []string
		for _, h := range header {
			row = append(row, cells[h])
		}
		table = append(table, row)
	}
	return table
}

// Whatever happens to one row's separators, it is invalid or says the same on access.
func TestNoShiftChangesAccess(t *testing.T) {
	const files = 300
	for seed := range uint64(files) {
		r := rand.New(rand.NewPCG(seed, 1))
		table := madeUpExport(r)
		before, _ := mustRead(t, asCSV(table, ','), opts{})
		n, at := r.IntN(len(before)), r.IntN(len(table[0]))
		switch row := table[n+1]; {
		case table[0][at] == "Salary":
			table[n+1] = slices.Replace(row, at, at+1, row[at][:2], "000")
		case row[at] == "":
			table[n+1] = slices.Delete(row, at, at+1)
		default:
			table[n+1] = slices.Insert(row, at, "")
		}
		roster, _, err := csvio.Read(strings.NewReader(asCSV(table, ',')), "hr.csv", opts{})
		if err != nil {
			continue
		}
		was, is := before[n], roster.Rows[n]
		if len(is.Problems) == 0 && (is.Email != was.Email || is.Status != was.Status || is.EndDate != was.EndDate || is.ExternalID != was.ExternalID) {
			t.Errorf("seed %d: %s\n%s\nis read as %s", seed, table[0], strings.Join(table[n+1], ","), brief([]plan.Row{is}))
		}
	}
}

func TestNoCommaInAnAmountChangesAccessWhereCellsAreLeftOff(t *testing.T) {
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 3))
		table := madeUpExport(r)
		n, at := r.IntN(len(table)-1), slices.Index(table[0], "Salary")
		if at < 0 {
			continue
		}
		before, _ := mustRead(t, asCSV(table, ','), opts{})
		table[n+1] = slices.Replace(table[n+1], at, at+1, table[n+1][at][:2], "000")
		file := regexp.MustCompile(`(?m),+$`).ReplaceAllString(asCSV(table, ','), "")
		if strings.Count(file, ",") == len(table)*(len(table[0])-1) {
			continue // The row has lost one cell and gained one, and no other is short.
		}
		after, _ := mustRead(t, file, opts{})
		if was, is := before[n], after[n]; len(is.Problems) == 0 && (is.Email != was.Email || is.Status != was.Status || is.EndDate != was.EndDate) {
			t.Errorf("seed %d: %s\n%s\nis read as %s", seed, table[0], strings.Join(table[n+1], ","), brief([]plan.Row{is}))
		}
	}
}

func TestEmptyCellsAtTheEndChangeNothing(t *testing.T) {
	for seed := range uint64(150) {
		table := madeUpExport(rand.New(rand.NewPCG(seed, 2)))
		want, _ := mustRead(t, asCSV(table, ','), opts{})
		lines := strings.SplitAfter(asCSV(table, ','), "\n")
		for name, change := range map[string]func(string) string{
			"left off": func(line string) string { return strings.TrimRight(line, ",\n") + "\n" },
			"added":    func(line string) string { return strings.Replace(line, "\n", ",\n", 1) },
		} {
			file := lines[0]
			for _, line := range lines[1:] {
				file += change(line)
			}
			roster, _, err := csvio.Read(strings.NewReader(file), "hr.csv", opts{})
			if err != nil {
				t.Errorf("seed %d, %s: %v", seed, name, err)
			} else if diff := cmp.Diff(brief(want), brief(roster.Rows)); diff != "" {
				t.Errorf("seed %d, %s:\n%s\n%s", seed, name, file, diff)
			}
		}
	}
}
