package login

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/zalando/go-keyring"
)

const (
	keyringService = "rosterbox"
	keyringUser    = "login"
	keyringPlace   = "the system keyring"

	// An open keyring answers within promptAfter. One that takes longer is
	// asking for a password, for which there is promptTime.
	promptAfter, promptTime = time.Second, 30 * time.Second
)

// ErrLocked says that the keyring could not be opened, and may hold a login.
var ErrLocked = errors.New("the system keyring is locked")

// secrets is the part of a keyring that a Store uses. Any call may block for good.
type secrets interface {
	Get() (string, error)
	Set(secret string) error
	Delete() error
	// MayHold reports whether a login may be there, though a call failed with err.
	MayHold(err error) bool
}

type systemKeyring struct{}

func (systemKeyring) Get() (string, error) { return keyring.Get(keyringService, keyringUser) }
func (systemKeyring) Set(s string) error   { return keyring.Set(keyringService, keyringUser, s) }
func (systemKeyring) Delete() error        { return keyring.Delete(keyringService, keyringUser) }

var errNoAnswer = fmt.Errorf("it did not answer within %v", promptTime)

// fromKeyring returns the keyring's secret, or ErrNone, or ErrLocked.
func (s *Store) fromKeyring(ctx context.Context) (string, error) {
	if s.keyring == nil {
		return "", ErrNone
	}
	secret, err := askKeyring(ctx, s, s.keyring.Get)
	switch {
	case err == nil || ctx.Err() != nil:
		return secret, err
	case errors.Is(err, keyring.ErrNotFound):
		return "", ErrNone
	}
	mayHold, silent := within(ctx, promptAfter, func() (bool, error) { return s.keyring.MayHold(err), nil })
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case silent == nil && !mayHold:
		return "", ErrNone
	}
	return "", fmt.Errorf("%w (%w)", ErrLocked, err)
}

// askKeyring makes a call that may wait for a password, and says so if it
// does. Once the keyring has failed to open, nobody is asked again.
func askKeyring[T any](ctx context.Context, s *Store, call func() (T, error)) (result T, err error) {
	if s.unopened != nil {
		return result, s.unopened
	}
	note := time.AfterFunc(promptAfter, func() {
		s.notify(fmt.Sprintf("Waiting up to %v for the system keyring, which may be asking for its password in a window. Press Ctrl-C to stop waiting.", promptTime))
	})
	defer note.Stop()
	result, err = within(ctx, promptTime, call)
	if !errors.Is(err, keyring.ErrNotFound) {
		s.unopened = err
	}
	return result, err
}

// within leaves a call behind when the time is up or ctx ends, as no keyring's can be cancelled.
func within[T any](ctx context.Context, limit time.Duration, call func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-time.After(limit):
		return none, errNoAnswer
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
