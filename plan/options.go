package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Options are the choices that are not in the roster. A cell beats any of them.
// The zero Options only adds and updates what the rows name.
type Options struct {
	// AsOf is today, for start and end dates. It is required if a row has one.
	AsOf Date
	// Status fills blank status cells.
	Status Status
	// Absent is Suspended or Removed to make the roster the whole truth.
	Absent Status
	// Scope, if it has any rule, keeps Absent to the members whom one of them
	// covers: `@DOMAIN` or `group:NAME`.
	Scope []string
	// RemoveAfterDays suspends whoever would be removed, until they have been
	// suspended for that many days.
	RemoveAfterDays int
	// TransferFormer lets a transfer_to cell move the files of someone who is
	// removed already.
	TransferFormer bool
	// MatchEmail makes the address the key, and updates a differing external ID.
	MatchEmail bool
	// AllowReturners lets an explicit `active` unsuspend or recover a member.
	AllowReturners bool
	// OnlyOwnReturners narrows AllowReturners to the members whom SuspendedByRun accepts.
	OnlyOwnReturners bool
	// SuspendedByRun, if it is set, reports whether an earlier run made a member's present suspension.
	SuspendedByRun func(*Member) bool
	// ExactGroups makes people also leave groups that are not on their row.
	ExactGroups  bool
	CreateGroups bool
	// KeepGroups names the groups that ExactGroups takes nobody out of; `*` stands for any text.
	KeepGroups []string
	// KeepNames gives names to new people only, and changes no member's.
	KeepNames bool
	// LeadDays invites hires that many days before their start date.
	LeadDays int
	// AddGroups are joined by everyone who joins or stays.
	AddGroups []string
	// TransferTo gets leavers' files. TransferAdmin hears of errors in that,
	// and defaults to the signed-in admin.
	TransferTo, TransferAdmin       string
	KeepAccount, Wipe, WelcomeEmail Choice
	// SkipInvalid lets the other rows run despite invalid ones.
	SkipInvalid bool
	Guards      Guards
	// Reverses, if it is set, gives [Entry.Reverses] for each entry that has steps.
	Reverses func(*Entry) string
	// Settings is only recorded.
	Settings Settings
}

// Guards are the limits that a plan must keep. They are saved with it.
type Guards struct {
	MaxRemovals Limit `json:"max_removals,omitempty"`
	// Protect lists people who are never removed, suspended or demoted, each
	// as an address, `@DOMAIN` or `group:NAME`.
	Protect        []string `json:"protect,omitempty"`
	ExceedLicenses bool     `json:"exceed_licenses,omitempty"`
	// Hold makes the rows invalid that are over MaxRemovals or the free licences,
	// so that the rest can run. Without it, those two guards refuse the whole plan.
	Hold bool `json:"hold,omitempty"`
	// Strict gives the risks their default limits. Limits sets some, with or
	// without Strict, each as `KIND=N` or `KIND=P%`; of two for a kind the later counts.
	Strict bool     `json:"strict,omitempty"`
	Limits []string `json:"limits,omitempty"`
	// Domains are the team's own, though no member has an address there yet.
	Domains []string `json:"domains,omitempty"`
	// Exceptions are the admin's answers, the ended ones too. A LeaveAlone that is
	// added to a saved plan or a stopped run holds against it, as Protect does.
	Exceptions []Exception `json:"exceptions,omitempty"`
}

// Limit is a number of people, `25`, or a share of the team, `15%`.
// The zero Limit is 10% of the team, and at least 5.
type Limit string

// People returns how many people the limit allows on a team of a given size.
func (l Limit) People(teamSize int) (int, error) {
	if l == "" {
		return max(5, teamSize/10), nil
	}
	if share, ok := strings.CutSuffix(string(l), "%"); ok {
		if p, err := strconv.ParseFloat(share, 64); err == nil && p >= 0 && p <= 100 {
			return int(p * float64(teamSize) / 100), nil
		}
	} else if n, err := strconv.Atoi(share); err == nil && n >= 0 {
		return n, nil
	}
	return 0, fmt.Errorf("%q is not a limit: give a number of people, as in 25, or a share of the team, as in 15%%", string(l))
}

// Validate returns the error that [Build] would give for options that are
// malformed or contradict each other.
func (o Options) Validate() error {
	switch {
	case o.Status != "" && o.Status != Active && !o.Status.leaving():
		return fmt.Errorf("--status %s: use active, suspended or removed", o.Status)
	case o.Absent != "" && !o.Absent.leaving():
		return fmt.Errorf("--absent %s: use suspend or remove", o.Absent)
	case o.Absent != "" && o.Status.leaving():
		return errors.New("--absent cannot go with a --status for leavers: those in the file and those not in it would all leave. Drop one of the two")
	case o.KeepAccount == Yes && o.TransferTo != "":
		return errors.New("--keep-account cannot go with --transfer-to: a leaver who keeps the account keeps its files. Drop one of the two")
	case o.KeepAccount == Yes && o.Wipe == Yes:
		return errors.New("--keep-account cannot go with --wipe: Dropbox does not wipe the devices of a kept account. Drop one of the two")
	case o.RemoveAfterDays < 0:
		return errors.New("--remove-after: give a number of days, as in 30d")
	case o.LeadDays < 0:
		return errors.New("--lead-time: give a number of days, as in 7d")
	case slices.ContainsFunc(o.KeepGroups, func(name string) bool { return tidy(name) == "" }):
		return errors.New("--keep-group: give a group's name")
	case slices.ContainsFunc(o.AddGroups, func(name string) bool { return tidy(name) == "" }):
		return errors.New("--add-group: give a group's name")
	}
	for _, rule := range o.Scope {
		if !isGroupRule(rule) && !isDomainRule(rule) {
			return fmt.Errorf("--scope %q: give @DOMAIN or group:NAME, and repeat the flag for more", rule)
		}
	}
	return o.Guards.validate()
}

func (o Options) validateFor(roster *Roster) error {
	if o.AsOf == "" {
		if o.RemoveAfterDays > 0 {
			return errors.New("with RemoveAfterDays, Options.AsOf must say what day it is")
		}
		for i := range roster.Rows {
			if r := &roster.Rows[i]; r.StartDate != "" || r.EndDate != "" {
				return fmt.Errorf("row %d has a date, so Options.AsOf must say what day it is", r.Number)
			}
		}
	}
	return o.Validate()
}

func (g Guards) validate() error {
	if _, err := g.MaxRemovals.People(0); err != nil {
		return fmt.Errorf("--max-removals: %w", err)
	}
	for _, rule := range g.Protect {
		if !isGroupRule(rule) && !isDomainRule(rule) && !ValidEmail(rule) {
			return fmt.Errorf("--protect %q: give an address, @DOMAIN or group:NAME, and repeat the flag for more", rule)
		}
	}
	for _, domain := range g.Domains {
		if !isDomainRule("@" + strings.TrimPrefix(domain, "@")) {
			return fmt.Errorf("--domain %q: give a domain, as in example.com, and repeat the flag for more", domain)
		}
	}
	for _, e := range g.Exceptions {
		if err := e.Validate(); err != nil {
			return fmt.Errorf("%s: %w", cmp.Or(e.Place, "exception for "+e.Who), err)
		}
	}
	_, err := g.limits()
	return err
}

func isGroupRule(rule string) bool { return strings.HasPrefix(rule, groupRule) && rule != groupRule }

func isDomainRule(rule string) bool { return strings.HasPrefix(rule, "@") && ValidEmail("x"+rule) }
