package sandbox

import (
	"fmt"
	"hash/fnv"
	"path"
	"strings"
)

// The kinds of sharing that a Happening can be. The sandbox has no files, so
// they are only events in its log.
const (
	AddGuest       = "add_guest"
	RemoveGuest    = "remove_guest"
	InviteGuest    = "invite_guest"
	UninviteGuest  = "uninvite_guest"
	GuestClaims    = "guest_claims"
	GuestLeaves    = "guest_leaves"
	Unshare        = "unshare"
	CreateEditLink = "create_edit_link"
	CreateViewLink = "create_view_link"
	DisableLink    = "disable_link"
)

// share is what a sharing event is about.
type share struct {
	path, guestName, guestEmail string
	editing                     bool
}

func sharingEvent(h Happening, by *member) (_ event, isSharing bool) {
	kind, isSharing := map[string]eventKind{
		AddGuest: guestAdded, RemoveGuest: guestRemoved, InviteGuest: guestInvited, UninviteGuest: guestUninvited,
		GuestClaims: guestClaimed, GuestLeaves: guestLeft, Unshare: unshared,
		CreateEditLink: linkCreated, CreateViewLink: linkCreated, DisableLink: linkDisabled,
	}[h.What]
	s := &share{path: h.Path, guestEmail: h.Detail, editing: h.What == CreateEditLink}
	if name, address, named := strings.Cut(h.Detail, " <"); named {
		s.guestName, s.guestEmail = name, strings.TrimSuffix(address, ">")
	}
	return event{kind: kind, filler: true, actor: by.identity, who: by.identity, share: s}, isSharing
}

type asset struct {
	Tag  string `json:".tag"`
	Path struct {
		Contextual string   `json:"contextual"`
		Relative   struct{} `json:"namespace_relative"`
	} `json:"path"`
	Name string `json:"display_name"`
	ID   string `json:"file_id"`
}

func (s *share) asset() asset {
	id := fnv.New64a()
	_, _ = id.Write([]byte(strings.ToLower(s.path)))
	a := asset{Tag: "folder", Name: path.Base(s.path), ID: fmt.Sprintf("id:%x", id.Sum64())}
	if a.Path.Contextual = s.path; path.Ext(s.path) != "" {
		a.Tag = "file"
	}
	return a
}

// describe adds the asset and the guest to an event that names the member.
func (s *share) describe(kind eventKind, out *teamEvent) {
	out.Assets, out.Outsiders = []asset{s.asset()}, s.guestEmail != ""
	guest := loggedUser{Tag: "non_team_member", Name: s.guestName, Email: s.guestEmail}
	switch kind {
	case guestAdded, guestRemoved:
		out.Participants, out.Details.Access = []participant{{Tag: "user", User: guest}}, tagged{"editor"}
	case guestInvited:
		out.Details.Invitees, out.Details.Access = []string{s.guestEmail}, tagged{"editor"}
	case guestUninvited:
		out.Details.Invitees = []string{s.guestEmail}
	case guestClaimed, guestLeft:
		out.Actor, out.Context = loggedActor{Tag: "user", User: guest}, guest
	case linkCreated:
		if out.Details.LinkAccess = (tagged{"reader"}); s.editing {
			out.Details.LinkAccess = tagged{"writer"}
		}
	}
}
