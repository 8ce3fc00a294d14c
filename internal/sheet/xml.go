package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"unicode/utf8"
)

// xmlAsUTF8 decodes a part of a workbook by what it shows or declares.
func xmlAsUTF8(data []byte) ([]byte, error) {
	enc, name, data := markedEncoding(data)
	if enc == nil {
		enc, name = unmarkedUTF16(data)
	}
	if enc == nil && !utf8.Valid(data) {
		declared := declaredEncoding(data)
		enc, name = declared.codec, declared.name
	}
	if enc == nil || name == nameUTF8 {
		return data, nil
	}
	return enc.NewDecoder().Bytes(data)
}

// newXMLDecoder reads XML that is UTF-8 by now, whatever it declares.
func newXMLDecoder(r io.Reader) *xml.Decoder {
	d := xml.NewDecoder(r)
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return d
}

// eachElement visits each start tag. data need not be a whole document.
func eachElement(data []byte, visit func(*xml.Decoder, xml.StartElement) error) error {
	d := newXMLDecoder(bytes.NewReader(data))
	for {
		token, err := d.RawToken()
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
