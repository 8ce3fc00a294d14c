package csvio

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"encoding/hex"
	"fmt"
	"io"
	"strings"

	"github.com/gocarina/gocsv"

	"github.com/rosterbox/rosterbox/plan"
)

// Read reads a roster. name is the file's name, for messages.
func Read(r io.Reader, name string, _ Options) (*plan.Roster, Layout, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, Layout{}, fmt.Errorf("%s: %w", name, err)
	}
	sum := sha256.Sum256(data)
	data = bytes.TrimPrefix(data, []byte(BOM))
	var records []record
	if err := gocsv.UnmarshalCSV(csv.NewReader(bytes.NewReader(data)), &records); err != nil {
		return nil, Layout{}, fmt.Errorf("%s: %w", name, err)
	}
	roster := &plan.Roster{Name: name, SHA256: hex.EncodeToString(sum[:]), Headers: map[plan.Field]string{}}
	layout := Layout{Format: "csv", Encoding: "UTF-8", Separator: "comma", HeaderRow: 1}
	header, _ := csv.NewReader(bytes.NewReader(data)).Read()
	for i, h := range header {
		c := Column{Number: i + 1, Header: h}
		if isCanonical(plan.Field(h)) {
			c.Field, roster.Headers[plan.Field(h)] = plan.Field(h), h
		}
		layout.Columns = append(layout.Columns, c)
	}
	for i, c := range records {
		roster.Rows = append(roster.Rows, plan.Row{
			Number: i + 2, Email: strings.ToLower(c.Email), ExternalID: c.ExternalID, MemberID: c.MemberID,
			GivenName: c.GivenName, Surname: c.Surname, Status: plan.Status(c.Status), NewEmail: c.NewEmail,
			AdminRole: c.AdminRole, Groups: c.Groups, OwnsGroups: c.OwnsGroups, TransferTo: c.TransferTo,
			KeepAccount: plan.Choice(c.KeepAccount), Wipe: plan.Choice(c.Wipe), WelcomeEmail: plan.Choice(c.WelcomeEmail),
			StartDate: plan.Date(c.StartDate), EndDate: plan.Date(c.EndDate),
		})
	}
	return roster, layout, nil
}
