package bolt

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const canPoll = true

// hasInput reports whether a read of the socket might return at once. If not, it offers the
// core to other threads, as the client may be waiting for this very one.
func hasInput(fd uintptr) bool {
	wanted, now := unix.PollFd{Fd: int32(fd), Events: unix.POLLIN}, unix.Timespec{}
	ready, _, _ := unix.RawSyscall6(unix.SYS_PPOLL, uintptr(unsafe.Pointer(&wanted)), 1, uintptr(unsafe.Pointer(&now)), 0, 0, 0)
	if ready == 0 {
		unix.RawSyscallNoError(unix.SYS_SCHED_YIELD, 0, 0, 0)
	}
	return ready != 0
}
