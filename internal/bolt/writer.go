package bolt

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"sync"

	"graphd/internal/admission"
	"graphd/internal/bolt/packstream"
)

const (
	maxChunk = math.MaxUint16
	// flushSize is how much output may gather before it is sent unasked.
	flushSize = 64 << 10
)

var errHalfWritten = errors.New("a record was broken off")

// writer frames replies in Buf, where they are encoded in place. It belongs to
// the connection's goroutine, but the watcher may call flushOffered.
type writer struct {
	packstream.Encoder
	loan loan

	start   int  // where the open message's header is in Buf
	isOpen  bool // a message has been begun, and neither ended nor abandoned
	record  bool // the open message is a record, which may spill
	spilled bool // part of the open message has been sent

	mu      sync.Mutex
	socket  admission.Writer
	broken  error  // nothing more can be sent
	offered []byte // whole messages at the start of Buf
	sent    int    // bytes at the start of Buf that flushOffered has sent
}

// begin opens a message. One that a panic has left open is dropped.
func (w *writer) begin(tag byte, fields int) {
	w.open()
	w.record = tag == tagRecord
	w.Struct(tag, fields)
}

func (w *writer) open() {
	if w.isOpen {
		w.Err = errHalfWritten
		_ = w.abandon() // the new message reports the panic
	}
	if w.Buf == nil {
		w.Buf = w.loan.take()
	}
	w.start, w.isOpen, w.record, w.spilled = len(w.Buf), true, false, false
	w.Buf = append(w.Buf, 0, 0)
}

// raw writes a whole message that is encoded already.
func (w *writer) raw(message []byte) {
	w.open()
	w.Buf = append(w.Buf, message...)
	w.end()
}

// end closes the open message.
func (w *writer) end() {
	w.frame()
	w.Buf, w.isOpen = append(w.Buf, 0, 0), false
}

// frame turns what follows the open header into chunks, moving it back to make
// room for further headers.
func (w *writer) frame() {
	body := w.start + chunkHeader
	size := len(w.Buf) - body
	if size == 0 { // a spill took the last byte
		w.Buf = w.Buf[:w.start]
		return
	}
	if extra := (size - 1) / maxChunk; extra > 0 {
		w.Buf = slices.Grow(w.Buf, extra*chunkHeader)[:len(w.Buf)+extra*chunkHeader]
		for i := extra; i > 0; i-- {
			from := body + i*maxChunk
			to, n := from+i*chunkHeader, min(maxChunk, size-i*maxChunk)
			copy(w.Buf[to:], w.Buf[from:from+n])
			binary.BigEndian.PutUint16(w.Buf[to-chunkHeader:], uint16(n))
		}
	}
	binary.BigEndian.PutUint16(w.Buf[w.start:], uint16(min(size, maxChunk)))
}

// spill sends the beginning of a large record.
func (w *writer) spill() error {
	w.frame()
	err := w.flush()
	w.Buf, w.start, w.spilled = append(w.Buf, 0, 0), 0, true
	return err
}

// abandon drops the open message after the encoder has failed. Bolt cannot take
// back half a message, so after a spill the connection is lost.
func (w *writer) abandon() error {
	err := w.Err
	w.Buf, w.Err, w.isOpen = w.Buf[:w.start], nil, false
	if w.spilled {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.broken = err
	}
	return err
}

// flushIfFull keeps a long run of replies flowing.
func (w *writer) flushIfFull() error {
	if len(w.Buf) < flushSize {
		return nil
	}
	return w.flush()
}

func (w *writer) flush() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.sendLocked(w.Buf)
	w.Buf, w.offered, w.sent = w.Buf[:0], nil, 0
	return w.broken
}

// rest flushes and gives the buffer back, before a wait for the client.
func (w *writer) rest() error {
	err := w.flush()
	w.loan.settle(w.Buf)
	w.Buf = nil
	return err
}

// offer lets the watcher send the replies made so far, should the next request
// be slow. Buf only grows until the next flush, so those bytes stay as they are.
func (w *writer) offer() {
	if len(w.Buf) > 0 {
		w.mu.Lock()
		w.offered = w.Buf
		w.mu.Unlock()
	}
}

func (w *writer) flushOffered() {
	// If the lock is taken, a flush is under way and may be stuck on the client.
	if w.mu.TryLock() {
		defer w.mu.Unlock()
		w.sendLocked(w.offered)
	}
}

// sendLocked sends what is new in prefix, a prefix of Buf. It needs w.mu.
func (w *writer) sendLocked(prefix []byte) {
	if len(prefix) > w.sent && w.broken == nil {
		_, w.broken = w.socket.Write(prefix[w.sent:])
		w.sent = len(prefix)
	}
}

// entries writes a map of at most 15 entries without knowing their number first.
// It is for messages other than records, as those never spill.
type entries struct {
	w      *writer
	marker int
}

func (w *writer) entries() entries {
	w.Map(0)
	return entries{w, len(w.Buf) - 1}
}

// key starts an entry; the caller writes its value.
func (e entries) key(name string) *writer {
	e.w.Buf[e.marker]++
	e.w.String(name)
	return e.w
}

// success opens a SUCCESS message and returns its metadata.
func (w *writer) success() entries {
	w.begin(tagSuccess, 1)
	return w.entries()
}

// acknowledge writes a SUCCESS without metadata.
func (w *writer) acknowledge() {
	w.success()
	w.end()
}
