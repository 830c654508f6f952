package datadir

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"

	"graphd/internal/auth"
	"graphd/internal/disk/snapshot"
	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
)

// WriteBackup writes databases and the content of a users file, if any, as a backup. It
// takes the state of every database before it writes the first, and holds up no commit.
func WriteBackup(out io.Writer, databases map[string]*storage.DB, users []byte) error {
	names := slices.Sorted(maps.Keys(databases))
	headers, graphs := make([]snapshot.Header, len(names)), make([]*storage.Graph, len(names))
	for i, name := range names {
		var err error
		if headers[i], graphs[i], err = capture(databases[name]); err != nil {
			return err
		}
	}
	w := snapshot.NewWriter(out, snapshot.Backup)
	w.Block(snapshot.Users, users)
	for i, name := range names {
		w.Block(snapshot.Database, []byte(name))
		w.Graph(headers[i], graphs[i])
	}
	return w.Close()
}

// SaveBackup stores what fetch writes as a backup file, and returns the names of its
// databases and its size. The file appears only once it is whole, its checksums hold and it
// is durable.
func SaveBackup(path string, overwrite bool, options Options, fetch func(io.Writer) error) (names []string, size int64, err error) {
	fsys, temp := options.withDefaults().FS, path+vfs.TempSuffix
	if exists, err := fsys.Exists(path); err != nil {
		return nil, 0, err
	} else if exists && !overwrite {
		return nil, 0, fmt.Errorf("%s %w", path, ErrExists)
	}
	if err = vfs.WriteFile(fsys, temp, fetch); err == nil {
		err = vfs.Read(fsys, temp, func(file *io.SectionReader) error {
			size = file.Size()
			if names, err = listBackup(file); err != nil {
				return fmt.Errorf("the backup did not arrive intact: %w", err)
			}
			return nil
		})
	}
	if err == nil {
		err = vfs.Move(fsys, temp, path)
	}
	if err != nil {
		_ = fsys.Remove(temp) // err tells what went wrong
	}
	return names, size, err
}

// listBackup checks every checksum, without the memory that building the graphs takes.
func listBackup(file *io.SectionReader) (names []string, err error) {
	in, err := snapshot.NewReader(file, file.Size(), snapshot.Backup)
	if err != nil {
		return nil, err
	}
	for {
		switch kind, content, err := in.Block(); {
		case err != nil || kind == snapshot.End:
			return names, err
		case kind == snapshot.Database:
			names = append(names, string(content))
		}
	}
}

// readBackup builds the databases of a backup one by one for use, and returns its users.
func readBackup(path string, options Options, use func(name string, db *storage.DB) error) (users []byte, err error) {
	var useErr error
	err = vfs.Read(options.FS, path, func(file *io.SectionReader) error {
		in, err := snapshot.NewReader(file, file.Size(), snapshot.Backup)
		if err != nil {
			return err
		}
		if users, err = in.Expect(snapshot.Users); err != nil {
			return err
		}
		if users = slices.Clone(users); len(users) > 0 {
			if err := auth.CheckFile(users); err != nil {
				return fmt.Errorf("its users: %w", err)
			}
		}
		for useErr == nil {
			name, db, err := nextDatabase(in, options)
			if db == nil {
				return err
			}
			useErr = use(name, db)
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("cannot use the backup %s: %w", path, err)
	}
	return users, useErr
}

// nextDatabase returns no database at the end of the backup.
func nextDatabase(in *snapshot.Reader, options Options) (string, *storage.DB, error) {
	kind, content, err := in.Block()
	if err != nil || kind == snapshot.End {
		return "", nil, err
	}
	if kind != snapshot.Database {
		return "", nil, snapshot.Misplaced(kind)
	}
	name := string(content)
	if err := checkName(name); err != nil {
		return "", nil, err
	}
	db, _, err := in.Graph(storage.Options{IndexFactory: options.IndexFactory})
	return name, db, err
}

// Restore gives a data folder that no server is using the databases of a backup, in place
// of all that it has, and the backup's users if it has any. A crash or an error leaves
// either what was there or all of the backup.
func Restore(backup, path string, overwrite bool, options Options) (reports []Report, err error) {
	options = options.withDefaults()
	err = vfs.Read(options.FS, backup, func(file *io.SectionReader) error {
		_, err := listBackup(file)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("cannot use the backup %s: %w", backup, err)
	}
	f, err := acquire(path, options)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	if used, err := holdsData(options.FS, f.path); err != nil {
		return nil, err
	} else if used && !overwrite {
		return nil, fmt.Errorf("data %w in %s", ErrExists, path)
	}
	if err := f.tidy(); err != nil {
		return nil, unusable(path, err)
	}
	err = stage(options.FS, f.databases(), f.databases()+newSuffix, func(dir string) (err error) {
		reports, err = f.unpack(backup, dir)
		return err
	})
	if err != nil {
		return nil, err
	}
	return reports, f.finishRestore()
}

// unpack writes the databases of a backup into dir, and its users beside the present ones.
func (f *Folder) unpack(backup, dir string) (reports []Report, err error) {
	fsys := f.options.FS
	users, err := readBackup(backup, f.options, func(name string, db *storage.DB) error {
		reports = append(reports, describe(name, db))
		return writeFolder(fsys, filepath.Join(dir, name), func(dir string) error { return writeDatabase(fsys, dir, db) })
	})
	if err != nil || len(users) == 0 {
		return reports, err
	}
	if err := vfs.WriteFile(fsys, filepath.Join(f.path, UsersFile+newSuffix), vfs.Bytes(users)); err != nil {
		return nil, err
	}
	return reports, fsys.SyncDir(f.path)
}

func holdsData(fsys vfs.FS, path string) (bool, error) {
	found, err := locateDatabases(fsys, path)
	if err != nil || len(found) > 0 {
		return len(found) > 0, err
	}
	return fsys.Exists(filepath.Join(path, UsersFile))
}
