package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// workbook is an .xlsx file. excelize unpacks it and reads its styles.
type workbook struct {
	file     *excelize.File
	tabs     []tab
	strings  []string
	date1904 bool
	formats  map[int]numberFormat
}

// tab is a sheet as the workbook lists it.
type tab struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	part  string
}

// relation points from one part of a workbook to another, or to a link's target.
type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func openWorkbook(data []byte, opts Options) (*Grid, error) {
	// With equal limits nothing is unpacked to disk, so there is nothing to
	// close, and no salary is left in a temporary file.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, errDamaged
	}
	w := &workbook{file: file, formats: map[int]numberFormat{}}
	if err := w.readIndex(); err != nil {
		return nil, errDamaged
	}
	if opts.Sheet == "" {
		return w.findSheet(opts)
	}
	for _, t := range w.tabs {
		if strings.EqualFold(Clean(t.Name), Clean(opts.Sheet)) {
			return w.openSheet(t)
		}
	}
	return nil, fmt.Errorf("there is no sheet %s. Pass --sheet with one of %s.", Quote(opts.Sheet), tabNames(w.tabs))
}

// part returns a file of the archive, or nil.
func (w *workbook) part(name string) []byte {
	stored, _ := w.file.Pkg.Load(name)
	data, _ := stored.([]byte)
	return data
}

// relations returns what a part points to, by ID. The archive itself is the part "".
func (w *workbook) relations(part string) (map[string]relation, error) {
	dir, name := path.Split(part)
	var list struct {
		Relations []relation `xml:"Relationship"`
	}
	if data := w.part(dir + "_rels/" + name + ".rels"); data != nil {
		if err := xml.Unmarshal(data, &list); err != nil {
			return nil, err
		}
	}
	byID := make(map[string]relation, len(list.Relations))
	for _, r := range list.Relations {
		if path.Base(r.Type) != "hyperlink" {
			if !path.IsAbs(r.Target) {
				r.Target = path.Join(dir, r.Target)
			}
			r.Target = strings.TrimPrefix(r.Target, "/")
		}
		byID[r.ID] = r
	}
	return byID, nil
}

func targetOf(relations map[string]relation, kind string) string {
	for _, r := range relations {
		if path.Base(r.Type) == kind {
			return r.Target
		}
	}
	return ""
}

// readIndex reads the list of sheets and the text that they share.
func (w *workbook) readIndex() error {
	root, err := w.relations("")
	if err != nil {
		return err
	}
	main := targetOf(root, "officeDocument")
	var index struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Tabs []tab `xml:"sheets>sheet"`
	}
	if err := xml.Unmarshal(w.part(main), &index); err != nil {
		return err
	}
	parts, err := w.relations(main)
	if err != nil {
		return err
	}
	w.date1904 = isTrue(index.Properties.Date1904)
	for _, t := range index.Tabs {
		if r := parts[t.ID]; !slices.Contains([]string{"chartsheet", "dialogsheet", "xlMacrosheet"}, path.Base(r.Type)) {
			t.part = r.Target
			w.tabs = append(w.tabs, t)
		}
	}
	shared := w.part(targetOf(parts, "sharedStrings"))
	if shared == nil {
		shared = w.part("xl/sharedStrings.xml") // excelize files it here, however it is spelled.
	}
	w.strings, err = readSharedStrings(shared)
	return err
}

// findSheet opens the one visible sheet that looks most right.
func (w *workbook) findSheet(opts Options) (*Grid, error) {
	visible := slices.DeleteFunc(slices.Clone(w.tabs), func(t tab) bool { return t.State != "" && t.State != "visible" })
	var best *Grid
	var bestLook Look
	var rivals, filled []tab
	for _, t := range visible {
		g, err := w.openSheet(t)
		if err != nil {
			return nil, err
		}
		top, err := g.Top()
		if errors.Is(err, errDamaged) {
			return nil, err
		}
		l := opts.Look(top)
		if err != nil {
			l = max(l, LooksOther) // It is over a limit, which matters only if it is chosen.
		}
		if l > LooksEmpty {
			filled = append(filled, t)
		}
		if best == nil || l > bestLook {
			best, bestLook, rivals = g, l, nil
		}
		if l == bestLook {
			rivals = append(rivals, t)
		}
	}
	switch {
	case len(filled) == 0 && len(visible) < len(w.tabs):
		return nil, fmt.Errorf("no visible sheet holds anything. To read a hidden one, pass --sheet with one of %s.", tabNames(w.tabs))
	case best == nil:
		return nil, ErrEmpty
	case len(filled) <= 1:
		return best, nil
	case bestLook == LooksOther:
		return nil, fmt.Errorf("no sheet has a header that says who a row is about. Pass --sheet with one of %s.", tabNames(filled))
	case len(rivals) > 1:
		return nil, fmt.Errorf("%d sheets look like a roster. Pass --sheet with one of %s.", len(rivals), tabNames(rivals))
	}
	others := slices.DeleteFunc(filled, func(t tab) bool { return t == rivals[0] })
	best.Notef("Only the sheet %s was read, not %s. To read another, pass --sheet.", Quote(rivals[0].Name), tabNames(others))
	return best, nil
}

func tabNames(tabs []tab) string {
	names := make([]string, len(tabs))
	for i, t := range tabs {
		names[i] = t.Name
	}
	return QuoteAll(names)
}
