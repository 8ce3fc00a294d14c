package sheet

// Cell is a cell of a workbook or a web page, which has a place of its own.
type Cell struct {
	// Column counts from 0.
	Column int
	Text   string
	Mark   Mark
	// LastRow is the last row that a merged cell spans, or 0.
	LastRow int
}

// LineBuilder puts cells in lines, for one pass over a sheet, and holds them to the limits.
type LineBuilder struct {
	Line Line
	// merged holds, by column, the cells that span rows and so are cells of each of them.
	merged map[int]Cell
	size   int
}

// Start begins a line, in the memory of the one before.
func (b *LineBuilder) Start(number int, hidden bool) {
	b.Line = Line{Number: number, Cells: b.Line.Cells[:0], Hidden: hidden}
}

// Put adds a cell to the line, unless it is blank.
func (b *LineBuilder) Put(c Cell) error {
	if Trim(c.Text) == "" {
		return nil
	}
	if c.Column >= MaxColumns {
		return TooManyColumns(b.Line.Number)
	}
	if err := CheckCell(c.Text, b.Line.Number, c.Column); err != nil {
		return err
	}
	if c.LastRow > b.Line.Number && b.merged[c.Column].LastRow < b.Line.Number {
		if b.merged == nil {
			b.merged = map[int]Cell{}
		}
		b.merged[c.Column] = c
	}
	b.set(c)
	return nil
}

func (b *LineBuilder) set(c Cell) {
	l := &b.Line
	for len(l.Cells) <= c.Column {
		l.Cells = append(l.Cells, "")
	}
	l.Cells[c.Column] = c.Text
	if c.Mark != (Mark{}) {
		if l.Marks == nil {
			l.Marks = map[int]Mark{}
		}
		l.Marks[c.Column] = c.Mark
	}
}

// Finish yields the line if it holds something, and reports whether to go on.
func (b *LineBuilder) Finish(yield func(Line, error) bool) bool {
	if len(b.Line.Cells) == 0 {
		return true
	}
	for column, c := range b.merged {
		if c.LastRow < b.Line.Number {
			delete(b.merged, column)
		} else {
			b.set(c)
		}
	}
	// Cells share their text, so a small file can hold any amount of it.
	for _, text := range b.Line.Cells {
		b.size += len(text)
	}
	if b.size > MaxBytes {
		yield(Line{}, ErrUnpacksHuge)
		return false
	}
	return yield(b.Line, nil)
}
