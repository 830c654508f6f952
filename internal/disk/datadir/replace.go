package datadir

import (
	"errors"
	"path/filepath"
	"regexp"
	"strings"

	"graphd/internal/auth"
	"graphd/internal/disk/vfs"
)

// A folder X is replaced in steps that a crash may interrupt anywhere. Its successor is
// written as X~tmp and renamed to X~new, which decides the matter. Then X becomes X~old
// and X~new becomes X. So X~new, where it exists, is the true X, and the others are rubbish.
const (
	newSuffix = "~new"
	oldSuffix = "~old"
)

// databaseName matches the names that are safe as a folder's, and have no suffix.
var databaseName = regexp.MustCompile(`^[a-z0-9][a-z0-9.-]*$`)

// writeFolder durably makes a new folder with what fill writes.
func writeFolder(fsys vfs.FS, dir string, fill func(dir string) error) error {
	if err := fsys.Mkdir(dir); err != nil {
		return err
	}
	if err := fill(dir); err != nil {
		return err
	}
	return fsys.SyncDir(dir)
}

// stage writes a folder as dir~tmp and, unless that fails, renames it to target.
func stage(fsys vfs.FS, dir, target string, fill func(dir string) error) error {
	temp := dir + vfs.TempSuffix
	if err := fsys.Remove(temp); err != nil {
		return err
	}
	if err := writeFolder(fsys, temp, fill); err != nil {
		return errors.Join(err, fsys.Remove(temp))
	}
	return vfs.Move(fsys, temp, target)
}

// putFolder creates or replaces a folder, such that a crash leaves all of the change or none.
func putFolder(fsys vfs.FS, dir string, fill func(dir string) error) error {
	exists, err := fsys.Exists(dir)
	if err != nil {
		return err
	}
	if !exists {
		return stage(fsys, dir, dir, fill)
	}
	if err := stage(fsys, dir, dir+newSuffix, fill); err != nil {
		return err
	}
	return promote(fsys, dir)
}

// promote puts the successor of dir in its place.
func promote(fsys vfs.FS, dir string) error {
	if err := discard(fsys, dir); err != nil {
		return err
	}
	return vfs.Move(fsys, dir+newSuffix, dir)
}

// discard deletes a folder, if it exists, such that a crash leaves all of it or none.
func discard(fsys vfs.FS, dir string) error {
	if exists, err := fsys.Exists(dir); !exists {
		return err
	}
	old := dir + oldSuffix
	if err := fsys.Remove(old); err != nil {
		return err
	}
	if err := vfs.Move(fsys, dir, old); err != nil {
		return err
	}
	return fsys.Remove(old)
}

// finishReplacements promotes every successor. The users of a restore wait in a file of
// their own, which counts only while the successor of all databases exists.
func (f *Folder) finishReplacements() error {
	fsys := f.options.FS
	restored, err := fsys.Exists(f.databases() + newSuffix)
	if restored {
		err = f.finishRestore()
	}
	if err != nil {
		return err
	}
	names, err := list(fsys, f.databases())
	for _, name := range names {
		if base, ok := strings.CutSuffix(name, newSuffix); ok && err == nil {
			if err = fsys.SyncDir(f.databases()); err == nil {
				err = promote(fsys, filepath.Join(f.databases(), base))
			}
		}
	}
	return err
}

func (f *Folder) finishRestore() error {
	fsys, users := f.options.FS, filepath.Join(f.path, UsersFile)
	if err := fsys.SyncDir(f.path); err != nil { // the process that decided may have died before it could
		return err
	}
	hasUsers, err := fsys.Exists(users + newSuffix)
	if hasUsers {
		err = vfs.Move(fsys, users+newSuffix, users)
	}
	if hasUsers && err == nil {
		err = vfs.ReplaceFile(fsys, auth.WitnessOf(users), vfs.Bytes([]byte(auth.WitnessText)))
	}
	if err != nil {
		return err
	}
	return promote(fsys, f.databases())
}

// locateDatabases returns the folder of each database, without changing anything.
func locateDatabases(fsys vfs.FS, path string) (map[string]string, error) {
	parent := filepath.Join(path, databasesDir)
	restored, err := fsys.Exists(parent + newSuffix)
	if err != nil {
		return nil, err
	}
	if restored {
		parent += newSuffix
	}
	entries, err := list(fsys, parent)
	found := map[string]string{}
	for _, entry := range entries { // X~new sorts after X
		if name := strings.TrimSuffix(entry, newSuffix); databaseName.MatchString(name) {
			found[name] = filepath.Join(parent, entry)
		}
	}
	return found, err
}

// tidy deletes the rubbish that a crash left, and syncs the names that a killed process
// had not, before a commit comes to depend on them.
func (f *Folder) tidy() error {
	fsys := f.options.FS
	if err := vfs.MakeDirs(fsys, f.databases()); err != nil {
		return err
	}
	// The folder's parent need not be ours to open. If graphd made the folder, it is.
	_ = fsys.SyncDir(filepath.Dir(f.path))
	for _, rubbish := range []string{databasesDir + vfs.TempSuffix, databasesDir + oldSuffix, UsersFile + newSuffix} {
		if err := fsys.Remove(filepath.Join(f.path, rubbish)); err != nil {
			return err
		}
	}
	if err := fsys.SyncDir(f.path); err != nil {
		return err
	}
	return sweep(fsys, f.databases())
}

// sweep syncs a folder and deletes the rubbish in it.
func sweep(fsys vfs.FS, dir string) error {
	if err := fsys.SyncDir(dir); err != nil {
		return err
	}
	names, err := fsys.List(dir)
	for _, name := range names {
		if strings.HasSuffix(name, vfs.TempSuffix) || strings.HasSuffix(name, oldSuffix) {
			err = errors.Join(err, fsys.Remove(filepath.Join(dir, name)))
		}
	}
	return err
}
