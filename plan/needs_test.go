package plan_test

import (
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

func TestOnlyWhatIsNeededIsRead(t *testing.T) {
	for name, test := range map[string]struct {
		row  Row
		opts Options
		want Need
	}{
		"an update is only looked up":                  {row: Row{Email: at("cat"), ExternalID: "6", GivenName: "Cat", Surname: "Roe"}},
		"a hire takes a listing":                       {row: Row{Email: at("zed"), Status: Active}, want: Need{Whole: true}},
		"so does a whole new name":                     {row: Row{Email: at("cat"), GivenName: "Zed", Surname: "Roe"}, want: Need{Whole: true}},
		"and a new address":                            {row: Row{Email: at("cat"), NewEmail: at("cate")}, want: Need{Whole: true}},
		"and a new ID":                                 {row: Row{Email: at("dan"), ExternalID: "77"}, want: Need{Whole: true}},
		"and a protected domain that nobody found has": {row: Row{Email: at("cat")}, opts: Options{Guards: Guards{Protect: lines{"@example.de"}}}, want: Need{Whole: true}},
		"a filtered stranger does not":                 {row: Row{Email: at("zed"), Skip: CodeFiltered}},
		"a late transfer takes the log":                {row: Row{Email: at("old"), Status: Removed, TransferTo: at("cat")}, opts: Options{TransferFormer: true}, want: Need{Whole: true, SignedIn: true, Transfers: true}},
		"a possible returner takes a listing":          {row: Row{Email: at("zed"), Status: Active}, opts: Options{AllowReturners: true}, want: Need{Whole: true}},
		"a leaver takes the signed-in admin":           {row: leaver("cat"), want: Need{SignedIn: true}},
		"a missing leaver takes a listing":             {row: leaver("zed"), want: Need{Whole: true, SignedIn: true}},
		"a removal keeps ownerships for undo":          {row: leaver("ann"), want: Need{SignedIn: true, Groups: true, Owners: lines{"g-club"}}},
		"joining takes no owners":                      {row: Row{Email: at("ann"), Groups: "Sales"}, want: Need{Groups: true}},
		"a role takes the roles":                       {row: Row{Email: at("cat"), AdminRole: "admin"}, want: Need{SignedIn: true, Roles: true}},
		"a full sync takes a listing at once":          {row: Row{Email: at("cat")}, opts: Options{Absent: Suspended}, want: Need{Whole: true, SignedIn: true}},
		"an odd address cannot be asked for":           {row: Row{Email: "zoë@example.com"}, want: Need{Whole: true}},
		"a protected group takes the groups in":        {row: Row{Email: at("cat")}, opts: Options{Guards: Guards{Protect: lines{"group:Club"}}}, want: Need{Groups: true}},
	} {
		t.Run(name, func(t *testing.T) {
			need, found := Needs(rosterOf(test.row), test.opts), newTeam()
			found.Whole = false
			if first := need(&Team{}); first.Whole != (test.opts.Absent != "") {
				t.Errorf("the first round asks for %+v", first)
			}
			got := need(found)
			got.People = nil
			expect(t, test.want, got)
		})
	}
}
