package headers

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// YesNo is what a header says of a status that is given as yes or no.
type YesNo struct {
	// Yes and no are what the two stand for. Not being archived says nothing.
	Yes, no plan.Status
	// rank is 0 for a flag that is read only if --column names it.
	rank rank
}

// YesNoOf returns the zero flag for a header that is none.
func YesNoOf(header string) YesNo {
	if len(header) > Longest {
		return YesNo{}
	}
	core, _ := SplitHeader(header)
	return yesNoOfWords(vocab.Words(core))
}

func yesNoOfWords(words []string) YesNo {
	if f, ok := yesNoHeaders[strings.Join(words, "")]; ok {
		return f
	}
	return yesNoHeaders[strings.Join(slices.DeleteFunc(slices.Clone(words), func(word string) bool { return yesNoFillers[word] }), "")]
}

// Status returns what a yes or a no means under the header.
func (f YesNo) Status(c plan.Choice) plan.Status {
	if c == plan.Yes {
		return f.Yes
	}
	return f.no
}

// yesNoHeaders head a status that is given as yes or no. Those without a rank
// would remove people, or are too loosely worded, to be read unasked.
var yesNoHeaders = vocab.Table(map[YesNo]string{
	{plan.Active, plan.Suspended, rankFallbackParts}: yesIsActive,
	{plan.Suspended, plan.Active, rankFallbackParts}: yesIsSuspended,
	{plan.Suspended, "", RankYesNo}: `archived, deleted, soft deleted, blocked, inactive, disabled, deactivated, deprovisioned,
		login disabled, sign-in blocked, archiviert, gelöscht, gesperrt, inaktiv, deaktiviert`,
	// Elsewhere, not activated is someone who has yet to accept an invitation.
	{plan.Active, plan.Suspended, RankLastResort}: `activated`,
	{plan.Active, plan.Suspended, 0}: `employed, current, working, here, with company, with the company, with us, on payroll, in dienst, ativo, attivo,
		login enabled, sign-in enabled, sign-in allowed, can sign in, can log in, can login, access, login access, Dropbox access,
		give access, in service`,
	{plan.Suspended, "", 0}: `nsAccountLock, frozen`,
	{plan.Removed, "", 0}: `terminated, termd, termed, term, left, left company, left the company, leaver, former, ex, resigned, exited,
		attrition, attrited, churn, churned, turnover, quit, separated, departed, alumni, offboarded, removed, remove, delete, retired, deceased, ausgeschieden, ausgetreten`,
})

var (
	yesNoFillers = vocab.Set(Whose + `is, has, been, was, currently, still, flag, indicator, ind, account, user, member, y, n, yn`)
	// CensusTopics are asked where "Disabled" is not about an account.
	CensusTopics = vocab.StemsOf(`gender, sex, ethnic, race, veteran, marital, birth, dob, eeo, salary, hire, nationality, grade`)
	// PlainEmailHeaders do not say whether the address is the one at work.
	PlainEmailHeaders = vocab.Set(`email, emails, email address, email ID, mail, employee email, E-Mail-Adresse, courriel, adresse e-mail, correo, correo electrónico, メール, メールアドレス`)
)

var (
	// leaverListWords make a heading one over leavers, beside nothing but listCompanions.
	leaverListWords = vocab.Set(`terminated, terminations, leavers, leaver, former, ex, inactive, disabled, deactivated, offboarding, offboarded, separations, departures, Austritte`)
	listCompanions  = vocab.Set(Whose + `employees, workers, associates, people, user, users, accounts, members, status, report, list, of, for, in, this, last, week, month, quarter, year`)
)

// Under these headers a yes or no says nothing of leaving. They are a status only if --column names them.
var (
	awayHeaders  = vocab.Set(`on leave, leave, LOA, on LOA, leave of absence, on leave of absence, absent, furloughed, beurlaubt, en congé`)
	grantHeaders = vocab.Set(`Dropbox, needs Dropbox, need Dropbox, requires Dropbox, Dropbox needed, Dropbox required, Dropbox licence, Dropbox license,
		needs access, access needed, access required`)
)

// NamedYesNoOf is [YesNoOf] for a column that --column names as a status. grants
// says that a yes only allows an account, and does not say that the person is employed.
func NamedYesNoOf(header string) (meaning YesNo, grants bool) {
	core, _ := SplitHeader(header[:min(len(header), Longest)])
	switch key := strings.Join(slices.DeleteFunc(vocab.Words(core), func(word string) bool { return yesNoFillers[word] }), ""); {
	case awayHeaders[key]:
		return YesNo{Yes: plan.Suspended}, false
	case grantHeaders[key]:
		return YesNo{Yes: plan.Active, no: plan.Suspended}, true
	}
	return YesNoOf(header), false
}
