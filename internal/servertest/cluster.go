package servertest

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/cluster/peer"
	"graphd/internal/server"
)

// patience bounds every wait for a cluster. It is long only so that a busy machine fails no test.
const patience = 90 * time.Second

// Cluster is servers in the test's process that replicate over loopback, each with a folder.
type Cluster struct {
	Members []*Member

	tb      testing.TB
	options []Option
}

// Member is one server of a Cluster. Its Server is nil while it is stopped.
type Member struct {
	*Server
	// These are used by each Start.
	DataDir string
	Peer    peer.Config
	Options []Option

	cluster *Cluster
	bolt    string
}

// NewCluster returns members that are each other's peers, and are not started.
func NewCluster(tb testing.TB, size int, options ...Option) *Cluster {
	c := &Cluster{tb: tb, options: options}
	var peers []string
	for range size {
		peers = append(peers, c.add().Peer.Listen)
	}
	for _, m := range c.Members {
		m.Peer.Peers = peers
	}
	return c
}

// StartCluster returns three members that are ready.
func StartCluster(tb testing.TB, options ...Option) *Cluster {
	return NewCluster(tb, 3, options...).Start()
}

func (c *Cluster) add() *Member {
	m := &Member{
		DataDir: filepath.Join(c.tb.TempDir(), "data"), Options: c.options, cluster: c, bolt: FreeAddress(c.tb),
		Peer: peer.Config{Listen: FreeAddress(c.tb), Secret: []byte("the secret of " + c.tb.Name())},
	}
	c.tb.Cleanup(m.Stop)
	c.Members = append(c.Members, m)
	return m
}

// Joiner adds a member that will join through the first. It is not started.
func (c *Cluster) Joiner() *Member {
	m := c.add()
	m.Peer.Join = []string{c.Members[0].Peer.Listen}
	return m
}

// Start starts the members that are stopped, and waits until all are ready.
func (c *Cluster) Start() *Cluster {
	c.tb.Helper()
	for _, m := range c.Members {
		if m.Server == nil {
			m.Start()
		}
	}
	Eventually(c.tb, "the cluster is ready", func() bool {
		for _, m := range c.Members {
			status := m.Engine.Cluster().Status()
			if _, _, routers := status.Routes(); m.Engine.Ready() != nil || status.Leader == 0 || len(routers) != len(c.Members) {
				return false
			}
		}
		return true
	})
	return c
}

// Start starts the member, and does not wait for its cluster.
func (m *Member) Start() *Member {
	tb := m.cluster.tb
	tb.Helper()
	s, err := New(append(slices.Clone(m.Options), func(c *server.Config) {
		c.Bolt, c.Engine.DataDir, c.Cluster = m.bolt, m.DataDir, &m.Peer
	})...)
	if err != nil {
		tb.Fatalf("starting a member: %v", err)
	}
	s.tb, m.Server = tb, s
	return m
}

// Stop stops the member cleanly, if it runs.
func (m *Member) Stop() {
	if m.Server != nil {
		if err := m.Close(); err != nil {
			m.cluster.tb.Errorf("closing a member: %v", err)
		}
		m.Server = nil
	}
}

// Leader waits for a member that takes writes.
func (c *Cluster) Leader() (leader *Member) {
	c.tb.Helper()
	Eventually(c.tb, "there is a leader", func() bool {
		for _, m := range c.Members {
			if m.Server != nil && m.Engine.Cluster().Reign() != 0 {
				leader = m
			}
		}
		return leader != nil
	})
	return leader
}

// Followers returns the others that run.
func (c *Cluster) Followers() []*Member {
	leader := c.Leader()
	return slices.DeleteFunc(slices.Clone(c.Members), func(m *Member) bool { return m == leader || m.Server == nil })
}

// RoutingDriver is Driver with the scheme neo4j.
func (s *Server) RoutingDriver() neo4j.DriverWithContext {
	routed := *s
	routed.URI = strings.Replace(s.URI, "bolt", "neo4j", 1)
	return routed.Driver()
}

// Run runs one auto-commit statement over bolt://, and fails the test on an error.
func (s *Server) Run(query string, params map[string]any) []*neo4j.Record {
	s.tb.Helper()
	records, err := s.Try(query, params)
	if err != nil {
		s.tb.Fatalf("%s: %v", query, err)
	}
	return records
}

// Try is Run that returns the error. Nothing is retried.
func (s *Server) Try(query string, params map[string]any) ([]*neo4j.Record, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	driver, err := neo4j.NewDriverWithContext(s.URI, neo4j.NoAuth())
	if err != nil {
		return nil, err
	}
	result, err := driver.NewSession(ctx, neo4j.SessionConfig{}).Run(ctx, query, params)
	records, err := neo4j.CollectWithContext(ctx, result, err)
	return records, errors.Join(err, driver.Close(ctx))
}

// Eventually waits until something holds.
func Eventually(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("it never came to be that %s", what)
		}
	}
}
