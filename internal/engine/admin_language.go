package engine

import (
	"strings"

	"go.uber.org/zap"

	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
	"graphd/internal/types"
)

// languageChange gives a database a default language, or takes it away.
type languageChange struct {
	database string
	language Language
}

func alterDatabase(c *ast.AlterDatabase) commandSpec {
	spec := databaseSpec(c.Name, nil, c.Wait, nil)
	spec.run = func(r *Result, values operands) error { // unlike the others, it is allowed with a single database
		switch name := strings.ToLower(values.text(c.Name)); {
		case name == SystemDatabase:
			return types.Errorf(types.Forbidden, "", "The system database has no default language of its own; it follows --default-language.")
		case r.tx.hasDatabase(name):
			r.changeLanguage(name, c.Language)
			r.summary.Counters.SystemUpdates++
		case !c.IfExists:
			return types.Errorf(databaseNotFound, "", "Failed to alter the specified database '%s': Database does not exist.", name)
		}
		if c.Wait {
			r.reportCaughtUp()
		}
		return nil
	}
	return spec
}

func (r *Result) changeLanguage(database string, language Language) {
	changes := r.tx.changes()
	changes.languages = append(changes.languages, languageChange{database, language})
}

// setLanguage commits the change in the database itself, so that its log, its snapshots, its
// backups and its branches all have it. The caller keeps the databases from changing.
func (e *Engine) setLanguage(change languageChange) error {
	db := e.databases.lookup(change.database)
	if db == nil {
		return nil // it has been dropped since
	}
	e.log.Info("Setting a default language", zap.String("database", db.name), zap.Uint8("language", uint8(change.language)))
	writer := db.store.Begin(new(guard.Guard))
	defer writer.Rollback()
	if err := writer.Statement(func() error { return writer.SetLanguage(uint8(change.language)) }); err != nil {
		return err
	}
	_, err := writer.Commit()
	return err
}
