package sandbox_test

import (
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

func as(access, name string) string {
	return "{'user':" + user(name) + ",'access_type':{'.tag':'" + access + "'}}"
}

func TestOneBadMemberRefusesAWholeGroupChange(t *testing.T) {
	joins := func(access, name string) string {
		return "'members':[" + as("member", "sam.roy") + "," + as(access, name) + "]"
	}
	leaves := func(name string) string { return "'users':[" + user("lee.park") + "," + user(name) + "]" }
	owns := func(name string) string { return "'user':" + user(name) + ",'access_type':'owner'" }
	for _, tt := range []struct{ route, group, fields, want, culprit string }{
		{"add", "Sales", joins("member", "lee.park"), "duplicate_user", ""},
		{"add", "Sales", joins("member", "sam.roy"), "duplicate_user", ""},
		{"add", "Sales", joins("member", "nobody"), "users_not_found", "nobody@example.com"},
		{"add", "Sales", joins("member", "carla.mendes"), "members_not_in_team", "carla.mendes@example.com"},
		{"add", "Sales", joins("owner", "jo.lind"), "user_cannot_be_manager_of_company_managed_group", "jo.lind@example.com"},
		{"add", "Book Club", joins("owner", "ben.foster"), "user_must_be_active_to_be_owner", ""},
		{"add", "Missing", joins("member", "jo.lind"), "group_not_found", ""},
		{"remove", "Sales", leaves("sam.roy"), "member_not_in_group", ""},
		{"remove", "Everyone at Example Co", leaves("sam.roy"), "system_managed_group_disallowed", ""},
		{"set_access_type", "Sales", owns("lee.park"), "user_cannot_be_manager_of_company_managed_group", ""},
		{"set_access_type", "Book Club", owns("lee.park"), "member_not_in_group", ""},
	} {
		t.Run(tt.route+" "+tt.want, func(t *testing.T) {
			c := start(t, sandbox.Demo())
			before := c.Members()
			a := c.post("groups/members/"+tt.route, "{'group':%s,%s}", c.group(tt.group), tt.fields)
			same(t, "409 "+tt.want, a.outcome())
			same(t, tt.culprit, a.at("error/"+tt.want+"/*"))
			same(t, before, c.Members())
		})
	}
}

func TestLifeOfAGroup(t *testing.T) {
	c := start(t, sandbox.Demo(), withJobs)
	same(t, "409 group_name_already_used", c.post("groups/create", "{'group_name':'sales'}").outcome())
	same(t, "409 group_name_invalid", c.post("groups/create", "{'group_name':''}").outcome())
	c.ok("groups/create", "{'group_name':'Chess','group_management_type':{'.tag':'user_managed'}}")
	chess, id := c.group("Chess"), c.groupID("Chess")

	a := c.ok("groups/members/add", "{'group':%s,'members':[%s,%s,%s]}", chess, as("owner", "sam.roy"), as("member", "tara.singh"), as("member", "jo.lind"))
	same(t, "owner member member", a.at("group_info/members/*/access_type/.tag"))
	same(t, " ", a.at("async_job_id"))
	a = c.ok("groups/members/remove", "{'group':%s,'users':[%s],'return_members':false}", chess, user("tara.singh"))
	same(t, "2", a.at("group_info/member_count")+a.at("group_info/members"))
	c.ok("groups/members/set_access_type", "{'group':%s,'user':%s,'access_type':'owner'}", chess, user("jo.lind"))
	same(t, []string{"Chess"}, c.member("jo.lind").Owns)

	a = c.ok("groups/members/list", "{'group':%s,'limit':1}", chess)
	same(t, "sam.roy@example.com", a.at("members/*/profile/email"))
	same(t, "jo.lind@example.com", c.ok("groups/members/list/continue", "{'cursor':'%s'}", a.at("cursor")).at("members/*/profile/email"))
	a = c.ok("groups/list", "{'limit':6}")
	same(t, "Chess", c.ok("groups/list/continue", "{'cursor':'%s'}", a.at("cursor")).at("groups/*/group_name"))

	job := c.ok("groups/delete", chess).at("async_job_id")
	same(t, "409 group_already_deleted", c.post("groups/delete", chess).outcome())
	c.FinishJobs()
	same(t, "complete", c.ok("groups/job_status/get", "{'async_job_id':'%s'}", job).at(".tag"))
	same(t, "id_not_found group_info", c.ok("groups/get_info", "{'.tag':'group_ids','group_ids':['%s','%s']}", id, c.groupID("Sales")).at("*/.tag"))
	same(t, nil, c.member("jo.lind").Owns)
}
