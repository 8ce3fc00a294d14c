package match

import (
	"strconv"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan/internal/names"
)

const today = "2026-12-21"

func day(text string) Day {
	t, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return 0
	}
	return Day(t.Unix() / 86400)
}

// cells splits a line into n cells, and completes an address that ends at its @.
func cells(line string, n int) []string {
	all := append(strings.Split(line, ","), make([]string, n)...)
	for i, cell := range all {
		if strings.HasSuffix(cell, "@") {
			all[i] += "example.com"
		}
	}
	return all
}

// teamOf reads lines of ID,given,surname,email,state,began,secondary address. Unless
// a line says otherwise, the member is active and joined in January 2023.
func teamOf(lines []string) *Team {
	var accounts []Account
	for i, line := range lines {
		c := cells(line, 7)
		a := Account{MemberID: "dbmid:" + strconv.Itoa(i), ID: c[0], Name: names.Name{Given: c[1], Surname: c[2]}, Email: c[3], Began: day("2023-01-10")}
		a.State = map[string]State{"invited": Invited, "suspended": Suspended, "recoverable": Recoverable, "gone": Gone}[c[4]]
		if c[5] != "" {
			a.Began = day(c[5])
		}
		if c[6] != "" {
			a.Secondary = []string{c[6]}
		}
		accounts = append(accounts, a)
	}
	return NewTeam(accounts)
}

// rowsOf reads lines of ID,given,surname,email,status,start,end,new address. The status is stays or left.
func rowsOf(lines []string) []Row {
	var rows []Row
	for _, line := range lines {
		c := cells(line, 8)
		r := Row{ID: c[0], Name: names.Name{Given: c[1], Surname: c[2]}, Email: c[3], Start: day(c[5]), End: day(c[6]), NewEmail: c[7]}
		if strings.HasPrefix(r.ID, "dbmid:") {
			r.MemberID, r.ID = r.ID, ""
		}
		r.Leaver = c[4] == "left"
		r.Left = r.Leaver
		rows = append(rows, r)
	}
	return rows
}

// example is a small company, and the verdict on each of its rows.
type example struct {
	name             string
	team, rows, want []string
	// These three say something of the first row and the first account.
	sameAs, notSameAs, keepProfile bool
	byAddress                      bool
}

// verdicts matches the rows in the given order, and returns the verdicts in the example's own.
func (e example) verdicts(order []int) []string {
	team, given := teamOf(e.team), rowsOf(e.rows)
	if e.sameAs {
		given[0].SameAs = &team.accounts[0]
	}
	rows := make([]Row, len(given))
	for at, i := range order {
		rows[at] = given[i]
	}
	said := func(is bool) func(int, *Account) bool {
		return func(row int, a *Account) bool { return is && order[row] == 0 && a.Ref == 0 }
	}
	result := Match(rows, team, Options{Today: day(today), ByAddress: e.byAddress, NotSame: said(e.notSameAs), KeepsProfile: said(e.keepProfile)})
	got := make([]string, len(rows))
	for at, i := range order {
		got[i] = describe(&result.Verdicts[at])
	}
	return got
}

// describe writes a verdict as "rule certainty account role conflict ?candidate", without the parts that are blank.
func describe(v *Verdict) string {
	mailbox := func(a *Account) string {
		if a == nil {
			return ""
		}
		return strings.TrimSuffix(a.Email, "example.com") + map[bool]string{false: "removed"}[a.OnTeam()]
	}
	parts := []string{
		v.Rule.String(), [...]string{"nobody", "doubtful", "unconfirmed", "likely", "sure"}[v.Certainty], mailbox(v.Account),
		[...]string{"", "repeat", "earlier-employment", "earlier-holder"}[v.Role], [...]string{"", "shared-id", "same-account", "held", "holds"}[v.Conflict],
	}
	for _, c := range v.Candidates {
		if c.Account != v.Account {
			parts = append(parts, "?"+mailbox(c.Account))
		}
	}
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// orders returns every order of n rows or, beyond five, each rotation forwards and backwards.
func orders(n int) (all [][]int) {
	if n > 5 {
		for shift := range n {
			forwards, backwards := make([]int, n), make([]int, n)
			for i := range n {
				forwards[i], backwards[n-1-i] = (i+shift)%n, (i+shift)%n
			}
			all = append(all, forwards, backwards)
		}
		return all
	}
	if n == 0 {
		return [][]int{nil}
	}
	for _, shorter := range orders(n - 1) {
		for at := len(shorter); at >= 0; at-- {
			all = append(all, append(append(append([]int{}, shorter[:at]...), n-1), shorter[at:]...))
		}
	}
	return all
}
