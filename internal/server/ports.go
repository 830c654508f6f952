package server

import (
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"
	"syscall"
)

// port is a bound listener that remembers the host that it was asked for.
type port struct {
	net.Listener
	host string
}

func (p *port) tcp() *net.TCPAddr { return p.Addr().(*net.TCPAddr) }

func (p *port) number() string { return strconv.Itoa(p.tcp().Port) }

func (p *port) address() string { return net.JoinHostPort(p.host, p.number()) }

// ports are a server's listeners; http may be nil.
type ports struct{ bolt, http *port }

func bind(config Config) (p ports, err error) {
	if config.Advertised != "" {
		if host, number, err := net.SplitHostPort(config.Advertised); err != nil || host == "" || number == "" {
			return p, fmt.Errorf("--advertised-address %q is not an address: write it as db.example:7687", config.Advertised)
		}
	}
	if p.bolt, err = listen("--bolt", config.Bolt, ""); err != nil || config.HTTP == "" {
		return p, err
	}
	if p.http, err = listen("--http", config.HTTP, ", or turn it off with --http off"); err != nil {
		p.close()
	}
	return p, err
}

func listen(flag, address, otherWayOut string) (*port, error) {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return nil, fmt.Errorf("%s %q is not an address: write it as host:port, such as 127.0.0.1:7000", flag, address)
	}
	listener, err := net.Listen("tcp", address)
	if err == nil {
		if host == "" {
			host = net.IPv4zero.String()
		}
		return &port{listener, host}, nil
	}
	advice := "Choose another address with " + flag
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		advice = "Stop the program that has the port (perhaps Neo4j or another graphd), or choose another with " + flag + " HOST:PORT"
	case errors.Is(err, os.ErrPermission):
		advice = "Choose a port above 1023 with " + flag + " HOST:PORT"
	}
	return nil, fmt.Errorf("%w. %s%s", err, advice, otherWayOut)
}

// loopback reports whether only this machine can reach the server.
func (p ports) loopback() bool {
	return p.bolt.tcp().IP.IsLoopback() && (p.http == nil || p.http.tcp().IP.IsLoopback())
}

func (p ports) close() {
	_ = p.bolt.Close()
	if p.http != nil {
		_ = p.http.Close()
	}
}
