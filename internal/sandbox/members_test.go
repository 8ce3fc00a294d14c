package sandbox_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

func oneTopAdmin(cfg *sandbox.Config) { cfg.Members[1].Role = "" }

func TestRefusedCallsChangeNothing(t *testing.T) {
	with := func(name, fields string) string { return "{'user':" + user(name) + "," + fields + "}" }
	const keep = "'keep_account':true,'wipe_data':false"
	for _, tt := range []struct{ name, route, body, want string }{
		{"{} to a route without arguments", "get_info", "{}", "400"},
		{"null to a route with arguments", "members/list_v2", "null", "400"},
		{"unknown route", "members/list_v3", "{}", "404"},
		{"unknown field", "members/list_v2", "{'limits':1}", "400"},
		{"text after the body", "members/list_v2", "{}}", "400"},
		{"page of none", "members/list_v2", "{'limit':0}", "400"},
		{"page too large", "members/list_v2", "{'limit':1001}", "400"},
		{"made-up cursor", "members/list/continue_v2", "{'cursor':'x'}", "409 invalid_cursor"},
		{"missing field", "members/suspend", "{}", "400"},
		{"missing field in a list", "members/add_v2", "{'new_members':[{'member_surname':'A'}]}", "400"},
		{"selector without a tag", "members/suspend", "{'user':{'email':'lee.park@example.com'}}", "400"},
		{"selector without a value", "members/suspend", "{'user':{'.tag':'email'}}", "400"},
		{"one bad address in a batch", "members/add_v2", hires("fine", "not fine"), "400"},
		{"21 adds", "members/add_v2", hires(strings.Split("abcdefghijklmnopqrstu", "")...), "400"},
		{"101 lookups", "members/get_info_v2", "{'members':[" + strings.Repeat(user("a")+",", 100) + user("a") + "]}", "400"},
		{"slash in a name", "members/set_profile_v2", with("lee.park", "'new_surname':'a/b'"), "400"},
		{"long name", "members/set_profile_v2", with("lee.park", "'new_surname':'"+strings.Repeat("é", 51)+"'"), "400"},
		{"long external ID", "members/set_profile_v2", with("lee.park", "'new_external_id':'"+strings.Repeat("1", 65)+"'"), "400"},
		{"no new data", "members/set_profile_v2", about("lee.park"), "409 no_new_data_specified"},
		{"address of a recoverable member", "members/set_profile_v2", with("lee.park", "'new_email':'Carla.Mendes@example.com'"), "409 email_reserved_for_other_user"},
		{"taken external ID", "members/set_profile_v2", with("lee.park", "'new_external_id':'00104'"), "409 external_id_used_by_other_user"},
		{"external ID by external ID", "members/set_profile_v2", "{'user':{'.tag':'external_id','external_id':'00105'},'new_external_id':'9'}", "409 external_id_and_new_external_id_unsafe"},
		{"profile of a removed member", "members/set_profile_v2", with("carla.mendes", "'new_surname':'X'"), "409 set_profile_disallowed"},
		{"two roles", "members/set_admin_permissions_v2", with("lee.park", "'new_roles':['pid_dbtmr:1000','pid_dbtmr:1001']"), "400"},
		{"unknown role", "members/set_admin_permissions_v2", with("lee.park", "'new_roles':['pid_dbtmr:7']"), "409 role_not_found"},
		{"role of a suspended member", "members/set_admin_permissions_v2", with("ben.foster", "'new_roles':[]"), "409 cannot_set_permissions"},
		{"demoting the last admin", "members/set_admin_permissions_v2", with("admin", "'new_roles':[]"), "409 last_admin"},
		{"demotion without its empty list", "members/set_admin_permissions_v2", about("tom.becker"), "200"},
		{"suspending a stranger", "members/suspend", about("nobody"), "409 user_not_found"},
		{"suspending an invitee", "members/suspend", about("tara.singh"), "409 suspend_inactive_user"},
		{"suspending the last admin", "members/suspend", about("admin"), "409 suspend_last_admin"},
		{"unsuspending an active member", "members/unsuspend", about("lee.park"), "409 unsuspend_non_suspended_member"},
		{"recovering an active member", "members/recover", about("lee.park"), "409 user_unrecoverable"},
		{"removing twice", "members/remove", about("carla.mendes"), "409 user_not_in_team"},
		{"removing the last admin", "members/remove", about("admin"), "409 remove_last_admin"},
		{"keeping an account with the default wipe", "members/remove", with("lee.park", "'keep_account':true"), "409 cannot_keep_account_and_delete_data"},
		{"keeping an invitee's account", "members/remove", with("tara.singh", keep), "409 cannot_keep_invited_user_account"},
		{"keeping and transferring", "members/remove", with("lee.park", keep+",'transfer_dest_id':"+user("ana.diaz")), "409 cannot_keep_account_and_transfer"},
		{"transfer without an admin", "members/remove", with("lee.park", "'transfer_dest_id':"+user("ana.diaz")), "409 unspecified_transfer_admin_id"},
		{"transfer to oneself", "members/remove", transfer("lee.park", "lee.park", "admin"), "409 removed_and_transfer_dest_should_differ"},
		{"transfer to a stranger", "members/remove", transfer("lee.park", "nobody", "admin"), "409 transfer_dest_user_not_found"},
		{"transfer to a removed member", "members/remove", transfer("lee.park", "carla.mendes", "admin"), "409 transfer_dest_user_not_in_team"},
		{"transfer to an unverified address", "members/remove", transfer("lee.park", "tara.singh", "admin"), "409 recipient_not_verified"},
		{"transfer by a lesser admin", "members/remove", transfer("lee.park", "ana.diaz", "tom.becker"), "409 transfer_admin_is_not_admin"},
		{"polling a group change", "groups/job_status/get", "{'async_job_id':' '}", "409 invalid_async_job_id"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			c := start(t, sandbox.Demo(), oneTopAdmin)
			before := c.Members()
			same(t, tt.want, c.post(tt.route, tt.body).outcome())
			same(t, before, c.Members())
		})
	}
}

func TestAddAnswersForEachPersonInReverse(t *testing.T) {
	c := start(t, sandbox.Demo(), func(cfg *sandbox.Config) { cfg.Licenses = 40 })
	a := c.ok("members/add_v2", `{'new_members':[
		{'member_email':'carla.mendes@example.com'}, {'member_email':'max.keller@example.com'},
		{'member_email':'a@example.com','member_external_id':'00140'},
		{'member_email':'Mia@example.com','send_welcome_email':false}, {'member_email':'mia@example.com'},
		{'member_email':'b@example.com'}]}`)
	same(t, "team_license_limit user_already_on_team success duplicate_external_member_id user_on_another_team user_already_on_team", a.at("complete/*/.tag"))
	same(t, "mia@example.com invited", a.at("complete/*/profile/email")+" "+a.at("complete/*/profile/status/.tag"))
	same(t, map[string]int{"mia@example.com": 1}, c.Stats().Invitations)
	same(t, map[string]int{}, c.Stats().WelcomeEmails)
	same(t, []string{"Everyone at Example Co"}, c.member("mia").Groups)
	same(t, "409 team_license_limit", c.post("members/recover", about("carla.mendes")).outcome())
}

func TestLicensesCountInvitedAndSuspendedMembers(t *testing.T) {
	a := start(t, sandbox.Demo()).ok("get_info", "")
	same(t, "60 38 39", a.at("num_licensed_users")+" "+a.at("num_provisioned_users")+" "+a.at("num_used_licenses"))
}

func TestWhoIsSignedIn(t *testing.T) {
	const route = "token/get_authenticated_admin"
	same(t, "admin@example.com", start(t, sandbox.Demo()).ok(route, "null").at("admin_profile/email"))
	c := start(t, sandbox.Demo(), func(cfg *sandbox.Config) { cfg.UnknownAdmin = true })
	same(t, "409 mapping_not_found", c.post(route, "").outcome())
}

func TestChangeOfAddressFreesTheOldOne(t *testing.T) {
	c := start(t, sandbox.Demo())
	c.ok("members/set_profile_v2", "{'user':%s,'new_email':'Lee@example.com'}", user("lee.park"))
	a := c.ok("members/get_info_v2", "{'members':[%s,%s,%s]}", user("lee.park"), user("LEE"), user("carla.mendes"))
	same(t, "id_not_found member_info id_not_found", a.at("members_info/*/.tag"))
	same(t, "00105", a.at("members_info/*/profile/external_id"))
}

func TestPagesCoverTheTeam(t *testing.T) {
	for removed, want := range map[bool]int{false: 39, true: 40} {
		c := start(t, sandbox.Demo())
		c.Force("/2/team/members/list/continue_v2", sandbox.EmptyPage, 1)
		a := c.ok("members/list_v2", "{'limit':7,'include_removed':%t}", removed)
		got := a.all("members/*/profile/email")
		for a.at("has_more") == "true" {
			a = c.ok("members/list/continue_v2", "{'cursor':'%s'}", a.at("cursor"))
			got = append(got, a.all("members/*/profile/email")...)
		}
		var all []string
		for _, m := range c.Members() {
			all = append(all, m.Email)
		}
		same(t, all[:want], got)
	}
}

func TestWhoCanBeRecovered(t *testing.T) {
	for _, tt := range []struct {
		name, who, removal string
		wait               time.Duration
		recovery, add      string
	}{
		{"within 7 days", "lee.park", about("lee.park"), sandbox.RecoveryWindow - time.Minute, "200", "user_already_on_team"},
		{"after 7 days", "lee.park", about("lee.park"), sandbox.RecoveryWindow, "409 user_unrecoverable", "success"},
		{"files transferred", "lee.park", transfer("lee.park", "ana.diaz", "admin"), 0, "409 user_unrecoverable", "success"},
		{"never joined", "tara.singh", about("tara.singh"), 0, "409 user_unrecoverable", "success"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			c := start(t, sandbox.Demo())
			id := c.member(tt.who).ID
			same(t, "complete", c.ok("members/remove", tt.removal).at(".tag"))
			c.Advance(tt.wait)
			same(t, tt.add, c.ok("members/add_v2", hires(tt.who)).at("complete/*/.tag"))
			same(t, tt.recovery, c.post("members/recover", "{'user':{'.tag':'team_member_id','team_member_id':'%s'}}", id).outcome())
		})
	}
}

func TestRecoveryLosesGroupsAndRoleUnlessToldOtherwise(t *testing.T) {
	for _, restores := range []bool{false, true} {
		c := start(t, sandbox.Demo(), func(cfg *sandbox.Config) { cfg.RecoveryRestores = restores })
		want := c.member("tom.becker")
		if !restores {
			want.Role, want.Groups = "", []string{"Everyone at Example Co"}
		}
		c.ok("members/remove", about("tom.becker"))
		c.ok("members/recover", about("tom.becker"))
		same(t, want, c.member("tom.becker"))
	}
}

func TestSuspensionWipesByDefault(t *testing.T) {
	c := start(t, sandbox.Demo())
	c.ok("members/suspend", about("lee.park"))
	c.ok("members/suspend", "{'user':%s,'wipe_data':false}", user("ana.diaz"))
	c.ok("members/unsuspend", about("lee.park"))
	same(t, map[string]int{"lee.park@example.com": 1}, c.Stats().Wipes)
	same(t, "active suspended", c.member("lee.park").Status+" "+c.member("ana.diaz").Status)
}

func TestRemovalJobReservesItsPeopleAndLandsUnpolled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := start(t, sandbox.Demo(), withJobs)
		removal := transfer("priya.nair", "ana.diaz", "admin")
		job := c.ok("members/remove", removal).at("async_job_id")
		same(t, "in_progress", c.ok("members/remove/job_status/get", "{'async_job_id':'%s'}", job).at(".tag"))
		same(t, sandbox.Active, c.member("priya.nair").Status)
		same(t, "409 user_not_in_team", c.post("members/remove", removal).outcome())
		same(t, "409 member_is_transfer_destination", c.post("members/remove", about("ana.diaz")).outcome())
		same(t, "409 remove_last_admin", c.post("members/remove", about("admin")).outcome())

		time.Sleep(time.Second)
		stats := c.Stats()
		for _, got := range []map[string]int{stats.Removals, stats.Transfers, stats.SecondRemovals, stats.SecondTransfers} {
			same(t, map[string]int{"priya.nair@example.com": 1}, got)
		}
		same(t, "complete", c.ok("members/remove/job_status/get", "{'async_job_id':'%s'}", job).at(".tag"))
		c.ok("members/remove", about("ana.diaz"))
		same(t, 1, c.FinishJobs())
		same(t, sandbox.Removed, c.member("ana.diaz").Status)
	})
}

func TestEditShowsOverHTTP(t *testing.T) {
	c := start(t, sandbox.Demo())
	c.Edit("tara.singh@example.com", func(m *sandbox.Member) {
		m.Status, m.Email, m.Role, m.Groups = sandbox.Active, "tara@example.com", "Support", []string{"EMEA"}
	})
	a := c.ok("members/get_info_v2", "{'members':[%s]}", user("tara"))
	same(t, "active Support", a.at("members_info/*/profile/status/.tag")+" "+a.at("members_info/*/roles/*/name"))
	same(t, []string{c.groupID("Everyone at Example Co"), c.groupID("EMEA")}, a.all("members_info/*/profile/groups/*"))
}

func BenchmarkAdd100000(b *testing.B) {
	names := make([]string, 100_000)
	for i := range names {
		names[i] = fmt.Sprint("hire", i)
	}
	for b.Loop() {
		c := start(b, sandbox.Generated(len(names)))
		for batch := range slices.Chunk(names, 20) {
			c.ok("members/add_v2", hires(batch...))
		}
		same(b, len(names), len(c.Stats().Invitations))
	}
}

func BenchmarkList100000(b *testing.B) {
	c := start(b, sandbox.Generated(100_000))
	for b.Loop() {
		for a := c.ok("members/list_v2", "{}"); !strings.HasSuffix(a.body, "false}"); {
			a = c.ok("members/list/continue_v2", "{%s}", a.body[strings.LastIndex(a.body, `"cursor"`):strings.LastIndex(a.body, ",")])
		}
	}
}

func TestOnlyTheLogKeepsAnExternalIDPastRecovery(t *testing.T) {
	c := start(t, sandbox.Demo())
	c.ok("members/remove", about("lee.park"))
	listed := func() bool {
		return slices.Contains(c.ok("members/list_v2", "{'include_removed':true}").all("members/*/profile/external_id"), "00105")
	}
	if !listed() {
		t.Error("a recoverable member has lost the ID")
	}
	c.Advance(sandbox.RecoveryWindow)
	if listed() {
		t.Error("a member past recovery still has the ID")
	}
	if got := c.ok("/2/team_log/get_events", "{}").at("events/*/context/member_external_id"); got != "00105" {
		t.Errorf("the log has the ID %q", got)
	}
}
