package cluster

import (
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"go.etcd.io/raft/v3"
	pb "go.etcd.io/raft/v3/raftpb"
	"go.uber.org/zap"

	"graphd/internal/disk/datadir"
	"graphd/internal/disk/vfs"
	"graphd/internal/guard"
	"graphd/internal/storage"
)

// Transport carries messages, and may lose, delay or repeat them. It is called under Node.mu,
// so it must neither wait nor call back at once.
type Transport interface {
	Send(to ID, address string, m *pb.Message)
	Gossip(to ID, address string, g *Gossip)
	// SendSnapshot gives the other's ReceiveSnapshot m and the image, and then calls SnapshotSent.
	SendSnapshot(to ID, address string, m *pb.Message, image *Image)
}

// Host is the server whose databases a Node keeps. Only the Apply job calls it.
type Host interface {
	// Show is called when the users or the set of databases have changed.
	Show(cluster string, c datadir.Contents)
	// Deposed is called when a reign has ended, so that its transactions can only fail.
	Deposed()
	// Room returns a new guard, which bounds the memory of one step.
	Room() *guard.Guard
}

// Config describes a Node.
type Config struct {
	FS      vfs.FS
	DataDir string
	Logger  *zap.Logger
	// Rand makes the member's id and spreads elections out.
	Rand         *rand.Rand
	Transport    Transport
	IndexFactory storage.IndexFactory
	MaxMemory    int64 // 0 for no limit

	sizes     sizes                       // zero for the usual ones
	afterFunc func(time.Duration, func()) // as in wal.Options
}

// sizes are in bytes. The simulation makes them tiny.
type sizes struct {
	fragment int   // of a proposal, and so of a message
	flight   int   // proposed and not applied, or sent to one member and not acknowledged
	window   int64 // of applied entries, kept for a member that is away
	catchUp  int64 // the same, for one that is there and needs them
	log      int64 // before a snapshot is worth its cost
}

func sizesFor(maxMemory int64) sizes {
	s := sizes{fragment: 256 << 10, flight: 4 << 20, window: 16 << 20, catchUp: 1 << 30, log: 8 << 20}
	if maxMemory > 0 {
		s.window, s.catchUp = min(s.window, maxMemory/64), min(s.catchUp, maxMemory/8)
	}
	return s
}

// Signal wakes the goroutine of a job.
type Signal chan struct{}

func (s Signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// Node is one member's part in a cluster. Its methods are safe for concurrent use, except that
// each job belongs to one goroutine.
type Node struct {
	// Each is raised when its job has work.
	PersistDue, ApplyDue, CheckpointDue Signal

	id     ID
	config Config
	log    *zap.Logger
	disk   *disk
	host   Host
	state  *state // the Apply job's
	cut    *cut   // the Checkpoint job's

	// What readers see is the log up to some index from applied to applying.
	applied, applying atomic.Uint64
	// leading is the term in which Raft has this member lead, and reign that in which the
	// databases take writes. Each is 0 for none.
	leading, reign atomic.Uint64
	// cluster is set once. serving says that the host has been shown the databases.
	cluster                   atomic.Pointer[string]
	serving, leaving, removed atomic.Bool
	closed                    atomic.Bool

	mu        sync.Mutex
	raft      *raft.RawNode // nil until Start
	window    window
	lastIndex uint64  // of the log, with what is not durable yet
	shown     summary // of the state, as of the last change of members or databases
	stores    map[string]*storage.DB
	self      Addresses
	now       tick
	changed   chan struct{} // closed to wake those who wait; nil if nobody does
	election
	proposals
	jobs
	snapshots
	reports
}

// ID returns the member's id.
func (n *Node) ID() ID { return n.id }

// Cluster returns the id of the cluster, or "" until the member has founded or joined one.
func (n *Node) Cluster() string { return *n.cluster.Load() }

// HasState reports whether the member has ever had its cluster's data.
func (n *Node) HasState() bool { return n.applied.Load() > 0 }

// Reign returns the term in which this member takes writes, or 0.
func (n *Node) Reign() uint64 {
	if term := n.reign.Load(); term == n.leading.Load() {
		return term
	}
	return 0
}

// Receive takes a message from another member.
func (n *Node) Receive(m *pb.Message) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if m.GetType() != pb.MsgSnap { // which comes with its file
		n.receive(m)
	}
}

func (n *Node) receive(m *pb.Message) {
	kind := m.GetType()
	if !n.running() || raft.IsLocalMsg(kind) || ID(m.GetTo()) != n.id {
		return
	}
	if kind == pb.MsgHeartbeat && m.GetCommit() > n.lastIndex {
		n.note(&n.amnesia, errAmnesia)
	}
	if n.amnesia.err != nil {
		return
	}
	if n.trouble() != nil && (kind == pb.MsgApp || kind == pb.MsgSnap || kind == pb.MsgTimeoutNow) {
		n.heardFrom(m)
		return // or entries would pile up in memory
	}
	_ = n.raft.Step(m) // it refuses only answers from those who are no members
	n.advance()
	n.heardFrom(m)
}

func (n *Node) running() bool { return n.raft != nil && !n.closed.Load() }

// advance carries out all that Raft asks for. It needs n.mu, and follows every call that changes Raft.
func (n *Node) advance() {
	for {
		for n.raft.HasReady() {
			ready := n.raft.Ready()
			if ready.SoftState != nil || ready.HardState != nil && ready.GetTerm() != n.term {
				n.observe()
			}
			for _, state := range ready.ReadStates {
				n.answerRead(state)
			}
			for _, m := range ready.Messages {
				n.route(m)
			}
		}
		if !n.pump() {
			return
		}
	}
}

func (n *Node) route(m *pb.Message) {
	switch to := ID(m.GetTo()); {
	case m.GetType() == pb.MsgStorageAppend:
		if m.GetSnapshot() != nil {
			n.restored = m.GetSnapshot().GetMetadata().GetIndex()
			n.lastIndex = n.restored
		}
		if entries := m.GetEntries(); len(entries) > 0 {
			n.lastIndex = entries[len(entries)-1].GetIndex()
		}
		n.toPersist = append(n.toPersist, m)
		n.PersistDue.raise()
	case m.GetType() == pb.MsgStorageApply:
		n.enqueue(task{committed: m})
	case to == n.id:
		_ = n.raft.Step(m) // a leader that was removed has no use for its own answer
	case m.GetType() == pb.MsgSnap:
		n.log.Info("Sending a snapshot", zap.Stringer("to", to), zap.Uint64("index", n.offer.Index))
		n.config.Transport.SendSnapshot(to, n.addressOf(to), m, n.offer)
	case m.GetType() == pb.MsgHeartbeatResp && n.trouble() != nil:
		// A leader must not count on a member that takes no entries.
	default:
		if address := n.addressOf(to); address != "" {
			n.config.Transport.Send(to, address, m)
		}
	}
}

// raftStorage is the Node as Raft reads it, always under n.mu.
type raftStorage struct {
	*window
	node *Node
}

func (s raftStorage) InitialState() (*pb.HardState, *pb.ConfState, error) {
	hard := s.node.disk.hard
	return &pb.HardState{Term: &hard.term, Vote: &hard.vote, Commit: &hard.commit}, s.node.shown.confState(), nil
}

func (s raftStorage) Snapshot() (*pb.Snapshot, error) { return s.node.offerSnapshot() }

// raftLogger moves Raft's running commentary down to the debug level.
type raftLogger struct{ *zap.SugaredLogger }

func (l raftLogger) Info(args ...any)                    { l.Debug(args...) }
func (l raftLogger) Infof(format string, args ...any)    { l.Debugf(format, args...) }
func (l raftLogger) Warning(args ...any)                 { l.Debug(args...) }
func (l raftLogger) Warningf(format string, args ...any) { l.Debugf(format, args...) }
