package headers

import (
	"testing"

	"github.com/rosterbox/rosterbox/plan"
)

func TestHeadersAreRanked(t *testing.T) {
	for header, want := range map[string]Meaning{
		"Work Email":           {plan.FieldEmail, rankUsual, false},
		"Email [Required]":     {plan.FieldEmail, rankUsual, false},
		"userPrincipalName":    {plan.FieldEmail, rankFallback, true},
		"profile.email":        {plan.FieldEmail, RankParts, false},
		"ADEmail":              {plan.FieldEmail, rankFallbackParts, true},
		"Login":                {plan.FieldEmail, RankLastResort, false},
		"Date Joined":          {plan.FieldStartDate, rankUsual, false},
		"Join date":            {plan.FieldStartDate, RankLastResort, false},
		"Is Archived":          {plan.FieldStatus, RankYesNo, true},
		"Attrition":            {},
		"manager.email":        {},
		"End date (probation)": {},
	} {
		if got := MeaningOf(header); got != want {
			t.Errorf("%q: got %v, want %v", header, got, want)
		}
	}
}

func TestWhatYesAndNoMean(t *testing.T) {
	for header, want := range map[string][2]plan.Status{
		"Is Active": {plan.Active, plan.Suspended}, "Block sign in": {plan.Suspended, plan.Active}, "Archived": {plan.Suspended, ""},
		"Attrition flag": {plan.Removed, ""}, "On Leave?": {plan.Suspended, ""}, "Needs Dropbox": {plan.Active, plan.Suspended}, "Remote": {},
	} {
		meaning, _ := NamedYesNoOf(header)
		if got := [2]plan.Status{meaning.Status(plan.Yes), meaning.Status(plan.No)}; got != want {
			t.Errorf("%q: got %q, want %q", header, got, want)
		}
	}
}

func TestMistypedHeaders(t *testing.T) {
	for header, want := range map[string]plan.Field{"Stauts": plan.FieldStatus, "end_dtae": plan.FieldEndDate, "State": "", "Username": "", "Salary": ""} {
		if got := Mistyped(header); got != want {
			t.Errorf("%q: got %q, want %q", header, got, want)
		}
	}
}
