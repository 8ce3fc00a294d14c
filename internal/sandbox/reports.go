package sandbox

import (
	"errors"
	"hash/crc32"
	"time"
)

// The reports' figures are made up from the team's size and the date, so a day
// reads the same in every range and in both API versions.

type date struct{ day time.Time }

func (d *date) UnmarshalText(text []byte) (err error) {
	d.day, err = parseTime(time.DateOnly, text)
	return err
}

type dateRange struct {
	Start *date `json:"start_date"`
	End   *date `json:"end_date"` // exclusive
}

// series has a value a day, or null for a day without data.
type series []*int64

type reportStart struct {
	Start string `json:"start_date"`
}

// period is the days of one report.
type period struct {
	reportStart
	team  *team
	today time.Time
	days  []time.Time
}

func report[R any](s *Server, build func(period) R) handler {
	return withArg(func(_ *call, a dateRange) (R, error) {
		p, err := s.team.period(a)
		if err != nil {
			return *new(R), err
		}
		return build(p), nil
	})
}

func (t *team) period(a dateRange) (period, error) {
	if t.cfg.RefuseReports {
		return period{}, errors.New("this route is deprecated and has been removed")
	}
	if a.Start != nil && a.End != nil && a.Start.day.After(a.End.day) {
		return period{}, errors.New("start_date is after end_date")
	}
	today := t.now.UTC().Truncate(24 * time.Hour)
	start, end := today.AddDate(0, -6, 0), today
	if a.Start != nil && a.Start.day.After(start) {
		start = a.Start.day
	}
	if a.End != nil && a.End.day.Before(end) {
		end = a.End.day
	}
	p := period{reportStart: reportStart{start.Format(time.DateOnly)}, team: t, today: today}
	for day := start; day.Before(end); day = day.AddDate(0, 0, 1) {
		p.days = append(p.days, day)
	}
	return p, nil
}

// hasData is false for yesterday, which is not in yet, and for each month's 13th.
func (p period) hasData(day time.Time) bool {
	return day.Day() != 13 && day.Before(p.today.AddDate(0, 0, -1))
}

func (p period) daily(value func(day time.Time) int64) series {
	return each(p.days, func(day time.Time) *int64 {
		if !p.hasData(day) {
			return nil
		}
		return new(value(day))
	})
}

func (p period) steady(n int) series {
	return p.daily(func(time.Time) int64 { return int64(n) })
}

// about varies between 80% and 100% of an amount for each active member.
func (p period) about(each float64) series {
	return p.daily(func(day time.Time) int64 {
		share := 0.8 + float64(crc32.ChecksumIEEE([]byte(day.Format(time.DateOnly)))%21)/100
		return int64(each * share * float64(p.team.headcount[Active]))
	})
}

func sum(first series, rest ...series) series {
	total := make(series, len(first))
	for i, value := range first {
		if value == nil {
			continue
		}
		total[i] = new(*value)
		for _, other := range rest {
			*total[i] += *other[i]
		}
	}
	return total
}

type storageBucket struct {
	Bucket string `json:"bucket"`
	Users  int    `json:"users"`
}

// storage has its buckets as B, which differs between the API versions.
type storage[B any] struct {
	reportStart
	Total    series `json:"total_usage"`
	Shared   series `json:"shared_usage"`
	Unshared series `json:"unshared_usage"`
	Folders  series `json:"shared_folders"`
	Buckets  []B    `json:"member_storage_map"`
}

func storageReport(p period) storage[[]storageBucket] {
	shared, unshared, active := p.about(3e9), p.about(7e9), p.team.headcount[Active]
	buckets := each(p.days, func(day time.Time) []storageBucket {
		if !p.hasData(day) {
			return []storageBucket{}
		}
		return []storageBucket{{"1G", active / 4}, {"10G", active / 2}, {"100G", active - active/4 - active/2}}
	})
	return storage[[]storageBucket]{p.reportStart, sum(shared, unshared), shared, unshared, p.about(2), buckets}
}

type activity struct {
	reportStart
	Adds            series `json:"adds"`
	Edits           series `json:"edits"`
	Deletes         series `json:"deletes"`
	Users28         series `json:"active_users_28_day"`
	Users7          series `json:"active_users_7_day"`
	Users1          series `json:"active_users_1_day"`
	Folders28       series `json:"active_shared_folders_28_day"`
	Folders7        series `json:"active_shared_folders_7_day"`
	Folders1        series `json:"active_shared_folders_1_day"`
	Links           series `json:"shared_links_created"`
	ViewedByTeam    series `json:"shared_links_viewed_by_team"`
	ViewedOutside   series `json:"shared_links_viewed_by_outside_user"`
	ViewedSignedOut series `json:"shared_links_viewed_by_not_logged_in"`
	Viewed          series `json:"shared_links_viewed_total"`
}

func activityReport(p period) activity {
	a := activity{
		reportStart: p.reportStart, Adds: p.about(12), Edits: p.about(30), Deletes: p.about(3),
		Users28: p.about(1), Users7: p.about(0.9), Users1: p.about(0.7),
		Folders28: p.about(1.8), Folders7: p.about(1.2), Folders1: p.about(0.6),
		Links: p.about(0.5), ViewedByTeam: p.about(2), ViewedOutside: p.about(0.8), ViewedSignedOut: p.about(0.4),
	}
	a.Viewed = sum(a.ViewedByTeam, a.ViewedOutside, a.ViewedSignedOut)
	return a
}

type membershipFigures struct {
	reportStart
	Size      series `json:"team_size"`
	Invited   series `json:"pending_invites"`
	Joined    series `json:"members_joined"`
	Suspended series `json:"suspended_members,omitzero"` // not in v1
	Licenses  series `json:"licenses"`
}

func membershipReport(p period) membershipFigures {
	count := p.team.headcount
	return membershipFigures{
		p.reportStart, p.steady(p.team.usedLicenses()), p.steady(count[Invited]),
		p.steady(count[Active]), p.steady(count[Suspended]), p.steady(p.team.cfg.Licenses),
	}
}

// platforms is the spec's DevicesActive: a series by kind of device.
type platforms map[string]series

type devices struct {
	reportStart
	Day   platforms `json:"active_1_day"`
	Week  platforms `json:"active_7_day"`
	Month platforms `json:"active_28_day"`
}

func devicesReport(p period) devices {
	active := func(share float64) platforms {
		all := platforms{"total": p.steady(0)}
		for name, each := range map[string]float64{"windows": 0.6, "macos": 0.4, "linux": 0.1, "ios": 0.5, "android": 0.3, "other": 0} {
			all[name] = p.about(each * share)
			all["total"] = sum(all["total"], all[name])
		}
		return all
	}
	return devices{p.reportStart, active(0.7), active(0.9), active(1)}
}
