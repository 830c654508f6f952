package datadir

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/google/uuid"

	"graphd/internal/disk/vfs"
	"graphd/internal/disk/wal"
	"graphd/internal/storage"
)

// idFile holds the id of a branch, whose other files carry that of the database it came from.
const idFile = "id"

// branch is a clone whose files are written, and not yet open.
type branch struct {
	*Database
	start   wal.Position // of its own commits
	logSize int64        // before them
}

// Clone makes a branch of source, in place of any other database that has the name. Its folder
// is an ordinary one, whose snapshot and sealed segments are hard links, so neither database
// depends on the other's. A crash leaves either what was there or the whole branch.
//
// retire is called before the database of that name is closed, and must end its transactions.
// An error before that call has changed nothing.
func (f *Folder) Clone(name string, source *Database, retire func()) (*Database, error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	fsys, dir := f.options.FS, filepath.Join(f.databases(), name)
	b := &branch{Database: &Database{name: name, dir: dir, options: f.options.named(name)}}
	err := f.finishReplacements() // an earlier call may have failed half-way
	if err == nil {
		err = putFolder(fsys, dir, func(temp string) error {
			if err := b.write(temp, source); err != nil {
				return err
			}
			if old := f.open[name]; old != nil {
				retire()
				f.forget(old)
				f.reserve.follow(old, 0)
			}
			return nil
		})
	}
	if err == nil {
		err = f.resumeBranch(b)
	}
	if err != nil {
		return nil, unusable(f.path, err)
	}
	return b.Database, nil
}

// write fills an empty folder. It waits for no snapshot that source is writing, and holds its
// commits up only while its log is sealed.
func (b *branch) write(dir string, source *Database) (err error) {
	source.trimming.Lock()
	defer source.trimming.Unlock()
	// The snapshot comes first. One that replaced it after the cut could hold later commits.
	fsys, latest := b.options.FS, *source.latest.Load()
	if err := vfs.Share(fsys, filepath.Join(source.dir, snapshotFile), filepath.Join(dir, snapshotFile)); err != nil {
		return err
	}
	b.store, err = source.store.Clone(storage.Options{Log: journal{b.Database}}, func() (err error) {
		b.start, err = source.log.Rotate()
		b.logSize = source.log.Size()
		return err
	})
	if err != nil {
		return err
	}
	latest.seq = b.start.After // so that it takes no snapshot of its own before it has changed
	b.latest.Store(&latest)
	if err := source.log.Branch(dir, b.start); err != nil {
		return err
	}
	return vfs.WriteFile(fsys, filepath.Join(dir, idFile), vfs.Bytes([]byte(b.store.ID()+"\n")))
}

// resumeBranch reads only the last segment, which is empty, as the graph is already in memory.
func (f *Folder) resumeBranch(b *branch) (err error) {
	r := &recovered{Database: b.Database}
	if r.end, err = wal.Read(f.options.FS, b.dir, b.start, b.start.After, nil); err != nil {
		return err
	}
	r.end.Size = b.logSize
	if _, err := r.resume(&f.reserve); err != nil {
		return err
	}
	f.open[b.name] = b.Database
	return nil
}

// readID returns "" for a database that is no branch.
func readID(fsys vfs.FS, dir string) (string, error) {
	path := filepath.Join(dir, idFile)
	text, err := vfs.ReadFile(fsys, path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	id, err := uuid.Parse(strings.TrimSpace(string(text)))
	if err != nil {
		return "", fmt.Errorf("%s: %w (any new UUID will do as its content)", path, err)
	}
	return id.String(), nil
}
