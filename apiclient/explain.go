package apiclient

import (
	"cmp"
	"fmt"
)

func explainScope(route, scope string) string {
	which := "the scope " + scope
	if scope == "" {
		which = "a scope"
	}
	return fmt.Sprintf("The Dropbox app or its token lacks %s, which %s needs. Tick it on the app's Permissions tab at "+
		"https://www.dropbox.com/developers/apps, then run `rosterbox login` again or make a new token.", which, route)
}

// explainDenial gives the cause and remedy of a 401 or a 403.
func explainDenial(tag string) string {
	switch tag {
	case "invalid_access_token":
		return "Dropbox does not accept the token: it is mistyped, revoked, or not a team's. Set a valid ROSTERBOX_TOKEN. Or unset that variable, which is used in place of a saved login, and run `rosterbox login` as a team admin."
	case "user_suspended":
		return "The admin who signed in has been suspended. Run `rosterbox login` as an active team admin."
	case "invalid_select_user", "invalid_select_admin":
		return "The token acts for someone who is no longer a member or an admin. Run `rosterbox login` as an active team admin."
	case "route_access_denied":
		return "Dropbox does not offer this call to your app. Check that the app has team scopes, or ask Dropbox support."
	case "invalid_account_type":
		return "The team's Dropbox plan does not include this feature. Check the plan in the admin console."
	case "team_access_denied":
		return "The team is not allowed to use this API. Check in the admin console that the subscription is active and the app is allowed."
	}
	return fmt.Sprintf("Dropbox denied access (%s). Check that the app is allowed in the admin console, and run `rosterbox login` as a team admin.", tag)
}

// explain gives the cause and remedy of a route's error tag.
func explain(tag string) string {
	return cmp.Or(explanation(tag), fmt.Sprintf("Dropbox refused, with the reason %q. Try the same change in the admin console, which may say more.", tag))
}

func known(tag string) bool { return tag == tagBadRequest || explanation(tag) != "" }

func explanation(tag string) string {
	for _, about := range []func(string) string{explainAdd, explainMember, explainRemoval, explainGroup, explainRead} {
		if text := about(tag); text != "" {
			return text
		}
	}
	return ""
}

func explainAdd(tag string) string {
	switch tag {
	case "team_license_limit":
		return "The team has no free licence. Buy one or remove a member, then apply again."
	case "free_team_member_limit_reached":
		return "The team has as many members as its free plan allows. Upgrade it or remove a member, then apply again."
	case "user_already_on_team":
		return "This address belongs to a member, an invitee, or someone removed in the last 7 days who can still be recovered. " +
			"Plan again. To bring back a removed member whose row says active, pass --allow-returners."
	case "user_on_another_team":
		return "This address is a member of, or invited to, another Dropbox team. They must leave that team first, or use another address."
	case "user_already_paired":
		return "This address's Dropbox account is already paired with a work account. The person must unlink the two accounts, or use another address. Until then, a leave-alone exception skips their row."
	case "user_migration_failed":
		return "Dropbox could not move this person's own account into the team. Apply again later, or ask Dropbox support."
	case "duplicate_external_member_id":
		return "A member, or someone removed in the last 7 days, has this external ID. If that is someone else, change their ID in the admin console. " +
			"To bring back a removed member whose row says active, pass --allow-returners."
	case "duplicate_member_persistent_id", "persistent_id_used_by_other_user":
		return "Another member has this single sign-on ID. Correct it at your identity provider."
	case "persistent_id_disabled":
		return "The team's single sign-on does not use persistent IDs. Ask Dropbox support to turn them on."
	case "user_creation_failed":
		return "Dropbox could not create the account. Check the address and apply again, or ask Dropbox support."
	}
	return ""
}

func explainMember(tag string) string {
	switch tag {
	case "user_not_found", "user_not_in_team":
		return "This person is not on the team now. Plan again to see the team as it is now."
	case "external_id_and_new_external_id_unsafe":
		return "Dropbox does not change the external ID of a member who is looked up by that ID. Look the member up by member ID or address."
	case "no_new_data_specified":
		return "Dropbox found nothing to change, and may not allow a field to be emptied. Change it in the admin console."
	case "email_reserved_for_other_user":
		return "Another Dropbox account has the new address. Its owner must change that account's address first. To keep the old address until then, add a keep-profile exception."
	case "external_id_used_by_other_user":
		return "A member, or someone removed in the last 7 days, has this external ID. Change that member's ID in the admin console, or wait until the 7 days are over."
	case "set_profile_disallowed":
		return "A removed member's profile cannot be changed. To recover a member whose row says active, pass --allow-returners."
	case "param_cannot_be_empty":
		return "Dropbox does not allow this field to be empty. Give it a value."
	case "directory_restricted_off":
		return "The team does not have directory restrictions. Ask Dropbox support to turn them on."
	case "last_admin", "remove_last_admin", "suspend_last_admin":
		return "This is the team's last admin. Make someone else an admin first."
	case "cannot_set_permissions":
		return "Dropbox will not change this member's role, usually because they are suspended. Unsuspend them first."
	case "role_not_found":
		return "The team no longer has this admin role. Plan again with one of its roles."
	case "suspend_inactive_user":
		return "Only an active member can be suspended, and this one is invited, suspended or removed. Plan again to see the team as it is now."
	case "unsuspend_non_suspended_member":
		return "This member is not suspended. Plan again to see the team as it is now."
	case "user_unrecoverable":
		return "This member cannot be recovered: 7 days have passed, or their files were transferred or deleted. Plan again to send them a new invitation."
	}
	return ""
}

func explainRemoval(tag string) string {
	switch tag {
	case "removed_and_transfer_dest_should_differ":
		return "A leaver's files cannot go to the leaver. Name someone else in transfer_to, or with a transfer-to exception."
	case "removed_and_transfer_admin_should_differ":
		return "The leaver cannot be the admin who oversees the transfer. Name another with --transfer-admin."
	case "transfer_dest_user_not_found", "transfer_dest_user_not_in_team":
		return "The recipient of the files is not on the team. Name an active member in transfer_to, or with a transfer-to exception."
	case "transfer_admin_user_not_found", "transfer_admin_user_not_in_team", "transfer_admin_is_not_admin", "unspecified_transfer_admin_id":
		return "A transfer needs an admin of this team, with the top role, to oversee it. Name one with --transfer-admin."
	case "recipient_not_verified":
		return "The recipient of the files has not verified their address. Ask them to verify it, or name someone else in transfer_to or with a transfer-to exception."
	case "transfer_in_progress", "user_data_is_being_transferred":
		return "This member's files are being transferred. Wait until that has finished, then plan again."
	case "already_transferred", "already_transferred_or_deleted":
		return "This member's files have already been transferred or deleted. Leave transfer_to blank, or plan without --transfer-former."
	case "user_data_already_transferred":
		return "This member's files have already been transferred, which works only once. `rosterbox audit --user` shows who got them. Leave transfer_to blank, or plan without --transfer-former."
	case "user_data_cannot_be_transferred":
		return "Dropbox no longer has this member's files: they were deleted, the member kept the account, or the removal is older than the team's version history (180 days on most plans). Plan without --transfer-former, or ask Dropbox support."
	case "user_not_removed":
		return "This person is on the team again, so their files stay with them. Plan again to see the team as it is now."
	case "member_is_transfer_destination":
		return "This member is receiving another leaver's files. Wait until that transfer has finished, then apply again."
	case "cannot_keep_account_and_transfer":
		return "A leaver cannot keep their account and have its files transferred. Choose one of keep_account and transfer_to. --ignore-column leaves a column out."
	case "cannot_keep_account_and_delete_data", "cannot_retain_shares_when_data_wiped":
		return "A leaver cannot keep their account or shares and have their devices wiped. Set wipe to no, in the row or with --wipe=no."
	case "cannot_keep_account_and_permanently_delete", "cannot_permanently_delete_and_transfer":
		return "Files that are kept or transferred cannot also be deleted for good. Remove this member in the admin console."
	case "cannot_retain_shares_when_no_account_kept":
		return "A leaver can keep their shared folders only if they keep their account. Set keep_account to yes."
	case "cannot_retain_shares_when_team_external_sharing_off":
		return "A leaver cannot keep their shares while sharing outside the team is off. Turn it on in the admin console."
	case "cannot_keep_invited_user_account":
		return "Someone who never joined has no account to keep. Set keep_account to no, or withdraw the invitation in the admin console."
	case "cannot_keep_account":
		return "Only a team admin may turn this account into a personal one. Sign in as one, or set keep_account to no."
	case "cannot_keep_account_under_legal_hold":
		return "This member is under a legal hold, so they cannot keep the account. Release the hold, or set keep_account to no."
	case "cannot_keep_account_required_to_sign_tos":
		return "To keep the account, this member must first sign in and accept Dropbox's terms. Ask them to do that, or set keep_account to no."
	case "email_address_too_long_to_be_disabled":
		return "This member's address is too long for Dropbox to disable it. Give them a shorter one in the admin console or with new_email, then remove them."
	}
	return ""
}

func explainGroup(tag string) string {
	switch tag {
	case "group_not_found", "group_already_deleted", "group_not_in_team", "group_not_on_team":
		return "The team does not have this group now. See `rosterbox groups list`, and plan again."
	case "system_managed_group_disallowed":
		return "Dropbox manages this group itself, so it cannot be changed. Take it off the roster, or map its name to no group with --group-map."
	case "group_name_already_used":
		return "A group of this name exists already. Plan again to use it, or choose another name."
	case "group_name_invalid":
		return "The group's name is empty or has characters that Dropbox does not allow. Choose another name, or map it to one with --group-map."
	case "external_id_already_in_use":
		return "Another group has this external ID. Change that group's ID first."
	case "duplicate_user":
		return "This person is in the group already. Plan again to see the group as it is now."
	case "member_not_in_group":
		return "This person is not in the group. Plan again to see the group as it is now."
	case "members_not_in_team", "users_not_found":
		return "This person is not on the team, so their groups cannot be changed. Plan again to see the team as it is now."
	case "user_must_be_active_to_be_owner":
		return "Only an active member can own a group. Apply again once they have joined or been unsuspended."
	case "user_cannot_be_manager_of_company_managed_group":
		return "A company-managed group has no owners. List it under groups, or make it user-managed in the admin console."
	}
	return ""
}

func explainRead(tag string) string {
	switch tag {
	case "internal_error":
		return "The job failed inside Dropbox, which cannot say whether the change was made. Plan again to see."
	case "invalid_async_job_id", "access_denied":
		return "Dropbox no longer reports the result of the job, so the change may or may not have been made. Plan again to see."
	case "invalid_cursor", "bad_cursor", "reset":
		return "Dropbox keeps losing its place in the listing. Try again in a few minutes."
	case "mapping_not_found", "admin_not_active":
		return "The token is not tied to an active admin. Run `rosterbox login` as one."
	case "account_id_not_found":
		return "The audit log knows no such person. Check the address or member ID."
	case "invalid_time_range":
		return "Dropbox does not accept the time range. Give a start that is before the end and not in the future."
	case "invalid_filters":
		return "Dropbox does not accept these filters together. Leave out the category."
	}
	return ""
}
