// Package crashfs is a file system in memory for tests: it fails any call on demand, fills
// up, and shows what a crash at this moment could leave. It is safe for concurrent use.
//
// It promises no more than POSIX does. Of what was not synced, a power cut keeps any
// sectors of a file and any changes to a folder, in no order. A failed sync forgets which
// bytes were unsynced and goes on showing them, as Linux does.
package crashfs

import (
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"graphd/internal/disk/vfs"
)

// FS implements vfs.FS. Paths are relative to its root.
type FS struct {
	// Before, if set, is called before each call that writes, with no lock held. An error
	// fails the call, after half of a write. Set it while the FS is idle.
	Before func(op, path string) error

	mu       sync.Mutex
	root     *node
	locks    map[*node]int // holders, or -1 for an exclusive one
	capacity int64
}

// node is a folder if it has entries, and otherwise a file.
type node struct {
	entries, durable map[string]*node
	changes          []change // that lead from durable to entries

	data, disk []byte
	dirty      map[int]bool // sectors
}

// change takes one name from a node and gives it another. Either may be empty.
type change struct {
	node     *node
	from, to string
}

func (c change) apply(entries map[string]*node) {
	if entries[c.from] == c.node {
		delete(entries, c.from)
	}
	if c.to != "" {
		entries[c.to] = c.node
	}
}

func (n *node) change(c change) {
	c.apply(n.entries)
	n.changes = append(n.changes, c)
}

func newFolder() *node { return &node{entries: map[string]*node{}, durable: map[string]*node{}} }

func newFile() *node { return &node{dirty: map[int]bool{}} }

// New returns an empty file system.
func New() *FS { return &FS{root: newFolder(), locks: map[*node]int{}} }

// SetFree makes the disk full once its files have grown by n bytes.
func (f *FS) SetFree(n int64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.capacity = f.root.size() + n
}

func (n *node) size() int64 {
	total := int64(len(n.data))
	for _, child := range n.entries {
		total += child.size()
	}
	return total
}

// Kill returns the file system as the next process would find it if this one were
// killed now: all is there, and what was not synced still is not.
func (f *FS) Kill() *FS {
	f.mu.Lock()
	defer f.mu.Unlock()
	return &FS{root: f.root.clone(map[*node]*node{}), locks: map[*node]int{}}
}

func (n *node) clone(done map[*node]*node) *node {
	if done[n] != nil {
		return done[n]
	}
	c := &node{
		entries: maps.Clone(n.entries), durable: maps.Clone(n.durable), changes: slices.Clone(n.changes),
		data: slices.Clone(n.data), disk: slices.Clone(n.disk), dirty: maps.Clone(n.dirty),
	}
	done[n] = c
	for _, entries := range []map[string]*node{c.entries, c.durable} {
		for name, child := range entries {
			entries[name] = child.clone(done)
		}
	}
	for i := range c.changes {
		c.changes[i].node = c.changes[i].node.clone(done)
	}
	return c
}

// PowerCut returns the file system as a reboot would find it. chance picks which of the
// unsynced changes survive; with nil, none does.
func (f *FS) PowerCut(chance *rand.Rand) *FS {
	f.mu.Lock()
	defer f.mu.Unlock()
	survives := func() bool { return chance != nil && chance.IntN(2) == 0 }
	return &FS{root: f.root.afterPowerCut(survives), locks: map[*node]int{}}
}

func (n *node) afterPowerCut(survives func() bool) *node {
	if n.entries == nil {
		file := newFile()
		file.data = n.stored(survives)
		file.disk = slices.Clone(file.data)
		return file
	}
	entries := maps.Clone(n.durable)
	for _, c := range n.changes {
		if survives() {
			c.apply(entries)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		entries[name] = entries[name].afterPowerCut(survives)
	}
	return &node{entries: entries, durable: maps.Clone(entries)}
}

// find returns nil if there is no such path. It needs f.mu.
func (f *FS) find(path string) *node {
	n := f.root
	for name := range strings.SplitSeq(filepath.ToSlash(filepath.Clean(path)), "/") {
		if n != nil && name != "." {
			n = n.entries[name]
		}
	}
	return n
}

func pathError(op, path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}

func (f *FS) before(op, path string) error {
	if f.Before == nil {
		return nil
	}
	return f.Before(op, path)
}

// edit runs a change to the folder that holds path.
func (f *FS) edit(op, path string, run func(folder *node, name string) error) error {
	if err := f.before(op, path); err != nil {
		return pathError(op, path, err)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	folder := f.find(filepath.Dir(path))
	if folder == nil || folder.entries == nil {
		return pathError(op, path, fs.ErrNotExist)
	}
	return pathError(op, path, run(folder, filepath.Base(path)))
}

// Create implements vfs.FS.
func (f *FS) Create(path string) (vfs.File, error) {
	n := newFile()
	err := f.edit("create", path, func(folder *node, name string) error {
		folder.change(change{node: n, to: name})
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &file{fs: f, node: n, path: path, writable: true}, nil
}

// Open implements vfs.FS.
func (f *FS) Open(path string) (vfs.File, error) { return f.open(path, false) }

// Edit implements vfs.FS.
func (f *FS) Edit(path string) (vfs.File, error) { return f.open(path, true) }

func (f *FS) open(path string, writable bool) (vfs.File, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	n := f.find(path)
	if n == nil {
		return nil, pathError("open", path, fs.ErrNotExist)
	}
	return &file{fs: f, node: n, path: path, writable: writable}, nil
}

// List implements vfs.FS.
func (f *FS) List(dir string) ([]string, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch n := f.find(dir); {
	case n == nil:
		return nil, pathError("list", dir, fs.ErrNotExist)
	case n.entries == nil:
		return nil, pathError("list", dir, syscall.ENOTDIR)
	default:
		return slices.Sorted(maps.Keys(n.entries)), nil
	}
}

// Exists implements vfs.FS.
func (f *FS) Exists(path string) (bool, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.find(path) != nil, nil
}

// Mkdir implements vfs.FS.
func (f *FS) Mkdir(dir string) error {
	return f.edit("mkdir", dir, func(folder *node, name string) error {
		if folder.entries[name] != nil {
			return fs.ErrExist
		}
		folder.change(change{node: newFolder(), to: name})
		return nil
	})
}

// Rename implements vfs.FS.
func (f *FS) Rename(from, to string) error {
	return f.edit("rename", to, func(folder *node, name string) error {
		switch target := folder.entries[name]; {
		case filepath.Dir(from) != filepath.Dir(to):
			return syscall.EXDEV
		case f.find(from) == nil:
			return fs.ErrNotExist
		case target != nil && target.entries != nil:
			return fs.ErrExist
		}
		folder.change(change{f.find(from), filepath.Base(from), name})
		return nil
	})
}

// Link implements vfs.FS.
func (f *FS) Link(from, to string) error {
	return f.edit("link", to, func(folder *node, name string) error {
		switch {
		case f.find(from) == nil:
			return fs.ErrNotExist
		case folder.entries[name] != nil:
			return fs.ErrExist
		}
		folder.change(change{node: f.find(from), to: name})
		return nil
	})
}

// Remove implements vfs.FS.
func (f *FS) Remove(path string) error {
	if exists, _ := f.Exists(path); !exists {
		return nil
	}
	children, _ := f.List(path) // a file has none
	for _, child := range children {
		if err := f.Remove(filepath.Join(path, child)); err != nil {
			return err
		}
	}
	return f.edit("remove", path, func(folder *node, name string) error {
		folder.change(change{node: folder.entries[name], from: name})
		return nil
	})
}

// SyncDir implements vfs.FS.
func (f *FS) SyncDir(dir string) error {
	return f.edit("syncdir", dir, func(*node, string) error {
		n := f.find(dir)
		if n == nil {
			return fs.ErrNotExist
		}
		n.durable, n.changes = maps.Clone(n.entries), nil
		return nil
	})
}

// Lock implements vfs.FS.
func (f *FS) Lock(path string, shared bool) (io.Closer, error) {
	if exists, _ := f.Exists(path); !exists {
		if shared {
			return io.NopCloser(nil), nil
		}
		if _, err := f.Create(path); err != nil {
			return nil, err
		}
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	held := lock{f, f.find(path), 1}
	if holders := f.locks[held.node]; holders < 0 || holders > 0 && !shared {
		return nil, vfs.ErrLocked
	}
	if !shared {
		held.weight = -1
	}
	f.locks[held.node] += held.weight
	return held, nil
}

type lock struct {
	fs     *FS
	node   *node
	weight int
}

func (l lock) Close() error {
	l.fs.mu.Lock()
	defer l.fs.mu.Unlock()
	l.fs.locks[l.node] -= l.weight
	return nil
}
