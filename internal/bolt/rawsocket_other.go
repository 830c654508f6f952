//go:build !linux || race

package bolt

import "net"

// quickened leaves the socket as it is. The race detector learns from Go's own system calls
// that a reply comes after its request, which tests with both ends in one process rely on.
func quickened(socket net.Conn) net.Conn { return socket }
