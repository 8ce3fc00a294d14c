package plan

// A removal cannot be fully undone, so these leavers are suspended first.

// startsAgain reports whether a leaver's row has a start date to come. On a
// rehire's first day, the export may still be that of the evening before.
func (r *Row) startsAgain(today Date) bool {
	return r.StartDate > today || (r.StartDate != "" && r.StartDate == today && r.EndDate != "")
}

// planRehire keeps the account of a leaver who is to start again.
func (b *builder) planRehire(d *draft) {
	why := problemf(FieldStartDate, CodeRemovalWaits,
		"This leaver starts again on %s, so they are suspended and not removed. If that date is wrong, leave out its column with --ignore-column.", d.row.StartDate)
	if d.member.Status == Suspended {
		d.skip(why)
	} else if b.planSuspension(d); d.open() {
		d.Warnings = append(d.Warnings, why)
	}
}

// planStagedRemoval suspends a leaver, and removes one who has been suspended
// for long enough. Dropbox's own date decides, so no state is kept here.
func (b *builder) planStagedRemoval(d *draft) {
	m, days := d.member, b.opts.RemoveAfterDays
	since := DateOf(m.SuspendedOn)
	// The suspension may have begun as a leave. And nobody leaves before they start.
	due := max(since, d.row.lastDay(), d.row.StartDate).plus(days)
	switch {
	case m.Status != Suspended:
		if b.planSuspension(d); d.open() {
			due = b.opts.AsOf.plus(days)
			d.warn("", CodeRemovalWaits, "This leaver is suspended first. The removal is due on %s.", due)
			b.previewRemoval(d, due)
		}
	case m.SuspendedOn.IsZero():
		d.skip(problemf("", CodeRemovalWaits, "Dropbox does not say since when this leaver has been suspended, so the removal waits. To remove them now, pass --remove-after 0."))
	case b.opts.AsOf < due:
		d.skip(problemf("", CodeRemovalWaits, "This leaver has been suspended since %s. The removal is due on %s.", since, due))
		b.previewRemoval(d, due)
	default:
		b.planRemoval(d)
	}
}

// previewRemoval records what a removal that is due later would do, so that a
// reviewer sees who will get the files. What would stop that removal is only a
// warning, as it must not hold the suspension up.
func (b *builder) previewRemoval(d *draft, due Date) {
	trial := draft{Entry: &Entry{}, row: d.row, member: d.member}
	b.planRemoval(&trial)
	d.RemovalDue, d.Removal = due, trial.Step(StepRemove)
	for _, p := range trial.Reasons {
		d.warn(p.Field, p.Code, "The row will be invalid when the removal is due. %s", p.Message)
	}
}
