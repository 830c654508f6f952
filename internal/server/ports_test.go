package server

import (
	"net"
	"testing"
)

// boundTo stands for a listener, so that the test opens no public port.
type boundTo struct {
	net.Listener
	ip string
}

func (b boundTo) Addr() net.Addr { return &net.TCPAddr{IP: net.ParseIP(b.ip)} }

func TestEitherPublicPortNeedsAPassword(t *testing.T) {
	on := func(ip string) *port { return &port{Listener: boundTo{ip: ip}} }
	for i, test := range []struct {
		ports    ports
		loopback bool
	}{
		{ports{on("127.0.0.1"), nil}, true},
		{ports{on("::1"), on("127.0.0.1")}, true},
		{ports{on("::"), nil}, false},
		{ports{on("127.0.0.1"), on("0.0.0.0")}, false},
	} {
		if got := test.ports.loopback(); got != test.loopback {
			t.Errorf("case %d: loopback is %v", i, got)
		}
	}
}
