//go:build unix

package system

import "syscall"

// Pause freezes graphd or Neo4j until Resume, so that its collector and its compiler take
// no time from another system. The others do nothing between queries.
func (s *Server) Pause() error { return s.signal(syscall.SIGSTOP) }

// Resume undoes Pause.
func (s *Server) Resume() error { return s.signal(syscall.SIGCONT) }

func (s *Server) signal(signal syscall.Signal) error {
	if s.pid == 0 {
		return nil
	}
	return syscall.Kill(s.pid, signal)
}
