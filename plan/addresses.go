package plan

import "strings"

func addressTaken(field Field, address string, holder *Member) Problem {
	if !holder.onTeam() {
		return heldByRemoved(field, address, holder)
	}
	return problemf(field, codeAddressTaken, "The address %s belongs to %s. The row waits until that account has another address, or is removed.", address, holder.label())
}

// rejectSharedAddresses rejects the rows of different people who would end up
// with one new address.
func (b *builder) rejectSharedAddresses() {
	takers := map[string]*draft{}
	for i := range b.drafts {
		d := &b.drafts[i]
		if d.hasItsAddress() {
			continue
		}
		address := strings.ToLower(d.row.finalEmail())
		invites := d.verdict.Account == nil && !d.status.leaving()
		moves := d.member != nil && d.status != Removed && !strings.EqualFold(d.member.Email, address) && !b.keepsProfile(d)
		if address == "" || d.Outcome == Skipped || b.leadOf(d) != d || (!invites && !moves) {
			continue
		}
		first := takers[address]
		if first == nil {
			takers[address] = d
			continue
		}
		for _, pair := range [][2]*draft{{first, d}, {d, first}} {
			if d, other := pair[0], pair[1]; !d.has(codeRowConflict) {
				d.reject(problemf(d.row.addressField(), codeRowConflict, "The person in %s is to get the same address. Neither row is applied until one of the two is left alone or has another address.", other.ref()))
			}
		}
	}
}

// orderAddresses checks that each new address is free by the time it is taken.
// It returns, by entry, the entry that must give its address up first, and
// settles the rest with the outcome refused.
//
// A chain needs IDs on its rows: without them a second run would find the next
// holder at the old address, and move them too.
func (x *index) orderAddresses(p *Plan, refused Outcome, hasID func(entry int) bool) map[int]int {
	var movers []int
	moverOf, targets := map[string]int{}, map[int]string{}
	for i := range p.Entries {
		if s := p.Entries[i].Step(StepUpdate); s != nil && s.ChangesAddress() {
			movers = append(movers, i)
			moverOf[p.Entries[i].MemberID], targets[i] = i, s.Changes[0].To
		}
	}
	waits, problems := map[int]int{}, map[int]Problem{}
	for _, i := range movers {
		holder := x.email(targets[i])
		if second := x.secondary(targets[i]); holder == nil && second != nil && second.ID != p.Entries[i].MemberID {
			holder = second
		}
		if holder == nil {
			continue
		}
		giver, moves := moverOf[holder.ID]
		switch {
		case moves && holder == x.email(targets[i]):
			waits[i] = giver
		default:
			problems[i] = addressTaken("", targets[i], holder)
		}
	}
	markCycles(movers, waits, problems)
	for _, taker := range movers {
		if giver, ok := waits[taker]; ok && (!hasID(taker) || !hasID(giver)) {
			for _, i := range []int{taker, giver} {
				if problems[i].Code != codeAddressCycle {
					problems[i] = problemf("", codeAddressChain, "An address passes from one member to another here. That is safe only if each of those rows has an ID. Add an ID column, or change the addresses in the admin console.")
				}
			}
		}
	}
	markStuck(movers, waits, problems, targets)
	for i, problem := range problems {
		p.Entries[i].settle(refused, problem)
	}
	return waits
}

// markCycles finds the members who would each wait for the next one's address.
func markCycles(movers []int, waits map[int]int, problems map[int]Problem) {
	walkOf := map[int]int{}
	for walk, start := range movers {
		at, onPath := start, true
		for onPath && walkOf[at] == 0 {
			walkOf[at] = walk + 1
			at, onPath = waits[at]
		}
		if !onPath || walkOf[at] != walk+1 {
			continue
		}
		for ; problems[at].Code == ""; at = waits[at] {
			problems[at] = problemf("", codeAddressCycle, "These people each take the address of another, so none of them can go first. Move one of them to a spare address first, in the admin console or in a separate run.")
		}
	}
}

// markStuck passes a problem on to everyone further back in the chain.
func markStuck(movers []int, waits map[int]int, problems map[int]Problem, targets map[int]string) {
	takerOf := map[int]int{}
	for taker, giver := range waits {
		takerOf[giver] = taker
	}
	for _, i := range movers {
		if problems[i].Code == "" {
			continue
		}
		for taker, ok := takerOf[i]; ok && problems[taker].Code == ""; taker, ok = takerOf[taker] {
			problems[taker] = problemf("", codeAddressTaken, "The new address %s stays in use, because the member who has it cannot be moved. This row waits for that one.", targets[taker])
		}
	}
}
