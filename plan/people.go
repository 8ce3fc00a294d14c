package plan

import (
	"cmp"
	"slices"
	"strings"
)

// gatherPeople is the second stage: it finds the rows that are one person's,
// invalid and hidden ones too, and leaves one of them to speak for that person.
func (b *builder) gatherPeople() {
	b.joinContinuations()
	for _, rows := range b.rowsByPerson() {
		b.settlePerson(rows)
	}
}

// joinContinuations gives a person the groups of the rows below theirs that
// name no more than a group, as a report with a line for each membership has.
func (b *builder) joinContinuations() {
	// Where such a row comes before any person, they are headings over the people below.
	first := slices.IndexFunc(b.wishes, func(w wish) bool { return w.row.identifies() || w.row.Groups != "" })
	if first >= 0 && b.continues(&b.wishes[first], &Row{}, b.wishes[first].Row-1) {
		return
	}
	for i := 0; i < len(b.wishes); i++ {
		head := &b.wishes[i]
		var rest []*wish
		for ; head.row.identifies() && i+1 < len(b.wishes) && b.continues(&b.wishes[i+1], head.row, b.wishes[i].Row); i++ {
			if next := &b.wishes[i+1]; next.open() {
				rest = append(rest, next)
			} else {
				next.lead = head
			}
		}
		head.merge(rest)
	}
}

func (x *index) continues(w *wish, head *Row, above int) bool {
	r := w.row
	if w.Row != above+1 || r.identifies() || len(r.Problems) > 0 || r.Skip == CodeNotAPerson || r.Groups+r.OwnsGroups == "" {
		return false
	}
	if r.GivenName+r.Surname == "" {
		return r.differingCell(&Row{}, false) == ""
	}
	// A leaver's row may be a namesake's, whose address is blank.
	return r.differingCell(head, true) == "" && (!w.status.leaving() || len(x.named(r)) < 2)
}

// mostHolders is how many people who have had one address are told apart.
const mostHolders = 16

// rowsByPerson returns the rows of each person who has more than one, in file order.
func (b *builder) rowsByPerson() [][]*wish {
	sets := newDisjointSets(len(b.wishes))
	// latest and before chain the rows with one key, by their index plus one.
	latest, before := make(map[string]int32, len(b.wishes)), make([]int32, len(b.wishes))
	link := func(key func(*wish) string, same func(a, b *wish) bool) {
		clear(latest)
		for i := range b.wishes {
			w := &b.wishes[i]
			k := key(w)
			if k == "" || w.row.Skip == CodeNotAPerson {
				continue
			}
			before[i], latest[k] = latest[k], int32(i+1)
			for at, n := before[i], 0; at > 0 && n < mostHolders; at, n = before[at-1], n+1 {
				if same == nil || same(&b.wishes[at-1], w) {
					sets.join(int(at-1), i)
				}
			}
		}
	}
	link(func(w *wish) string { return w.row.MemberID }, nil)
	link(func(w *wish) string { return w.row.ExternalID }, nil)
	link(func(w *wish) string { return w.Email }, b.samePerson)
	link(func(w *wish) string {
		if m := b.anyMatch(w.row); m != nil {
			return m.ID
		}
		return ""
	}, b.samePerson)

	var people [][]*wish
	personAt := map[int]int{}
	for i := range b.wishes {
		first := sets.first(i)
		if first == i {
			continue
		}
		if _, seen := personAt[first]; !seen {
			personAt[first], people = len(people), append(people, []*wish{&b.wishes[first]})
		}
		people[personAt[first]] = append(people[personAt[first]], &b.wishes[i])
	}
	return people
}

// disjointSets holds, for each index, an earlier one in the same set, or itself.
type disjointSets []int

func newDisjointSets(n int) disjointSets {
	sets := make(disjointSets, n)
	for i := range sets {
		sets[i] = i
	}
	return sets
}

func (s disjointSets) first(i int) int {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s disjointSets) join(i, j int) {
	i, j = s.first(i), s.first(j)
	s[max(i, j)] = min(i, j)
}

// samePerson reports whether two rows with one address or member are one
// person's, rather than those of two people of whom one gives the address up.
func (x *index) samePerson(a, b *wish) bool {
	if a.row.compareNames(b.row.GivenName, b.row.Surname).differ() {
		return false
	}
	if a.row.NewEmail+b.row.NewEmail == "" && min(a.row.StartDate, b.row.StartDate) != "" {
		return true
	}
	heldEarlier := func(w *wish) bool {
		holder := x.email(w.Email)
		return w.status.leaving() && holder.onTeam() && w.row.otherExternalID(holder)
	}
	givesUp := func(w *wish) bool { return w.row.NewEmail != "" || (w.status.leaving() && !x.email(w.Email).onTeam()) }
	otherIDs := compareIDs(a.row.ExternalID, b.row.ExternalID) == differs || verdictOf(a.row.MemberID, b.row.MemberID, a.row.MemberID == b.row.MemberID) == differs
	return heldEarlier(a) == heldEarlier(b) && (!otherIDs || (!givesUp(a) && !givesUp(b)))
}

// settlePerson decides what one person's rows say together.
func (b *builder) settlePerson(rows []*wish) {
	latest, earlier := b.byEmployment(rows)
	// A hidden or filtered row asks for nothing, so it cannot disagree.
	asking := slices.DeleteFunc(slices.Clone(latest), func(w *wish) bool { return w.Outcome == Skipped })
	lead := latest[0]
	if len(asking) > 0 {
		lead = asking[0]
	}
	for _, w := range rows {
		if w != lead {
			w.lead = lead
		}
	}
	for _, w := range earlier {
		if field := b.inherit(lead, w); field != "" {
			rejectAll(rows, lead, w, field)
			return
		}
	}
	for _, w := range asking {
		if field := b.disagreement(lead, w); field != "" {
			rejectAll(rows, lead, w, field)
			return
		}
	}
	if len(asking) > 1 {
		lead.merge(asking[1:])
	}
	for _, w := range earlier {
		w.skip(problemf(FieldStartDate, codeEarlierEmployment, "Another employment of this person counts: row %d, from %s.", lead.Row, lead.row.StartDate))
	}
	if len(earlier) == 0 {
		return
	}
	if lead.open() && lead.row.StartDate > b.opts.AsOf {
		lead.skip(problemf(FieldStartDate, codeNotStarted, "Starts again on %s. Until then nothing changes.", lead.row.StartDate))
	}
	// A row that is left out may be an offer that was withdrawn.
	unsure := lead.row.Skip != "" && lead.row.Status == ""
	if (unsure || lead.row.startsFarFrom(b.opts.AsOf)) && !slices.ContainsFunc(earlier, func(w *wish) bool { return !w.left }) {
		slices.MaxFunc(earlier, byStart).between = true
	}
}

// shortGapDays is how long before their next employment someone may keep
// access without that being a risk, as over a weekend.
const shortGapDays = 7

func (r *Row) startsFarFrom(today Date) bool { return r.StartDate > today.plus(shortGapDays) }

func byStart(a, b *wish) int { return cmp.Compare(a.row.StartDate, b.row.StartDate) }

// byEmployment splits off the rows of a person's latest employment, if all have
// a start date. One that was called off before it began is not the latest.
func (b *builder) byEmployment(rows []*wish) (latest, earlier []*wish) {
	taken := slices.DeleteFunc(slices.Clone(rows), func(w *wish) bool { return w.calledOff(b.opts.AsOf) })
	if len(taken) == 0 || slices.MinFunc(rows, byStart).row.StartDate == "" {
		return rows, nil
	}
	last := slices.MaxFunc(taken, byStart).row.StartDate
	for _, w := range rows {
		if w.row.StartDate == last {
			latest = append(latest, w)
		} else {
			earlier = append(earlier, w)
		}
	}
	return latest, earlier
}

func (w *wish) calledOff(today Date) bool { return w.row.Status == Removed && w.row.StartDate > today }

// inherit passes the account of an earlier employment on to the latest. It
// returns the column that shows the two to be two people or two accounts.
func (x *index) inherit(latest, earlier *wish) Field {
	own, held := x.anyMatch(latest.row), x.email(earlier.row.Email)
	// The account at the earlier address is that row's if it bears the name or the ID.
	owns := func(e evidence) bool { return e.fits() || e.bothAgree() || e.idAgrees() }
	if held == nil || !owns(weigh(earlier.row, held)) {
		if held = x.anyMatch(earlier.row); held != nil && !weigh(earlier.row, held).fits() {
			held = nil
		}
	}
	names := latest.row.compareNames(earlier.row.GivenName, earlier.row.Surname)
	otherAddress := verdictOf(earlier.Email, latest.Email, earlier.Email == latest.Email) == differs
	switch {
	case names.bothDiffer() && (!earlier.left || held.onTeam()),
		names.differ() && held.onTeam() && weigh(latest.row, held).differ() && !strings.EqualFold(latest.row.Email, held.Email):
		return names.field()
	case held.onTeam() && own != nil && own != held,
		!earlier.left && otherAddress:
		return FieldEmail
	case held != nil && !names.differ() && (own == nil || own == held) && !earlier.row.otherExternalID(held) && (!otherAddress || names.given == agrees):
		latest.heir = held
	}
	// A short form or another script is too little to hand an account on without a word.
	given, sameKeys := latest.row.GivenName, !otherAddress && compareIDs(latest.row.ExternalID, earlier.row.ExternalID) == agrees
	loosely := !sameKeys && given != "" && earlier.row.GivenName != "" && !sharesWord(given, earlier.row.GivenName)
	if held.onTeam() && ((names.differ() && weigh(latest.row, held).differ()) || (loosely && !sharesWord(given, held.GivenName))) {
		latest.warn(names.field(), codeNameMismatch, "The account has the name in row %d, an earlier employment: %s. Check that this is the same person.", earlier.Row, held.label())
	}
	return ""
}

// disagreement returns the first column, groups aside, in which two of a
// person's rows disagree.
func (x *index) disagreement(lead, w *wish) Field {
	a, b := lead.row, w.row
	contradict := func(one, other string) bool { return one != "" && other != "" && !strings.EqualFold(one, other) }
	switch {
	case contradict(a.MemberID, b.MemberID):
		return FieldMemberID
	case compareIDs(a.ExternalID, b.ExternalID) == differs:
		return FieldExternalID
	case contradict(a.Email, b.Email):
		return FieldEmail
	case !strings.EqualFold(a.NewEmail, b.NewEmail):
		return FieldNewEmail
	case lead.status.leaving() != w.status.leaving():
		return FieldStatus
	case lead.open() != w.open():
		return cmp.Or(slices.Concat(lead.Reasons, w.Reasons)[0].Field, FieldEmail)
	case b.Groups+b.OwnsGroups != "" && b.differingCell(&Row{}, false) == "":
		return ""
	}
	return b.differingCell(a, false)
}

// differingCell returns the first column, of those that ask for something but
// groups, in which the row is unlike another. If blankIsSame, its blank cells
// are like any.
func (r *Row) differingCell(other *Row, blankIsSame bool) Field {
	for _, cell := range [...]struct {
		field        Field
		ours, theirs string
	}{
		{FieldStatus, string(r.Status), string(other.Status)},
		{FieldGivenName, r.GivenName, other.GivenName},
		{FieldSurname, r.Surname, other.Surname},
		{FieldAdminRole, r.AdminRole, other.AdminRole},
		{FieldTransferTo, r.TransferTo, other.TransferTo},
		{FieldKeepAccount, string(r.KeepAccount), string(other.KeepAccount)},
		{FieldWipe, string(r.Wipe), string(other.Wipe)},
		{FieldWelcomeEmail, string(r.WelcomeEmail), string(other.WelcomeEmail)},
		{FieldStartDate, string(r.StartDate), string(other.StartDate)},
		{FieldEndDate, string(r.EndDate), string(other.EndDate)},
	} {
		if !strings.EqualFold(cell.ours, cell.theirs) && (cell.ours != "" || !blankIsSame) {
			return cell.field
		}
	}
	return ""
}

// rejectAll rejects a person's rows, as two of them disagree in a column.
func rejectAll(rows []*wish, lead, odd *wish, field Field) {
	for _, w := range rows {
		other := odd
		if w == odd {
			other = lead
		}
		w.reject(problemf(field, codeRowConflict, "Row %d is for the same person, and the rows disagree in the column %s. Keep one row for each person, or give each employment its start date.", other.Row, field))
	}
}

// merge gives the row the groups and keys of its person's other rows, and skips those.
func (w *wish) merge(others []*wish) {
	if len(others) == 0 {
		return
	}
	merged := *w.row
	groups, owned := []string{merged.Groups}, []string{merged.OwnsGroups}
	for _, other := range others {
		r := other.row
		merged.Email, merged.ExternalID, merged.MemberID = cmp.Or(merged.Email, r.Email), cmp.Or(merged.ExternalID, r.ExternalID), cmp.Or(merged.MemberID, r.MemberID)
		other.lead = w
		if r.Groups == w.row.Groups && r.OwnsGroups == w.row.OwnsGroups {
			other.skip(problemf("", codeDuplicateRow, "The row repeats row %d.", w.Row))
			continue
		}
		groups, owned = append(groups, r.Groups), append(owned, r.OwnsGroups)
		other.skip(problemf("", codeDuplicateRow, "The row's groups are merged into row %d, which is for the same person.", w.Row))
	}
	merged.Groups, merged.OwnsGroups = strings.Join(groups, ";"), strings.Join(owned, ";")
	w.row, w.Email = merged.withoutEmptyLists(), strings.ToLower(merged.Email)
}
