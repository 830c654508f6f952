package peer

import (
	"cmp"
	"net"
	"slices"

	"graphd/internal/cluster"
)

// likelyAddress returns where the others reach this server, as far as it can tell without asking them.
func (s *Server) likelyAddress() string {
	recorded, _ := s.Find(s.ID().String())
	host, port, _ := net.SplitHostPort(s.config.Listen)
	switch {
	case slices.Contains(s.config.Peers, s.config.Listen):
		return s.config.Listen
	case slices.Contains(s.config.Peers, recorded.Addresses.Cluster) && (everywhere(host) || recorded.Addresses.Listen == s.config.Listen):
		return recorded.Addresses.Cluster
	case !everywhere(host):
		return s.config.Listen
	}
	for _, other := range slices.Concat(s.config.Join, s.config.Peers) {
		// This sends nothing. It only asks the system which of its addresses leads there.
		if conn, err := net.DialTimeout("udp", other, dialTime); err == nil {
			_ = conn.Close()
			return net.JoinHostPort(conn.LocalAddr().(*net.UDPAddr).IP.String(), port)
		}
	}
	return cmp.Or(recorded.Addresses.Cluster, s.config.Listen)
}

func everywhere(host string) bool { return host == "" || net.ParseIP(host).IsUnspecified() }

func (s *Server) setAddress(address string) {
	a := cluster.Addresses{Cluster: address, Listen: s.config.Listen, Bolt: onHostOf(address, s.config.Bolt), HTTP: onHostOf(address, s.config.HTTP)}
	s.addresses.Store(&a)
	s.SetAddresses(a)
}

// onHostOf gives a listener's address the host of known, unless it has one.
func onHostOf(known, listener string) string {
	host, port, err := net.SplitHostPort(listener)
	if err != nil || !everywhere(host) {
		return listener
	}
	host, _, _ = net.SplitHostPort(known)
	return net.JoinHostPort(host, port)
}

func (s *Server) amongPeers() bool {
	return slices.Contains(s.config.Peers, s.addresses.Load().Cluster)
}
