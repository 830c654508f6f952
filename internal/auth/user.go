package auth

import (
	"slices"
	"strings"
	"sync/atomic"
	"unicode"

	"graphd/internal/types"
)

// Profile is the state of a user at one moment.
type Profile struct {
	Name           string   `json:"name"`
	Roles          []string `json:"roles"` // sorted, without PublicRole
	ChangeRequired bool     `json:"passwordChangeRequired,omitempty"`
	Suspended      bool     `json:"suspended,omitempty"`
	HomeDatabase   string   `json:"home,omitempty"`

	id         string // in a cluster, what stays the same through every change; else empty
	salt       string // in a cluster, that of the password's hash, which tells one password from the next
	secret     *secret
	configured bool // the password is the one in Config, and follows it
	privileges Privilege
	dropped    bool
}

// Can reports whether the user has all of the privileges p.
func (p *Profile) Can(need Privilege) bool { return p.privileges&need == need }

// Active reports whether the user still exists and is not suspended.
func (p *Profile) Active() bool { return !p.dropped && !p.Suspended }

// AllRoles returns the user's roles with PublicRole.
func (p *Profile) AllRoles() []string { return append(slices.Clone(p.Roles), PublicRole) }

func (p *Profile) isAdmin() bool { return p.Active() && slices.Contains(p.Roles, AdminRole) }

// User is an identity. It follows renames and changes of role.
type User struct {
	profile atomic.Pointer[Profile]
}

// Profile returns the user's present state, which the caller must not change.
func (u *User) Profile() *Profile { return u.profile.Load() }

func (u *User) publish(p Profile) {
	p.privileges = 0
	for _, role := range p.Roles {
		p.privileges |= rolePrivileges[role]
	}
	u.profile.Store(&p)
}

// Unrestricted returns a nameless administrator who is in no store: the identity
// of every client when authentication is off.
func Unrestricted() *User {
	u := &User{}
	u.publish(Profile{Roles: []string{AdminRole}})
	return u
}

const maxNameLength = 256

func checkName(name string) error {
	illegal := func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII || r == ',' || r == ':' }
	switch {
	case name == "":
		return types.Errorf(types.ArgumentError, types.Status("22NB6"), "The provided username is empty.")
	case len(name) > maxNameLength:
		return types.Errorf(types.ArgumentError, "", "A username may have at most %d characters.", maxNameLength)
	case strings.ContainsFunc(name, illegal):
		return types.Errorf(types.ArgumentError, "",
			"Username '%s' contains illegal characters. Use ascii characters that are not ',', ':' or whitespaces.", name)
	}
	return nil
}
