package plan

import (
	"cmp"
	"slices"

	"github.com/rosterbox/rosterbox/plan/internal/lookup"
	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// The reason and the days that a leave-alone answer has until the admin puts in their own.
const (
	standInReason = "Not yet explained"
	standInDays   = 30
)

// askIfSame offers the two answers to whether a row is about a member.
func (b *builder) askIfSame(d *draft, m *Member) {
	if m == nil || (!m.onTeam() && !m.Recoverable && !d.status.leaving()) {
		return
	}
	b.offer(d, "If the row is about "+m.label(), d, SameAs, m)
	b.offer(d, "If it is not", d, NotSameAs, m)
}

func (b *builder) askOfCandidates(d *draft) {
	for _, m := range b.candidates(d, match.ByLikeness) {
		b.askIfSame(d, m)
	}
}

func (b *builder) askToLeaveAlone(d *draft, when string) {
	if who := b.whoOf(d); who != "" && b.opts.AsOf != "" {
		d.answer(when, Exception{Who: who, Rule: LeaveAlone, Until: b.opts.AsOf.plus(standInDays), Reason: standInReason})
	}
}

func (b *builder) askToKeepProfile(d *draft) {
	if who := b.whoOf(d); d.member != nil && who != "" {
		d.answer("If the account should keep its name and address", Exception{Who: who, Rule: KeepProfile})
	}
}

// offerOverLimit answers the changes of address that a limit has stopped, and
// reports whether there are any.
func (b *builder) offerOverLimit(p *Plan) (offered bool) {
	for _, r := range p.Risks {
		if r.Remedy == "" || (r.Kind != RiskAddressChanges && r.Kind != RiskNewDomain) {
			continue
		}
		for _, c := range r.Cases {
			if d := &b.drafts[c.Entry]; d.member.onTeam() {
				b.askToKeepProfile(d)
				offered = true
			}
		}
	}
	return offered
}

// offerLeaveAlone gives each invalid row the answers that any has, if it has no better one.
func (b *builder) offerLeaveAlone(d *draft) {
	if d.Outcome != Invalid || b.crossed != nil || d.has(codeBadException) {
		return
	}
	aboutProfile := !slices.ContainsFunc(d.Reasons, func(p Problem) bool {
		return !slices.Contains([]Code{codeBadName, codeDomainTypo, codeAddressTaken, codeAddressCycle, codeAddressChain}, p.Code)
	})
	if aboutProfile {
		b.askToKeepProfile(d)
	}
	if len(d.Answers) == 0 || d.verdict.Conflict == match.SharedID {
		b.askToLeaveAlone(d, "To leave this person as they are for now")
	}
}

// offer adds to an entry the answer that ties a row to a member, or parts them.
func (b *builder) offer(to *draft, when string, about *draft, rule ExceptionRule, m *Member) {
	// An address that has passed from one account to another names neither for sure.
	account := m.Email
	if b.wasHeld(m.Email) || !ValidEmail(account) {
		account = m.ID
	}
	answered := slices.ContainsFunc(b.exceptions.find(about.row, nil), func(e *Exception) bool {
		return (e.Rule == SameAs || e.Rule == NotSameAs) && b.member(b.accountOf(e)) == m && !slices.Contains(b.outdated, e)
	})
	if who := b.whoOf(about); who != "" && !answered {
		to.answer(when, Exception{Who: who, Rule: rule, Account: account})
	}
}

func (e *Entry) answer(when string, x Exception) {
	if !slices.ContainsFunc(e.Answers, func(a Answer) bool { return a.Exception == x }) {
		e.Answers = append(e.Answers, Answer{If: when, Exception: x})
	}
}

// whoOf returns what an exception can call a row's person, and nobody else.
func (b *builder) whoOf(d *draft) string {
	if d.Row == 0 {
		return cmp.Or(d.member.ExternalID, d.Email)
	}
	for _, who := range d.row.ownKeys() {
		if who != "" && !namesMany(who) && len(b.peopleCalled(who)) == 1 {
			return who
		}
	}
	return ""
}

// indexRows lists each row under the keys that an exception may call it by.
func (b *builder) indexRows() *lookup.Table {
	table := lookup.New(2 * len(b.drafts))
	for i := range b.drafts {
		if d := &b.drafts[i]; d.row.Skip != CodeNotAPerson && !d.continues {
			for _, who := range d.row.ownKeys() {
				table.AddText(whoKey(who), i)
			}
		}
	}
	return table.Seal()
}

// peopleCalled returns the row that speaks for each person whom who may mean, up to a few.
func (b *builder) peopleCalled(who string) (leads []*draft) {
	const most = 50
	key := whoKey(who)
	for i := range b.rowsByKey().Find(lookup.Hash(key), most) {
		d, own := &b.drafts[i], b.drafts[i].row.ownKeys()
		if !slices.Contains(leads, b.leadOf(d)) && slices.ContainsFunc(own[:], func(k string) bool { return whoKey(k) == key }) {
			leads = append(leads, b.leadOf(d))
		}
	}
	return leads
}
