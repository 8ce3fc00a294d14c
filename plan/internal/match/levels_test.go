package match

import (
	"os"
	"slices"
	"strings"
	"testing"
)

type lines = []string

func levelExamples() []example {
	return []example{
		{
			name: "the admin's word outranks every key", sameAs: true,
			team: lines{"E9,Lee,Park,lee.park@"}, rows: lines{"E1,Nia,One,nia@,left"},
			want: lines{"exception sure lee.park@"},
		},
		{
			name: "the admin parts a row from an account", notSameAs: true,
			team: lines{",Lee,Park,lee.park@"}, rows: lines{"E1,Lee,Park,lee.park@,left"},
			want: lines{"nobody"},
		},
		{
			name: "a leaver's removed account fits better than the address's next holder",
			team: lines{",Jane,Taylor,jtaylor@,gone,2015-03-01", ",Joe,Taylor,jtaylor@"}, rows: lines{",Jane,Taylor,jtaylor@,left"},
			want: lines{"former_account sure jtaylor@removed earlier-holder"},
		},
		{
			name: "the ID and the address name two accounts",
			team: lines{"E1,Ana,Diaz,ana@", "E2,Lee,Park,lee@"}, rows: lines{"E1,Ana,Diaz,lee@,left"},
			want: lines{"two_accounts doubtful ana@ ?lee@"},
		},
		{
			name: "the name is that of a member without a row",
			team: lines{"E1,Ana,Diaz,ana@", "E2,Lee,Park,lee@"}, rows: lines{"E1,Lee,Park,ana@,left"},
			want: lines{"borrowed_name doubtful ana@"},
		},
		{
			name: "a legal name may be a colleague's, who has a row",
			team: lines{"E1,Kevin,Chen,kevin@", "E2,Wei,Wang,wei@"}, rows: lines{"E1,Wei,Wang,kevin@,left", "E2,Wei,Wang,wei@,stays"},
			want: lines{"two_keys sure kevin@", "two_keys sure wei@"},
		},
		{
			name: "a colleague's name is too much for the address alone",
			team: lines{",Ana,Diaz,ana@", ",Lee,Park,lee@"}, rows: lines{",Lee,Park,ana@,stays", ",Lee,Park,lee@,stays"},
			want: lines{"colleagues_name doubtful ana@", "one_key sure lee@"},
		},
		{
			name: "an account in the leaver's name began after they left",
			team: lines{",Lee,Park,lee@"}, rows: lines{"E1,Lee,Park,lee@,left,2016-01-01,2019-05-14"},
			want: lines{"later_account doubtful lee@"},
		},
		{
			name: "a hire who left at once accepted the invitation a day later",
			team: lines{"E1,Lee,Park,lee@,,2026-12-10"}, rows: lines{"E1,Lee,Park,lee@,left,2026-12-08,2026-12-09"},
			want: lines{"two_keys sure lee@"},
		},
		{
			name: "an account in another name began after they left",
			team: lines{",Ryan,Hall,rhall@"}, rows: lines{"E1,Rachel,Hall,rhall@,left,2016-01-01,2020-05-14"},
			want: lines{"later_holder nobody earlier-holder"},
		},
		{
			name: "an ID has lost its zeros",
			team: lines{"00900,Ana,Diaz,ana@"}, rows: lines{"900,Ana,Diaz,,left"},
			want: lines{"padded_id doubtful ana@"},
		},
		{
			name: "the address is only a secondary one",
			team: lines{",Ana,Diaz,ana@,,,sales@"}, rows: lines{",,,sales@,left"},
			want: lines{"secondary_address doubtful ana@"},
		},
		{
			name: "only the new address is on the team",
			team: lines{",Ana,Diaz,ana.diaz@"}, rows: lines{",,,ana@,stays,,,ana.diaz@"},
			want: lines{"already_moved doubtful ana.diaz@"},
		},
		{
			name: "a later employment has a longer form of the given name",
			team: lines{"C1,Cat,Pop,cpop@"}, rows: lines{"C1,Cat,Pop,cpop@,left,2023-01-01,2024-01-01", "E2,Catalin,Pop,cpop@,stays,2025-01-01"},
			want: lines{"two_keys sure cpop@ earlier-employment", "short_form unconfirmed cpop@"},
		},
		{
			name: "two keys outrank a nickname, a married name and an adopted one",
			team: lines{"E1,Bob,Smith,bob@", "E2,Ana,Diaz,ana@", "E3,Kevin,Chen,kevin@", "E4,Nia,One,nia@"},
			rows: lines{"E1,Robert,Smith,bob@,left", "E2,Ana,Cook,ana@,left", "E3,Wei,Wang,kevin@,left", "dbmid:3,Mia,Two,,left"},
			want: lines{"two_keys sure bob@", "two_keys sure ana@", "two_keys sure kevin@", "two_keys sure nia@"},
		},
		{
			name: "the address agrees and the ID differs",
			team: lines{"E1,Lee,Park,lee@"}, rows: lines{"E2,Lee,Park,lee@,stays"},
			want: lines{"other_id doubtful lee@"},
		},
		{
			name: "matching by address gives someone who stays a new ID", byAddress: true,
			team: lines{"E1,Lee,Park,lee@"}, rows: lines{"E2,Lee,Park,lee@,stays"},
			want: lines{"one_key sure lee@"},
		},
		{
			name: "matching by address moves no account by its ID", byAddress: true,
			team: lines{"E1,Lee,Park,lee@"}, rows: lines{"E1,Lee,Park,lee.park@,stays"},
			want: lines{"address_decides doubtful lee@"},
		},
		{
			name: "a bare leaver's address has had two holders",
			team: lines{",Lee,Park,lee@,gone,2015-03-01", ",Leona,Evans,lee@"}, rows: lines{"L1,,,lee@,left"},
			want: lines{"reused_address doubtful lee@"},
		},
		{
			name: "a leaver's name is that of a member without a row",
			team: lines{",Ana,Diaz,adiaz@", ",Alba,Diaz,alba@"}, rows: lines{",Alba,Diaz,adiaz@,left,2023-01-01"},
			want: lines{"namesake unconfirmed adiaz@"},
		},
		{
			name: "one key agrees, by a nickname or by the name that the address spells",
			team: lines{",Bob,Smith,rs@", ",Kevin,Chen,kevin.chen@", "E3,Ana,Diaz,ana@"},
			rows: lines{",Robert,Smith,rs@,left", ",Wei,Chen,kevin.chen@,left", "E3,,,,left"},
			want: lines{"one_key sure rs@", "one_key sure kevin.chen@", "one_key sure ana@"},
		},
		{
			name: "the new address spells another row's name",
			team: lines{"E1,Ana,Diaz,ana.diaz@"}, rows: lines{"E1,Ana,Diaz,nia.one@,stays", "E2,Nia,One,,stays"},
			want: lines{"borrowed_address doubtful ana.diaz@", "nobody"},
		},
		{
			name: "a marriage brings a new surname and address",
			team: lines{"E1,Ana,Diaz,ana.diaz@"}, rows: lines{"E1,Ana,Cook,ana.cook@,stays"},
			want: lines{"new_address sure ana.diaz@"},
		},
		{
			name: "the dates speak for a leaver under another name",
			team: lines{",Ana,Diaz,ana@"}, rows: lines{"E1,Ana,Cook,ana@,left,2023-01-16,2026-12-01"},
			want: lines{"key_and_time sure ana@"},
		},
		{
			name: "the admin has said that the profile differs", keepProfile: true,
			team: lines{"E1,Kevin,Chen,kevin@"}, rows: lines{"E1,Wei,Chen,wei.chen@,left"},
			want: lines{"kept_profile sure kevin@"},
		},
		{
			name: "two of a leaver's address and names differ",
			team: lines{",Ana,Diaz,ana@"}, rows: lines{",Nia,One,ana@,left"},
			want: lines{"two_differences doubtful ana@"},
		},
		{
			name: "only the ID speaks for a change of address",
			team: lines{"E1,Ana,Diaz,ana@"}, rows: lines{"E1,Nia,Diaz,nia@,stays"},
			want: lines{"id_only doubtful ana@"},
		},
		{
			name: "a hire with another given name has an old account's address",
			team: lines{",Jim,Smith,jsmith@"}, rows: lines{",Jane,Smith,jsmith@,stays,2026-12-01"},
			want: lines{"next_holder unconfirmed jsmith@"},
		},
		{
			name: "one of a leaver's names differs, and no date helps",
			team: lines{",Ana,Diaz,ana@"}, rows: lines{",Ana,Cook,ana@,left"},
			want: lines{"key_only unconfirmed ana@"},
		},
		{
			name: "someone who stays has a new name",
			team: lines{",Ana,Diaz,ana@"}, rows: lines{",Ana,Cook,ana@,stays"},
			want: lines{"new_name likely ana@"},
		},
		{
			name: "a leaver's address is also in the row of a relative who stays",
			team: lines{"E1,Jim,Smith,jsmith@"}, rows: lines{"E1,Jim,Smith,jsmith@,left", "E2,Jane,Smith,jsmith@,stays"},
			want: lines{"shared_address unconfirmed jsmith@", "other_id doubtful jsmith@"},
		},
		{
			name: "a column of addresses was sorted alone",
			team: lines{"E1,Ana,Diaz,ana@", "E2,Lee,Park,lee@", "E3,Nia,One,nia@", "E4,Tom,Fox,tom@"},
			rows: lines{"E1,Ana,Diaz,lee@,stays", "E2,Lee,Park,nia@,stays", "E3,Nia,One,ana@,stays", "E4,Tom,Fox,zoe@,stays"},
			want: lines{"two_accounts doubtful ana@ ?lee@", "two_accounts doubtful lee@ ?nia@", "two_accounts doubtful nia@ ?ana@", "out_of_line doubtful tom@"},
		},
	}
}

// run checks each example with its rows in every order.
func run(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			for _, order := range orders(len(e.rows)) {
				if got := e.verdicts(order); !slices.Equal(got, e.want) {
					t.Fatalf("with the rows in the order %v:\n got %q\nwant %q", order, got, e.want)
				}
			}
		})
	}
}

func TestLevels(t *testing.T) { run(t, levelExamples()) }

func TestEveryLevelDecidesAnExample(t *testing.T) {
	decided := map[string]bool{}
	for _, e := range levelExamples() {
		for _, verdict := range e.verdicts(orders(len(e.rows))[0]) {
			decided[strings.Fields(verdict)[0]] = true
		}
	}
	for _, l := range levels()[Exception:] {
		if !decided[l.name] {
			t.Errorf("no example is decided by the level %s", l.name)
		}
	}
}

func TestManualHasTheLevelsInOrder(t *testing.T) {
	page, err := os.ReadFile("../../../docs/matching.md")
	if err != nil {
		t.Fatal(err)
	}
	rest := string(page)
	for _, l := range levels()[Exception:] {
		var found bool
		if _, rest, found = strings.Cut(rest, "\n| `"+l.name+"` |"); !found {
			t.Fatalf("the table lacks %s, or has it too early", l.name)
		}
	}
}
