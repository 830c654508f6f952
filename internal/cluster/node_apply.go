package cluster

import (
	"encoding/json"
	"fmt"
	"slices"

	pb "go.etcd.io/raft/v3/raftpb"
	"go.uber.org/zap"
	"google.golang.org/protobuf/proto"

	"graphd/internal/storage"
)

// task is one of: committed entries, the snapshot on disk, or the end of a reign.
type task struct {
	committed        *pb.Message
	install, deposed bool
}

func (n *Node) enqueue(t task) {
	n.toApply = append(n.toApply, t)
	n.ApplyDue.raise()
}

// Apply is the job that moves the state. It reports whether it did anything.
func (n *Node) Apply() bool {
	n.mu.Lock()
	n.takeImages()
	if len(n.toApply) == 0 || n.applyingFails.resting(n.now) || !n.running() {
		n.mu.Unlock()
		return false
	}
	t := n.toApply[0]
	n.mu.Unlock()

	var err error
	switch {
	case t.deposed:
		n.follow()
	case t.install:
		err = n.install()
	default:
		err = n.applyAll(t.committed.GetEntries())
	}

	n.mu.Lock()
	defer n.mu.Unlock()
	if n.closed.Load() {
		return false
	}
	if n.note(&n.applyingFails, err); err != nil {
		n.applying.Store(n.applied.Load())
		return false
	}
	n.toApply[0], n.toApply = task{}, n.toApply[1:]
	for _, e := range t.committed.GetEntries() {
		if e.GetTerm() == n.leading.Load() && e.GetType() == pb.EntryNormal {
			n.inFlight -= len(e.GetData())
		}
	}
	for _, response := range t.committed.GetResponses() {
		n.route(response)
	}
	n.advance()
	n.notify()
	return true
}

// run is commits of another leader's to one database. They are applied together, which costs less.
type run struct {
	db      *database
	records [][]byte
	end     position
}

// applyAll applies the entries that it has not applied before. After an error the state is
// that before some entry, and the call can be repeated.
func (n *Node) applyAll(entries []*pb.Entry) error {
	var r run
	for _, e := range entries {
		if e.GetIndex() < n.state.next {
			continue
		}
		if err := n.applyOne(e, &r); err != nil {
			return err
		}
	}
	return n.flush(&r)
}

func (n *Node) flush(r *run) error {
	if r.db == nil {
		return nil
	}
	n.follow() // these may be its own commits, which it has given up waiting for
	room := n.host.Room()
	n.applying.Store(r.end.Index)
	err := room.Err()
	if err == nil {
		err = r.db.store.Apply(room, r.records...)
	}
	if err != nil {
		return fmt.Errorf("it cannot apply entry %d: %w", n.state.next, err)
	}
	n.passed(r.end)
	*r = run{}
	return nil
}

// passed notes that an entry has had its effect.
func (n *Node) passed(at position) {
	n.state.position, n.state.next, n.state.partial = at, at.Index+1, partial{}
	n.reached(at.Index)
}

func (n *Node) reached(index uint64) {
	n.applying.Store(index)
	n.applied.Store(index)
}

func (n *Node) applyOne(e *pb.Entry, r *run) error {
	s, at := n.state, position{e.GetIndex(), e.GetTerm()}
	if e.GetType() != pb.EntryNormal || len(e.GetData()) == 0 {
		if err := n.flush(r); err != nil {
			return err
		}
		return n.applyRafts(e, at)
	}
	h, content, err := decodeEntry(e.GetData())
	if err != nil {
		return fmt.Errorf("it cannot read entry %d: %w", at.Index, err)
	}
	db := s.byID[h.database]
	if db != r.db || h.more {
		if err := n.flush(r); err != nil {
			return err
		}
	}
	if s.partial.keepOnly(at.Term, h.serial); h.more {
		if err := n.checkRoom(at); err != nil {
			return err
		}
		s.partial.fragments, s.next = append(s.partial.fragments, content), at.Index+1
		return nil
	}
	own, seq := n.claim(at.Term, h.serial), s.Administrations
	if db != nil {
		seq = db.store.Seq() + uint64(len(r.records))
	}
	switch {
	case h.kind == commitEntry && db == nil:
		return n.skip(r, at, own, errDropped)
	case h.base != base{at.Term, seq}:
		return n.skip(r, at, own, storage.ErrDeposed)
	case h.kind == adminEntry:
		return n.applyAdministration(s.partial.whole(content), at, own)
	case own != nil: // its graph is made already, and no run is open, as all of its term before it were own too
		n.applying.Store(at.Index)
		db.store.Publish(own.commit)
		n.passed(at)
		own.settle(nil)
	case len(s.partial.fragments) > 0:
		if err := n.host.Room().Allow(int64(len(s.partial.fragments) * len(s.partial.fragments[0]))); err != nil {
			return fmt.Errorf("it cannot apply entry %d: %w", at.Index, err)
		}
		return n.flush(&run{db, [][]byte{s.partial.whole(content)}, at})
	default:
		r.db, r.records, r.end = db, append(r.records, content), at
	}
	return nil
}

// checkRoom stops a follower before the fragments of a huge transaction fill its memory.
func (n *Node) checkRoom(at position) error {
	if n.reign.Load() == 0 {
		if err := n.host.Room().Err(); err != nil {
			return fmt.Errorf("it cannot hold entry %d: %w", at.Index, err)
		}
	}
	return nil
}

// skip passes over an entry that every member passes over.
func (n *Node) skip(r *run, at position, own *proposal, why error) error {
	if own != nil {
		own.settle(why)
	}
	err := n.flush(r)
	if err == nil {
		n.passed(at)
	}
	return err
}

func (n *Node) applyAdministration(content []byte, at position, own *proposal) error {
	n.applying.Store(at.Index)
	outcome, err := error(ErrOutcomeUnknown), n.state.administer(content, n.reign.Load())
	if err == nil {
		n.show()
		n.passed(at)
		outcome = nil
	} else {
		err = fmt.Errorf("it cannot apply entry %d: %w", at.Index, err)
	}
	if own != nil {
		own.settle(outcome)
	}
	return err
}

// applyRafts applies a change of members, or the empty entry that every term begins with.
func (n *Node) applyRafts(e *pb.Entry, at position) error {
	if e.GetType() != pb.EntryNormal {
		var change pb.ConfChange
		var m Member
		if proto.Unmarshal(e.GetData(), &change) != nil || json.Unmarshal(change.GetContext(), &m) != nil {
			return fmt.Errorf("it cannot read entry %d: %w", at.Index, errMalformed)
		}
		n.state.roster = n.state.with(change.GetType(), m)
		n.changeMembers(&change, m, at.Index)
	}
	if n.passed(at); at.Term != n.state.term {
		n.beginTerm(at.Term)
	}
	return nil
}

func (n *Node) beginTerm(term uint64) {
	n.follow()
	n.state.term = term
	n.mu.Lock()
	// The log has moved on to a later term without them, so they are in no log that can count.
	n.settleProposed(storage.ErrDeposed, func(p *proposal) bool { return p.term < term })
	n.mu.Unlock()
	if n.leading.Load() == term {
		for _, db := range n.state.databases {
			db.store.Lead(term)
		}
		n.reign.Store(term)
		n.log.Info("This server takes the cluster's writes", zap.Uint64("term", term))
	}
}

func (n *Node) follow() {
	if n.reign.Swap(0) == 0 {
		return
	}
	n.host.Deposed()
	for _, db := range n.state.databases {
		db.store.Follow()
	}
}

// show tells the host and the other goroutines of the users, databases and members.
func (n *Node) show() {
	contents := n.state.contents()
	n.host.Show(n.state.Cluster, contents)
	n.mu.Lock()
	defer n.mu.Unlock()
	for name, store := range n.stores {
		n.shrunk = n.shrunk || contents.Databases[name] != store
	}
	if slices.Contains(n.state.Removed, n.id) {
		n.noteRemoved()
	}
	if n.shown, n.stores = n.state.summary, contents.Databases; !n.serving.Swap(true) {
		n.leaderless = n.now
	}
}
