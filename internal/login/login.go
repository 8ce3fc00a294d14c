// Package login keeps the saved login: in the system keyring, or where there
// is none, in a file that only its owner can read.
//
// A login records the origin that issued it, so that it is sent nowhere else.
// No error of this package holds a token.
package login

import (
	"encoding/json"
	"errors"
	"fmt"
)

// Saved is a login and the origin that issued it.
type Saved struct {
	Origin       string `json:"origin"`
	AppKey       string `json:"app_key"`
	RefreshToken string `json:"refresh_token"`
}

// ErrNone says that no login is saved.
var ErrNone = errors.New("no saved login")

const (
	format  = "rosterbox-login"
	version = 1
)

// record is a login as it is stored, alike in the keyring and in the file.
type record struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Saved
}

func encode(s Saved) ([]byte, error) {
	data, err := json.MarshalIndent(record{format, version, s}, "", "  ")
	return append(data, '\n'), err
}

// decode reads the login that was found at place.
func decode(data []byte, place string) (Saved, error) {
	var r record
	// The decoder's own error is not passed on, as it may quote the token.
	err := json.Unmarshal(data, &r)
	switch {
	case r.Format == format && r.Version > version:
		return Saved{}, fmt.Errorf("the login in %s was saved by a newer rosterbox (format %d). Upgrade rosterbox, or run `rosterbox login` again", place, r.Version)
	case err != nil || r.Format != format || r.Version != version || r.Origin == "" || r.AppKey == "" || r.RefreshToken == "":
		return Saved{}, fmt.Errorf("the login in %s is damaged. Run `rosterbox login` again", place)
	}
	return r.Saved, nil
}
