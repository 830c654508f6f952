package vfs

import (
	"crypto/rand"
	"errors"
	"io"
	"path/filepath"
	"runtime"
	"syscall"
)

// TempSuffix ends the name of a file or folder that is being written. After a crash it
// is rubbish.
const TempSuffix = "~tmp"

// syncEvery bounds the unsynced bytes of a long file: a commit's sync would queue
// behind all of them when the disk takes them at once.
const syncEvery = 4 << 20

// WriteFile creates a file, lets fill write it, and syncs it, but not its folder.
func WriteFile(fsys FS, path string, fill func(io.Writer) error) error {
	f, err := fsys.Create(path)
	if err != nil {
		return err
	}
	if err = fill(&pacedWriter{file: f}); err == nil {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}

// ReplaceFile is WriteFile such that a crash or an error leaves either the old file or
// the whole new one, and success a durable new one.
func ReplaceFile(fsys FS, path string, fill func(io.Writer) error) error {
	temp := path + TempSuffix
	err := WriteFile(fsys, temp, fill)
	if err == nil {
		err = Move(fsys, temp, path)
	}
	if err != nil {
		_ = fsys.Remove(temp) // only to give its space back
	}
	return err
}

// Move renames durably.
func Move(fsys FS, from, to string) error {
	if err := fsys.Rename(from, to); err != nil {
		return err
	}
	return fsys.SyncDir(filepath.Dir(to))
}

// MakeDirs durably creates a folder and its parents, where they are missing.
func MakeDirs(fsys FS, dir string) error {
	parent := filepath.Dir(dir)
	if exists, err := fsys.Exists(dir); exists || err != nil {
		return err
	}
	if parent != dir {
		if err := MakeDirs(fsys, parent); err != nil {
			return err
		}
	}
	if err := fsys.Mkdir(dir); err != nil {
		return err
	}
	return fsys.SyncDir(parent)
}

// Bytes returns the fill function that writes data.
func Bytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// Read opens a file and hands all of it to use.
func Read(fsys FS, path string, use func(*io.SectionReader) error) error {
	f, err := fsys.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	size, err := f.Size()
	if err != nil {
		return err
	}
	return use(io.NewSectionReader(f, 0, size))
}

// ReadFile returns the bytes of a file.
func ReadFile(fsys FS, path string) (data []byte, err error) {
	err = Read(fsys, path, func(r *io.SectionReader) error {
		data, err = io.ReadAll(r)
		return err
	})
	return data, err
}

type pacedWriter struct {
	file            File
	written, synced int64
}

func (w *pacedWriter) Write(p []byte) (int, error) {
	n, err := w.file.WriteAt(p, w.written)
	if w.written += int64(n); err == nil && w.written-w.synced >= syncEvery {
		w.synced, err = w.written, w.file.Sync()
	}
	return n, err
}

// IsFull reports whether an error tells of a disk, or a quota, without room.
func IsFull(err error) bool {
	const windowsDiskFull = syscall.Errno(112)
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || runtime.GOOS == "windows" && errors.Is(err, windowsDiskFull)
}

// Grow makes a file take at least size bytes of the disk, or else leaves it as it was.
func Grow(f File, size int64) error {
	before, err := f.Size()
	if err != nil || before >= size {
		return err
	}
	if quick, ok := f.(interface{ allocate(int64) error }); ok {
		err = quick.allocate(size)
	}
	if now, _ := f.Size(); now < size && !IsFull(err) {
		noise := make([]byte, 64<<10) // which a file system cannot compress
		_, _ = rand.Read(noise)       // it never fails
		for err = nil; now < size && err == nil; now += int64(len(noise)) {
			_, err = f.WriteAt(noise[:min(int64(len(noise)), size-now)], now)
		}
	}
	if err != nil {
		return errors.Join(err, f.Truncate(before))
	}
	return nil
}
