package csvio

import "github.com/rosterbox/rosterbox/plan"

// record is a row as text under the canonical headers. Its fields are in the
// order of [values.CanonicalFields].
type record struct {
	Email        string `csv:"email"`
	ExternalID   string `csv:"external_id"`
	MemberID     string `csv:"member_id"`
	GivenName    string `csv:"given_name"`
	Surname      string `csv:"surname"`
	Status       string `csv:"status"`
	NewEmail     string `csv:"new_email"`
	AdminRole    string `csv:"admin_role"`
	Groups       string `csv:"groups"`
	OwnsGroups   string `csv:"owns_groups"`
	TransferTo   string `csv:"transfer_to"`
	KeepAccount  string `csv:"keep_account"`
	Wipe         string `csv:"wipe"`
	WelcomeEmail string `csv:"welcome_email"`
	StartDate    string `csv:"start_date"`
	EndDate      string `csv:"end_date"`
}

func recordOf(r *plan.Row) record {
	return record{
		Email: r.Email, ExternalID: r.ExternalID, MemberID: r.MemberID,
		GivenName: r.GivenName, Surname: r.Surname, Status: string(r.Status),
		NewEmail: r.NewEmail, AdminRole: r.AdminRole, Groups: r.Groups, OwnsGroups: r.OwnsGroups,
		TransferTo: r.TransferTo, KeepAccount: string(r.KeepAccount), Wipe: string(r.Wipe),
		WelcomeEmail: string(r.WelcomeEmail), StartDate: string(r.StartDate), EndDate: string(r.EndDate),
	}
}

// setField puts the canonical text of a field on a row, unless readCells has a case for the field.
func setField(r *plan.Row, f plan.Field, text string) {
	switch f {
	case plan.FieldEmail:
		r.Email = text
	case plan.FieldExternalID:
		r.ExternalID = text
	case plan.FieldMemberID:
		r.MemberID = text
	case plan.FieldGivenName:
		r.GivenName = text
	case plan.FieldSurname:
		r.Surname = text
	case plan.FieldNewEmail:
		r.NewEmail = text
	case plan.FieldAdminRole:
		r.AdminRole = text
	case plan.FieldOwnsGroups:
		r.OwnsGroups = text
	case plan.FieldTransferTo:
		r.TransferTo = text
	case plan.FieldKeepAccount:
		r.KeepAccount = plan.Choice(text)
	case plan.FieldWipe:
		r.Wipe = plan.Choice(text)
	case plan.FieldWelcomeEmail:
		r.WelcomeEmail = plan.Choice(text)
	}
}
