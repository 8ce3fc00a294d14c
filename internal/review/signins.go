package review

import (
	"cmp"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
)

// eventDeviceLink is logged when someone signs in to the app on a computer or a phone.
const eventDeviceLink = "device_link_success"

// signIn is the latest time that an account was signed in to.
type signIn struct {
	at time.Time
	// device says that it was the linking of a device.
	device bool
}

// readSignIns reads the latest sign-in of each account that a line names.
func (r *reviewer) readSignIns() error {
	r.signIns = make(map[string]signIn, len(r.Lines))
	for i := range r.Lines {
		for _, m := range r.Lines[i].accounts() {
			r.signIns[m.ID] = signIn{}
		}
	}
	for _, eventType := range []string{apiclient.EventSignIn, eventDeviceLink} {
		err := r.each(eventType, func(e *apiclient.Event) {
			id := r.memberIDOf(e.TargetID, e.Target, e.Time)
			if e.Target == "" {
				id = r.memberIDOf(cmp.Or(e.TargetID, e.ActorID), e.Actor, e.Time)
			}
			if last, wanted := r.signIns[id]; wanted && e.Time.After(last.at) {
				r.signIns[id] = signIn{e.Time, eventType == eventDeviceLink}
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}
