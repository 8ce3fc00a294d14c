package csvio

import (
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// vocabulary turns lists of spellings, split at commas, into a table by sheet.WordKey.
func vocabulary[T comparable](lists map[T]string) map[string]T {
	table := map[string]T{}
	for meaning, list := range lists {
		for spelling := range strings.SplitSeq(list, ",") {
			table[sheet.WordKey(spelling)] = meaning
		}
	}
	return table
}

// usualHeaders holds the headers that need no --column. Left out on purpose:
// Role and Title (a job title must not grant rights), Department and Team, other
// people's and private addresses, a bare ID (often a row count), and dates such
// as a contract's end or the day someone joined Dropbox.
//
//nolint:misspell // Spanish
var usualHeaders = vocabulary(map[plan.Field]string{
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
		member status, Dropbox status, account enabled,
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
		joining date, date of joining, Eintrittsdatum, Eintritt, Einstellungsdatum, Anstelldatum, Startdatum,
		date d'entrée, date d'embauche, date de début, date d'arrivée,
		fecha de inicio, fecha de alta, fecha de ingreso, fecha de contratación, 入社日, 入社年月日, 開始日`,
	plan.FieldEndDate: `end date, termination date, date of termination, date terminated, term date, employment end date,
		leaving date, date of leaving, exit date, separation date, Austrittsdatum, Austritt, Enddatum,
		date de sortie, date de départ, date de fin,
		fecha de fin, fecha de baja, fecha de salida, fecha de cese, fecha de terminación, 退職日, 退職年月日, 退社日, 終了日`,
	fieldFullName: `full name, employee name, legal name, full legal name, payroll name, worker name, staff name, member name,
		first name last name, first and last name, vollständiger Name, Mitarbeitername, Vor- und Nachname,
		nom complet, prénom nom, prénom et nom, nombre completo, nombre y apellidos, nombre y apellido, 氏名, 社員名, 従業員名,` + surnameFirst,
})

// fallbackHeaders claim a field only when none of usualHeaders does. Exports
// have them beside the usual one: Entra has both mail and userPrincipalName.
var fallbackHeaders = vocabulary(map[plan.Field]string{
	plan.FieldEmail:      `user principal name, UPN, user name [userPrincipalName]`,
	plan.FieldExternalID: `file number, payroll number, payroll ID`,
	plan.FieldGivenName:  `first name [givenName]`,
	plan.FieldSurname:    `last name [surname]`,
	plan.FieldStatus:     yesIsActive + "," + yesIsSuspended,
	plan.FieldGroups:     `group, group name, Gruppe, groupe, grupo`,
	plan.FieldStartDate:  `first day, first day of work`,
	plan.FieldEndDate:    `last day, last day of work, last working day, last day worked, letzter Arbeitstag`,
	fieldFullName:        `name, display name, name [displayName], worker, Anzeigename, nom, nombre, 名前`,
})

const (
	surnameFirst   = `last name first name, Name Vorname, Nachname Vorname, nom prénom, nom et prénom, apellidos y nombre, apellidos nombre`
	yesIsActive    = `account enabled, enabled, active, is active, active status, aktiv, actif, activo`
	yesIsSuspended = `suspended, is suspended, block credential, block sign in`
)

// surnameFirstHeaders head full names that start with the surname, comma or not.
var surnameFirstHeaders = vocabulary(map[bool]string{true: surnameFirst})

// yesOrNoHeaders head a status that is given as yes or no, and say what yes means.
var yesOrNoHeaders = vocabulary(map[plan.Status]string{plan.Active: yesIsActive, plan.Suspended: yesIsSuspended})

// statusWords leaves out words that HR also uses for someone who still works or
// will be back: on leave, resigned, gekündigt, baja, 休職.
var statusWords = vocabulary(map[plan.Status]string{
	plan.Active: `active, A - Active, invited, enabled, employed, current, aktiv, eingeladen, actif, invité, invitée,
		activo, activa, invitado, invitada, 在籍, 在籍中, 在職, 在職中, アクティブ, 有効, 招待済み`,
	plan.Suspended: `suspended, suspend, inactive, disabled, deactivated, blocked, inaktiv, gesperrt, deaktiviert,
		suspendu, suspendue, inactif, désactivé, désactivée, suspendido, suspendida, inactivo, inactiva, desactivado, desactivada,
		停止, 停止中, 使用停止, 無効`,
	plan.Removed: `removed, remove, deleted, delete, terminated, T - Terminated, left, leaver, former, offboarded,
		ausgeschieden, ausgetreten, gelöscht, entfernt, supprimé, supprimée, sorti, sortie,
		eliminado, eliminada, desvinculado, desvinculada, 退職, 退職済, 退職済み, 削除, 削除済み`,
})

var choiceWords = vocabulary(map[plan.Choice]string{
	plan.Yes: `yes, y, true, t, 1, x, on, ja, j, wahr, oui, vrai, sí, verdadero, はい, ○, ✓, ✔`,
	plan.No:  `no, n, false, f, 0, off, nein, falsch, non, faux, falso, いいえ, ×`,
})

var monthWords = vocabulary(map[int]string{
	1:  `January, Jan, Januar, Jänner, janvier, janv, enero, ene`,
	2:  `February, Feb, Februar, février, févr, fév, febrero`,
	3:  `March, Mar, März, Maerz, Mrz, mars, marzo`,
	4:  `April, Apr, avril, avr, abril, abr`,
	5:  `May, Mai, mayo`,
	6:  `June, Jun, Juni, juin, junio`,
	7:  `July, Jul, Juli, juillet, juil, julio`,
	8:  `August, Aug, août, agosto, ago`,
	9:  `September, Sep, Sept, septembre, septiembre, setiembre`,
	10: `October, Oct, Oktober, Okt, octobre, octubre`,
	11: `November, Nov, novembre, noviembre`,
	12: `December, Dec, Dezember, Dez, décembre, diciembre, dic`,
})

// dateFillers are the words of a written date that say nothing more.
var dateFillers = vocabulary(map[bool]string{true: `st, nd, rd, th, of, the, er, le, de, del, den, 年, 月, 日,
	Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday, Mon, Tue, Tues, Wed, Thu, Thur, Thurs, Fri, Sat, Sun,
	Montag, Dienstag, Mittwoch, Donnerstag, Freitag, Samstag, Sonntag, lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche,
	lunes, martes, miércoles, jueves, viernes, sábado, domingo`})
