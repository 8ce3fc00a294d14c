package apiclient

import (
	"slices"
	"testing"
	"time"
)

func TestReports(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		// The sandbox has no data for a month's 13th.
		since := time.Date(1999, 12, 12, 0, 0, 0, 0, time.UTC)
		for kind, name := range map[string]string{"storage": "total_usage", "activity": "edits", "membership": "team_size", "devices": "ios_devices_7_day"} {
			report := must(r.Report(t.Context(), kind, since, since.AddDate(0, 0, 3)))(t)
			same(t, "start", since, report.Start)
			for _, s := range report.Series {
				var known []bool
				for _, value := range s.Values {
					known = append(known, value != nil)
				}
				same(t, "days with "+s.Name, []bool{true, false, true}, known)
			}
			if !slices.ContainsFunc(report.Series, func(s Series) bool { return s.Name == name }) {
				t.Errorf("%s lacks %s", kind, name)
			}
			if kind == "storage" && len(report.Series) <= len(seriesNames(kind)) {
				t.Error("storage lacks its buckets")
			}
		}
		wantError(t, second(r.Report(t.Context(), "mood", since, time.Time{})), Refused, tagBadRequest, "storage")
		wantError(t, second(r.Report(t.Context(), "storage", since, since.AddDate(0, 0, -1))), Refused, "invalid_time_range")
	})
}

func TestARefusedReportIsExplained(t *testing.T) {
	team := smallTeam()
	team.RefuseReports = true
	onBothVersions(t, team, func(t *testing.T, r *rig) {
		wantError(t, second(r.Report(t.Context(), "storage", time.Time{}, time.Time{})), Refused, tagBadRequest, "deprecated its report routes")
	})
}
