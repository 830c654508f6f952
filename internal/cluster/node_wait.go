package cluster

import "time"

// The calls in this file are for the goroutines of clients. They wait, for a time that is counted in ticks.

// electingTicks is how long after the loss of a leader a client waits for the next. Later it is
// refused at once.
const electingTicks = 3 * second

// notify wakes those who wait. It needs n.mu.
func (n *Node) notify() {
	if n.changed != nil {
		close(n.changed)
		n.changed = nil
	}
}

// await reports whether holds, which is called under n.mu, came true in time. stop, unless nil, is asked at each tick.
func (n *Node) await(limit time.Duration, stop func() bool, holds func() bool) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	for deadline := n.now + tick(limit/TickEvery); !holds(); {
		if n.now > deadline || n.closed.Load() || stop != nil && stop() {
			return false
		}
		if n.changed == nil {
			n.changed = make(chan struct{})
		}
		changed := n.changed
		n.mu.Unlock()
		<-changed
		n.mu.Lock()
	}
	return true
}

// Position returns an index of the log that covers all that a reader of this member has seen.
func (n *Node) Position() uint64 { return n.applying.Load() }

// Applied returns the index up to which readers see the log.
func (n *Node) Applied() uint64 { return n.applied.Load() }

// AwaitApplied reports whether readers came to see the log up to index.
func (n *Node) AwaitApplied(index uint64, limit time.Duration, stop func() bool) bool {
	if n.applied.Load() < index {
		n.await(limit, stop, func() bool { return n.applied.Load() >= index || n.trouble() != nil || n.leaving.Load() })
	}
	return n.applied.Load() >= index
}

// AwaitServing is Serving, after a wait for a member that is just getting its data.
func (n *Node) AwaitServing(limit time.Duration, stop func() bool) error {
	if !n.serving.Load() {
		n.await(limit, stop, func() bool { return n.serving.Load() || n.leaving.Load() })
	}
	return n.Serving()
}

// AwaitLeader returns the member that takes writes, after waiting out an election.
func (n *Node) AwaitLeader(stop func() bool) (leader Member, err error) {
	n.await(time.Duration(electingTicks)*TickEvery, stop, func() bool {
		if n.leader == 0 || n.leader == n.id && (n.Reign() == 0 || n.now < n.handingOver) {
			err = n.refusal()
			return n.leader == 0 && n.now-n.leaderless > electingTicks
		}
		leader, _ = n.shown.find(n.leader)
		if r, ok := n.report(n.leader); ok {
			leader.Addresses = r.Addresses
		}
		leader.ID, err = n.leader, nil
		return true
	})
	return leader, err
}

// AwaitReign returns the term in which this member takes writes, or why it takes none.
func (n *Node) AwaitReign(stop func() bool) (uint64, error) {
	n.mu.Lock()
	reign, settled := n.Reign(), n.now >= n.handingOver
	n.mu.Unlock()
	if reign != 0 && settled {
		return reign, nil
	}
	if _, err := n.AwaitLeader(stop); err != nil {
		return 0, err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if reign = n.Reign(); reign == 0 {
		return 0, n.refusal()
	}
	return reign, nil
}

// Confirm fails unless a majority still had this member as the leader of reign after the call began.
func (n *Node) Confirm(reign uint64) error {
	r := n.BeginRead(reign)
	if <-r.Done; r.Index != 0 {
		return nil
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.refusal()
}

// CatchUp waits, if there is a leader, until readers see all that was committed before the call.
func (n *Node) CatchUp(limit time.Duration) {
	if n.Reign() != 0 {
		return
	}
	r := n.BeginRead(0)
	n.await(limit, nil, func() bool {
		select {
		case <-r.Done:
			return n.applied.Load() >= r.Index || n.trouble() != nil
		default:
			return false
		}
	})
}

// AwaitSuccessor follows Leave. It returns once another member leads and this one's commits are
// settled, or nobody could take over.
func (n *Node) AwaitSuccessor(limit time.Duration) {
	n.await(limit, nil, func() bool {
		return n.raft == nil || len(n.queued)+len(n.proposed) == 0 && (n.leading.Load() == 0 && n.leader != 0 ||
			n.leading.Load() != 0 && n.successor() == 0 || n.leader == 0 && n.now-n.leaderless > electionTicks)
	})
}
