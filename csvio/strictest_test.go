package csvio_test

import "testing"

func TestTheStrictestOfSeveralStatusesCounts(t *testing.T) {
	const unknown = "!status:unknown_status"
	for _, tc := range []struct {
		headers, cells string
		statusMap      []string
		want           string
	}{
		{"Status,Stage", "Active,Inactive", nil, "|suspended"},
		{"Status,Stage", "Inactive,Terminated", nil, "|removed"},
		{"Status,Stage", ",Active", nil, "|active"},
		{"Status,Stage", ",", nil, ""},
		{"Status,Stage", "Active,Away", nil, "|" + unknown},
		{"Status,Stage", "Terminated,Away", nil, "|removed"},
		{"Status,Stage", "Active,Away", []string{"Away=skip"}, "|filtered"},
		{"Status,Stage", "Inactive,Away", []string{"Away=skip"}, "|suspended"},
		{"Active,On Leave", "Yes,No", nil, "|active"},
		{"Active,On Leave", "Yes,Yes", nil, "|suspended"},
		{"Active,On Leave", "Yes,Yes", []string{"On Leave:Yes=keep"}, "|active"},
		{"Active,On Leave", "Yes,No", []string{"No=removed"}, "|active"},
		{"Active,On Leave", "No,No", []string{"No=removed"}, "|removed"},
		{"Status,Needs Dropbox", "Active,No", nil, "|suspended"},
		{"Status,Needs Dropbox", "Terminated,Yes", nil, "|removed"},
		{"Status,Flag", "Active,Y", nil, "|" + unknown},
		{"Status,Flag", "Active,Y", []string{"Flag:Y=suspended"}, "|suspended"},
	} {
		t.Run(tc.headers+" "+tc.cells, func(t *testing.T) {
			o := columns("status=2", "status=3")
			o.StatusMap = tc.statusMap
			wantRows(t, "email,"+tc.headers+"\na@x.com,"+tc.cells+"\n", o, "2|a@x.com"+tc.want)
		})
	}
}

func TestNeedingDropboxDoesNotOutweighAnEndDate(t *testing.T) {
	wantRows(t, "email,Needs Dropbox,On Leave,End date\na@x.com,Yes,No,2020-01-02\n", columns("status=2", "status=3"), "2|a@x.com|2020-01-02")
}

func TestABlankBesideOnlyYesIsAQuestionInEachColumn(t *testing.T) {
	const file = "email,Status,Needs Dropbox\na@x.com,Active,Yes\nb@x.com,Active,\nc@x.com,Terminated,\n"
	o := columns("status=2", "status=3")
	wantRows(t, file, o, "2|a@x.com|active\n3|b@x.com|active|!status:unknown_status\n4|c@x.com|removed")
	o.StatusMap = []string{"Needs Dropbox:(blank)=skip"}
	wantRows(t, file, o, "2|a@x.com|active\n3|b@x.com|filtered\n4|c@x.com|removed")
}
