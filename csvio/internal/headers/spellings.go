package headers

import (
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// usualSpellings holds the headers that need no --column. Left out on purpose:
// Role and Title (a job title must not grant rights), Department and Team, other
// people's and private addresses, a bare ID (often a row count), and dates such
// as a contract's end or the day someone joined Dropbox.
//
//nolint:misspell // Spanish
var usualSpellings = map[plan.Field]string{
	plan.FieldEmail: `email, emails, email address, email addresses, mail, mail address, email ID, work email, work email address,
		email work, email address work, business email, business email address, email business, company email,
		company email address, corporate email, office email, official email, primary email, primary email address,
		primary work email, email primary work, work contact work email, employee email, employee email address,
		user email, member email, staff email, account email, login email, Dropbox email, primary SMTP address,
		E-Mail-Adresse, Mailadresse, E-Mail geschäftlich, geschäftliche E-Mail, geschäftliche E-Mail-Adresse,
		E-Mail dienstlich, dienstliche E-Mail, dienstliche E-Mail-Adresse, Firmen-E-Mail, E-Mail Arbeit,
		courriel, adresse e-mail, adresse mail, adresse courriel, adresse électronique, adresse de messagerie,
		e-mail professionnel, e-mail pro, mail professionnel, courriel professionnel, adresse e-mail professionnelle,
		correo, correo electrónico, dirección de correo, dirección de correo electrónico, correo corporativo, correo laboral,
		correo de trabajo, correo electrónico de trabajo, correo electrónico del trabajo, correo electrónico corporativo, email corporativo,
		メール, メールアドレス, Eメール, Eメールアドレス, 電子メール, 電子メールアドレス, 会社メール, 会社メールアドレス, 社用メールアドレス, 勤務先メールアドレス`,
	plan.FieldExternalID: `external ID, employee ID, employee number, employee no, employee nr, employee num, employee code,
		emp ID, emp no, empl ID, staff ID, staff number, staff no, worker ID, associate ID, personnel number, personnel no, HR ID,
		Personalnummer, Personalnr, Pers-Nr, Mitarbeiternummer, Mitarbeiter-Nr, Mitarbeiter-ID, externe ID,
		matricule, numéro de matricule, numéro d'employé, ID employé, identifiant employé, ID externe, identifiant externe,
		ID de empleado, ID del empleado, ID empleado, número de empleado, nº de empleado, nº empleado, código de empleado, legajo, ID externo,
		社員番号, 従業員番号, 社員ID, 従業員ID, 社員コード, 従業員コード, 職員番号, 外部ID`,
	plan.FieldMemberID: `member ID, team member ID, Dropbox member ID`,
	plan.FieldGivenName: `given name, given names, first name, first names, first, fname, forename, forenames, legal first name,
		first name legal, legal name first name, employee first name, payroll first name, member given name,
		Vorname, Vornamen, prénom, prénoms, nombre de pila, primer nombre, 名, 名前（名）, 氏名（名）`,
	plan.FieldSurname: `surname, last name, last, lname, family name, legal last name, last name legal, legal name last name,
		employee last name, payroll last name, member surname,
		Nachname, Familienname, Zuname, nom de famille, apellido, apellidos, 姓, 名字, 苗字, 名前（姓）, 氏名（姓）`,
	plan.FieldStatus: `status, employee status, employment status, worker status, position status, account status, user status,
		member status, Dropbox status,
		Mitarbeiterstatus, Beschäftigungsstatus, statut, état, estado, estatus, estado del empleado, ステータス, 状態, 在籍状況, 在籍区分, 在職区分`,
	plan.FieldNewEmail: `new email, new email address, new work email, new primary email, neue E-Mail, neue E-Mail-Adresse,
		nouvel e-mail, nouvelle adresse e-mail, nuevo correo, nuevo correo electrónico, 新しいメールアドレス, 新メールアドレス`,
	plan.FieldAdminRole: `admin role, Dropbox role, Dropbox admin role, Administratorrolle, Admin-Rolle, rôle d'administrateur,
		rol de administrador, 管理者ロール`,
	plan.FieldGroups: `groups, group names, Dropbox groups, company-managed groups, Gruppen, unternehmensverwaltete Gruppen,
		groupes, grupos, グループ, 企業管理グループ`,
	plan.FieldOwnsGroups:   `owns groups, owned groups, owner of groups`,
	plan.FieldTransferTo:   `transfer to, transfer files to`,
	plan.FieldKeepAccount:  `keep account`,
	plan.FieldWipe:         `wipe, wipe data, wipe devices, remote wipe`,
	plan.FieldWelcomeEmail: `welcome email, send welcome email`,
	plan.FieldStartDate: `start date, hire date, date of hire, date hired, employee hire date, employment start date, hire/rehire date,
		joining date, date of joining, date joined, date started, Eintrittsdatum, Eintritt, Einstellungsdatum, Anstelldatum, Startdatum,
		date d'entrée, date d'embauche, date de début, date d'arrivée,
		fecha de inicio, fecha de alta, fecha de ingreso, fecha de contratación, 入社日, 入社年月日, 開始日`,
	plan.FieldEndDate: `end date, termination date, date of termination, date terminated, term date, employment end date,
		leaving date, date of leaving, exit date, separation date, Austrittsdatum, Austritt, Enddatum,
		date de sortie, date de départ, date de fin,
		fecha de fin, fecha de baja, fecha de salida, fecha de cese, fecha de terminación, 退職日, 退職年月日, 退社日, 終了日`,
	values.FieldFullName: `full name, employee name, legal name, full legal name, payroll name, worker name, staff name, member name,
		first name last name, first and last name, vollständiger Name, Mitarbeitername, Vor- und Nachname,
		nom complet, prénom nom, prénom et nom, nombre completo, nombre y apellidos, nombre y apellido, 氏名, 社員名, 従業員名,` + surnameFirst,
}

// fallbackSpellings give way to a usual header, and fill its blanks. Exports
// have them beside the usual one: Entra has both mail and userPrincipalName.
var fallbackSpellings = map[plan.Field]string{
	plan.FieldEmail:      `user principal name, UPN, user name [userPrincipalName]`,
	plan.FieldExternalID: `file number, payroll number, payroll ID`,
	plan.FieldGivenName:  `first name [givenName]`,
	plan.FieldSurname:    `last name [surname]`,
	plan.FieldStatus:     yesIsActive + "," + yesIsSuspended,
	plan.FieldGroups:     `group, group name, Gruppe, groupe, grupo`,
	plan.FieldStartDate:  `first day, first day of work`,
	plan.FieldEndDate:    `last day, last day of work, last working day, last day worked, letzter Arbeitstag`,
	values.FieldFullName: `name, display name, name [displayName], worker, Anzeigename, nom, nombre, 名前`,
}

var usualHeaders, fallbackHeaders = vocab.Table(usualSpellings), vocab.Table(fallbackSpellings)

const (
	surnameFirst = `last name first name, Name Vorname, Nachname Vorname, nom prénom, nom et prénom, apellidos y nombre, apellidos nombre`
	// NewStatus heads a column that overrules the status, where it is filled.
	NewStatus      = `new status`
	yesIsActive    = `account enabled, enabled, active, is active, active status, aktiv, actif, activo`
	yesIsSuspended = `suspended, is suspended, block credential, block sign in`
)

// SurnameFirstHeaders head full names that start with the surname, comma or not.
var SurnameFirstHeaders = vocab.Set(surnameFirst)

// headerBags holds the headers by their words: in order, and as bagOf has them.
var headerBags = func() map[string]Meaning {
	bags := map[string]Meaning{}
	add := func(lists map[plan.Field]string, r rank, fallback bool) {
		for f, list := range lists {
			for spelling := range strings.SplitSeq(list, ",") {
				words := vocab.Words(spelling)
				bags[strings.Join(words, "")], bags[bagOf(words)] = Meaning{f, r, fallback}, Meaning{f, r, fallback}
			}
		}
	}
	add(rarerFallbacks, rankFallbackParts, true)
	add(fallbackSpellings, rankFallbackParts, true)
	add(rarerSpellings, RankParts, false)
	add(usualSpellings, RankParts, false)
	return bags
}()

// rarerSpellings and rarerFallbacks rank with the headers known by their parts.
var (
	rarerSpellings = map[plan.Field]string{
		plan.FieldExternalID: `employee identifier, person number`,
		plan.FieldStatus:     NewStatus,
		plan.FieldStartDate: `rehire date, date rehired, rehired on, hired on, hired at, joined on, joined at, DOJ, employment date, starts on, started on, commencement date,
			Wiedereintritt, Wiedereintrittsdatum, date de réembauche, fecha de reingreso, 再入社日`,
		plan.FieldEndDate: `terminated on, terminated at, departure date, leaver date, last day of employment`,
	}
	rarerFallbacks = map[plan.Field]string{
		plan.FieldEmail:     `AD email, AD mail, Windows email address`,
		plan.FieldGivenName: `given, Christian name`,
		plan.FieldSurname:   `sn`,
		plan.FieldStatus:    `lifecycle status, life cycle status`,
	}
)

// loginHeaders head a column that may hold the addresses, or only user names.
var loginHeaders = vocab.Set(`login, login name, login ID, user login, user name, sign-in name, sign-in address`)

// looseStartHeaders may head the start of something else than the employment.
// In Dropbox's own export, Join date is the day on which the account began.
var looseStartHeaders = vocab.Set(`join date, date of join, joined, hired, start, starts, start day, employment start, date employed, employed since,
	employed from, entry date, onboarding date, first working day, commencement, Beginn, Arbeitsbeginn`)

// headerSynonyms gives the one word that stands for several, or none for a word that does not count.
var headerSynonyms = vocab.Table(map[string]string{
	"employee": `employee, employees, emp, empl, ee, worker, staff, associate, colleague`,
	"number":   `number, no, nr, num, nbr`,
	"date":     `date, dt`,
	"":         `of, the, s`,
})

// Whose lists the words for the person whom a row is about.
const Whose = `employee, emp, empl, ee, worker, staff, associate, colleague, person, `

// headerFillers are the words that add nothing to the header of some fields.
// "Legal first name" is a first name, but "Legal status" is no status.
var headerFillers = []struct {
	fields []plan.Field
	words  map[string]bool
}{
	{[]plan.Field{plan.FieldEmail}, vocab.Set(Whose + `user, account, login, primary, main, current, address, ` + workWords)},
	{[]plan.Field{plan.FieldGivenName, plan.FieldSurname}, vocab.Set(Whose + `user, legal, official`)},
	{[]plan.Field{values.FieldFullName}, vocab.Set(Whose + `legal`)},
	{[]plan.Field{plan.FieldStatus}, vocab.Set(Whose + `user, current`)},
	{[]plan.Field{plan.FieldStartDate}, vocab.Set(Whose + `employment, actual, original, first, last, latest, most, recent, current`)},
	{[]plan.Field{plan.FieldEndDate}, vocab.Set(Whose + `employment, actual, effective`)},
}

//nolint:misspell // Spanish
const workWords = `work, business, company, corporate, office, official, geschäftlich, geschäftliche, dienstlich, dienstliche, Firmen, Arbeit,
	professionnel, professionnelle, pro, corporativo, laboral, trabajo, 会社メール, 会社メールアドレス, 社用メールアドレス, 勤務先メールアドレス`

// WorkAddressWords mark the address that a plain "Email" may give way to.
var WorkAddressWords = vocab.Set(workWords)

// recordPrefixes only say that a column is of the person's own record.
var recordPrefixes = vocab.Set(Whose + `profile, name, legal name, user, users, employees, people, member, account, root, work, internal,
	employment, hr, hris, attributes, properties, fields, data, record, core, general, basic, basic info, basic information,
	employee information, employee details, employment information, employment details, user profile`)

// harmlessRemarks leave even the header of a status or an end date what it is.
var harmlessRemarks = vocab.Set(Whose + `required, optional, mandatory, read, upload, only, current, today, actual, latest, effective, employment,
	account, user, hr, hris, dropbox, text, date, iso, utc, gmt, local, calculated, label, picklist, description, boolean`)

// OtherTopics are other people, and things with a status or an end of their own.
//
//nolint:misspell // French
var OtherTopics = vocab.StemsOf(`manager, mgr, supervisor, boss, reports, lead, approver, assistant, mentor, buddy, sponsor, recruiter, referr, creator,
	spouse, partner, parent, guardian, dependent, dependant, beneficiar, emergency, kin, predecessor, replac, backfill, vorgesetzt, responsable,
	marital, marriage, civil, familien, visa, permit, passport, citizen, immigration, residen, veteran, military, disabilit, student, union,
	tax, filing, benefit, insurance, medical, dental, vision, cobra, coverage, pension, enrol, 401, stock, equity, bonus, severance,
	probation, trial, probezeit, kündigungsfrist, project, training, course, certif, review, survey, background, badge, card, parking, device, laptop, equipment,
	mfa, fa, sv, factor, verification, totp, auth, sso, password, licen, subscription, mailbox, sync, vpn, newsletter, notif, hand, handed, side,
	eligib, expected, planned, projected, estimated, risk, previous, prior, days, hours, weeks, count, balance, amount, vacation, pto`)

// otherVariants mark an address or a name that is not the one in use at work.
var otherVariants = vocab.StemsOf(`personal, private, privat, perso, home, other, second, alternat, alt, alias, additional, backup, recovery, old, former,
	new, maiden, birth, preferred, nick, middle, phonetic, kana, 2, department, team, group, position, job, role, site, location, 個人, 自宅`)
