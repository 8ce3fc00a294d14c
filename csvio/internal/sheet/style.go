package sheet

// CellStyle is as much of a cell's looks as changes what it means.
type CellStyle struct {
	Format NumberFormat
	Struck bool
}

// Strike says how much of a cell's text is crossed out.
type Strike uint8

// The degrees of Strike.
const (
	NotStruck Strike = iota
	PartlyStruck
	Struck
)

// Runs is the set of ways in which the stretches of a cell's text are written.
type Runs uint8

// The kinds of run.
const (
	PlainRun Runs = 1 << iota
	StruckRun
	// CellRun has no font of its own, and so is written as its cell is.
	CellRun
)

// RunOf returns the kind of a run of text that has a font of its own.
func RunOf(struck bool) Runs {
	if struck {
		return StruckRun
	}
	return PlainRun
}

// Strike judges the runs of a cell whose own font is struck or not.
func (r Runs) Strike(cellStruck bool) Strike {
	if r&CellRun != 0 {
		r |= RunOf(cellStruck)
	}
	switch {
	case r&StruckRun == 0:
		return NotStruck
	case r&PlainRun != 0:
		return PartlyStruck
	}
	return Struck
}
