package sheet

// cellStyle is as much of a cell's looks as changes what it means.
type cellStyle struct {
	format numberFormat
	struck bool
}

// Strike says how much of a cell's text is crossed out.
type Strike uint8

// The degrees of Strike.
const (
	NotStruck Strike = iota
	PartlyStruck
	Struck
)

// runs is the set of ways in which the stretches of a cell's text are written.
type runs uint8

const (
	plainRun runs = 1 << iota
	struckRun
	// cellRun has no font of its own, and so is written as its cell is.
	cellRun
)

func runOf(struck bool) runs {
	if struck {
		return struckRun
	}
	return plainRun
}

// strike judges the runs of a cell whose own font is struck or not.
func (r runs) strike(cellStruck bool) Strike {
	if r&cellRun != 0 {
		r |= runOf(cellStruck)
	}
	switch {
	case r&struckRun == 0:
		return NotStruck
	case r&plainRun != 0:
		return PartlyStruck
	}
	return Struck
}
