package sandbox

import (
	"cmp"
	"slices"
	"sort"
	"time"
)

type eventKind uint8

const (
	statusChanged eventKind = iota
	nameChanged
	emailChanged
	externalIDAdded
	externalIDChanged
	externalIDRemoved
	roleChanged
	filesTransferred
	groupCreated
	groupDeleted
	groupJoined
	groupLeft
	groupRoleChanged
	signedIn
	passwordChanged
	linkCreated
	futureEvent
	deviceLinked
	guestAdded
	guestRemoved
	guestInvited
	guestUninvited
	guestClaimed
	guestLeft
	unshared
	linkDisabled
)

// eventType names a kind of event in one API version.
type eventType struct{ category, tag, description string }

func (k eventKind) v2() eventType {
	return [...]eventType{
		statusChanged:     {"members", "member_change_status", "Changed a member's status"},
		nameChanged:       {"members", "member_change_name", "Changed a member's name"},
		emailChanged:      {"members", "member_change_email", "Changed a member's address"},
		externalIDAdded:   {"members", "member_add_external_id", "Gave a member an external ID"},
		externalIDChanged: {"members", "member_change_external_id", "Changed a member's external ID"},
		externalIDRemoved: {"members", "member_remove_external_id", "Cleared a member's external ID"},
		roleChanged:       {"members", "member_change_admin_role", "Changed a member's admin role"},
		filesTransferred:  {"members", "member_transfer_account_contents", "Transferred a removed member's files"},
		groupCreated:      {"groups", "group_create", "Created a group"},
		groupDeleted:      {"groups", "group_delete", "Deleted a group"},
		groupJoined:       {"groups", "group_add_member", "Added a member to a group"},
		groupLeft:         {"groups", "group_remove_member", "Took a member out of a group"},
		groupRoleChanged:  {"groups", "group_change_member_role", "Changed whether a member owns a group"},
		signedIn:          {"logins", "login_success", "Signed in"},
		passwordChanged:   {"passwords", "password_change", "Changed a password"},
		linkCreated:       {"sharing", "shared_link_create", "Created a shared link"},
		futureEvent:       {"sharing", unknownTag, "Did something that no SDK knows yet"},
		deviceLinked:      {"devices", "device_link_success", "Linked a device"},
		guestAdded:        {"sharing", "shared_content_add_member", "Gave someone access to a file or folder"},
		guestRemoved:      {"sharing", "shared_content_remove_member", "Took someone off a file or folder"},
		guestInvited:      {"sharing", "shared_content_add_invitees", "Invited an address to a file or folder"},
		guestUninvited:    {"sharing", "shared_content_remove_invitees", "Withdrew an invitation to a file or folder"},
		guestClaimed:      {"sharing", "shared_content_claim_invitation", "Accepted an invitation to a file or folder"},
		guestLeft:         {"sharing", "shared_content_relinquish_membership", "Left a shared file or folder"},
		unshared:          {"sharing", "shared_content_unshare", "Stopped sharing a file or folder"},
		linkDisabled:      {"sharing", "shared_link_disable", "Removed a shared link"},
	}[k]
}

// event is kept small, and put into words only when it is asked for.
type event struct {
	at          int64 // Unix seconds
	kind        eventKind
	owner       bool
	keptAccount bool
	filler      bool        // the member's own doing, not an admin's
	actor       *identity   // nil when no admin is signed in
	who         *identity   // nil when the event is about a group alone
	other       *identity   // who, before a profile change; or the recipient of files
	also        []*identity // the others in one change to a group
	group       *group
	from, to    string // status or role
	share       *share
}

const fillerSpan = 30 * 24 * time.Hour

// notJoined is the log's status for someone who is not on the team yet.
const notJoined = "not_joined"

// auditLog is the filler, computed from its position, with the past among it,
// then the real events.
type auditLog struct {
	opened   time.Time
	filler   int
	founders []*identity
	past     []event
	places   []int // of the past, in the whole log
	real     []event
}

// open starts recording: building the team from its Config leaves no events.
func (l *auditLog) open(t *team, past []event) {
	l.opened = t.now
	for _, m := range t.members {
		// Only someone active signs in.
		if t.cfg.Events > 0 && m.status == Active {
			l.filler, l.founders = t.cfg.Events, append(l.founders, m.identity)
		}
	}
	l.past = past
	for i, e := range past {
		l.places = append(l.places, i+sort.Search(l.filler, func(f int) bool { return l.fill(f).at > e.at }))
	}
}

func (l *auditLog) len() int { return l.filler + len(l.past) + len(l.real) }

func (l *auditLog) at(i int) event {
	if before := l.filler + len(l.past); i >= before {
		return l.real[i-before]
	}
	earlier, found := slices.BinarySearch(l.places, i)
	if found {
		return l.past[earlier]
	}
	return l.fill(i - earlier)
}

func (l *auditLog) fill(i int) event {
	kinds := [...]eventKind{signedIn, linkCreated, signedIn, futureEvent, signedIn, linkCreated, passwordChanged}
	who := l.founders[i%len(l.founders)]
	age := int64(fillerSpan/time.Second) * int64(l.filler-i) / int64(l.filler)
	return event{at: l.opened.Unix() - 1 - age, kind: kinds[i%len(kinds)], filler: true, actor: who, who: who}
}

// timeFor keeps the log in order: paging searches by time, and clocks can step back.
func (l *auditLog) timeFor(now time.Time) int64 {
	if n := l.len(); n > 0 {
		return max(now.Unix(), l.at(n-1).at)
	}
	return now.Unix()
}

func (l *auditLog) add(e event, now time.Time) {
	e.at = l.timeFor(now)
	l.real = append(l.real, e)
}

func (t *team) record(e event) {
	if t.log.opened.IsZero() {
		return
	}
	e.at = t.log.timeFor(t.now)
	e.actor = t.actor()
	if e.kind == statusChanged {
		e.from = cmp.Or(e.from, notJoined)
	}
	if n := len(t.log.real); n > 0 && t.cfg.OddEvents && (e.kind == groupJoined || e.kind == groupLeft) {
		if last := &t.log.real[n-1]; last.at == e.at && last.kind == e.kind && last.group == e.group && last.owner == e.owner {
			last.also = append(last.also, e.who)
			return
		}
	}
	t.log.real = append(t.log.real, e)
}

func (t *team) actor() *identity {
	if t.signedIn == nil || t.cfg.UnknownAdmin {
		return nil
	}
	return t.signedIn.identity
}

func (t *team) recordProfile(was, is *identity) {
	changed := func(kind eventKind) { t.record(event{kind: kind, who: is, other: was}) }
	if was.given != is.given || was.surname != is.surname {
		changed(nameChanged)
	}
	if was.email != is.email {
		changed(emailChanged)
	}
	switch {
	case was.externalID == is.externalID:
	case was.externalID == "":
		changed(externalIDAdded)
	case is.externalID == "":
		changed(externalIDRemoved)
	default:
		changed(externalIDChanged)
	}
}

// loggedRole is a role's tag in the audit log, which has its own fixed set.
func (t *team) loggedRole(role string) string {
	switch role {
	case "":
		return "member_only"
	case t.topRole():
		return "team_admin"
	case "User management":
		return "user_management_admin"
	case "Support":
		return "support_admin"
	case "Billing":
		return "billing_admin"
	}
	return "limited_admin"
}
