package values

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// StatusWords leaves out words that HR also uses for someone who still works or
// will be back (on leave, resigned, gekündigt, baja, 休職), those for someone
// who may never start (pending, staged), and letters: T is terminated in one
// system and true in the next.
var StatusWords = vocab.Table(map[plan.Status]string{
	plan.Active: AtWork + `, invited, enabled, activated, eingeladen, invité, invitée, invitado, invitada, アクティブ, 有効, 招待済み,
		onboarding, hired, new hire, rehired, provisioned, password expired, password reset, recovery, pending user action, ` + kindsOfContract,
	plan.Suspended: `suspended, suspend, inactive, not active, disabled, deactivated, deprovisioned, archived, blocked, inaktiv, gesperrt, deaktiviert,
		suspendu, suspendue, inactif, désactivé, désactivée, suspendido, suspendida, inactivo, inactiva, desactivado, desactivada,
		停止, 停止中, 使用停止, 無効`,
	plan.Removed: `removed, remove, deleted, delete, terminated, termination, termed, left, leaver, former, offboarded, retired, retirement, deceased,
		ex-employee, left the company, left company, no longer employed,
		ausgeschieden, ausgetreten, gelöscht, entfernt, supprimé, supprimée, sorti, sortie,
		eliminado, eliminada, desvinculado, desvinculada, 退職, 退職済, 退職済み, 削除, 削除済み`,
})

// AtWork lists the words that plainly say that someone is employed.
const AtWork = `active, employed, working, current, aktiv, actif, activo, activa, 在籍, 在籍中, 在職, 在職中`

// kindsOfContract mean active only while nothing else says otherwise: some
// systems leave them on a leaver's row.
//
//nolint:misspell // French
const kindsOfContract = `full-time, part-time, permanent, regular, probation, probationary, Vollzeit, Teilzeit, temps plein, temps partiel`

// ContractWords are the statuses that only name a kind of contract.
var ContractWords = vocab.Set(kindsOfContract)

// StatusFillers may stand beside a status word, and leave it what it is:
// "Terminated for Cause", "Former employee".
var StatusFillers = vocab.Set(`voluntary, voluntarily, involuntary, involuntarily, for, with, without, cause, employee, worker, staff, user, account, currently`)

// PlainStatus reads a word that needs no --status-map, or returns "". It may
// have its code beside it, as in "T - Terminated", or a second that agrees.
func PlainStatus(text, key string) plan.Status {
	if strings.Contains(text, "?") || len(text) > 60 {
		return ""
	}
	if status, ok := StatusWords[key]; ok {
		return status
	}
	words := slices.DeleteFunc(vocab.Words(text), func(word string) bool { return StatusFillers[word] })
	if last := len(words) - 1; last > 0 && len(words[0]) == 1 && words[0][0] == words[1][0] {
		words = words[1:]
	} else if last > 0 && len(words[last]) == 1 && words[last][0] == words[0][0] {
		words = words[:last]
	}
	if status, ok := StatusWords[strings.Join(words, "")]; ok || len(words) < 2 {
		return status
	}
	if status := StatusWords[words[0]]; status == StatusWords[strings.Join(words[1:], "")] {
		return status
	}
	return ""
}

// IsLeaversWord reports whether a word is a status that ends access.
func IsLeaversWord(key string) bool {
	return StatusWords[key] == plan.Removed || StatusWords[key] == plan.Suspended
}
