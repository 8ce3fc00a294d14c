package sheet

// readStyles returns a workbook's cell styles, by the number that cells give.
func readStyles(parts archive, key string) ([]cellStyle, error) {
	var file struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Fonts []struct {
			Strike *struct {
				Value string `xml:"val,attr"`
			} `xml:"strike"`
		} `xml:"fonts>font"`
		Styles []struct {
			Format int `xml:"numFmtId,attr"`
			Font   int `xml:"fontId,attr"`
		} `xml:"cellXfs>xf"`
	}
	if err := decodePart(parts, key, &file); err != nil {
		return nil, err
	}
	// A file's own formats count whatever their IDs: SheetJS numbers them from 60.
	own := map[int]numberFormat{}
	for _, f := range file.Formats {
		own[f.ID] = parseNumberFormat(f.Code)
	}
	styles := make([]cellStyle, len(file.Styles))
	for i, s := range file.Styles {
		format, ok := own[s.Format]
		if !ok {
			format.date = isBuiltInDate(s.Format)
		}
		styles[i].format = format
		if s.Font >= 0 && s.Font < len(file.Fonts) && file.Fonts[s.Font].Strike != nil {
			styles[i].struck = isOn(file.Fonts[s.Font].Strike.Value)
		}
	}
	return styles, nil
}

// isBuiltInDate knows the Western and the East Asian date formats.
func isBuiltInDate(id int) bool {
	return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58)
}

// isOn reads the value of a font's switch, which is on if it has none.
func isOn(value string) bool { return value == "" || isTrue(value) }
