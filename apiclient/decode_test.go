package apiclient

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/plan"
)

func TestUnmarshalAgreesWithTheStandardLibrary(t *testing.T) {
	const whole = `{"profile": {"email": "a@example.com", "new": [{"x": [1e3, null, "]"]}], "groups": ["g:1"]}, "roles": null}`
	texts := []string{
		`{"profile": {"name": {"given_name": "Zo\u00eb \ud83d\ude00 \"Z\"", "surname": "李\ud83d"}}}`,
		`{"profile": {"name": {"surname": "M` + "\xfc" + `ller"}}}`,
		`{"profile": {"email": "first", "email": "second", "st\u0061tus": {".tag": "active"}}}`,
		`{"profile": {"email": null, "groups": [null], "status": null}}`,
		`{"profile": {"email": 1}}`, `{"profile": {"groups": {}}}`, `{"profile": {"new": [1,]}}`,
		whole + "\n", whole + "{}", `{"new": ` + strings.Repeat("[", 10<<20),
	}
	for cut := range len(whole) {
		texts = append(texts, whole[:cut])
	}
	for _, text := range texts {
		var got, want v2Member
		err, wantErr := unmarshal([]byte(text), &got), json.Unmarshal([]byte(text), &want)
		if (err == nil) != (wantErr == nil) || err == nil && !cmp.Equal(got, want) {
			t.Errorf("%.100q: got %+v, %v; want %+v, %v", text, got, err, want, wantErr)
		}
	}
}

func TestAMemberGetsNothingFromAnEarlierPage(t *testing.T) {
	pages := []string{
		`"team_member_id": "1", "external_id": "E1", "groups": ["g:1", "g:2"], "secondary_emails": [{"email": "x@example.com"}]`,
		`"team_member_id": "2", "groups": ["g:3"]`,
		`"team_member_id": "3"`,
	}
	c := scripted(t, Config{}, func(*http.Request) (*http.Response, error) {
		body := fmt.Sprintf(`{"members": [{"profile": {%s}}], "cursor": "c%d", "has_more": %t}`, pages[0], len(pages), len(pages) > 1)
		pages = pages[1:]
		return &http.Response{StatusCode: http.StatusOK, Body: io.NopCloser(strings.NewReader(body))}, nil
	})
	want := []plan.Member{
		{ID: "1", Profile: plan.Profile{ExternalID: "E1"}, Status: "unknown", Groups: []string{"g:1", "g:2"}, UnverifiedEmails: []string{"x@example.com"}},
		{ID: "2", Status: "unknown", Groups: []string{"g:3"}},
		{ID: "3", Status: "unknown"},
	}
	if diff := cmp.Diff(want, must(c.Lookup(t.Context(), plan.Need{Whole: true}))(t).Members); diff != "" {
		t.Error(diff)
	}
}

func TestCollectKeepsEveryItemWhateverWasExpected(t *testing.T) {
	for _, n := range []int{0, minPage, minPage + 1, minPage + 2*maxPage + 7} {
		var want []int
		for i := range n {
			want = append(want, i)
		}
		got := must(collect(func(yield func(int, error) bool) {
			for _, i := range want {
				yield(i, nil)
			}
		}, minPage))(t)
		if !slices.Equal(got, want) {
			t.Errorf("of %d items, got %d, or another order", n, len(got))
		}
	}
}
