package vfs

import (
	"errors"
	"io/fs"
	"syscall"
)

// Sync leaves out the file's times, so that overwriting bytes that already have their
// place on the disk costs no commit of the file system's journal.
func (f osFile) Sync() error {
	raw, err := f.SyscallConn()
	if err != nil {
		return err
	}
	var failure error
	err = raw.Control(func(fd uintptr) {
		for failure = syscall.EINTR; errors.Is(failure, syscall.EINTR); {
			failure = syscall.Fdatasync(int(fd))
		}
	})
	if failure != nil {
		return &fs.PathError{Op: "sync", Path: f.Name(), Err: failure}
	}
	return err
}

// allocate claims room for a file of some size without writing it.
func (f osFile) allocate(size int64) error { return syscall.Fallocate(int(f.Fd()), 0, 0, size) }
