// Package lookup finds places in a list by keys that several may share. For a
// large team it takes a fraction of the memory and time of a map, as it keeps
// only a hash of each key: the caller checks each place that it gets.
package lookup

import (
	"iter"
	"math/bits"
	"slices"
)

// Table is filled with [Table.Add], and then sealed.
type Table struct {
	// Once the table is sealed, the entries of bucket b are those from starts[b] to starts[b+1].
	entries []entry
	starts  []int32
}

type entry struct {
	hash uint32
	at   int32
}

// New returns a table with room for n keys.
func New(n int) *Table { return &Table{entries: make([]entry, 0, n)} }

// Hash is the hash of a key that is a text.
func Hash(text string) uint64 {
	hash := uint64(14695981039346656037) // FNV-1a
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * 1099511628211
	}
	return hash
}

func mix(hash uint64) uint32 { return uint32((hash ^ hash>>32) * 0x9e3779b97f4a7c15 >> 32) }

// Add notes that a place has a key.
func (t *Table) Add(hash uint64, at int) {
	t.entries = append(t.entries, entry{hash: mix(hash), at: int32(at)})
}

// AddText is Add for a text. A blank one is no key.
func (t *Table) AddText(text string, at int) {
	if text != "" {
		t.Add(Hash(text), at)
	}
}

// Seal makes the table ready for [Table.Find].
func (t *Table) Seal() *Table {
	// A few entries to a bucket share a cache line, and keep the starts small.
	t.starts = make([]int32, 1<<bits.Len(uint(len(t.entries)/4))+1)
	for _, e := range t.entries {
		t.starts[t.bucket(e.hash)]++
	}
	for b := 1; b < len(t.starts); b++ {
		t.starts[b] += t.starts[b-1]
	}
	sorted := make([]entry, len(t.entries))
	for _, e := range slices.Backward(t.entries) {
		start := &t.starts[t.bucket(e.hash)]
		*start--
		sorted[*start] = e
	}
	t.entries = sorted
	return t
}

func (t *Table) bucket(hash uint32) uint32 { return hash & uint32(len(t.starts)-2) }

// Find yields the first few places that may have a key, in the order in which they were added.
func (t *Table) Find(hash uint64, most int) iter.Seq[int] {
	return func(yield func(int) bool) {
		mixed := mix(hash)
		b := t.bucket(mixed)
		for _, e := range t.entries[t.starts[b]:t.starts[b+1]] {
			if e.hash != mixed {
				continue
			}
			if most--; !yield(int(e.at)) || most == 0 {
				return
			}
		}
	}
}

// Groups returns the places below n that share a key with another, in groups.
// keyOf returns a place's key and its hash; the zero key is none.
func Groups[Key comparable](n int, keyOf func(at int) (Key, uint64)) (groups [][]int) {
	// A slot holds the hash of a key, and the first place with it plus one, or ^g for its group g.
	type slot struct {
		hash uint32
		at   int32
	}
	var none Key
	var slots []slot
	for at := range n {
		key, hash := keyOf(at)
		if key == none {
			continue
		}
		if slots == nil {
			slots = make([]slot, 1<<bits.Len(uint(n+n/8)))
		}
		mixed := mix(hash)
		for i := mixed; ; i++ {
			s := &slots[i&uint32(len(slots)-1)]
			if s.at == 0 {
				*s = slot{mixed, int32(at + 1)}
				break
			}
			if s.hash != mixed {
				continue
			}
			first := int(s.at - 1)
			if s.at < 0 {
				first = groups[^s.at][0]
			}
			if other, _ := keyOf(first); other != key {
				continue
			}
			if s.at > 0 {
				s.at, groups = ^int32(len(groups)), append(groups, []int{first})
			}
			groups[^s.at] = append(groups[^s.at], at)
			break
		}
	}
	return groups
}
