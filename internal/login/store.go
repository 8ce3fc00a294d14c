package login

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/robustio"
	"github.com/zalando/go-keyring"
)

const (
	keyringService = "rosterbox"
	keyringUser    = "login"
	keyringPlace   = "the system keyring"
)

// secrets is the part of a keyring that a Store uses.
type secrets interface {
	Get() (string, error)
	Set(secret string) error
	Delete() error
}

type systemKeyring struct{}

func (systemKeyring) Get() (string, error) { return keyring.Get(keyringService, keyringUser) }
func (systemKeyring) Set(s string) error   { return keyring.Set(keyringService, keyringUser, s) }
func (systemKeyring) Delete() error        { return keyring.Delete(keyringService, keyringUser) }

// Store is where the login is kept. It holds one at most.
type Store struct {
	// path is blank for a user without a config directory.
	path string
	// keyring is nil when it is turned off.
	keyring secrets
}

// NewStore returns the user's store. ROSTERBOX_CONFIG_DIR, read through getenv,
// names a folder for the file and turns the keyring off, so that each folder
// is a login of its own.
func NewStore(getenv func(string) string) Store {
	const file = "login.json"
	if dir := strings.TrimSpace(getenv("ROSTERBOX_CONFIG_DIR")); dir != "" {
		return Store{path: filepath.Join(dir, file)}
	}
	s := Store{keyring: systemKeyring{}}
	if dir, err := os.UserConfigDir(); err == nil {
		s.path = filepath.Join(dir, "rosterbox", file)
	}
	return s
}

// Load returns the saved login, or ErrNone.
func (s Store) Load() (Saved, error) {
	// Saving to the keyring deletes the file, so a file is always the newer.
	data, err := os.ReadFile(s.path)
	if err == nil {
		return decode(data, s.path)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return Saved{}, fmt.Errorf("cannot read the saved login: %w", err)
	}
	if secret, ok := s.inKeyring(); ok {
		return decode([]byte(secret), keyringPlace)
	}
	return Saved{}, ErrNone
}

// inKeyring takes any error for "no", as a missing keyring has no error of its own.
func (s Store) inKeyring() (string, bool) {
	if s.keyring == nil {
		return "", false
	}
	secret, err := s.keyring.Get()
	return secret, err == nil
}

// Save replaces the saved login, and says where it went.
func (s Store) Save(login Saved) (place string, err error) {
	data, err := encode(login)
	if err != nil {
		return "", err
	}
	if s.keyring != nil && s.keyring.Set(string(data)) == nil {
		return keyringPlace, s.deleteFile()
	}
	if s.path == "" {
		return "", errors.New("cannot save the login: there is no keyring and no home folder. Set ROSTERBOX_CONFIG_DIR to a private folder")
	}
	if err := writePrivate(s.path, data); err != nil {
		return "", fmt.Errorf("cannot save the login: %w. Set ROSTERBOX_CONFIG_DIR to a private folder that you can write to", err)
	}
	return s.path, nil
}

// Delete forgets the login, wherever it is. Having none is no error.
func (s Store) Delete() error {
	fileErr := s.deleteFile()
	if _, ok := s.inKeyring(); ok {
		if err := s.keyring.Delete(); err != nil {
			return errors.Join(fileErr, fmt.Errorf("cannot delete the login from %s: %w. Delete its entry %q by hand", keyringPlace, err, keyringService))
		}
	}
	return fileErr
}

func (s Store) deleteFile() error {
	if err := os.Remove(s.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot delete the earlier login: %w. Delete the file by hand", err)
	}
	return nil
}

// writePrivate goes through a new file, so that the token is never readable
// under an older file's permissions, and a failure keeps the earlier login.
func writePrivate(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".login-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return robustio.Rename(file.Name(), path)
}
