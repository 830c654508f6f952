package auth

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/hex"
	"sync"
	"sync/atomic"
)

// firstID is the id of the administrator whom a configuration asks for, on every member.
const firstID = "first"

// replica is what a Store has in a cluster, whose log holds the users as whole files.
type replica struct {
	config  Config
	first   Profile // the administrator of config, if it asks for one
	catchUp func()
	visited atomic.Bool // somebody has tried to log in
	hashing sync.Mutex  // held to encode, which may make a hash

	// Store.mu guards these.
	loaded bool
	file   []byte
}

// OpenReplica returns a store that changes only through Load. Until the first, it has just the
// administrator that config asks for. catchUp is called before a login is refused.
func OpenReplica(config Config, catchUp func()) *Store {
	s, _ := Open("", config) // it fails only on a file
	s.replica = &replica{config: config, catchUp: catchUp}
	for _, d := range s.drafts() {
		d.id = firstID
		s.replica.first = d.Profile
		d.user.publish(d.Profile)
	}
	return s
}

// caughtUp brings a replica up to date, and reports whether that changed the users.
func (s *Store) caughtUp() bool {
	if s.replica == nil {
		return false
	}
	before := s.users.Load()
	s.replica.catchUp()
	return s.users.Load() != before
}

// seeded decodes a file, which may be empty, and adds the first administrator if one is needed.
func (r *replica) seeded(file []byte) (users roster, err error) {
	if users = (roster{}); len(file) > 0 {
		if users, err = decode(file); err != nil {
			return nil, err
		}
	}
	if r.first.Name != "" && !hasAdmin(users) {
		users[r.first.Name] = &draft{Profile: r.first}
	}
	return users, nil
}

func (r *replica) encode(users roster) ([]byte, error) {
	r.hashing.Lock()
	defer r.hashing.Unlock()
	for _, d := range users {
		d.id = cmp.Or(d.id, rand.Text())
	}
	return users.encode()
}

// Founding returns the users of a new cluster: those of a single server's file, which may be
// empty, as that server would have had them under this configuration.
func (s *Store) Founding(file []byte) ([]byte, error) {
	r := s.replica
	users, err := r.seeded(file)
	if err != nil || len(users) == 0 {
		return nil, err
	}
	if d := users[r.config.User]; d != nil && d.configured {
		d.secret, d.id = r.first.secret, r.first.id
	}
	return r.encode(users)
}

// Draft returns the file that edits would make, and a function that tells of their changes.
func (s *Store) Draft(edits ...Edit) (file []byte, audit func(func(user, change string)), err error) {
	before := *s.users.Load()
	users, err := s.edited(edits)
	if err != nil {
		return nil, nil, err
	}
	var changes [][2]string
	reportChanges(before, users, func(user, change string) { changes = append(changes, [2]string{user, change}) })
	file, err = s.replica.encode(users)
	return file, func(tell func(user, change string)) {
		for _, c := range changes {
			tell(c[0], c[1])
		}
	}, err
}

// Load replaces the users with those of a file. Open sessions keep their identities.
func (s *Store) Load(file []byte) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.replica
	users, err := r.seeded(file)
	if err != nil {
		return err
	}
	r.hashing.Lock()
	defer r.hashing.Unlock()
	before, byID := *s.users.Load(), map[string]*User{}
	if r.loaded {
		for _, user := range before {
			byID[user.Profile().id] = user
		}
	} else if d := users[r.first.Name]; d != nil && s.hasFirstPassword(d.secret) {
		byID[d.id] = before[r.first.Name]
	}
	for _, d := range users {
		if d.user = byID[d.id]; d.user != nil && d.user.Profile().secret.sameHash(d.secret) {
			d.secret = d.user.Profile().secret // which may know the quick digest
		}
		if hash := d.secret.hash; hash != nil {
			d.salt = hex.EncodeToString(hash.Salt)
		}
	}
	s.publish(users, before)
	r.loaded, r.file = true, file
	return nil
}

// hasFirstPassword reports whether those who logged in before the first Load could do so now.
func (s *Store) hasFirstPassword(now *secret) bool {
	r := s.replica
	return now == r.first.secret || now.sameHash(r.first.secret) || r.visited.Load() && now.matches(cmp.Or(r.config.Password, s.generated))
}

// Settle decides, as Open does for a single server, whether logins are checked. It is called once
// the users are known, and ends the sessions of whoever came in before that without a password.
func (s *Store) Settle() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.replica.config.requires(s.drafts()) && !s.required.Swap(true) {
		s.anyone.publish(Profile{dropped: true})
	}
}

// File returns what Load was last given.
func (s *Store) File() []byte {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.replica.file
}

func (s *secret) sameHash(other *secret) bool {
	return s.hash != nil && other.hash != nil && bytes.Equal(s.hash.Key, other.hash.Key)
}

// HasFirstUser reports whether the administrator that OpenReplica made is among the users.
func (s *Store) HasFirstUser() bool {
	user := s.Lookup(s.replica.first.Name)
	return user != nil && user.Profile().secret == s.replica.first.secret
}

// Identity names a user to the other members of a cluster. The zero Identity is anyone's,
// where logins are not checked. It changes with the password, or a member that has stopped
// following would bring the leader clients who know only the old one.
type Identity struct{ Name, ID, Salt string }

// Identity returns the user's present one.
func (u *User) Identity() Identity {
	p := u.Profile()
	if p.dropped {
		return Identity{Name: p.Name, ID: "dropped"}
	}
	return Identity{p.Name, p.id, p.salt}
}

// Recognize returns the user whom another member has let in, or nil.
func (s *Store) Recognize(who Identity) *User {
	if user := s.Lookup(who.Name); user != nil && user.Identity() == who {
		return user
	}
	if who == (Identity{}) && !s.Required() {
		return s.anyone
	}
	return nil
}

// Managed reports whether a users file holds more than the administrator that a start adds.
func Managed(file []byte) bool {
	users, _ := decode(file) // an empty file has none
	for _, d := range users {
		if !d.configured {
			return true
		}
	}
	return false
}
