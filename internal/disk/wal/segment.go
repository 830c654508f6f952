package wal

import (
	"crypto/rand"
	"errors"
	"io"
	"path/filepath"

	"github.com/google/uuid"

	"graphd/internal/disk/vfs"
)

// Create writes the first segment of a log whose first commit will follow after. The
// caller syncs dir.
func Create(fsys vfs.FS, dir string, database uuid.UUID, after uint64) (Position, error) {
	var salt [8]byte
	_, _ = rand.Read(salt[:]) // it never fails
	start := Position{Database: database, Salt: le.Uint64(salt[:]), Segment: 1, After: after}
	return start, vfs.WriteFile(fsys, segmentPath(dir, start.Segment), vfs.Bytes(start.header()))
}

// Resume cuts off a torn tail, makes all that Read found durable, and returns the
// Writer that goes on from there. The caller has synced the folder.
func (end *End) Resume(options Options) (*Writer, error) {
	// A segment that a branch shares is the last again if damage or a cut has taken its seal.
	if err := vfs.Unshare(end.fsys, end.Path); err != nil {
		return nil, err
	}
	// The seal before an empty segment may be as unsynced as the frames of the last one.
	for _, e := range end.segments[max(0, len(end.segments)-2):] {
		if err := e.harden(end.fsys, segmentPath(end.dir, e.start.Segment)); err != nil {
			return nil, err
		}
	}
	if err := forgetStop(end.fsys, end.dir); err != nil {
		return nil, err
	}
	file, err := end.fsys.Edit(end.Path)
	if err != nil {
		return nil, err
	}
	last := end.segments[len(end.segments)-1]
	w := &Writer{fsys: end.fsys, dir: end.dir, options: options}
	w.state.last = end.Last
	w.size.Store(end.Size)
	w.begin(file, last)
	w.state.Lock()
	defer w.state.Unlock()
	if last.commits > last.vouched {
		w.schedule()
	}
	return w, nil
}

// harden writes again the frames that none vouches for. A sync alone would not do: if
// one failed before this process began, the system shows bytes that it will never store.
func (e extent) harden(fsys vfs.FS, path string) error {
	file, err := fsys.Edit(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(io.NewOffsetWriter(file, e.vouched), io.NewSectionReader(file, e.vouched, e.end-e.vouched))
	if err == nil {
		err = finish(file, e.end)
	}
	return errors.Join(err, file.Close())
}

// finish cuts a segment where its frames end, and syncs it.
func finish(file vfs.File, end int64) error {
	if err := file.Truncate(end); err != nil {
		return err
	}
	return file.Sync()
}

// begin makes a segment, all of which is durable, the current one. It needs every mutex.
func (w *Writer) begin(file vfs.File, e extent) {
	s := &w.state
	s.file, s.start, s.outdated = file, e.start, e.version < Version
	s.end, s.reserved, s.synced, s.vouched, s.commits = e.end, e.end, e.end, e.vouched, e.commits
	w.output.binder, w.output.written = newBinder(&e), e.end
}

// Rotate makes all commits so far durable, and returns the start of a segment that has
// none of them. No call of Trim or Close may overlap it.
func (w *Writer) Rotate() (Position, error) {
	w.rotating.Lock()
	defer w.rotating.Unlock()
	w.state.Lock()
	next, last, outdated, err := w.state.start, w.state.last, w.state.outdated, w.state.failure
	w.state.Unlock()
	if err != nil || last == next.After && !outdated {
		return next, err
	}
	next.Segment++
	path := segmentPath(w.dir, next.Segment)
	if err := vfs.ReplaceFile(w.fsys, path, vfs.Bytes(next.header())); err != nil {
		return Position{}, err
	}
	file, err := w.fsys.Edit(path)
	if err != nil {
		return Position{}, err
	}
	// Syncing first leaves little to sync while the seal holds commits up.
	if err = w.Flush(); err == nil {
		next, err = w.switchTo(file, next)
	}
	if err != nil {
		return Position{}, errors.Join(err, file.Close())
	}
	return next, nil
}

func (w *Writer) switchTo(file vfs.File, next Position) (Position, error) {
	defer w.lockAll()()
	s := &w.state
	if err := w.enqueue(sealFrame, s.last, nil); err != nil {
		return Position{}, err
	}
	err := w.writeFrames(s.file, w.takeQueue(), s.synced)
	if err == nil {
		err = finish(s.file, s.end)
	}
	if err != nil {
		return Position{}, w.fail(err)
	}
	_ = s.file.Close() // all of it is durable
	next.After = s.last
	w.begin(file, extent{start: next, version: Version, end: segmentHeaderSize, vouched: segmentHeaderSize})
	return next, nil
}

// Trim deletes the segments before start, which a durable snapshot has made needless.
func (w *Writer) Trim(start Position) error {
	names, err := w.fsys.List(w.dir)
	if err != nil {
		return err
	}
	for _, name := range names {
		if number, ok := segmentNumber(name); ok && number < start.Segment {
			err = errors.Join(err, w.fsys.Remove(filepath.Join(w.dir, name)))
		}
	}
	w.state.Lock()
	defer w.state.Unlock()
	if w.state.start == start {
		w.size.Store(w.state.end - segmentHeaderSize)
	}
	return err
}
