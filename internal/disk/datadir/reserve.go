package datadir

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"sync"
	"sync/atomic"

	"graphd/internal/disk/vfs"
)

const (
	reserveFile  = "reserve"
	leastReserve = 1 << 20
	// reservePerEntity is about the log that deleting a node or a relationship takes.
	reservePerEntity = 5
)

// reserve is a file that holds room on the disk back, because deleting data first takes more:
// for its log, and then for the smaller snapshot. A full disk gives the room to whatever
// only removes. From then on nothing may grow until the reserve is whole again.
type reserve struct {
	fsys  vfs.FS
	path  string // empty if there is to be none
	spent atomic.Bool

	mu       sync.Mutex
	entities map[*Database]int
	held     int64
}

// open makes the reserve of a folder. A disk that is too full for it counts as having spent it.
func (r *reserve) open(fsys vfs.FS, dir string) {
	r.fsys, r.path, r.entities = fsys, filepath.Join(dir, reserveFile), map[*Database]int{}
	r.spent.Store(vfs.IsFull(r.fill()))
}

// follow takes note of a database's size, which is 0 once it is dropped.
func (r *reserve) follow(db *Database, entities int) {
	r.mu.Lock()
	if r.entities != nil {
		if r.entities[db] = entities; entities == 0 {
			delete(r.entities, db)
		}
	}
	r.mu.Unlock()
	if !r.spent.Load() {
		_ = r.fill() // what it has so far is still held
	}
}

// fill brings the reserve to the size that the databases call for.
func (r *reserve) fill() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	want := int64(leastReserve)
	for _, n := range r.entities {
		want += int64(n) * reservePerEntity
	}
	if want -= want % leastReserve; r.path == "" || want == r.held {
		return nil
	}
	file, err := r.fsys.Edit(r.path)
	if errors.Is(err, fs.ErrNotExist) {
		file, err = r.fsys.Create(r.path)
	}
	if err != nil {
		return err
	}
	if err = vfs.Grow(file, want); err == nil {
		r.held, err = want, file.Truncate(want)
		r.spent.Store(false)
	}
	return errors.Join(err, file.Close())
}

// release gives the room back to the disk, and reports whether there was any.
func (r *reserve) release() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.path == "" {
		return false
	}
	existed, _ := r.fsys.Exists(r.path)
	r.held = 0
	r.spent.Store(true)
	return existed && r.fsys.Remove(r.path) == nil
}

// write runs something that needs room on the disk. frees tells whether it only removes data.
func (r *reserve) write(frees func() bool, run func() error) error {
	if r.spent.Load() && !frees() {
		if err := r.fill(); vfs.IsFull(err) {
			return fmt.Errorf("%w; the room that is left is kept for deleting data", err)
		}
	}
	err := run()
	if vfs.IsFull(err) && frees() && r.release() {
		return run()
	}
	return err
}

// WithReserve runs a small change to the folder's other files, which may use the room that is
// held back on a full disk.
func (f *Folder) WithReserve(change func() error) error {
	return f.reserve.write(func() bool { return true }, change)
}
