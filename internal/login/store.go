package login

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rosterbox/rosterbox/internal/atomicfile"
)

// Store is where the login is kept. Its methods give up on a keyring that does
// not open, and return the context's error as soon as that ends.
type Store struct {
	// path is blank for a user without a config directory.
	path string
	// keyring is nil when it is turned off. unopened is why it failed, once it has.
	keyring  secrets
	unopened error
	notify   func(string)
}

// NewStore returns the user's store. ROSTERBOX_CONFIG_DIR, read through getenv,
// names a folder for the file and turns the keyring off, so that each folder
// is a login of its own. notify tells the user what is being waited for.
func NewStore(getenv func(string) string, notify func(string)) *Store {
	const file = "login.json"
	if dir := strings.TrimSpace(getenv("ROSTERBOX_CONFIG_DIR")); dir != "" {
		return &Store{path: filepath.Join(dir, file)}
	}
	s := &Store{keyring: systemKeyring{}, notify: notify}
	if dir, err := os.UserConfigDir(); err == nil {
		s.path = filepath.Join(dir, "rosterbox", file)
	}
	return s
}

// Load returns the saved login, or ErrNone, or ErrLocked.
func (s *Store) Load(ctx context.Context) (Saved, error) {
	// Saving to the keyring deletes the file, so a file is always the newer.
	data, err := os.ReadFile(s.path)
	if err == nil {
		return decode(data, s.path)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return Saved{}, fmt.Errorf("cannot read the saved login: %w", err)
	}
	secret, err := s.fromKeyring(ctx)
	if err != nil {
		return Saved{}, err
	}
	return decode([]byte(secret), keyringPlace)
}

// Save replaces the saved login, and says where it went.
func (s *Store) Save(ctx context.Context, login Saved) (place string, err error) {
	data, err := encode(login)
	if err != nil {
		return "", err
	}
	if s.keyring != nil {
		_, err := askKeyring(ctx, s, func() (struct{}, error) { return struct{}{}, s.keyring.Set(string(data)) })
		switch {
		case err == nil:
			return keyringPlace, s.deleteFile()
		case ctx.Err() != nil:
			return "", ctx.Err()
		}
	}
	if s.path == "" {
		return "", errors.New("cannot save the login: there is no keyring and no home folder. Set ROSTERBOX_CONFIG_DIR to a private folder")
	}
	if err := writePrivate(s.path, data); err != nil {
		return "", fmt.Errorf("cannot save the login: %w. Set ROSTERBOX_CONFIG_DIR to a private folder that you can write to", err)
	}
	return s.path, nil
}

// Delete forgets the login that Load finds. If that was saved while the
// keyring was locked, Load may then find an older one there.
func (s *Store) Delete(ctx context.Context) error {
	if _, err := os.Lstat(s.path); !errors.Is(err, fs.ErrNotExist) || s.keyring == nil {
		return s.deleteFile()
	}
	_, err := askKeyring(ctx, s, func() (struct{}, error) { return struct{}{}, s.keyring.Delete() })
	if err != nil {
		return fmt.Errorf("cannot delete the login from %s: %w. Delete its entry %q by hand", keyringPlace, err, keyringService)
	}
	return nil
}

func (s *Store) deleteFile() error {
	if err := os.Remove(s.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot delete the earlier login: %w. Delete the file by hand", err)
	}
	return nil
}

func writePrivate(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
