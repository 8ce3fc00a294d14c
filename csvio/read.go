package csvio

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// Read reads a roster, and says how. name is the file's name, for messages.
//
// An error is about the options or the file as a whole. A cell that cannot be
// read is a problem on its row instead, so that all can be listed at once.
func Read(r io.Reader, name string, opts Options) (*plan.Roster, Layout, error) {
	set, err := opts.parse()
	if err != nil {
		return nil, Layout{}, err
	}
	roster, layout, err := read(r, set)
	if at, ok := errors.AsType[*sheet.RowError](err); ok {
		return nil, Layout{}, fmt.Errorf("%s row %d: %w", name, at.Row, err)
	} else if err != nil {
		return nil, Layout{}, fmt.Errorf("%s: %w", name, err)
	}
	roster.Name = name
	return roster, layout, nil
}

func read(r io.Reader, set *settings) (*plan.Roster, Layout, error) {
	data, err := sheet.ReadAll(r)
	if err != nil {
		return nil, Layout{}, err
	}
	sum := sha256.Sum256(data)
	g, err := open(data, set)
	if err != nil {
		return nil, Layout{}, err
	}
	sh, err := columns.Find(g, &set.Choices)
	if err != nil {
		return nil, Layout{}, err
	}
	reader, err := readRows(g, sh, set)
	if err != nil {
		return nil, Layout{}, err
	}
	roster := &plan.Roster{SHA256: hex.EncodeToString(sum[:]), Headers: sh.Headers(), Rows: reader.rows}
	layout := layoutOf(g, sh)
	layout.UnknownStatuses = reader.statuses.words
	return roster, layout, nil
}
