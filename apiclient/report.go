package apiclient

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// Report is a set of daily figures.
type Report struct {
	// Start is the first day, at midnight UTC.
	Start  time.Time
	Series []Series
}

// Series is one figure, day by day. All series of a report have one length.
type Series struct {
	Name string
	// Values has nil for a day without data.
	Values []*uint64
}

// Report reads the "storage", "activity", "membership" or "devices" report, from
// the date of since up to but not including the date of until. A zero time
// leaves that end to Dropbox, which keeps six months. Dropbox has deprecated
// these routes; a refusal's message says so.
func (c *Client) Report(ctx context.Context, kind string, since, until time.Time) (Report, error) {
	names := seriesNames(kind)
	if names == nil {
		return Report{}, &Error{Kind: Refused, Tag: tagBadRequest, Message: fmt.Sprintf(
			"There is no report %q. Use storage, activity, membership or devices.", kind)}
	}
	// The SDK's DateRange sends timestamps, where the spec wants dates.
	arg := struct {
		Start string `json:"start_date,omitempty"`
		End   string `json:"end_date,omitempty"`
	}{reportDate(since), reportDate(until)}
	if arg.End != "" && arg.End < arg.Start {
		return Report{}, &Error{Kind: Refused, Tag: "invalid_time_range", Message: explain("invalid_time_range")}
	}
	var reply reportReply
	if err := c.conn.do(ctx, call{v1: c.version == 1, route: "team/reports/get_" + kind, arg: arg, reply: &reply}); err != nil {
		return Report{}, explainDeprecation(err)
	}
	report := Report{Start: reply.start()}
	fields := reply.flat()
	for _, name := range names {
		var values []*uint64
		if json.Unmarshal(fields[name], &values) == nil {
			report.Series = append(report.Series, Series{name, values})
		}
	}
	report.Series = append(report.Series, storageBuckets(reply["member_storage_map"])...)
	report.square(arg.End)
	return report, nil
}

func reportDate(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.DateOnly)
}

func explainDeprecation(err error) error {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	gone := e.Tag == tagWrongServer || e.Tag == "route_access_denied"
	if e.Kind == Refused || gone || e.Tag == tagServerError {
		e.Message = "Dropbox has deprecated its report routes, and may have switched this one off: " +
			"the figures are under Insights in the admin console. " + e.Message
	}
	return e
}

// seriesNames gives a report's series in the order to show them. The devices'
// names are v1's.
func seriesNames(kind string) (names []string) {
	switch kind {
	case "storage":
		return strings.Fields("total_usage shared_usage unshared_usage shared_folders")
	case "membership":
		return strings.Fields("team_size pending_invites members_joined suspended_members licenses")
	case "activity":
		return strings.Fields(`active_users_1_day active_users_7_day active_users_28_day adds edits deletes
			active_shared_folders_1_day active_shared_folders_7_day active_shared_folders_28_day
			shared_links_created shared_links_viewed_total shared_links_viewed_by_team
			shared_links_viewed_by_outside_user shared_links_viewed_by_not_logged_in`)
	case "devices":
		for _, span := range deviceSpans() {
			for _, system := range strings.Fields("total windows macos linux ios android other") {
				names = append(names, system+"_devices_"+span)
			}
		}
	}
	return names
}

func deviceSpans() []string { return []string{"1_day", "7_day", "28_day"} }

// reportReply is a report's fields by name, in either version.
type reportReply map[string]json.RawMessage

func (r *reportReply) complete() bool { return !r.start().IsZero() }

func (r *reportReply) start() time.Time {
	var text string
	_ = json.Unmarshal((*r)["start_date"], &text)
	day, _ := time.Parse(time.DateOnly, text[:min(len(text), len(time.DateOnly))])
	return day
}

// flat lifts v2's nested device counts to the top, where v1 has them.
func (r *reportReply) flat() map[string]json.RawMessage {
	fields := maps.Clone(*r)
	for _, span := range deviceSpans() {
		var systems map[string]json.RawMessage
		_ = json.Unmarshal(fields["active_"+span], &systems)
		for system, values := range systems {
			fields[system+"_devices_"+span] = values
		}
	}
	return fields
}

// storageBuckets makes a series of each storage bucket. A day is a list of
// buckets in v2, and an object in v1.
func storageBuckets(raw json.RawMessage) (series []Series) {
	var days []json.RawMessage
	_ = json.Unmarshal(raw, &days)
	set := func(day int, bucket string, users *uint64) {
		name := "members_using_" + bucket
		i := slices.IndexFunc(series, func(s Series) bool { return s.Name == name })
		if i < 0 {
			i, series = len(series), append(series, Series{name, make([]*uint64, len(days))})
		}
		series[i].Values[day] = users
	}
	for day, raw := range days {
		var list []struct {
			Bucket string  `json:"bucket"`
			Users  *uint64 `json:"users"`
		}
		var object map[string]*uint64
		if json.Unmarshal(raw, &list) != nil {
			_ = json.Unmarshal(raw, &object)
		}
		for _, b := range list {
			set(day, b.Bucket, b.Users)
		}
		for _, bucket := range slices.Sorted(maps.Keys(object)) {
			set(day, bucket, object[bucket])
		}
	}
	return series
}

// square gives all series one length, which stops short of end: v1 does not
// say whether that day is included.
func (r *Report) square(end string) {
	days := 0
	for _, s := range r.Series {
		days = max(days, len(s.Values))
	}
	if until, err := time.Parse(time.DateOnly, end); err == nil {
		days = min(days, max(0, int(until.Sub(r.Start).Hours()/24)))
	}
	for i, s := range r.Series {
		r.Series[i].Values = make([]*uint64, days)
		copy(r.Series[i].Values, s.Values)
	}
}
