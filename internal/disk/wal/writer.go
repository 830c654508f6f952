package wal

import (
	"errors"
	"hash/crc32"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"graphd/internal/disk/vfs"
)

const (
	// A segment is filled with zeros ahead of its frames, by as much as it holds, within
	// these bounds. A sync then seldom changes the file's size or extents, which makes it
	// several times faster, and a full disk shows in Append, before any of the record is written.
	minReserve, maxReserve = 32 << 10, 1 << 20
	// maxBuffer bounds the bytes gathered for one write, and so what an idle Writer keeps.
	maxBuffer = 64 << 10
	// markDelay is how long the last commit goes without a frame that vouches for it.
	markDelay = 100 * time.Millisecond
)

var zeros [64 << 10]byte

// Options configures a Writer.
type Options struct {
	// SyncInterval, if set, makes Sync only hand the records to the operating system. A
	// sync then begins at most this long after each Append.
	SyncInterval time.Duration
	// OnFailure is told of the write or sync that stops the log. It must not call the Writer.
	OnFailure func(error)
	// AfterFunc stands in for time.AfterFunc in tests.
	AfterFunc func(time.Duration, func())
}

// Writer appends to a log, as a storage.Log. After a write or a sync of frames has
// failed it refuses everything, since nobody knows what the file holds.
//
// The lock order is rotating, syncing, output, state. Append needs only the last, so commits
// queue up for the next sync while one runs.
type Writer struct {
	fsys    vfs.FS
	dir     string
	options Options

	size  atomic.Int64
	syncs atomic.Uint64

	rotating, syncing sync.Mutex
	output            struct {
		sync.Mutex
		binder  binder
		written int64
		buf     []byte
		spare   []queued
	}
	state struct {
		sync.Mutex
		file  vfs.File
		start Position
		queue []queued
		last  uint64
		// Offsets: the end of the queued frames, of the zeros, of the durable bytes, of those
		// that a frame vouches for, and of the last commit.
		end, reserved, synced, vouched, commits int64

		outdated  bool // the segment has an earlier format, and so must get no commit
		scheduled bool
		failure   error
	}
}

type queued struct {
	kind   frameKind
	seq    uint64
	record []byte
}

// lockAll takes the three locks, in their order.
func (w *Writer) lockAll() (unlock func()) {
	w.syncing.Lock()
	w.output.Lock()
	w.state.Lock()
	return func() {
		w.state.Unlock()
		w.output.Unlock()
		w.syncing.Unlock()
	}
}

// Size returns the bytes of frames that a restart would read.
func (w *Writer) Size() int64 { return w.size.Load() }

// Syncs counts the syncs that made commits durable.
func (w *Writer) Syncs() uint64 { return w.syncs.Load() }

// Failure returns the error that stopped the log, or nil.
func (w *Writer) Failure() error {
	w.state.Lock()
	defer w.state.Unlock()
	return w.state.failure
}

// Append queues the record of commit seq, and keeps it. On an error the log holds
// nothing of it; if the disk was full, a later call may succeed.
func (w *Writer) Append(seq uint64, record []byte) error {
	s := &w.state
	s.Lock()
	if s.outdated { // so that the graphd that wrote it can still open a folder that was only read
		s.Unlock()
		if _, err := w.Rotate(); err != nil {
			return err
		}
		s.Lock()
	}
	defer s.Unlock()
	if err := w.enqueue(commitFrame, seq, record); err != nil {
		return err
	}
	s.last, s.commits = seq, s.end
	w.schedule()
	return nil
}

// enqueue needs w.state.
func (w *Writer) enqueue(kind frameKind, seq uint64, record []byte) error {
	s := &w.state
	if s.failure != nil {
		return s.failure
	}
	size := frameHeaderSize + int64(len(record))
	if err := w.reserve(s.end + size); err != nil {
		return err
	}
	s.queue = append(s.queue, queued{kind, seq, record})
	s.end += size
	w.size.Add(size)
	return nil
}

// reserve makes the file at least need bytes long. It needs w.state.
func (w *Writer) reserve(need int64) error {
	s := &w.state
	if need <= s.reserved {
		return nil
	}
	before := s.reserved
	for want := need + min(max(s.end, minReserve), maxReserve); s.reserved < want; {
		n, err := s.file.WriteAt(zeros[:min(want-s.reserved, int64(len(zeros)))], s.reserved)
		if s.reserved += int64(n); err == nil {
			continue
		}
		if s.reserved >= need {
			break
		}
		// A record that is too large must not keep the last space from everyone else.
		s.reserved = before
		return errors.Join(err, s.file.Truncate(before))
	}
	return nil
}

// Sync makes the appended records durable, or with a SyncInterval safe from the end
// of this process.
func (w *Writer) Sync() error {
	if w.options.SyncInterval > 0 {
		_, _, err := w.write()
		return err
	}
	return w.Flush()
}

// Flush makes the appended records durable, whatever the SyncInterval.
func (w *Writer) Flush() error {
	w.syncing.Lock()
	defer w.syncing.Unlock()
	file, written, err := w.write()
	s := &w.state
	if err != nil || written == s.synced { // which changes only under w.syncing
		return err
	}
	err = file.Sync()
	s.Lock()
	defer s.Unlock()
	if err != nil || s.failure != nil {
		return w.fail(err)
	}
	s.synced = written
	w.syncs.Add(1)
	return nil
}

// write hands the queue to the operating system, and returns the end of the frames in file.
func (w *Writer) write() (file vfs.File, written int64, err error) {
	w.output.Lock()
	defer w.output.Unlock()
	s := &w.state
	s.Lock()
	file, synced, queue, err := s.file, s.synced, w.takeQueue(), s.failure
	s.Unlock()
	if err != nil {
		return nil, 0, err
	}
	if err := w.writeFrames(file, queue, synced); err != nil {
		s.Lock()
		defer s.Unlock()
		return nil, 0, w.fail(err)
	}
	return file, w.output.written, nil
}

// takeQueue returns the frames to write. It needs w.output and w.state.
func (w *Writer) takeQueue() []queued {
	s := &w.state
	queue := s.queue
	if len(queue) > 0 {
		s.vouched = s.synced
	}
	s.queue, w.output.spare = w.output.spare[:0], queue
	return queue
}

// writeFrames writes small frames with one call, and a large record from where it is.
// It needs w.output.
func (w *Writer) writeFrames(file vfs.File, queue []queued, synced int64) error {
	defer clear(queue)
	out := &w.output
	put := func(b []byte) error {
		n, err := file.WriteAt(b, out.written)
		out.written, out.buf = out.written+int64(n), out.buf[:0]
		return err
	}
	for _, q := range queue {
		f := frame{q.kind, uint64(len(q.record)), q.seq, uint64(synced), crc32.Checksum(q.record, castagnoli)}
		out.buf = out.binder.appendHeader(out.buf, f, out.written+int64(len(out.buf)))
		if len(out.buf)+len(q.record) <= maxBuffer {
			out.buf = append(out.buf, q.record...)
			continue
		}
		if err := put(out.buf); err != nil {
			return err
		}
		if err := put(q.record); err != nil {
			return err
		}
	}
	if len(out.buf) == 0 {
		return nil
	}
	return put(out.buf)
}

// fail stops the log, and returns the first error that did. It needs w.state.
func (w *Writer) fail(err error) error {
	s := &w.state
	if s.failure != nil {
		return s.failure
	}
	s.failure = err
	if w.options.SyncInterval == 0 {
		// The commits beyond are about to be refused, so they had better not come back. If
		// this fails too, each comes back whole or not at all.
		_ = s.file.Truncate(s.synced)
	}
	if w.options.OnFailure != nil {
		w.options.OnFailure(err)
	}
	return err
}

// schedule has settle called soon. It needs w.state.
func (w *Writer) schedule() {
	if w.state.scheduled {
		return
	}
	w.state.scheduled = true
	delay := markDelay
	if w.options.SyncInterval > 0 {
		delay = w.options.SyncInterval
	}
	settle := func() { _ = w.settle() } // OnFailure hears of an error, and so does the next commit
	if w.options.AfterFunc != nil {
		w.options.AfterFunc(delay, settle)
	} else {
		time.AfterFunc(delay, settle)
	}
}

// settle syncs the log and adds a mark, without which damage to the last commits would
// look like a torn tail. The mark itself is not worth a sync.
func (w *Writer) settle() error {
	s := &w.state
	s.Lock()
	s.scheduled = false
	s.Unlock()
	if err := w.Flush(); err != nil {
		return err
	}
	s.Lock()
	if s.commits > s.vouched {
		_ = w.enqueue(markFrame, s.last, nil) // a full disk may go without
	}
	s.Unlock()
	_, _, err := w.write()
	return err
}

// Close syncs the log and gives back the space that it had reserved.
func (w *Writer) Close() error {
	err := w.settle()
	defer w.lockAll()()
	s := &w.state
	if errors.Is(s.failure, errClosed) {
		return nil
	}
	if written := w.output.written; s.failure == nil && (written < s.reserved || written > s.synced) {
		err = finish(s.file, written)
	}
	if err == nil && s.failure == nil && !s.outdated {
		// Without the note, as on a full disk, the next start is only as careful as after a crash.
		_ = vfs.ReplaceFile(w.fsys, filepath.Join(w.dir, stopFile), vfs.Bytes(stopRecord(s.start.Salt, s.last)))
	}
	s.failure = errClosed
	return errors.Join(err, s.file.Close())
}
