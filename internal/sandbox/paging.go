package sandbox

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
)

// cursor holds all of a listing's state, so that the server keeps none.
type cursor struct {
	List    string
	Next    int
	Limit   int
	Removed bool        `json:",omitempty"`
	Group   string      `json:",omitempty"`
	Filter  eventFilter `json:",omitzero"`
	Newest  int64       `json:",omitempty"` // of the events returned so far
	Pages   int         `json:",omitempty"`
}

type cursorArg struct {
	Cursor string `json:"cursor" spec:"required"`
}

// pageEnd closes every page: a cursor comes even when there is no more.
type pageEnd struct {
	Cursor  string `json:"cursor"`
	HasMore bool   `json:"has_more"`
}

func firstPage(list string, limit pageLimit) cursor {
	return cursor{List: list, Limit: cmp.Or(int(limit), maxPage)}
}

func (cur cursor) end(hasMore bool) pageEnd {
	data, _ := json.Marshal(cur) // plain fields cannot fail
	return pageEnd{base64.RawURLEncoding.EncodeToString(data), hasMore}
}

func decodeCursor(text string) (cur cursor, ok bool) {
	data, err := base64.RawURLEncoding.DecodeString(text)
	ok = err == nil && json.Unmarshal(data, &cur) == nil
	return cur, ok
}

func parseCursor(list, text string) (cursor, bool) {
	cur, ok := decodeCursor(text)
	return cur, ok && cur.List == list && cur.Next >= 0 && cur.Limit >= 1 && cur.Limit <= maxPage
}

func resume(c *call, list, text string) (cursor, error) {
	cur, ok := parseCursor(list, text)
	if !ok || c.fault == InvalidCursor {
		return cur, refuse("invalid_cursor")
	}
	return cur, nil
}

// turnPage takes the next page of the items that are shown.
func turnPage[T any](c *call, cur cursor, all []T, shown func(T) bool) ([]T, pageEnd) {
	if c.fault == EmptyPage {
		return nil, cur.end(true)
	}
	var page []T
	for ; cur.Next < len(all) && len(page) < cur.Limit; cur.Next++ {
		if shown(all[cur.Next]) {
			page = append(page, all[cur.Next])
		}
	}
	return page, cur.end(cur.Next < len(all))
}

type pageRequest struct {
	Cursor string `json:"cursor"`
	Limit  int    `json:"limit"`
}

// peekPage reads the paging arguments of any listing.
func peekPage(c *call) (page pageRequest) {
	_ = json.Unmarshal(c.body, &page) // the route itself refuses a bad body
	return page
}
