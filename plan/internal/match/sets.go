package match

import "github.com/rosterbox/rosterbox/plan/internal/lookup"

// sets holds, for each index, another one in the same set, or itself if it is the head.
type sets []int32

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

func (s sets) head(i int) int {
	for int(s[i]) != i {
		s[i] = s[s[i]]
		i = int(s[i])
	}
	return i
}

// join makes two sets one, under the head of i's.
func (s sets) join(i, j int) { s[s.head(j)] = int32(s.head(i)) }

// withSeveral returns the sets of more than one index.
func (s sets) withSeveral() [][]int {
	return lookup.Groups(len(s), func(i int) (int, uint64) { return s.head(i) + 1, uint64(s.head(i)) })
}
