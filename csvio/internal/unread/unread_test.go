package unread

import (
	"fmt"
	"testing"
)

func watch(header string, cells ...string) *Column {
	c := Watch(0, header, Options{Today: "2026-12-21"})
	for row, text := range cells {
		if c != nil && !c.Resting(row) {
			c.See(row, text)
		}
	}
	return c
}

func TestAColumnIsJudgedAsAWhole(t *testing.T) {
	for _, tc := range []struct {
		header string
		cells  []string
		// want has L for left, S for stays and a dot for unknown.
		want string
	}{
		{"Anything", []string{"Active", "Terminated", "Sales"}, "SL."},
		{"Outcome", []string{"", "Left"}, ".L"},
		{"Position", []string{"Left", "Right"}, ".."},
		{"Sharing", []string{"Disabled", "Enabled"}, ".."},
		{"Xyz", []string{"Disabled", "Active"}, "LS"},
		{"STAT2", []string{"3", "3"}, ".."},
		{"HR Status", []string{"A", "T"}, "SL"},
		{"HR Status", []string{"Active", "Parental leave", "Off payroll"}, "SSL"},
		{"Attrition", []string{"Yes", "No", "Voluntary"}, "L.L"},
		{"Employed", []string{"Y", "N", ""}, "SLL"},
		{"Final day", []string{"2026-12-20", "2026-12-21", "9999-12-31"}, "LS."},
		{"Contract end", []string{"2026-12-20", "2027-01-31"}, "L."},
		{"userAccountControl", []string{"512", "514"}, ".L"},
	} {
		got := make([]byte, len(tc.cells))
		for i := range got {
			got[i] = '.'
		}
		for _, cell := range watch(tc.header, tc.cells...).Cells(false) {
			got[cell.Row] = ".LS"[cell.Answer]
		}
		if string(got) != tc.want {
			t.Errorf("%s %q: got %s, want %s", tc.header, tc.cells, got, tc.want)
		}
	}
}

func TestColumnsAboutSomethingElseAreNotWatched(t *testing.T) {
	for _, header := range []string{"Marital status", "Manager status", "Middle name", "Desk side", "Attrition risk"} {
		if watch(header) != nil {
			t.Errorf("%s is watched", header)
		}
	}
}

func TestOnlyAColumnThatShowsNothingRests(t *testing.T) {
	cells := make([]string, 10*trialSize)
	for i := range cells {
		cells[i] = fmt.Sprint("Text ", i)
	}
	if seen := watch("Custom field", cells...).rows; seen > 2*trialSize {
		t.Errorf("%d cells of a plain column were looked at", seen)
	}
	if seen := watch("Exit reason", cells...).rows; seen != len(cells) {
		t.Errorf("%d cells under a telling header were looked at", seen)
	}
	// A column that is blank for all who stay has not had its trial yet.
	if found := watch("Remarks", append(make([]string, len(cells)+1), "Resigned")...).Cells(false); len(found) != 1 {
		t.Errorf("found %v", found)
	}
}

func TestAListOfLeaversIsToldFromAWholeExport(t *testing.T) {
	if !watch("Reason", "Termination", "Voluntary resignation").MayListLeavers() {
		t.Error("everyone has a reason, but it is no list of leavers")
	}
	if watch("Reason", "Termination", "").MayListLeavers() {
		t.Error("someone has no reason, but it is a list of leavers")
	}
}
