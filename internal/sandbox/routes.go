package sandbox

import (
	"bytes"
	"errors"
)

// trait says what a route does, and so which faults can befall it.
type trait uint8

const (
	writes trait = 1 << iota
	startsJob
	paged
	takesCursor
	listsMembers
	openError  // its error union may gain tags
	openResult // its result holds a union that may
)

type handler func(*call) (any, error)

type route struct {
	scope  string
	traits trait
	serve  handler
}

// is reports whether the route has any of the traits.
func (rt route) is(traits trait) bool { return rt.traits&traits != 0 }

// void is the result of a route that has none: null in v2, no body in v1.
type void *struct{}

func withArg[A, R any](serve func(*call, A) (R, error)) handler {
	return func(c *call) (any, error) {
		arg, err := decode[A](c.body)
		if err != nil {
			return nil, err
		}
		return serve(c, arg)
	}
}

func withoutArg[R any](serve func(*call) (R, error)) handler {
	return func(c *call) (any, error) {
		if body := bytes.TrimSpace(c.body); len(body) > 0 && string(body) != "null" {
			return nil, errors.New("request body: expected null, got a value")
		}
		return serve(c)
	}
}

func (s *Server) routeTable() map[string]route {
	const write, next = writes | openError, paged | takesCursor | openError
	return map[string]route{
		"/2/auth/token/revoke": {"", 0, withoutArg(s.revoke)},

		"/2/team/get_info":                      {"team_info.read", openResult, withoutArg(s.teamInfo)},
		"/2/team/token/get_authenticated_admin": {"team_info.read", openError, withoutArg(s.authenticatedAdmin)},

		"/2/team/members/list_v2":                         {"members.read", paged | listsMembers | openError, withArg(s.listMembers)},
		"/2/team/members/list/continue_v2":                {"members.read", next, withArg(s.listMoreMembers)},
		"/2/team/members/get_info_v2":                     {"members.read", openError, withArg(s.lookUpMembers)},
		"/2/team/members/get_available_team_member_roles": {"members.read", 0, withoutArg(s.listRoles)},
		"/2/team/members/add_v2":                          {"members.write", writes | startsJob | openResult, withArg(s.addMembers)},
		"/2/team/members/add/job_status/get_v2":           {"members.write", 0, withArg(s.poll(addJob))},
		"/2/team/members/set_profile_v2":                  {"members.write", write, withArg(s.setProfile)},
		"/2/team/members/set_admin_permissions_v2":        {"members.write", write, withArg(s.setPermissions)},
		"/2/team/members/suspend":                         {"members.write", write, withArg(s.suspendMember)},
		"/2/team/members/unsuspend":                       {"members.write", write, withArg(s.unsuspendMember)},
		"/2/team/members/remove":                          {"members.delete", write | startsJob, withArg(s.removeMember)},
		"/2/team/members/remove/job_status/get":           {"members.delete", 0, withArg(s.poll(removalJob))},
		"/2/team/members/send_welcome_email":              {"members.write", write, withArg(s.sendWelcomeEmail)},
		"/2/team/members/recover":                         {"members.delete", write, withArg(s.recoverMember)},

		"/2/team/members/move_former_member_files":                  {"members.write", write | startsJob, withArg(s.moveFormerMemberFiles)},
		"/2/team/members/move_former_member_files/job_status/check": {"members.write", 0, withArg(s.poll(transferJob))},

		"/2/team/groups/list":                    {"groups.read", paged, withArg(s.listGroups)},
		"/2/team/groups/list/continue":           {"groups.read", next, withArg(s.listMoreGroups)},
		"/2/team/groups/get_info":                {"groups.read", openError, withArg(s.lookUpGroups)},
		"/2/team/groups/members/list":            {"groups.read", paged | openError, withArg(s.listGroupMembers)},
		"/2/team/groups/members/list/continue":   {"groups.read", next, withArg(s.listMoreGroupMembers)},
		"/2/team/groups/create":                  {"groups.write", write, withArg(s.createGroup)},
		"/2/team/groups/delete":                  {"groups.write", write | startsJob, withArg(s.deleteGroup)},
		"/2/team/groups/job_status/get":          {"groups.write", 0, withArg(s.poll(groupJob))},
		"/2/team/groups/members/add":             {"groups.write", write, withArg(s.addGroupMembers)},
		"/2/team/groups/members/remove":          {"groups.write", write, withArg(s.removeGroupMembers)},
		"/2/team/groups/members/set_access_type": {"groups.write", write, withArg(s.setAccessType)},

		"/2/team_log/get_events":          {"events.read", paged | openError, withArg(s.listEvents)},
		"/2/team_log/get_events/continue": {"events.read", next, withArg(s.listMoreEvents)},

		"/2/team/reports/get_storage":    {"team_info.read", openError, report(s, storageReport)},
		"/2/team/reports/get_activity":   {"team_info.read", openError, report(s, activityReport)},
		"/2/team/reports/get_membership": {"team_info.read", openError, report(s, membershipReport)},
		"/2/team/reports/get_devices":    {"team_info.read", openError, report(s, devicesReport)},

		"/1/team/get_info":                       {"team_info.read", 0, withArg(s.v1TeamInfo)},
		"/1/team/members/list":                   {"members.read", next | listsMembers, withArg(s.v1ListMembers)},
		"/1/team/members/get_info":               {"members.read", openError, withArg(s.v1LookUpMember)},
		"/1/team/members/get_info_batch":         {"members.read", openError, withArg(s.v1LookUpMembers)},
		"/1/team/members/add":                    {"members.write", write, withArg(s.v1AddMember)},
		"/1/team/members/set_profile":            {"members.write", write, withArg(s.v1SetProfile)},
		"/1/team/members/set_permissions":        {"members.write", write, withArg(s.v1SetPermissions)},
		"/1/team/members/remove":                 {"members.delete", write, withArg(s.v1RemoveMember)},
		"/1/team/groups/list":                    {"groups.read", 0, withArg(s.v1ListGroups)},
		"/1/team/groups/get_info":                {"groups.read", openError, withArg(s.v1LookUpGroups)},
		"/1/team/groups/create":                  {"groups.write", write, withArg(s.v1CreateGroup)},
		"/1/team/groups/delete":                  {"groups.write", write, withArg(s.v1DeleteGroup)},
		"/1/team/groups/members/add":             {"groups.write", write, withArg(s.v1AddGroupMembers)},
		"/1/team/groups/members/remove":          {"groups.write", write, withArg(s.v1RemoveGroupMembers)},
		"/1/team/groups/members/set_access_type": {"groups.write", write, withArg(s.v1SetAccessType)},
		"/1/team/log/get_events":                 {"events.read", next, withArg(s.v1ListEvents)},
		"/1/team/reports/get_storage":            {"team_info.read", openError, report(s, v1StorageReport)},
		"/1/team/reports/get_activity":           {"team_info.read", openError, report(s, activityReport)},
		"/1/team/reports/get_membership":         {"team_info.read", openError, report(s, v1MembershipReport)},
		"/1/team/reports/get_devices":            {"team_info.read", openError, report(s, v1DevicesReport)},
	}
}
