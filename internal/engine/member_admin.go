package engine

import (
	"github.com/google/uuid"
	"go.uber.org/zap"

	"graphd/internal/cluster"
)

// administer commits a transaction's changes to users and databases, as one entry of the log.
func (m *member) administer(tx *transaction, reign uint64) (err error) {
	m.administering.Lock()
	defer m.administering.Unlock()
	e, changes, after := m.engine, tx.admin, m.Administrations()
	var entry cluster.Administration
	audit := func(func(user, change string)) {}
	if len(changes.users) > 0 {
		if entry.Users, audit, err = e.users.Draft(changes.users...); err != nil {
			return err
		}
	}
	if entry.Databases, err = e.draftDatabases(changes.databases); err != nil {
		return err
	}
	if entry.Users == nil && entry.Databases == nil {
		err = m.Confirm(reign)
	} else if err = <-m.Administer(reign, after, entry); err == nil {
		tx.partly.Store(true)
	}
	if err != nil {
		return err
	}
	audit(tx.session.auditUser)
	for _, change := range entry.Databases {
		e.log.Info("Changed a database", zap.String("database", change.Name), zap.Bool("exists", change.ID != ""), zap.String("source", change.Source))
	}
	return changes.setLanguages(e)
}

// draftDatabases checks changes against the databases as they are now, and gives new ones their ids.
func (e *Engine) draftDatabases(changes []databaseChange) (drafted []cluster.DatabaseChange, _ error) {
	exists := map[string]bool{}
	for _, db := range e.databases.all() {
		exists[db.name] = true
	}
	for _, c := range changes {
		change := cluster.DatabaseChange{Name: c.name, Source: c.source}
		switch {
		case c.source != "" && !exists[c.source]:
			return nil, errNoSource(c.name, c.source)
		case c.create && exists[c.name] && !c.replace:
			return nil, errDatabaseExists(c.name)
		case c.create:
			change.ID = uuid.NewString()
		}
		exists[c.name], drafted = c.create, append(drafted, change)
	}
	return drafted, nil
}
