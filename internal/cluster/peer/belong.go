package peer

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"go.uber.org/zap"

	"graphd/internal/cluster"
)

const (
	askEvery = 100 * time.Millisecond
	// listenTime is how long a server that would found a cluster alone first waits for a call.
	listenTime = 1500 * time.Millisecond
)

// hello is what a server tells anyone who has the secret.
type hello struct {
	Status    cluster.Status    `json:"status"`
	Addresses cluster.Addresses `json:"addresses"`
	// Loading says that it does not know yet what its folder holds.
	Loading bool `json:"loading,omitempty"`
	// Data is the fingerprint of a single server's data in its folder.
	Data string `json:"data,omitempty"`

	address string // at which it answered
}

func (s *Server) hello() hello {
	h := hello{Status: s.Status(), Addresses: *s.addresses.Load(), Loading: true}
	if own := s.own.Load(); own != nil && h.Addresses.Cluster != "" {
		h.Loading, h.Data = false, own.fingerprint
	}
	return h
}

// survey returns the answers of the servers that the flags name, this one among them, by address.
func (s *Server) survey() []hello {
	addresses := slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.config.Peers, s.config.Join))))
	if caller := s.caller.Load(); caller != nil && s.mayBeExpected() {
		addresses = append(addresses, *caller)
	}
	answers := make([]hello, len(addresses))
	var asking sync.WaitGroup
	for i, address := range addresses {
		asking.Go(func() {
			if address == s.config.Listen {
				answers[i] = s.hello()
			} else if err := s.ask(address, "/v1/hello", struct{}{}, &answers[i]); err != nil {
				s.warn(address+fmt.Sprint(errors.Is(err, errWrongSecret)), "Waiting for a server", zap.String("address", address), zap.Error(err))
			}
			answers[i].address = address
		})
	}
	asking.Wait()
	for _, h := range answers {
		if h.Status.Self == s.ID() && slices.Contains(s.config.Peers, h.address) && !s.amongPeers() {
			s.setAddress(h.address)
		}
	}
	return answers
}

// mayBeExpected reports whether the server may be one that founded a cluster alone, and has lost its
// folder since. Its flags name nobody to ask, so it must go by who calls.
func (s *Server) mayBeExpected() bool {
	return len(s.config.Peers) == 1 && s.Cluster() == "" && s.own.Load().fingerprint == ""
}

// belong makes the server a member, if it is none, and then watches for flags that contradict that.
func (s *Server) belong() error {
	for began := time.Now(); s.Cluster() == "" && s.life.Err() == nil; {
		if err := s.seek(s.survey(), time.Since(began)); err != nil {
			return err
		}
		if s.Cluster() == "" {
			s.sleep(askEvery)
		}
	}
	s.startJobs()
	for !s.HasState() {
		if !s.sleep(askEvery) && !s.HasState() {
			return nil
		}
	}
	s.dropOwnData()
	for more := true; more; more = s.sleep(time.Second) {
		if s.Status().Leader != 0 && (len(s.config.Peers) == 0 || s.amongPeers()) {
			continue
		}
		for _, h := range s.survey() {
			if h.Status.Cluster != "" && h.Status.Cluster != s.Cluster() {
				s.warn(h.address, "A server that the flags name belongs to another cluster, and the two are never merged. "+
					"To move a server, start it with an empty data folder",
					zap.String("address", h.address), zap.String("its_cluster", h.Status.Cluster), zap.String("cluster", s.Cluster()))
			}
		}
	}
	return nil
}

// seek takes one step towards a cluster. Its error is final.
func (s *Server) seek(answers []hello, waited time.Duration) error {
	established := slices.DeleteFunc(slices.Clone(answers), func(h hello) bool { return h.Status.Cluster == "" })
	if len(established) == 0 {
		if len(s.config.Join) > 0 || s.mayBeExpected() && (waited < listenTime || s.caller.Load() != nil) {
			return nil
		}
		return s.found(answers, waited)
	}
	own := s.own.Load()
	for _, h := range established {
		switch {
		case len(h.Status.Members) > 0 && own.fingerprint != "" && own.fingerprint != h.Status.Origin:
			return s.cannotJoin(h.address, cluster.ErrOtherData)
		case slices.ContainsFunc(h.Status.Members, func(m cluster.MemberStatus) bool { return m.ID == s.ID() }):
			return s.adopt(h.Status.Cluster)
		}
	}
	for _, h := range established {
		for _, m := range h.Status.Members {
			if m.Role == cluster.Leader {
				return s.join(h.Status.Cluster, m.Addresses.Cluster, own)
			}
		}
	}
	s.warn("", "Waiting for the cluster to have a leader, which alone can let a new member in")
	return nil
}

func (s *Server) join(id, leader string, own *ownData) error {
	if !s.amongPeers() {
		s.setAddress(s.likelyAddress()) // a name may have resolved since
	}
	self := cluster.Member{ID: s.ID(), Addresses: *s.addresses.Load(), Replica: s.config.Replica}
	switch err := s.ask(leader, "/v1/change", change{Cluster: id, Admit: &self, Origin: own.fingerprint}, &struct{}{}); {
	case err == nil:
		return s.adopt(id)
	case isFinal(err):
		return s.cannotJoin(leader, err)
	case err.Error() != cluster.ErrPending.Error():
		s.warn(leader, "Waiting to be let in", zap.String("leader", leader), zap.Error(err))
	}
	return nil
}

func (s *Server) adopt(id string) error {
	s.log.Info("Joined a cluster", zap.String("cluster", id), zap.Stringer("member", s.ID()))
	return s.Adopt(id, s.own.Load().fingerprint)
}

func (s *Server) cannotJoin(address string, why error) error {
	return fmt.Errorf("cannot join the cluster of %s: %w\nNo data was changed. If the cluster's data is the right one, name an empty folder in place of %s. "+
		"If this server's is, stop the others, empty their folders, and start this one first",
		address, why, s.config.DataDir)
}
