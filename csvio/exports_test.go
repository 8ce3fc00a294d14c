package csvio_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/plan"
)

// The people here are made up. Headers and words follow what vendors' exports
// and APIs are known to use; the sets of columns are assembled.

type readCase struct {
	name, file string
	o          opts
	want       string
}

func runCases(t *testing.T, cases []readCase) {
	t.Helper()
	for _, tc := range cases {
		t.Run(tc.name, func(t *testing.T) { wantRows(t, tc.file, tc.o, tc.want) })
	}
}

func TestHeadersAreKnownByTheirParts(t *testing.T) {
	cell := map[plan.Field]string{"email": "a@x.com", "status": "Active", "start_date": "2026-03-14", "end_date": "2026-03-14", "": "2026-03-14"}
	for want, headers := range map[plan.Field][]string{
		"email": {"profile.email", "user.primaryEmail", "Email (Okta)", "Email (e.g. mia@example.com)", "Email Address (Work, Primary)", "Employee Work E-Mail",
			"Worker: Business Email", "Email* required"},
		"external_id": {"profile.employeeNumber", "Worker Number", "EE #", "Employee ID (Workday)", "Person Number", "employeeIdentifier"},
		"given_name":  {"name.givenName", "Legal_Firstname", "Name (First)", "Vorname (First name)", "Associate First Name"},
		"full_name":   {"name.fullName", "Associate Name", "Name (Last, First)"},
		"groups":      {"Groups (example: Accounting;Marketing)", "Group 1", "Groups (comma separated)"},
		"status":      {"internal.status", "Current Status", "Status (Active/Inactive)", "Employment Status (as of today)", "EmpStatus", "Lifecycle status"},
		"start_date":  {"work.startDate", "Most Recent Hire Date", "Re-hire date", "Dateofjoining", "starts_on"},
		"end_date":    {"DateofTermination", "Date of Exit", "Termination Date (if applicable)", "terminated_on", "Actual Termination Date", "Date (Termination)"},
		"": {"Manager.email", "manager.profile.email", "Email (personal)", "Email (manager's)", "Personal Contact: Personal Email", "Email 2", "department.name",
			"Last name (maiden)", "Preferred First Name", "Name (Emergency contact)", "Employee Group", "User ID", "Legal status", "Status (visa)",
			"End date (probation)", "End date (secondment)", "Contract end date", "Leave start date", "job.endDate", "Admin role (Salesforce)"},
	} {
		for _, header := range headers {
			t.Run(header, func(t *testing.T) {
				value := cell[want]
				if strings.Contains(strings.ToLower(header), "mail") {
					value = "a@x.com"
				}
				_, layout := mustRead(t, asCSV([][]string{{"member_id", header}, {"dbmid:1", value}}, ','), opts{Status: "removed"})
				if got := layout.Columns[1].Field; got != want {
					t.Errorf("read as %q, want %q", got, want)
				}
			})
		}
	}
}

func TestVendorsExportsAreRead(t *testing.T) {
	runCases(t, []readCase{
		{"BambooHR", "Employee #,Status,Employment Status,Work Email,Home Email\n1,Active,Full-Time,a@x.com,a@home.example\n2,Inactive,Terminated,b@x.com,\n", opts{},
			"2|a@x.com|1|active\n3|b@x.com|2|suspended"},
		{"Paycom", "Employee_Code,Legal_Firstname,Employee_Status,Hire_Date,Rehire_Date,Termination_Date,Work_Email\nA01,MIA,Active,01/16/2018,03/04/2024,06/30/2021,a@x.com\nA02,LEE,Terminated,01/16/2018,00/00/0000,06/30/2021,b@x.com\n", opts{},
			"2|a@x.com|A01|MIA|active|2024-03-04|2021-06-30\n3|b@x.com|A02|LEE|removed|2018-01-16|2021-06-30"},
		{"Paylocity's letters need a map", "Employee Id,Employee Status,Work Email\n1,A,a@x.com\n2,XT,b@x.com\n", opts{StatusMap: []string{"A=active"}},
			"2|a@x.com|1|active\n3|b@x.com|2|!status:unknown_status"},
		{"UKG", "Employee Number,Employment Status,Original Hire Date,Last Hire Date,Email Address\n1,R - Retired,2001-01-02,2010-01-02,a@x.com\n", opts{}, "2|a@x.com|1|removed|2010-01-02"},
		{"Zoho", "EmployeeID,EmailID,Employeestatus,Dateofjoining,Dateofexit\n1,a@x.com,Resigned,02-Jan-2020,02-Jan-2026\n2,b@x.com,Probation,,\n", opts{},
			"2|a@x.com|1|2020-01-02|2026-01-02|!status:unknown_status\n3|b@x.com|2|active"},
		{"Factorial", "first_name,email,login_email,terminated_on,termination_reason\nMia,a@x.com,a@x.com,,\nLee,b@x.com,b@x.com,2026-01-02,Moved\n", opts{}, "2|a@x.com|Mia\n3|b@x.com|Lee|2026-01-02"},
		{"JumpCloud", "email,activated,suspended,account_locked\na@x.com,false,false,false\nb@x.com,true,true,false\nc@x.com,true,false,true\n", opts{},
			"2|a@x.com|active\n3|b@x.com|suspended\n4|c@x.com|active"},
		{"Google's API", "primaryEmail,name.givenName,name.familyName,isAdmin,archived,suspended\na@x.com,Mia,Chen,True,True,False\nb@x.com,Lee,Park,False,False,False\n", opts{},
			"2|a@x.com|Mia|Chen|suspended\n3|b@x.com|Lee|Park|active"},
		{"Google's template", "Email Address [Required],Status [READ ONLY],New Status [UPLOAD ONLY]\na@x.com,Active,Archived\nb@x.com,Suspended,\nc@x.com,Suspended,Active\n", opts{},
			"2|a@x.com|suspended\n3|b@x.com|suspended\n4|c@x.com|active"},
		{"Okta's activated holds dates", "profile.email,activated\na@x.com,2024-01-02T10:00:00Z\n", opts{}, "2|a@x.com"},
		{"a login that is an address", "User,Login,Status\nMia Chen,a@x.com,DEPROVISIONED\n", opts{}, "2|a@x.com|suspended"},
		{"a login beside an ID never becomes the address", "Employee ID,Username\n1,a@x.com\n", opts{}, "2|1"},
		{"not being deleted says nothing", "email,Is Deleted\na@x.com,0\nb@x.com,1\n", opts{}, "2|a@x.com\n3|b@x.com|suspended"},
		{"a map of yes or no is for the first flag", "email,Enabled,Archived\na@x.com,True,False\nb@x.com,False,False\nc@x.com,True,True\n", opts{StatusMap: []string{"False=removed", "True=active"}},
			"2|a@x.com|active\n3|b@x.com|removed\n4|c@x.com|suspended"},
		{"a flag that --column names", "email,Termd\na@x.com,0\nb@x.com,1\n", columns("status=Termd"), "2|a@x.com\n3|b@x.com|removed"},
		{"a row of labels", "STATUS,EMAIL,EMPID\nStatus,Business Email,Number\nactive,a@x.com,1\n", opts{}, "2|not_a_person\n3|a@x.com|1|active"},
		{"a row of groups alone is a row", "first name,email,group\nMia,a@x.com,EMEA\nMia,,Sales\n,,Staff\n,,All Employees\n", opts{}, "2|a@x.com|Mia|EMEA\n3|Mia|Sales\n4|Staff\n5|All Employees"},
	})
}

func TestTwinColumns(t *testing.T) {
	runCases(t, []readCase{
		{"an empty one gives way", "Status,Employee Status,Email,Work Email\n,Terminated,,a@x.com\n", opts{}, "2|a@x.com|removed"},
		{"an identical one gives way", "mail,EmailAddress\na@x.com,A@x.com\n,b@x.com\n", opts{}, "2|a@x.com\n3|b@x.com"},
		{"statuses agree by their meaning", "email,Worker Status,Position Status\na@x.com,Terminated,T - Terminated\n", opts{}, "2|a@x.com|removed"},
		{"a fallback fills blanks", "mail,UPN,Termination date,Last day of work\na@x.com,z@x.com,2026-01-02,2026-01-01\n,b@y.com,,2026-01-03\n", opts{}, "2|a@x.com|2026-01-02\n3|b@y.com|2026-01-03"},
		{"a strange login does not move an account", "Employee ID,mail,UPN\n1,a@x.com,a@corp.local\n2,,b@corp.local\n3,,c@x.com\n", opts{}, "2|a@x.com|1\n3|2\n4|c@x.com|3"},
		{"one system's ID does not fill in for another's", "email,Associate ID,File Number\na@x.com,G1,7\nb@x.com,,8\n", opts{}, "2|a@x.com|G1\n3|b@x.com"},
		{"a private address gives way, also in a blank", "email,work_email\na@home.example,a@x.com\nb@home.example,\nc@x.com,\n", opts{}, "2|a@x.com\n3\n4|c@x.com"},
		{"a private address gives way though no row has both", "email,work_email\n,a@x.com\nb@home.example,\n", opts{}, "2|a@x.com\n3"},
		{"a work address fills a blank", "Email,Work Email\na@x.com,a@x.com\nb@x.com,\n,c@y.com\n", opts{}, "2|a@x.com\n3|b@x.com\n4|c@y.com"},
		{"the latest start", "email,Hire Date,Rehire Date,Start date\na@x.com,13/01/2018,2024-03-04,01/02/2019\n", opts{}, "2|a@x.com|2024-03-04"},
		{"one header several times", "email,Group,Group,Group\na@x.com,A,,B\n", opts{}, "2|a@x.com|A; B"},
		{"two guesses are both left", "email,Worker Number,Person Number\na@x.com,1,2\n", opts{}, "2|a@x.com"},
	})
}

func TestUnreadLeaversRefuseTheFile(t *testing.T) {
	for header, cells := range map[string][2]string{
		"roleState": {"ACTIVE", "TERMINATED"}, "hiring_status": {"active", "inactive"}, "State": {"STAGED", "SUSPENDED"}, "Standing": {"Good", "Separated"},
		"Employee Status Code": {"A", "T"}, "EmpStatusID": {"1", "5"}, "Xyz": {"Active", "Disabled"}, "Outcome": {"", "Left"}, "Stato": {"In forza", "Cessato"},
		"HR Status": {"Active", "Off payroll"}, "Disposition": {"", "No longer with company"}, "userAccountControl": {"66048", "514"}, "Has access": {"Y", "N"},
		"Notes": {"", "Resigned - last day Friday"}, "Terminated?": {"N", "Y"}, "Currently employed": {"Yes", "No"}, "Action": {"", "remove"},
		"TermReason": {"N/A-StillEmployed", "career change"}, "Separation effective": {"12/31/9999", "01/02/2026"}, "Deleted": {"", "2026-01-02T10:00:00Z"},
		"End of employment": {"", "2026-01-02"}, "End date (Workday)": {"", "2026-01-02"}, "Kündigungsdatum": {"", "02.01.2026"}, "Status (HCM)": {"Active", "Inactive"},
		"Contract end date": {"2099-01-02", "2020-01-02"}, "accountExpires": {"9223372036854775807", "132600000000000000"}, "Valid To": {"9999-12-31", "2020-01-02"},
		"employeeLeaveDateTime": {"", "2020-01-02T00:00:00Z"}, "Final Day of Employment": {"", "2020-01-02"}, "Datum uit dienst": {"", "02-01-2020"}, "Vertragsende": {"", "02.01.2020"},
		"DistinguishedName": {"CN=A,OU=Sales,DC=x", "CN=B,OU=Disabled Users,DC=x"}, "Department": {"Sales", "Leavers"},
		"EecEmplStatus": {"A", "T"}, "Active/Inactive": {"A", "I"}, "Sign-in status": {"Allowed", "Blocked"}, "CURRENT_EMPLOYEE_FLAG": {"Y", ""}, "Left Org": {"No", "Yes"},
		"Date Separated": {"", "2020-01-02"}, "Departed": {"", "2020-01-02"}, "Exit Status": {"", "Completed"}, "Remarks": {"", "Left 30 Nov 2026"},
		"Effective End Date": {"4712-12-31", "2020-01-02"}, "STAT2": {"", "0"}, "nsAccountLock": {"", "TRUE"}, "IsFrozen": {"false", "true"},
		"In Service": {"Yes", "No"}, "User Person Type": {"Employee", "Ex-contingent Worker"}, "Tila": {"Aktiivinen", "Päättynyt"},
		"Attrition": {"No", "Yes"}, "Churned": {"0", "1"}, "Attrition Type": {"", "Voluntary"}, "Request": {"", "Offboard"},
		"Durum": {"Aktif", "Pasif"}, "Stan": {"Aktywny", "Nieaktywny"}, "Статус": {"Работает", "Уволена"}, "员工状态": {"在职", "解聘"},
	} {
		t.Run(header, func(t *testing.T) {
			file := asCSV([][]string{{"email", header}, {"a@x.com", cells[0]}, {"b@x.com", cells[1]}}, ',')
			wantError(t, file, opts{}, "row 3", "has left", "--column", "status="+header, "--ignore-column")
			wantRows(t, file, opts{IgnoreColumns: []string{header}}, "2|a@x.com\n3|b@x.com")
			mustRead(t, file, columns("status="+header))
		})
	}
	for name, tc := range map[string]struct {
		file string
		o    opts
	}{
		"an empty status column":            {"email,Status,Stage\na@x.com,,Terminated\n", opts{}},
		"a status for blanks":               {"email,Stage\na@x.com,Terminated\n", opts{Status: "active"}},
		"a whole export taken for leavers":  {"email,Stage\na@x.com,Active\nb@x.com,Terminated\n", opts{Status: "removed"}},
		"a leaver without the end date":     {"email,End date,Stage\na@x.com,,Terminated\n", opts{}},
		"a flag that only may be a status":  {"email,activated,state\na@x.com,false,ACTIVATED\n", opts{}},
		"a flag that says nothing of many":  {"email,Archived,Stage\na@x.com,false,Terminated\n", opts{}},
		"a disability that may be a status": {"email,Gender,Disabled\na@x.com,F,Yes\n", opts{}},
		"a disability beside a start date":  {"email,Start date,Disabled\na@x.com,2020-01-02,Yes\n", opts{}},
		"an end date against an unread A":   {"email,End date,EmpStat\na@x.com,2020-01-02,A\n", opts{}},
		"or against a leave":                {"email,Last day worked,hr_status\na@x.com,2020-01-02,On Leave\n", opts{}},
		"no header":                         {"a@x.com,Terminated\n", columns("email=1")},
	} {
		t.Run(name, func(t *testing.T) { wantError(t, tc.file, tc.o, "--column status=", "--ignore-column") })
	}
}

func TestOrdinaryColumnsRefuseNothing(t *testing.T) {
	for header, cells := range map[string][2]string{
		"HR Status": {"Active", "Parental leave"}, "State": {"IN", "DE"}, "Department": {"IT", "Alumni"}, "2FA": {"Active", "Inactive"},
		"Marital status": {"Single", "Separated"}, "Visa status": {"Active", "Expired"}, "Manager status": {"Active", "Terminated"},
		"Veteran Status": {"Active", "Retired"}, "MFA": {"Enabled", "Disabled"}, "Calendar sharing": {"Enabled", "Disabled"}, "Disability": {"", "Disabled"},
		"2sv Enrolled": {"True", "False"}, "Job Status": {"FT", "PT"}, "Work status": {"Remote", "Onsite"}, "Contract end date": {"", "2099-01-02"},
		"Department Code": {"1", "41000"}, "Department Entry Date": {"", "2020-01-02"}, "Departure Airport Code": {"", "JFK"}, "Employment Type": {"R", "Term"},
		"Stage": {"1", "2"}, "Holiday left": {"10", "1"}, "Term Type": {"Permanent", "Fixed"}, "Remarks": {"", "No longer needs a laptop"},
		"Leave End Date": {"", "2020-01-02"}, "Pay Period End": {"", "2020-01-02"}, "Effective Date": {"2099-01-02", "2020-01-02"}, "accountExpires": {"0", "9223372036854775807"},
		"Probation End": {"", "2020-01-02"}, "Vacation days left": {"1", "12"}, "Eligible for rehire": {"Yes", "No"}, "Termination notice": {"", "3 months"},
		"Notes": {"Replaces Bo, who left", "Former intern"}, "Middle name": {"", "Left"}, "Terminated": {"No", "FALSE"}, "Exit reason": {"", "N/A"},
		"Last login": {"", "2020-01-02"}, "Leave type": {"", "Parental"}, "Terminal": {"1", "2"}, "FLSA Status": {"E", "N"}, "Dominant hand": {"Right", "Left"},
		"Retirement date": {"", "2050-01-02"}, "Title": {"Offboarding Specialist", ""}, "Term": {"12", "24"},
		"Desk side": {"Left", "Right"}, "Seat": {"Left", "Window"}, "Stat 2 Code": {"3", "3"}, "Attrition Risk": {"Yes", "No"}, "Turnover": {"90000", "250000"},
		"LockedOut": {"False", "True"}, "Stage 2": {"Booked", "Passed"}, "Tila": {"A101", "B204"}, "Stan": {"Aktywny", "Aktywny"},
	} {
		t.Run(header, func(t *testing.T) {
			layout := wantRows(t, asCSV([][]string{{"email", header}, {"a@x.com", cells[0]}, {"b@x.com", cells[1]}}, ','), opts{}, "2|a@x.com\n3|b@x.com")
			if len(layout.Notes) > 0 {
				t.Errorf("notes: %q", layout.Notes)
			}
		})
	}
	runCases(t, []readCase{
		{"the end date says it too", "email,End date,Exit reason,Stage\na@x.com,2026-01-02,Moved,Terminated\n", opts{}, "2|a@x.com|2026-01-02"},
		{"--status says it too", "email,Exit reason,Stage\na@x.com,Moved,Active\n", opts{Status: "removed"}, "2|a@x.com"},
		{"--where leaves them out", "email,Stage\na@x.com,Active\nb@x.com,Terminated\n", opts{Where: []string{"Stage=Active"}}, "2|a@x.com\n3|b@x.com|filtered"},
		{"a contract that was put off", "email,End date,Contract end\na@x.com,,2020-01-02\n", opts{}, "2|a@x.com"},
		{"one that has yet to end on that day", "email,Contract end\na@x.com,2020-01-02\n", opts{AsOf: "2020-01-02"}, "2|a@x.com"},
		{"a rehire's old date", "email,Hire date,Last Termination Date\na@x.com,2026-01-02,2020-01-02\n", opts{}, "2|a@x.com|2026-01-02"},
		{"a rehire's old reason", "email,Hire date,End date,Exit reason\na@x.com,2026-01-02,2020-01-02,Moved\n", opts{}, "2|a@x.com|2026-01-02|2020-01-02"},
	})
}

func TestAColumnThatDisagreesWithTheStatusGetsANote(t *testing.T) {
	layout := wantRows(t, "email,Status,Stage,Archived\na@x.com,Active,Terminated,no\nb@x.com,Terminated,Active,yes\nc@x.com,Active,Active,yes\n", opts{},
		"2|a@x.com|active\n3|b@x.com|removed\n4|c@x.com|active")
	wantNote(t, layout, `"Stage" (column 3) disagrees with the status on who has left, in row 2, row 3.`)
	wantNote(t, layout, `"Archived" (column 4) disagrees with the status on who has left, in row 4.`)
	_, layout = mustRead(t, "email,Activated\na@x.com,1\n", opts{Status: "removed"})
	wantNote(t, layout, "--ignore-column Activated")
	_, layout = mustRead(t, "email,Status,Effective Date\na@x.com,Terminated,2020-01-31\nb@x.com,Terminated,2099-01-31\n", opts{})
	wantNote(t, layout, `a future date for the leaver in row 3. That column is not read, so their access ends now. To wait for the date, pass --column "end_date=Effective Date"`)
}

func TestARowWithoutAFirmStatusIsNotOverruled(t *testing.T) {
	const doubted = "!status:unknown_status"
	runCases(t, []readCase{
		{"a blank", "email,Status,Terminated\na@x.com,Active,No\nb@x.com,,Yes\n", opts{}, "2|a@x.com|active\n3|b@x.com|" + doubted},
		{"a kind of contract", "email,Employment Status,Active\na@x.com,Full-Time,Yes\nb@x.com,Full-Time,No\n", opts{}, "2|a@x.com|active\n3|b@x.com|active|" + doubted},
		{"one that has ended", "email,Status,End date\na@x.com,Part-Time,2020-01-02\n", opts{}, "2|a@x.com|active|2020-01-02|" + doubted},
		{"unless it is mapped", "email,Status,End date\na@x.com,Part-Time,2020-01-02\n", opts{StatusMap: []string{"part-time=keep"}}, "2|a@x.com|2020-01-02"},
		{"a marked name", "email,Name\na@x.com,Al Roe (Inactive)\nb@x.com,Bo Roe - Terminated\n", opts{}, "2|a@x.com|Al|Roe|" + doubted + "\n3|b@x.com|Bo|Roe|" + doubted},
	})
}

func TestAHeadingOverLeaversIsNoStatus(t *testing.T) {
	const titled = "Terminated Employees Report\n\nName,email\nAl,a@x.com\n"
	wantError(t, titled, opts{}, "row 1", "--status removed")
	wantError(t, "Name,email\nAl,a@x.com\nLeavers,\nBo,b@x.com\n", opts{}, "row 3", "status column")
	wantError(t, "Employee ID,email\nStatus: Terminated,\n1,a@x.com\n", opts{}, "row 2", "status column")
	mustRead(t, titled, opts{Status: "removed"})
	mustRead(t, "Leavers\n\nemail,End date\na@x.com,2020-01-02\n", opts{})
}

func TestAVacancyIsNoGroupOfThePersonAbove(t *testing.T) {
	wantRows(t, "Position,email,groups\nRep,a@x.com,Sales\nRep,,EMEA\n,,Club\nController (vacant),,Finance\n", opts{},
		"2|a@x.com|Sales\n3|EMEA\n4|Club\n5|not_a_person")
	layout := wantRows(t, "email,groups,Headcount\na@x.com,Sales,\n,Finance,12\n", opts{}, "2|a@x.com|Sales\n3|not_a_person")
	wantNote(t, layout, "--ignore-column Headcount")
}

func TestWhatDescribesAMembershipIsNoVacancy(t *testing.T) {
	for header, cells := range map[string][2]string{
		"Since": {"2020-01-05", "2021-02-03"}, "Added by": {"Ana", "Sam"}, "Access type": {"member", "owner"}, "Group ID": {"12", "13"},
	} {
		wantRows(t, asCSV([][]string{{"email", "groups", header}, {"a@x.com", "Sales", cells[0]}, {"", "EMEA", cells[1]}}, ','), opts{}, "2|a@x.com|Sales\n3|EMEA")
	}
}

func TestADirectorysExpiryIsADate(t *testing.T) {
	wantRows(t, "email,accountExpires\na@x.com,132600000000000000\nb@x.com,9223372036854775807\nc@x.com,0\n", columns("end_date=accountExpires"),
		"2|a@x.com|2021-03-12\n3|b@x.com\n4|c@x.com")
}

func TestBlankStatuses(t *testing.T) {
	const file = "email,Active,End date\na@x.com,Yes,\nb@x.com,,\nc@x.com,,2026-01-02\n"
	runCases(t, []readCase{
		{"beside only Yes", file, opts{}, "2|a@x.com|active\n3|b@x.com|!status:unknown_status\n4|c@x.com|2026-01-02"},
		{"mapped", file, opts{StatusMap: []string{"(blank)=suspended"}}, "2|a@x.com|active\n3|b@x.com|suspended\n4|c@x.com|suspended|2026-01-02"},
		{"mapped by nothing", file, opts{StatusMap: []string{"=skip"}}, "2|a@x.com|active\n3|b@x.com|filtered\n4|c@x.com|2026-01-02|filtered"},
		{"--status beats the map", file, opts{Status: "removed", StatusMap: []string{"=active"}}, "2|a@x.com|active\n3|b@x.com\n4|c@x.com|2026-01-02"},
		{"the map needs a status column", "email\na@x.com\n", opts{StatusMap: []string{"=removed"}}, "2|a@x.com"},
		{"beside Yes and No", "email,Active\na@x.com,Yes\nb@x.com,\nc@x.com,No\n", opts{}, "2|a@x.com|active\n3|b@x.com\n4|c@x.com|suspended"},
		{"not suspended is no answer", "email,Suspended,Active\na@x.com,No,Yes\nb@x.com,No,\n", opts{}, "2|a@x.com|active\n3|b@x.com|!status:unknown_status"},
		{"a name marked as a leaver's", "email,Worker\na@x.com,Lee Park (Terminated)\n", opts{}, "2|a@x.com|Lee|Park|!status:unknown_status"},
	})
}

func TestUnknownStatusesAreListedOnce(t *testing.T) {
	_, layout := mustRead(t, "email,status,type\na@x.com,Leave,E\nb@x.com,LEAVE,E\nc@x.com,Odd,C\nd@x.com,Staged,E\n", opts{Where: []string{"type=E"}})
	if diff := cmp.Diff([]string{"Leave", "Staged"}, layout.UnknownStatuses); diff != "" {
		t.Error(diff)
	}
}

func TestGuests(t *testing.T) {
	rows, _ := mustRead(t, "mail,userPrincipalName,userType\na@x.com,a@x.com,Member\nv@y.com,v_y.com#EXT#@x.com,\nw@y.com,,guest\n", opts{})
	if rows[0].Guest || !rows[1].Guest || !rows[2].Guest {
		t.Errorf("guests: %+v", rows)
	}
}

func TestGroupsFromSeveralColumns(t *testing.T) {
	o := opts{Columns: []string{"groups=Department", "groups=Location"}, GroupMap: []string{
		"r&d / ops=Engineering; Ops", "Remote=", "Sales, EMEA=Sales;EMEA", "Austin, TX=Austin, TX", "OU=HR=People", "Ops=Support", "N/A=none",
	}}
	for cells, want := range map[[2]string]string{
		{"Finance", "London"}:            "Finance; London",
		{"R&D  / Ops", "Remote"}:         "Engineering; Ops",
		{"Sales, EMEA", "Austin, TX"}:    `Sales; EMEA; "Austin, TX"`,
		{"Legal, Risk", ""}:              "Legal, Risk",
		{"Legal, Risk, ops; OU=HR", ""}:  "Legal, Risk; Support; People",
		{`"A; Ops" | "Ops"`, "none"}:     `"A; Ops"; Support`,
		{`Legal, "Ops, Risk"`, "Remote"}: `Legal, "Ops, Risk"`,
		{"", "Remote"}:                   "",
		{"N/A", "Remote"}:                "none",
		{"-", ";"}:                       "",
		{"Finance", "#REF!"}:             "!groups:bad_value",
	} {
		file := asCSV([][]string{{"email", "Department", "Location"}, {"a@x.com", cells[0], cells[1]}}, ',')
		wantRows(t, file, o, strings.TrimSuffix("2|a@x.com|"+want, "|"))
	}
	_, layout := mustRead(t, "email,Location\na@x.com,\"Austin, TX\"\n", columns("groups=Location"))
	wantNote(t, layout, `--group-map "Austin, TX=GROUP"`)
}

func TestWhere(t *testing.T) {
	const file = "email,Worker Status,Type,Site,group\na@x.com,Active,Employee,C++,A\n,,,,B\nb@x.com,Terminated,Contractor,C#,\n,,,,C\nc@x.com,,intern,,\n"
	skipped := func(where ...string) (list []int) {
		rows, _ := mustRead(t, file, opts{Where: where})
		for _, row := range rows {
			if row.Skip == plan.CodeFiltered {
				list = append(list, row.Number)
			}
		}
		return list
	}
	for where, want := range map[string][]int{
		"type = EMPLOYEE | Intern": {4, 5}, "Type!=contractor": {4, 5}, "Type != Contractor|Intern": {4, 5, 6}, "Site=C#": {2, 3, 6},
		"email~A@": {4, 5, 6}, "Type~ploy|TERN": {4, 5}, "Type !~ contract": {4, 5}, "Site!~+|#": {2, 3, 4, 5},
		"Site=": {2, 3, 4, 5}, "4!=(blank)": {6}, "status=active": {4, 5, 6}, "Type!=Intern&Site!=C#": {4, 5, 6},
	} {
		if diff := cmp.Diff(want, skipped(strings.Split(where, "&")...)); diff != "" {
			t.Errorf("%s:\n%s", where, diff)
		}
	}
	wantRows(t, "email,status,Type\na@x.com,,E\nb@x.com,left,C\nc@x.com,Withdrawn,E\nd@x.com,,#N/A\n", opts{Where: []string{"Type!=C"}, StatusMap: []string{"withdrawn=skip"}},
		"2|a@x.com\n3|b@x.com|removed|filtered\n4|c@x.com|filtered\n5|d@x.com|!:bad_value")
	_, layout := mustRead(t, file, opts{Where: []string{"Type!=Contracor"}})
	wantNote(t, layout, `no row has "contracor"`)
	for where, want := range map[string]string{
		"Type~": "some text after the ~", "Type~xyz": "no row passes",
		"Type=Employe": `no row passes. "Type" (column 3) has values such as "Employee"`, "Kind=A": `there is no header "Kind"`, "Type": "HEADER=A|B",
		"Type==A": "HEADER=A|B", "Type>=A": "HEADER=A|B", "Type=Intern&Site=C#": "all the conditions",
	} {
		wantError(t, file, opts{Where: strings.Split(where, "&")}, "--where", want)
	}
}
