package apiclient

import (
	"bytes"
	"encoding/json"
	"errors"

	fastjson "github.com/segmentio/encoding/json"
)

// unmarshal decodes Dropbox's answers, which is most of the work of reading a
// large team or log. It accepts the same text as encoding/json, and is several
// times as fast.
func unmarshal(data []byte, into any) error {
	// The fast decoder has no limit on nesting. A full page has a tenth of these brackets.
	const mostBrackets = 200_000
	if bytes.Count(data, []byte("["))+bytes.Count(data, []byte("{")) > mostBrackets {
		return json.Unmarshal(data, into)
	}
	rest, err := fastjson.Parse(data, into, fastjson.DontMatchCaseInsensitiveStructFields)
	if err == nil && len(rest) > 0 {
		return errors.New("text after the JSON value")
	}
	return err
}

// selfDecoding is a reply that needs more than unmarshal.
type selfDecoding interface{ decode(body []byte) error }

// eventPage is a page of the log, with the events of either version.
type eventPage[W any] struct {
	pageEnd
	Events []W `json:"events"`
}

// decode keeps an event even if part of it has an unexpected shape, as a gap in
// an audit log is worse. Only a page with such an event is read a second time,
// by encoding/json, which fills in all that it can.
func (p *eventPage[W]) decode(body []byte) error {
	if unmarshal(body, p) == nil {
		return nil
	}
	var raw eventPage[json.RawMessage]
	if err := unmarshal(body, &raw); err != nil {
		return err
	}
	p.pageEnd, p.Events = raw.pageEnd, make([]W, len(raw.Events))
	for i, event := range raw.Events {
		_ = json.Unmarshal(event, &p.Events[i])
	}
	return nil
}

func (p *eventPage[W]) page(convert func(*W) Event) page[Event] {
	return pageOf(p.pageEnd, p.Events, func(w *W) Event {
		e := convert(w)
		if string(e.Details) == "null" {
			e.Details = nil
		}
		return e
	})
}
