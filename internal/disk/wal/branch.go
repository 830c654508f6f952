package wal

import "graphd/internal/disk/vfs"

// Branch gives the folder dir a log that is this one up to start, which came from Rotate, and
// then goes on by itself. Sealed segments never change, so they are shared. The caller syncs
// dir, and lets no Trim come between the two calls.
func (w *Writer) Branch(dir string, start Position) error {
	names, err := w.fsys.List(w.dir)
	if err != nil {
		return err
	}
	for _, name := range names {
		if number, ok := segmentNumber(name); ok && number < start.Segment {
			if err := vfs.Share(w.fsys, segmentPath(w.dir, number), segmentPath(dir, number)); err != nil {
				return err
			}
		}
	}
	return vfs.WriteFile(w.fsys, segmentPath(dir, start.Segment), vfs.Bytes(start.header()))
}
