package lookup

import (
	"slices"
	"testing"
)

func TestFindYieldsAKeysPlacesInOrder(t *testing.T) {
	table := New(0)
	for at, key := range []string{"a", "b", "a", "", "a"} {
		table.AddText(key, at)
	}
	table.Seal()
	for key, want := range map[string][]int{"a": {0, 2}, "b": {1}, "c": nil, "": nil} {
		if got := slices.Collect(table.Find(Hash(key), 2)); !slices.Equal(got, want) {
			t.Errorf("%q is at %v, want %v", key, got, want)
		}
	}
}

func TestGroupsTellsKeysWithOneHashApart(t *testing.T) {
	keys := []string{"a", "b", "", "a", "c", "b", "", "a"}
	got := Groups(len(keys), func(at int) (string, uint64) { return keys[at], 7 })
	if want := [][]int{{0, 3, 7}, {1, 5}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}
