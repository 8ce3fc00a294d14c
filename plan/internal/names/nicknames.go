package names

import (
	_ "embed" // for the list
	"slices"
	"strings"
	"sync"
)

//go:embed nicknames.txt
var nicknameList string

// nicknames holds, for each name in the list, the formal names that it stands for.
var nicknames = sync.OnceValue(func() map[string][]string {
	formal := map[string][]string{}
	for line := range strings.Lines(nicknameList) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		forms := strings.Fields(line)
		for _, form := range forms {
			formal[form] = append(formal[form], forms[0])
		}
	}
	return formal
})

// isNickname reports whether two words are forms of one given name. Patrick and
// Patricia are both Pat, but not each other.
func isNickname(x, y string) bool {
	ofY := nicknames()[y]
	return isShortForm(x, y) || slices.ContainsFunc(nicknames()[x], func(formal string) bool { return slices.Contains(ofY, formal) })
}
