package sandbox

import (
	"encoding/json"
	"fmt"
)

// policies has every field that the spec requires. None bears on the team's behaviour.
const policies = `{
	"sharing": {
		"shared_folder_member_policy": {".tag": "anyone"},
		"shared_folder_join_policy": {".tag": "from_anyone"},
		"shared_link_create_policy": {".tag": "team_only"},
		"group_creation_policy": {".tag": "admins_only"},
		"shared_folder_link_restriction_policy": {".tag": "anyone"},
		"enforce_link_password_policy": {".tag": "optional"},
		"default_link_expiration_days_policy": {".tag": "none"},
		"shared_link_default_permissions_policy": {".tag": "default"}
	},
	"emm_state": {".tag": %q},
	"office_addin": {".tag": "disabled"},
	"suggest_members_policy": {".tag": "enabled"},
	"top_level_content_policy": {".tag": "admin_only"}
}`

// teamSummary is all that API v1 says of a team.
type teamSummary struct {
	Name        string `json:"name"`
	TeamID      string `json:"team_id"`
	Licensed    int    `json:"num_licensed_users"`
	Provisioned int    `json:"num_provisioned_users"`
}

func (t *team) summary() teamSummary {
	return teamSummary{t.cfg.Name, t.cfg.TeamID, t.cfg.Licenses, t.headcount[Active] + t.headcount[Invited]}
}

type teamInfo struct {
	teamSummary
	Used     *int            `json:"num_used_licenses,omitempty"`
	Policies json.RawMessage `json:"policies"`
}

func (s *Server) teamInfo(c *call) (teamInfo, error) {
	emmState := "disabled"
	if c.fault == UnknownTag {
		emmState = unknownTag
	}
	info := teamInfo{teamSummary: s.team.summary(), Policies: fmt.Appendf(nil, policies, emmState)}
	if !s.team.cfg.OmitUsedLicenses {
		info.Used = new(s.team.usedLicenses())
	}
	return info, nil
}

type adminResult struct {
	Profile teamMemberProfile `json:"admin_profile"`
}

func (s *Server) authenticatedAdmin(*call) (adminResult, error) {
	admin := s.team.signedIn
	switch {
	case admin == nil || s.team.cfg.UnknownAdmin:
		return adminResult{}, refuse("mapping_not_found")
	case admin.status != Active || admin.role == "":
		return adminResult{}, refuse("admin_not_active")
	}
	return adminResult{s.team.info(admin).Profile}, nil
}

type rolesResult struct {
	Roles []roleInfo `json:"roles"`
}

func (s *Server) listRoles(*call) (rolesResult, error) {
	return rolesResult{each(s.team.cfg.Roles, s.team.roleInfo)}, nil
}
