// Package login keeps the saved login.
package login

import "errors"

// Saved is a login and the origin that issued it.
type Saved struct {
	Origin, AppKey, RefreshToken string
}

// ErrNone says that no login is saved.
var ErrNone = errors.New("no saved login")

// Store is where the login is kept.
type Store struct{}

// NewStore returns the store of the user whose environment getenv reads.
func NewStore(func(string) string) Store { return Store{} }

// Load returns the saved login, or ErrNone. Placeholder, to be replaced.
func (Store) Load() (Saved, error) { return Saved{}, ErrNone }
