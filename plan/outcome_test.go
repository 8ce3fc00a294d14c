package plan_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheManualListsEveryCode(t *testing.T) {
	source, err := os.ReadFile("outcome.go")
	expect(t, nil, err)
	manual, err := os.ReadFile("../docs/outcomes.md")
	expect(t, nil, err)
	codes := regexp.MustCompile(`Code = "(\w+)"`).FindAllSubmatch(source, -1)
	expect(t, true, len(codes) > 40)
	for _, code := range codes {
		if !strings.Contains(string(manual), "`"+string(code[1])+"`") {
			t.Errorf("docs/outcomes.md lacks %s", code[1])
		}
	}
}
