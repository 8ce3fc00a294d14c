package sandbox

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Demo is Example Co, the team that the sample rosters are written for: 40
// made-up people, of whom 39 use one of the 60 licences.
func Demo() Config {
	people := []struct{ given, surname, groups string }{
		{"Alex", "Morgan", ""},              // 00101, admin@example.com, signed in
		{"Priya", "Nair", "Engineering"},    // 00102, the second top admin
		{"Tom", "Becker", "Support EMEA"},   // 00103, User management admin
		{"Ana", "Diaz", "Sales"},            // 00104
		{"Lee", "Park", "Sales"},            // 00105
		{"Jo", "Lind", "Support EMEA"},      // 00106
		{"Sam", "Roy", "Engineering"},       // 00107
		{"Fatima", "Khan", "Sales EMEA"},    // 00108
		{"Diego", "Santos", "Engineering"},  // 00109
		{"Hannah", "Weber", "Sales EMEA"},   // 00110, owns Book Club
		{"Kenji", "Sato", "Engineering"},    // 00111, in Book Club
		{"Olivia", "Brown", "Support"},      // 00112, in Book Club
		{"Noah", "Wilson", "Sales"},         // 00113
		{"Amara", "Okafor", "Engineering"},  // 00114
		{"Lucas", "Martin", "Sales EMEA"},   // 00115
		{"Sofia", "Rossi", "Support EMEA"},  // 00116
		{"Ethan", "Clark", "Engineering"},   // 00117
		{"Mei", "Wong", "Engineering"},      // 00118
		{"Omar", "Haddad", "Sales EMEA"},    // 00119
		{"Grace", "Kim", "Support"},         // 00120
		{"Ivan", "Petrov", "Engineering"},   // 00121
		{"Chloe", "Dubois", "Sales EMEA"},   // 00122
		{"Ravi", "Patel", "Engineering"},    // 00123
		{"Emma", "Jensen", "Support EMEA"},  // 00124
		{"Marcus", "Reed", "Sales"},         // 00125
		{"Nina", "Kowalski", "Engineering"}, // 00126
		{"Pablo", "Ortega", "Support"},      // 00127
		{"Ruth", "Cohen", "Sales"},          // 00128
		{"Liam", "Murphy", "Support EMEA"},  // 00129
		{"Yara", "Costa", "Engineering"},    // 00130
		{"Victor", "Nguyen", "Engineering"}, // 00131
		{"Isla", "Stewart", "Sales EMEA"},   // 00132
		{"Kwame", "Mensah", "Support"},      // 00133
		{"Elena", "Popescu", "Engineering"}, // 00134
		{"Jack", "Turner", "Sales"},         // 00135
		{"Leila", "Farouk", "Support EMEA"}, // 00136
		{"Oscar", "Nilsson", "Engineering"}, // 00137
		{"Tara", "Singh", "Sales"},          // 00138, invited
		{"Ben", "Foster", "Support"},        // 00139, suspended
		{"Carla", "Mendes", "Engineering"},  // 00140, removed and recoverable
	}
	members := make([]Member, len(people))
	for i, p := range people {
		members[i] = Member{
			Email:      strings.ToLower(p.given+"."+p.surname) + "@example.com",
			ExternalID: fmt.Sprintf("%05d", 101+i),
			GivenName:  p.given, Surname: p.surname,
			Status: Active, Verified: true, Groups: strings.Fields(p.groups),
		}
	}
	members[0].Email, members[0].Role = "admin@example.com", TopRole
	members[1].Role = TopRole
	members[2].Role = "User management"
	members[9].Owns = []string{"Book Club"}
	members[10].Groups = append(members[10].Groups, "Book Club")
	members[11].Groups = append(members[11].Groups, "Book Club")
	members[37].Status, members[37].Verified = Invited, false
	members[38].Status = Suspended
	members[39].Status, members[39].Recoverable = Removed, true

	return Config{
		Name: "Example Co", TeamID: "dbtid:example-co", Licenses: 60,
		Members: members, SignedIn: "admin@example.com",
		Groups: []Group{
			{Name: "Sales"}, {Name: "Engineering"}, {Name: "Support"}, {Name: "EMEA"},
			{Name: "Book Club", Management: UserManaged},
			{Name: "Everyone at Example Co", Management: SystemManaged, Everyone: true},
		},
		OtherTeams: []string{"max.keller@example.com"},
	}
}

// Generated is a team of n active, made-up people, at least one:
// admin@example.com, the signed-in top admin, then user1@example.com (external
// ID E1, named Given1 Surname1) up to user<n-1>@example.com. The users are in
// Sales, Engineering and Support in turn. There are 2n+1000 licences.
func Generated(n int) Config {
	groups := []Group{{Name: "Sales"}, {Name: "Engineering"}, {Name: "Support"}}
	members := make([]Member, max(n, 1))
	members[0] = Member{
		Email: "admin@example.com", ExternalID: "E0", GivenName: "Alex", Surname: "Morgan",
		Status: Active, Verified: true, Role: TopRole,
	}
	for i := 1; i < n; i++ {
		no := strconv.Itoa(i)
		members[i] = Member{
			Email: "user" + no + "@example.com", ExternalID: "E" + no, GivenName: "Given" + no, Surname: "Surname" + no,
			Status: Active, Verified: true, Groups: []string{groups[(i-1)%len(groups)].Name},
		}
	}
	return Config{
		Name: "Example Co", TeamID: "dbtid:generated", Licenses: 2*len(members) + 1000,
		Members: members, Groups: groups, SignedIn: "admin@example.com",
	}
}

// DemoWithPast is Demo with former members and a log, for a review of
// samples/staff.csv to find something. Its dates are that file's, so they are fixed.
func DemoWithPast() Config {
	cfg := Demo()
	for i, name := range []string{"Hugo Brandt", "Rosa Klein", "Yusuf Demir", "Nora Vik"} {
		given, surname, _ := strings.Cut(name, " ")
		cfg.Members = append(cfg.Members, Member{
			Email:      strings.ToLower(given+"."+surname) + "@example.com",
			ExternalID: fmt.Sprintf("%05d", 81+i),
			GivenName:  given, Surname: surname, Status: Removed, Verified: true,
		})
	}
	happened := func(month time.Month, day, hour int, who, what, detail string) {
		at := time.Date(2026, month, day, hour, 0, 0, 0, time.UTC)
		cfg.Past = append(cfg.Past, Happening{At: at, Email: who + "@example.com", What: what, Detail: detail})
	}
	// Hugo Brandt left before the log begins.
	happened(time.July, 31, 8, "rosa.klein", SignIn, "")
	happened(time.August, 1, 2, "rosa.klein", Suspended, Active)
	happened(time.October, 1, 9, "rosa.klein", Removed, Suspended)
	happened(time.October, 1, 9, "rosa.klein", Transfer, "ana.diaz@example.com")
	happened(time.August, 14, 17, "ben.foster", Suspended, Active)
	happened(time.September, 30, 16, "yusuf.demir", Removed, Active)
	happened(time.September, 30, 16, "yusuf.demir", Transfer, "priya.nair@example.com")
	happened(time.October, 26, 10, "nora.vik", Removed, Active)
	happened(time.November, 2, 9, "tara.singh", Invited, "")
	happened(time.December, 2, 9, "carla.mendes", SignIn, "")
	happened(time.December, 4, 11, "carla.mendes", Suspended, Active)
	happened(time.December, 18, 9, "carla.mendes", Removed, Suspended)
	happened(time.December, 11, 8, "jack.turner", SignIn, "")
	happened(time.December, 18, 8, "admin", SignIn, "")
	// Yusuf Demir kept a way in, for a review with --sharing to find.
	for _, h := range []Happening{
		{What: AddGuest, Detail: "Yusuf Demir <yusuf.demir@example.net>", Path: "/Engineering/Designs"},
		{What: CreateEditLink, Path: "/Engineering/Roadmap.xlsx"},
	} {
		h.At, h.Email = time.Date(2026, time.September, 29, 15, 0, 0, 0, time.UTC), "yusuf.demir@example.com"
		cfg.Past = append(cfg.Past, h)
	}
	return cfg
}
