package csvio

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gocarina/gocsv"
	"github.com/xuri/excelize/v2"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// WriteRoster writes rows as CSV under the canonical headers of fields, or of
// all fields if that is nil. Totals lines and repeated headers are left out.
func WriteRoster(w io.Writer, rows []plan.Row, fields []plan.Field) error {
	t := NewTable(w)
	if err := marshalRoster(rows, fields, t.Write); err != nil {
		return err
	}
	return t.Flush()
}

// WriteWorkbook is [WriteRoster] for .xlsx. Every cell is text, so that IDs
// keep their zeros and nothing is a formula.
func WriteWorkbook(w io.Writer, rows []plan.Row, fields []plan.Field) error {
	book := excelize.NewFile()
	defer book.Close()
	write, stream, err := startSheet(book)
	if err != nil {
		return err
	}
	if err := marshalRoster(rows, fields, write); err != nil {
		return err
	}
	if err := stream.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

// startSheet sets up the roster's sheet, and returns the function that adds a line to it.
func startSheet(book *excelize.File) (func(...string) error, *excelize.StreamWriter, error) {
	const name, textFormat = "Roster", 49
	if err := book.SetSheetName(book.GetSheetName(0), name); err != nil {
		return nil, nil, err
	}
	style, err := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err != nil {
		return nil, nil, err
	}
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return nil, nil, err
	}
	// Whole columns are text, so that an ID typed in later keeps its zeros too.
	columns := len(values.CanonicalFields())
	if err := stream.SetColStyle(1, columns, style); err != nil {
		return nil, nil, err
	}
	if err := stream.SetColWidth(1, columns, 24); err != nil {
		return nil, nil, err
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return nil, nil, err
	}
	row := 0
	return func(cells ...string) error {
		line := make([]any, len(cells))
		for i, c := range cells {
			if strings.HasPrefix(c, "'") {
				c = "'" + c // The reader takes one off.
			}
			if c != "" {
				line[i] = excelize.Cell{StyleID: style, Value: sheet.Printable(c)}
			}
		}
		row++
		return stream.SetRow("A"+strconv.Itoa(row), line)
	}, stream, nil
}

// marshalRoster passes the header and then each person's cells to write.
func marshalRoster(rows []plan.Row, fields []plan.Field, write func(...string) error) error {
	all := values.CanonicalFields()
	if fields == nil {
		fields = all
	}
	out := &lineWriter{write: write}
	for _, f := range fields {
		i := slices.Index(all, f)
		if i < 0 {
			return fmt.Errorf("%q is not a roster column", f)
		}
		out.keep = append(out.keep, i)
	}
	return marshal(out, rows, func(r *plan.Row) (record, bool) {
		return recordOf(r), r.Skip != plan.CodeNotAPerson
	})
}

// result is a line of results.csv.
type result struct {
	Row        string `csv:"row"`
	Email      string `csv:"email"`
	MemberID   string `csv:"member_id"`
	Action     string `csv:"action"`
	Outcome    string `csv:"outcome"`
	Code       string `csv:"code"`
	Detail     string `csv:"detail"`
	FinishedAt string `csv:"finished_at"`
	File       string `csv:"file"`
}

// WriteResults writes a run's results, or a plan in the same columns, as CSV.
// If the roster had several files, a last column names each line's.
func WriteResults(w io.Writer, lines []plan.Line) error {
	t := NewTable(w)
	out := &lineWriter{write: t.Write}
	if !slices.ContainsFunc(lines, func(l plan.Line) bool { return l.File != "" }) {
		out.keep = []int{0, 1, 2, 3, 4, 5, 6, 7}
	}
	err := marshal(out, lines, func(l *plan.Line) (result, bool) {
		r := result{
			Email: l.Email, MemberID: l.MemberID, Action: l.Action,
			Outcome: string(l.Outcome), Code: string(l.Code), Detail: l.Detail, File: l.File,
		}
		if l.Row != 0 {
			r.Row = strconv.Itoa(l.Row)
		}
		if !l.FinishedAt.IsZero() {
			r.FinishedAt = l.FinishedAt.Format(time.RFC3339)
		}
		return r, true
	})
	if err != nil {
		return err
	}
	return t.Flush()
}

// batchSize is how many lines gocsv gets at a time, which keeps memory flat.
const batchSize = 1024

// marshal writes T's header, then a line for each item that convert accepts.
func marshal[S, T any](out gocsv.CSVWriter, items []S, convert func(*S) (T, bool)) error {
	batch := make([]T, 0, batchSize)
	if err := gocsv.MarshalCSV(batch, out); err != nil {
		return err
	}
	for chunk := range slices.Chunk(items, batchSize) {
		batch = batch[:0]
		for i := range chunk {
			if line, ok := convert(&chunk[i]); ok {
				batch = append(batch, line)
			}
		}
		if err := gocsv.MarshalCSVWithoutHeaders(batch, out); err != nil {
			return err
		}
	}
	return nil
}

// lineWriter takes gocsv's lines and passes on the columns in keep, or all if
// that is nil.
type lineWriter struct {
	write func(...string) error
	keep  []int
	cells []string
}

func (l *lineWriter) Write(line []string) error {
	if l.keep == nil {
		return l.write(line...)
	}
	l.cells = l.cells[:0]
	for _, i := range l.keep {
		l.cells = append(l.cells, line[i])
	}
	return l.write(l.cells...)
}

func (*lineWriter) Flush()       {}
func (*lineWriter) Error() error { return nil }
