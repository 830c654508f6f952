package auth

import (
	"maps"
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
	return slices.Sorted(maps.Keys(rolePrivileges))
}

// RoleGrants returns the privileges of a role.
func RoleGrants(role string) Privilege { return rolePrivileges[role] }

// LeastRole returns the weakest role that has all of the privileges.
func LeastRole(needs Privilege) string {
	least := AdminRole
	for role, grants := range rolePrivileges {
		if grants&needs == needs && grants < rolePrivileges[least] {
			least = role
		}
	}
	return least
}

func checkRole(role string) error {
	if role == PublicRole {
		return types.Errorf(types.ArgumentError, "", "Every user has the role '%s'; it cannot be granted or revoked", role)
	}
	if _, ok := rolePrivileges[role]; !ok {
		err := types.Errorf(types.ArgumentError, types.Status("42N10"), "Role '%s' does not exist", role)
		err.Hint = "The roles are reader, editor, publisher, architect and admin"
		return err
	}
	return nil
}
