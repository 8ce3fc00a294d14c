package plan

// Outcome is what became of a row.
type Outcome string

// A plan's rows are Planned, Unchanged, Skipped or Invalid. A run turns
// Planned into Pending, and then into Done, Partial or Failed.
const (
	Planned   Outcome = "planned"
	Unchanged Outcome = "unchanged"
	Done      Outcome = "done"
	Partial   Outcome = "partial"
	Failed    Outcome = "failed"
	Skipped   Outcome = "skipped"
	Invalid   Outcome = "invalid"
	Pending   Outcome = "pending"
)

// Code is a stable reason for an outcome: one of ours, or Dropbox's error tag.
// docs/outcomes.md lists them all; those that other packages need are named here.
type Code string

// Codes that a roster's reader gives.
const (
	// CodeBadValue is a cell that cannot be read: a spreadsheet error, or a
	// date or yes-or-no that is none.
	CodeBadValue      Code = "bad_value"
	CodeUnknownStatus Code = "unknown_status"
	// CodeHiddenRow is a row that a filter hides. Its person counts as present.
	CodeHiddenRow Code = "hidden_row"
	// CodeFiltered is a row that the admin's own rules leave out. Its person
	// counts as present.
	CodeFiltered Code = "filtered"
	// CodeNotAPerson is a totals line or a repeated header.
	CodeNotAPerson Code = "not_a_person"
	// CodeUnreadColumn warns that two rows differ only in a column that is not read.
	CodeUnreadColumn Code = "unread_column"
)

// Codes that a run gives.
const (
	// CodeStale is a person whom someone else changed after the plan was made.
	CodeStale Code = "stale"
	// CodeAlreadyDone is a change that was found made, and not by this run.
	CodeAlreadyDone Code = "already_done"
	// CodeTransferUnconfirmed is a removal that happened, with a file transfer
	// that can no longer be asked about.
	CodeTransferUnconfirmed Code = "transfer_unconfirmed"
	// CodeDependencyFailed is a step left out because one it needs failed.
	CodeDependencyFailed Code = "dependency_failed"
	// CodeNoLicense is a step left out because the removal that was to free
	// its licence failed.
	CodeNoLicense Code = "no_license"
)

// CodeNotOnTeam is a leaver whom the team does not have, which may be a typo.
const CodeNotOnTeam Code = "not_on_team"

// CodeProtected is a person who may not be removed, suspended or demoted.
const CodeProtected Code = "protected"

// CodeRemovalWaits is a leaver who is suspended first, and whose removal is not due yet.
const CodeRemovalWaits Code = "removal_waits"

// CodeEndDatePassed says that only its end date makes a row a leaver's.
const CodeEndDatePassed Code = "end_date_passed"

// Refusals of a roster that cannot show who has left, and of a rule that protects nobody.
const (
	CodeEmptyRoster  Code = "empty_roster"
	CodeUnsafeAbsent Code = "unsafe_absent"
	CodeBadProtect   Code = "bad_protect"
)

// CodeOtherName shows that a row has another name or address than their
// account, although the match is sure. It is no alarm.
const CodeOtherName Code = "other_name"

// CodeException is a row that a LeaveAlone exception covers.
const CodeException Code = "exception"

// CodeOverLimit is a row that a risk counts, when that risk is over its limit.
// It also refuses a saved plan that has come to have such rows.
const CodeOverLimit Code = "over_limit"

// Why a row is invalid.
const (
	codeJoinedAfterEnd Code = "joined_after_end"
	codeDomainTypo     Code = "domain_typo"
	codeNoIdentifier   Code = "no_identifier"
	codeMissingEmail   Code = "missing_email"
	codeBadEmail       Code = "bad_email"
	codeBadName        Code = "bad_name"
	codeBadID          Code = "bad_id"
	codeIDConflict     Code = "id_conflict"
	codeIDMismatch     Code = "id_mismatch"
	codeNameMismatch   Code = "name_mismatch"
	codePaddedID       Code = "padded_id"
	codeSecondaryEmail Code = "secondary_email"
	codeRowConflict    Code = "conflicting_rows"
	codeAddressTaken   Code = "address_taken"
	codeAddressCycle   Code = "address_cycle"
	codeAddressChain   Code = "address_chain"
	codeHeldByRemoved  Code = "held_by_removed_member"
	codeUnknownRole    Code = "unknown_role"
	codeUnknownGroup   Code = "unknown_group"
	codeNoOwners       Code = "group_has_no_owners"
	codeBadTransfer    Code = "bad_transfer"
	codeKeepConflict   Code = "keep_account_conflict"
	codeLastAdmin      Code = "last_admin"
	codeBadException   Code = "bad_exception"
	codeUnsupported    Code = "unsupported"
)

// Why a row is skipped or unchanged.
const (
	codeDuplicateRow      Code = "duplicate_row"
	codeEarlierEmployment Code = "earlier_employment"
	codeGuest             Code = "guest"
	codeNotStarted        Code = "not_started"
	codeNotEnded          Code = "not_ended"
	codeReturner          Code = "returner"
	codeEarlierHolder     Code = "earlier_holder"
	codeAlreadyMoved      Code = "already_moved"
	codeAdminSpared       Code = "admin_spared"
	codeChangedSince      Code = "changed_since"
	codeJoined            Code = "joined"
	codeIrreversible      Code = "irreversible"
)

// Warnings.
const (
	codeWaitsOnReturn    Code = "waits_for_return"
	codeSystemGroup      Code = "system_group"
	codeGroupOwner       Code = "group_owner"
	codeNewAddress       Code = "added_at_new_address"
	codeReturningAdmin   Code = "returning_admin"
	codeWithdrawn        Code = "invitation_withdrawn"
	codeFormerMember     Code = "former_member"
	codeNotApplied       Code = "not_applied"
	codeUnverified       Code = "unverified_address"
	codeSameName         Code = "same_name"
	codeRecipientLeaving Code = "recipient_leaving"
)

// Why a whole plan is refused.
const (
	codeInvalidRows Code = "invalid_rows"
	codeMaxRemovals Code = "max_removals"
	codeLicenses    Code = "licenses"
	codeWrongTeam   Code = "wrong_team"
	codeBadScope    Code = "bad_scope"
)
