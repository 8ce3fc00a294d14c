package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

const version = 1

type recordType string

const (
	startRecord   recordType = "start"
	intentRecord  recordType = "intent"
	jobRecord     recordType = "job"
	outcomeRecord recordType = "outcome"
	undoneRecord  recordType = "undone"
)

// record is one line of the journal. On disk it ends in a "crc" member: the
// CRC-32 of all the line's bytes before that member's comma.
type record struct {
	Version int `json:"v"`
	// Line is the record's own line number, which shows up a deleted line.
	Line int        `json:"n"`
	At   time.Time  `json:"at"`
	Type recordType `json:"type"`

	Plan string `json:"plan,omitempty"`
	// Fingerprint is the one that was shown, which a recheck may have left
	// different from that of the run's own copy of the plan.
	Fingerprint string `json:"fingerprint,omitempty"`
	// By is the folder of the run that undoes this one.
	By       string    `json:"by,omitempty"`
	APIURL   string    `json:"api_url,omitempty"`
	Steps    []int     `json:"steps,omitempty"`
	Job      string    `json:"job,omitempty"`
	Outcomes []Outcome `json:"outcomes,omitempty"`
}

// Outcome is what became of one step. A blank result says that a step whose
// intent is recorded was not sent after all.
type Outcome struct {
	Step int `json:"step"`
	plan.Result
}

const crcLength = len(`,"crc":"00000000"}`)

func crcMember(before []byte) []byte {
	return fmt.Appendf(nil, `,"crc":"%08x"}`, crc32.ChecksumIEEE(before))
}

func (r *record) encode() ([]byte, error) {
	line, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	line = line[:len(line)-1]
	return append(append(line, crcMember(line)...), '\n'), nil
}

var errChecksum = errors.New("its checksum does not match")

// newerError is a record that a later rosterbox wrote.
type newerError int

func (e newerError) Error() string {
	return fmt.Sprintf("the journal has format version %d, and this rosterbox reads version %d. Upgrade rosterbox", int(e), version)
}

func decode(line []byte) (*record, error) {
	line = bytes.TrimRight(line, "\r\n")
	at := len(line) - crcLength
	if at < 0 || !bytes.Equal(line[at:], crcMember(line[:at])) {
		return nil, errChecksum
	}
	// The version is read first, as a later one may have another shape.
	digits, _, _ := bytes.Cut(bytes.TrimPrefix(line, []byte(`{"v":`)), []byte(","))
	if v, err := strconv.Atoi(string(digits)); err == nil && v > version {
		return nil, newerError(v)
	}
	var r record
	if err := json.Unmarshal(line, &r); err != nil {
		return nil, err
	}
	return &r, nil
}
