package sandbox_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

const v1 = "/1/team/"

func TestV1ChangesTheSameTeam(t *testing.T) {
	c := start(t, sandbox.Demo(), withJobs)
	same(t, "Example Co", c.ok(v1+"get_info", "{}").at("name"))
	id := c.ok(v1+"members/add", "{'member_email':'mia@example.com','member_given_name':'Mia','member_external_id':'7'}").at("profile/member_id")
	c.ok(v1+"members/set_profile", "{'external_id':'7','new_surname':'Chen'}")
	same(t, "true", c.ok(v1+"members/set_permissions", "{'member_id':'%s','new_is_admin':true}", id).at("is_admin"))
	group := c.ok(v1+"groups/create", "{'group_name':'Chess'}").at("group_id")
	c.ok(v1+"groups/members/add", "{'group_id':'%s','members':[{'team_member_id':'%s','access_type':'member'}]}", group, id)
	c.ok(v1+"groups/members/set_access_type", "{'group_id':'%s','team_member_id':'%s','access_type':'owner'}", group, id)
	same(t, sandbox.Member{
		ID: id, Email: "mia@example.com", ExternalID: "7", GivenName: "Mia", Surname: "Chen", Status: sandbox.Invited,
		Role: sandbox.TopRole, Groups: []string{"Chess", "Everyone at Example Co"}, Owns: []string{"Chess"},
	}, c.member("mia"))
	same(t, "owner", c.ok(v1+"groups/get_info", "{'group_ids':['%s']}", group).at("groups/*/members/*/access_type"))

	a := c.ok(v1+"members/get_info_batch", "{'emails':['Mia@example.com','nobody@example.com']}")
	same(t, "Chen <nil>", a.at("Mia@example.com/profile/surname")+" "+a.at("nobody@example.com"))
	a = c.ok(v1+"members/list", "{'limit':39}")
	same(t, id, c.ok(v1+"members/list", "{'cursor':'%s'}", a.at("cursor")).at("members/*/profile/member_id"))

	same(t, "0", c.ok(v1+"groups/members/remove", "{'group_id':'%s','members':[{'team_member_id':'%s'}]}", group, id).at("num_members"))
	c.ok(v1+"groups/delete", "{'group_id':'%s'}", group)
	same(t, 6, len(c.ok(v1+"groups/list", "{}").all("groups/*/group_id")))
	a = c.ok(v1+"members/remove", "{'member_id':'%s','transfer_dest_member_id':'%s','transfer_admin_member_id':'%[2]s'}", id, c.member("admin").ID)
	same(t, "", a.body)
	same(t, map[string]string{"mia@example.com": "admin@example.com"}, c.Stats().Recipients)

	a = c.ok(v1+"log/get_events", "{'user':{'email':'mia@example.com'}}")
	same(t, "transfer_account_contents member_leave make_admin member_invite", a.at("events/*/event_type"))
	same(t, 400, c.post(v1+"log/get_events", "{'cursor':'%s'}", a.at("cursor")).status)
	c.ok(v1+"log/get_events", "{'cursor':'%s','user':{'email':'mia@example.com'}}", a.at("cursor"))
}

func TestV1Errors(t *testing.T) {
	c := start(t, sandbox.Demo())
	for _, tt := range []struct{ route, body, want string }{
		{"get_info", "", "400 request body"},
		{"members/add", "{'member_email':'lee.park@example.com'}", "409 user_already_on_team"},
		{"members/get_info", "{'email':'nobody@example.com'}", "409 user_not_found"},
		{"members/get_info", "{'email':'lee.park@example.com','external_id':'00105'}", "400 give exactly one"},
		{"members/get_info_batch", "{'emails':['lee.park@example.com'],'external_ids':['00105']}", "400 give exactly one"},
		{"members/remove", "{'email':'lee.park@example.com'}", "400 request body"},
		{"members/list", "{'cursor':'x'}", "400 invalid_cursor"},
		{"groups/get_info", "{'group_ids':['x']}", "409 group_not_found"},
		{"log/get_events", "{'category':'groups'}", "400 unknown category"},
		{"log/get_events", "{'start_ts':99999999999999}", "400 start_ts is in the future"},
	} {
		a := c.post(v1+tt.route, tt.body)
		if got := fmt.Sprint(a.status, " ", a.at("error")); !strings.HasPrefix(got, tt.want) {
			t.Errorf("%s %s: got %q, want %q", tt.route, tt.body, got, tt.want)
		}
	}
}
