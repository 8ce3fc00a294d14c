package match

import (
	"fmt"
	"testing"
)

func TestEmployments(t *testing.T) {
	run(t, []example{
		{
			name: "a contractor's old row does not remove the employee",
			team: lines{"C1,Susan,Cook,susan.cook@"}, rows: lines{"C1,Susan,Cook,susan.cook@,left,2023-01-01,2024-01-01", "E2,Susan,Cook,susan.cook@,stays,2024-01-02"},
			want: lines{"two_keys sure susan.cook@ earlier-employment", "two_keys sure susan.cook@"},
		},
		{
			name: "the employee then marries and gets a new address",
			team: lines{"E2,Susan,Cook,susan.cook@"}, rows: lines{"C1,Susan,Cook,susan.cook@,left,2023-01-01,2024-01-01", "E2,Susan,Hill,susan.hill@,stays,2024-01-02"},
			want: lines{"nobody earlier-holder", "new_address sure susan.cook@"},
		},
		{
			name: "a contractor's old row is not judged by the account that they kept, married in and left",
			team: lines{"C1,Susan,Hill,susan@,recoverable"}, rows: lines{"C1,Susan,Cook,susan@,left,2023-01-01,2024-01-01", "E2,Susan,Hill,susan@,left,2024-01-02,2026-12-18"},
			want: lines{"two_keys sure susan@removed earlier-employment", "nobody"},
		},
		{
			name: "nor if the account kept its first name and ID",
			team: lines{"C1,Susan,Cook,susan@,recoverable"}, rows: lines{"C1,Susan,Cook,susan@,left,2023-01-01,2024-01-01", "E2,Susan,Hill,susan@,left,2024-01-02,2026-12-18"},
			want: lines{"two_keys sure susan@removed earlier-employment", "nobody"},
		},
		{
			name: "of two removed accounts, the dates outrank the name",
			team: lines{",Min-ah,Kim,mkim@,gone,2020-02-19", ",Kevin,Kim,mkim@,gone,2023-03-15"}, rows: lines{"E2,Min-ah,Kim,mkim@,left,2023-03-11,2025-10-06"},
			want: lines{"key_and_time sure mkim@removed"},
		},
		{
			name: "an ID from before the account began makes no marriage",
			team: lines{"E1,Ana,Diaz,ana.diaz@"}, rows: lines{"E1,Ana,Chen,ana.chen@,left,2015-01-01,2020-01-01", "E2,Ana,Diaz,ana.diaz@,stays,2023-01-01"},
			want: lines{"later_account doubtful ana.diaz@", "other_id doubtful ana.diaz@"},
		},
		{
			name: "a rehire's latest employment speaks",
			team: lines{"E1,Lee,Park,lee@"}, rows: lines{"E1,Lee,Park,lee@,left,2023-01-01,2024-01-01", "E1,Lee,Park,lee@,stays,2025-01-01"},
			want: lines{"two_keys sure lee@ earlier-employment", "two_keys sure lee@"},
		},
		{
			name: "a rehire's old address has gone to a namesake",
			team: lines{"E1,Lee,Park,lee2@,,2025-06-01", "E2,Lee,Park,lee@,,2024-01-01"},
			rows: lines{"E0,Lee,Park,lee@,left,2010-01-01,2012-01-01", "E1,Lee,Park,lee@,left,2020-01-01,2021-01-01", "E1,Lee,Park,lee2@,stays,2025-06-01", "E2,Lee,Park,lee@,stays,2024-01-01"},
			want: lines{"later_account doubtful lee@ earlier-employment", "later_account doubtful lee2@ earlier-employment", "two_keys sure lee2@", "two_keys sure lee@"},
		},
		{
			name: "an ID alone, from before the account began, passes nothing on",
			team: lines{"E1,Lee,Park,lee@"}, rows: lines{"E1,,,nia@,left,2015-01-01,2020-01-01", "E2,,,lee@,stays,2023-01-01"},
			want: lines{"later_account doubtful lee@ earlier-employment", "other_id doubtful lee@"},
		},
		{
			name: "a contractor who worked on in the account and married is one person",
			team: lines{"C1,Vivian,Lin,vlin@"}, rows: lines{"C1,Liwei,Lin,vlin@,left,2023-01-01,2024-01-01", "E2,Liwei,Cook,vlin@,stays,2024-01-02"},
			want: lines{"two_keys sure vlin@ earlier-employment", "two_keys sure vlin@"},
		},
		{
			name: "in their first month, the same row may be the next holder's",
			team: lines{"C1,Vivian,Lin,vlin@"}, rows: lines{"C1,Liwei,Lin,vlin@,left,2023-01-01,2026-12-11", "E2,Liwei,Cook,vlin@,stays,2026-12-14"},
			want: lines{"two_keys sure vlin@ held", "other_id doubtful vlin@"},
		},
		{
			name: "a row with a shared ID does not hide the leaver whose address it has",
			team: lines{",Tara,Roy,troy@"}, rows: lines{"E1,Tara,Roy,troy@,left", "E2,Nia,One,nia@,stays", "E2,Tom,Roy,troy@,stays"},
			want: lines{"shared_address unconfirmed troy@", "nobody shared-id", "new_name likely troy@ shared-id"},
		},
		{
			name: "three surnames at one address are more than a marriage",
			team: lines{",Ana,Diaz,ana@"}, rows: lines{",Ana,Chen,ana@,left,2015-01-01,2020-01-01", ",Ana,Cook,ana@,stays,2023-01-01"},
			want: lines{"later_holder nobody earlier-holder", "key_and_time sure ana@ same-account"},
		},
		{
			name: "an ID alone takes no account from the row that has its address",
			team: lines{"E1,Ana,Diaz,ana@"}, rows: lines{"E1,,,,stays", "E2,,,ana@,stays"},
			want: lines{"one_key sure ana@ same-account", "other_id doubtful ana@"},
		},
		{
			name: "without dates, a row that stays holds the leaver's",
			team: lines{"E1,Lee,Park,lee@"}, rows: lines{"E1,Lee,Park,lee@,left", "E1,Lee,Park,lee@,stays"},
			want: lines{"two_keys sure lee@ repeat", "two_keys sure lee@"},
		},
		{
			name: "two people share an ID",
			rows: lines{"E1,Lee,Park,lee@,left,2020-01-01,2021-01-01", "E1,Nia,One,nia@,stays,2025-01-01"},
			want: lines{"nobody shared-id", "nobody shared-id"},
		},
	})
}

func TestAMemberWithASureRowIsNobodyElsesSuspect(t *testing.T) {
	run(t, []example{
		{
			name: "a former colleague with another initial",
			team: lines{"E1,Jim,Smith,jsmith@"}, rows: lines{"E1,Jim,Smith,jsmith@,stays", "E2,Lisa,Smith,lsmith@,left,2016-01-01,2019-05-14"},
			want: lines{"two_keys sure jsmith@", "nobody"},
		},
		{
			name: "an earlier holder of the address, when the next one leaves too",
			team: lines{",Joe,Taylor,jtaylor@"}, rows: lines{"E1,Jane,Taylor,jtaylor@,left,2012-01-01,2018-03-01", "E2,Joseph,Taylor,jtaylor@,left,2023-01-09,2026-12-01"},
			want: lines{"later_holder nobody earlier-holder", "one_key sure jtaylor@"},
		},
		{
			name: "a former namesake without dates",
			team: lines{"E1,Lee,Park,lee.park2@"}, rows: lines{"E1,Lee,Park,lee.park2@,stays", "E2,Lee,Park,lee.park@,left"},
			want: lines{"two_keys sure lee.park2@", "nobody"},
		},
		{
			name: "a former namesake who started on the same day, with another ID",
			team: lines{",Lee,Park,lee.park2@"}, rows: lines{"E1,Lee,Park,lee.park2@,stays,2023-01-09", "E2,Lee,Park,lee.park@,left,2023-01-09,2026-12-01"},
			want: lines{"one_key sure lee.park2@", "nobody"},
		},
		{
			name: "but a row with a typo may say that the same employment has ended",
			team: lines{",Lee,Park,lee.park@"}, rows: lines{",Lee,Park,lee.park@,stays,2023-01-09", ",Lee,Park,lee.prak@,left,2023-01-09,2026-12-01"},
			want: lines{"one_key sure lee.park@", "nobody ?lee.park@"},
		},
		{
			name: "and so may a row with another surname",
			team: lines{",Lee,Park,lee@"}, rows: lines{",Lee,Park,lee@,stays,2023-01-09", ",Lee,Chen,lee@,left,2023-01-09,2026-12-01"},
			want: lines{"one_key sure lee@", "key_and_time sure lee@ same-account"},
		},
		{
			name: "a hire who has not started hides no leaver",
			team: lines{",Lee,Park,lee@"}, rows: lines{",Lee,Park,lee@,stays,2027-02-01", ",Lee,Chen,lee@,left,2023-01-09,2026-12-01"},
			want: lines{"one_key sure lee@", "key_and_time sure lee@ same-account"},
		},
		{
			name: "two people who are both here conflict",
			team: lines{",Ana,Diaz,adiaz@"}, rows: lines{"E1,Ana,Diaz,adiaz@,stays", "E2,Ana,Diaz,adiaz@,stays"},
			want: lines{"one_key sure adiaz@ same-account", "one_key sure adiaz@ same-account"},
		},
	})
}

func TestCandidatesOfALeaverWhoIsNotFound(t *testing.T) {
	member := lines{",Lee,Park,lee.park@"}
	run(t, []example{
		{name: "a typo in the address", team: member, rows: lines{",,,lee.prak@,left"}, want: lines{"nobody ?lee.park@"}},
		{name: "a typo in the domain, whatever the name", team: lines{",Lee,Park,lp@example.com"}, rows: lines{",Ana,Diaz,lp@exampel.com,left"}, want: lines{"nobody ?lp@"}},
		{name: "no address", team: member, rows: lines{",Lee,Park,,left"}, want: lines{"nobody ?lee.park@"}},
		{name: "another address", team: member, rows: lines{",Lee,Park,lp@,left"}, want: lines{"nobody ?lee.park@"}},
		{name: "not one who came later", team: member, rows: lines{",Lee,Park,lp@,left,,2020-01-01"}, want: lines{"nobody"}},
		{name: "not one with another ID", team: lines{"E1,Lee,Park,lee.park@"}, rows: lines{"E2,Lee,Park,lp@,left"}, want: lines{"nobody"}},
		{name: "not another number", team: lines{",,,team1@"}, rows: lines{",,,team2@,left"}, want: lines{"nobody"}},
	})
}

func TestNobodyLosesAccessWhileARowThatMayBeTheirsStays(t *testing.T) {
	run(t, []example{
		{
			name: "a typo, with a middle initial",
			team: lines{",Lee,Park,lee.park@"}, rows: lines{",Lee,Park,lee.park@,left", ",Lee J.,Park,lee.prak@,stays"},
			want: lines{"one_key sure lee.park@ held", "nobody holds"},
		},
		{
			name: "a row with a colleague's ID",
			team: lines{",Ana,Diaz,ana.diaz@", "00900,Maria,Diaz,maria.diaz@"},
			rows: lines{",Anita,Diaz,ana.diaz@,left", "00900,Maria,Diaz,maria.diaz@,stays", "00900,Maria,Diaz,ana.diaz@,stays"},
			want: lines{"one_key sure ana.diaz@ held", "two_keys sure maria.diaz@", "two_accounts doubtful maria.diaz@ repeat"},
		},
		{
			name: "but a hire with a like address and another ID holds nobody up",
			team: lines{"E1,Jim,Smith,jsmith@"}, rows: lines{"E1,Jim,Smith,jsmith@,left", "E2,Lisa,Smith,lsmith@,stays"},
			want: lines{"two_keys sure jsmith@", "nobody"},
		},
	})
}

func TestAFileIsOutOfLineFromThreeRowsAndTwoPercent(t *testing.T) {
	for _, c := range []struct {
		staff, crossed int
		want           bool
	}{{20, 2, false}, {20, 3, true}, {150, 3, true}, {151, 3, false}} {
		var team, rows []string
		for i := range c.staff {
			address := i
			if i < c.crossed {
				address = (i + 1) % c.crossed
			}
			team, rows = append(team, fmt.Sprintf("E%d,,,u%d@", i, i)), append(rows, fmt.Sprintf("E%d,,,u%d@,stays", i, address))
		}
		if got := Match(rowsOf(rows), teamOf(team), Options{}).Crossed != nil; got != c.want {
			t.Errorf("%d crossed rows of %d: out of line is %v", c.crossed, c.staff, got)
		}
	}
}

func TestColleaguesNamesCountOnlyBesideACertainMixUp(t *testing.T) {
	team := lines{"E1,Ana,Diaz,ana@", "E2,Lee,Park,lee@", "E3,Nia,One,nia@", "E4,Tom,Ried,tom@", "E5,Wei,Wang,wei@"}
	rows := lines{"E1,Wei,Wang,ana@,stays", "E2,Wei,Wang,lee@,stays", "E3,Wei,Wang,nia@,stays", "E5,Wei,Wang,wei@,stays"}
	if crossed := Match(rowsOf(rows), teamOf(team), Options{}).Crossed; crossed != nil {
		t.Errorf("namesakes alone put the rows %v out of line", crossed)
	}
	rows[2] = "E3,Tom,Ried,nia@,stays"
	if crossed := Match(rowsOf(rows), teamOf(team), Options{}).Crossed; len(crossed) != 3 {
		t.Errorf("beside a borrowed name, the rows %v are out of line", crossed)
	}
}
