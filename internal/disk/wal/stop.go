package wal

import (
	"bytes"
	"errors"
	"hash/crc32"
	"io/fs"
	"path/filepath"

	"graphd/internal/disk/vfs"
)

// Nothing in a log can vouch for its own last frames, so their loss looks like a torn tail.
// A clean stop therefore leaves the number of its last commit in a file beside the log.
// Resume deletes that before it takes another commit.

const (
	stopFile = "stopped"
	stopSize = 20 // the salt, the commit and a checksum
)

func stopRecord(salt, last uint64) []byte {
	b := le.AppendUint64(le.AppendUint64(nil, salt), last)
	return le.AppendUint32(b, crc32.Checksum(b, castagnoli))
}

// checkStop fails if the log ends before a commit that a clean stop had made durable. A file
// that ends exactly after a frame was cut on purpose: that is the way out of such damage.
func (r *reader) checkStop(last *extent) error {
	path := filepath.Join(r.dir, stopFile)
	b, err := vfs.ReadFile(r.fsys, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return &SegmentError{path, err}
	case len(b) != stopSize || !bytes.Equal(b, stopRecord(last.start.Salt, le.Uint64(b[8:]))):
		return &SegmentError{path, ErrStopFile}
	case le.Uint64(b[8:]) <= r.Last:
		return nil
	case last.size == last.end:
		r.GivenUp = le.Uint64(b[8:]) - r.Last
		return nil
	}
	return &SegmentError{r.Path, &FrameError{last.end, r.Last}}
}

// forgetStop durably deletes the file, if there is one.
func forgetStop(fsys vfs.FS, dir string) error {
	path := filepath.Join(dir, stopFile)
	if exists, err := fsys.Exists(path); !exists {
		return err
	}
	if err := fsys.Remove(path); err != nil {
		return err
	}
	return fsys.SyncDir(dir)
}
