package match

import (
	"iter"
	"math/bits"
)

// hashes finds positions in a list by hashes that several may share. On a large
// team it takes a fraction of the memory of a map of slices.
type hashes struct {
	entries []hashed
	// first starts a chain of entries for each bucket, by their index plus one.
	first []int32
}

type hashed struct {
	hash     uint64
	at, next int32
}

func newHashes(entries []hashed) hashes {
	h := hashes{entries: entries, first: make([]int32, 1<<bits.Len(uint(len(entries))))}
	for i := len(entries) - 1; i >= 0; i-- {
		first := h.bucket(entries[i].hash)
		entries[i].next, *first = *first, int32(i+1)
	}
	return h
}

func (h hashes) bucket(hash uint64) *int32 { return &h.first[(hash>>32)&uint64(len(h.first)-1)] }

// find yields the first few positions that have a hash, in the order given.
func (h hashes) find(hash uint64, most int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := *h.bucket(hash); i > 0 && most > 0; i = h.entries[i-1].next {
			if e := &h.entries[i-1]; e.hash == hash {
				if most--; !yield(int(e.at)) {
					return
				}
			}
		}
	}
}
