package csvio

import (
	"regexp"

	"github.com/rosterbox/rosterbox/plan"
)

// statusWords leaves out words that HR also uses for someone who still works or
// will be back (on leave, resigned, gekündigt, baja, 休職), those for someone
// who may never start (pending, staged), and letters: T is terminated in one
// system and true in the next.
var statusWords = vocabulary(map[plan.Status]string{
	plan.Active: atWork + `, invited, enabled, activated, eingeladen, invité, invitée, invitado, invitada, アクティブ, 有効, 招待済み,
		onboarding, hired, new hire, rehired, provisioned, password expired, password reset, recovery, pending user action, ` + kindsOfContract,
	plan.Suspended: `suspended, suspend, inactive, not active, disabled, deactivated, deprovisioned, archived, blocked, inaktiv, gesperrt, deaktiviert,
		suspendu, suspendue, inactif, désactivé, désactivée, suspendido, suspendida, inactivo, inactiva, desactivado, desactivada,
		停止, 停止中, 使用停止, 無効`,
	plan.Removed: `removed, remove, deleted, delete, terminated, termed, left, leaver, former, offboarded, retired, deceased,
		ex-employee, left the company, left company, no longer employed,
		ausgeschieden, ausgetreten, gelöscht, entfernt, supprimé, supprimée, sorti, sortie,
		eliminado, eliminada, desvinculado, desvinculada, 退職, 退職済, 退職済み, 削除, 削除済み`,
})

const atWork = `active, employed, current, aktiv, actif, activo, activa, 在籍, 在籍中, 在職, 在職中`

// kindsOfContract mean active only while nothing else says otherwise: some
// systems leave them on a leaver's row.
//
//nolint:misspell // French
const kindsOfContract = `full-time, part-time, permanent, regular, probation, probationary, Vollzeit, Teilzeit, temps plein, temps partiel`

var contractWords = setOf(kindsOfContract)

// statusFillers may stand beside a status word, and leave it what it is:
// "Terminated for Cause", "Former employee".
var statusFillers = setOf(`voluntary, voluntarily, involuntary, involuntarily, for, with, without, cause, employee, worker, staff, user, account, currently`)

// flagHeaders head a status that is given as yes or no. Those without a rank
// would remove people, or are too loosely worded, to be read unasked.
var flagHeaders = vocabulary(map[flag]string{
	{plan.Active, plan.Suspended, rankFallbackParts}: yesIsActive,
	{plan.Suspended, plan.Active, rankFallbackParts}: yesIsSuspended,
	{plan.Suspended, "", rankFlag}: `archived, deleted, soft deleted, blocked, inactive, disabled, deactivated, deprovisioned,
		login disabled, sign-in blocked, archiviert, gelöscht, gesperrt, inaktiv, deaktiviert`,
	// Elsewhere, not activated is someone who has yet to accept an invitation.
	{plan.Active, plan.Suspended, rankLastResort}: `activated`,
	{plan.Active, plan.Suspended, 0}: `employed, current, working, here, with company, with the company, with us, on payroll, in dienst, ativo, attivo,
		login enabled, sign-in enabled, sign-in allowed, can sign in, can log in, can login, access, login access, Dropbox access,
		give access, in service`,
	{plan.Suspended, "", 0}: `nsAccountLock, frozen`,
	{plan.Removed, "", 0}: `terminated, termd, termed, term, left, left company, left the company, leaver, former, ex, resigned, exited,
		separated, departed, alumni, offboarded, removed, remove, delete, retired, deceased, ausgeschieden, ausgetreten`,
})

var (
	flagFillers = setOf(whose + `is, has, been, was, currently, still, flag, indicator, ind, account, user, member, y, n, yn`)
	// censusTopics are asked where "Disabled" is not about an account.
	censusTopics      = stemsOf(`gender, sex, ethnic, race, veteran, marital, birth, dob, eeo, salary, hire, nationality, grade`)
	plainEmailHeaders = setOf(`email, emails, email address, email ID, mail, employee email, E-Mail-Adresse, courriel, adresse e-mail, correo, correo electrónico, メール, メールアドレス`)
)

// The words below are never read as a status. They only keep a file from being
// read without one.
var (
	// leftWords say that someone has gone, under any header that is not about something else.
	leftWords = setOf(`resigned, resignation, termination, quit, fired, dismissed, discharged, laid off, layoff, made redundant, redundant, exited, departed,
		leavers, ex-employees, ex emp, former employees, ex-staff, ex-worker, ex-contractor, ex-contingent worker, former contractor, retiree,
		gone, absconded, relieved, past employee, not employed, no show, reported no show, withdrawn, rescinded, contract ended,
		gekündigt, entlassen, démissionnaire, cesado, despedido, uit dienst, inactief, cessato, dimesso, inattivo,
		desligado, demitido, inativo, sluttet, avslutad, zwolniony, уволен, уволена, 离职, 已离职, 離職, 退社, 퇴사,
		nieaktywny, neaktivní, inactiv, неактивен, tidak aktif`)
	// looseWords say it only of a person or an account: a marriage is separated,
	// and a feature is disabled.
	looseWords = setOf(`disabled, blocked, archived, 無効, separated, ended, expired, closed, finished, cancelled, canceled, past, term, out, revoked,
		alumni, alumnus, licencié, parti, baja`)
	// leftCodes say it under a header that is plainly the employment's status.
	leftCodes = setOf(`t, i, x, xt, d, r, n, no, false, 0, 2, 3, 4, 5, 6, 7, 8, 9, ter, trm, ina`)
	// openingWords say it at the start of a longer cell.
	openingWords = setOf(`terminated, termed, resigned, dismissed, offboarded, deprovisioned, deactivated, inactive, employment terminated, employment ended,
		no longer with, no longer employed, no longer works, no longer working, no longer here, no longer at, no longer active, left the, left on, left in, left us,
		ausgeschieden, ausgetreten`)
	// absenceWords are of someone who is employed, but away.
	absenceWords = stemsOf(`leave, loa, maternity, paternity, parental, sabbatical, sick, furlough, absen, Elternzeit`)
	// otherKindWords are of someone who has not left: they are still to come or go, or of another kind.
	otherKindWords = stemsOf(`active, notice, pending, new, hire, prehire, future, offer, accepted, onboard, preboard, staged, invite, probation,
		contract, intern, temp, temporary, seasonal, casual, consultant, freelance, remote, time`)
	// stayWords say as plainly that someone has not gone.
	stayWords = setOf(atWork + `, activated, actief, in dienst, attivo, in forza, ativo, activ, aktywny, aktivní, aktif, aktiivinen,
		активен, работает, 在职, 재직`)

	// statusNames let a header's cells be codes, such as A and T.
	statusNames = setOf(`status, stat, statut, active`)
	// statusTopics make a header one of a status, where statusCompanions are its other words.
	statusTopics = setOf(`status, stat, state, standing, stage, lifecycle, employment, action, situation, statut, estado, stato, situação,
		tila, durum, stan, stav, stare, állapot, статус, состояние, 状态, 狀態, 状態, 员工状态, 在职状态, 상태, 재직상태`)
	statusCompanions = setOf(whose + `user, member, account, access, login, sign, in, signin, job, work, hr, hris, payroll, assignment, position, contract, hiring, role, life, cycle,
		current, new, active, code, cd, type, id, name, desc, description, label, value, flag, internal, system, okta, ad, entra, google, workday`)

	// leavingTopics make a header one of someone's leaving.
	leavingTopics = stemsOf(`terminat, termd, exit, exited, leaving, leaver, resign, separation, departed, trm, offboard, relieving, dismiss,
		deactivat, deprovision, disabled, deleted, deletion, archiv, suspen, inactive, austritt, ausgeschieden, kündigung, sortie, baja, cese,
		cessazione, desligamento, demissão, uitdienst, 退職, 退社, 离职`)
	// leavingHeaders do so only as a whole: a leave's end is no one's last day.
	leavingHeaders = setOf(`leave date, date of leave, employeeLeaveDateTime, DOL, LWD, datum uit dienst, uit dienst, uit dienst per,
		einddatum, slutdatum, sluttdato, slutdato, päättymispäivä, data zwolnienia, дата увольнения, 퇴사일, 离职日期`)
	// endWords do so beside nothing but endCompanions.
	endWords      = setOf(`end, ended, ends, term, until, last, final, left, departure, départ`)
	endCompanions = setOf(whose + `employment, employed, service, job, work, working, worked, company, org, organisation, organization, business, office, in, of, on, at, de, date, dt, day, effective, actual, reason, motif`)
	// termWords head the end of a contract or an account. That may have been put
	// off, so it counts only once it has passed.
	termWords = setOf(`end, ended, ends, until, till, to, thru, through, expires, expired, expiry, expiration,
		separated, retired, retirement, release, released, finish, cessation, ceased,
		vertragsende, befristung, bis, fin, hasta, vencimiento, fine, scadenza, fim, einde`)
	termCompanions = setOf(whose + `contract, assignment, engagement, account, access, valid, validity, active, employed, employment, fixed, term, of, on, at, date, dt, time,
		vertrag, befristet, gültig, de, du, del, do, contrat, contrato, contratto, data, fecha, válido`)
	// effectWords head the day from which a row's status holds.
	effectWords      = setOf(`effective, eff, effdt`)
	effectCompanions = setOf(`status, change, action, event, as, of, from, on, date, dt`)
	// leaverListWords make a heading one over leavers, beside nothing but listCompanions.
	leaverListWords = setOf(`terminated, terminations, leavers, leaver, former, ex, inactive, disabled, deactivated, offboarding, offboarded, separations, departures, Austritte`)
	listCompanions  = setOf(whose + `employees, workers, associates, people, user, users, accounts, members, status, report, list, of, for, in, this, last, week, month, quarter, year`)
	// nameTopics head cells that may be any word.
	nameTopics = setOf(`name, surname, firstname, lastname, nickname, username, city, town, street`)
	// reasonWords head text that only a leaver has.
	reasonWords = stemsOf(`reason, status, type, category, code, cause, grund, austrittsgrund, kündigungsgrund, motif, motivo, 退職理由, 退職事由`)
	// saysStillHere is what stands under such a header for everyone else.
	saysStillHere = regexp.MustCompile(`(?i)^n/?a\b|^not?\b|still|active|current|^unk`)
)
