package values

import "github.com/rosterbox/rosterbox/plan"

// FieldFullName is a column that holds both names.
const FieldFullName plan.Field = "full_name"

// IsIdentifier reports whether a field says who a row is about.
func IsIdentifier(f plan.Field) bool {
	return f == plan.FieldEmail || f == plan.FieldExternalID || f == plan.FieldMemberID
}

// IsPersonName reports whether a field holds a person's name, or a part of it.
func IsPersonName(f plan.Field) bool {
	return f == plan.FieldGivenName || f == plan.FieldSurname || f == FieldFullName
}

// IsNameField reports whether a field's cells are names, of people or of groups.
func IsNameField(f plan.Field) bool {
	return IsPersonName(f) || f == plan.FieldGroups || f == plan.FieldOwnsGroups
}

// CanonicalFields lists the roster's columns in the order they are written.
func CanonicalFields() []plan.Field {
	return []plan.Field{
		plan.FieldEmail, plan.FieldExternalID, plan.FieldMemberID, plan.FieldGivenName, plan.FieldSurname,
		plan.FieldStatus, plan.FieldNewEmail, plan.FieldAdminRole, plan.FieldGroups, plan.FieldOwnsGroups,
		plan.FieldTransferTo, plan.FieldKeepAccount, plan.FieldWipe, plan.FieldWelcomeEmail,
		plan.FieldStartDate, plan.FieldEndDate,
	}
}

// ReadableFields lists what --column can name. No header is ever taken for a
// private address, and none is written.
func ReadableFields() []plan.Field {
	return append(CanonicalFields(), FieldFullName, plan.FieldPersonalEmail)
}
