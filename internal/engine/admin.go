package engine

import (
	"slices"
	"strings"

	"go.uber.org/zap"

	"graphd/internal/auth"
	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// adminChanges is what a transaction will do to users and databases when it
// commits. Each command is first rehearsed on top of the earlier ones.
type adminChanges struct {
	users     []auth.Edit
	databases []databaseChange
	languages []languageChange // made after the others
}

const unsupportedAdministration types.Class = "Neo.ClientError.Statement.UnsupportedAdministrationCommand"

type databaseChange struct {
	name   string
	create bool // or else drop
	// A clone has a source, and may take the place of a database.
	source  string
	replace bool
}

func (tx *transaction) changes() *adminChanges {
	if tx.admin == nil {
		tx.admin = &adminChanges{}
	}
	return tx.admin
}

func (a *adminChanges) apply(e *Engine, by *Session) error {
	if len(a.users) > 0 {
		if err := e.databases.folder.withReserve(func() error { return e.users.ApplyAudited(by.auditUser, a.users...) }); err != nil {
			return err
		}
	}
	e.databases.mu.Lock()
	defer e.databases.mu.Unlock()
	for _, change := range a.databases {
		if err := e.changeDatabase(change); err != nil {
			return err
		}
	}
	return a.setLanguages(e)
}

func (a *adminChanges) setLanguages(e *Engine) error {
	for _, change := range a.languages {
		if err := e.setLanguage(change); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) auditUser(user, change string) {
	s.engine.log.Info("Changed a user", zap.String("user", user), zap.String("change", change),
		zap.String("by", s.user.Profile().Name), zap.String("client", s.client.ClientAddress))
}

// changeDatabase creates or drops a database. The caller holds databases.mu.
func (e *Engine) changeDatabase(change databaseChange) error {
	db := e.databases.lookup(change.name)
	switch {
	case change.source != "":
		return e.cloneDatabase(change)
	case change.create && db != nil:
		return errDatabaseExists(change.name)
	case change.create:
		e.log.Info("Creating a database", zap.String("database", change.name))
		return e.databases.add(change.name)
	case db == nil:
		return nil // another transaction has dropped it
	}
	e.log.Info("Dropping a database", zap.String("database", change.name))
	e.evict(db)
	e.clearPlans()
	return e.databases.remove(db)
}

func errDatabaseExists(name string) error {
	return types.Errorf(databaseExists, "", "Failed to create the specified database '%s': Database name or alias already exists.", name)
}

// hasDatabase reports whether a database exists, given the transaction's changes.
func (tx *transaction) hasDatabase(name string) bool {
	for _, change := range slices.Backward(tx.changes().databases) {
		if change.name == name {
			return change.create
		}
	}
	return tx.session.engine.databases.lookup(name) != nil
}

func (r *Result) changeDatabase(name string, create bool) {
	changes := r.tx.changes()
	changes.databases = append(changes.databases, databaseChange{name: name, create: create})
	r.summary.Counters.SystemUpdates++
}

// databaseSpec completes a command on one database. With WAIT it gives Neo4j's
// row; there is nothing to wait for, as the commit does all the work.
func databaseSpec(name, options ast.Expr, wait bool, run func(r *Result, name string, values operands) error) commandSpec {
	spec := commandSpec{kind: adminCommand, needs: auth.Admin, names: []ast.Expr{name}, options: options}
	if wait {
		spec.columns = []string{"address", "state", "message", "success"}
	}
	spec.run = func(r *Result, values operands) error {
		if r.tx.session.engine.options.SingleDatabase {
			return types.Errorf(unsupportedAdministration, "", "Unsupported administration command: %s", r.stmt.text)
		}
		if wait {
			r.reportCaughtUp()
		}
		return run(r, strings.ToLower(values.text(name)), values)
	}
	return spec
}

func (r *Result) reportCaughtUp() {
	address := types.String(r.tx.session.client.ServerAddress)
	r.buffer = []types.Value{address, types.String("CaughtUp"), types.String("caught up"), types.True}
}

func createDatabase(c *ast.CreateDatabase) commandSpec {
	spec := databaseSpec(c.Name, c.Options, c.Wait, func(r *Result, name string, values operands) error {
		if err := checkDatabaseName(name); err != nil {
			return err
		}
		if options := values[c.Options]; !options.IsNull() && (options.Kind() != types.KindMap || len(options.Map().Keys) > 0) {
			return types.Errorf(schema.InvalidArguments, "", "Could not create database '%s': graphd takes no OPTIONS for a database.", name)
		}
		exists := r.tx.hasDatabase(name)
		switch {
		case exists && c.IfNotExists:
			return nil
		case exists && !c.Replace:
			return errDatabaseExists(name)
		}
		changes := r.tx.changes()
		changes.languages = slices.DeleteFunc(changes.languages, func(old languageChange) bool { return old.database == name })
		if c.Language != ast.AnyLanguage {
			r.changeLanguage(name, c.Language)
		}
		switch {
		case c.Source != nil:
			return r.rehearseClone(name, strings.ToLower(values.text(c.Source)))
		case exists:
			r.changeDatabase(name, false)
		}
		r.changeDatabase(name, true)
		return nil
	})
	spec.names = append(spec.names, c.Source)
	return spec
}

func dropDatabase(c *ast.DropDatabase) commandSpec {
	return databaseSpec(c.Name, nil, c.Wait, func(r *Result, name string, _ operands) error {
		switch {
		case name == SystemDatabase:
			return types.Errorf(types.Forbidden, "", "Not allowed to delete system database.")
		case r.tx.hasDatabase(name):
			r.changeDatabase(name, false)
		case !c.IfExists:
			return types.Errorf(databaseNotFound, "", "Failed to delete the specified database '%s': Database does not exist.", name)
		}
		return nil
	})
}
