package csvio

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// Read reads a roster, and says how. name is the file's name, for messages.
//
// An error is about the options or the file as a whole. A cell that cannot be
// read is a problem on its row instead, so that all can be listed at once.
func Read(r io.Reader, name string, opts Options) (*plan.Roster, Layout, error) {
	roster, layouts, err := ReadFiles([]File{{Reader: r, Name: name}}, opts)
	if err != nil {
		return nil, Layout{}, err
	}
	return roster, layouts[0], nil
}

// File is one of the files of a roster.
type File struct {
	Reader io.Reader
	// Name is for messages and results. No two files may share it.
	Name string
	// Password, if set, takes the place of the one in [Options].
	Password func() (string, error)
}

// ReadFiles reads several files as one roster, such as employees and contractors,
// and says how each was read. Each file is read by its own headers. A column or a
// sheet that an option names must be in at least one of them, and the option does
// not apply to the others.
func ReadFiles(files []File, opts Options) (*plan.Roster, []Layout, error) {
	if err := opts.Validate(); err != nil {
		return nil, nil, err
	}
	if len(files) == 0 {
		return nil, nil, errors.New("there is no file to read.")
	}
	var readers []*rowReader
	var rosters []*plan.Roster
	for _, file := range files {
		if slices.ContainsFunc(rosters, func(r *plan.Roster) bool { return r.Name == file.Name }) {
			return nil, nil, fmt.Errorf("%s is given twice. Pass each file once.", file.Name)
		}
		set, _ := opts.parse()
		if len(files) > 1 {
			set.Lacks = map[string]error{}
		}
		if file.Password != nil {
			set.file.Password = file.Password
		}
		reader, sum, err := read(file.Reader, set)
		if at, ok := errors.AsType[*sheet.RowError](err); ok {
			return nil, nil, fmt.Errorf("%s row %d: %w", file.Name, at.Row, err)
		} else if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		readers = append(readers, reader)
		rosters = append(rosters, &plan.Roster{Name: file.Name, SHA256: sum, Headers: reader.shape.Headers(), Rows: reader.rows})
	}
	roster := plan.Join(rosters...)
	if err := checkOptions(readers); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", roster.Name, err)
	}
	layouts := make([]Layout, len(readers))
	for i, reader := range readers {
		layouts[i] = reader.layout()
	}
	return roster, layouts, nil
}

// read reads one file, and also returns the hash of its bytes.
func read(r io.Reader, set *settings) (*rowReader, string, error) {
	data, err := sheet.ReadAll(r)
	if err != nil {
		return nil, "", err
	}
	sum := sha256.Sum256(data)
	g, err := open(data, set)
	if err != nil {
		return nil, "", err
	}
	sh, err := columns.Find(g, &set.Choices)
	if err != nil {
		return nil, "", err
	}
	reader, err := readRows(g, sh, set)
	return reader, hex.EncodeToString(sum[:]), err
}

// checkOptions refuses or notes the options that had no effect on any of the files.
func checkOptions(readers []*rowReader) error {
	first := readers[0]
	for _, key := range slices.Sorted(maps.Keys(first.set.Lacks)) {
		if !slices.ContainsFunc(readers, func(r *rowReader) bool { return r.set.Lacks[key] == nil }) {
			return fmt.Errorf("%w The other files do not have it either.", first.set.Lacks[key])
		}
	}
	var all filter
	hasGroups := false
	for _, r := range readers {
		all.add(&r.filter)
		hasGroups = hasGroups || r.shape.Index(plan.FieldGroups) >= 0
	}
	if len(first.set.groupMap) > 0 && !hasGroups {
		first.grid.Notef("--group-map has nothing to map, as no column is read as groups. Name one, as in --column groups=Department.")
	}
	notes, err := all.check()
	first.grid.Notes = append(first.grid.Notes, notes...)
	return err
}
