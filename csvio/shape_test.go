package csvio_test

import (
	"strings"
	"testing"
)

func columns(args ...string) opts { return opts{Columns: args} }

func TestShapes(t *testing.T) {
	for _, tc := range []struct {
		name, file string
		o          opts
		want       string
	}{
		{"a header alone", "email,status\n", opts{}, ""},
		{"rows count as a spreadsheet shows them", "email,notes\n\na@x.com,\"one\ntwo\"\nb@x.com\n", opts{}, "3|a@x.com\n4|b@x.com"},
		{"semicolons in a cell are no separator", "email,groups\na@x.com,A;B;C;D\n", opts{}, "2|a@x.com|A;B;C;D"},
		{"one column has no separator", "Email\nChen, Mia <a@x.com>\nb@x.com;\n", opts{}, "2|a@x.com\n3|b@x.com"},
		{"quotes inside quotes", "email,first name,last name\na@x.com,\"Robert \"Bob\" J, II\",Ray\n", opts{}, `2|a@x.com|Robert "Bob" J, II|Ray`},
		{"a line break after an address", "email,notes\n\"a@x.com\n\",new\n", opts{}, "2|a@x.com"},
		{"two addresses in a cell stay together", "email\n\"a@x.com\nb@x.com\"\n", opts{}, "2|a@x.com b@x.com"},
		{"a postal address is no row", "employee id,email,home\n1,a@x.com,\"12 Main St, Apt 2\n90210 Town, CA, US\"\n", opts{}, "2|a@x.com|1"},
		{"a row of ignored cells is listed", "email,Title\n,Cook\n", opts{}, "2"},

		{"a list of addresses", "A@x.com\n\n\"Roy, Sam\" <b@x.com>\nChen, Mia <c@x.com>\n", opts{}, "1|a@x.com\n3|b@x.com\n4|c@x.com"},
		{"a list with a title", "Hires, March\n\na@x.com\nb@x.com\n", opts{}, "3|a@x.com\n4|b@x.com"},
		{"a list with comments", "# Exported 2026-03-04\na@x.com\n", opts{}, "2|a@x.com"},
		{"no header, and an ignored column", "a@x.com,checked\n", opts{IgnoreColumns: []string{"2"}}, "1|a@x.com"},
		{"a row of units", "email,Salary\n,$\n?\n", opts{}, "2|not_a_person\n3|?"},
		{"a stray NUL", "email,surname\na@x.com,Chen\x00\n", opts{}, "2|a@x.com|!surname:bad_value"},
		{"a list with trailing commas", "a@x.com,\nb@x.com,\n", opts{}, "1|a@x.com\n2|b@x.com"},
		{"a list that starts with a typo", "a.x.com\nb@x.com\n", opts{}, "1|a.x.com\n2|b@x.com"},
		{"Dropbox's script format", "a@x.com,Mia,Chen\nb@x.com,Sam\n", opts{}, "1|a@x.com|Mia|Chen\n2|b@x.com|Sam"},
		{"no header, with numbers", "E1;Active\nE2;Left\n", columns("external_id=1", "status=2"), "1|E1|active\n2|E2|removed"},
		{"no header, and no address at first", "Al,,7\nMia,a@x.com,8\n", columns("email=2", "external_id=3"), "1|7\n2|a@x.com|8"},
		{"an unknown header, with numbers", "Who,Login\nMia,a@x.com\n", columns("email=2"), "2|a@x.com"},
		{"an unknown header with dots, with numbers", "acct.ref,acct.handle\nMia,a@x.com\n", columns("email=2"), "2|a@x.com"},
		{"a typo is no header", "Mia,a.x.com\nSam,b@x.com\n", columns("email=2"), "1|a.x.com\n2|b@x.com"},
		{"a named column", "Login,Role\na@x.com,admin\n", columns("email=login", "Admin-Role=Role"), "2|a@x.com|admin"},
		{"a named column beats a known one", "Email,Login\na@x.com,b@x.com\n", columns("email=Login"), "2|b@x.com"},
		{"an ignored column", "Email,Status\na@x.com,Single\n", opts{IgnoreColumns: []string{"status"}}, "2|a@x.com"},
		{"the canonical name wins", "Work Email,Email\na@x.com,b@x.com\n", opts{}, "2|b@x.com"},
		{"never guessed", "Email,Role,Title,Department,Manager email,Personal email,Email (personal),ID\na@x.com,Admin,Admin,IT,b@x.com,c@x.com,d@x.com,1\n", opts{}, "2|a@x.com"},
		{"status as yes or no", "userPrincipalName,accountEnabled\na@x.com,True\nb@x.com,False\n", opts{}, "2|a@x.com|active\n3|b@x.com|suspended"},
		{"status as no or yes", "Email,Block credential\na@x.com,True\nb@x.com,False\n", opts{}, "2|a@x.com|suspended\n3|b@x.com|active"},

		{"a shifted row keeps only who", "id no,last name,email,status\n1,Chen, Jr.,a@x.com,active\n", columns("external_id=1"), "2|a@x.com|1|!:bad_value"},
		{"a shift into a blank last cell", "email,last name,first name,notes\na@x.com,Chen, Jr.,Mia,\n", opts{}, "2|a@x.com|!:bad_value"},
		{"a shift without a header", "a@x.com,Mia\nb@x.com,Sam\nc@x.com,Jo,Ann\n", columns("email=1", "given_name=2"), "1|a@x.com|Mia\n2|b@x.com|Sam\n3|c@x.com|!:bad_value"},

		{"totals", "name,employee id,email\nTotal,42\n,,Sales total\n,,(2 rows affected)\n合計,3名\n", opts{}, "2|not_a_person\n3|not_a_person\n4|not_a_person\n5|not_a_person"},
		{"people who look like totals", "dept,employee id,name,email\nPeople,1\n,2,Sum Wong\n,3,Sum\n,SUM4\n,,,total.example.com\n,,,total@x.com\n,,Page Turner\n", opts{},
			"2|1\n3|2|Sum|Wong\n4|3|Sum\n5|SUM4\n6|total.example.com\n7|total@x.com\n8|Page|Turner"},
		{"a header again, spelled otherwise", "email,first name\na@x.com,Mia\nE-Mail,Vorname\n", opts{}, "2|a@x.com|Mia\n3|not_a_person"},
	} {
		t.Run(tc.name, func(t *testing.T) { wantRows(t, tc.file, tc.o, tc.want) })
	}
}

func TestAmbiguousShapesAreRefused(t *testing.T) {
	for _, tc := range []struct{ name, file, want string }{
		{"two columns for one field", "Work Email,Business Email\na@x.com,b@x.com\n", "row 1: … --column email=1 or --column email=2"},
		{"one header twice", "email,status,status\na@x.com,active,left\n", "--column status=3"},
		{"no identifying column", "First name,Last name\nMia,Chen\n", `row 1: no column says who … "First name", "Last name"`},
		{"someone else's address", "Name,Manager email\nMia,a@x.com\n", "--column email=2"},
		{"a header above a gap", "Manager email\n\na@x.com\n", "--column email=1"},
		{"an unknown header", "Manager\na@x.com\n", "--column email=1"},
		{"unknown headers with dots", "acct.ref,acct.handle\n7,a@x.com\n", "no column says who … --column email=2"},
		{"private addresses", "Personal email\na@x.com\n", "--column email=1"},
		{"no header, and a status", "a@x.com,removed\n", "--column FIELD=N"},
		{"no header, and names first", "Mia,Chen,a@x.com\n", "--column email=3"},
		{"no header, and a department", "a@x.com,Mia Chen,Sales\n", "--column FIELD=N"},
		{"no header, and a status third", "a@x.com,Mia,Terminated\n", "--column FIELD=N"},
		{"addresses on one line", "a@x.com; b@x.com; c@x.com\n", "--column FIELD=N"},
		{"a header sorted into the rows", "a@x.com,Mia\nemail,first name\nz@x.com,Zoe\n", "row 1: … header is below it"},
		{"a second table", "email,first name,last name\na@x.com,Mia,Chen\nemail,last name,first name\n", "row 3: … second table"},
		{"a quote left open", "email,name\na@x.com,\"Mia\nb@x.com,Sam\n", "row 2: a quote opens in column 2"},
		{"a quote left open before a quoted cell", "email,name\na@x.com,\"Mia\nb@x.com,\"Sam\"\n", "row 2: a quote opens in column 2"},
		{"a quote left open in its line", "email,name,dept\na@x.com,\"Mia,\"IT\"\n", "row 2: a quote opens in column 2"},
		{"a quote left open in the header", "\"email,name\na@x.com,Mia\n", "row 1: a quote opens"},
		{"two stray quotes", "email,notes\na@x.com,\"new\nb@x.com,\nc@x.com,27\"\n", "row 2: … look like rows"},
		{"two stray quotes before the address", "notes,email\n\"new,a@x.com\n27\",b@x.com\n", "row 2: … look like rows"},
		{"two stray quotes among IDs", "employee id,notes\n1,\"new\n2,27\"\n", "row 2: … look like rows"},
		{"two ditto marks", "email,dept\na@x.com,\"\nb@x.com,\"\n", "row 2: … look like rows"},
	} {
		t.Run(tc.name, func(t *testing.T) { wantError(t, tc.file, opts{}, strings.Split(tc.want, " … ")...) })
	}
}

func TestAssumptionsAreNoted(t *testing.T) {
	for want, file := range map[string]string{
		"a list of addresses":                 "a@x.com\n",
		"email, given_name and surname":       "a@x.com,Mia,Chen\n",
		`"Work Email" (column 1) was ignored`: "Work Email,Email\na@x.com,b@x.com\n",
		"Row 1 is above the list":             "Hires\n\na@x.com\n",
		"more separators":                     "email,notes\na@x.com,\nb@x.com,,\n",
		"has a line that may be a row":        "email,a,b,notes\na@x.com,,,\"ask\nb@x.com\nfirst\"\n",
		"The .0 was dropped":                  "employee id\n1.0\n",
	} {
		t.Run(want, func(t *testing.T) {
			_, layout := mustRead(t, file, opts{})
			wantNote(t, layout, want)
		})
	}
}
