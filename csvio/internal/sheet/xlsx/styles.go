package xlsx

import (
	"encoding/xml"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// readStyles returns a workbook's cell styles, by the number that cells give.
func readStyles(parts archive, key string) ([]sheet.CellStyle, error) {
	var file struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Fonts  styleList `xml:"fonts"`
		Styles styleList `xml:"cellXfs"`
	}
	if err := decodePart(parts, key, &file); err != nil {
		return nil, err
	}
	// A file's own formats count whatever their IDs: SheetJS numbers them from 60.
	own := map[int]sheet.NumberFormat{}
	for _, f := range file.Formats {
		own[f.ID] = sheet.ParseNumberFormat(f.Code)
	}
	fonts := file.Fonts.items()
	var styles []sheet.CellStyle
	for _, s := range file.Styles.items() {
		format, ok := own[s.Format]
		if !ok {
			format.Date = isBuiltInDate(s.Format)
		}
		struck := s.Font >= 0 && s.Font < len(fonts) && fonts[s.Font].Strike != nil && isOn(fonts[s.Font].Strike.Value)
		styles = append(styles, sheet.CellStyle{Format: format, Struck: struck})
	}
	return styles, nil
}

// styleList is a list of fonts or of cell styles, which count by their places.
type styleList struct {
	Items []styleItem `xml:",any"`
}

type styleItem struct {
	XMLName xml.Name
	Format  int `xml:"numFmtId,attr"`
	Font    int `xml:"fontId,attr"`
	Strike  *struct {
		Value string `xml:"val,attr"`
	} `xml:"strike"`
	// Fallback is the standard form of an item that a program has its own form of.
	Fallback *styleList `xml:"Fallback"`
}

func (l styleList) items() []styleItem {
	var items []styleItem
	for _, item := range l.Items {
		if item.Fallback != nil {
			items = append(items, item.Fallback.Items...)
		} else if item.XMLName.Local == "font" || item.XMLName.Local == "xf" {
			items = append(items, item)
		}
	}
	return items
}

// isBuiltInDate knows the Western and the East Asian date formats.
func isBuiltInDate(id int) bool {
	return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58)
}

// isOn reads the value of a font's switch, which is on if it has none.
func isOn(value string) bool { return value == "" || isTrue(value) }
