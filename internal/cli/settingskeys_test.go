package cli

import (
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/settings"
)

func vet(text string) error {
	file, err := settings.Parse("s.toml", []byte(text))
	if err != nil {
		return err
	}
	return vetSettings("s.toml", file.Settings)
}

func TestTheVersion1SampleIsStillAGoodSettingsFile(t *testing.T) {
	if err := vet(readDoc(t, "internal/settings/testdata/version1.toml")); err != nil {
		t.Error(err)
	}
}

func TestBadSettingsAreNamedWithTheirRemedy(t *testing.T) {
	cases := map[string]string{
		`status_map = []`:        "Did you mean status-map?",
		`--strict = true`:        "Did you mean strict?",
		`absnet = "remove"`:      "--absent, which cannot be a setting",
		`listen = "x"`:           `no setting "listen"`,
		`file-password = "x"`:    "ROSTERBOX_FILE_PASSWORD",
		`strict = "maybe"`:       "write true or false",
		`workers = "many"`:       "write a whole number",
		`groups = ["exact"]`:     "without the brackets",
		`groups = "all"`:         "use join or exact",
		`transfer-to = true`:     "not a yes-or-no setting",
		`remove-after = 30`:      "as in 30d",
		`protect = ["Board"]`:    "group:NAME",
		`column = ["Login"]`:     "FIELD=HEADER",
		`where = ["Type"]`:       "HEADER=A|B",
		`status-map = ["a=off"]`: "skip",
		`max-removals = "lots"`:  "not a limit",
	}
	for _, key := range strings.Fields("yes absent status as-of api-url approved out html run-dir format dry-run") {
		cases[key+` = "x"`] = "type --" + key
	}
	for text, want := range cases {
		if err := vet("\n" + text); err == nil || !strings.HasPrefix(err.Error(), "s.toml line 2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %q", text, err, want)
		}
	}
}
