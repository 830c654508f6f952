package auth

import (
	"crypto/hmac"
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha256"
	"sync"
	"unicode/utf8"

	"graphd/internal/types"
)

// hashRounds makes one guess cost about a tenth of a second. PBKDF2 is used
// because, unlike scrypt and Argon2, it needs no memory to speak of.
const hashRounds = 600_000

const minPasswordLength = 8

// passwordHash is PBKDF2-HMAC-SHA256 of a password.
type passwordHash struct {
	Rounds int    `json:"rounds"`
	Salt   []byte `json:"salt"`
	Key    []byte `json:"key"`
}

// hashing lets one slow hash run at a time, so that logins cannot take every core.
var hashing sync.Mutex

func deriveKey(password string, salt []byte, rounds int) []byte {
	hashing.Lock()
	defer hashing.Unlock()
	key, err := pbkdf2.Key(sha256.New, password, salt, rounds, sha256.Size)
	if err != nil {
		panic(err) // only for a key length or salt that is out of range
	}
	return key
}

// secret checks one password. Once it has seen the right one it keeps a quick
// keyed digest of it, in memory only, so that a pool of connections pays for the
// slow hash once.
type secret struct {
	mu     sync.Mutex
	hash   *passwordHash // nil until the password is first saved
	plain  string        // held only until hash is made
	key    []byte
	digest []byte // nil until the password is known
}

// newSecret returns the secret for password without hashing it.
func newSecret(password string) *secret {
	s := &secret{plain: password}
	s.remember(password)
	return s
}

func (s *secret) remember(password string) {
	s.key = []byte(rand.Text())
	s.digest = s.quickDigest(password)
}

func (s *secret) quickDigest(password string) []byte {
	mac := hmac.New(sha256.New, s.key)
	mac.Write([]byte(password))
	return mac.Sum(nil)
}

func (s *secret) matches(password string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.digest != nil {
		return hmac.Equal(s.digest, s.quickDigest(password))
	}
	if !hmac.Equal(s.hash.Key, deriveKey(password, s.hash.Salt, s.hash.Rounds)) {
		return false
	}
	s.remember(password)
	return true
}

// stored returns the slow hash, making it if need be. The caller holds the
// store's mutex; s.mu stays free meanwhile, so logins do not wait.
func (s *secret) stored() *passwordHash {
	if s.hash == nil {
		salt := []byte(rand.Text())
		s.hash = &passwordHash{Rounds: hashRounds, Salt: salt, Key: deriveKey(s.plain, salt, hashRounds)}
		s.plain = ""
	}
	return s.hash
}

func checkPassword(password string) error {
	if password == "" {
		return types.Errorf(types.ArgumentError, types.Status("22NB6"), "A password cannot be empty.")
	}
	if utf8.RuneCountInString(password) < minPasswordLength {
		return types.Errorf(types.ArgumentError, types.Status("22N05 22N85"), "A password must be at least %d characters.", minPasswordLength)
	}
	return nil
}
