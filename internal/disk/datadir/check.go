package datadir

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"runtime"
	"slices"

	"graphd/internal/auth"
	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
)

// Report describes a sound database.
type Report struct {
	Name                                       string
	Commit                                     uint64 // the last one
	Nodes, Relationships, Indexes, Constraints int
	// Torn counts the bytes of an interrupted write, which the next start cuts off.
	Torn int64
}

func describe(name string, db *storage.DB) Report {
	pin := db.Pin()
	defer pin.Release()
	g := pin.Graph()
	return Report{
		Name: name, Commit: pin.Seq(), Nodes: g.NodeCount(), Relationships: g.RelCount(),
		Indexes: len(g.Schema().Indexes), Constraints: len(g.Schema().Constraints),
	}
}

// Check reads a backup, or a data folder that no server is using, as a start would, and
// verifies each graph. It changes nothing. It reports the sound databases, and in its error
// every fault that it met.
func Check(path string, options Options) (reports []Report, err error) {
	options = options.withDefaults()
	options.cramped = true // which a replay needs, whatever the limit was
	if _, err := options.FS.List(path); errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return nil, err
	} else if err != nil {
		return checkBackup(path, options)
	}
	err = whileUnused(options.FS, path, func() error {
		reports, err = checkFolder(path, options)
		return err
	})
	return reports, err
}

func checkBackup(path string, options Options) (reports []Report, err error) {
	_, err = readBackup(path, options, func(name string, db *storage.DB) error {
		if err := verify(name, db); err != nil {
			return err
		}
		reports = append(reports, describe(name, db))
		return nil
	})
	return reports, err
}

func checkFolder(path string, options Options) ([]Report, error) {
	found, err := locateDatabases(options.FS, path)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%s holds no database: name a data folder or a backup file", path)
	}
	var reports []Report
	faults := []error{checkUsers(options.FS, path)}
	for _, name := range slices.Sorted(maps.Keys(found)) {
		runtime.GC() // of the database before
		r, err := load(name, found[name], options)
		if err == nil {
			err = verify(name, r.store)
		}
		if faults = append(faults, err); err == nil {
			reports = append(reports, r.report())
		}
	}
	return reports, errors.Join(faults...)
}

func checkUsers(fsys vfs.FS, dir string) error {
	return auth.Check(filepath.Join(dir, UsersFile), func(path string) ([]byte, error) { return vfs.ReadFile(fsys, path) })
}

func verify(name string, db *storage.DB) error {
	pin := db.Pin()
	defer pin.Release()
	if err := pin.Graph().Verify(); err != nil {
		return fmt.Errorf("the database %s is inconsistent: %w", name, err)
	}
	return nil
}
