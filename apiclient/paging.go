package apiclient

import (
	"iter"
)

const (
	// Large teams have failed on full pages where small ones worked.
	maxPage, minPage = 1000, 100
	// maxStalls bounds the restarts, and the repeats of one cursor, that bring
	// nothing new.
	maxStalls = 20
)

// page is one part of a listing.
type page[T any] struct {
	items  []T
	cursor string
	more   bool
}

// pageEnd is how every paged reply ends.
type pageEnd struct {
	Cursor  string `json:"cursor"`
	HasMore *bool  `json:"has_more"`
}

func (p pageEnd) complete() bool { return p.HasMore != nil && (!*p.HasMore || p.Cursor != "") }

// pageOf converts the items of a reply.
func pageOf[W, T any](end pageEnd, items []W, convert func(*W) T) page[T] {
	return page[T]{items: convertAll(items, convert), cursor: end.Cursor, more: end.HasMore != nil && *end.HasMore}
}

func convertAll[W, T any](items []W, convert func(*W) T) []T {
	out := make([]T, len(items))
	for i := range items {
		out[i] = convert(&items[i])
	}
	return out
}

// pageRequest asks for the page after cursor, or for the first if that is blank.
type pageRequest struct {
	cursor       string
	limit, tries int
}

// listing yields each item of a paged route once, starting over if Dropbox
// loses the cursor. An error is its last value.
func listing[T any](id func(*T) string, fetch func(pageRequest) (page[T], error)) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		seen := map[string]struct{}{}
		req := pageRequest{limit: maxPage}
		for stalls := 0; stalls < maxStalls; {
			p, err := fetchShrinking(&req, fetch)
			if req.cursor != "" && lostCursor(err) {
				req.cursor = ""
				stalls++
				continue
			} else if err != nil {
				yield(none, err)
				return
			}
			for i := range p.items {
				known := len(seen)
				if seen[id(&p.items[i])] = struct{}{}; len(seen) == known {
					continue
				}
				stalls = 0
				if !yield(p.items[i], nil) {
					return
				}
			}
			if !p.more {
				return
			}
			if p.cursor == req.cursor {
				stalls++
			}
			req.cursor = p.cursor
		}
		yield(none, stalled())
	}
}

// fetchShrinking halves the limit of a first page that keeps failing. Later
// pages have their size from the cursor.
func fetchShrinking[T any](req *pageRequest, fetch func(pageRequest) (page[T], error)) (page[T], error) {
	for req.cursor == "" && req.limit > minPage {
		p, err := fetch(pageRequest{limit: req.limit, tries: 3})
		switch tagOf(err, Unavailable) {
		case tagServerError, tagNoAnswer:
			req.limit = max(req.limit/2, minPage)
		case tagUnreachable:
			return fetch(*req)
		default:
			return p, err
		}
	}
	return fetch(*req)
}

func lostCursor(err error) bool {
	tag := tagOf(err, Refused)
	return tag == "invalid_cursor" || tag == "bad_cursor" || tag == "reset"
}

func stalled() *Error {
	return &Error{Kind: Unavailable, Tag: "invalid_cursor", Message: explain("invalid_cursor")}
}

// collect gathers a listing, for which room is made for about n items.
func collect[T any](items iter.Seq2[T, error], n int) ([]T, error) {
	const mostRoom = 1 << 20 // n comes from the server
	out := make([]T, 0, min(max(n, 0), mostRoom))
	for item, err := range items {
		if err != nil {
			return nil, err
		}
		out = append(out, item)
	}
	return out, nil
}
