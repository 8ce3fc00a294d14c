package csvio

import "github.com/rosterbox/rosterbox/plan"

// canonicalFields lists the roster's columns in the order they are written.
func canonicalFields() []plan.Field {
	return []plan.Field{
		plan.FieldEmail, plan.FieldExternalID, plan.FieldMemberID, plan.FieldGivenName, plan.FieldSurname,
		plan.FieldStatus, plan.FieldNewEmail, plan.FieldAdminRole, plan.FieldGroups, plan.FieldOwnsGroups,
		plan.FieldTransferTo, plan.FieldKeepAccount, plan.FieldWipe, plan.FieldWelcomeEmail,
		plan.FieldStartDate, plan.FieldEndDate,
	}
}

// record is a row as text under the canonical headers. Its fields are in the
// order of canonicalFields.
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

// fill sets a row's fields from canonical text.
func (c *record) fill(r *plan.Row) {
	r.Email, r.ExternalID, r.MemberID = c.Email, c.ExternalID, c.MemberID
	r.GivenName, r.Surname, r.Status = c.GivenName, c.Surname, plan.Status(c.Status)
	r.NewEmail, r.AdminRole, r.Groups, r.OwnsGroups = c.NewEmail, c.AdminRole, c.Groups, c.OwnsGroups
	r.TransferTo, r.KeepAccount, r.Wipe = c.TransferTo, plan.Choice(c.KeepAccount), plan.Choice(c.Wipe)
	r.WelcomeEmail, r.StartDate, r.EndDate = plan.Choice(c.WelcomeEmail), plan.Date(c.StartDate), plan.Date(c.EndDate)
}
