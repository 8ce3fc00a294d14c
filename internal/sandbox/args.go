package sandbox

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

// The spec's argument types. Each checks itself while it is decoded, and any
// complaint becomes a 400.

// decode is strict: no unknown field, and every `spec:"required"` one present.
func decode[A any](body []byte) (A, error) {
	var arg A
	dec := json.NewDecoder(bytes.NewReader(body))
	dec.DisallowUnknownFields()
	if !bytes.HasPrefix(bytes.TrimSpace(body), []byte("{")) || !utf8.Valid(body) {
		return arg, errors.New("request body: expected a JSON object in UTF-8")
	}
	if err := dec.Decode(&arg); err != nil {
		return arg, fmt.Errorf("request body: %w", err)
	}
	if len(bytes.TrimSpace(body[dec.InputOffset():])) > 0 {
		return arg, errors.New("request body: text after the JSON object")
	}
	return arg, checkRequired(reflect.ValueOf(arg))
}

func checkRequired(v reflect.Value) error {
	switch v.Kind() {
	case reflect.Slice:
		for i := range v.Len() {
			if err := checkRequired(v.Index(i)); err != nil {
				return err
			}
		}
	case reflect.Struct:
		for i := range v.NumField() {
			tag := v.Type().Field(i).Tag
			if v.Field(i).IsZero() && tag.Get("spec") == "required" {
				return fmt.Errorf("request body: missing required field '%s'", tag.Get("json"))
			}
			if err := checkRequired(v.Field(i)); err != nil {
				return err
			}
		}
	}
	return nil
}

func atMost(limit, n int) error {
	if n > limit {
		return fmt.Errorf("request body: the list has %d items, and at most %d are allowed", n, limit)
	}
	return nil
}

// orTrue reads a boolean whose default in the spec is true.
func orTrue(b *bool) bool { return b == nil || *b }

func checkLength(text []byte, limit int) error {
	if n := utf8.RuneCount(text); n > limit {
		return fmt.Errorf("'%s' must be at most %d characters, got %d", text, limit, n)
	}
	return nil
}

var emailPattern = regexp.MustCompile(`^['#&A-Za-z0-9._%+-]+@[A-Za-z0-9-][A-Za-z0-9.-]*\.[A-Za-z]{2,15}$`)

type emailAddress string

func (e *emailAddress) UnmarshalText(text []byte) error {
	if !emailPattern.Match(text) {
		return fmt.Errorf("'%s' did not match pattern '%s'", text, emailPattern)
	}
	*e = emailAddress(text)
	return checkLength(text, 255)
}

type namePart string

func (n *namePart) UnmarshalText(text []byte) error {
	if bytes.ContainsAny(text, `/:?*<>"|`) {
		return fmt.Errorf(`'%s' did not match pattern '[^/:?*<>"|]*'`, text)
	}
	*n = namePart(text)
	return checkLength(text, 50)
}

type externalID string

func (id *externalID) UnmarshalText(text []byte) error {
	*id = externalID(text)
	return checkLength(text, 64)
}

// roleIDs is nil when absent or null, and empty when the list is.
type roleIDs []string

func (r *roleIDs) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, (*[]string)(r)); err != nil {
		return err
	}
	for _, id := range *r {
		if !strings.HasPrefix(id, "pid_dbtmr:") || len(id) > 128 {
			return fmt.Errorf("'%s' did not match pattern 'pid_dbtmr:.*'", id)
		}
	}
	return atMost(1, len(*r))
}

const maxPage = 1000

// pageLimit is 0 when absent.
type pageLimit int

func (l *pageLimit) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, (*int)(l)); err != nil {
		return err
	}
	if *l < 1 || *l > maxPage {
		return fmt.Errorf("limit: %s is not within range [1, %d]", data, maxPage)
	}
	return nil
}

const timestampLayout = "2006-01-02T15:04:05Z"

func stamp(t time.Time) string { return t.UTC().Format(timestampLayout) }

// parseTime also refuses fractions of a second, which time.Parse lets through.
func parseTime(layout string, text []byte) (time.Time, error) {
	t, err := time.Parse(layout, string(text))
	if err != nil || len(text) != len(layout) {
		return t, fmt.Errorf("time data '%s' does not match the format of '%s'", text, layout)
	}
	return t, nil
}

// decodeUnion reads a union whose variants are the given tags. A variant
// without a value may come as a bare string.
func decodeUnion(data []byte, tags ...string) (tag string, value json.RawMessage, err error) {
	var fields map[string]json.RawMessage
	if json.Unmarshal(data, &fields) == nil {
		data = fields[".tag"]
	}
	if json.Unmarshal(data, &tag) != nil {
		return "", nil, errors.New("missing '.tag' key")
	}
	if tags != nil && !slices.Contains(tags, tag) {
		return "", nil, fmt.Errorf("unknown tag '%s'", tag)
	}
	for name := range fields {
		if name != ".tag" && name != tag {
			return "", nil, fmt.Errorf("unexpected key '%s'", name)
		}
	}
	return tag, fields[tag], nil
}

// decodeChoice reads a union whose variants carry no value.
func decodeChoice[T ~string](into *T, data []byte, tags ...string) error {
	if string(data) == "null" {
		return nil
	}
	tag, _, err := decodeUnion(data, tags...)
	*into = T(tag)
	return err
}

// selector is a union whose variants each carry a string.
type selector struct{ tag, value string }

func (s *selector) decode(data []byte, tags ...string) error {
	tag, value, err := decodeUnion(data, tags...)
	if err != nil {
		return err
	}
	if s.tag = tag; !bytes.HasPrefix(value, []byte(`"`)) {
		return fmt.Errorf("expected a string under '%s'", tag)
	}
	return json.Unmarshal(value, &s.value)
}

type userSelector selector

func (u *userSelector) UnmarshalJSON(data []byte) error {
	if err := (*selector)(u).decode(data, "team_member_id", "external_id", "email"); err != nil {
		return err
	}
	switch u.tag {
	case "email":
		return new(emailAddress).UnmarshalText([]byte(u.value))
	case "external_id":
		return new(externalID).UnmarshalText([]byte(u.value))
	}
	return nil
}

type groupSelector selector

func (g *groupSelector) UnmarshalJSON(data []byte) error {
	return (*selector)(g).decode(data, "group_id", "group_external_id")
}

type accessType string

const (
	asMember accessType = "member"
	asOwner  accessType = "owner"
)

func (a *accessType) UnmarshalJSON(data []byte) error {
	return decodeChoice(a, data, string(asMember), string(asOwner))
}

func (s *membership) access() accessType {
	if s.owner {
		return asOwner
	}
	return asMember
}

type managementType string

func (m *managementType) UnmarshalJSON(data []byte) error {
	return decodeChoice(m, data, CompanyManaged, UserManaged, SystemManaged)
}
