//go:build !race

package bolt

import (
	"io"
	"net"
	"os"
	"syscall"
	"unsafe"
)

// rawLimit bounds a transfer that the runtime is not told of, and so the time for which it
// can hold up a collection.
const rawLimit = 16 << 10

// rawSocket is a TCP connection whose short reads and writes bypass Go's bookkeeping of
// system calls. They never block, and on an idle server that bookkeeping wakes a second
// thread for each request. One goroutine may read while another writes.
type rawSocket struct {
	*net.TCPConn
	raw           syscall.RawConn
	reads, writes transfer
}

// transfer is one call in progress, kept here so that making it allocates nothing.
type transfer struct {
	call  uintptr
	buf   []byte
	n     int
	errno syscall.Errno
	try   func(fd uintptr) bool
}

func quickened(socket net.Conn) net.Conn {
	tcp, ok := socket.(*net.TCPConn)
	if !ok {
		return socket
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return socket
	}
	s := &rawSocket{TCPConn: tcp, raw: raw, reads: transfer{call: syscall.SYS_READ}, writes: transfer{call: syscall.SYS_WRITE}}
	s.reads.try, s.writes.try = s.reads.attempt, s.writes.attempt
	return s
}

// attempt reports false if the socket is not ready.
func (t *transfer) attempt(fd uintptr) bool {
	for {
		n, _, errno := syscall.RawSyscall(t.call, fd, uintptr(unsafe.Pointer(&t.buf[0])), uintptr(len(t.buf)))
		if t.n, t.errno = int(n), errno; errno != syscall.EINTR {
			return errno != syscall.EAGAIN
		}
	}
}

func (t *transfer) outcome(name string, err error) (int, error) {
	if t.buf = nil; err == nil && t.errno != 0 {
		err = os.NewSyscallError(name, t.errno)
	}
	if err != nil {
		return 0, err
	}
	return t.n, nil
}

func (s *rawSocket) Read(b []byte) (int, error) {
	if len(b) == 0 || len(b) > rawLimit {
		return s.TCPConn.Read(b)
	}
	s.reads.buf = b
	n, err := s.reads.outcome("read", s.raw.Read(s.reads.try))
	if n == 0 && err == nil {
		err = io.EOF
	}
	return n, err
}

func (s *rawSocket) Write(b []byte) (int, error) {
	if len(b) == 0 || len(b) > rawLimit {
		return s.TCPConn.Write(b)
	}
	s.writes.buf = b
	n, err := s.writes.outcome("write", s.raw.Write(s.writes.try))
	if err != nil || n == len(b) {
		return n, err
	}
	rest, err := s.TCPConn.Write(b[n:])
	return n + rest, err
}
