package vfs

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gofrs/flock"
)

// OS is the operating system's FS.
type OS struct{}

type osFile struct{ *os.File }

func openFile(path string, flags int) (File, error) {
	f, err := os.OpenFile(path, flags, 0o600)
	if err != nil {
		return nil, err
	}
	return osFile{f}, nil
}

func (f osFile) Size() (int64, error) {
	info, err := f.Stat()
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

// Create implements FS.
func (OS) Create(path string) (File, error) { return openFile(path, os.O_RDWR|os.O_CREATE|os.O_TRUNC) }

// Open implements FS.
func (OS) Open(path string) (File, error) { return openFile(path, os.O_RDONLY) }

// Edit implements FS.
func (OS) Edit(path string) (File, error) { return openFile(path, os.O_RDWR) }

// List implements FS.
func (OS) List(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, err
}

// Exists implements FS.
func (OS) Exists(path string) (bool, error) {
	_, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil, err
}

// Mkdir implements FS.
func (OS) Mkdir(dir string) error { return os.Mkdir(dir, 0o700) }

// Rename implements FS.
func (OS) Rename(from, to string) error { return os.Rename(from, to) }

// Remove implements FS.
func (OS) Remove(path string) error { return os.RemoveAll(path) }

// SyncDir implements FS.
func (OS) SyncDir(dir string) error {
	if runtime.GOOS == "windows" {
		return nil // it has no such call; NTFS journals a folder's changes in order
	}
	f, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}

// Lock implements FS. It locks the file's folder too, so deleting the file lets nobody in.
func (OS) Lock(path string, shared bool) (io.Closer, error) {
	// Windows and NFS cannot lock a folder, but there an open file cannot be deleted.
	folder, err := tryLock(flock.New(filepath.Dir(path), flock.SetFlag(os.O_RDONLY)), shared)
	if errors.Is(err, ErrLocked) {
		return nil, err
	}
	var options []flock.Option
	if shared {
		options = append(options, flock.SetFlag(os.O_RDONLY))
	}
	file, err := tryLock(flock.New(path, options...), shared)
	held := locks{folder, file}
	if err != nil && (!shared || !errors.Is(err, fs.ErrNotExist)) {
		return nil, errors.Join(err, held.Close())
	}
	return held, nil
}

type locks [2]*flock.Flock

func (l locks) Close() error { return errors.Join(l[0].Close(), l[1].Close()) }

func tryLock(lock *flock.Flock, shared bool) (*flock.Flock, error) {
	try := lock.TryLock
	if shared {
		try = lock.TryRLock
	}
	locked, err := try()
	if err == nil && !locked {
		err = ErrLocked
	}
	return lock, err
}
