package csvio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/plaintext"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// settings are Options, checked and parsed.
type settings struct {
	file       sheet.Options
	dateOrder  values.DateOrder
	hiddenRows string
	columns.Choices
	// status is what the planner will take a blank status for.
	status     plan.Status
	conditions []condition
	groupMap   values.GroupMap
}

func (o Options) parse() (*settings, error) {
	s := &settings{
		file:       sheet.Options{Sheet: o.Sheet, Password: o.Password},
		dateOrder:  values.DateOrder(strings.ToLower(o.DateOrder)),
		hiddenRows: strings.ToLower(o.HiddenRows),
		status:     plan.Status(o.Status),
		Choices:    columns.Choices{Statuses: values.StatusMap{}, Today: cmp.Or(o.AsOf, plan.DateOf(time.Now()))},
		groupMap:   values.GroupMap{},
	}
	if !slices.Contains([]values.DateOrder{"", values.DayFirst, values.MonthFirst, values.YearFirst}, s.dateOrder) {
		return nil, fmt.Errorf("--date-order %s: use dmy, mdy or ymd.", sheet.Quote(o.DateOrder))
	}
	if !slices.Contains([]string{"", "include", "skip"}, s.hiddenRows) {
		return nil, fmt.Errorf("--hidden-rows %s: use include or skip.", sheet.Quote(o.HiddenRows))
	}
	if o.Encoding != "" {
		var ok bool
		if s.file.Encoding, ok = plaintext.EncodingNamed(o.Encoding); !ok {
			return nil, fmt.Errorf("--encoding %s: no such encoding. Use a name such as utf-8, utf-16le, windows-1250, windows-1251, windows-1252, macintosh or shift_jis.", sheet.Quote(o.Encoding))
		}
	}
	for _, arg := range o.Columns {
		if err := s.AddColumn(arg); err != nil {
			return nil, fmt.Errorf("--column %s: %w", sheet.Quote(arg), err)
		}
	}
	for _, arg := range o.IgnoreColumns {
		ref, err := columns.ParseRef(arg)
		if err != nil {
			return nil, fmt.Errorf("--ignore-column %s: %w", sheet.Quote(arg), err)
		}
		s.Ignored = append(s.Ignored, ref)
	}
	for _, arg := range o.StatusMap {
		if err := s.Statuses.Add(arg); err != nil {
			return nil, fmt.Errorf("--status-map %s: %w", sheet.Quote(arg), err)
		}
	}
	for _, arg := range o.GroupMap {
		if err := s.groupMap.Add(arg); err != nil {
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
