package columns

import (
	"cmp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/detect"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/sheettest"
)

func find(t *testing.T, file string, named ...string) (*Shape, error) {
	t.Helper()
	set := &Choices{Today: "2026-12-21"}
	for _, arg := range named {
		if err := set.AddColumn(arg); err != nil {
			t.Fatal(err)
		}
	}
	g, err := detect.Open([]byte(file), sheet.Options{Sense: func(top []sheet.Line) sheet.Sense { return SenseOf(top, set) }})
	if err != nil {
		t.Fatal(err)
	}
	return Find(g, set)
}

func TestEachColumnGetsItsField(t *testing.T) {
	for _, tc := range []struct {
		name, file string
		named      []string
		headerRow  int
		want       string
	}{
		{"below a title", "Staff list\n\nEmail,Salary\na@x.com,1\n", nil, 3, "email -"},
		{"without a header", "a@x.com,Mia,Chen\n", nil, 0, "email given_name surname"},
		{"by number", "7,x,left\n", []string{"external_id=1", "status=3"}, 0, "external_id - status"},
		{"a flag beats a header", "Email,Login\na@x.com,b@x.com\n", []string{"email=login"}, 1, "- email"},
		{"a guess that the cells do not bear out", "Email,Activated\na@x.com,2024-01-02\n", nil, 1, "email -"},
		{"a start that is still to come", "Email,Joined\na@x.com,2020-01-02\nb@x.com,2027-03-01\n", nil, 1, "email start_date"},
		{"the day that an account began", "Email,Joined\na@x.com,2020-01-02\n", nil, 1, "email -"},
		{"a loose start beside the usual one", "Email,Start,Hire date\na@x.com,2027-03-01,2020-01-02\n", nil, 1, "email - start_date"},
		{"the only given name", "Email,Preferred/First Name,Last Name\na@x.com,Nia,One\n", nil, 1, "email given_name surname"},
		{"one beside the legal name", "Email,Preferred First Name,First name,Last Name\na@x.com,Bob,Robert,One\n", nil, 1, "email - given_name surname"},
		{"Name beside Vorname", "Email,Vorname,Name\na@x.com,Nia,One\n", nil, 1, "email given_name surname"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			shape, err := find(t, tc.file, tc.named...)
			if err != nil {
				t.Fatal(err)
			}
			var fields []string
			for _, c := range shape.Columns {
				fields = append(fields, cmp.Or(string(c.Field), "-"))
			}
			if got := strings.Join(fields, " "); got != tc.want || shape.HeaderRow != tc.headerRow {
				t.Errorf("got %q in row %d, want %q in row %d", got, shape.HeaderRow, tc.want, tc.headerRow)
			}
		})
	}
}

func TestARefusalNamesItsFlag(t *testing.T) {
	for file, want := range map[string]string{
		"Who,Team\na@x.com,IT\n": "--column email=1",
		"Email,Worker Status,Position Status\na@x.com,Active,Terminated\n": "--column status=2 or --column status=3",
		sheettest.Encode(simplifiedchinese.GBK, "邮箱,姓名\na@x.com,王芳\n"):     `gbk reads "邮箱 姓名"`,
	} {
		if _, err := find(t, file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
}

func TestAFlagNamesJustOneColumn(t *testing.T) {
	shape, err := find(t, "Email,Note,Note,2026,Cost centre\na@x.com,,,,\n")
	if err != nil {
		t.Fatal(err)
	}
	for column, want := range map[int]string{2: "3", 3: "4", 4: `"Cost centre"`} {
		if got := shape.IgnoreFlag(column); got != "--ignore-column "+want {
			t.Errorf("column %d: got %s", column+1, got)
		}
	}
}
