package vfs

import (
	"errors"
	"io"
	"os"
)

// Link implements FS.
func (OS) Link(from, to string) error { return os.Link(from, to) }

// Share gives a durable file that will never change a second name. Where the file system has
// no hard links, or allows the file no more, it makes a copy. The caller syncs the folder.
func Share(fsys FS, from, to string) error {
	if fsys.Link(from, to) == nil {
		return nil
	}
	if err := fsys.Remove(to); err != nil { // were it a link after all, writing would empty the original
		return err
	}
	return WriteFile(fsys, to, contentOf(fsys, from))
}

// Unshare durably puts a copy in the place of a file that has other names, so that it may be written to.
func Unshare(fsys FS, path string) error {
	file, err := fsys.Open(path)
	if err != nil {
		return err
	}
	shared := false
	if system, ok := file.(osFile); ok {
		shared, err = system.hasOtherNames()
	}
	if err = errors.Join(err, file.Close()); err != nil || !shared {
		return err
	}
	return ReplaceFile(fsys, path, contentOf(fsys, path))
}

func contentOf(fsys FS, path string) func(io.Writer) error {
	return func(out io.Writer) error {
		return Read(fsys, path, func(in *io.SectionReader) error {
			_, err := io.Copy(out, in)
			return err
		})
	}
}
