package engine

import (
	"cmp"

	"graphd/internal/auth"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// actAs returns the user that a transaction runs as. Only an administrator may
// name another.
func (s *Session) actAs(name string) (*auth.User, error) {
	if name == "" {
		return s.user, nil
	}
	self := s.user.Profile()
	if err := checkStanding(self, false); err != nil {
		return nil, err
	}
	if other := s.engine.users.Lookup(name); other != nil && self.Can(auth.Admin) {
		return other, nil
	}
	return nil, types.Errorf(types.Forbidden, "", "Cannot impersonate user '%s'.", name)
}

// checkStanding fails for a user who may run nothing at all.
func checkStanding(user *auth.Profile, changingPassword bool) error {
	if !user.Active() {
		return types.Errorf(authorizationExpired, "", "The user '%s' has been dropped or suspended.", user.Name)
	}
	if user.ChangeRequired && !changingPassword {
		return &types.Error{
			Class: auth.CredentialsExpired,
			Msg:   "The credentials you provided were valid, but must be changed before you can use this instance",
			Hint:  "Run ALTER CURRENT USER SET PASSWORD FROM 'current password' TO 'new password'",
		}
	}
	return nil
}

// refusals tells, from the highest privilege down, what a user lacks.
var refusals = []struct {
	privilege auth.Privilege
	what      string
}{
	{auth.Admin, "Administration is"},
	{auth.Schema, "Schema operations are"},
	{auth.CreateName, "Creating a new label, relationship type or property key is"},
	{auth.Write, "Write operations are"},
	{auth.Read, "Read operations are"},
}

func require(user *auth.Profile, needs auth.Privilege, db *database) error {
	if user.Can(needs) {
		return nil
	}
	for _, r := range refusals {
		if needs&r.privilege != 0 && !user.Can(r.privilege) {
			err := types.Errorf(types.Forbidden, "", "%s not allowed on database '%s' for user '%s' with roles %v",
				r.what, db.name, user.Name, user.AllRoles())
			err.Hint = "The least role that allows it is " + auth.LeastRole(needs)
			return err
		}
	}
	return nil
}

// authorize checks a statement against the user's present roles. EXPLAIN runs
// nothing, so a reader may use it to learn whether a query would write.
func authorize(user *auth.Profile, stmt *statement, db *database) error {
	_, changingPassword := stmt.source.(*ast.ChangePassword)
	if err := checkStanding(user, changingPassword); err != nil {
		return err
	}
	if stmt.explain {
		return require(user, auth.Read|stmt.needs&auth.Admin, db)
	}
	return require(user, stmt.needs, db)
}

// checkImpersonator fails if a session's user may no longer act as its transaction's.
func (tx *transaction) checkImpersonator() error {
	if tx.user == tx.session.user {
		return nil
	}
	self := tx.session.user.Profile()
	return cmp.Or(checkStanding(self, false), require(self, auth.Admin, tx.db.Load()))
}

// checkStillAllowed comes before a commit: a user who has been dropped, suspended or demoted
// since a statement ran must not make it last.
func (tx *transaction) checkStillAllowed() error {
	if tx.writer == nil && tx.admin == nil && tx.needs == 0 {
		return nil
	}
	user := tx.user.Profile()
	return cmp.Or(tx.checkImpersonator(), checkStanding(user, true), require(user, tx.needs, tx.db.Load()))
}
