package engine

import (
	"maps"

	"go.uber.org/zap"

	"graphd/internal/disk/datadir"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// rehearseClone checks CREATE DATABASE name CLONE source against the transaction's earlier
// commands. A replacement is one change, so that a crash cannot come between its two halves.
func (r *Result) rehearseClone(name, source string) error {
	switch {
	case source == SystemDatabase || source == name:
		return types.Errorf(types.ArgumentError, "", "Failed to create the specified database '%s': It cannot be a clone of '%s'.", name, source)
	case !r.tx.hasDatabase(source):
		return errNoSource(name, source)
	}
	change := databaseChange{name: name, create: true, source: source, replace: r.tx.hasDatabase(name)}
	changes := r.tx.changes()
	changes.databases = append(changes.databases, change)
	if r.summary.Counters.SystemUpdates++; change.replace {
		r.summary.Counters.SystemUpdates++
	}
	return nil
}

func errNoSource(name, source string) error {
	return types.Errorf(databaseNotFound, "", "Failed to create the specified database '%s': The database '%s' to clone does not exist.", name, source)
}

// cloneDatabase carries such a change out. The caller holds databases.mu.
func (e *Engine) cloneDatabase(change databaseChange) error {
	d := e.databases
	old, source := d.lookup(change.name), d.lookup(change.source)
	switch {
	case source == nil:
		return errNoSource(change.name, change.source)
	case old != nil && !change.replace:
		return errDatabaseExists(change.name)
	}
	e.log.Info("Cloning a database", zap.String("database", change.name), zap.String("source", source.name))
	byName := maps.Clone(*d.byName.Load())
	defer d.byName.Store(&byName) // until then the old one is unavailable, which clients retry
	store, files, err := d.folder.clone(change.name, source, func() {
		if old != nil {
			e.evict(old)
			e.clearPlans()
			old.stop()
			delete(byName, old.name)
		}
	})
	if err == nil {
		byName[change.name] = newDatabase(change.name, store, files)
	}
	return err
}

// clone is datadir.Folder.Clone, with or without files.
func (f dataFolder) clone(name string, source *database, retire func()) (*storage.DB, *datadir.Database, error) {
	if f.disk == nil {
		retire()
		store, err := source.store.Clone(storage.Options{}, nil)
		return store, nil, err
	}
	files, err := f.disk.Clone(name, source.files, retire)
	if err != nil {
		return nil, nil, err
	}
	return files.Store(), files, nil
}

// Source names a database of another engine, which may be closed.
type Source struct {
	Engine   *Engine
	Database string
}

// startAsClone makes the default database a branch of Options.Clone.
func (e *Engine) startAsClone() error {
	if e.options.DataDir != "" {
		return types.Errorf(types.ArgumentError, "", "a clone of another graphd's database is kept only in memory, so it cannot have a folder")
	}
	source, err := e.options.Clone.Engine.databases.find(e.options.Clone.Database)
	if err != nil {
		return err
	}
	e.options.Clone = nil // or the clone would keep all of that engine alive
	store, err := source.store.Clone(storage.Options{}, nil)
	if err != nil {
		return err
	}
	return e.adopt(e.databases.lookup(DefaultDatabase), store)
}
