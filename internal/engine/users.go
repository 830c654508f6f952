package engine

import (
	"errors"
	"slices"
	"strings"

	"graphd/internal/auth"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// userEdit changes users, and returns how many updates that counts as.
type userEdit func(users *auth.Editor, values operands) (updates int64, err error)

func userSpec(names, passwords []ast.Expr, edit userEdit) commandSpec {
	return commandSpec{
		kind: adminCommand, needs: auth.Admin, names: names, passwords: passwords,
		run: func(r *Result, values operands) error { return r.editUsers(edit, values) },
	}
}

// editUsers rehearses an edit, and keeps it for the commit.
func (r *Result) editUsers(edit userEdit, values operands) error {
	var updates int64
	changes := r.tx.changes()
	changes.users = append(changes.users, func(users *auth.Editor) (err error) {
		updates, err = edit(users, values)
		return err
	})
	_, err := r.tx.session.engine.users.Preview(changes.users...)
	r.summary.Counters.SystemUpdates = updates
	return err
}

func userChange(s *ast.UserSettings, values operands) (auth.Change, error) {
	change := auth.Change{ChangeRequired: s.ChangeRequired, Suspended: s.Suspended}
	if s.Encrypted {
		return change, types.Errorf(types.ArgumentError, "",
			"SET ENCRYPTED PASSWORD is not supported, as graphd cannot read Neo4j's hashes. Give the password itself.")
	}
	if s.Password != nil {
		change.Password = new(values.text(s.Password))
	}
	if s.HomeDatabase != nil {
		change.HomeDatabase = new(strings.ToLower(values.text(s.HomeDatabase)))
	}
	return change, nil
}

func createUser(c *ast.CreateUser) commandSpec {
	return userSpec([]ast.Expr{c.Name, c.HomeDatabase}, []ast.Expr{c.Password}, func(users *auth.Editor, values operands) (int64, error) {
		name := values.text(c.Name)
		change, err := userChange(&c.UserSettings, values)
		switch {
		case err != nil || c.IfNotExists && users.Exists(name):
			return 0, err
		case c.Replace && users.Exists(name):
			return 2, errors.Join(users.Drop(name), users.Create(name, change))
		}
		return 1, users.Create(name, change)
	})
}

func alterUser(c *ast.AlterUser) commandSpec {
	return userSpec([]ast.Expr{c.Name, c.HomeDatabase}, []ast.Expr{c.Password}, func(users *auth.Editor, values operands) (int64, error) {
		name := values.text(c.Name)
		change, err := userChange(&c.UserSettings, values)
		if err != nil || c.IfExists && !users.Exists(name) {
			return 0, err
		}
		if c.RemoveHomeDatabase && change.HomeDatabase == nil {
			change.HomeDatabase = new("")
		}
		return 1, users.Alter(name, change)
	})
}

func renameUser(c *ast.RenameUser) commandSpec {
	return userSpec([]ast.Expr{c.Name, c.To}, nil, func(users *auth.Editor, values operands) (int64, error) {
		if c.IfExists && !users.Exists(values.text(c.Name)) {
			return 0, nil
		}
		return 1, users.Rename(values.text(c.Name), values.text(c.To))
	})
}

func dropUser(c *ast.DropUser) commandSpec {
	return userSpec([]ast.Expr{c.Name}, nil, func(users *auth.Editor, values operands) (int64, error) {
		if c.IfExists && !users.Exists(values.text(c.Name)) {
			return 0, nil
		}
		return 1, users.Drop(values.text(c.Name))
	})
}

func grantRoles(c *ast.GrantRoles) commandSpec {
	return userSpec(slices.Concat(c.Roles, c.Users), nil, func(users *auth.Editor, values operands) (updates int64, _ error) {
		for _, user := range c.Users {
			for _, role := range c.Roles {
				changed, err := users.SetRole(values.text(user), values.text(role), !c.Revoke)
				if err != nil {
					return 0, err
				}
				if changed {
					updates++
				}
			}
		}
		return updates, nil
	})
}

func changePassword(c *ast.ChangePassword) commandSpec {
	return commandSpec{
		kind: adminCommand, passwords: []ast.Expr{c.Old, c.New},
		run: func(r *Result, values operands) error {
			s := r.tx.session
			edit, err := s.engine.users.ChangeOwnPassword(r.tx.user, values.text(c.Old), values.text(c.New), hostOf(s.client.ClientAddress))
			if err != nil {
				return err
			}
			return r.editUsers(func(users *auth.Editor, _ operands) (int64, error) { return 1, edit(users) }, values)
		},
	}
}
