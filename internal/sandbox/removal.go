package sandbox

import "time"

type removalArg struct {
	User          userSelector  `json:"user" spec:"required"`
	Wipe          *bool         `json:"wipe_data"`
	Recipient     *userSelector `json:"transfer_dest_id"`
	TransferAdmin *userSelector `json:"transfer_admin_id"`
	KeepAccount   bool          `json:"keep_account"`
	RetainShares  bool          `json:"retain_team_shares"`
	DeleteFiles   bool          `json:"permanently_delete_files"`
}

// conflict refuses options that exclude one another.
func (a removalArg) conflict() error {
	switch {
	case a.KeepAccount && a.Recipient != nil:
		return refuse("cannot_keep_account_and_transfer")
	case a.KeepAccount && orTrue(a.Wipe):
		return refuse("cannot_keep_account_and_delete_data")
	case a.KeepAccount && a.DeleteFiles:
		return refuse("cannot_keep_account_and_permanently_delete")
	case a.RetainShares && orTrue(a.Wipe):
		return refuse("cannot_retain_shares_when_data_wiped")
	case a.RetainShares && !a.KeepAccount:
		return refuse("cannot_retain_shares_when_no_account_kept")
	case a.DeleteFiles && a.Recipient != nil:
		return refuse("cannot_permanently_delete_and_transfer")
	case a.Recipient != nil && a.TransferAdmin == nil:
		return refuse("unspecified_transfer_admin_id")
	}
	return nil
}

// startRemoval checks a removal and reserves the people in it until it ends.
func (t *team) startRemoval(a removalArg) (task, error) {
	m, err := t.current(a.User)
	if err != nil {
		return nil, err
	}
	if m.leaving {
		t.stats.SecondRemovals[m.email]++
		if a.Recipient != nil {
			t.stats.SecondTransfers[m.email]++
		}
		return nil, refuse("user_not_in_team")
	}
	if err := a.conflict(); err != nil {
		return nil, err
	}
	switch {
	case t.lastAdmin(m):
		return nil, refuse("remove_last_admin")
	case m.receiving > 0:
		return nil, refuse("member_is_transfer_destination")
	case a.KeepAccount && m.status == Invited:
		return nil, refuse("cannot_keep_invited_user_account")
	}
	var recipient *member
	if a.Recipient != nil {
		if recipient, err = t.checkTransfer(m, *a.Recipient, *a.TransferAdmin); err != nil {
			return nil, err
		}
		recipient.receiving++
	}
	m.leaving = true
	return func(succeed bool) {
		m.leaving = false
		if recipient != nil {
			recipient.receiving--
		}
		if succeed && m.status != Removed {
			t.remove(m, recipient, a)
			t.stats.countRemoval(m, recipient, a)
		}
	}, nil
}

func (t *team) remove(m, recipient *member, a removalArg) {
	m.recoverableUntil = time.Time{}
	if m.status != Invited && recipient == nil && !a.KeepAccount && !a.DeleteFiles {
		m.recoverableUntil = t.now.Add(RecoveryWindow)
	}
	m.disconnected = a.KeepAccount
	t.setStatus(m, Removed)
	t.strip(m)
	switch {
	case recipient != nil:
		t.moveFiles(m, recipient)
	case a.KeepAccount || a.DeleteFiles:
		m.files = filesGone
	}
}

func (st *Stats) countRemoval(m, recipient *member, a removalArg) {
	st.Removals[m.email]++
	if orTrue(a.Wipe) {
		st.Wipes[m.email]++
	}
	if a.KeepAccount {
		st.KeptAccounts[m.email]++
	}
	if recipient != nil {
		st.countTransfer(m, recipient)
	}
}
