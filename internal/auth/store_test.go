package auth

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"graphd/internal/types"
)

var adminConfig = Config{Mode: Required, User: "neo4j", Password: "first-secret"}

func open(t *testing.T, file string, config Config) *Store {
	t.Helper()
	s, err := Open(file, config)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func apply(t *testing.T, s *Store, edit Edit) {
	t.Helper()
	if err := s.Apply(edit); err != nil {
		t.Fatal(err)
	}
}

func wantLogin(t *testing.T, s *Store, name, password string, want bool) {
	t.Helper()
	if _, err := s.Login(name, password, "host"); (err == nil) != want {
		t.Errorf("login as %s with %s: error %v, want success %v", name, password, err, want)
	}
}

func TestParseConfig(t *testing.T) {
	for _, c := range []struct {
		value    string
		loopback bool
		want     Config
	}{
		{"", true, Config{Mode: Optional}},
		{"", false, Config{Mode: Required}},
		{"none", false, Config{Mode: Off}},
		{"ann/a/b:c", true, Config{Mode: Required, User: "ann", Password: "a/b:c"}},
	} {
		if got, err := ParseConfig(c.value, c.loopback); err != nil || got != c.want {
			t.Errorf("ParseConfig(%q, %v) = %v, %v", c.value, c.loopback, got, err)
		}
	}
	for _, value := range []string{"hunter2", "ann/", "/hunter2"} {
		if _, err := ParseConfig(value, true); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("ParseConfig(%q): %v", value, err)
		}
	}
}

func TestOpenAndLoginHashNothing(t *testing.T) {
	hashing.Lock() // a slow hash would now block for ever
	defer hashing.Unlock()
	s := open(t, filepath.Join(t.TempDir(), "users.json"), adminConfig)
	wantLogin(t, s, "neo4j", "first-secret", true)
	wantLogin(t, s, "neo4j", "wrong", false)
	wantLogin(t, s, "nobody", "first-secret", false)
}

func TestUsersSurviveARestart(t *testing.T) {
	file := filepath.Join(t.TempDir(), "users.json")
	apply(t, open(t, file, adminConfig), func(e *Editor) error {
		err := e.Create("ann", Change{Password: new("anns-secret")})
		_, granted := e.SetRole("ann", "editor", true)
		return errors.Join(err, granted)
	})
	if data, _ := os.ReadFile(file); strings.Contains(string(data), "secret") {
		t.Errorf("the file holds a password: %s", data)
	}

	s := open(t, file, Config{Mode: Optional})
	wantLogin(t, s, "ann", "wrong", false)
	wantLogin(t, s, "ann", "anns-secret", true)
	if p := s.Lookup("ann").Profile(); !p.Can(Write) || p.Can(CreateName) || !p.ChangeRequired {
		t.Errorf("ann came back as %+v", p)
	}
	hashing.Lock()
	defer hashing.Unlock()
	wantLogin(t, s, "ann", "anns-secret", true)
}

func TestConfiguredPasswordHoldsUntilACommandChangesIt(t *testing.T) {
	file := filepath.Join(t.TempDir(), "users.json")
	if err := open(t, file, adminConfig).Flush(); err != nil {
		t.Fatal(err)
	}
	second := Config{Mode: Required, User: "neo4j", Password: "second-secret"}
	s := open(t, file, second)
	wantLogin(t, s, "neo4j", "first-secret", false)
	wantLogin(t, s, "neo4j", "second-secret", true)

	apply(t, s, func(e *Editor) error { return e.Alter("neo4j", Change{Password: new("third-secret")}) })
	s = open(t, file, second)
	wantLogin(t, s, "neo4j", "third-secret", true)
	wantLogin(t, s, "neo4j", "second-secret", false)
}

func TestPasswordIsMadeUpOnce(t *testing.T) {
	file := filepath.Join(t.TempDir(), "users.json")
	first := open(t, file, Config{Mode: Required})
	if err := first.Flush(); err != nil {
		t.Fatal(err)
	}
	second := open(t, file, Config{Mode: Required})
	if second.GeneratedPassword() != "" {
		t.Error("a second password was made up")
	}
	wantLogin(t, second, DefaultUser, first.GeneratedPassword(), true)
}

func TestDamagedFileStopsTheStart(t *testing.T) {
	file := filepath.Join(t.TempDir(), "users.json")
	for _, content := range []string{"", "{", `{"format":2}`, `{"format":1,"users":[{"name":"ann"}]}`} {
		if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Open(file, Config{}); err == nil || !strings.Contains(err.Error(), file) {
			t.Errorf("content %q: %v", content, err)
		}
	}
}

func TestLostOrChangedUsersStopTheStart(t *testing.T) {
	file := filepath.Join(t.TempDir(), "users.json")
	if err := open(t, file, adminConfig).Flush(); err != nil {
		t.Fatal(err)
	}
	sound, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for at := range sound {
		changed := slices.Clone(sound)
		changed[at] ^= 3
		if Check(file, func(string) ([]byte, error) { return changed, nil }) == nil {
			t.Fatalf("a change of byte %d went unnoticed", at)
		}
	}
	_ = os.Remove(file)
	if _, err := Open(file, Config{}); err == nil || !strings.Contains(err.Error(), WitnessOf(file)) {
		t.Errorf("without the file: %v", err)
	}
	_ = os.Remove(WitnessOf(file))
	open(t, file, Config{})
}

func TestFailedEditChangesNothing(t *testing.T) {
	s := open(t, "", adminConfig)
	create := func(e *Editor) error { return e.Create("ann", Change{Password: new("anns-secret")}) }
	for name, edit := range map[string]Edit{
		"duplicate":  create,
		"last admin": func(e *Editor) error { return e.Drop("neo4j") },
	} {
		if err := s.Apply(create, edit); err == nil || s.Lookup("ann") != nil || s.Lookup("neo4j") == nil {
			t.Errorf("%s: error %v, or the users changed", name, err)
		}
	}
}

func TestRepeatedFailuresAreSlowed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := open(t, "", adminConfig)
		took := func(password, host string) time.Duration {
			start := time.Now()
			_, _ = s.Login("neo4j", password, host)
			return time.Since(start)
		}
		for i, want := range []time.Duration{0, 0, 0, firstDelay, 2 * firstDelay, 4 * firstDelay} {
			if got := took("wrong", "a"); got != want {
				t.Errorf("failure %d took %v, want %v", i+1, got, want)
			}
		}
		if took("first-secret", "b") != 0 {
			t.Error("another host was slowed")
		}
		if took("first-secret", "a") == 0 {
			t.Error("a right guess was answered at once")
		}
		if took("first-secret", "a") != 0 {
			t.Error("a success did not clear the failures")
		}
	})
}

func TestParallelGuessesAreRefused(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := open(t, "", adminConfig)
		for range 10 {
			wantLogin(t, s, "neo4j", "wrong", false)
		}
		const guesses = 20
		errs := make(chan error)
		for range guesses {
			go func() {
				_, err := s.Login("neo4j", "wrong", "host")
				errs <- err
			}()
		}
		judged := 0
		for range guesses {
			if err, _ := errors.AsType[*types.Error](<-errs); err.Class != RateLimited {
				judged++
			}
		}
		if want := int(longestWait / longestDelay); judged != want {
			t.Errorf("%d guesses were judged, want %d", judged, want)
		}
	})
}

func TestThrottleIsBounded(t *testing.T) {
	s := open(t, "", adminConfig)
	for i := range 2 * maxTracked {
		wantLogin(t, s, strconv.Itoa(i), "wrong", false)
	}
	if n := len(s.throttle.origins); n > maxTracked {
		t.Errorf("%d origins are tracked", n)
	}
}

func TestNewPasswordKeepsTheDutyToChangeIt(t *testing.T) {
	s := open(t, "", adminConfig)
	for i, required := range []bool{false, true} {
		apply(t, s, func(e *Editor) error { return e.Alter("neo4j", Change{ChangeRequired: &required}) })
		apply(t, s, func(e *Editor) error { return e.Alter("neo4j", Change{Password: new("another-" + strconv.Itoa(i))}) })
		if got := s.Lookup("neo4j").Profile().ChangeRequired; got != required {
			t.Errorf("ChangeRequired became %v", got)
		}
	}
}
