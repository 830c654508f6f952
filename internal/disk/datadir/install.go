package datadir

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/google/uuid"

	"graphd/internal/disk/snapshot"
	"graphd/internal/disk/vfs"
	"graphd/internal/disk/wal"
	"graphd/internal/storage"
)

// ErrExists is the cause of a refusal to overwrite data. The caller knows which flag allows it.
var ErrExists = errors.New("already exists")

// Install writes db as the named database of a data folder that no server is using, and
// leaves the others and the users alone. A crash or an error leaves either what was there
// or all of db.
func Install(path, name string, db *storage.DB, overwrite bool, options Options) (err error) {
	f, err := acquire(path, options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	if err := checkVacant(f.options.FS, f.path, name, overwrite); err != nil {
		return err
	}
	if err := f.tidy(); err != nil {
		return unusable(path, err)
	}
	return f.put(name, db)
}

// CanInstall returns the refusal that Install would, so that it need not come after long
// work. It changes nothing.
func CanInstall(path, name string, overwrite bool, options Options) error {
	fsys := options.withDefaults().FS
	return whileUnused(fsys, path, func() error { return checkVacant(fsys, path, name, overwrite) })
}

// whileUnused keeps servers out of a folder while read runs, and writes nothing to it.
func whileUnused(fsys vfs.FS, path string, read func() error) error {
	if err := refuseNeo4j(fsys, path); err != nil {
		return err
	}
	held, err := lock(fsys, path, true)
	if err != nil {
		return err
	}
	defer held.Close()
	if err := refuseMember(fsys, path); err != nil {
		return err
	}
	return read()
}

func checkName(name string) error {
	if !databaseName.MatchString(name) {
		return fmt.Errorf("%q cannot name a database: use lower-case letters, digits, dots and dashes", name)
	}
	return nil
}

func checkVacant(fsys vfs.FS, path, name string, overwrite bool) error {
	if err := checkName(name); err != nil {
		return err
	}
	found, err := locateDatabases(fsys, path)
	if found[name] != "" && !overwrite {
		return fmt.Errorf("the database %s %w in %s", name, ErrExists, path)
	}
	return err
}

// put writes db under a name, in place of any database that has it.
func (f *Folder) put(name string, db *storage.DB) error {
	if err := checkName(name); err != nil {
		return err
	}
	fsys, dir := f.options.FS, filepath.Join(f.databases(), name)
	err := f.finishReplacements() // an earlier call may have failed half-way
	if err == nil {
		err = putFolder(fsys, dir, func(dir string) error { return writeDatabase(fsys, dir, db) })
	}
	if err != nil {
		return unusable(f.path, err)
	}
	return nil
}

// writeDatabase fills an empty folder with a snapshot of db and an empty log.
func writeDatabase(fsys vfs.FS, dir string, db *storage.DB) error {
	header, g, err := capture(db)
	if err != nil {
		return err
	}
	if header.Log, err = wal.Create(fsys, dir, header.Log.Database, header.Seq); err != nil {
		return err
	}
	return vfs.WriteFile(fsys, filepath.Join(dir, snapshotFile), func(out io.Writer) error {
		return writeSnapshot(out, header, g)
	})
}

// capture returns the present state of db. It keeps no pin, which would hold up the reuse
// of ids for as long as the writing takes; the graph stays readable without.
func capture(db *storage.DB) (snapshot.Header, *storage.Graph, error) {
	id, err := uuid.Parse(db.ID())
	if err != nil {
		return snapshot.Header{}, nil, fmt.Errorf("the id of the database: %w", err)
	}
	pin := db.Pin()
	defer pin.Release()
	return snapshot.Header{Log: wal.Position{Database: id}, Seq: pin.Seq()}, pin.Graph(), nil
}

func writeSnapshot(out io.Writer, header snapshot.Header, g *storage.Graph) error {
	w := snapshot.NewWriter(out, snapshot.File)
	w.Graph(header, g)
	return w.Close()
}
