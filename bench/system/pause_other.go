//go:build !unix

package system

// Pause does nothing on this system, so idle servers may disturb the one that is measured.
func (s *Server) Pause() error { return nil }

// Resume undoes Pause.
func (s *Server) Resume() error { return nil }
