package web

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/textproto"
	"path"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/plaintext"
)

var errBadMHTML = errors.New("this single-file web page (MHTML) is damaged or cut short. Get a fresh copy, or open it in Excel and save it as .xlsx.")

// mimePart is a page or a stylesheet of a single-file web page.
type mimePart struct {
	kind, charset string
	data          []byte
}

// OpenMHTML reads the tables of all the pages in a single-file web page, which
// has one for each sheet.
func OpenMHTML(data []byte, opts sheet.Options) (*sheet.Grid, error) {
	parts, err := readMIME(data)
	if err != nil {
		return nil, errBadMHTML
	}
	p := newPage(&sheet.Grid{})
	p.text.Grow(len(data))
	for _, part := range parts {
		if part.kind == "text/css" {
			p.styles.read(string(part.data))
		}
	}
	for _, part := range parts {
		if part.kind != "text/html" {
			continue
		}
		declared := plaintext.DeclaredEncoding(part.data)
		if declared.Codec == nil {
			declared, _ = plaintext.EncodingNamed(part.charset)
		}
		text, err := plaintext.Decode(p.file, part.data, declared, opts)
		if err != nil {
			return nil, err
		}
		if err := p.read(text); err != nil {
			return nil, err
		}
		p.file.Notes = slices.Compact(p.file.Notes)
	}
	return p.choose(opts)
}

func readMIME(data []byte) ([]mimePart, error) {
	body := bufio.NewReader(bytes.NewReader(bytes.TrimLeft(data, plaintext.BOM+" \t\r\n")))
	header, err := textproto.NewReader(body).ReadMIMEHeader()
	if err != nil {
		return nil, err
	}
	_, params, _ := mime.ParseMediaType(header.Get("Content-Type")) // A bad one has no boundary.
	if params["boundary"] == "" {
		return appendPart(nil, header, body)
	}
	var parts []mimePart
	for r := multipart.NewReader(body, params["boundary"]); ; {
		part, err := r.NextRawPart()
		if err == io.EOF { //nolint:errorlint // Only the proper end is a bare EOF. A file that is cut short wraps it.
			return parts, nil
		} else if err != nil {
			return nil, err
		}
		if parts, err = appendPart(parts, part.Header, part); err != nil {
			return nil, err
		}
	}
}

func appendPart(parts []mimePart, header textproto.MIMEHeader, body io.Reader) ([]mimePart, error) {
	kind, params, _ := mime.ParseMediaType(header.Get("Content-Type")) // A bad one is neither of these.
	// Excel draws the tabs of its sheets as a table.
	if (kind != "text/html" && kind != "text/css") || path.Base(header.Get("Content-Location")) == "tabstrip.htm" {
		return parts, nil
	}
	switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
	case "quoted-printable":
		body = quotedprintable.NewReader(body)
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	}
	data, err := io.ReadAll(body)
	return append(parts, mimePart{kind, params["charset"], data}), err
}
