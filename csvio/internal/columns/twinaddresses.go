package columns

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

func (c *chooser) isWorkEmail(i int) bool {
	return slices.ContainsFunc(vocab.Words(c.Columns[i].Header), func(word string) bool { return headers.WorkAddressWords[word] }) || strings.HasPrefix(c.keys[i], "work")
}

// isPlainEmail reports whether a header leaves open whose address it is, the
// company's or the person's own.
func (c *chooser) isPlainEmail(i int) bool {
	core, _ := headers.SplitHeader(c.Columns[i].Header)
	return headers.PlainEmailHeaders[sheet.WordKey(core)] && !c.isWorkEmail(i)
}

func (c *chooser) domainsOf(i int) map[string]bool {
	cells, _ := c.valuesOf(i)
	domains := map[string]bool{}
	for _, text := range cells {
		domains[values.DomainOf(text)] = true
	}
	delete(domains, "")
	return domains
}

// isOnOtherDomains reports whether two columns of addresses differ in domain:
// in one row, or all through.
func (c *chooser) isOnOtherDomains(a, b int) bool {
	as, _ := c.valuesOf(a)
	bs, _ := c.valuesOf(b)
	domains, shared := c.domainsOf(b), false
	for row := range min(len(as), len(bs)) {
		first, second := values.DomainOf(as[row]), values.DomainOf(bs[row])
		if first != "" && second != "" && first != second {
			return true
		}
		shared = shared || domains[first]
	}
	return !shared && len(domains) > 0
}

// hasID reports whether rows can be told by an ID. A login then stays unread,
// as it would become the address of the member with that ID.
func (c *chooser) hasID() bool {
	return slices.ContainsFunc([]plan.Field{plan.FieldExternalID, plan.FieldMemberID}, func(f plan.Field) bool {
		return c.set.Maps(f) || len(c.candidates(f)) > 0
	})
}
