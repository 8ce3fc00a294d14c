package apiclient

import (
	"encoding/json"

	jsonv2 "github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// unmarshal decodes Dropbox's answers, which is most of the work of reading a
// large team or log. It takes half the time of encoding/json, and its options
// make it accept the same text.
func unmarshal(data []byte, into any) error {
	return jsonv2.Unmarshal(data, into, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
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
