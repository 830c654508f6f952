package cluster

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"path/filepath"
	"slices"

	"github.com/google/uuid"
	"go.etcd.io/raft/v3"

	"graphd/internal/disk/datadir"
	"graphd/internal/disk/wal"
	"graphd/internal/storage"
)

func newNode(config Config) *Node {
	if config.sizes == (sizes{}) {
		config.sizes = sizesFor(config.MaxMemory)
	}
	n := &Node{
		PersistDue: make(Signal, 1), ApplyDue: make(Signal, 1), CheckpointDue: make(Signal, 1),
		config: config, log: config.Logger,
		disk: &disk{fsys: config.FS, dir: filepath.Join(config.DataDir, datadir.ClusterDir)},
	}
	n.state, n.heard = newState(n.storeOptions), map[ID]heard{}
	return n
}

// Open reads the identity of the member in a data folder that the caller has locked, or gives it one.
func Open(config Config) (*Node, error) {
	n := newNode(config)
	err := n.disk.readIdentity()
	if errors.Is(err, fs.ErrNotExist) {
		if err = n.disk.create(ID(1 + config.Rand.Uint64N(math.MaxInt64))); err != nil {
			err = fmt.Errorf("cannot write to the data folder %s: %w", config.DataDir, err)
		}
	}
	if err != nil {
		return nil, err
	}
	n.id, n.serial = n.disk.identity.ID, config.Rand.Uint64N(1<<27)
	n.cluster.Store(new(n.disk.identity.Cluster))
	return n, nil
}

func (n *Node) storeOptions(id uuid.UUID) storage.Options {
	return storage.Options{ID: id.String(), Replicator: &replicator{n, id}, IndexFactory: n.config.IndexFactory}
}

// Start reads the snapshot and the log, and applies what is known to be committed. No job may run yet.
func (n *Node) Start(host Host) error {
	n.host = host
	end, err := n.disk.read(n.state, &n.window, n.config.MaxMemory)
	if err != nil {
		return err
	}
	if err := n.disk.resume(end, wal.Options{AfterFunc: n.config.afterFunc}); err != nil {
		return fmt.Errorf("cannot write to the data folder %s: %w", n.config.DataDir, err)
	}
	if err := n.boot(); err != nil {
		return err
	}
	for n.Apply() {
	}
	return nil
}

// boot starts Raft on the state as it is.
func (n *Node) boot() (err error) {
	if n.state.Index > 0 {
		if err := n.Adopt(n.state.Cluster, ""); err != nil {
			return err
		}
		n.show()
		n.reached(n.state.Index)
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	sizes := n.config.sizes
	n.raft, err = raft.NewRawNode(&raft.Config{
		ID: uint64(n.id), ElectionTick: int(electionTicks), HeartbeatTick: int(heartbeatTicks),
		Storage: raftStorage{&n.window, n}, Applied: n.state.Index, AsyncStorageWrites: true,
		MaxSizePerMsg: uint64(sizes.fragment), MaxCommittedSizePerReady: uint64(sizes.flight),
		MaxInflightMsgs: 1024, MaxInflightBytes: uint64(sizes.flight),
		CheckQuorum: true, PreVote: true, DisableProposalForwarding: true, StepDownOnRemoval: true,
		Logger: raftLogger{n.log.Sugar()},
	})
	if err == nil {
		n.leaderless, n.lastIndex = n.now, n.window.last()
		n.campaignSoon()
		n.advance()
	}
	return err
}

// Adopt binds the member to a cluster for good. Only then may it be given that cluster's messages.
// origin is the fingerprint of the data that the cluster's will replace. It must be the same at every start.
func (n *Node) Adopt(cluster, origin string) error {
	switch n.Cluster() {
	case cluster:
		if origin != "" && origin != n.disk.identity.Origin {
			return ErrOtherData
		}
		return nil
	case "":
		err := n.disk.editIdentity(func(i *identity) { i.Cluster, i.Origin = cluster, origin })
		if err == nil {
			n.cluster.Store(&cluster)
		}
		return err
	}
	return fmt.Errorf("this server belongs to the cluster %s, and not to %s", n.Cluster(), cluster)
}

// Founding is the first state of a cluster.
type Founding struct {
	Cluster string
	// Members are the first voters. The others learn of the cluster as any member that is behind does.
	Members  []Member
	Contents datadir.Contents
	Origin   string
}

// Found makes a member that has no cluster the first of a new one. No job may run yet.
func (n *Node) Found(f Founding) error {
	s := newState(n.storeOptions)
	s.summary = summary{Cluster: f.Cluster, Origin: f.Origin, position: position{1, 1}, roster: roster{Members: f.Members}}
	s.users, s.term, s.next = f.Contents.Users, 1, 2
	for _, name := range slices.Sorted(maps.Keys(f.Contents.Databases)) {
		source := f.Contents.Databases[name]
		id := uuid.MustParse(source.ID())
		if s.byID[id] != nil { // its folder was copied by hand
			id = uuid.New()
		}
		store, err := source.Clone(n.storeOptions(id), nil)
		if err != nil {
			return err
		}
		s.put(name, &database{store: store})
	}
	if err := n.disk.save(s.image(), &n.closed); err != nil {
		return fmt.Errorf("cannot write to the data folder %s: %w", n.config.DataDir, err)
	}
	n.mu.Lock()
	n.state, n.disk.hard, n.raft = s, hardState{term: 1, commit: 1}, nil
	n.window.reset(s.position)
	n.mu.Unlock()
	return n.boot()
}

// Stop fails the proposals that are open, and has the jobs give up.
func (n *Node) Stop() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.closed.Store(true)
	n.leading.Store(0)
	n.dropUnproposed()
	n.giveUp(func(*proposal) bool { return true })
	n.failReads(func(*Read) bool { return true })
	n.notify()
}

// Close closes the log of a Node that has been stopped, and whose jobs have returned.
func (n *Node) Close() error {
	if n.disk.log == nil {
		return nil
	}
	return n.disk.log.Close()
}
