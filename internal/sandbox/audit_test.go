package sandbox_test

import (
	"slices"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

const (
	getEvents  = "/2/team_log/get_events"
	moreEvents = getEvents + "/continue"
)

func onMarch15(cfg *sandbox.Config) {
	cfg.Now = func() time.Time { return time.Date(2026, 3, 15, 12, 0, 0, 0, time.UTC) }
}

func TestChangesLeaveEventsThatFiltersFind(t *testing.T) {
	c := start(t, sandbox.Demo(), onMarch15)
	c.ok("members/set_profile_v2", "{'user':%s,'new_surname':'Berg','new_external_id':'7'}", user("jo.lind"))
	c.ok("groups/members/add", "{'group':%s,'members':[%s]}", c.group("Sales"), as("member", "jo.lind"))
	c.Advance(time.Hour)
	c.ok("members/remove", transfer("lee.park", "ana.diaz", "admin"))
	ana := c.ok("members/get_info_v2", "{'members':[%s]}", user("ana.diaz")).at("members_info/*/profile/account_id")

	const earlier, later = "group_add_member member_change_external_id member_change_name", "member_transfer_account_contents member_change_status"
	for filter, want := range map[string]string{
		"{}":                             later + " " + earlier,
		"{'category':{'.tag':'groups'}}": "group_add_member",
		"{'account_id':'" + ana + "'}":   "member_transfer_account_contents",
		"{'time':{'start_time':'2026-03-15T13:00:00Z'}}": later,
		"{'time':{'end_time':'2026-03-15T13:00:00Z'}}":   earlier,
	} {
		same(t, want, c.ok(getEvents, filter).at("events/*/event_type/.tag"))
	}
	a := c.ok(getEvents, "{'event_type':'member_change_status'}")
	same(t, []string{"admin@example.com", "lee.park@example.com", "removed"},
		[]string{a.at("events/*/actor/admin/email"), a.at("events/*/context/email"), a.at("events/*/details/new_value/.tag")})

	for filter, want := range map[string]string{
		"{'category':'gossip'}":                                                            "400",
		"{'time':{'start_time':'2026-03-15T13:00:00.5Z'}}":                                 "400",
		"{'category':'groups','event_type':'group_create'}":                                "409 invalid_filters",
		"{'account_id':'dbid:99999999999999999999999999999999999'}":                        "409 account_id_not_found",
		"{'time':{'start_time':'2026-03-15T13:00:00Z','end_time':'2026-03-14T13:00:00Z'}}": "409 invalid_time_range",
	} {
		same(t, want, c.post(getEvents, filter).outcome())
	}
}

func TestFillerComesUnsortedWithEmptyPagesAndAnUnknownType(t *testing.T) {
	c := start(t, sandbox.Demo(), onMarch15, func(cfg *sandbox.Config) { cfg.Events = 250 })
	first := c.ok(getEvents, "{'limit':100}")
	times := first.all("events/*/timestamp")
	same(t, false, slices.IsSorted(times))
	same(t, true, slices.Contains(first.all("events/*/event_type/.tag"), "sandbox_future_tag"))

	c.Force(moreEvents, sandbox.InvalidCursor, 1)
	same(t, slices.Max(times), c.post(moreEvents, "{'cursor':'%s'}", first.at("cursor")).at("error/reset"))

	var sizes []int
	for a := first; a.at("has_more") == "true"; {
		a = c.ok(moreEvents, "{'cursor':'%s'}", a.at("cursor"))
		sizes = append(sizes, len(a.all("events/*/timestamp")))
	}
	same(t, []int{0, 100, 50}, sizes)
}

func TestReportsHaveNullDays(t *testing.T) {
	c := start(t, sandbox.Demo(), onMarch15)
	for _, version := range []string{"/1", "/2"} {
		a := c.ok(version+"/team/reports/get_membership", "{'start_date':'2026-03-11'}")
		same(t, "60 60 <nil> <nil>", a.at("licenses/*"))
		same(t, "2025-09-15", c.ok(version+"/team/reports/get_storage", "{'start_date':'2020-01-01'}").at("start_date"))
		same(t, 2, len(c.ok(version+"/team/reports/get_activity", "{'start_date':'2026-03-01','end_date':'2026-03-03'}").all("adds/*")))
		same(t, "400", c.post(version+"/team/reports/get_devices", "{'start_date':'2026-03-01T00:00:00Z'}").outcome())
	}
	week := c.ok("reports/get_devices", "{}").all("active_7_day/total/*")
	same(t, 181, len(week))
	same(t, week, c.ok("/1/team/reports/get_devices", "{}").all("total_devices_7_day/*"))

	c = start(t, sandbox.Demo(), func(cfg *sandbox.Config) { cfg.RefuseReports = true })
	same(t, "400", c.post("reports/get_storage", "{}").outcome())
}
