package sandbox

import (
	"math"
	"slices"
	"sort"
)

// eventFilter picks events for either API version.
type eventFilter struct {
	From, Until int64  // Unix seconds; Until is exclusive
	Member      string `json:",omitempty"` // ID of the actor, the target or a participant
	Category    string `json:",omitempty"`
	Type        string `json:",omitempty"`
}

func allEvents() eventFilter { return eventFilter{Until: math.MaxInt64} }

// picks leaves time to the search in page.
func (f eventFilter) picks(e event, kind eventType) bool {
	involved := func(who *identity) bool { return who != nil && who.id == f.Member }
	return kind.tag != "" &&
		(f.Category == "" || f.Category == kind.category) && (f.Type == "" || f.Type == kind.tag) &&
		(f.Member == "" || involved(e.actor) || involved(e.who) || involved(e.other) || slices.ContainsFunc(e.also, involved))
}

// maxScan bounds the work of one call. A narrow filter gets short pages.
const maxScan = 20 * maxPage

// page returns the next events that have a type in the caller's API version.
// Pages follow one another in time, but each is newest first, and every tenth,
// starting with the second, is empty.
func (l *auditLog) page(c *call, cur cursor, typeOf func(event) eventType) ([]event, pageEnd) {
	first := func(at int64) int { return sort.Search(l.len(), func(i int) bool { return l.at(i).at >= at }) }
	end := first(cur.Filter.Until)
	cur.Next = max(cur.Next, first(cur.Filter.From))
	if cur.Pages++; c.fault == EmptyPage || (cur.Pages%10 == 2 && cur.Next < end) {
		return nil, cur.end(true)
	}
	var page []event
	for scanned := 0; cur.Next < end && len(page) < cur.Limit && scanned < maxScan; scanned++ {
		if e := l.at(cur.Next); cur.Filter.picks(e, typeOf(e)) {
			page = append(page, e)
			cur.Newest = max(cur.Newest, e.at)
		}
		cur.Next++
	}
	slices.Reverse(page)
	return page, cur.end(cur.Next < end)
}
