package csvio

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// A status under an unknown header would invite former staff and keep leavers,
// without a word. So the columns that are not read are asked one thing: whether
// someone has left. The answer never changes a row. It refuses the file, or
// beside a status that is read, it gets a note.

// witness is a column that is not the status, and what it has said of the rows.
type witness struct {
	index int
	flag  flag
	// ofStatus, ofLeaving and ofReason say what the header is about.
	ofStatus, ofLeaving, ofReason bool
	// ofTerm says that it is when a contract or an account runs out, in a file without an end date.
	ofTerm bool
	// ofEffect says that it is when the row takes effect.
	ofEffect bool
	// ofBits says that it is Active Directory's userAccountControl.
	ofBits bool
	// heard remembers the first cells' testimony: a status column has few different ones.
	heard map[string]testimony
	// rows holds indexes into the rows, by testimony.
	rows     [testimonies][]int32
	hasDates bool
}

type testimony int

const (
	saysNothing testimony = iota
	saysStays
	saysLeft
	// saysLoosely is a word such as Disabled, which counts if another cell says Active.
	saysLoosely
	// saysOtherwise is an unknown word under the header of a status. It counts
	// if another cell says Active, and no status is read.
	saysOtherwise
	// saysOnceLeft is a date or a reason, which a rehire's row may still have.
	saysOnceLeft
	// saysNotYet is a date to come, before which a leaver should keep access.
	saysNotYet
	testimonies
)

func findWitnesses(s *shape) []witness {
	var list []witness
	for i, c := range s.columns {
		words := wordsOf(c.header[:min(len(c.header), longestHeader)])
		fillsStatus := c.field == plan.FieldStatus && c.order > 0
		if c.ignored || (c.field != "" && !fillsStatus) || otherTopics.anyOf(words) || isAboutName(words) {
			continue
		}
		core, _ := splitHeader(c.header[:min(len(c.header), longestHeader)])
		key, coreWords := sheet.WordKey(core), wordsOf(core)
		list = append(list, witness{
			index: i, flag: flagOf(c.header), heard: map[string]testimony{},
			ofStatus:  isAbout(coreWords, statusTopics, statusCompanions),
			ofLeaving: leavingTopics.anyOf(words) || isAbout(coreWords, endWords, endCompanions) || leavingHeaders[key] || meaningOf(c.header).field == plan.FieldEndDate,
			ofTerm:    s.index(plan.FieldEndDate) < 0 && isAbout(coreWords, termWords, termCompanions),
			ofEffect:  isAbout(coreWords, effectWords, effectCompanions),
			ofBits:    key == "useraccountcontrol",
			ofReason:  reasonWords.anyOf(words),
		})
	}
	return list
}

// isAbout reports whether words name a topic, with nothing but its companions.
func isAbout(words []string, topic, companions map[string]bool) bool {
	return slices.ContainsFunc(words, func(word string) bool { return topic[word] }) &&
		!slices.ContainsFunc(words, func(word string) bool { return !topic[word] && !companions[word] })
}

// isAboutName reports whether a column holds what people or places are called, which may be any word.
func isAboutName(words []string) bool {
	has := func(set map[string]bool) bool {
		return slices.ContainsFunc(words, func(word string) bool { return set[word] })
	}
	return has(nameTopics) && !has(statusTopics) && !leavingTopics.anyOf(words) && !slices.Contains(words, "distinguished")
}

func (r *rowReader) hearWitnesses(l *sheet.Line) {
	for i := range r.witnesses {
		w := &r.witnesses[i]
		text := sheet.Trim(l.Cell(w.index))
		if text == "" {
			continue
		}
		says, ok := w.heard[text]
		if !ok {
			if says = w.judge(text, r.set); len(w.heard) < mostRemembered {
				w.heard[text] = says
			}
		}
		if says != saysNothing {
			w.rows[says] = append(w.rows[says], int32(len(r.rows)))
		}
	}
}

func (w *witness) judge(text string, set *settings) testimony {
	if w.ofBits {
		const accountDisabled = 2
		if bits, _ := strconv.Atoi(text); bits&accountDisabled != 0 {
			return saysLeft
		}
		return saysNothing
	}
	if w.ofLeaving || w.ofTerm || w.ofEffect {
		if first, last := possibleDays(text); last != "" {
			return w.judgeDate(first, last, set.today)
		}
	}
	if inLeaversFolder(text) {
		return saysLeft
	}
	// Most cells are numbers, dates, addresses or prose, and cost only this.
	if plain := !w.ofLeaving && !w.ofStatus && w.flag.yes == ""; plain && (len(text) > 60 || (text[0] >= '0' && text[0] <= '9' && !strings.Contains(text, " ")) || strings.Contains(text, "@")) {
		return saysNothing
	}
	key, choice := sheet.WordKey(text), choiceOf(text)
	if w.flag.yes != "" && choice != "" {
		switch staysOnYes := w.flag.yes == plan.Active; {
		case staysOnYes != (choice == plan.Yes):
			return saysLeft
		case staysOnYes:
			return saysStays
		}
		return saysNothing // Many a leaver is not suspended.
	}
	switch status := plainStatus(text, key); {
	case isPlaceholder(text):
		return saysNothing
	case stayWords[key]:
		return saysStays
	case w.ofStatus && set.statuses[key] == plan.Active:
		return saysNothing
	case looseWords[key] && !w.ofStatus:
		return saysLoosely
	case status == plan.Suspended || status == plan.Removed || leftWords[key] || looseWords[key] || startsWithLeaving(text):
		return saysLeft
	case w.ofStatus && (leftCodes[key] || set.statuses[key] == plan.Suspended || set.statuses[key] == plan.Removed):
		return saysLeft
	case w.ofStatus && status == "" && !awayWords.anyOf(wordsOf(text)):
		return saysOtherwise
	case !w.ofLeaving || choice == plan.No || status == plan.Active:
		return saysNothing
	case choice == plan.Yes || (w.ofReason && !saysStillHere.MatchString(text)):
		return saysOnceLeft
	}
	return saysNothing
}

// startsWithLeaving reports whether a cell is such as "Terminated - misconduct" or "3 Resigned".
func startsWithLeaving(text string) bool {
	if !strings.ContainsAny(text, " -_:(/") {
		return false
	}
	words := slices.DeleteFunc(wordsOf(text), func(word string) bool { return len(word) == 1 || sheet.IsDigits(word) || statusFillers[word] })
	return (len(words) > 0 && openingWords[words[0]]) || (len(words) > 1 && openingWords[words[0]+words[1]])
}

// judgeDate weighs a cell that may be either of two days.
func (w *witness) judgeDate(first, last, today plan.Date) testimony {
	w.hasDates = true
	switch {
	case first >= today:
		return saysNotYet
	case w.ofLeaving || (w.ofTerm && last < today):
		return saysOnceLeft
	}
	return saysNothing
}

// possibleDays returns the days that text may be, or none if it is no date or a placeholder.
func possibleDays(text string) (first, last plan.Date) {
	// Active Directory counts tenths of microseconds since 1601.
	if ticks, err := strconv.ParseInt(text, 10, 64); err == nil && len(text) == 18 {
		const secondsTo1970 = 11644473600
		day := plan.DateOf(time.Unix(ticks/1e7-secondsTo1970, 0).UTC())
		return day, day
	}
	day, open, _ := parseDate(text, false)
	if open == nil {
		return day, day
	}
	asDay, _ := open.in(dayFirst)
	asMonth, _ := open.in(monthFirst)
	return min(cmp.Or(asDay, asMonth), cmp.Or(asMonth, asDay)), max(asDay, asMonth)
}

// inLeaversFolder reports whether a cell is a directory's path through a unit such as OU=Disabled Users.
func inLeaversFolder(text string) bool {
	_, units, found := strings.Cut(text, ",OU=")
	return found && slices.ContainsFunc(strings.Split(units, ","), func(unit string) bool {
		key := sheet.WordKey(strings.TrimPrefix(unit, "OU="))
		return leftWords[key] || statusWords[key] == plan.Suspended || statusWords[key] == plan.Removed
	})
}

// objections returns the rows that w calls gone but that will stay, those that
// it calls active but that will lose access, and those that will lose it too early.
func (r *rowReader) objections(w *witness) (kept, lost, early tally) {
	for says, rows := range w.rows {
		says := testimony(says)
		needsContrast := says == saysLoosely || says == saysOtherwise
		if (needsContrast && len(w.rows[saysStays]) == 0) || (says == saysOtherwise && r.statuses.read) {
			continue
		}
		for _, i := range rows {
			row := &r.rows[i]
			if row.Skip != "" || slices.ContainsFunc(row.Problems, func(p plan.Problem) bool {
				return p.Field == plan.FieldStatus || p.Field == plan.FieldEndDate || p.Field == ""
			}) {
				continue
			}
			status := row.Status
			if status == "" {
				status = r.set.status
			}
			switch leaves := status == plan.Suspended || status == plan.Removed; {
			case says == saysStays:
				if leaves {
					lost.add(row.Number)
				}
			case says == saysNotYet && leaves && row.EndDate == "" && !w.ofTerm:
				early.add(row.Number)
			case leaves, status == "" && hasEnded(row), says >= saysOnceLeft && row.EndDate != "", says == saysNotYet && !w.ofLeaving:
			default:
				kept.add(row.Number)
			}
		}
	}
	return kept, lost, early
}

// checkWitnesses refuses a file whose leavers would go unread.
func (r *rowReader) checkWitnesses() error {
	var against []*witness
	var first int
	var cause string
	for i := range r.witnesses {
		w := &r.witnesses[i]
		kept, lost, early := r.objections(w)
		// A list of leavers may well call them all active still. One that calls only some so is a whole export.
		someLeft := len(w.rows[saysLeft])+len(w.rows[saysLoosely]) > 0
		if !someLeft && r.shape.index(plan.FieldStatus) < 0 {
			lost = tally{}
		}
		switch all := kept.and(lost); {
		case all.count == 0 && early.count > 0:
			r.grid.Notef("%s has a date that is still to come for the leaver in %s. It is not read, so their access ends now. To wait for it, pass --column %s; to drop this note, --ignore-column %s.",
				r.shape.label(w.index), early, r.shape.argument("end_date=", w.index), r.shape.argument("", w.index))
		case all.count == 0:
		case r.statuses.read:
			r.grid.Notef("%s disagrees with the status on who has left, in %s. The status counts. To go by that column instead, pass --column %s; to drop this note, --ignore-column %s.",
				r.shape.label(w.index), all, r.shape.argument("status=", w.index), r.shape.argument("", w.index))
		default:
			if against = append(against, w); len(against) > 1 {
				continue
			}
			if first, cause = kept.first, "has left, but it is not read as the status, so former staff would keep access or be invited"; kept.count == 0 {
				first, cause = lost.first, "is active, but it is not read as the status, so they would lose access"
			}
		}
	}
	if len(against) == 0 {
		return nil
	}
	if slices.Contains(r.quotes.doubtful, first) {
		cause += ". A stray quote in this row may have moved its cells, so look for that first"
	}
	return sheet.ErrorAt(first, "%s suggests that this person %s. %s", r.shape.label(against[0].index), cause, r.waysOut(against))
}

// waysOut names the flags that read one of the columns, and those that pass over all.
func (r *rowReader) waysOut(against []*witness) string {
	var read, ignore []string
	for _, w := range against {
		if w.hasDates {
			read = append(read, "--column "+r.shape.argument("end_date=", w.index))
		}
		read = append(read, "--column "+r.shape.argument("status=", w.index))
		ignore = append(ignore, "--ignore-column "+r.shape.argument("", w.index))
	}
	return fmt.Sprintf("To read it, pass %s. If it says nothing about who should have access, pass %s.", strings.Join(read, " or "), strings.Join(ignore, " "))
}
