package guard

import "golang.org/x/sys/unix"

// Yield lets the threads that wait for this core run first.
func Yield() { _, _, _ = unix.Syscall(unix.SYS_SCHED_YIELD, 0, 0, 0) } // it cannot fail
