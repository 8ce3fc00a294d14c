package match

import "github.com/rosterbox/rosterbox/plan/internal/lookup"

// sets holds, for each index, an earlier one in the same set, or itself.
type sets []int32

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

func (s sets) first(i int) int {
	for int(s[i]) != i {
		s[i] = s[s[i]]
		i = int(s[i])
	}
	return i
}

func (s sets) join(i, j int) {
	i, j = s.first(i), s.first(j)
	s[max(i, j)] = int32(min(i, j))
}

// withSeveral returns the sets of more than one index.
func (s sets) withSeveral() [][]int {
	return lookup.Groups(len(s), func(i int) (int, uint64) { return s.first(i) + 1, uint64(s.first(i)) })
}
