package auth

import (
	"slices"

	"graphd/internal/types"
)

// Privilege is a set of things that a user may do.
type Privilege uint8

// The privileges.
const (
	Read       Privilege = 1 << iota // read the graph
	Write                            // change the graph, with names that exist
	CreateName                       // bring in a new label, type or property key
	Schema                           // create and drop indexes and constraints
	Admin                            // manage users, databases and others' transactions; back up
)

// The roles that the code itself refers to. Every user has PublicRole, which
// grants nothing.
const (
	PublicRole = "PUBLIC"
	AdminRole  = "admin"
)

var rolePrivileges = map[string]Privilege{
	PublicRole:  0,
	"reader":    Read,
	"editor":    Read | Write,
	"publisher": Read | Write | CreateName,
	"architect": Read | Write | CreateName | Schema,
	AdminRole:   Read | Write | CreateName | Schema | Admin,
}

// Roles returns the names of the built-in roles, sorted.
func Roles() []string {
	names := make([]string, 0, len(rolePrivileges))
	for name := range rolePrivileges {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// RoleGrants returns the privileges of a role.
func RoleGrants(role string) Privilege { return rolePrivileges[role] }

func checkRole(role string) error {
	if role == PublicRole {
		return types.Errorf(types.ArgumentError, "", "Every user has the role '%s'; it cannot be granted or revoked", role)
	}
	if _, ok := rolePrivileges[role]; !ok {
		err := types.Errorf(types.ArgumentError, "", "Role '%s' does not exist", role)
		err.Hint = "The roles are reader, editor, publisher, architect and admin"
		return err
	}
	return nil
}
