package sheet

import "golang.org/x/text/encoding"

// Options settle what a file leaves open. Sense and Look are required.
type Options struct {
	// Sheet is the name of a workbook's sheet, or blank for the likeliest.
	Sheet string
	// Encoding is zero for the one that the file shows.
	Encoding Encoding
	// Password is called only for a workbook that needs one. It may be nil.
	Password func() (string, error)

	// Sense scores the top of a text file as one separator cuts it.
	Sense func(top []Line) Sense
	// Look judges the top of a sheet.
	Look func(top []Line) Look
}

// Sense is how much sense some lines make to the caller.
type Sense struct {
	// Headers counts the headers that it knows, and Width the cells of their line.
	Headers, Width int
	// Keys counts the lines with a cell that holds a value of a known kind, and nothing else.
	Keys int
}

// Look is how much a sheet looks like the table that the caller wants.
type Look int

// The looks, from worst to best.
const (
	LooksEmpty Look = iota
	LooksOther
	// LooksLikeHeader is the right header with nothing under it.
	LooksLikeHeader
	LooksRight
)

// Encoding is a text encoding with its usual name.
type Encoding struct {
	Codec encoding.Encoding
	Name  string
}
