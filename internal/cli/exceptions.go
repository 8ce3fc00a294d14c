package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/settings"
	"github.com/rosterbox/rosterbox/plan"
)

// exceptionsOf checks the tables of a settings file, and returns all of them.
func exceptionsOf(path string, tables []settings.Exception, today plan.Date) ([]plan.Exception, error) {
	var list []plan.Exception
	byWho := map[string][]plan.Exception{}
	for _, t := range tables {
		e := plan.Exception{
			Who: tidyWho(t.Who), Rule: plan.ExceptionRule(strings.ToLower(t.Rule)), Account: t.Account, Until: plan.Date(t.Until), Reason: t.Reason,
			Place: fmt.Sprintf("%s line %d", path, t.Line),
		}
		if err := e.Validate(); err != nil {
			if line := t.KeyLines[faultyKey(e)]; line != 0 {
				return nil, settings.ErrorAt(path, line, "in the exception that starts in line %d: %w", t.Line, err)
			}
			return nil, settings.ErrorAt(path, t.Line, "%w", err)
		}
		who := strings.ToLower(e.Who)
		if other, found := contradicted(byWho[who], e, today); found {
			return nil, settings.ErrorAt(path, t.Line, "%s. Delete the one that is wrong", contradiction(e, other))
		}
		list, byWho[who] = append(list, e), append(byWho[who], e)
	}
	return list, nil
}

// tidyWho takes Group:Sales for group:Sales.
func tidyWho(who string) string {
	who = strings.TrimSpace(who)
	if kind, name, found := strings.Cut(who, ":"); found && strings.EqualFold(kind, "group") {
		return "group:" + strings.TrimSpace(name)
	}
	return who
}

// faultyKey finds the key to blame for an invalid exception: the one without which,
// or with a good value for which, the exception is valid. It may be blank.
func faultyKey(e plan.Exception) string {
	withoutUntil, withAccount, withoutAccount := e, e, e
	withoutUntil.Until, withAccount.Account, withoutAccount.Account = "", "a@example.com", ""
	switch {
	case withoutUntil.Validate() == nil:
		return settings.KeyUntil
	case withAccount.Validate() == nil || withoutAccount.Validate() == nil:
		return settings.KeyAccount
	case !slices.Contains(exceptionRules(), string(e.Rule)):
		return settings.KeyRule
	}
	return ""
}

func exceptionRules() []string {
	return []string{string(plan.LeaveAlone), string(plan.KeepProfile), string(plan.SameAs), string(plan.NotSameAs), string(plan.TransferTo)}
}

// contradicted finds an exception in force that cannot be true together with e.
func contradicted(list []plan.Exception, e plan.Exception, today plan.Date) (plan.Exception, bool) {
	for _, other := range list {
		if !strings.EqualFold(other.Who, e.Who) || !other.InForce(today) || !e.InForce(today) {
			continue
		}
		rules, oneAccount := []plan.ExceptionRule{e.Rule, other.Rule}, strings.EqualFold(e.Account, other.Account)
		saysBoth := oneAccount && slices.Contains(rules, plan.SameAs) && slices.Contains(rules, plan.NotSameAs)
		// An address and a member ID may name one account, which only the planner can tell.
		twoAccounts := !oneAccount && plan.ValidEmail(e.Account) == plan.ValidEmail(other.Account)
		if saysBoth || (twoAccounts && e.Rule == other.Rule && e.Rule != plan.NotSameAs) {
			return other, true
		}
	}
	return plan.Exception{}, false
}

func contradiction(e, other plan.Exception) string {
	return fmt.Sprintf("%q contradicts %s, which says %q", briefly(e), other.Place, briefly(other))
}

// briefly writes an exception as it is typed, without its flags.
func briefly(e plan.Exception) string {
	return strings.TrimSpace(e.Who + " " + string(e.Rule) + " " + e.Account)
}

// subjectOf is the same for exceptions that differ only in their end and reason.
// A leave-alone without an end does not replace one with an end, which alone
// settles the risk that a leaver keeps access.
func subjectOf(e plan.Exception) string {
	return fmt.Sprint(strings.ToLower(briefly(e)), isLeftAloneForGood(e))
}

func isLeftAloneForGood(e plan.Exception) bool { return e.Rule == plan.LeaveAlone && e.Until == "" }

// outlasts reports whether a holds on a later day than b does.
func outlasts(a, b plan.Exception) bool {
	return b.Until != "" && (a.Until == "" || a.Until > b.Until)
}

// withoutReplaced keeps, of the exceptions that say the same, the one that lasts
// longest, or else the last. So one that was extended is not reported as ended.
func withoutReplaced(list []plan.Exception) (kept []plan.Exception) {
	at := map[string]int{}
	for _, e := range list {
		switch i, seen := at[subjectOf(e)]; {
		case !seen:
			at[subjectOf(e)], kept = len(kept), append(kept, e)
		case !outlasts(kept[i], e):
			kept[i] = e
		}
	}
	return kept
}

// addExceptions gives today's exceptions to the guards of a new plan.
func (s *settingsFile) addExceptions(g *plan.Guards) { g.Exceptions = withoutReplaced(s.exceptions) }

// addLaterExceptions adds today's exceptions to those of a saved plan or a stopped run.
func (s *settingsFile) addLaterExceptions(p *plan.Plan) {
	recorded := map[string]bool{}
	for _, e := range p.Guards.Exceptions {
		recorded[subjectOf(e)] = true
	}
	all := slices.Concat(p.Guards.Exceptions, s.exceptions)
	for i := range all {
		all[i].Later = !recorded[subjectOf(all[i])]
	}
	p.Guards.Exceptions = withoutReplaced(all)
}
