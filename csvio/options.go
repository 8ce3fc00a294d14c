package csvio

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// settings are Options, checked and parsed.
type settings struct {
	file       sheet.Options
	dateOrder  dateOrder
	hiddenRows string
	columns    []mapping
	ignored    []columnRef
	// statuses is keyed by sheet.WordKey.
	statuses map[string]plan.Status
	// status is what the planner will take a blank status for.
	status     plan.Status
	today      plan.Date
	conditions []condition
	groupMap   groupMap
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
		file:       sheet.Options{Sheet: o.Sheet, Password: o.Password},
		dateOrder:  dateOrder(strings.ToLower(o.DateOrder)),
		hiddenRows: strings.ToLower(o.HiddenRows),
		statuses:   map[string]plan.Status{},
		status:     plan.Status(o.Status),
		today:      cmp.Or(o.AsOf, plan.DateOf(time.Now())),
		groupMap:   groupMap{},
	}
	if !slices.Contains([]dateOrder{"", dayFirst, monthFirst, yearFirst}, s.dateOrder) {
		return nil, fmt.Errorf("--date-order %s: use dmy, mdy or ymd.", sheet.Quote(o.DateOrder))
	}
	if !slices.Contains([]string{"", "include", "skip"}, s.hiddenRows) {
		return nil, fmt.Errorf("--hidden-rows %s: use include or skip.", sheet.Quote(o.HiddenRows))
	}
	if o.Encoding != "" {
		var ok bool
		if s.file.Encoding, ok = sheet.EncodingNamed(o.Encoding); !ok {
			return nil, fmt.Errorf("--encoding %s: no such encoding. Use a name such as utf-8, utf-16le, windows-1250, windows-1251, windows-1252, macintosh or shift_jis.", sheet.Quote(o.Encoding))
		}
	}
	for _, arg := range o.Columns {
		if err := s.addColumn(arg); err != nil {
			return nil, fmt.Errorf("--column %s: %w", sheet.Quote(arg), err)
		}
	}
	for _, arg := range o.IgnoreColumns {
		ref, err := parseColumnRef(arg)
		if err != nil {
			return nil, fmt.Errorf("--ignore-column %s: %w", sheet.Quote(arg), err)
		}
		s.ignored = append(s.ignored, ref)
	}
	for _, arg := range o.StatusMap {
		if err := s.addStatus(arg); err != nil {
			return nil, fmt.Errorf("--status-map %s: %w", sheet.Quote(arg), err)
		}
	}
	for _, arg := range o.GroupMap {
		if err := s.groupMap.add(arg); err != nil {
			return nil, fmt.Errorf("--group-map %s: %w", sheet.Quote(arg), err)
		}
	}
	for _, arg := range o.Where {
		c, err := parseCondition(arg)
		if err != nil {
			return nil, fmt.Errorf("--where %s: %w", sheet.Quote(arg), err)
		}
		s.conditions = append(s.conditions, c)
	}
	return s, nil
}

func (s *settings) addColumn(arg string) error {
	name, target, ok := strings.Cut(arg, "=")
	if !ok {
		return fmt.Errorf("write FIELD=HEADER or FIELD=N, as in %s.", `--column "email=Login"`)
	}
	fields := readableFields()
	i := slices.IndexFunc(fields, func(f plan.Field) bool { return sheet.WordKey(string(f)) == sheet.WordKey(name) })
	if i < 0 {
		names := make([]string, len(fields))
		for i, f := range fields {
			names[i] = string(f)
		}
		return fmt.Errorf("%s is not a field. Before the = goes one of %s.", sheet.Quote(name), strings.Join(names, ", "))
	}
	if s.maps(fields[i]) && fields[i] != plan.FieldGroups {
		return fmt.Errorf("%s is given twice. Only groups can come from several columns.", fields[i])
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
	if arg == "" || (err == nil && (n < 1 || n > sheet.MaxColumns)) {
		return columnRef{}, fmt.Errorf("give a header, or a column number from 1 to %d.", sheet.MaxColumns)
	}
	if err == nil {
		return columnRef{number: n}, nil
	}
	return columnRef{header: arg, key: sheet.WordKey(arg)}, nil
}

func (s *settings) addStatus(arg string) error {
	i := strings.LastIndexByte(arg, '=')
	if i < 0 {
		return fmt.Errorf("write WORD=STATUS, as in %s.", `--status-map "On leave=keep"`)
	}
	status := plan.Status(strings.ToLower(sheet.Trim(arg[i+1:])))
	switch status {
	case plan.Active, plan.Suspended, plan.Removed, statusSkip:
	case "keep":
		status = ""
	default:
		return fmt.Errorf("%s is not a status. After the = goes %s.", sheet.Quote(arg[i+1:]), statusChoices)
	}
	word := cmp.Or(sheet.WordKey(arg[:i]), sheet.WordKey(blankWord))
	if before, ok := s.statuses[word]; ok && before != status {
		return fmt.Errorf("%s is given two meanings. Keep one.", sheet.Quote(arg[:i]))
	}
	s.statuses[word] = status
	return nil
}
