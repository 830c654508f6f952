//go:build !linux

package bolt

import "net"

func quickened(socket net.Conn) net.Conn { return socket }
