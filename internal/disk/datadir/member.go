package datadir

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"graphd/internal/auth"
	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
)

// A member of a cluster keeps all that it has in ClusterDir. The folder is a member's from the
// moment that ClusterSnapshot exists there, and a single server's files in it are then not read.
const (
	ClusterDir      = "cluster"
	ClusterSnapshot = "snapshot"
)

// ErrMember is the cause of a refusal to treat a member's folder as a single server's.
var ErrMember = errors.New("belongs to a member of a cluster")

func refuseMember(fsys vfs.FS, path string) error {
	if exists, _ := fsys.Exists(filepath.Join(path, ClusterDir, ClusterSnapshot)); !exists {
		return nil
	}
	return fmt.Errorf("the data folder %s %w\nNothing was changed. Start it with --cluster as before, "+
		"or make it a single server's with \"graphd cluster recover\"", path, ErrMember)
}

// Contents is all that a server stores.
type Contents struct {
	Databases map[string]*storage.DB
	Users     []byte // a users file, or nothing
}

// Contents reads what a single server has left in a claimed folder, and changes nothing.
// The databases refuse commits.
func (f *Folder) Contents() (Contents, error) {
	options, c := f.options, Contents{Databases: map[string]*storage.DB{}}
	found, err := locateDatabases(options.FS, f.path)
	if err = errors.Join(err, checkUsers(options.FS, f.path)); err != nil {
		return c, err
	}
	options.twins = findTwins(options.FS, found)
	for name, dir := range found {
		r, err := load(name, dir, options)
		if err != nil {
			return c, err
		}
		c.Databases[name] = r.store
	}
	if c.Users, err = vfs.ReadFile(options.FS, filepath.Join(f.path, UsersFile)); errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return c, err
}

// Strays returns the paths of a single server's databases and users in a claimed folder.
func (f *Folder) Strays() (paths []string) {
	for _, path := range []string{f.databases(), filepath.Join(f.path, UsersFile)} {
		if exists, _ := f.options.FS.Exists(path); exists {
			paths = append(paths, path)
		}
	}
	return paths
}

// Clear deletes a single server's files from a claimed folder. What lies among the databases and is
// not named as one, such as a copy made by hand, was never read, and stays.
func (f *Folder) Clear() error {
	fsys, users := f.options.FS, filepath.Join(f.path, UsersFile)
	names, err := list(fsys, f.databases())
	if err != nil {
		return err
	}
	paths, foreign := []string{auth.WitnessOf(users), users, filepath.Join(f.path, reserveFile)}, false
	for _, name := range names {
		if stem, _, _ := strings.Cut(name, "~"); databaseName.MatchString(stem) {
			paths = append(paths, filepath.Join(f.databases(), name))
		} else {
			foreign = true
		}
	}
	if !foreign {
		paths = append(paths, f.databases())
	}
	for _, path := range paths {
		if err := fsys.Remove(path); err != nil {
			return err
		}
	}
	return fsys.SyncDir(f.path)
}

// Secede makes a member's claimed folder a single server's with the given contents. A crash
// leaves it the one or the other.
func (f *Folder) Secede(c Contents) (reports []Report, err error) {
	fsys, users := f.options.FS, filepath.Join(f.path, UsersFile)
	if err := errors.Join(f.Clear(), f.tidy()); err != nil {
		return nil, unusable(f.path, err)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Databases)) {
		if err := f.put(name, c.Databases[name]); err != nil {
			return nil, err
		}
		reports = append(reports, describe(name, c.Databases[name]))
	}
	if len(c.Users) > 0 {
		if err := vfs.ReplaceFile(fsys, users, vfs.Bytes(c.Users)); err != nil {
			return nil, unusable(f.path, err)
		}
	}
	return reports, discard(fsys, filepath.Join(f.path, ClusterDir))
}

// Verify checks each graph as Check does.
func (c Contents) Verify() (reports []Report, err error) {
	for _, name := range slices.Sorted(maps.Keys(c.Databases)) {
		if fault := verify(name, c.Databases[name]); fault != nil {
			err = errors.Join(err, fault)
		} else {
			reports = append(reports, describe(name, c.Databases[name]))
		}
	}
	return reports, err
}
