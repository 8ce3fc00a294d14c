package runs

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"time"

	fastjson "github.com/segmentio/encoding/json"

	"github.com/rosterbox/rosterbox/internal/atomicfile"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// A summary file has two lines: the Summary, which every night reads, and its
// details, which few do. One that is missing, damaged, out of date or of another
// version is worked out again from the plan and the journal.
const (
	summaryFile    = "summary.jsonl"
	summaryVersion = 1
)

// Summary is a run without its rows, so that years of runs fit in memory.
type Summary struct {
	Version int    `json:"v"`
	Dir     string `json:"-"`
	State   State  `json:"state"`
	// Made is when the run's roster was read, which for a saved plan is long before
	// Started. Started is when the folder last changed, if the journal does not say.
	Made     time.Time `json:"made"`
	Started  time.Time `json:"started"`
	TeamID   string    `json:"team_id"`
	TeamName string    `json:"team_name"`
	// Source lacks the settings.
	Source plan.Source `json:"source"`
	// Outcomes counts the lines of the results.
	Outcomes map[plan.Outcome]int `json:"outcomes"`
	// LastChange is when the run last changed something; zero if it never did.
	LastChange time.Time `json:"last_change,omitzero"`
	// Suspended holds the suspensions that the run made, by member ID.
	Suspended map[string]suspension `json:"suspended,omitempty"`
	// Stale says, by the index of an entry, how a later run saw its person. It
	// is kept here so that it outlasts that run's folder.
	Stale map[int]string `json:"stale,omitempty"`
	// Plan and Journal say which files this is the summary of.
	Plan    fileMark `json:"plan"`
	Journal fileMark `json:"journal"`
	// Damage is why a Damaged run cannot be read.
	Damage error `json:"-"`

	// more is nil until it is needed.
	more    *details
	unsaved bool
}

type details struct {
	Changes []change `json:"changes,omitempty"`
	// Alarms holds the day on which each of the run's alarms was first raised.
	Alarms map[string]plan.Date `json:"alarms,omitempty"`
	// Notices holds the day on which a quiet run first gave each notice that still stands.
	Notices map[string]plan.Date `json:"notices,omitempty"`
	// Neighbours names the folders of the last few runs before this one, and of the
	// next, to notice one that goes missing.
	Neighbours []string `json:"earlier,omitempty"`
}

type fileMark struct {
	Size int64  `json:"size"`
	CRC  uint32 `json:"crc"`
}

// markOf is zero for a file that cannot be read.
func markOf(path string) fileMark {
	file, err := os.Open(path)
	if err != nil {
		return fileMark{}
	}
	defer file.Close()
	hash := crc32.NewIEEE()
	size, err := io.Copy(hash, file)
	if err != nil {
		return fileMark{}
	}
	return fileMark{size, hash.Sum32()}
}

func (m fileMark) fits(path string, everyByte bool) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() == m.Size && (!everyByte || markOf(path) == m)
}

// describes reports whether the folder is as it was when the summary was made.
// A journal only grows, so its size shows whether the run has gone on.
func (s *Summary) describes(everyByte bool) bool {
	files := journal.Files(s.Dir)
	return s.Plan.fits(files[0], everyByte) && s.Journal.fits(files[1], everyByte)
}

// Name is the name of the run's folder.
func (s *Summary) Name() string { return filepath.Base(s.Dir) }

// summaryOf returns a folder's saved summary if it still holds, or else a new one.
func summaryOf(dir string, everyByte bool) *Summary {
	saved, err := readSummary(dir)
	if err == nil && saved.describes(everyByte) {
		return saved
	}
	// The journal is marked first, so that a record which is added meanwhile makes the summary out of date.
	mark := markOf(journalOf(dir))
	run, err := journal.Read(dir)
	if err != nil {
		return &Summary{Dir: dir, State: Damaged, Started: modified(dir), Damage: err}
	}
	s := summarize(Folder{run, dir}, saved)
	s.Journal = mark
	return s
}

// summarize works a run's summary out. It keeps from the earlier one, if there is
// one, what the plan and the journal do not show.
func summarize(f Folder, earlier *Summary) *Summary {
	p, files := f.Plan, journal.Files(f.Dir)
	s := &Summary{
		Version: summaryVersion, Dir: f.Dir, State: StateOf(f.Run), Made: f.made(), Started: cmp.Or(f.Started, modified(f.Dir)),
		TeamID: p.TeamID, TeamName: p.TeamName, Source: p.Source, Outcomes: map[plan.Outcome]int{}, Suspended: f.suspensions(),
		Plan: markOf(files[0]), Journal: markOf(files[1]),
		more: &details{Changes: f.changes(), Alarms: map[string]plan.Date{}}, unsaved: true,
	}
	s.Source.Settings = plan.Settings{}
	lines := p.Lines(f.Results)
	for _, l := range lines {
		s.Outcomes[l.Outcome]++
	}
	for _, r := range f.Results {
		if did(r) && r.At.After(s.LastChange) {
			s.LastChange = r.At
		}
	}
	for _, a := range alarmsOf(p, lines) {
		s.more.Alarms[a.key] = cmp.Or(p.Source.Made, p.Source.AsOf)
	}
	if earlier != nil && earlier.Started.Equal(s.Started) {
		s.Stale = earlier.Stale
		for id, known := range earlier.Suspended {
			if !known.Since.IsZero() {
				s.Suspended[id] = known
			}
		}
		if more, err := earlier.readDetails(); err == nil {
			s.more.Neighbours, s.more.Notices = more.Neighbours, more.Notices
			s.keepFirstDays(more.Alarms)
		}
	}
	return s
}

func (s *Summary) keepFirstDays(earlier map[string]plan.Date) {
	for key, day := range s.more.Alarms {
		s.more.Alarms[key] = cmp.Or(earlier[key], day)
	}
}

// line returns the first or the second line of the summary in a folder.
func line(dir string, number int) (text []byte, err error) {
	file, err := os.Open(filepath.Join(dir, summaryFile))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	for r := bufio.NewReader(file); number > 0 && err == nil; number-- {
		text, err = r.ReadBytes('\n')
	}
	return text, err
}

func readSummary(dir string) (*Summary, error) {
	s := &Summary{Dir: dir}
	text, err := line(dir, 1)
	if err = cmp.Or(err, fastjson.Unmarshal(text, s)); err != nil {
		return nil, err
	}
	if s.Version != summaryVersion || s.TeamID == "" {
		return nil, errors.New("the summary is of another version")
	}
	return s, nil
}

func (s *Summary) readDetails() (*details, error) {
	more := &details{}
	text, err := line(s.Dir, 2)
	return more, cmp.Or(err, fastjson.Unmarshal(text, more))
}

// details are empty for a run that cannot be read.
func (s *Summary) details() *details {
	if s.more != nil {
		return s.more
	}
	more, err := s.readDetails()
	if err != nil {
		more = &details{}
		if f, err := s.open(); err == nil {
			more, s.unsaved = summarize(f, nil).more, true
		}
	}
	s.more = more
	return more
}

func (s *Summary) open() (Folder, error) {
	run, err := journal.Read(s.Dir)
	return Folder{run, s.Dir}, err
}

func (s *Summary) save() error {
	more := s.details()
	err := atomicfile.Write(filepath.Join(s.Dir, summaryFile), func(w io.Writer) error {
		lines := json.NewEncoder(w)
		return cmp.Or(lines.Encode(s), lines.Encode(more))
	})
	if err != nil {
		return fmt.Errorf("cannot save the summary of the run %s: %w", s.Dir, err)
	}
	s.unsaved = false
	return nil
}
