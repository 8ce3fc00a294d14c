package sandbox

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// The rules for changing members, shared by both API versions.

type invitation struct {
	Email        emailAddress `json:"member_email" spec:"required"`
	GivenName    namePart     `json:"member_given_name"`
	Surname      namePart     `json:"member_surname"`
	ExternalID   externalID   `json:"member_external_id"`
	Welcome      *bool        `json:"send_welcome_email"`
	PersistentID string       `json:"member_persistent_id"`
	Restricted   bool         `json:"is_directory_restricted"`
	RoleIDs      roleIDs      `json:"role_ids"`
}

func (t *team) invite(in invitation) (*member, error) {
	address := strings.ToLower(string(in.Email))
	role, known := t.roleName(in.RoleIDs)
	switch {
	case t.holds(t.byEmail[address]), t.holds(t.bySecondary[address]):
		return nil, refuse("user_already_on_team")
	case t.otherTeams[address]:
		return nil, refuse("user_on_another_team")
	case t.holds(t.byExternal[string(in.ExternalID)]):
		return nil, refuse("duplicate_external_member_id")
	case in.PersistentID != "":
		return nil, refuse("persistent_id_disabled")
	case !known:
		return nil, refuse("user_creation_failed")
	case t.usedLicenses() >= t.cfg.Licenses:
		return nil, refuse("team_license_limit")
	}
	m := t.newMember("")
	t.setIdentity(m, identity{m.no, m.id, address, string(in.ExternalID), string(in.GivenName), string(in.Surname)})
	t.setStatus(m, Invited)
	t.setRole(m, role)
	t.joinEveryone(m)
	t.stats.Invitations[address]++
	if orTrue(in.Welcome) {
		t.stats.WelcomeEmails[address]++
	}
	return m, nil
}

func roleID(index int) string { return "pid_dbtmr:" + strconv.Itoa(1000+index) }

// roleName is blank for no role.
func (t *team) roleName(ids roleIDs) (name string, known bool) {
	for i, role := range t.cfg.Roles {
		if slices.Contains(ids, roleID(i)) {
			return role, true
		}
	}
	return "", len(ids) == 0
}

type profileChange struct {
	Email      *emailAddress `json:"new_email"`
	ExternalID *externalID   `json:"new_external_id"`
	GivenName  *namePart     `json:"new_given_name"`
	Surname    *namePart     `json:"new_surname"`
}

func (t *team) changeProfile(who userSelector, change profileChange) (*member, error) {
	if m := t.find(who); m != nil && m.status == Removed {
		return nil, refuse("set_profile_disallowed")
	}
	m, err := t.current(who)
	if err != nil {
		return nil, err
	}
	next := *m.identity
	assign(&next.email, change.Email)
	assign(&next.externalID, change.ExternalID)
	assign(&next.given, change.GivenName)
	assign(&next.surname, change.Surname)
	next.email = strings.ToLower(next.email)
	taken := func(holder *member) bool { return holder != m && t.holds(holder) }
	switch {
	case change == profileChange{}:
		return nil, refuse("no_new_data_specified")
	case who.tag == "external_id" && change.ExternalID != nil:
		return nil, refuse("external_id_and_new_external_id_unsafe")
	case change.Email != nil && (taken(t.byEmail[next.email]) || taken(t.bySecondary[next.email]) || t.otherTeams[next.email]):
		return nil, refuse("email_reserved_for_other_user")
	case change.ExternalID != nil && taken(t.byExternal[next.externalID]):
		return nil, refuse("external_id_used_by_other_user")
	}
	t.setIdentity(m, next)
	return m, nil
}

func assign[T ~string](field *string, value *T) {
	if value != nil {
		*field = string(*value)
	}
}

func (t *team) changeRole(who userSelector, ids roleIDs) (*member, error) {
	m, err := t.current(who)
	if err != nil {
		return nil, err
	}
	role, known := t.roleName(ids)
	switch {
	case !known:
		return nil, refuse("role_not_found")
	case m.status == Suspended:
		return nil, refuse("cannot_set_permissions")
	case ids == nil:
		// Only an empty list demotes. A client that drops it is told all is well.
		return m, nil
	case role != m.role && t.lastAdmin(m):
		return nil, refuse("last_admin")
	}
	t.setRole(m, role)
	return m, nil
}

func (t *team) suspend(who userSelector, wipe bool) error {
	m, err := t.current(who)
	switch {
	case err != nil:
		return err
	case m.status != Active:
		return refuse("suspend_inactive_user")
	case t.lastAdmin(m):
		return refuse("suspend_last_admin")
	}
	t.setStatus(m, Suspended)
	if wipe {
		t.stats.Wipes[m.email]++
	}
	return nil
}

func (t *team) unsuspend(who userSelector) error {
	m, err := t.current(who)
	switch {
	case err != nil:
		return err
	case m.status != Suspended:
		return refuse("unsuspend_non_suspended_member")
	}
	t.setStatus(m, Active)
	return nil
}

func (t *team) recoverMember(who userSelector) error {
	m := t.find(who)
	switch {
	case m == nil:
		return refuse("user_not_found")
	case !t.recoverable(m):
		return refuse("user_unrecoverable")
	case t.usedLicenses() >= t.cfg.Licenses:
		return refuse("team_license_limit")
	}
	t.setStatus(m, Active)
	if t.cfg.RecoveryRestores {
		t.assignRole(m, m.formerRole)
		for _, s := range m.formerMemberships {
			if !s.group.deleted {
				s.group.add(m, s.owner)
			}
		}
	}
	m.recoverableUntil, m.formerRole, m.formerMemberships = time.Time{}, "", nil
	t.joinEveryone(m)
	return nil
}
