package plan

import (
	"hash/maphash"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// mostNear is how many members are named for one row.
	mostNear = 5
	// mostAlike bounds the comparisons for one key, which thousands may share.
	mostAlike = 32
)

// findNear gives the rows that match nobody for sure the members whom they may mean,
// among those whom no other row is surely about. That matters for leavers, and
// for anyone if being absent from the roster ends access.
func (b *builder) findNear() {
	var lost []*wish
	for i := range b.wishes {
		w := &b.wishes[i]
		known := w.member.onTeam() || (w.member != nil && w.evidence.flawless())
		if w.has(codeEarlierEmployment) && !w.between && (w.member == nil || w.member.onTeam()) {
			// Under another name or address, it may be another person's with the same ID.
			known = w.Email == w.lead.Email && !w.row.compareNames(w.lead.row.GivenName, w.lead.row.Surname).differ()
		}
		if !known && w.speaks() && (w.status.leaving() || w.row.ended(b.opts.AsOf) || b.opts.Absent != "") {
			lost = append(lost, w)
		}
	}
	if len(lost) == 0 {
		return
	}
	members := slices.DeleteFunc(b.everyone(), b.taken)
	rowAt := func(i int) likeness { return likenessOf(lost[i].row.profile()) }
	memberAt := func(j int) likeness { return likenessOf(members[j].Profile) }
	// The closest come first, so that a namesake is never crowded out by a slip.
	closer := map[*wish]int{}
	note := func(i, j int, how closeness) {
		w := lost[i]
		switch {
		case how == sameName && closer[w] < mostNear:
			w.near = slices.Insert(w.near, closer[w], members[j])
			closer[w]++
		case how == sameName || ((how == similarAddress || w.left) && !w.row.plainlyNot(members[j])):
			w.near = append(w.near, members[j])
		}
		w.near = w.near[:min(len(w.near), mostNear)]
	}
	if len(lost) <= len(members) {
		pairUp(len(lost), rowAt, len(members), memberAt, note)
	} else {
		pairUp(len(members), memberAt, len(lost), rowAt, func(j, i int, how closeness) { note(i, j, how) })
	}
}

// taken reports whether a member is gone, or some row is surely about them.
func (b *builder) taken(m *Member) bool {
	claim := b.claims[m]
	if !m.onTeam() || claim == nil || claim.member != m {
		return !m.onTeam()
	}
	e := claim.evidence
	return !e.differ() || (e.idAgrees() && (e.given != differs || e.address == agrees))
}

// findHidden gives a row that another has taken over from the accounts that
// its keys name. No other rule speaks of such a row, so it must not hide them.
func (b *builder) findHidden() {
	for i := range b.wishes {
		w := &b.wishes[i]
		if !w.superseded() {
			continue
		}
		for _, m := range [...]*Member{b.email(w.Email), b.external(w.row.ExternalID), b.padded(w.row.ExternalID)} {
			if !b.taken(m) && !slices.Contains(w.near, m) && (b.claims[m] == nil || b.claims[m] != w.lead || w.lead.Email != w.Email) {
				w.near = append(w.near, m)
			}
		}
	}
}

// plainlyNot reports whether the row has another ID and another given name than a member.
func (r *Row) plainlyNot(m *Member) bool {
	return r.otherExternalID(m) && r.compareNames(m.GivenName, m.Surname).given == differs
}

// closeness is how likely two profiles are to be one person's.
type closeness int

const (
	unlike closeness = iota
	similarName
	similarAddress
	sameName
)

// likeness is what makes two profiles look alike.
type likeness struct {
	name
	fullName, mailbox, domain string
	// key is the name's, and spelled that of the name which the mailbox may spell.
	key, spelled uint64
}

func likenessOf(p Profile) likeness {
	l := likeness{name: nameOf(p.GivenName, p.Surname), key: nameKey(p.GivenName, p.Surname)}
	l.fullName = strings.Join(l.words(), "")
	l.mailbox, l.domain, _ = strings.Cut(strings.ToLower(p.Email), "@")
	l.mailbox, _, _ = strings.Cut(l.mailbox, "+")
	if strings.ContainsAny(l.mailbox, "._-") {
		l.spelled = nameKey(l.mailbox, "")
	}
	return l
}

func (l *likeness) closeness(other *likeness) closeness {
	names := l.compare(other.name)
	nameSlip := len(l.fullName) > 4 && isSlip(l.fullName, other.fullName)
	addressNear := l.mailbox != "" && (l.mailbox == other.mailbox || (l.domain == other.domain && isSlip(l.mailbox, other.mailbox)))
	switch {
	case names.bothAgree() || (l.fullName != "" && l.fullName == other.fullName):
		return sameName
	case addressNear && l.mailbox == other.mailbox && (!names.bothDiffer() || isSlip(l.domain, other.domain)),
		(l.spells(other) || other.spells(l)) && !names.bothDiffer(),
		addressNear && (nameSlip || names.given == agrees || (!names.bothDiffer() && !otherInitial(l.mailbox, other.mailbox))),
		// Long addresses are not so alike by chance, so it is the name that is out of line.
		addressNear && names.bothDiffer() && len(l.mailbox) > 8:
		return similarAddress
	case nameSlip || (addressNear && !names.bothDiffer()):
		return similarName
	}
	return unlike
}

// otherInitial reports whether two addresses are like jsmith and ksmith: two
// people's, unless a name says otherwise.
func otherInitial(a, b string) bool { return a != "" && b != "" && a[0] != b[0] && a[1:] == b[1:] }

func (l *likeness) spells(other *likeness) bool { return l.spelled != 0 && l.spelled == other.key }

// keys returns hashes of which two close profiles share at least one: the name
// and the mailbox, each also with any one letter dropped, and each word of the
// surname with the initial.
func (l *likeness) keys(seed maphash.Seed, into []uint64) []uint64 {
	var buffer [128]byte
	for _, text := range [...]string{l.mailbox, l.fullName} {
		if text == "" || len(text) > len(buffer) {
			continue
		}
		into = append(into, maphash.String(seed, text))
		for i, r := range text {
			// No slip is in a digit alone.
			if r < '0' || r > '9' {
				into = append(into, maphash.Bytes(seed, append(append(buffer[:0], text[:i]...), text[min(len(text), i+utf8.RuneLen(r)):]...)))
			}
		}
	}
	for _, given := range l.given {
		for _, surname := range l.surname {
			into = append(into, maphash.Bytes(seed, append(append(buffer[:0], given[0], ' '), withoutDigraphs(surname)...)))
		}
	}
	for _, key := range [...]uint64{l.key, l.spelled} {
		if key != 0 {
			into = append(into, key)
		}
	}
	return into
}

// pairUp finds the close pairs between a few profiles and many, in time that
// grows with their sum.
func pairUp(few int, fewAt func(int) likeness, many int, manyAt func(int) likeness, found func(i, j int, how closeness)) {
	if few == 0 {
		return
	}
	seed := maphash.MakeSeed()
	held, entries := make([]likeness, few), make([]hashed, 0, 24*few)
	var keys []uint64
	for i := range held {
		held[i] = fewAt(i)
		keys = held[i].keys(seed, keys[:0])
		for _, key := range keys {
			entries = append(entries, hashed{hash: key, at: int32(i)})
		}
	}
	byKey := newHashes(entries)
	var candidates []int
	for j := range many {
		other := manyAt(j)
		keys, candidates = other.keys(seed, keys[:0]), candidates[:0]
		for _, key := range keys {
			for i := range byKey.find(key, mostAlike) {
				candidates = append(candidates, i)
			}
		}
		slices.Sort(candidates)
		for _, i := range slices.Compact(candidates) {
			if how := held[i].closeness(&other); how != unlike {
				found(i, j, how)
			}
		}
	}
}
