package cluster

import (
	"time"

	"go.etcd.io/raft/v3"
	pb "go.etcd.io/raft/v3/raftpb"
	"go.uber.org/zap"
)

// TickEvery is how often Tick must be called.
const TickEvery = 25 * time.Millisecond

// tick counts calls of Tick, which are the only time that a Node knows.
type tick int64

const (
	second         = tick(time.Second / TickEvery)
	heartbeatTicks = second / 10
	// electionTicks of silence end a leader's lease. A follower campaigns up to spreadTicks later.
	electionTicks = second
	spreadTicks   = second / 5
)

// election is who leads, and when to challenge that. A follower keeps its own timer and never
// ticks Raft, whose timer draws on a source of chance that no seed can repeat.
type election struct {
	term       uint64
	leader     ID   // 0 for none
	lastHeard  tick // from the leader
	leaderless tick // since when, if it is
	campaignAt tick
	// handingOver is when a transfer of the leadership that has begun is given up.
	handingOver tick
}

// Tick lets TickEvery pass.
func (n *Node) Tick() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if !n.running() {
		return
	}
	if n.now++; n.leading.Load() != 0 {
		n.raft.Tick()
	} else {
		n.watchLeader()
	}
	n.advance()
	n.expire()
	n.watchJobs()
	if n.now >= n.gossipAt {
		n.govern()
		n.slideWindow()
		n.gossip()
	}
	n.advance()
	n.notify()
}

func (n *Node) watchLeader() {
	if n.leader != 0 && n.now-n.lastHeard >= electionTicks {
		n.forgetLeader()
	}
	if n.leader != 0 || n.now < n.campaignAt {
		return
	}
	if self, _ := n.shown.find(n.id); self.Voter && n.trouble() == nil && !n.leaving.Load() && !n.removed.Load() {
		_ = n.raft.Campaign() // it has no error to give
	}
	n.campaignAt = n.now + spreadTicks + n.spread()
}

func (n *Node) spread() tick { return tick(n.config.Rand.Int64N(int64(spreadTicks))) }

// campaignSoon is harmless beside a living leader, as PreVote fails while a majority hears from it.
func (n *Node) campaignSoon() { n.campaignAt = n.now + 1 + n.spread() }

func (n *Node) forgetLeader() {
	_ = n.raft.ForgetLeader() // it has no error to give
	n.advance()
	n.campaignSoon()
}

// Lost tells that a member's connection was closed from its side. If it led, its process has
// probably died, and there is no need to wait out its lease.
func (n *Node) Lost(id ID) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.running() && id == n.leader && id != n.id {
		n.forgetLeader()
	}
	if h, ok := n.heard[id]; ok {
		h.at = min(h.at, n.now-silentTicks+gossipTicks) // it is silent unless it reports again at once
		n.heard[id] = h
	}
}

// Unreachable tells that messages to a member were dropped.
func (n *Node) Unreachable(id ID) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.running() {
		n.raft.ReportUnreachable(uint64(id))
		n.advance()
	}
}

func (n *Node) heardFrom(m *pb.Message) {
	kind := m.GetType()
	if ID(m.GetFrom()) == n.leader && m.GetTerm() == n.term && (kind == pb.MsgHeartbeat || kind == pb.MsgApp || kind == pb.MsgSnap) {
		n.lastHeard = n.now
	}
}

// observe takes note of a new term, leader or role.
func (n *Node) observe() {
	status := n.raft.BasicStatus()
	term, leader, leading := status.GetTerm(), ID(status.Lead), uint64(0)
	if status.RaftState == raft.StateLeader {
		leading = term
	}
	if term == n.term && leader == n.leader {
		return
	}
	if n.leading.Swap(leading) != 0 {
		n.stepDown()
	}
	n.failReads(func(*Read) bool { return true })
	switch {
	case leader != 0:
		n.log.Info("The cluster has a leader", zap.Stringer("leader", leader), zap.String("address", n.addressOf(leader)),
			zap.Uint64("term", term), zap.Bool("this_server", leader == n.id))
	case n.leader != 0:
		n.leaderless = n.now
		n.log.Info("The cluster has lost its leader, or this server has lost sight of it", zap.Uint64("term", term))
	}
	n.term, n.leader, n.lastHeard, n.handingOver = term, leader, n.now, 0
	n.campaignAt = n.now + 2*spreadTicks + n.spread() // a candidate needs time for two syncs
	n.gossipAt = n.now
	n.notify()
}
