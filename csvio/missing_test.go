package csvio_test

import "testing"

func TestAnUnreadColumnThatARowLacksIsNamedUntilAnswered(t *testing.T) {
	for _, tc := range []struct{ file, header, want string }{
		{"Employee ID,CorpMail\n1,a@x.com\n", "CorpMail", "--column email=CorpMail"},
		{"Employee ID,Email,O365\n1,,a@x.com\n", "O365", "--column email=O365"},
		{"email,Goes By,Last name\na@x.com,Nia,One\n", "Goes By", `--column "given_name=Goes By"`},
		{"email,Gruops\na@x.com,Sales\n", "Gruops", "--column groups=Gruops"},
		{"Employee ID,Manager Email\n1,a@x.com\n", "Manager Email", ""},
		{"email,Username\na@x.com,adiaz\n", "Username", ""},
		{"email,groups,Gruops\na@x.com,Sales,IT\n", "Gruops", ""},
	} {
		_, layout := mustRead(t, tc.file, opts{})
		if tc.want != "" {
			wantNote(t, layout, tc.want)
			_, layout = mustRead(t, tc.file, opts{IgnoreColumns: []string{tc.header}})
		}
		if len(layout.Notes) > 0 {
			t.Errorf("%s: notes: %q", tc.header, layout.Notes)
		}
	}
}
