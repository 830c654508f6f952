package peer

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"graphd/internal/cluster"
)

// changeTime bounds the wait for a change of members or of the leader.
const changeTime = 15 * time.Second

// change is one of: a server to admit, a member to remove, or the leadership to move.
type change struct {
	Cluster  string          `json:"cluster"`
	Admit    *cluster.Member `json:"admit,omitempty"`
	Origin   string          `json:"origin,omitempty"`
	Remove   cluster.ID      `json:"remove,omitempty"`
	From, To cluster.ID
}

// try takes a change one step further, if this member leads.
func (s *Server) try(c change) error {
	switch {
	case c.Cluster != s.Cluster():
		return fmt.Errorf("%w: its leader's address is another cluster's now", cluster.ErrPending)
	case c.Admit != nil:
		return s.Admit(*c.Admit, c.Origin)
	case c.Remove != 0:
		return s.Remove(c.Remove)
	}
	return s.Transfer(c.From, c.To)
}

// RemoveMember takes a member out of the cluster, through whoever leads. It gives up if stopped fails.
func (s *Server) RemoveMember(stopped func() error, name string) error {
	s.CatchUp(dialTime)
	m, err := s.Find(name)
	if err != nil {
		return err
	}
	return s.insist(stopped, change{Remove: m.ID})
}

// TransferLeader moves the leadership to a member, or with no name to the one that is best placed.
func (s *Server) TransferLeader(stopped func() error, name string) error {
	s.CatchUp(dialTime)
	leader, err := s.AwaitLeader(nil)
	var to cluster.Member
	if err == nil && name != "" {
		to, err = s.Find(name)
	}
	if err != nil {
		return err
	}
	return s.insist(stopped, change{From: leader.ID, To: to.ID})
}

func (s *Server) insist(stopped func() error, c change) error {
	c.Cluster = s.Cluster()
	for deadline := time.Now().Add(changeTime); ; {
		err := s.try(c)
		if errors.Is(err, cluster.ErrPending) && s.Reign() == 0 {
			var leader cluster.Member
			if leader, err = s.AwaitLeader(nil); err != nil {
				return fmt.Errorf("the cluster cannot be changed without a leader; \"graphd cluster recover\" is the way back if its majority is lost for good. %w", err)
			}
			err = s.ask(leader.Addresses.Cluster, "/v1/change", c, &struct{}{})
			if err == nil {
				s.CatchUp(dialTime) // so that this member's own status shows it
			} else if !isFinal(err) && !errors.Is(err, cluster.ErrPending) {
				err = fmt.Errorf("%w: %w", cluster.ErrPending, err)
			}
		}
		if !errors.Is(err, cluster.ErrPending) || time.Now().After(deadline) || !s.sleep(2*cluster.TickEvery) {
			return err
		}
		if err := stopped(); err != nil {
			return err
		}
	}
}

// isFinal reports whether an error is another server's answer that asking again will not change.
func isFinal(err error) bool {
	r, answered := errors.AsType[*refusal](err)
	return answered && r.status == http.StatusConflict
}

// Remote is a member as an operator reaches it who has the cluster's secret.
type Remote struct {
	address string
	client  *http.Client
}

// Dial returns the member at a cluster address.
func Dial(address string, secret []byte) (*Remote, error) {
	config, err := secure(secret)
	return &Remote{address, newClient(config)}, err
}

// Status returns the cluster as the member sees it.
func (r *Remote) Status(ctx context.Context) (cluster.Status, error) {
	ctx, cancel := context.WithTimeout(ctx, changeTime)
	defer cancel()
	var h hello
	err := call(ctx, r.client, r.address, "/v1/hello", struct{}{}, &h)
	return h.Status, err
}

// RemoveMember is Server.RemoveMember.
func (r *Remote) RemoveMember(ctx context.Context, name string) error {
	return call(ctx, r.client, r.address, "/v1/remove", name, &struct{}{})
}

// TransferLeader is Server.TransferLeader.
func (r *Remote) TransferLeader(ctx context.Context, name string) error {
	return call(ctx, r.client, r.address, "/v1/transfer", name, &struct{}{})
}
