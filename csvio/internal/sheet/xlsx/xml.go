package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/plaintext"
)

// xmlAsUTF8 decodes a part of a workbook by what it shows or declares.
func xmlAsUTF8(data []byte) ([]byte, error) {
	enc, name, data := plaintext.MarkedEncoding(data)
	if enc == nil {
		enc, name = plaintext.UnmarkedUTF16(data)
	}
	if enc == nil && !utf8.Valid(data) {
		declared := plaintext.DeclaredEncoding(data)
		enc, name = declared.Codec, declared.Name
	}
	if enc == nil || name == plaintext.NameUTF8 {
		return data, nil
	}
	return enc.NewDecoder().Bytes(data)
}

// decoder reads the tokens of XML, and refuses tags that nest too deeply.
type decoder struct {
	raw   *xml.Decoder
	depth int
}

// newDecoder reads XML that is UTF-8 by now, whatever it declares.
func newDecoder(r io.Reader) *decoder {
	d := xml.NewDecoder(r)
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return &decoder{raw: d}
}

// Token is [xml.Decoder.RawToken] within the limit on nesting.
func (d *decoder) Token() (xml.Token, error) {
	token, err := d.raw.RawToken()
	switch token.(type) {
	case xml.StartElement:
		if d.depth++; d.depth > sheet.MaxDepth {
			return nil, sheet.ErrTooDeep
		}
	case xml.EndElement:
		d.depth = max(d.depth-1, 0) // A decoder may start in the middle of a part.
	}
	return token, err
}

// damaged words an error in a workbook's XML for the admin.
func damaged(err error) error {
	if errors.Is(err, sheet.ErrTooDeep) {
		return sheet.ErrTooDeep
	}
	return sheet.ErrDamaged
}

// eachElement visits each start tag. data need not be a whole document.
func eachElement(data []byte, visit func(*decoder, xml.StartElement) error) error {
	d := newDecoder(bytes.NewReader(data))
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if e, ok := token.(xml.StartElement); ok {
			if err := visit(d, e); err != nil {
				return err
			}
		}
	}
}

func attr(e xml.StartElement, name string) string {
	if i := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return e.Attr[i].Value
	}
	return ""
}

func isTrue(s string) bool { return s == "1" || s == "true" }
