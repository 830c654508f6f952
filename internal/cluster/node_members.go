package cluster

import (
	"errors"
	"fmt"
	"slices"

	"go.etcd.io/raft/v3"
	pb "go.etcd.io/raft/v3/raftpb"
	"go.etcd.io/raft/v3/tracker"
	"go.uber.org/zap"
)

// ErrPending says that a change of the cluster is under way, or that this member cannot make it
// now. The caller asks the leader again until the answer is another.
var ErrPending = errors.New("the change has not taken effect yet")

// Admit adds a server as a member that does not vote yet. One that had its address must have lost
// its folder, and is removed first. origin is the fingerprint of the data that it has, if any.
func (n *Node) Admit(m Member, origin string) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	_, known := n.shown.find(m.ID)
	switch {
	case n.Reign() == 0:
		return ErrPending
	case slices.Contains(n.shown.Removed, m.ID):
		return errRemoved
	case origin != "" && origin != n.shown.Origin:
		return ErrOtherData
	case known:
		return nil
	}
	for _, old := range n.shown.Members {
		if old.Addresses.Cluster != m.Addresses.Cluster {
			continue
		}
		if _, alive := n.report(old.ID); alive {
			return fmt.Errorf("%w: the member %v still answers at %s", ErrPending, old.ID, old.Addresses.Cluster)
		}
		return n.proposeChange(pb.ConfChangeRemoveNode, old)
	}
	m.Voter = false
	return n.proposeChange(pb.ConfChangeAddLearnerNode, m)
}

// ErrOtherData refuses a server whose data would be lost if it joined.
var ErrOtherData = errors.New("the data folder holds data that the cluster was not founded with, and the two are never merged")

var errRemoved = errors.New("this server was removed from its cluster; to add it again, start it with an empty data folder")

// Find returns the member that has name as its id or as one of its addresses.
func (n *Node) Find(name string) (Member, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, m := range n.shown.Members {
		if a := m.Addresses; name != "" && slices.Contains([]string{m.ID.String(), a.Cluster, a.Bolt, a.HTTP}, name) {
			return m, nil
		}
	}
	return Member{}, fmt.Errorf("the cluster has no member %q: name one by its id or an address, as \"graphd cluster status\" lists them", name)
}

// Remove takes a member out for good, unless those that are left and answer would be no majority.
func (n *Node) Remove(id ID) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	m, known := n.shown.find(id)
	voters, alive := n.countVoters(id)
	switch {
	case slices.Contains(n.shown.Removed, id):
		return nil
	case n.Reign() == 0:
		return ErrPending
	case !known:
		return fmt.Errorf("the cluster has no member %v", id)
	case voters == 0:
		return errors.New("the last voter cannot be removed")
	case m.Voter && 2*alive <= voters:
		return fmt.Errorf("only %d of the %d other voters answer, which would be no majority; remove those that are gone first", alive, voters)
	case id == n.id:
		n.handOver(n.successor())
		return ErrPending
	}
	return n.proposeChange(pb.ConfChangeRemoveNode, m)
}

// countVoters counts all voters but one, and those of them that can take entries.
func (n *Node) countVoters(except ID) (voters, alive int) {
	for _, m := range n.shown.Members {
		if m.Voter && m.ID != except {
			voters++
			if r, ok := n.report(m.ID); ok && r.Trouble == "" {
				alive++
			}
		}
	}
	return voters, alive
}

// Transfer moves the leadership from one member to another, or to any if that is 0. It has
// succeeded once the new leader takes writes.
func (n *Node) Transfer(from, to ID) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	switch {
	case n.Reign() == 0:
		return ErrPending
	case to == n.id || to == 0 && from != n.id:
		return nil
	case to == 0:
		if to = n.successor(); to == 0 {
			return errors.New("no other voter is able to lead")
		}
	}
	if m, _ := n.shown.find(to); !m.Voter {
		return fmt.Errorf("the member %v does not vote, so it cannot lead", to)
	}
	if !n.couldLead(to) {
		return fmt.Errorf("%w: the member %v does not answer, or is behind", ErrPending, to)
	}
	n.handOver(to)
	return ErrPending
}

func (n *Node) couldLead(id ID) bool {
	r, ok := n.report(id)
	return ok && r.Current && r.Trouble == "" && !r.Leaving
}

// successor returns the voter that is best placed to lead, or 0.
func (n *Node) successor() (best ID) {
	var furthest uint64
	n.raft.WithProgress(func(id uint64, _ raft.ProgressType, p tracker.Progress) {
		if ID(id) != n.id && !p.IsLearner && p.Match > furthest && n.couldLead(ID(id)) {
			best, furthest = ID(id), p.Match
		}
	})
	return best
}

func (n *Node) handOver(to ID) {
	if to != 0 && n.now >= n.handingOver {
		n.log.Info("Handing the leadership over", zap.Stringer("to", to))
		n.handingOver = n.now + electionTicks
		n.raft.TransferLeader(uint64(to))
		n.advance()
	}
}

// proposeChange returns ErrPending. Raft voids a change while an earlier one is not applied, so
// each is checked against the roster that it will be applied to.
func (n *Node) proposeChange(kind pb.ConfChangeType, m Member) error {
	if len(n.queued) == 0 || !n.queued[0].begun { // it must not come between two fragments
		_ = n.raft.ProposeConfChange(&pb.ConfChange{Type: kind.Enum(), NodeId: new(uint64(m.ID)), Context: mustJSON(m)})
		n.advance()
	}
	return ErrPending
}

// changeMembers belongs to the Apply job.
func (n *Node) changeMembers(change *pb.ConfChange, m Member, index uint64) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.shown.roster, n.offer, n.gossipAt = n.state.roster, nil, n.now
	if n.raft == nil || index <= n.restored { // a later snapshot has given Raft its members already
		return
	}
	n.raft.ApplyConfChange(change)
	n.advance()
	what := map[pb.ConfChangeType]string{
		pb.ConfChangeAddLearnerNode: "A member was added", pb.ConfChangeAddNode: "A member has caught up, and now votes",
		pb.ConfChangeUpdateNode: "A member has new addresses", pb.ConfChangeRemoveNode: "A member was removed",
	}[change.GetType()]
	n.log.Info(what, zap.Stringer("member", m.ID), zap.String("address", m.Addresses.Cluster))
	if change.GetType() == pb.ConfChangeRemoveNode && m.ID == n.id {
		n.noteRemoved()
	}
}

func (n *Node) noteRemoved() {
	if !n.removed.Swap(true) {
		n.log.Error("This server was removed from its cluster, and serves no more. To add it again, start it with an empty data folder")
	}
}

// govern is what a leader does unasked: it makes way if it is unwell, gives the vote to those
// who have caught up, and records new addresses.
func (n *Node) govern() {
	if n.leading.Load() != 0 && (n.trouble() != nil || n.leaving.Load()) {
		n.handOver(n.successor())
		return
	}
	if n.Reign() == 0 {
		return
	}
	for _, m := range n.shown.Members {
		switch r, ok := n.report(m.ID); {
		case !ok:
		case !m.Voter && !m.Replica && n.couldLead(m.ID):
			m.Voter = true
			_ = n.proposeChange(pb.ConfChangeAddNode, m)
			return
		case r.Addresses != m.Addresses && r.Addresses.Cluster != "":
			m.Addresses = r.Addresses
			_ = n.proposeChange(pb.ConfChangeUpdateNode, m)
			return
		}
	}
}

// Leave prepares a clean stop: the member leaves the routing table, and hands any leadership over.
func (n *Node) Leave() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.leaving.Store(true); n.running() {
		n.gossip()
		n.govern()
	}
}
