package auth

import (
	"maps"
	"slices"

	"graphd/internal/types"
)

// draft is a user's profile while it is being edited.
type draft struct {
	Profile
	user *User // nil for a new one
}

// roster is a private copy of all users, by name.
type roster map[string]*draft

func hasAdmin(r roster) bool {
	for _, d := range r {
		if d.isAdmin() {
			return true
		}
	}
	return false
}

func (s *Store) drafts() roster {
	r := roster{}
	for name, user := range *s.users.Load() {
		r[name] = &draft{Profile: *user.Profile(), user: user}
	}
	return r
}

// publish makes r the set of users. Those of before that r lacks are dropped.
func (s *Store) publish(r roster, before map[string]*User) {
	users, kept := map[string]*User{}, map[*User]bool{}
	for name, d := range r {
		if d.user == nil {
			d.user = &User{}
		}
		d.user.publish(d.Profile)
		users[name], kept[d.user] = d.user, true
	}
	s.users.Store(&users)
	for name, user := range before {
		if !kept[user] {
			user.publish(Profile{Name: name, dropped: true})
		}
	}
}

// Editor changes a private copy of the users.
type Editor struct{ users roster }

// An Edit is one change to the users. It may be run more than once.
type Edit func(*Editor) error

func (s *Store) rehearse(edits []Edit) (roster, error) {
	editor := &Editor{users: s.drafts()}
	for _, edit := range edits {
		if err := edit(editor); err != nil {
			return nil, err
		}
	}
	return editor.users, nil
}

// Preview returns the users, sorted by name, as they would be after edits.
func (s *Store) Preview(edits ...Edit) ([]*Profile, error) {
	users, err := s.rehearse(edits)
	profiles := make([]*Profile, 0, len(users))
	for _, name := range slices.Sorted(maps.Keys(users)) {
		profiles = append(profiles, &users[name].Profile)
	}
	return profiles, err
}

// Apply saves and applies all of the edits, or none.
func (s *Store) Apply(edits ...Edit) error { return s.ApplyAudited(func(string, string) {}, edits...) }

// ApplyAudited is Apply, and tells audit of each change that took effect.
func (s *Store) ApplyAudited(audit func(user, change string), edits ...Edit) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	users, err := s.edited(edits)
	if err != nil {
		return err
	}
	if err := s.save(users); err != nil {
		return err
	}
	reportChanges(*s.users.Load(), users, audit)
	s.publish(users, *s.users.Load())
	return nil
}

// edited is rehearse for edits that are about to take effect.
func (s *Store) edited(edits []Edit) (roster, error) {
	users, err := s.rehearse(edits)
	if err == nil && s.Required() && !hasAdmin(users) {
		err := types.Errorf(types.ArgumentError, "", "The change would leave no active user with the role 'admin'")
		err.Hint = "Grant it to another user first"
		return nil, err
	}
	return users, err
}

// Change lists what to alter in a user; a nil field stays as it is.
type Change struct {
	Password       *string
	ChangeRequired *bool
	Suspended      *bool
	HomeDatabase   *string
}

// Exists reports whether there is a user of that name.
func (e *Editor) Exists(name string) bool { return e.users[name] != nil }

func (e *Editor) find(name, verb string) (*draft, error) {
	if d := e.users[name]; d != nil {
		return d, nil
	}
	return nil, types.Errorf(types.ArgumentError, types.Status("42N09"), "Failed to %s the specified user '%s': User does not exist.", verb, name)
}

// Create adds a user with no role. The change must have a password, which has to
// be replaced at the first login unless the change says otherwise.
func (e *Editor) Create(name string, c Change) error {
	if err := checkName(name); err != nil {
		return err
	}
	if e.Exists(name) {
		return types.Errorf(types.ArgumentError, types.Status("42N12"), "Failed to create the specified user '%s': User already exists.", name)
	}
	if c.Password == nil {
		return checkPassword("")
	}
	e.users[name] = &draft{Profile: Profile{Name: name, ChangeRequired: true}}
	return e.Alter(name, c)
}

// Alter changes a user. As in Neo4j, a new password leaves ChangeRequired as it was.
func (e *Editor) Alter(name string, c Change) error {
	d, err := e.find(name, "alter")
	if err != nil {
		return err
	}
	if c.Password != nil {
		if err := checkPassword(*c.Password); err != nil {
			return err
		}
		if d.secret != nil && d.secret.matches(*c.Password) {
			return types.Errorf(types.ArgumentError, "",
				"Failed to alter the specified user '%s': Old password and new password cannot be the same.", name)
		}
		d.secret, d.configured = newSecret(*c.Password), false
	}
	if c.ChangeRequired != nil {
		d.ChangeRequired = *c.ChangeRequired
	}
	if c.Suspended != nil {
		d.Suspended = *c.Suspended
	}
	if c.HomeDatabase != nil {
		d.HomeDatabase = *c.HomeDatabase
	}
	return nil
}

// Rename gives a user another name.
func (e *Editor) Rename(name, to string) error {
	d, err := e.find(name, "rename")
	if err != nil {
		return err
	}
	if err := checkName(to); err != nil {
		return err
	}
	if to != name && e.Exists(to) {
		return types.Errorf(types.ArgumentError, "",
			"Failed to rename the specified user '%s' to '%s': User already exists.", name, to)
	}
	delete(e.users, name)
	d.Name, e.users[to] = to, d
	return nil
}

// Drop removes a user.
func (e *Editor) Drop(name string) error {
	_, err := e.find(name, "delete")
	delete(e.users, name)
	return err
}

// SetRole grants or revokes a role, and reports whether that changed anything.
func (e *Editor) SetRole(name, role string, granted bool) (bool, error) {
	if err := checkRole(role); err != nil {
		return false, err
	}
	d, err := e.find(name, "change the roles of")
	if err != nil {
		return false, err
	}
	at, has := slices.BinarySearch(d.Roles, role)
	switch {
	case granted && !has:
		d.Roles = slices.Insert(slices.Clone(d.Roles), at, role)
	case !granted && has:
		d.Roles = slices.Delete(slices.Clone(d.Roles), at, at+1)
	}
	return granted != has, nil
}

// ChangeOwnPassword returns the edit that replaces the password of a user who
// proves to know the old one. Wrong guesses are slowed like failed logins from host.
func (s *Store) ChangeOwnPassword(user *User, old, password, host string) (Edit, error) {
	p := user.Profile()
	if p.secret == nil {
		return nil, types.Errorf(types.ArgumentError, "",
			"User failed to alter their own password: Command not available with auth disabled.")
	}
	ok, err := s.attempt(p.Name, host, func() bool { return p.secret.matches(old) })
	if err != nil {
		return nil, err
	}
	return func(e *Editor) error {
		if d := e.users[p.Name]; !ok || d == nil || d.secret != p.secret {
			return types.Errorf(types.ArgumentError, "",
				"User '%s' failed to alter their own password: Invalid principal or credentials.", p.Name)
		}
		return e.Alter(p.Name, Change{Password: &password, ChangeRequired: new(false)})
	}, nil
}
