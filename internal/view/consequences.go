package view

import (
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// recoveryDays is how long Dropbox can bring back a removed member.
const recoveryDays = 7

// leavings says which ways of leaving a plan holds.
type leavings struct {
	suspension, removal, withdrawal bool
	// filesStay is a removal whose files go to nobody.
	filesStay, transfer, keptAccount, wipe bool
}

func leavingsOf(p *plan.Plan) (l leavings) {
	for i := range p.Entries {
		e := &p.Entries[i]
		s := leavingStep(e)
		if s == nil {
			continue
		}
		l.transfer = l.transfer || s.Transfer != nil
		switch k := kindOf(s); {
		case withdraws(e):
			// An undo takes back its own invitations, and those people are no leavers.
			l.withdrawal = !p.Source.Undo
			continue
		case k == kindSuspend:
			l.suspension = true
		case s.KeepAccount:
			l.keptAccount = true
		case k == kindRemove:
			l.removal, l.filesStay = true, l.filesStay || s.Transfer == nil
		}
		l.wipe = l.wipe || s.Wipe
	}
	return l
}

// consequences says what Dropbox does to a plan's leavers, by topic. It leaves
// out what applies to none of them.
func consequences(p *plan.Plan) []Term {
	l := leavingsOf(p)
	var topics []Term
	say := func(applies bool, topic, sentence string) {
		switch last := len(topics) - 1; {
		case !applies:
		case last >= 0 && topics[last].Name == topic:
			topics[last].Meaning += " " + sentence
		default:
			topics = append(topics, Term{topic, sentence})
		}
	}
	say(l.removal || l.keptAccount || l.suspension || l.withdrawal, "Legal hold", "Place any legal hold first: after a removal it is too late.")
	say(l.removal || l.keptAccount, "Shared links", "Links that a leaver made may keep working after the removal.")
	say(l.suspension, "Shared links", "A suspended person's shared links and folders keep working.")
	say(l.removal || l.keptAccount || l.suspension, "Shared links", "Check them in the admin console, under Security, on the External sharing tab.")
	say(l.suspension, "Recovery", "A suspension can be lifted at any time, and still uses a licence.")
	say(l.filesStay, "Recovery", "A removed account can be recovered for "+counted(recoveryDays, "day")+lastDayOfRecovery(p.Source.AsOf)+".")
	say(l.transfer && l.removal, "Recovery", "Once its files are transferred, an account cannot be recovered, even within the usual "+counted(recoveryDays, "day")+".")
	say(l.transfer && !l.removal, "Recovery", "Once its files are transferred, an account cannot be recovered.")
	say(l.keptAccount, "Recovery", "A kept account becomes the leaver's own, with its files, and cannot be taken back.")
	say(l.withdrawal, "Recovery", "Someone whose invitation is withdrawn needs a new invitation to come back.")
	say(l.transfer, "Files", "A transfer hands over files and ownership of shared folders, but not links or groups.")
	say(l.filesStay, "Files", "Files that go to nobody now can be transferred later, once, while Dropbox keeps their history (180 days for most teams).")
	say(l.wipe, "Devices", "Where the plan says so, Dropbox's files are deleted from their linked computers and phones. Nothing else on them is erased.")
	return topics
}

func lastDayOfRecovery(asOf plan.Date) string {
	day, err := time.Parse(time.DateOnly, string(asOf))
	if err != nil {
		return ""
	}
	return " (until " + day.AddDate(0, 0, recoveryDays).Format(time.DateOnly) + ", if removed on " + string(asOf) + ")"
}

func (t *terminal) consequences(p *plan.Plan) {
	topics := consequences(p)
	if len(topics) == 0 {
		return
	}
	t.paragraph()
	t.line(t.paint(bold, "What happens to leavers:"))
	t.terms(topics, termWidth([]HelpPart{{Terms: topics}}))
}
