package plan

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"

	fastjson "github.com/segmentio/encoding/json"
)

// A saved plan is one JSON object. Its first line gives the format, the version
// the SHA-256 of all the lines after it, and any stamp; the second holds the header,
// and each further line an entry. Carriage returns are not hashed, so that a plan
// survives being mailed or checked out on Windows.
const (
	fileStart    = `{"format":"rosterbox-plan"`
	fileVersion  = 3
	stampPattern = `[\w :.-]{1,60}`
)

var firstLinePattern = regexp.MustCompile(`^` + regexp.QuoteMeta(fileStart) + `,"version":(\d{1,9}),"checksum":"([0-9a-f]{64})",(?:"stamp":"(` + stampPattern + `)",)?\r?\n`)

// ErrEdited is the error for a saved plan that is not as it was written.
var ErrEdited = errors.New("the plan was edited or damaged after it was saved, so it may not be what was reviewed. Change the roster instead, and make a new plan")

// Encode writes the plan in its saved form, and returns its checksum.
func (p *Plan) Encode(w io.Writer) (checksum string, err error) {
	var body bytes.Buffer
	if err := p.writeBody(&body); err != nil {
		return "", err
	}
	checksum = sum(body.Bytes())
	firstLine := fmt.Sprintf(`%s,"version":%d,"checksum":%q,`, fileStart, fileVersion, checksum)
	if p.Stamp != "" {
		firstLine += fmt.Sprintf(`"stamp":%q,`, p.Stamp)
	}
	if firstLine += "\n"; !firstLinePattern.MatchString(firstLine) {
		return "", fmt.Errorf("the plan's stamp %q is too long, or has a character that is not allowed", p.Stamp)
	}
	if _, err := io.WriteString(w, firstLine); err != nil {
		return "", err
	}
	_, err = body.WriteTo(w)
	return checksum, err
}

// writeBody writes all but the first line, to a writer that cannot fail.
func (p *Plan) writeBody(w io.Writer) error {
	var line bytes.Buffer
	enc := json.NewEncoder(&line)
	enc.SetEscapeHTML(false)
	// Most entries of a large plan hold only text. This encoder is quicker at
	// those, but does not know the omitzero that the others need.
	fast := fastjson.NewEncoder(&line)
	fast.SetEscapeHTML(false)
	line.WriteString(`"plan":`)
	if err := enc.Encode(&p.Header); err != nil {
		return err
	}
	line.WriteString(",\"entries\":[\n")
	for i := range p.Entries {
		if i > 0 {
			line.Truncate(line.Len() - 1)
			line.WriteString(",\n")
		}
		_, _ = line.WriteTo(w)
		encode := enc.Encode
		if p.Entries[i].isOnlyText() {
			encode = fast.Encode
		}
		if err := encode(&p.Entries[i]); err != nil {
			return err
		}
	}
	line.WriteString("]}\n")
	_, err := line.WriteTo(w)
	return err
}

func (e *Entry) isOnlyText() bool {
	changes := e.Before != nil || e.Steps != nil || e.Removal != nil
	return !changes && e.Answers == nil && e.Exceptions == nil
}

// fingerprint is what [Decode] will give the plan once it is saved. A plan that
// cannot be saved has none.
func (p *Plan) fingerprint() string {
	hash := sha256.New()
	if p.writeBody(hash) != nil {
		return ""
	}
	return shorten(hex.EncodeToString(hash.Sum(nil)))
}

// shorten makes a checksum short enough to read out on the phone.
func shorten(checksum string) string {
	return checksum[:4] + "-" + checksum[4:8] + "-" + checksum[8:12]
}

func sum(body []byte) string {
	hash := sha256.New()
	for part := range bytes.SplitSeq(body, []byte{'\r'}) {
		hash.Write(part)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// Decode reads a saved plan, and returns it with its checksum.
func Decode(data []byte) (p *Plan, checksum string, err error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	first := firstLinePattern.FindSubmatch(data[:min(len(data), 200)])
	switch {
	case first == nil && bytes.Contains(data, []byte(`"rosterbox-plan"`)):
		return nil, "", ErrEdited
	case first == nil:
		return nil, "", errors.New("this is not a saved plan. Make one with: rosterbox plan ROSTER --out PLAN.json")
	}
	// Each version only adds to the one before.
	if version, _ := strconv.Atoi(string(first[1])); version < 1 || version > fileVersion {
		return nil, "", fmt.Errorf("the plan has format version %d, and this rosterbox reads up to version %d. Upgrade rosterbox", version, fileVersion)
	}
	if checksum = string(first[2]); sum(data[len(first[0]):]) != checksum {
		return nil, "", ErrEdited
	}
	file := struct {
		Header  Header  `json:"plan"`
		Entries []Entry `json:"entries"`
	}{Entries: make([]Entry, 0, bytes.Count(data, []byte("}\n"))+bytes.Count(data, []byte("},\n")))}
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, "", fmt.Errorf("%w (%w)", ErrEdited, err)
	}
	p = &Plan{Header: file.Header, Entries: file.Entries}
	if !p.sound() {
		return nil, "", ErrEdited
	}
	p.Fingerprint, p.Stamp = shorten(checksum), string(first[3])
	return p, checksum, nil
}

// sound reports whether every step has what its kind needs, so that nothing
// which runs or shows a decoded plan has to check again.
func (p *Plan) sound() bool {
	var steps []*Step
	for _, s := range p.Steps() {
		steps = append(steps, s)
	}
	id := 0
	for e, s := range p.Steps() {
		if s.ID != id || !s.sound(e) || slices.ContainsFunc(s.After, func(after int) bool { return after < 0 || after >= len(steps) || after == id }) {
			return false
		}
		if s.Kind == StepJoin && s.Group.ID == "" && (len(s.After) == 0 || steps[s.After[0]].Kind != StepCreateGroup) {
			return false
		}
		id++
	}
	unknownEntry := func(c RiskCase) bool { return c.Entry < 0 || c.Entry >= len(p.Entries) }
	return !slices.ContainsFunc(p.Risks, func(r Risk) bool { return slices.ContainsFunc(r.Cases, unknownEntry) })
}

func (s *Step) sound(e *Entry) bool {
	rule := s.Kind.rule()
	if rule.kind == "" || (rule.complete != nil && !rule.complete(s)) || (e == nil) != (rule.subject == aGroup) {
		return false
	}
	if e == nil {
		return true
	}
	isNew := e.Steps[0].Kind == StepAdd
	return e.Outcome == Planned && isNew == (e.Before == nil) && isNew == (e.MemberID == "") &&
		(!isNew || rule.subject == aMemberOrHire) && (s.Kind != StepAdd || s == &e.Steps[0])
}
