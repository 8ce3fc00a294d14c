package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io"
	"net/url"
	"path"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// archive is the ZIP file around a workbook's parts, by partKey. Parts are
// unpacked in memory, so that no salary is left in a temporary file.
type archive map[string]*zip.File

// partKey is the form in which the names of parts are compared: Excel takes
// them in any case, escaped or not, and with either slash.
func partKey(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return path.Clean("/" + strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

// openArchive refuses a ZIP file that is too large to unpack, or is something
// else than a workbook. It returns the name of the workbook's main part.
func openArchive(data []byte) (archive, string, error) {
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, "", sheet.ErrDamaged
	}
	a := archive{}
	var size uint64
	for _, f := range zipped.File {
		// archive/zip holds each part to its declared size.
		size += min(f.UncompressedSize64, sheet.MaxBytes+1)
		a[partKey(f.Name)] = f
	}
	if a["/xl/workbook.xml"] == nil {
		if err := otherArchive(zipped); err != nil {
			return nil, "", err
		}
	}
	if size > sheet.MaxBytes {
		return nil, "", sheet.ErrUnpacksHuge
	}
	root, err := a.relations("")
	if err != nil {
		return nil, "", damaged(err)
	}
	for _, main := range []string{root.target("officeDocument"), "/xl/workbook.xml"} {
		if a[main] != nil {
			return a, main, nil
		}
	}
	if len(root) > 0 {
		return nil, "", sheet.ErrDamaged
	}
	return nil, "", sheet.Unsupported("a ZIP archive", "Unpack it, and pass the roster inside.")
}

// otherArchive names the other kinds of document that are ZIP files.
func otherArchive(zipped *zip.Reader) error {
	for _, f := range zipped.File {
		switch name := partKey(f.Name); {
		case name == "/xl/workbook.bin":
			return sheet.Unsupported("a binary Excel workbook (.xlsb)", sheet.SaveAs)
		case name == "/content.xml", name == "/mimetype":
			return sheet.Unsupported("an OpenDocument file (.ods)", sheet.SaveAs)
		case path.Ext(name) == ".iwa", path.Base(name) == "index.zip":
			return sheet.Unsupported("an Apple Numbers file (.numbers)", "In Numbers, choose File > Export To > Excel or CSV.")
		case name == "/word/document.xml":
			return sheet.Unsupported("a Word document", sheet.CopyTable)
		case name == "/ppt/presentation.xml":
			return sheet.Unsupported("a PowerPoint presentation", sheet.CopyTable)
		}
	}
	return nil
}

// part returns an XML file of the archive in UTF-8, or nil if there is none.
func (a archive) part(key string) ([]byte, error) {
	f := a[key]
	if f == nil {
		return nil, nil
	}
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	data := bytes.NewBuffer(make([]byte, 0, f.UncompressedSize64+bytes.MinRead))
	if _, err := io.Copy(data, r); err != nil {
		return nil, err
	}
	return xmlAsUTF8(data.Bytes())
}

// decodePart reads a part into v, which a missing part leaves as it is.
func decodePart[T any](a archive, key string, v *T) error {
	data, err := a.part(key)
	if err != nil || len(data) == 0 {
		return err
	}
	return xml.NewTokenDecoder(newDecoder(bytes.NewReader(data))).Decode(v)
}

// relation points from one part of a workbook to another, or to a link's target.
type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// relations are what one part points to, by ID.
type relations map[string]relation

// relations returns those of a part. The archive itself is the part "".
func (a archive) relations(part string) (relations, error) {
	dir, name := path.Split(part)
	var list struct {
		Relations []relation `xml:"Relationship"`
	}
	if err := decodePart(a, path.Join("/", dir, "_rels", name+".rels"), &list); err != nil {
		return nil, err
	}
	byID := make(relations, len(list.Relations))
	for _, r := range list.Relations {
		if r.Type = path.Base(r.Type); r.Type != "hyperlink" {
			fromRoot := partKey(r.Target)
			if strings.IndexAny(r.Target, `/\`) == 0 {
				r.Target = fromRoot
			} else if r.Target = partKey(dir + r.Target); a[r.Target] == nil {
				r.Target = fromRoot // Some programs leave out the first slash.
			}
		}
		byID[r.ID] = r
	}
	return byID, nil
}

// target returns the part of a type, or "".
func (rs relations) target(kind string) string {
	for _, r := range rs {
		if r.Type == kind {
			return r.Target
		}
	}
	return ""
}
