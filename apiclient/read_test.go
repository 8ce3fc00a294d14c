package apiclient

import (
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

func TestReadTeamGivesAllThatIsNeeded(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		got := r.read(plan.Need{Whole: true, SignedIn: true, Groups: true, Roles: true, Owners: []string{"g:chess", "g:choir", "g:sales", "g:gone"}})

		ada := plan.Member{ID: "dbmid:ada", Profile: plan.Profile{Email: "ada@example.com", GivenName: "Ada", Surname: "Admin"},
			Status: plan.Active, Verified: true, Role: got.Roles[0]}
		want := &plan.Team{
			ID: "dbtid:example", Name: "Example Co", APIVersion: r.version, Size: 5, Licenses: 9, LicensesUsed: 5, Whole: true,
			Members: []plan.Member{
				ada,
				{ID: "dbmid:bo", Profile: plan.Profile{Email: "bo@example.com", ExternalID: "007", GivenName: "Bo", Surname: "Berg"},
					Status: plan.Active, Verified: true, Groups: []string{"g:sales", "g:chess"}, Owns: []string{"g:chess"}},
				{ID: "dbmid:cy", Profile: plan.Profile{Email: "cy@example.com", ExternalID: "008", GivenName: "Cy", Surname: "Cole"},
					Status: plan.Active, Verified: true, Groups: []string{"g:chess"}},
				{ID: "dbmid:di", Profile: plan.Profile{Email: "di@example.com"}, Status: plan.Invited},
				{ID: "dbmid:ed", Profile: plan.Profile{Email: "ed@example.com"}, Status: plan.Suspended},
			},
			Groups: []plan.Group{
				{ID: "g:sales", Name: "Sales", Management: plan.UserManaged, Size: 1},
				{ID: "g:chess", Name: "Chess", Management: plan.UserManaged, Size: 2},
				{ID: "g:choir", Name: "Choir", Management: plan.UserManaged},
				{ID: "g:system", Name: "System", Management: plan.UserManaged},
			},
			Roles:  []plan.Role{{Name: "Team", Top: true}},
			Cannot: plan.Cannot{Suspend: true, Recover: true, KeepAccount: true, Transfer: true},
		}
		if r.version == 2 {
			want.SignedIn, want.Cannot = &ada, plan.Cannot{}
			want.Groups[0].Management, want.Groups[3].Management = plan.CompanyManaged, plan.SystemManaged
			want.Roles = append(want.Roles, plan.Role{Name: "User management"}, plan.Role{Name: "Support"}, plan.Role{Name: "Billing"})
			want.Members = append(want.Members, plan.Member{
				ID: "dbmid:flo", Profile: plan.Profile{Email: "flo@example.com", ExternalID: "009"}, Status: plan.Removed, Recoverable: true})
		}
		same(t, "team", want, got, cmpopts.IgnoreFields(plan.Role{}, "ID"), cmpopts.IgnoreTypes(time.Time{}), cmpopts.SortSlices(strings.Compare))
		same(t, "the admin's role", got.Roles[0], got.Members[0].Role)
	})
}

func TestAMemberHasTheDatesOfTheirStatus(t *testing.T) {
	day := func(n int) time.Time { return time.Date(1999, 3, n, 9, 0, 0, 0, time.UTC) }
	team := smallTeam()
	for i := range team.Members {
		m := &team.Members[i]
		m.InvitedOn, m.JoinedOn, m.SuspendedOn = day(1), day(2), day(3)
	}
	bo := &team.Members[1]
	bo.Limited, bo.SecondaryEmails, bo.UnverifiedEmails = true, []string{"berg@example.com"}, []string{"cy@example.com"}
	virtual(t, "v2", func(t *testing.T) {
		got := newRig(t, team, Config{}).read(plan.Need{Whole: true})
		dates := func(i int) [3]time.Time {
			m := got.Members[i]
			return [3]time.Time{m.InvitedOn, m.JoinedOn, m.SuspendedOn}
		}
		same(t, "active, invited, suspended", [][3]time.Time{{1: day(2)}, {day(1)}, {1: day(2), 2: day(3)}}, [][3]time.Time{dates(1), dates(3), dates(4)})
		m := got.Members[1]
		same(t, "addresses", [][]string{bo.SecondaryEmails, bo.UnverifiedEmails}, [][]string{m.SecondaryEmails, m.UnverifiedEmails})
		same(t, "limited, and licences", []any{true, false, 4}, []any{m.Limited, got.Members[0].Limited, got.LicensesUsed})
	})
}

func TestReadTeamAsksUntilNothingIsNew(t *testing.T) {
	virtual(t, "v2", func(t *testing.T) {
		r := newRig(t, sandbox.Generated(1500), Config{})
		rounds := 0
		team := must(r.ReadTeam(t.Context(), func(team *plan.Team) plan.Need {
			rounds++
			need := plan.Need{Roles: true, People: []plan.Who{{Email: "user1@example.com"}, {Email: "nobody@example.com"}}}
			if len(team.Members) > 0 {
				need.People = append(need.People, plan.Who{ExternalID: "E2"}, plan.Who{ExternalID: "E1"})
			}
			return need
		}))(t)
		same(t, "rounds, members, calls", []int{3, 2, 4}, []int{rounds, len(team.Members), r.server.Stats().Accepted})
	})
}

func people(n int, format string, withID bool) (out []plan.Who) {
	for i := 1; i <= n; i++ {
		who := plan.Who{Email: fmt.Sprintf(format, i)}
		if withID {
			who.ExternalID = fmt.Sprint(map[bool]string{true: "E", false: "N"}[strings.HasPrefix(format, "user")], i)
		}
		out = append(out, who)
	}
	return out
}

func TestReadTeamTakesTheCheaperWay(t *testing.T) {
	const hires, staff = "hire%d@example.com", "user%d@example.com"
	for _, tc := range []struct {
		name           string
		size           int
		people         []plan.Who
		lookups, found int // no lookups: it lists
	}{
		{"30 hires against 50,000", 50_000, people(30, hires, true), 1, 0},
		{"30 updates against 50,000", 50_000, people(30, staff, true), 1, 30},
		{"a found member settles their other keys", 50_000, people(1000, staff, true), 10, 1000},
		{"a hire takes both keys", 50_000, people(200, hires, true), 4, 0},
		{"repeats count once", 2000, slices.Repeat(people(100, staff, false), 5), 1, 100},
		{"1,000 hires against 2,000 list", 2000, people(1000, hires, true), 0, 0},
		{"a tie lists", 2000, people(101, hires, false), 0, 0},
		{"a team of one page lists", 900, people(1, staff, false), 0, 0},
	} {
		virtual(t, tc.name, func(t *testing.T) {
			// The size is only claimed: to build such a team would be slow.
			r := newRig(t, sandbox.Generated(tc.found+2), Config{})
			c := r.rewriting("/2/team/get_info", func(string) string {
				return fmt.Sprintf(`{"team_id":"x","num_provisioned_users":%d}`, tc.size)
			})
			team := must(c.ReadTeam(t.Context(), func(*plan.Team) plan.Need { return plan.Need{People: tc.people} }))(t)
			same(t, "lookups", tc.lookups, r.calls("team/members/get_info_v2"))
			same(t, "whole", tc.lookups == 0, team.Whole)
			if !team.Whole {
				same(t, "members", tc.found, len(team.Members))
			}
		})
	}
}

// rewriting gives a client whose answers from one path are changed on the way.
func (r *rig) rewriting(path string, change func(body string) string) *Client {
	cfg := r.config
	cfg.Transport = roundTrip(func(req *http.Request) (*http.Response, error) {
		resp, err := r.config.Transport.RoundTrip(req)
		if err != nil || req.URL.Path != path {
			return resp, err
		}
		defer resp.Body.Close()
		body, err := io.ReadAll(resp.Body)
		return answer(resp.StatusCode, change(string(body))), err
	})
	return must(New(cfg))(r.t)
}

func TestLookupResolvesEveryKey(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		for _, tc := range []struct {
			name   string
			people []plan.Who
			want   []string
		}{
			{"keys that name three members", []plan.Who{{MemberID: "dbmid:ada", ExternalID: "007", Email: "CY@example.com"}}, []string{"ada", "bo", "cy"}},
			{"one member named thrice", []plan.Who{{MemberID: "dbmid:bo"}, {ExternalID: "007"}, {Email: "bo@example.com"}}, []string{"bo"}},
			{"a stranger", []plan.Who{{Email: "who@example.com"}}, nil},
			{"strangers among members", []plan.Who{{Email: "who@example.com"}, {Email: "di@example.com"}, {Email: "flo@example.com"}}, []string{"di"}},
			{"values that would get a 400", []plan.Who{{Email: "no address"}, {Email: "zoë@example.com"}, {ExternalID: strings.Repeat("9", 65), Email: "ed@example.com"}}, []string{"ed"}},
		} {
			team := must(r.Lookup(t.Context(), plan.Need{People: tc.people}))(t)
			same(t, tc.name, tc.want, ids(team.Members))
		}
		for path := range r.server.Stats().Calls {
			if !strings.Contains(path, "members/get_info") {
				t.Errorf("a lookup called %s", path)
			}
		}
	})
}

func TestLookupHalvesABatchThatIsTooLarge(t *testing.T) {
	team := sandbox.Generated(151)
	team.BatchLimit = 30
	onBothVersions(t, team, func(t *testing.T, r *rig) {
		need := plan.Need{People: people(150, "user%d@example.com", false)}
		same(t, "members", 150, len(must(r.Lookup(t.Context(), need))(t).Members))
		before := r.server.Stats().Accepted
		must(r.Lookup(t.Context(), need))(t)
		same(t, "calls once the size is known", 6, r.server.Stats().Accepted-before)
	})
}

func TestListingSurvives(t *testing.T) {
	const first, next = "/2/team/members/list_v2", "/2/team/members/list/continue_v2"
	for _, tc := range []struct {
		name, path string
		fault      sandbox.Fault
		n          int
	}{
		{"a lost cursor", next, sandbox.InvalidCursor, 2},
		{"empty pages", next, sandbox.EmptyPage, 3},
		{"an empty first page", first, sandbox.EmptyPage, 1},
		{"large pages that fail", first, sandbox.BigPage, 100},
		{"a passing unknown error", next, sandbox.UnknownTag, 2},
		{"a cut-off page", next, sandbox.CutOff, 1},
		{"a lost cursor in v1", "/1/team/members/list", sandbox.InvalidCursor, 2},
	} {
		virtual(t, tc.name, func(t *testing.T) {
			r := newRig(t, sandbox.Generated(1050), Config{Version: int(tc.path[1] - '0')})
			r.server.Force(tc.path, tc.fault, tc.n)
			var want []string
			for _, m := range r.server.Members() {
				want = append(want, strings.TrimPrefix(m.ID, "dbmid:"))
			}
			same(t, "members", want, ids(r.read(plan.Need{Whole: true}).Members))
		})
	}
	virtual(t, "but not a cursor that never works", func(t *testing.T) {
		c := scripted(t, Config{}, func(req *http.Request) (*http.Response, error) {
			if req.URL.Path == next {
				return answer(http.StatusConflict, `{"error":{".tag":"invalid_cursor"}}`), nil
			}
			return answer(http.StatusOK, `{"members":[],"cursor":"c","has_more":true}`), nil
		})
		wantError(t, second(c.Lookup(t.Context(), plan.Need{Whole: true})), Unavailable, "invalid_cursor")
	})
}

func TestLicencesAreCountedWhenDropboxDoesNotSay(t *testing.T) {
	team := smallTeam()
	team.OmitUsedLicenses = true
	onBothVersions(t, team, func(t *testing.T, r *rig) {
		if got := must(r.ReadTeam(t.Context(), nil))(t); got.Size < 4 || got.LicensesUsed != got.Size {
			t.Errorf("size %d and %d licences used, want the provisioned members for both", got.Size, got.LicensesUsed)
		}
		got := r.read(plan.Need{Whole: true})
		same(t, "size and licences used", []int{5, 5}, []int{got.Size, got.LicensesUsed})
	})
}

func TestAnUnknownAdminIsNil(t *testing.T) {
	team := smallTeam()
	team.UnknownAdmin = true
	onBothVersions(t, team, func(t *testing.T, r *rig) {
		same(t, "signed in", nil, r.read(plan.Need{SignedIn: true}).SignedIn)
	})
}

func TestOwnersOfSmallGroupsShareACall(t *testing.T) {
	virtual(t, "v2", func(t *testing.T) {
		team := sandbox.Generated(1010)
		team.Groups = append(team.Groups, sandbox.Group{ID: "g:all", Name: "All", Management: sandbox.UserManaged, Everyone: true})
		owners := []string{"g:all"}
		for i := range 30 {
			name := fmt.Sprint("club", i)
			team.Groups = append(team.Groups, sandbox.Group{ID: "g:" + name, Name: name, Management: sandbox.UserManaged})
			team.Members[i].Owns = []string{name}
			owners = append(owners, "g:"+name)
		}
		team.Members[1009].Owns = []string{"All"}
		r := newRig(t, team, Config{})
		got := r.read(plan.Need{People: []plan.Who{{ExternalID: "E7"}, {ExternalID: "E1009"}}, Groups: true, Owners: owners})
		same(t, "owned", [][]string{{"g:club7"}, {"g:all"}}, [][]string{got.Members[0].Owns, got.Members[1].Owns})
		same(t, "calls", []int{1, 1, 1}, []int{r.calls("team/groups/get_info"), r.calls("team/groups/members/list"), r.calls("team/groups/members/list/continue")})
	})
}

func TestGroupMembers(t *testing.T) {
	onBothVersions(t, smallTeam(), func(t *testing.T, r *rig) {
		owner := map[string]bool{}
		for _, m := range must(collect(r.GroupMembers(t.Context(), "g:chess"), 0))(t) {
			owner[m.Email] = m.Owner
		}
		same(t, "owners", map[string]bool{"bo@example.com": true, "cy@example.com": false}, owner)
		wantError(t, second(collect(r.GroupMembers(t.Context(), "g:gone"), 0)), Refused, "group_not_found")
	})
}

func TestWhatIsUnknownGrantsNothing(t *testing.T) {
	const profile = `{"team_member_id":"m","email":"MiXed@Example.com","status":{".tag":"frozen"}}`
	virtual(t, "v2", func(t *testing.T) {
		c := canned(t, map[string]string{
			"get_info":            someTeam,
			"members/get_info_v2": `{"members_info":[{".tag":"other"}]}`,
			"members/list_v2":     `{"members":[{"profile":` + profile + `,"roles":[{"role_id":"r","name":"Team folders"}]}],"has_more":false}`,
			"groups/list":         `{"groups":[{"group_id":"g","group_name":"G","group_management_type":{".tag":"other"}}],"has_more":false}`,
			"groups/members/list": `{"members":[{"profile":` + profile + `,"access_type":{".tag":"overlord"}}],"has_more":false}`,
		})
		need := plan.Need{People: []plan.Who{{MemberID: "m"}}, Groups: true, Owners: []string{"g"}}
		team := must(c.ReadTeam(t.Context(), func(*plan.Team) plan.Need { return need }))(t)
		same(t, "members, from the listing", []plan.Member{
			{ID: "m", Profile: plan.Profile{Email: "mixed@example.com"}, Status: "frozen", Role: plan.Role{ID: "r", Name: "Team folders"}},
		}, team.Members)
		same(t, "groups, with the size counted", []plan.Group{{ID: "g", Name: "G", Management: plan.SystemManaged, Size: 1}}, team.Groups)
		wantError(t, second(c.Lookup(t.Context(), need)), Unavailable, tagUnknownAnswer)
	})
}

func TestAnAnswerWithoutItsFieldsIsNotAnEmptyTeam(t *testing.T) {
	virtual(t, "v2", func(t *testing.T) {
		c := canned(t, map[string]string{"get_info": someTeam, "members/list_v2": `{}`})
		_, err := c.ReadTeam(t.Context(), func(*plan.Team) plan.Need { return plan.Need{Whole: true} })
		wantError(t, err, Unavailable, tagNoAnswer)
	})
}

func TestTopRoleHasTwoNames(t *testing.T) {
	for name, want := range map[string]bool{"Team": true, "Team admin": true, "Support": false, "Team folder admin": false} {
		same(t, name, want, (&v2Role{ID: "r", Name: name}).role().Top)
	}
}
