package sandbox

import "time"

// transferJob moves the files of someone who is removed already.
const transferJob = groupJob + 1

// versionHistory is how long a removed member's files can still be moved.
const versionHistory = 180 * 24 * time.Hour

// fileState says what has become of a removed member's files.
type fileState uint8

const (
	filesKept fileState = iota
	filesMoving
	filesMoved
	filesGone // deleted, or taken along with the account
)

type transferArg struct {
	userArg
	Recipient userSelector `json:"transfer_dest_id" spec:"required"`
	Admin     userSelector `json:"transfer_admin_id" spec:"required"`
}

func (s *Server) moveFormerMemberFiles(c *call, a transferArg) (jobStatus, error) {
	transfer, err := s.team.startTransfer(a)
	if err != nil {
		return jobStatus{}, err
	}
	return s.launch(c, &job{kind: transferJob, task: transfer}, false), nil
}

// startTransfer checks a transfer and reserves the people in it until it ends.
func (t *team) startTransfer(a transferArg) (task, error) {
	m := t.find(a.User)
	switch {
	case m == nil:
		return nil, refuse("user_not_found")
	case m.status != Removed:
		return nil, refuse("user_not_removed")
	case m.files == filesMoving:
		t.stats.SecondTransfers[m.email]++
		return nil, refuse("user_data_is_being_transferred")
	case m.files == filesMoved:
		return nil, refuse("user_data_already_transferred")
	case m.files == filesGone || t.now.Sub(m.removedOn) > versionHistory:
		return nil, refuse("user_data_cannot_be_transferred")
	}
	recipient, err := t.checkTransfer(m, a.Recipient, a.Admin)
	if err != nil {
		return nil, err
	}
	m.files = filesMoving
	recipient.receiving++
	return func(succeed bool) {
		m.files = filesKept
		recipient.receiving--
		if succeed {
			t.moveFiles(m, recipient)
			t.stats.countTransfer(m, recipient)
		}
	}, nil
}

// moveFiles also ends recovery.
func (t *team) moveFiles(m, recipient *member) {
	m.files, m.recoverableUntil = filesMoved, time.Time{}
	t.record(event{kind: filesTransferred, who: m.identity, other: recipient.identity})
}

func (st *Stats) countTransfer(m, recipient *member) {
	st.Transfers[m.email]++
	st.Recipients[m.email] = recipient.email
}

func (t *team) checkTransfer(m *member, to, overseer userSelector) (*member, error) {
	recipient, admin := t.find(to), t.find(overseer)
	switch {
	case recipient == nil:
		return nil, refuse("transfer_dest_user_not_found")
	case recipient == m:
		return nil, refuse("removed_and_transfer_dest_should_differ")
	case recipient.status == Removed || recipient.leaving:
		return nil, refuse("transfer_dest_user_not_in_team")
	case admin == nil:
		return nil, refuse("transfer_admin_user_not_found")
	case admin == m:
		return nil, refuse("removed_and_transfer_admin_should_differ")
	case admin.status == Removed:
		return nil, refuse("transfer_admin_user_not_in_team")
	case !t.topAdmins[admin]:
		return nil, refuse("transfer_admin_is_not_admin")
	case !recipient.verified:
		return nil, refuse("recipient_not_verified")
	}
	return recipient, nil
}
