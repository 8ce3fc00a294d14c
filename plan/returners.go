package plan

import (
	"slices"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// mayReturn reports whether the options let a suspended or removed member back in.
func (o *Options) mayReturn(m *Member) bool {
	return o.AllowReturners && (!o.OnlyOwnReturners || o.suspendedByRun(m))
}

func (o *Options) suspendedByRun(m *Member) bool {
	return m != nil && m.Status == Suspended && o.SuspendedByRun != nil && o.SuspendedByRun(m)
}

// takeRowAsReturn is for a roster without statuses. Where a missing row suspends
// someone, a row that is back must be able to end that suspension.
func (b *builder) takeRowAsReturn(d *draft) {
	o := &b.opts
	rowIsBack := o.Absent != "" && d.status == "" && d.row.StartDate <= o.AsOf && o.suspendedByRun(d.member)
	switch {
	case !rowIsBack:
	case o.AllowReturners && o.OnlyOwnReturners:
		d.status = Active
	default:
		d.warn("", codeReturner, "%s is in the roster, but a run has suspended them. To let them back in, pass --allow-returners=own.", d.member.Email)
		b.askToLeaveAlone(d, "If they should stay out")
	}
}

// planReturner lets a suspended or removed member back in, if that is beyond
// doubt: HR says "Active" even of someone whom IT has just locked out.
func (b *builder) planReturner(d *draft) {
	m, kind, was := d.member, StepUnsuspend, "is suspended"
	if m.Status == Removed {
		kind, was = StepRecover, "was removed and can still be recovered"
	}
	v := d.verdict
	named := v.Given == names.Agrees || (v.Given == names.Silent && kind == StepUnsuspend)
	switch {
	case d.status == "" && kind == StepRecover && d.row.transfers():
		d.skip(problemf(FieldStatus, codeReturner, "%s %s, and the row has no status. To move their files, pass --status removed --transfer-former.", m.Email, was))
	case d.status != Active:
		d.skip(problemf(FieldStatus, codeReturner, "%s %s, and the row has no status. To let them back in, pass --status active --allow-returners.", m.Email, was))
	case !b.opts.mayReturn(m):
		remedy := "pass --allow-returners"
		if b.opts.suspendedByRun(m) {
			remedy += "=own"
		} else if b.opts.AllowReturners && kind == StepUnsuspend {
			was, remedy = "is suspended, and no run in --runs-dir made that suspension", "unsuspend them in the admin console, or "+remedy
		}
		d.skip(problemf(FieldStatus, codeReturner, "%s %s. To let them back in, %s.", m.Email, was, remedy))
		b.askToLeaveAlone(d, "If they should stay out")
	case !v.IDAgrees() && !named && v.Rule != match.Exception:
		d.skip(problemf("", codeReturner, "%s %s, but no ID or given name on the row shows that this is the same person.", m.label(), was))
		b.askIfSame(d, m)
	case kind == StepRecover && b.team.Cannot.Recover, kind == StepUnsuspend && b.team.Cannot.Suspend:
		d.reject(unsupported(FieldStatus, string(kind)+" a member"))
	default:
		d.Steps = []Step{{Kind: kind}}
		if m.Role.ID != "" && d.row.AdminRole == "" {
			d.warn(FieldAdminRole, codeReturningAdmin, "This person had the admin role %q, which may come back with them. To drop it, set admin_role to member, or change the role in the admin console.", m.Role.Name)
		} else if kind == StepRecover && d.row.AdminRole == "" {
			d.warn(FieldAdminRole, codeReturningAdmin, "Any admin role that this person had may come back with them. To prevent that, set admin_role to member, or check the role in the admin console.")
		}
		b.planChanges(d)
	}
}

// lockedOut counts the people whose row says that they work here, and who are not let back in.
func (s *survey) lockedOut() (risk Risk, found bool) {
	isReturner := func(p Problem) bool { return p.Code == codeReturner }
	for i := range s.plan.Entries {
		e := &s.plan.Entries[i]
		if !e.has(codeReturner) && !slices.ContainsFunc(e.Warnings, isReturner) {
			continue
		}
		switch m := s.byID(e.MemberID); {
		case m == nil:
		case m.Status == Suspended:
			risk.Cases = append(risk.Cases, RiskCase{Entry: i, Email: e.Email, Detail: m.suspendedSince()})
		case m.Status == Removed && e.Seen == Active:
			risk.Cases = append(risk.Cases, RiskCase{Entry: i, Email: e.Email, Detail: "removed, and can still be recovered"})
		}
	}
	return risk, len(risk.Cases) > 0
}

// suspendedSince is blank unless the member is suspended, and Dropbox says since when.
func (m *Member) suspendedSince() string {
	if m.Status != Suspended || m.SuspendedOn.IsZero() {
		return ""
	}
	return "suspended since " + string(DateOf(m.SuspendedOn))
}
