package columns

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// Choices are what the admin has said of a file's columns.
type Choices struct {
	Named    []mapping
	Ignored  []Ref
	Statuses values.StatusMap
	Today    plan.Date
	// Lacks is nil unless the file is one of several. A flag that names a column
	// which this file lacks is then left out, and its error is kept here.
	Lacks map[string]error
}

// Ref names a column by its header or, if number is not 0, by its place.
type Ref struct {
	Header, key string
	number      int
}

// mapping is one --column.
type mapping struct {
	field plan.Field
	Ref
}

// AddColumn takes one --column.
func (s *Choices) AddColumn(arg string) error {
	name, target, ok := strings.Cut(arg, "=")
	if !ok {
		return fmt.Errorf("write FIELD=HEADER or FIELD=N, as in %s.", `--column "email=Login"`)
	}
	fields := values.ReadableFields()
	i := slices.IndexFunc(fields, func(f plan.Field) bool { return sheet.WordKey(string(f)) == sheet.WordKey(name) })
	if i < 0 {
		names := make([]string, len(fields))
		for i, f := range fields {
			names[i] = string(f)
		}
		return fmt.Errorf("%s is not a field. Before the = goes one of %s.", sheet.Quote(name), strings.Join(names, ", "))
	}
	ref, err := ParseRef(target)
	s.Named = append(s.Named, mapping{fields[i], ref})
	return err
}

// Maps reports whether a --column names the field.
func (s *Choices) Maps(f plan.Field) bool {
	return slices.ContainsFunc(s.Named, func(m mapping) bool { return m.field == f })
}

// IsNumber reports whether the column is named by its place.
func (r Ref) IsNumber() bool { return r.number != 0 }

// ParseRef reads a header or a column number.
func ParseRef(arg string) (Ref, error) {
	arg = headers.Text(arg)
	n, err := strconv.Atoi(arg)
	if arg == "" || (err == nil && (n < 1 || n > sheet.MaxColumns)) {
		return Ref{}, fmt.Errorf("give a header, or a column number from 1 to %d.", sheet.MaxColumns)
	}
	if err == nil {
		return Ref{number: n}, nil
	}
	return Ref{Header: arg, key: sheet.WordKey(arg)}, nil
}

// FieldOf returns the field that a header names, by --column or by itself. A
// login is left out: only its values tell whether it is an address.
func (s *Choices) FieldOf(header string) plan.Field {
	key := headers.Key(header)
	if key == "" {
		return ""
	}
	for _, m := range s.Named {
		if m.key == key || (m.key != "" && m.key == sheet.WordKey(header)) {
			return m.field
		}
	}
	if m := headers.MeaningOf(header); m.Rank != headers.RankLastResort {
		return m.Field
	}
	return ""
}

// narrow leaves out the flags that name a column which one of several files lacks.
func (s *Choices) narrow(shape *Shape) {
	if s.Lacks == nil {
		return
	}
	lacks := func(flag string, ref Ref) bool {
		_, err := shape.Find(ref)
		if err != nil {
			s.Lacks[fmt.Sprint(flag, ref)] = fmt.Errorf("%s: %w", flag, err)
		}
		return err != nil
	}
	s.Named = slices.DeleteFunc(s.Named, func(m mapping) bool { return lacks("--column "+string(m.field), m.Ref) })
	s.Ignored = slices.DeleteFunc(s.Ignored, func(ref Ref) bool { return lacks("--ignore-column", ref) })
}
