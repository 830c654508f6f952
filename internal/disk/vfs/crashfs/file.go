package crashfs

import (
	"bytes"
	"io/fs"
	"maps"
	"slices"
	"syscall"
)

const sectorSize = 512

type file struct {
	fs       *FS
	node     *node
	path     string
	writable bool
	closed   bool // guarded by fs.mu
}

func resized(b []byte, size int) []byte {
	if size <= len(b) {
		return b[:size]
	}
	return append(b, make([]byte, size-len(b))...)
}

// stored returns what the disk holds once those unsynced changes that survive are on it.
func (n *node) stored(survives func() bool) []byte {
	disk := slices.Clone(n.disk)
	if survives() {
		disk = resized(disk, len(n.data))
	} else if len(n.data) > len(disk) && survives() {
		disk = resized(disk, (len(disk)+len(n.data))/2)
	}
	for _, sector := range slices.Sorted(maps.Keys(n.dirty)) {
		if from := sector * sectorSize; from < min(len(disk), len(n.data)) && survives() {
			copy(disk[from:], n.data[from:min(from+sectorSize, len(n.data))])
		}
	}
	return disk
}

func (n *node) touch(from, to int) {
	for sector := from / sectorSize; sector*sectorSize < to; sector++ {
		n.dirty[sector] = true
	}
}

// change runs a call that writes, and tells it the fault that it is to suffer.
func (f *file) change(op string, run func(fault error) error) error {
	fault := f.fs.before(op, f.path)
	f.fs.mu.Lock()
	defer f.fs.mu.Unlock()
	switch {
	case f.closed:
		return pathError(op, f.path, fs.ErrClosed)
	case !f.writable:
		return pathError(op, f.path, fs.ErrPermission)
	}
	return pathError(op, f.path, run(fault))
}

func (f *file) WriteAt(p []byte, offset int64) (written int, err error) {
	err = f.change("write", func(fault error) error {
		n, at := f.node, int(offset)
		if fault != nil {
			p = p[:len(p)/2]
		}
		if f.fs.capacity > 0 {
			if room := len(n.data) + int(max(0, f.fs.capacity-f.fs.root.size())) - at; room < len(p) {
				p, fault = p[:max(0, room)], syscall.ENOSPC
			}
		}
		if len(p) > 0 {
			n.touch(min(at, len(n.data)), at+len(p))
			n.data = resized(n.data, max(len(n.data), at+len(p)))
			written = copy(n.data[at:], p)
		}
		return fault
	})
	return written, err
}

func (f *file) Truncate(size int64) error {
	return f.change("truncate", func(fault error) error {
		if fault == nil {
			f.node.touch(len(f.node.data), int(size))
			f.node.data = resized(f.node.data, int(size))
		}
		return fault
	})
}

func (f *file) Sync() error {
	return f.change("sync", func(fault error) error {
		f.node.disk = f.node.stored(func() bool { return fault == nil })
		clear(f.node.dirty)
		return fault
	})
}

func (f *file) ReadAt(p []byte, offset int64) (int, error) {
	f.fs.mu.Lock()
	defer f.fs.mu.Unlock()
	return bytes.NewReader(f.node.data).ReadAt(p, offset)
}

func (f *file) Size() (int64, error) {
	f.fs.mu.Lock()
	defer f.fs.mu.Unlock()
	return int64(len(f.node.data)), nil
}

func (f *file) Close() error {
	f.fs.mu.Lock()
	defer f.fs.mu.Unlock()
	f.closed = true
	return nil
}
