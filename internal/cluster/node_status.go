package cluster

import (
	"errors"
	"fmt"
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// Unavailable is the class of error of a member that cannot serve now. Drivers try another.
const Unavailable types.Class = "Neo.TransientError.General.DatabaseUnavailable"

// Role is a member's part in the cluster.
type Role string

// The roles.
const (
	Leader   Role = "leader"
	Follower Role = "follower"
	Learner  Role = "learner" // it will vote once it has caught up
	Replica  Role = "replica"
)

// Status is the cluster as one member sees it.
type Status struct {
	Cluster string         `json:"cluster"`
	Origin  string         `json:"origin,omitempty"`
	Self    ID             `json:"self"`
	Leader  ID             `json:"leader"` // 0 for none
	Term    uint64         `json:"term"`
	Members []MemberStatus `json:"members"`
}

// MemberStatus is a member and its last report.
type MemberStatus struct {
	Member
	Role      Role   `json:"role"`
	Report    Report `json:"report"`
	Reachable bool   `json:"reachable"`
	// Lag is how many entries it is behind the member that is furthest.
	Lag uint64 `json:"lag"`
}

// Problem returns why the member should get no clients, or "".
func (m *MemberStatus) Problem() string {
	switch {
	case !m.Reachable:
		return "unreachable"
	case m.Report.Trouble != "":
		return "stopped, as " + m.Report.Trouble
	case m.Report.Leaving:
		return "stopping"
	case !m.Report.Current:
		return "catching up"
	}
	return ""
}

// Status returns the present one.
func (n *Node) Status() Status {
	n.mu.Lock()
	defer n.mu.Unlock()
	s := Status{Cluster: n.Cluster(), Origin: n.shown.Origin, Self: n.id, Leader: n.leader, Term: n.term}
	var furthest uint64
	for _, m := range n.shown.Members {
		status := MemberStatus{Member: m, Role: Learner}
		if status.Report, status.Reachable = n.report(m.ID); status.Report.Addresses.Cluster != "" {
			status.Addresses = status.Report.Addresses
		}
		switch {
		case m.ID == n.leader:
			status.Role, status.Reachable = Leader, true
		case m.Voter:
			status.Role = Follower
		case m.Replica:
			status.Role = Replica
		}
		s.Members, furthest = append(s.Members, status), max(furthest, status.Report.Applied)
	}
	for i := range s.Members {
		if m := &s.Members[i]; m.Role != Leader { // whose report can only seem to be behind
			m.Lag = furthest - m.Report.Applied
		}
	}
	return s
}

// Routes returns the Bolt addresses to write to, to read from, and to ask again.
func (s *Status) Routes() (writers, readers, routers []string) {
	var self, distant []string
	for _, m := range s.Members {
		address := m.Addresses.Bolt
		switch {
		case address == "":
		case m.Role == Leader && m.Report.Trouble == "":
			writers = append(writers, address)
		case m.Problem() == "":
			readers = append(readers, address)
		case m.ID == s.Self:
			self = []string{address}
		case m.Voter && !m.Reachable:
			distant = append(distant, address)
		}
	}
	switch routers = slices.Concat(writers, readers); {
	case len(writers) > 0 && len(readers) == 0:
		return writers, writers, routers
	case len(writers) > 0:
		return writers, readers, routers
	case len(readers) == 0: // a stale read is all that is left, and a driver refuses a table without readers
		readers = self
	}
	return nil, readers, slices.Concat(distant, readers) // a client may reach the majority that this member cannot
}

// Serving fails while the member must begin no transaction.
func (n *Node) Serving() error {
	switch {
	case n.removed.Load():
		return types.Errorf(Unavailable, "", "This server was removed from its cluster. Connect to another.")
	case n.leaving.Load() || n.closed.Load():
		return types.Errorf(Unavailable, "", "This server is stopping. Connect to another member of its cluster.")
	case !n.serving.Load():
		return types.Errorf(Unavailable, "", "This server does not have its cluster's data yet. Its log tells what it waits for.")
	}
	return nil
}

// Ready fails unless the member is one that clients should be sent to, and that the others can count on.
func (n *Node) Ready() error {
	if err := n.Serving(); err != nil {
		return err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.trouble(); err != nil {
		return fmt.Errorf("this server has stopped following its cluster, as %w", err)
	}
	if self, _ := n.shown.find(n.id); !n.isCurrent() || !self.Voter && !self.Replica {
		return errors.New("this server has not caught up with a leader")
	}
	return nil
}

// refusal says why this member takes no write. It needs n.mu.
func (n *Node) refusal() *types.Error {
	voters, alive := n.countVoters(0)
	why := "the cluster is electing a leader"
	switch {
	case n.leader != 0 && n.leader != n.id:
		leader, _ := n.shown.find(n.leader)
		why = "it is not the leader of its cluster. The leader is " + leader.Addresses.Bolt
	case n.trouble() != nil:
		why = n.trouble().Error()
	case 2*alive <= voters:
		why = fmt.Sprintf("the cluster has no leader: it can reach only %d of the %d voting members, which is no majority (quorum). "+
			"Reads still work", alive, voters)
	}
	return types.Errorf(storage.NotALeader, "", "No write operations are allowed on this server, as %s.", why)
}

// Figures are a member's own, for metrics. The counts are since it started.
type Figures struct {
	Term, Committed, Applied                      uint64
	LogBytes, SnapshotBytes                       int64
	Syncs, Snapshots, SnapshotFailures, Installed uint64
	Stalled                                       bool
}

// Figures returns the present ones.
func (n *Node) Figures() Figures {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.raft == nil {
		return Figures{}
	}
	return Figures{
		Term: n.term, Committed: n.raft.BasicStatus().GetCommit(), Applied: n.applied.Load(),
		LogBytes: n.disk.log.Size(), SnapshotBytes: n.disk.snapshotSize.Load(), Syncs: n.disk.log.Syncs(),
		Snapshots: n.saved, SnapshotFailures: n.saveFailures, Installed: n.installed, Stalled: n.trouble() != nil,
	}
}
