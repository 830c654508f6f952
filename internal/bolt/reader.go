package bolt

import (
	"encoding/binary"
	"io"
	"net"
	"slices"
)

const (
	readBufferSize = 4 << 10
	chunkHeader    = 2
	// largeMessage is the size from which the memory budget is consulted.
	largeMessage = 1 << 20
)

// reader cuts a client's bytes into messages. The watcher uses it while a slow
// request runs, and the connection's goroutine at all other times.
type reader struct {
	socket net.Conn
	// beforeWait runs before each read from the socket.
	beforeWait func() error
	// allow is asked before a large buffer is made.
	allow func(bytes int64) error

	buf   []byte // buf[start:] is unread
	start int

	message []byte // of a message that was not in buf whole
	loan    loan
}

// refusal is the error for a message that is not kept. The rest of it is still
// to be skipped.
type refusal struct {
	cause error // nil if the message is over the limit
	owed  int   // bytes left in the current chunk
}

func (*refusal) Error() string { return "message refused" }

// fill waits until n bytes are unread; n is at most readBufferSize.
func (r *reader) fill(n int) error {
	for len(r.buf)-r.start < n {
		if err := r.beforeWait(); err != nil {
			return err
		}
		unread := r.buf[r.start:]
		if cap(r.buf) != readBufferSize {
			r.buf = make([]byte, 0, readBufferSize)
		}
		r.buf, r.start = append(r.buf[:0], unread...), 0
		if err := r.receive(); err != nil {
			return err
		}
	}
	return nil
}

// receive reads from the socket into the free end of buf.
func (r *reader) receive() error {
	n, err := r.socket.Read(r.buf[len(r.buf):cap(r.buf)])
	if r.buf = r.buf[:len(r.buf)+n]; n > 0 {
		return nil // an error comes again with the next read
	}
	return err
}

func (r *reader) Read(b []byte) (int, error) {
	if r.start == len(r.buf) && len(b) >= readBufferSize {
		if err := r.beforeWait(); err != nil {
			return 0, err
		}
		return r.socket.Read(b)
	}
	if err := r.fill(1); err != nil {
		return 0, err
	}
	n := copy(b, r.buf[r.start:])
	r.start += n
	return n, nil
}

func (r *reader) ReadByte() (byte, error) {
	if err := r.fill(1); err != nil {
		return 0, err
	}
	r.start++
	return r.buf[r.start-1], nil
}

// peek returns the next byte and leaves it unread.
func (r *reader) peek() (byte, error) {
	if err := r.fill(1); err != nil {
		return 0, err
	}
	return r.buf[r.start], nil
}

func (r *reader) chunkSize() (int, error) {
	if err := r.fill(chunkHeader); err != nil {
		return 0, err
	}
	r.start += chunkHeader
	return int(binary.BigEndian.Uint16(r.buf[r.start-chunkHeader:])), nil
}

// next returns the next message, which is valid until release. For one of more
// than limit bytes it returns a *refusal.
func (r *reader) next(limit int) (_ []byte, err error) {
	size := 0
	for size == 0 { // an empty message is a keep-alive
		if size, err = r.chunkSize(); err != nil {
			return nil, err
		}
	}
	if rest := r.buf[r.start:]; size <= limit && len(rest) >= size+chunkHeader && rest[size]|rest[size+1] == 0 {
		r.start += size + chunkHeader
		return rest[:size], nil
	}
	r.message = r.loan.take()
	for size > 0 {
		if size > limit-len(r.message) {
			return nil, &refusal{owed: size}
		}
		if err := r.appendChunk(size, limit); err != nil {
			return nil, err
		}
		if size, err = r.chunkSize(); err != nil {
			return nil, err
		}
	}
	return r.message, nil
}

// appendChunk grows the message with the bytes that arrive, not with the size
// that was declared.
func (r *reader) appendChunk(size, limit int) error {
	for size > 0 {
		held := len(r.message)
		if held == cap(r.message) {
			more := min(max(held, readBufferSize), limit-held)
			if held >= largeMessage {
				if err := r.allow(int64(held + more)); err != nil {
					return &refusal{cause: err, owed: size}
				}
			}
			r.message = append(make([]byte, 0, held+more), r.message...)
		}
		n, err := io.ReadFull(r, r.message[held:min(held+size, cap(r.message))])
		if err != nil {
			return err
		}
		r.message, size = r.message[:held+n], size-n
	}
	return nil
}

// release ends the life of the last message.
func (r *reader) release() {
	r.loan.settle(r.message)
	r.message = nil
}

// skip reads past the end of a refused message.
func (r *reader) skip(refused *refusal) (err error) {
	for size := refused.owed; size > 0 && err == nil; {
		if _, err = io.CopyN(io.Discard, r, int64(size)); err == nil {
			size, err = r.chunkSize()
		}
	}
	return err
}

// readAhead buffers more input. It returns false once limit bytes are waiting.
func (r *reader) readAhead(limit int) (bool, error) {
	if len(r.buf)-r.start >= limit {
		return false, nil
	}
	if len(r.buf) == cap(r.buf) {
		r.buf, r.start = slices.Grow(r.buf[r.start:], max(len(r.buf)-r.start, readBufferSize)), 0
	}
	return true, r.receive()
}

// findReset looks through the whole messages that are buffered, from a
// message's offset among the unread bytes. It returns the offset to resume at.
func (r *reader) findReset(from int) (found bool, resume int) {
	unread := r.buf[r.start:]
	head := make([]byte, 0, 3) // enough of a message to tell a RESET
	for at := from; at+chunkHeader <= len(unread); {
		size := int(binary.BigEndian.Uint16(unread[at:]))
		if at += chunkHeader + size; at > len(unread) {
			break
		}
		if size > 0 {
			head = append(head, unread[at-size:][:min(size, cap(head)-len(head))]...)
			continue
		}
		if string(head) == resetMessage {
			return true, at
		}
		head, from = head[:0], at
	}
	return false, from
}
