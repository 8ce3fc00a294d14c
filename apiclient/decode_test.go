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
		`{"profile": {"name": {"given_name": "Zoë 😀", "surname": "𠮷田"}}}`,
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
		var escaped v2Member
		if err := unmarshal(appendEscaped(nil, []byte(text)), &escaped); (err == nil) != (wantErr == nil) || err == nil && !cmp.Equal(escaped, want) {
			t.Errorf("%.100q, escaped: got %+v, %v; want %+v, %v", text, escaped, err, want, wantErr)
		}
	}
}

const wholeEvent = `{"timestamp": "2026-03-10T17:00:00Z", "event_type": {".tag": "member_change_status"},
	"actor": {".tag": "admin", "admin": {"email": "admin@example.com"}}, "context": {"team_member_id": "1"},
	"participants": [{".tag": "user", "user": {"email": "a@example.com"}}], "assets": [{"path": {"contextual": "/a"}}],
	"details": {"new_value": {".tag": "removed"}}}`

func pageWithEvent(event string) []byte {
	return []byte(`{"events": [` + event + `, ` + wholeEvent + `], "cursor": "c", "has_more": true}`)
}

// oddEvents are events in which one part, or the whole, has the wrong type.
func oddEvents() (events []string) {
	for _, odd := range []string{`null`, `7`, `"text"`, `true`, `[]`, `[null, 7]`, `{}`, `{".tag": 7, "user": [], "new_value": 7}`} {
		events = append(events, odd)
		for field := range strings.FieldsSeq("timestamp event_type event_category actor context participants assets origin details") {
			events = append(events, fmt.Sprintf(`%s, %q: %s}`, strings.TrimSuffix(wholeEvent, "}"), field, odd))
		}
	}
	return events
}

func TestAnOddEventCostsNoOtherEvent(t *testing.T) {
	for _, event := range oddEvents() {
		var reply eventPage[v2Event]
		if err := reply.decode(pageWithEvent(event)); err != nil {
			t.Fatalf("%s: %v", event, err)
		}
		p := reply.page((*v2Event).event)
		if len(p.items) != 2 || !p.more || p.cursor != "c" {
			t.Fatalf("%s: got %+v", event, p)
		}
		p.items[0].StatusChange()
		if _, to := p.items[1].StatusChange(); to != plan.Removed || p.items[1].TargetID != "1" {
			t.Errorf("%s: the next event is %+v", event, p.items[1])
		}
	}
}

// A page that is cut off or is not JSON must be an error, and never a shorter log.
func FuzzEventPage(f *testing.F) {
	whole := pageWithEvent(wholeEvent)
	for cut := 0; cut < len(whole); cut += 7 {
		f.Add(whole[:cut])
	}
	for _, event := range oddEvents() {
		f.Add(pageWithEvent(event))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		var reply eventPage[v2Event]
		if err := reply.decode(body); err != nil {
			return
		}
		if !json.Valid(body) {
			t.Errorf("%q is not JSON, and was accepted", body)
		}
		for _, e := range reply.page((*v2Event).event).items {
			e.StatusChange()
		}
	})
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
