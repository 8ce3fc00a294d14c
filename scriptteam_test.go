package main

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// smallTeam is the team that the rosters with hard cases are written for.
const smallTeam = `email,given_name,surname,id,groups,joined
mia.chen@example.com,Mia,Chen,1001,Sales,2024-01-08
lee.park@example.com,Lee,Park,1002,Engineering,2024-01-08
ana.diaz@example.com,Ana,Diaz,1003,Sales;EMEA,2024-01-08
tom.ried@example.com,Tom,Ried,1004,Support,2024-01-08
`

// scriptTeam serves the demo team, or what its options make of it, in order:
//
//	members=N      instead, admin@example.com and N-1 generated members
//	demo-past      instead, what `rosterbox sandbox` serves
//	cases          instead, admin@example.com and smallTeam, and a group Finance
//	file=FILE      instead, admin@example.com (unless FILE has that address) and
//	               the members of a CSV file whose headers are setField's keys
//	also=FILE      those members too
//	filler=N       N more members, in no group; from 1001, a few rows are read by lookup
//	groups=A;B     more groups. A member's groups are made anyway, user-managed if owned
//	past=FILE      what the log holds: lines of WHEN EMAIL WHAT [DETAIL] [/PATH], as in sandbox.Happening
//	today=DAY      the team's clock starts at noon UTC on that day
//	signed-in=EMAIL, licenses=N, events=N, scopes=A,B, jobtime=2s
//	jobs, unknown-admin, refuse-reports, finds-removed, recovery-restores, no-dates, odd-events,
//	admin-takes-part, no-event-ids
func scriptTeam(ts *testscript.TestScript, _ bool, args []string) {
	cfg := sandbox.Demo()
	alone := func() {
		cfg.Members, cfg.Groups, cfg.Licenses = cfg.Members[:1], nil, 0
	}
	for _, arg := range args {
		switch key, value, _ := strings.Cut(arg, "="); key {
		case "members":
			cfg = sandbox.Generated(number(ts, value))
		case "demo-past":
			cfg = sandbox.DemoWithPast()
		case "cases":
			alone()
			cfg.Groups = []sandbox.Group{{Name: "Finance"}}
			addMembers(ts, &cfg, smallTeam)
		case "file":
			alone()
			addMembers(ts, &cfg, ts.ReadFile(value))
		case "also":
			addMembers(ts, &cfg, ts.ReadFile(value))
		case "filler":
			for _, m := range sandbox.Generated(number(ts, value) + 1).Members[1:] {
				m.Groups = nil
				cfg.Members = append(cfg.Members, m)
			}
			if cfg.Licenses > 0 {
				cfg.Licenses += number(ts, value)
			}
		case "groups":
			for name := range strings.SplitSeq(value, ";") {
				addGroup(&cfg, name, sandbox.CompanyManaged)
			}
		case "today":
			shift := time.Until(moment(ts, value))
			cfg.Now = func() time.Time { return time.Now().Add(shift) }
		case "signed-in":
			cfg.SignedIn = value
		case "licenses":
			cfg.Licenses = number(ts, value)
		case "events":
			cfg.Events = number(ts, value)
		case "scopes":
			cfg.Scopes = strings.Split(value, ",")
		case "jobtime":
			wait, err := time.ParseDuration(value)
			ts.Check(err)
			cfg.Jobs, cfg.JobTime = true, wait
		case "jobs":
			cfg.Jobs = true
		case "unknown-admin":
			cfg.UnknownAdmin = true
		case "refuse-reports":
			cfg.RefuseReports = true
		case "finds-removed":
			cfg.FindsRemoved = true
		case "recovery-restores":
			cfg.RecoveryRestores = true
		case "odd-events":
			cfg.OddEvents = true
		case "admin-takes-part":
			cfg.AdminTakesPart = true
		case "no-event-ids":
			cfg.OmitEventIDs = true
		case "past":
			cfg.Past = readPast(ts, ts.ReadFile(value))
		case "no-dates":
			cfg.OmitDates = true
		default:
			ts.Fatalf("unknown option %q", arg)
		}
	}
	server := sandbox.New(cfg)
	endpoint, err := server.Listen("127.0.0.1:0")
	ts.Check(err)
	ts.Defer(endpoint.Close)
	*ts.Value(teamKey{}).(**sandbox.Server) = server
	ts.Setenv("ROSTERBOX_API_URL", endpoint.URL)
	ts.Setenv("ROSTERBOX_TOKEN", sandbox.DefaultToken)
}

func addMembers(ts *testscript.TestScript, cfg *sandbox.Config, text string) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	records, err := reader.ReadAll()
	ts.Check(err)
	for _, record := range records[1:] {
		var fields []string
		for i, value := range record {
			if value != "" {
				fields = append(fields, records[0][i]+"="+value)
			}
		}
		m := newMember(ts, fields)
		for _, name := range m.Owns {
			addGroup(cfg, name, sandbox.UserManaged)
		}
		if m.Email == cfg.Members[0].Email {
			cfg.Members[0] = m
		} else {
			cfg.Members = append(cfg.Members, m)
		}
	}
}

func readPast(ts *testscript.TestScript, text string) (past []sandbox.Happening) {
	for line := range strings.Lines(text) {
		line, path, _ := strings.Cut(strings.TrimSpace(line), " /")
		f := strings.Fields(line)
		past = append(past, sandbox.Happening{At: moment(ts, f[0]), Email: f[1], What: f[2], Detail: strings.Join(f[3:], " "), Path: "/" + path})
	}
	return past
}

func addGroup(cfg *sandbox.Config, name, management string) {
	if !slices.ContainsFunc(cfg.Groups, func(g sandbox.Group) bool { return g.Name == name }) {
		cfg.Groups = append(cfg.Groups, sandbox.Group{Name: name, Management: management})
	}
}

// newMember is active and verified, unless the fields say otherwise.
func newMember(ts *testscript.TestScript, fields []string) sandbox.Member {
	m := sandbox.Member{Verified: !slices.Contains(fields, "status=invited")}
	for _, field := range fields {
		setField(ts, &m, field)
	}
	return m
}

// setField takes KEY=VALUE. Lists are joined by semicolons.
//
//	email, given_name, surname, id, member_id
//	status                      active, invited, suspended, removed, recoverable or kept (removed with the account)
//	role                        admin, or a role's name
//	groups, owns, secondary, unverified
//	verified, limited           yes or no
//	invited, joined, suspended  see moment
func setField(ts *testscript.TestScript, m *sandbox.Member, field string) {
	key, value, _ := strings.Cut(field, "=")
	list := strings.FieldsFunc(value, func(r rune) bool { return r == ';' })
	switch key {
	case "email":
		m.Email = value
	case "given_name":
		m.GivenName = value
	case "surname":
		m.Surname = value
	case "id":
		m.ExternalID = value
	case "member_id":
		m.ID = value
	case "status":
		m.Status, m.Recoverable, m.Disconnected = value, value == "recoverable", value == "kept"
		if m.Recoverable || m.Disconnected {
			m.Status = sandbox.Removed
		}
	case "role":
		if m.Role = value; value == "admin" {
			m.Role = sandbox.TopRole
		}
	case "groups":
		m.Groups = list
	case "owns":
		m.Owns = list
	case "secondary":
		m.SecondaryEmails = list
	case "unverified":
		m.UnverifiedEmails = list
	case "verified":
		m.Verified = value == "yes"
	case "limited":
		m.Limited = value == "yes"
	case "invited":
		m.InvitedOn = moment(ts, value)
	case "joined":
		m.JoinedOn = moment(ts, value)
	case "suspended":
		m.SuspendedOn = moment(ts, value)
	default:
		panic(fmt.Sprintf("a member has no field %q", key))
	}
}

// moment reads 2026-03-01 (noon UTC), 2026-03-01T09:30:00Z, or 40d for so many
// days before the real time.
func moment(ts *testscript.TestScript, text string) time.Time {
	if days, err := strconv.Atoi(strings.TrimSuffix(text, "d")); err == nil {
		return time.Now().Add(-time.Duration(days) * 24 * time.Hour)
	}
	if !strings.Contains(text, "T") {
		text += "T12:00:00Z"
	}
	at, err := time.Parse(time.RFC3339, text)
	ts.Check(err)
	return at
}

func scriptEdit(ts *testscript.TestScript, _ bool, args []string) {
	team(ts).Edit(args[0], func(m *sandbox.Member) {
		for _, field := range args[1:] {
			setField(ts, m, field)
		}
	})
}

func scriptAdd(ts *testscript.TestScript, _ bool, args []string) {
	team(ts).Add(newMember(ts, append([]string{"email=" + args[0]}, args[1:]...)))
}

func scriptRemove(ts *testscript.TestScript, _ bool, args []string) {
	team(ts).Remove(args[0], strings.Join(args[1:], ""))
}

func scriptLater(ts *testscript.TestScript, _ bool, args []string) {
	wait := sandbox.RecoveryWindow + 1
	if len(args) > 0 {
		wait = time.Duration(number(ts, args[0])) * 24 * time.Hour
	}
	team(ts).Advance(wait)
}
