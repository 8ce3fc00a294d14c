// Package xlsx reads Excel's workbooks, also those with a password, and XML
// Spreadsheet 2003, within the limits of package sheet.
package xlsx

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// workbook is an .xlsx file. excelize's reader will not do: it hides a cell's
// type, stops without an error at damaged XML, finds parts only under their usual
// names, and takes a file's own number formats for built-in ones.
type workbook struct {
	parts    archive
	strings  []richText
	styles   []sheet.CellStyle
	date1904 bool
}

// Open reads a workbook, and chooses the sheet that is the roster.
func Open(data []byte, opts sheet.Options) (*sheet.Grid, error) {
	parts, main, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	w := &workbook{parts: parts}
	tabs, err := w.readIndex(main)
	if err != nil {
		return nil, damaged(err)
	}
	return sheet.ChooseTab(tabs, "sheet", opts)
}

// readIndex reads the list of sheets, and the text and styles that they share.
func (w *workbook) readIndex(main string) ([]sheet.Tab, error) {
	var index struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := decodePart(w.parts, main, &index); err != nil {
		return nil, err
	}
	related, err := w.parts.relations(main)
	if err != nil {
		return nil, err
	}
	w.date1904 = isTrue(index.Properties.Date1904)
	var tabs []sheet.Tab
	seen := map[string]bool{}
	for _, s := range index.Sheets {
		r := related[s.ID]
		if slices.Contains([]string{"chartsheet", "dialogsheet", "xlMacrosheet"}, r.Type) {
			continue
		}
		// One large part, listed many times, would get round the limit on size.
		if seen[r.Target] && r.Target != "" {
			return nil, sheet.ErrDamaged
		}
		seen[r.Target] = true
		tabs = append(tabs, sheet.Tab{
			Name: s.Name, Hidden: s.State != "" && s.State != "visible",
			Open: func() (*sheet.Grid, error) { return w.openSheet(s.Name, r.Target) },
		})
	}
	if w.styles, err = readStyles(w.parts, cmp.Or(related.target("styles"), "/xl/styles.xml")); err != nil {
		return nil, err
	}
	shared, err := w.parts.part(cmp.Or(related.target("sharedStrings"), "/xl/sharedstrings.xml"))
	if err != nil {
		return nil, err
	}
	w.strings, err = readSharedStrings(shared)
	return tabs, err
}

func (w *workbook) openSheet(name, part string) (*sheet.Grid, error) {
	data, err := w.parts.part(part)
	if err != nil {
		return nil, sheet.ErrDamaged
	}
	s := &worksheet{book: w, xml: data, links: map[place]string{}, mergedTo: map[place]int{}, gaps: map[int]position{}}
	if err := s.readTail(part); err != nil {
		return nil, damaged(err)
	}
	return &sheet.Grid{
		Lines:         s.eachLine,
		Size:          bytes.Count(data, []byte("row>")) - bytes.Count(data, []byte("<row>")),
		Format:        "xlsx",
		Sheet:         name,
		Workbook:      true,
		Date1904:      w.date1904,
		HiddenColumns: &s.hiddenColumns,
	}, nil
}
