package vfs

import (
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
	return Read(fsys, from, func(in *io.SectionReader) error {
		return WriteFile(fsys, to, func(out io.Writer) error {
			_, err := io.Copy(out, in)
			return err
		})
	})
}
