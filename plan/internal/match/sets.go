package match

// groupBy returns, in groups, the indexes below n that share a key with another. A blank key is none.
func groupBy[Key comparable](n int, keyOf func(i int) Key) (groups [][]int) {
	var blank Key
	// seen holds the only index with a key, or ^g for its group g.
	seen := map[Key]int32{}
	for i := range n {
		key := keyOf(i)
		if key == blank {
			continue
		}
		if len(seen) == 0 {
			seen = make(map[Key]int32, (n-i)/2)
		}
		switch at, found := seen[key]; {
		case !found:
			seen[key] = int32(i)
		case at >= 0:
			seen[key], groups = ^int32(len(groups)), append(groups, []int{int(at), i})
		default:
			groups[^at] = append(groups[^at], i)
		}
	}
	return groups
}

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
	return groupBy(len(s), func(i int) int { return s.first(i) + 1 })
}
