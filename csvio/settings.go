package csvio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/rosterbox/rosterbox/plan"
)

// settings are Options, checked and parsed.
type settings struct {
	sheet        string
	encoding     encoding.Encoding
	encodingName string
	dateOrder    dateOrder
	hiddenRows   string
	columns      []mapping
	ignored      []columnRef
	// statuses is keyed by wordKey.
	statuses map[string]plan.Status
}

// columnRef names a column by its header or, if number is not 0, by its place.
type columnRef struct {
	header, key string
	number      int
}

// mapping is one --column.
type mapping struct {
	field plan.Field
	columnRef
}

func (o Options) parse() (*settings, error) {
	s := &settings{
		sheet:      o.Sheet,
		dateOrder:  dateOrder(strings.ToLower(o.DateOrder)),
		hiddenRows: strings.ToLower(o.HiddenRows),
		statuses:   map[string]plan.Status{},
	}
	if !slices.Contains([]dateOrder{"", dayFirst, monthFirst, yearFirst}, s.dateOrder) {
		return nil, fmt.Errorf("--date-order %s: use dmy, mdy or ymd.", quote(o.DateOrder))
	}
	if !slices.Contains([]string{"", "include", "skip"}, s.hiddenRows) {
		return nil, fmt.Errorf("--hidden-rows %s: use include or skip.", quote(o.HiddenRows))
	}
	if o.Encoding != "" {
		if s.encoding, s.encodingName = lookUpEncoding(o.Encoding); s.encoding == nil {
			return nil, fmt.Errorf("--encoding %s: no such encoding. Use a name such as utf-8, utf-16le, windows-1250, windows-1251, windows-1252, macintosh or shift_jis.", quote(o.Encoding))
		}
	}
	for _, arg := range o.Columns {
		if err := s.addColumn(arg); err != nil {
			return nil, fmt.Errorf("--column %s: %w", quote(arg), err)
		}
	}
	for _, arg := range o.IgnoreColumns {
		ref, err := parseColumnRef(arg)
		if err != nil {
			return nil, fmt.Errorf("--ignore-column %s: %w", quote(arg), err)
		}
		s.ignored = append(s.ignored, ref)
	}
	for _, arg := range o.StatusMap {
		if err := s.addStatus(arg); err != nil {
			return nil, fmt.Errorf("--status-map %s: %w", quote(arg), err)
		}
	}
	return s, nil
}

func (s *settings) addColumn(arg string) error {
	name, target, ok := strings.Cut(arg, "=")
	if !ok {
		return fmt.Errorf("write FIELD=HEADER or FIELD=N, as in %s.", `--column "email=Login"`)
	}
	fields := append(canonicalFields(), fieldFullName)
	i := slices.IndexFunc(fields, func(f plan.Field) bool { return wordKey(string(f)) == wordKey(name) })
	if i < 0 {
		names := make([]string, len(fields))
		for i, f := range fields {
			names[i] = string(f)
		}
		return fmt.Errorf("%s is not a field. Before the = goes one of %s.", quote(name), strings.Join(names, ", "))
	}
	if s.maps(fields[i]) {
		return fmt.Errorf("%s is given twice. A field comes from one column.", fields[i])
	}
	ref, err := parseColumnRef(target)
	s.columns = append(s.columns, mapping{fields[i], ref})
	return err
}

// maps reports whether a --column names the field.
func (s *settings) maps(f plan.Field) bool {
	return slices.ContainsFunc(s.columns, func(m mapping) bool { return m.field == f })
}

func parseColumnRef(arg string) (columnRef, error) {
	arg = headerText(arg)
	n, err := strconv.Atoi(arg)
	if arg == "" || (err == nil && (n < 1 || n > maxColumns)) {
		return columnRef{}, fmt.Errorf("give a header, or a column number from 1 to %d.", maxColumns)
	}
	if err == nil {
		return columnRef{number: n}, nil
	}
	return columnRef{header: arg, key: wordKey(arg)}, nil
}

func (s *settings) addStatus(arg string) error {
	i := strings.LastIndexByte(arg, '=')
	if i < 0 || trim(arg[:i]) == "" {
		return fmt.Errorf("write WORD=STATUS, as in %s.", `--status-map "On leave=keep"`)
	}
	status := plan.Status(strings.ToLower(trim(arg[i+1:])))
	switch status {
	case plan.Active, plan.Suspended, plan.Removed:
	case "keep":
		status = ""
	default:
		return fmt.Errorf("%s is not a status. After the = goes active, suspended, removed or keep.", quote(arg[i+1:]))
	}
	word := wordKey(arg[:i])
	if before, ok := s.statuses[word]; ok && before != status {
		return fmt.Errorf("%s is given two meanings. Keep one.", quote(arg[:i]))
	}
	s.statuses[word] = status
	return nil
}
