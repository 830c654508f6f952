// Package auth keeps the users of a server: their passwords, roles and logins.
// It imports only types.
//
// A Store and its Users are safe for concurrent use. A password is kept on disk
// only as a slow salted hash, and never appears in an error. A change to a user
// is on disk before it takes effect, and then holds for open sessions too.
package auth

import (
	"errors"
	"strings"
)

// Mode says when a login needs a password.
type Mode uint8

// The modes.
const (
	// Optional accepts any credentials unless the store opens with an administrator.
	Optional Mode = iota
	// Off accepts any credentials.
	Off
	// Required checks every login. A store without an administrator gets one with
	// a made-up password.
	Required
)

// DefaultUser names the administrator when nobody chose a name.
const DefaultUser = "neo4j"

// Config is how a server authenticates.
type Config struct {
	Mode Mode
	// User and Password, if set, are the first administrator's.
	User, Password string
}

// ParseConfig reads the value of NEO4J_AUTH, which is empty if it is unset.
// loopback tells whether only this machine can reach the server.
func ParseConfig(value string, loopback bool) (Config, error) {
	switch {
	case value == "" && loopback:
		return Config{Mode: Optional}, nil
	case value == "":
		return Config{Mode: Required}, nil
	case strings.EqualFold(value, "none"):
		return Config{Mode: Off}, nil
	}
	user, password, _ := strings.Cut(value, "/")
	if checkName(user) != nil || password == "" {
		return Config{}, errors.New("NEO4J_AUTH is malformed: set it to user/password, or to none")
	}
	return Config{Mode: Required, User: user, Password: password}, nil
}
