package cluster

import (
	"maps"
	"slices"
)

const (
	gossipTicks = second / 5
	// silentTicks without a report make a member unreachable.
	silentTicks = second + 2*gossipTicks
	// behindTicks is how long a member may take to reach where the leader was, and still get reads.
	behindTicks = 5 * second
	forgetTicks = 60 * second
)

// Report is what a member says of itself. Reports steer clients and operators, and the timing of
// changes. Nothing that is committed depends on one.
type Report struct {
	ID        ID        `json:"id"`
	Addresses Addresses `json:"addresses"`
	Applied   uint64    `json:"applied"`
	// Commits has the last commit of each database.
	Commits map[string]uint64 `json:"commits,omitempty"`
	// Current says that it has caught up with a leader, and not fallen far behind one since.
	Current bool   `json:"current,omitempty"`
	Leaving bool   `json:"leaving,omitempty"`
	Trouble string `json:"trouble,omitempty"`
}

// Gossip goes from every member to the voters, and from the leader to all.
type Gossip struct {
	Report Report   `json:"report"`
	Others []Report `json:"others,omitempty"` // from the leader
	// Removed tells the receiver that it is no member any more.
	Removed bool `json:"removed,omitempty"`
}

type heard struct {
	Report
	at, firstHandAt tick
}

type reports struct {
	heard    map[ID]heard
	gossipAt tick
	current  bool
	// goal is where the leader was at goalAt, or 0 once this member has been there.
	goal   uint64
	goalAt tick
}

// SetAddresses tells where the others and their clients reach this member.
func (n *Node) SetAddresses(a Addresses) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.self = a
}

func (n *Node) ownReport() Report {
	r := Report{
		ID: n.id, Addresses: n.self, Applied: n.applied.Load(), Commits: make(map[string]uint64, len(n.stores)),
		Current: n.isCurrent(), Leaving: n.leaving.Load(),
	}
	for name, store := range n.stores {
		r.Commits[name] = store.Seq()
	}
	if err := n.trouble(); err != nil {
		r.Trouble = err.Error()
	}
	return r
}

func (n *Node) isCurrent() bool {
	switch {
	case n.Reign() != 0 || n.goal != 0 && n.applied.Load() >= n.goal:
		n.current, n.goal = n.Reign() != 0 || n.now-n.goalAt < behindTicks, 0
	case n.goal != 0 && n.now-n.goalAt >= behindTicks:
		n.current = false
	}
	return n.current && n.serving.Load() && !n.removed.Load()
}

// report returns a member's last report, and whether that is recent.
func (n *Node) report(id ID) (Report, bool) {
	if id == n.id {
		return n.ownReport(), true
	}
	h, ok := n.heard[id]
	return h.Report, ok && n.now-h.at < silentTicks
}

// addressOf prefers what a member has said of late, which may be newer than the log, and is all
// that one without a snapshot knows.
func (n *Node) addressOf(id ID) string {
	if id == n.id {
		return n.self.Cluster
	}
	if h := n.heard[id]; h.Addresses.Cluster != "" {
		return h.Addresses.Cluster
	}
	m, _ := n.shown.find(id)
	return m.Addresses.Cluster
}

func (n *Node) gossip() {
	n.gossipAt = n.now + gossipTicks
	maps.DeleteFunc(n.heard, func(_ ID, h heard) bool { return n.now-h.at > forgetTicks })
	g, leads := &Gossip{Report: n.ownReport()}, n.leading.Load() != 0
	var audience []ID
	for _, m := range n.shown.Members {
		if m.Voter || leads || n.leader == 0 {
			audience = append(audience, m.ID)
		}
		if r, ok := n.report(m.ID); ok && leads && m.ID != n.id {
			g.Others = append(g.Others, r)
		}
	}
	if len(audience) == 0 {
		audience = slices.Sorted(maps.Keys(n.heard))
	} else if n.leader != 0 && !slices.Contains(audience, n.leader) {
		audience = append(audience, n.leader)
	}
	for _, id := range audience {
		if address := n.addressOf(id); id != n.id && address != "" && !n.removed.Load() {
			n.config.Transport.Gossip(id, address, g)
		}
	}
}

// Hear takes gossip from another member.
func (n *Node) Hear(g *Gossip) {
	n.mu.Lock()
	defer n.mu.Unlock()
	from := g.Report.ID
	switch {
	case !n.running():
		return
	case g.Removed:
		n.noteRemoved()
		return
	case slices.Contains(n.shown.Removed, from):
		n.config.Transport.Gossip(from, g.Report.Addresses.Cluster, &Gossip{Removed: true})
		return
	}
	if _, known := n.report(from); !known {
		n.gossipAt = n.now
	}
	n.heard[from] = heard{g.Report, n.now, n.now}
	for _, r := range g.Others {
		if h, ok := n.heard[r.ID]; r.ID != n.id && (!ok || n.now-h.firstHandAt > 2*gossipTicks) {
			n.heard[r.ID] = heard{r, n.now, h.firstHandAt}
		}
	}
	if was := n.isCurrent(); from == n.leader && n.goal == 0 && g.Report.Current {
		if n.goal, n.goalAt = g.Report.Applied, n.now; n.isCurrent() != was {
			n.gossipAt = n.now
		}
	}
}

// Reachable reports whether a member leads, or has been heard of within a lease.
func (n *Node) Reachable(id ID) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	h, ok := n.heard[id]
	return ok && n.now-h.at < electionTicks || id == n.leader
}
