package values

import (
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

func TestDates(t *testing.T) {
	const none = "no date"
	for want, cells := range map[plan.Date][]string{
		"2026-03-14": {
			"2026-3-14", "2026/03/14", "2026.03.14", "20260314", "2026-03-14T09:00:00.000Z", "2026-03-14 09:00:00 UTC", "14/03/2026",
			"14-03-2026", "3/14/26", "3/14/2026 9:00 PM", "14 Mar 2026", "14MAR2026", "Saturday, March 14, 2026", "2026-Mar-14",
			"14. März 2026", "14 mars 2026", "14 de marzo de 2026", "2026年3月14日", "２０２６／３／１４", "46095", "46095,5",
		},
		"2026-03-03": {"03/03/2026"},
		"2028-02-29": {"2028-02-29"},
		"": {
			"0", "1", "1900-01-01", "1899-12-30", "0000-00-00", "00.00.0000", "1/0/1900", "01/01/1900", "0001-01-01T00:00:00",
			"1970-01-01", "9999-12-31", "12/31/9999", "31.12.9999", "31-DEC-4712", "2958465", "99991231", "9223372036854775807",
		},
		none: {
			"2026", "2026-02-29", "2026-04-31", "2026-13-01", "2026-00-10", "31/31/2026", "March 2026", "14 March", "3/14", "TBD", "14 Mar 2026?",
			"0226-03-14", "12/31/99", "123456", "99999", "-5", "14/03/2026 - 15/03/2026",
		},
	} {
		for _, cell := range cells {
			got, open, ok := ParseDate(cell, false)
			if open != nil {
				if got, ok = open.In(DayFirst); !ok {
					got, ok = open.In(MonthFirst)
				}
			}
			if !ok {
				got = none
			}
			if got != want {
				t.Errorf("%q: got %q, want %q", cell, got, want)
			}
		}
	}
}

func TestADirectorysMidnightEndsTheDayBefore(t *testing.T) {
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	for hours, ticks := range map[int]string{-8: "134423136000000000", 0: "134422848000000000", 9: "134422524000000000"} {
		time.Local = time.FixedZone("", hours*3600)
		if got, _, _ := ParseDate(ticks, false); got != "2026-12-20" {
			t.Errorf("UTC%+d: got %s", hours, got)
		}
	}
}

func TestFullNamesAreSplit(t *testing.T) {
	for full, want := range map[string]string{
		"Mia Chen": "Mia|Chen", "Chen, Mia Li": "Mia Li|Chen", "Mary Ann van der Berg": "Mary Ann|van der Berg",
		"Dr. Sam Roy Jr.": "Sam|Roy Jr.", "Sam Roy, Jr.": "Sam|Roy Jr.", "Roy, Jr., Sam": "Sam|Roy Jr.", "Rahman, Md": "Md|Rahman",
		"Cher": "Cher|", "MIA CHEN": "MIA|CHEN", "LE GOFF Anne": "Anne|LE GOFF", "Nia One [C] (3001)": "Nia|One", "山田\u3000太郎": "太郎|山田",
	} {
		if given, surname := SplitName(full, false); given+"|"+surname != want {
			t.Errorf("%q: got %s|%s, want %s", full, given, surname, want)
		}
	}
}

func TestStatusWordsByTheirParts(t *testing.T) {
	for want, cells := range map[plan.Status][]string{
		plan.Active:    {"A - Active", "Active (A)", "Active - Full Time", "Regular Part-Time", "PASSWORD_EXPIRED", "Onboarding", "Working"},
		plan.Suspended: {"I - Inactive", "Account disabled", "Archived"},
		plan.Removed:   {"Involuntarily Terminated", "Terminated - Voluntary", "Voluntary Termination", "Retirement", "Former employee", "Deceased"},
		"": {"T", "Leave", "Locked out", "Not terminated", "To be terminated", "Pending termination", "Active - On Leave", "Terminated with pay",
			"Active / Terminated", "Offboarding", "Staged", "Contractor", "Employee", "X - Active", "Terminated?"},
	} {
		for _, cell := range cells {
			if got, known := (StatusMap{}).StatusOf(cell); got != want || known != (want != "") {
				t.Errorf("%q: got %q, want %q", cell, got, want)
			}
		}
	}
}

func TestAStatusMapMayNameOneColumn(t *testing.T) {
	m := StatusMap{}
	for _, arg := range []string{"On Leave:Yes=suspended", "Away=keep"} {
		if err := m.Add(arg); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := m.In("on leave", "YES"); got != plan.Suspended {
		t.Errorf("in its column: got %q", got)
	}
	if _, known := m.In("Active", "Yes"); known {
		t.Error("it counts in another column")
	}
	for _, arg := range []string{"Away", "Away=gone", "away=removed"} {
		if m.Add(arg) == nil {
			t.Errorf("%q was accepted", arg)
		}
	}
}

func TestAGroupMapTakesWholeCellsThenNames(t *testing.T) {
	m := GroupMap{}
	for _, arg := range []string{"Sales, EMEA=Sales;EMEA", "Ops=Support", "Remote="} {
		if err := m.Add(arg); err != nil {
			t.Fatal(err)
		}
	}
	for cell, want := range map[string]string{"sales, emea": "Sales|EMEA", "Legal;OPS": "Legal|Support", "Remote": ""} {
		if got := strings.Join(m.Apply(cell), "|"); got != want {
			t.Errorf("%q: got %q, want %q", cell, got, want)
		}
	}
}

func TestPlaceholdersAreNoPeople(t *testing.T) {
	for text, want := range map[string]bool{"N/A": true, "NULL": true, "NaN": true, "NaT": true, "–": true, "nat": false, "Nan": false, "NA": false, "0": false} {
		if IsPlaceholder(text) != want {
			t.Errorf("%q: want %t", text, want)
		}
	}
}
