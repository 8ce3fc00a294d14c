package login

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/zalando/go-keyring"
)

var sample = Saved{Origin: "https://gateway.example.com", AppKey: "made-up-key", RefreshToken: "made-up-token"}

type fakeKeyring struct {
	secret        string
	err, onDelete error
	// prompt, if set, is what Get waits for.
	prompt chan struct{}
}

func (k *fakeKeyring) MayHold(error) bool { return k.secret != "" }

func (k *fakeKeyring) Get() (string, error) {
	if k.prompt != nil {
		<-k.prompt
	}
	if k.err == nil && k.secret == "" {
		return "", keyring.ErrNotFound
	}
	return k.secret, k.err
}

func (k *fakeKeyring) Set(secret string) error {
	if k.err == nil {
		k.secret = secret
	}
	return k.err
}

func (k *fakeKeyring) Delete() error {
	if k.onDelete == nil {
		k.secret = ""
	}
	return k.onDelete
}

func storeIn(t *testing.T, ring secrets) *Store {
	return &Store{notify: func(string) {}, path: filepath.Join(t.TempDir(), "rosterbox", "login.json"), keyring: ring}
}

func save(t *testing.T, s *Store, login Saved, wantPlace string) {
	t.Helper()
	if place, err := s.Save(t.Context(), login); err != nil || place != wantPlace {
		t.Fatalf("saved in %q (%v), want %q", place, err, wantPlace)
	}
	got, err := s.Load(t.Context())
	if diff := cmp.Diff(login, got); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
}

func TestFormatIsTheSample(t *testing.T) {
	want, err := os.ReadFile("testdata/login-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := decode(want, "the sample"); err != nil || got != sample {
		t.Errorf("read %+v, %v", got, err)
	}
	got, _ := encode(sample)
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), string(got)); diff != "" {
		t.Error(diff)
	}
}

func TestConfigDirTurnsTheKeyringOff(t *testing.T) {
	dir := t.TempDir()
	s := NewStore(func(name string) string { return map[string]string{"ROSTERBOX_CONFIG_DIR": dir}[name] }, nil)
	if s.keyring != nil {
		t.Fatal("the keyring is on")
	}
	save(t, s, sample, filepath.Join(dir, "login.json"))
	if NewStore(func(string) string { return "" }, nil).keyring == nil {
		t.Error("the keyring is off by default")
	}
}

func TestFileIsPrivateEvenIfItWasNot(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such modes")
	}
	s := storeIn(t, nil)
	save(t, s, sample, s.path)
	if err := os.Chmod(s.path, 0o644); err != nil {
		t.Fatal(err)
	}
	save(t, s, sample, s.path)
	for path, want := range map[string]fs.FileMode{s.path: 0o600, filepath.Dir(s.path): 0o700} {
		if info, err := os.Stat(path); err != nil || info.Mode().Perm() != want {
			t.Errorf("%s: %v, %v", path, info, err)
		}
	}
}

func TestLatestLoginWinsAsTheKeyringComesAndGoes(t *testing.T) {
	ring := &fakeKeyring{}
	s, second, third := storeIn(t, ring), sample, sample
	second.RefreshToken, third.RefreshToken = "second", "third"

	save(t, s, sample, keyringPlace)
	ring.err = errors.New("locked")
	save(t, s, second, s.path)
	ring.err, s.unopened = nil, nil
	if got, _ := s.Load(t.Context()); got != second {
		t.Errorf("the keyring's older login came back: %+v", got)
	}
	save(t, s, third, keyringPlace)
	if _, err := os.Stat(s.path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the file is left: %v", err)
	}
}

func TestDeleteUncoversTheKeyringsOlderLogin(t *testing.T) {
	ring, newer := &fakeKeyring{}, sample
	s := storeIn(t, ring)
	save(t, s, sample, keyringPlace)
	ring.err, newer.RefreshToken = errors.New("locked"), "newer"
	save(t, s, newer, s.path)
	ring.err, s.unopened = nil, nil
	for _, want := range []Saved{newer, sample} {
		if got, err := s.Load(t.Context()); got != want {
			t.Fatalf("got %+v, %v, want %+v", got, err, want)
		}
		if err := s.Delete(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := s.Load(t.Context()); !errors.Is(err, ErrNone) {
		t.Errorf("after Delete: %v", err)
	}
	save(t, s, sample, keyringPlace)
	ring.onDelete = errors.New("denied")
	if err := s.Delete(t.Context()); !errors.Is(err, ring.onDelete) {
		t.Errorf("a login that stays in the keyring gives %v", err)
	}
}

func TestAKeyringThatDoesNotOpen(t *testing.T) {
	stored, _ := encode(sample)
	const never = time.Hour
	for name, test := range map[string]struct {
		secret              string
		refusal             error
		answered, interrupt time.Duration
		want                error
		took                time.Duration
	}{
		"a prompt that is answered":   {string(stored), nil, 20 * time.Second, never, nil, 20 * time.Second},
		"a prompt that is not":        {string(stored), nil, never, never, ErrLocked, promptTime},
		"Ctrl-C at the prompt":        {string(stored), nil, never, 3 * time.Second, context.Canceled, 3 * time.Second},
		"no display to prompt on":     {string(stored), errors.New("dismissed"), 0, never, ErrLocked, 0},
		"locked, but without a login": {"", errors.New("dismissed"), 0, never, ErrNone, 0},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ring := &fakeKeyring{secret: test.secret, err: test.refusal, prompt: make(chan struct{})}
				s, notes, start := storeIn(t, ring), make(chan string, 9), time.Now()
				s.notify = func(note string) { notes <- note }
				ctx, cancel := context.WithCancel(t.Context())
				time.AfterFunc(test.interrupt, cancel)
				time.AfterFunc(test.answered, func() { close(ring.prompt) })
				defer time.Sleep(never)
				if _, err := s.Load(ctx); !errors.Is(err, test.want) || time.Since(start) != test.took {
					t.Errorf("got %v after %v, want %v after %v", err, time.Since(start), test.want, test.took)
				}
				if errors.Is(test.want, ErrLocked) {
					save(t, s, sample, s.path)
				}
				if waited := test.took > 0; (len(notes) == 1) != waited || time.Since(start) != test.took {
					t.Errorf("%d notes in %v", len(notes), time.Since(start))
				}
			})
		})
	}
}

func TestNowhereToSaveNamesTheVariable(t *testing.T) {
	s := &Store{keyring: &fakeKeyring{err: errors.New("no keyring")}}
	if _, err := s.Save(t.Context(), sample); err == nil || !strings.Contains(err.Error(), "ROSTERBOX_CONFIG_DIR") {
		t.Errorf("Save: %v", err)
	}
	if _, err := s.Load(t.Context()); !errors.Is(err, ErrNone) {
		t.Errorf("Load: %v", err)
	}
}

func TestBadLoginIsExplainedWithoutItsToken(t *testing.T) {
	for data, want := range map[string]string{
		``:                         "is damaged",
		`{"refresh_token":"secret`: "is damaged",
		`{"format":"rosterbox-login","version":1,"app_key":"k","refresh_token":"secret"}`: "is damaged",
		`{"format":"rosterbox-login","version":2,"refresh_token":["secret"]}`:             "newer rosterbox",
	} {
		_, err := decode([]byte(data), "here")
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: %v", data, err)
		}
	}
}
