package server

import (
	"cmp"
	"time"

	"graphd/internal/cluster/peer"
	"graphd/internal/search"
)

const (
	// handOverTime bounds the wait for a successor at a clean stop.
	handOverTime = 5 * time.Second
	// drainTime is how long open transactions then have to end. A connection that is closed
	// under a COMMIT fails a driver's transaction for good, even one that only read.
	drainTime = 5 * time.Second
)

func (s *Server) joinCluster(config Config) (err error) {
	c := *config.Cluster
	c.Bolt, c.HTTP, c.Logger, c.IndexFactory = cmp.Or(config.Advertised, s.BoltAddr), s.HTTPAddr, s.logger, search.NewIndex
	c.DataDir, c.MaxMemory = config.Engine.DataDir, config.Engine.MaxMemory
	s.member, err = peer.Listen(c)
	return err
}

// Failed gets the error of a server that can never join its cluster. It should then be closed.
func (s *Server) Failed() <-chan error {
	if s.member == nil {
		return nil
	}
	return s.member.Failed()
}

// leaveCluster turns new transactions away, hands any leadership over, and lets open ones end.
func (s *Server) leaveCluster() {
	s.member.Leave()
	s.member.AwaitSuccessor(handOverTime)
	for deadline := time.Now().Add(drainTime); (s.bolt.Busy() || s.Engine.Busy()) && time.Now().Before(deadline); {
		time.Sleep(5 * time.Millisecond)
	}
}
