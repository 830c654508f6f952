// Package datadir keeps databases in a data folder: it locks the folder, recovers each
// database from its snapshot and log, takes new snapshots in the background, and writes,
// restores and checks backups. docs/format/folder.md gives the layout. It imports
// storage with its wal and snapshot, and reaches the disk only through vfs.
//
// A Database is safe for concurrent use; the methods of a Folder must not overlap.
//
//   - Open reads every database before it writes to any, so damage leaves the disk as it is.
//   - A database's folder appears, is replaced and disappears by a rename.
//   - A segment of the log is deleted only when a durable snapshot holds all its commits.
package datadir

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	"go.uber.org/zap"

	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
)

// The names in a data folder.
const (
	// UsersFile belongs to package auth; here it is only copied and checked.
	UsersFile    = "users.json"
	lockFile     = "lock"
	databasesDir = "databases"
	snapshotFile = "snapshot"
)

// Options configures all that this package does.
type Options struct {
	// IndexFactory builds full-text and vector indexes when a database is read.
	IndexFactory storage.IndexFactory
	// Embedded forbids forcing a collection, as the heap is another program's.
	Embedded bool
	// SyncInterval, if set, acknowledges commits before they are synced, and syncs this often.
	SyncInterval time.Duration
	Logger       *zap.Logger // nil for none
	FS           vfs.FS      // nil for the operating system's

	// MaxMemory, if set, is the limit that the data must fit in.
	MaxMemory int64

	// afterFunc, if set, takes the place of timers, the background snapshots and the reserve, so that a
	// test decides when each write happens.
	afterFunc func(time.Duration, func())
	cramped   bool  // see storage.Options
	twins     twins // only while the folder is being opened
}

func (o Options) withDefaults() Options {
	o.Logger = cmp.Or(o.Logger, zap.NewNop())
	if o.FS == nil {
		o.FS = vfs.OS{}
	}
	return o
}

// named returns the options that one database keeps.
func (o Options) named(database string) Options {
	o.Logger, o.twins = o.Logger.With(zap.String("database", database)), nil
	return o
}

// Folder is a data folder that this process has locked.
type Folder struct {
	path    string
	options Options
	lock    io.Closer
	open    map[string]*Database
	reserve reserve
}

// Open locks a data folder, which it creates if need be, and recovers its databases.
func Open(path string, options Options) (*Folder, error) {
	f, err := acquire(path, options)
	if err != nil {
		return nil, err
	}
	if err := f.recover(); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

// acquire is Claim for the folder of a single server.
func acquire(path string, options Options) (*Folder, error) {
	f, err := Claim(path, options)
	if err != nil {
		return nil, err
	}
	if err := refuseMember(f.options.FS, f.path); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

// Claim locks a folder and completes any replacement that a crash interrupted. It opens no database.
func Claim(path string, options Options) (*Folder, error) {
	f := &Folder{path: filepath.Clean(path), options: options.withDefaults(), open: map[string]*Database{}}
	if err := refuseNeo4j(f.options.FS, f.path); err != nil {
		return nil, err
	}
	if err := vfs.MakeDirs(f.options.FS, f.path); err != nil {
		return nil, unusable(path, err)
	}
	var err error
	if f.lock, err = lock(f.options.FS, f.path, false); err != nil {
		return nil, err
	}
	if err := f.finishReplacements(); err != nil {
		return nil, errors.Join(unusable(path, err), f.Close())
	}
	return f, nil
}

func lock(fsys vfs.FS, path string, shared bool) (io.Closer, error) {
	held, err := fsys.Lock(filepath.Join(path, lockFile), shared)
	if errors.Is(err, vfs.ErrLocked) {
		return nil, fmt.Errorf("the data folder %s is %w: stop the graphd that uses it, or name another folder", path, err)
	}
	if err != nil {
		return nil, unusable(path, err)
	}
	return held, nil
}

func unusable(path string, err error) error {
	return fmt.Errorf("cannot write to the data folder %s: %w; see to its permissions and free space, or name another with --data", path, err)
}

func (f *Folder) databases() string { return filepath.Join(f.path, databasesDir) }

// list returns the names in a folder, of which a missing one has none.
func list(fsys vfs.FS, dir string) ([]string, error) {
	names, err := fsys.List(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return names, err
}

func (f *Folder) recover() error {
	found, err := locateDatabases(f.options.FS, f.path)
	if err != nil {
		return unusable(f.path, err)
	}
	if err := checkUsers(f.options.FS, f.path); err != nil {
		return err
	}
	f.options.cramped = f.options.MaxMemory > 0 && sizeOnDisk(f.options.FS, found) > f.options.MaxMemory/crampedShare
	var loaded []*recovered
	options := f.options
	options.twins = findTwins(options.FS, found)
	for _, name := range slices.Sorted(maps.Keys(found)) {
		r, err := load(name, found[name], options)
		if err != nil {
			return err
		}
		loaded = append(loaded, r)
	}
	if err := f.tidy(); err != nil {
		return unusable(f.path, err)
	}
	if f.options.afterFunc == nil {
		f.reserve.open(f.options.FS, f.path)
	}
	for _, r := range loaded {
		db, err := r.resume(&f.reserve)
		if err != nil {
			return unusable(f.path, err)
		}
		f.open[db.name] = db
	}
	if !f.options.Embedded && slices.ContainsFunc(loaded, (*recovered).large) {
		go debug.FreeOSMemory() // loading takes much scratch memory, which an idle server would keep for minutes
	}
	return nil
}

// Names returns the names of the databases, sorted.
func (f *Folder) Names() []string { return slices.Sorted(maps.Keys(f.open)) }

// Database returns the named database, which it creates if there is none.
func (f *Folder) Database(name string) (*Database, error) {
	if db := f.open[name]; db != nil {
		return db, nil
	}
	if err := f.put(name, storage.New(storage.Options{})); err != nil {
		return nil, err
	}
	r, err := load(name, filepath.Join(f.databases(), name), f.options)
	if err != nil {
		return nil, err
	}
	db, err := r.resume(&f.reserve)
	if err != nil {
		return nil, unusable(f.path, err)
	}
	f.open[name] = db
	return db, nil
}

// Drop closes a database and deletes its files.
func (f *Folder) Drop(name string) error {
	db := f.open[name]
	if db == nil {
		return nil
	}
	f.forget(db)
	defer f.reserve.follow(db, 0)
	return f.WithReserve(func() error { return discard(f.options.FS, db.dir) })
}

// forget closes a database whose files are about to go.
func (f *Folder) forget(db *Database) {
	delete(f.open, db.name)
	_ = db.close() // what its log failed to keep is no longer wanted
}

// Close syncs and closes the databases, and unlocks the folder. No commit may be running.
func (f *Folder) Close() error {
	var errs []error
	for _, name := range f.Names() {
		errs = append(errs, f.open[name].close())
	}
	clear(f.open)
	return errors.Join(append(errs, f.lock.Close())...)
}
