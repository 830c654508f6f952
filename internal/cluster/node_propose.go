package cluster

import (
	"encoding/binary"
	"slices"

	"github.com/google/uuid"
	"go.etcd.io/raft/v3"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// ErrOutcomeUnknown is the error of a commit that may or may not come to count. No client may be
// sent it, as any error would read as a rollback: the connection must be closed.
var ErrOutcomeUnknown = types.Errorf("Neo.DatabaseError.Transaction.TransactionCommitFailed", "",
	"The server lost its cluster's majority during the commit, which may or may not have taken effect.")

var errDropped = types.Errorf(Unavailable, "", "The transaction was rolled back, as its database was dropped.")

// settleTicks is how long a leader that has lost its place waits to learn the fate of its proposals.
const settleTicks = 5 * second

// proposal is a commit or an Administration of this member's.
type proposal struct {
	header  header
	content []byte            // what is left to propose
	begun   bool              // some of it has been proposed
	commit  *storage.Proposal // nil for an Administration
	settle  func(error)
	term    uint64 // in which it was proposed
	giveUp  tick   // 0 while that term lasts
}

// proposals move from queued to proposed, in order, and are settled as they leave either.
type proposals struct {
	serial   uint64
	queued   []*proposal
	proposed []*proposal
	inFlight int // bytes proposed in this term and not yet applied
	reads    []*Read
}

// replicator is the storage.Replicator of one database.
type replicator struct {
	node     *Node
	database uuid.UUID
}

func (r *replicator) Propose(p *storage.Proposal) error {
	return r.node.propose(&proposal{
		header:  header{kind: commitEntry, base: base{p.Term, p.Base}, database: r.database},
		content: p.Record, commit: p, settle: p.Settle,
	})
}

// Administrations returns how many have been applied. The next one builds on that.
func (n *Node) Administrations() uint64 {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.shown.Administrations
}

// Administer proposes a change that was worked out in a reign, after so many Administrations.
// The channel gets its outcome.
func (n *Node) Administer(reign, after uint64, a Administration) <-chan error {
	outcome := make(chan error, 1)
	p := &proposal{
		header: header{kind: adminEntry, base: base{reign, after}}, content: mustJSON(a),
		settle: func(err error) { outcome <- err },
	}
	if err := n.propose(p); err != nil {
		outcome <- err
	}
	return outcome
}

func (n *Node) propose(p *proposal) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.leading.Load() == 0 || n.closed.Load() {
		return storage.ErrDeposed
	}
	if n.trouble() != nil {
		return n.refusal()
	}
	n.serial++
	p.header.serial = n.serial
	n.queued = append(n.queued, p)
	n.advance()
	return nil
}

// pump gives Raft the next fragments, and reports whether there were any. Those of one proposal
// follow each other in the log. Raft takes none while it hands the leadership over.
func (n *Node) pump() (moved bool) {
	for len(n.queued) > 0 && n.inFlight < n.config.sizes.flight {
		p := n.queued[0]
		size := min(len(p.content), n.config.sizes.fragment)
		p.header.more = size < len(p.content)
		data := p.header.encode(p.content[:size])
		if n.raft.Propose(data) != nil {
			break
		}
		n.inFlight, p.content, p.begun, moved = n.inFlight+len(data), p.content[size:], true, true
		if !p.header.more {
			p.term, p.content, n.queued[0] = n.term, nil, nil
			n.queued, n.proposed = n.queued[1:], append(n.proposed, p)
		}
	}
	return moved
}

// stepDown follows the loss of the leadership.
func (n *Node) stepDown() {
	n.dropUnproposed()
	for _, p := range n.proposed {
		if p.giveUp == 0 {
			p.giveUp = n.now + settleTicks
		}
	}
	n.inFlight = 0
	n.enqueue(task{deposed: true})
}

// dropUnproposed fails the proposals whose last fragment is in no log.
func (n *Node) dropUnproposed() {
	for _, p := range n.queued {
		p.settle(storage.ErrDeposed)
	}
	n.queued = nil
}

func (n *Node) settleProposed(err error, chosen func(*proposal) bool) {
	n.proposed = slices.DeleteFunc(n.proposed, func(p *proposal) bool {
		if !chosen(p) {
			return false
		}
		p.settle(err)
		return true
	})
}

func (n *Node) giveUp(chosen func(*proposal) bool) { n.settleProposed(ErrOutcomeUnknown, chosen) }

// claim returns this member's proposal that a committed entry ends, which the caller must settle, or nil.
func (n *Node) claim(term, serial uint64) *proposal {
	n.mu.Lock()
	defer n.mu.Unlock()
	if len(n.proposed) == 0 || n.proposed[0].term != term || n.proposed[0].header.serial != serial {
		return nil
	}
	p := n.proposed[0]
	n.proposed[0], n.proposed = nil, n.proposed[1:]
	return p
}

func (n *Node) expire() {
	if len(n.proposed) > 0 && n.proposed[0].giveUp != 0 {
		n.giveUp(func(p *proposal) bool { return p.giveUp != 0 && n.now >= p.giveUp })
	}
	n.failReads(func(r *Read) bool { return n.now >= r.giveUp })
}

// Read asks a majority whether the leader still leads.
type Read struct {
	// Done is closed once there is an answer or no hope of one. Index is then the leader's
	// commit index, or 0.
	Done  chan struct{}
	Index uint64

	serial uint64
	giveUp tick
}

// BeginRead starts a Read. If reign is not 0, it succeeds only if this member leads in that term.
func (n *Node) BeginRead(reign uint64) *Read {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.serial++
	r := &Read{Done: make(chan struct{}), serial: n.serial, giveUp: n.now + 3*electionTicks}
	if !n.running() || n.leader == 0 || reign != 0 && reign != n.leading.Load() {
		close(r.Done)
		return r
	}
	n.reads = append(n.reads, r)
	// A leader knows a request by these bytes alone.
	n.raft.ReadIndex(binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, r.serial), uint64(n.id)))
	n.advance()
	return r
}

func (n *Node) answerRead(state raft.ReadState) {
	serial := binary.LittleEndian.Uint64(state.RequestCtx)
	if i := slices.IndexFunc(n.reads, func(r *Read) bool { return r.serial == serial }); i >= 0 {
		n.reads[i].Index = state.Index
		close(n.reads[i].Done)
		n.reads = slices.Delete(n.reads, i, i+1)
		n.notify()
	}
}

func (n *Node) failReads(chosen func(*Read) bool) {
	n.reads = slices.DeleteFunc(n.reads, func(r *Read) bool {
		if !chosen(r) {
			return false
		}
		close(r.Done)
		return true
	})
}
