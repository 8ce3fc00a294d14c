package sheet

// cell is a cell of a workbook or a web page, which has a place of its own.
type cell struct {
	// column counts from 0.
	column int
	text   string
	mark   Mark
	// lastRow is the last row that a merged cell spans, or 0.
	lastRow int
}

// lineBuilder puts cells in lines, for one pass over a sheet, and holds them to the limits.
type lineBuilder struct {
	line Line
	// merged holds, by column, the cells that span rows and so are cells of each of them.
	merged map[int]cell
	size   int
}

func (b *lineBuilder) start(number int, hidden bool) {
	b.line = Line{Number: number, Cells: b.line.Cells[:0], Hidden: hidden}
}

func (b *lineBuilder) put(c cell) error {
	if Trim(c.text) == "" {
		return nil
	}
	if c.column >= MaxColumns {
		return tooManyColumns(b.line.Number)
	}
	if err := checkCell(c.text, b.line.Number, c.column); err != nil {
		return err
	}
	if c.lastRow > b.line.Number && b.merged[c.column].lastRow < b.line.Number {
		if b.merged == nil {
			b.merged = map[int]cell{}
		}
		b.merged[c.column] = c
	}
	b.set(c)
	return nil
}

func (b *lineBuilder) set(c cell) {
	l := &b.line
	for len(l.Cells) <= c.column {
		l.Cells = append(l.Cells, "")
	}
	l.Cells[c.column] = c.text
	if c.mark != (Mark{}) {
		if l.Marks == nil {
			l.Marks = map[int]Mark{}
		}
		l.Marks[c.column] = c.mark
	}
}

// finish yields the line if it holds something, and reports whether to go on.
func (b *lineBuilder) finish(yield func(Line, error) bool) bool {
	if len(b.line.Cells) == 0 {
		return true
	}
	for column, c := range b.merged {
		if c.lastRow < b.line.Number {
			delete(b.merged, column)
		} else {
			b.set(c)
		}
	}
	// Cells share their text, so a small file can hold any amount of it.
	for _, text := range b.line.Cells {
		b.size += len(text)
	}
	if b.size > maxBytes {
		yield(Line{}, errUnpacksHuge)
		return false
	}
	return yield(b.line, nil)
}
