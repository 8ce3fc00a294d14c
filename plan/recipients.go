package plan

// warnOfRecipients warns where files are to go to someone who is leaving too. A
// removal that waits is warned of from the suspension on, while there is time to
// name someone else. leavers is as for [Plan.checkTransfers].
func (p *Plan) warnOfRecipients(leavers map[string]string) {
	leavingNow, lastDay := map[string]bool{}, map[string]Date{}
	for i := range p.Entries {
		switch e := &p.Entries[i]; {
		case e.endsAccess():
			leavingNow[e.MemberID] = true
		case e.LastDay != "" && e.LastDay >= p.Source.AsOf && e.Seen == Active:
			lastDay[e.MemberID] = e.LastDay
		}
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		to := e.transfer()
		if to == nil && e.Removal != nil && e.Outcome != Invalid {
			to = e.Removal.Transfer
		}
		switch {
		case to == nil:
		case leavingNow[to.ToID] || leavers[to.ToID] != "":
			e.Warnings = append(e.Warnings, problemf(FieldTransferTo, codeRecipientLeaving,
				"The files will go to %s, who is leaving too, so the removal will be invalid when it is due. "+otherRecipient, to.ToEmail))
		case lastDay[to.ToID] != "":
			e.Warnings = append(e.Warnings, problemf(FieldTransferTo, codeRecipientLeaving,
				"The files will go to %s, whose own last day is %s. "+otherRecipient, to.ToEmail, lastDay[to.ToID]))
		}
	}
}
