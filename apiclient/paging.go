package apiclient

import (
	"errors"
	"iter"
	"slices"
)

const (
	// Large teams have failed on full pages where small ones worked.
	maxPage, minPage = 1000, 100
	// A page is halved after this many tries: more for a later one, as the
	// pages before it must then be read again.
	firstPageTries, laterPageTries = 3, 5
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
	return pageWith(end, convertAll(items, convert))
}

func pageWith[T any](end pageEnd, items []T) page[T] {
	return page[T]{items: items, cursor: end.Cursor, more: end.HasMore != nil && *end.HasMore}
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

// pager walks the pages of one listing, and finds a size of page that works.
type pager struct {
	conn *conn
	// what names the items for Config.Progress, and read counts them.
	what string
	read int
	// showFirst reports progress before the first page too.
	showFirst bool

	cursor string
	limit  int
	// begun says that a first page has worked, so that its size is not the trouble.
	begun bool
}

func (c *conn) newPager(what string) *pager { return &pager{conn: c, what: what, limit: maxPage} }

// errShrunk says that a later page kept failing. A cursor fixes the size of its
// pages, so the listing must start again to get smaller ones.
var errShrunk = errors.New("start again with smaller pages")

// nextPage fetches the page at the pager's cursor, halving pages that keep failing.
func nextPage[T any](pg *pager, fetch func(pageRequest) (page[T], error)) (page[T], error) {
	if (pg.begun || pg.showFirst) && pg.conn.progress != nil {
		defer pg.conn.progress(pg.what, pg.read)()
	}
	for {
		req := pageRequest{cursor: pg.cursor, limit: pg.limit}
		switch {
		case pg.limit == minPage:
		case pg.cursor != "":
			req.tries = laterPageTries
		case !pg.begun:
			req.tries = firstPageTries
		}
		p, err := fetch(req)
		if tag := tagOf(err, Unavailable); req.tries > 0 && tag == tagUnreachable {
			req.tries = 0
			p, err = fetch(req)
		} else if req.tries > 0 && (tag == tagServerError || tag == tagNoAnswer) {
			if pg.limit = max(pg.limit/2, minPage); pg.cursor == "" {
				continue
			}
			return p, errShrunk
		}
		pg.begun = true
		return p, err
	}
}

// listing yields each item of a paged route once, starting over if Dropbox
// loses the cursor or a later page keeps failing. An error is its last value.
func listing[T any](c *conn, what string, id func(*T) string, fetch func(pageRequest) (page[T], error)) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		seen := map[string]struct{}{}
		pg := c.newPager(what)
		for stalls := 0; stalls < maxStalls; {
			p, err := nextPage(pg, fetch)
			if errors.Is(err, errShrunk) || pg.cursor != "" && lostCursor(err) {
				pg.cursor = ""
				stalls++
				continue
			} else if err != nil {
				yield(none, err)
				return
			}
			for i := range p.items {
				if seen[id(&p.items[i])] = struct{}{}; len(seen) == pg.read {
					continue
				}
				pg.read, stalls = len(seen), 0
				if !yield(p.items[i], nil) {
					return
				}
			}
			if !p.more {
				return
			}
			if p.cursor == pg.cursor {
				stalls++
			}
			pg.cursor = p.cursor
		}
		yield(none, stalled())
	}
}

func lostCursor(err error) bool {
	tag := tagOf(err, Refused)
	return tag == "invalid_cursor" || tag == "bad_cursor" || tag == "reset"
}

func stalled() *Error {
	return &Error{Kind: Unavailable, Tag: "invalid_cursor", Message: explain("invalid_cursor")}
}

// collect gathers a listing of about n items. Dropbox does not say how many
// removed members it will list, so further items go into small parts that are
// joined once: growing one large slice would copy it again and again.
func collect[T any](items iter.Seq2[T, error], n int) ([]T, error) {
	const mostRoom = 1 << 20 // n comes from the server
	var full [][]T
	part := make([]T, 0, min(max(n, minPage), mostRoom))
	for item, err := range items {
		if err != nil {
			return nil, err
		}
		if len(part) == cap(part) {
			full, part = append(full, part), make([]T, 0, maxPage)
		}
		part = append(part, item)
	}
	if full == nil {
		return part, nil
	}
	return slices.Concat(append(full, part)...), nil
}
