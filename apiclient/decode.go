package apiclient

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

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

// memberPage is a page of the team.
type memberPage struct {
	pageEnd
	Members []v2Member `json:"members"`
	text    []byte
}

// decode first escapes any accents, because one of them makes the decoder check
// every string on the page, which doubles its time.
func (p *memberPage) decode(body []byte) error {
	p.text = appendEscaped(p.text[:0], body)
	return unmarshal(p.text, p)
}

// appendEscaped appends the same JSON in ASCII.
func appendEscaped(to, text []byte) []byte {
	for {
		plain := 0
		for plain+8 <= len(text) && binary.LittleEndian.Uint64(text[plain:])&0x8080808080808080 == 0 {
			plain += 8
		}
		for plain < len(text) && text[plain] < utf8.RuneSelf {
			plain++
		}
		if to = append(to, text[:plain]...); plain == len(text) {
			return to
		}
		r, size := utf8.DecodeRune(text[plain:])
		for _, unit := range utf16.AppendRune(make([]uint16, 0, 2), r) {
			to = fmt.Appendf(to, `\u%04x`, unit)
		}
		text = text[plain+size:]
	}
}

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
