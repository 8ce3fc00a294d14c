package unread

import (
	"regexp"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
)

// The words below are never read as a status. They only keep a file from being
// read without one.
var (
	// leftWords say that someone has gone, under any header that is not about something else.
	leftWords = vocab.Set(`resigned, resignation, quit, fired, dismissed, discharged, laid off, layoff, made redundant, redundant, exited, departed,
		leavers, ex-employees, ex emp, former employees, ex-staff, ex-worker, ex-contractor, ex-contingent worker, former contractor, retiree,
		gone, absconded, relieved, past employee, not employed, no show, reported no show, withdrawn, rescinded, contract ended, terminate, offboard,
		gekündigt, entlassen, démissionnaire, cesado, despedido, uit dienst, inactief, cessato, dimesso, inattivo,
		desligado, demitido, inativo, sluttet, avslutad, zwolniony, уволен, уволена, 离职, 已离职, 離職, 退社, 퇴사,
		nieaktywny, neaktivní, inactiv, неактивен, tidak aktif`)
	// doubleWords have an everyday meaning too, so they say it only where nothing beside them is of another kind.
	doubleWords = vocab.Set(`left, former, remove, delete, gone, retirement, withdrawn, redundant, sortie`)
	// looseWords say it only of a person or an account: a marriage is separated,
	// and a feature is disabled.
	looseWords = vocab.Set(`disabled, blocked, archived, 無効, separated, ended, expired, closed, finished, cancelled, canceled, past, term, out, revoked,
		alumni, alumnus, licencié, parti, baja`)
	// leftCodes say it under a header that is plainly the employment's status.
	leftCodes = vocab.Set(`t, i, x, xt, d, r, n, no, false, 0, 2, 3, 4, 5, 6, 7, 8, 9, ter, trm, ina`)
	// openingWords say it at the start of a longer cell.
	openingWords = vocab.Set(`terminated, termed, resigned, dismissed, offboarded, deprovisioned, deactivated, inactive, employment terminated, employment ended,
		no longer with, no longer employed, no longer works, no longer working, no longer here, no longer at, no longer active, left the, left on, left in, left us,
		ausgeschieden, ausgetreten`)
	// absenceWords are of someone who is employed, but away.
	absenceWords = vocab.StemsOf(`leave, loa, maternity, paternity, parental, sabbatical, sick, furlough, absen, Elternzeit`)
	// otherKindWords are of someone who has not left: they are still to come or go, or of another kind.
	otherKindWords = vocab.StemsOf(`active, notice, pending, new, hire, prehire, future, offer, accepted, onboard, preboard, staged, invite, probation,
		contract, intern, temp, temporary, seasonal, casual, consultant, freelance, remote, time`)
	// stayWords say as plainly that someone has not gone.
	stayWords = vocab.Set(values.AtWork + `, activated, here, stayed, staying, actief, in dienst, attivo, in forza, ativo, activ, aktywny, aktivní, aktif, aktiivinen,
		активен, работает, 在职, 재직`)

	// statusNames let a header's cells be codes, such as A and T.
	statusNames = vocab.Set(`status, stat, statut, active`)
	// statusTopics make a header one of a status, where statusCompanions are its other words.
	statusTopics = vocab.Set(`status, stat, state, standing, stage, lifecycle, employment, action, situation, statut, estado, stato, situação,
		tila, durum, stan, stav, stare, állapot, статус, состояние, 状态, 狀態, 状態, 员工状态, 在职状态, 상태, 재직상태`)
	statusCompanions = vocab.Set(headers.Whose + `user, member, account, access, login, sign, in, signin, job, work, hr, hris, payroll, assignment, position, contract, hiring, role, life, cycle,
		current, new, active, code, cd, type, id, name, desc, description, label, value, flag, internal, system, okta, ad, entra, google, workday`)

	// leavingTopics make a header one of someone's leaving.
	leavingTopics = vocab.StemsOf(`terminat, termd, attrit, exit, exited, leaving, leaver, resign, separation, departed, trm, offboard, relieving, dismiss,
		deactivat, deprovision, disabled, deleted, deletion, archiv, suspen, inactive, austritt, ausgeschieden, kündigung, sortie, baja, cese,
		cessazione, desligamento, demissão, uitdienst, 退職, 退社, 离职`)
	// leavingHeaders do so only as a whole: a leave's end is no one's last day.
	leavingHeaders = vocab.Set(`leave date, date of leave, employeeLeaveDateTime, DOL, LWD, datum uit dienst, uit dienst, uit dienst per,
		einddatum, slutdatum, sluttdato, slutdato, päättymispäivä, data zwolnienia, дата увольнения, 퇴사일, 离职日期`)
	// endWords do so beside nothing but endCompanions.
	endWords      = vocab.Set(`end, ended, ends, term, until, last, final, left, departure, départ`)
	endCompanions = vocab.Set(headers.Whose + `employment, employed, service, job, work, working, worked, company, org, organisation, organization, business, office, in, of, on, at, de, date, dt, day, effective, actual, reason, motif`)
	// termWords head the end of a contract or an account. That may have been put
	// off, so it counts only once it has passed.
	termWords = vocab.Set(`end, ended, ends, until, till, to, thru, through, expires, expired, expiry, expiration,
		separated, retired, retirement, release, released, finish, cessation, ceased,
		vertragsende, befristung, bis, fin, hasta, vencimiento, fine, scadenza, fim, einde`)
	termCompanions = vocab.Set(headers.Whose + `contract, assignment, engagement, account, access, valid, validity, active, employed, employment, fixed, term, of, on, at, date, dt, time,
		vertrag, befristet, gültig, de, du, del, do, contrat, contrato, contratto, data, fecha, válido`)
	// effectWords head the day from which a row's status holds.
	effectWords      = vocab.Set(`effective, eff, effdt`)
	effectCompanions = vocab.Set(`status, change, action, event, as, of, from, on, date, dt`)
	// nameTopics head cells that may be any word.
	nameTopics = vocab.Set(`name, surname, firstname, lastname, nickname, username, city, town, street`)
	// reasonWords head text that only a leaver has.
	reasonWords = vocab.StemsOf(`reason, status, type, category, code, cause, grund, austrittsgrund, kündigungsgrund, motif, motivo, 退職理由, 退職事由`)
	// waysOfLeaving are reasons that need no such header.
	waysOfLeaving = vocab.Set(`voluntary, involuntary`)
	// saysStillHere is what stands under such a header for everyone else.
	saysStillHere = regexp.MustCompile(`(?i)^n/?a\b|^not?\b|still|active|current|^unk`)
)
