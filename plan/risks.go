package plan

// RiskKind is a sort of risk.
type RiskKind string

// The kinds of risk, gravest first.
const (
	RiskMayHaveAccess  RiskKind = "may_have_access"
	RiskIrreversible   RiskKind = "irreversible"
	RiskNoRecipient    RiskKind = "no_recipient"
	RiskDoubtfulMatch  RiskKind = "doubtful_match"
	RiskNewDomain      RiskKind = "new_domain"
	RiskUnprotected    RiskKind = "unprotected"
	RiskEmptiedGroups  RiskKind = "emptied_groups"
	RiskAdminGrants    RiskKind = "admin_grants"
	RiskAddressChanges RiskKind = "address_changes"
	RiskRenames        RiskKind = "renames"
	RiskGroupExits     RiskKind = "group_exits"
	RiskOldPlan        RiskKind = "old_plan"
)

// Risk is one thing about a plan that a reviewer should look at.
type Risk struct {
	Kind RiskKind `json:"kind"`
	// Message sums the risk up in a sentence, without flags or names of people.
	Message string `json:"message"`
	// Cases has one item for each person whom the risk counts.
	Cases []RiskCase `json:"cases,omitempty"`
	// Remedy is for whoever runs the plan, and may name a flag. It is set for a
	// risk that is over its limit, whose rows are then invalid.
	Remedy string `json:"remedy,omitempty"`
}

// Count is how many people the risk counts, or 1 if it is the whole plan's.
func (r *Risk) Count() int { return max(1, len(r.Cases)) }

// RiskCase is one person whom a risk counts.
type RiskCase struct {
	// Entry is the person's index in the plan's entries.
	Entry int `json:"entry"`
	// Email is the address of the account at risk. For a leaver who was not
	// found, that is the member whom the row may mean.
	Email string `json:"email"`
	// Detail is a phrase on this case, to follow the person's name.
	Detail string `json:"detail,omitempty"`
}
