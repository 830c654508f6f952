package auth

import (
	"crypto/rand"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"graphd/internal/types"
)

// The classes of error that only this package raises.
const (
	RateLimited        types.Class = "Neo.ClientError.Security.AuthenticationRateLimit"
	CredentialsExpired types.Class = "Neo.ClientError.Security.CredentialsExpired"
)

// Store is the set of users.
type Store struct {
	file      string // empty if users are not kept
	required  atomic.Bool
	generated string
	anyone    *User
	throttle  throttle
	replica   *replica // nil outside a cluster

	users atomic.Pointer[map[string]*User] // replaced, never changed

	mu      sync.Mutex // held to change users or write the file
	unsaved bool       // the first administrator, the checksum or the witness is not on disk
}

// Open loads the users kept in file, which is empty for none and need not exist.
// It hashes nothing: call Flush later to save an administrator that it added.
func Open(file string, config Config) (*Store, error) {
	s := &Store{file: file, anyone: Unrestricted()}
	s.throttle.origins = map[origin]failures{}
	profiles, err := load(file, os.ReadFile)
	if err != nil {
		return nil, err
	}
	s.unsaved = len(profiles) > 0 && !s.hasWitness() // as after format 1
	s.required.Store(config.requires(profiles))
	if config.Mode == Required {
		s.seed(profiles, config)
	}
	s.publish(profiles, nil)
	return s, nil
}

func (c Config) requires(users roster) bool {
	return c.Mode == Required || c.Mode == Optional && hasAdmin(users)
}

// seed makes sure of an administrator. The configured password holds until a
// command changes it, so a restart has no stored hash to verify.
func (s *Store) seed(profiles roster, config Config) {
	if p := profiles[config.User]; p != nil && p.configured {
		p.secret, s.unsaved = newSecret(config.Password), true
	}
	if hasAdmin(profiles) {
		return
	}
	if config.User == "" {
		s.generated = rand.Text()
		config.User, config.Password = DefaultUser, s.generated
	}
	profiles[config.User] = &draft{Profile: Profile{
		Name: config.User, Roles: []string{AdminRole}, secret: newSecret(config.Password), configured: true,
	}}
	s.unsaved = true
}

// Flush saves the administrator that Open added, if any, at the cost of one slow hash.
func (s *Store) Flush() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.unsaved {
		return nil
	}
	return s.save(s.drafts())
}

// Required reports whether logins are checked.
func (s *Store) Required() bool { return s.required.Load() }

// GeneratedPassword returns the password that Open made up for DefaultUser, or "".
func (s *Store) GeneratedPassword() string { return s.generated }

// Lookup returns the named user, or nil.
func (s *Store) Lookup(name string) *User { return (*s.users.Load())[name] }

// Login returns the user with the given credentials. host is the client's
// address without its port. After repeated failures it sleeps before it answers.
func (s *Store) Login(name, password, host string) (*User, error) {
	if !s.Required() {
		return s.anyone, nil
	}
	if s.replica != nil {
		s.replica.visited.Store(true)
	}
	var user *User
	matches := func() bool {
		user = s.Lookup(name)
		return user != nil && user.Profile().Active() && user.Profile().secret.matches(password)
	}
	ok, err := s.attempt(name, host, func() bool { return matches() || s.caughtUp() && matches() })
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, types.Errorf(types.Unauthorized, "", "The client is unauthorized due to authentication failure.")
	}
	return user, nil
}

// attempt runs one check of a password under the throttle.
func (s *Store) attempt(name, host string, check func() bool) (bool, error) {
	from := origin{user: name[:min(len(name), maxNameLength+1)], host: host}
	wait, admitted := s.throttle.reserve(from, time.Now())
	if !admitted {
		return false, types.Errorf(RateLimited, "",
			"The client has provided incorrect authentication details too many times in a row.")
	}
	time.Sleep(wait)
	ok := check()
	s.throttle.record(from, ok, time.Now())
	return ok, nil
}
