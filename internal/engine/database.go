package engine

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/disk/datadir"
	"graphd/internal/search"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// database is one graph under its name.
type database struct {
	name    string
	id      string
	serial  uint64 // unique in the process, as id is not if a folder was copied by hand
	store   *storage.DB
	columns *storage.Columns
	builder *search.Builder
	started time.Time
	closed  atomic.Bool
	files   *datadir.Database // nil if it has none

	projections projection.Catalog
}

var databaseSerials atomic.Uint64

// newDatabase starts a builder, which whoever discards the database must stop.
func newDatabase(name string, store *storage.DB, files *datadir.Database) *database {
	return &database{
		name: name, id: store.ID(), serial: databaseSerials.Add(1), store: store, columns: &storage.Columns{},
		builder: search.StartBuilder(store), started: time.Now(), files: files,
	}
}

func (db *database) isSystem() bool { return db.name == SystemDatabase }

func (db *database) unavailable() error {
	return types.Errorf(databaseUnavailable, "", "Database '%s' is unavailable: it was dropped, or the server is stopping.", db.name)
}

// databases is the set of open databases. The system database has an empty graph
// and no files: what Neo4j keeps there is in the user store and the folder names.
type databases struct {
	folder dataFolder
	byName atomic.Pointer[map[string]*database] // replaced, never changed
	mu     sync.Mutex                           // held to add or remove one
}

func openDatabases(options *Options, log *zap.Logger) (*databases, error) {
	folder, names, err := openDataFolder(options, log)
	if err != nil {
		return nil, err
	}
	d := &databases{folder: folder}
	d.byName.Store(&map[string]*database{})
	for _, name := range append(names, DefaultDatabase, SystemDatabase) {
		if d.lookup(name) != nil {
			continue
		}
		if err := d.add(name); err != nil {
			return nil, errors.Join(err, d.close())
		}
	}
	return d, nil
}

// lookup returns the database of that name, in any letter case, or nil.
func (d *databases) lookup(name string) *database {
	return (*d.byName.Load())[strings.ToLower(name)]
}

func (d *databases) find(name string) (*database, error) {
	if db := d.lookup(name); db != nil {
		return db, nil
	}
	return nil, types.Errorf(databaseNotFound, "", "Graph not found: %s", name)
}

// all returns the databases sorted by name.
func (d *databases) all() []*database {
	return slices.SortedFunc(maps.Values(*d.byName.Load()), func(a, b *database) int { return strings.Compare(a.name, b.name) })
}

func (d *databases) dropCaches() {
	for _, db := range d.all() {
		db.columns.Drop()
		db.builder.Shed()
	}
}

// add opens or creates a database. The caller holds d.mu.
func (d *databases) add(name string) error {
	store, files, err := d.folder.open(name)
	if err != nil {
		return err
	}
	byName := maps.Clone(*d.byName.Load())
	byName[name] = newDatabase(name, store, files)
	d.byName.Store(&byName)
	return nil
}

// remove closes a database that has no transactions, and deletes its files. The
// caller holds d.mu.
func (d *databases) remove(db *database) error {
	byName := maps.Clone(*d.byName.Load())
	delete(byName, db.name)
	d.byName.Store(&byName)
	db.stop()
	return d.folder.delete(db.name)
}

// stop ends the work of a database that is going.
func (db *database) stop() {
	db.builder.Stop()
	db.columns.Drop() // cached plans may still refer to them
}

func (d *databases) close() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, db := range d.all() {
		db.builder.Stop()
	}
	return d.folder.close()
}

// databaseName is Neo4j's rule, which also makes every name a safe folder name.
var databaseName = regexp.MustCompile(`^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$`)

func checkDatabaseName(name string) error {
	if !databaseName.MatchString(name) || strings.HasPrefix(name, SystemDatabase) {
		err := types.Errorf(types.ArgumentError, "", "Database name '%s' is invalid", name)
		err.Hint = "Use 3 to 63 ASCII letters, digits, dots and dashes, with a letter or digit at each end, and do not begin with 'system'"
		return err
	}
	return nil
}
