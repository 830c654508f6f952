package bolt

import "sync"

// maxPooled is the capacity beyond which a buffer is left to the collector.
const maxPooled = 2 << 20

// buffers lends memory to the connections that are busy, so that an idle one
// holds only its read buffer.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// loan is a buffer borrowed from buffers. The zero loan holds none.
type loan struct{ box *[]byte }

// take returns an empty buffer.
func (l *loan) take() []byte {
	l.box = buffers.Get().(*[]byte)
	return (*l.box)[:0]
}

// settle gives back buf, which is the borrowed buffer or what it has grown into.
func (l *loan) settle(buf []byte) {
	if l.box != nil && cap(buf) <= maxPooled {
		*l.box = buf
		buffers.Put(l.box)
	}
	l.box = nil
}
