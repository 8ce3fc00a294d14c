package cli

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/plan"
)

func (a *app) openPlan(ctx context.Context, in *input, path string, f *planningFlags, others *otherRuns) (*plan.Plan, *apiclient.Client, error) {
	if at := slices.IndexFunc(f.rosterOnly, func(flag *pflag.Flag) bool { return flag.Changed }); at >= 0 {
		return nil, nil, fmt.Errorf("--%s cannot change a saved plan, which does only what was reviewed. Leave it out, or make a new plan from the roster", f.rosterOnly[at].Name)
	}
	data, err := io.ReadAll(in)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read %s: %w", in.name, withoutPath(err))
	}
	p, _, err := plan.Decode(data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", in.name, err)
	}
	f.saved = true
	f.addTypedGuards(&p.Guards)
	a.settings.addLaterExceptions(p)
	client, err := a.reconnect(p.APIVersion, "")
	if err != nil {
		return nil, nil, err
	}
	if err := a.takeTurn(ctx, others, p.TeamID, "the run of "+in.name); err != nil {
		return nil, nil, err
	}
	a.learn(others, runs.Read(others.dir, p.TeamID))
	var written time.Time
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		written = info.ModTime()
	}
	others.made = others.past.Made(p, written)
	err = a.recheck(ctx, client, p, others)
	if f.skipInvalid && f.flags.Changed("skip-invalid") {
		p.Refusals = slices.DeleteFunc(p.Refusals, func(r plan.Refusal) bool { return r.Code == plan.CodeOverLimit })
	}
	return p, client, err
}

// addTypedGuards adds the guard flags to those saved with a plan. Of a settings
// file only protect counts: the plan was reviewed under the settings of its day.
func (f *guardFlags) addTypedGuards(saved *plan.Guards) {
	typed := f.flags.Changed
	saved.Protect = append(saved.Protect, slices.DeleteFunc(slices.Clone(f.guards.Protect), func(rule string) bool { return slices.Contains(saved.Protect, rule) })...)
	saved.ExceedLicenses = saved.ExceedLicenses || (typed("exceed-licenses") && f.guards.ExceedLicenses)
	saved.Strict = saved.Strict || (typed("strict") && f.guards.Strict)
	if typed("max-removals") {
		saved.MaxRemovals = cmp.Or(f.guards.MaxRemovals, saved.MaxRemovals)
	}
	if typed("guards") {
		saved.Hold = f.guards.Hold
	}
	if typed("limit") {
		saved.Limits = append(saved.Limits, f.guards.Limits...)
	}
	if typed("domain") {
		saved.Domains = append(saved.Domains, f.guards.Domains...)
	}
}

// recheck holds a plan against the runs since it was made, and against the team as it is now.
func (a *app) recheck(ctx context.Context, client *apiclient.Client, p *plan.Plan, others *otherRuns) error {
	if others.own != "" {
		others.past.ReadBeside(others.own)
	}
	others.past.Overtake(p, others.made)
	team, err := a.readTeam(ctx, client, p.Needs())
	if err != nil {
		return err
	}
	return p.Recheck(team)
}

// checkUndo refuses a saved undo that the run folders show to be stale.
func (a *app) checkUndo(p *plan.Plan, parent string) {
	if stale := runs.StaleUndo(p, parent); stale != nil {
		p.Refusals = slices.Insert(p.Refusals, 0, *stale)
	} else if _, found := runs.Reversed(p, parent); !found {
		a.notef("Note: the run that this plan reverses is no longer at %s, or cannot be read. So rosterbox checked the team, but not whether that run was resumed.", p.Source.RunDir)
	}
}

// approval is the fingerprint of the one plan that may run, if one was given.
type approval struct {
	given       bool
	fingerprint string
}

func (f *approval) String() string { return f.fingerprint }

func (f *approval) Type() string { return "string" }

func (f *approval) Set(text string) error {
	*f = approval{true, text}
	return nil
}

// check leaves the plan's own fingerprint out of the refusal: to paste that
// would be to approve it unseen.
func (f *approval) check(p *plan.Plan) error {
	bare := func(fingerprint string) string {
		return strings.ToLower(strings.Join(strings.FieldsFunc(fingerprint, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Pd, r) }), ""))
	}
	if !f.given || (bare(f.fingerprint) != "" && bare(f.fingerprint) == bare(p.Fingerprint)) {
		return nil
	}
	return refused(fmt.Sprintf("Refused: this is not the plan that was approved, because its fingerprint is not %q. Apply the file that was saved with the reviewer's page, or have this plan reviewed.\nNothing was changed.", f.fingerprint))
}

// takeSavedFingerprint gives a plan the fingerprint that it will have once it is saved again.
func takeSavedFingerprint(p *plan.Plan) error {
	var file bytes.Buffer
	if _, err := p.Encode(&file); err != nil {
		return err
	}
	saved, _, err := plan.Decode(file.Bytes())
	if err == nil {
		p.Fingerprint = saved.Fingerprint
	}
	return err
}

// refusal is the error for a plan that may not run, or nil. It follows the
// plan's report. It says why once more where standard error is read apart from it.
func (a *app) refusal(p *plan.Plan, shownAsText bool) error {
	if len(p.Refusals) == 0 {
		return nil
	}
	var lines []string
	if !shownAsText || (!a.StdoutIsTerminal && !a.OneStream) {
		for _, r := range p.Refusals {
			lines = append(lines, "Refused: "+r.Message)
		}
	}
	return refused(strings.Join(append(lines, "Nothing was changed."), "\n"))
}
