package cluster

import (
	"errors"
	"fmt"
	"io"

	"go.etcd.io/raft/v3"
	pb "go.etcd.io/raft/v3/raftpb"
	"go.etcd.io/raft/v3/tracker"
	"go.uber.org/zap"

	"graphd/internal/disk/datadir"
	"graphd/internal/disk/vfs"
)

// logShare has a snapshot written once the log is this part of the last one, as for a single server.
const logShare = 16

// snapshots is the images that the Apply job is asked for, and has made.
type snapshots struct {
	// offer is for members that are behind the window. It is made from memory, not from the
	// snapshot on disk, so that it is recent and names a member that has just been added.
	offer       *Image
	offerUntil  tick
	offerWanted bool
	// toSave is for the Checkpoint job, which wants one from index saveFrom on if that is not 0.
	toSave   *Image
	saveFrom uint64
	saveAt   tick // not before, after a failure
	shrunk   bool // a database of the snapshot is gone

	restored uint64 // the index of the last snapshot that Raft has accepted

	saved, saveFailures, installed uint64
}

func (n *Node) offerSnapshot() (*pb.Snapshot, error) {
	if n.offer == nil || n.offer.Index < n.window.after.Index {
		n.offerWanted = true
		n.ApplyDue.raise()
		return nil, raft.ErrSnapshotTemporarilyUnavailable
	}
	return &pb.Snapshot{Metadata: &pb.SnapshotMetadata{
		Index: new(n.offer.Index), Term: new(n.offer.Term), ConfState: n.offer.confState(),
	}}, nil
}

// takeImages belongs to the Apply job, and needs n.mu.
func (n *Node) takeImages() {
	if n.offerWanted && n.state.Index > 0 {
		n.offer, n.offerUntil, n.offerWanted = n.state.image(), n.now+4*heartbeatTicks, false
	}
	if n.saveFrom != 0 && n.state.Index >= n.saveFrom {
		n.toSave, n.saveFrom = n.state.image(), 0
		n.CheckpointDue.raise()
	}
}

// SnapshotSent ends a Transport.SendSnapshot.
func (n *Node) SnapshotSent(to ID, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if !n.running() {
		return
	}
	status := raft.SnapshotFinish
	if err != nil {
		n.log.Warn("A snapshot did not arrive", zap.Stringer("to", to), zap.Error(err))
		status = raft.SnapshotFailure
	}
	n.raft.ReportSnapshot(uint64(to), status)
	n.advance()
}

// ReceiveSnapshot stores the snapshot that comes with a MsgSnap, and only then lets Raft see that.
func (n *Node) ReceiveSnapshot(m *pb.Message, in io.Reader) error {
	n.mu.Lock()
	n.serial++
	name, err := fmt.Sprint("incoming-", n.serial, vfs.TempSuffix), n.trouble()
	n.mu.Unlock()
	if err != nil {
		return err
	}
	s, err := n.disk.receive(name, in)
	accepted := false
	defer func() {
		if !accepted {
			n.disk.discard(name)
		}
	}()

	n.mu.Lock()
	defer n.mu.Unlock()
	switch {
	case vfs.IsFull(err):
		n.note(&n.receiving, fmt.Errorf("it cannot store a snapshot: %w", err))
		return err
	case err != nil:
		return err
	case m.GetType() != pb.MsgSnap || s.Cluster != n.Cluster() || s.Index != m.GetSnapshot().GetMetadata().GetIndex():
		return errors.New("the snapshot is not the one that was announced")
	}
	n.note(&n.receiving, nil)
	before := n.restored
	m.Snapshot.Data = []byte(name)
	n.receive(m)
	accepted = n.restored != before
	return nil
}

// install replaces the state with the snapshot on disk. Readers keep the old one meanwhile, if both fit.
func (n *Node) install() error {
	const growth = 8 // of a graph over its file, with room to spare
	n.follow()
	n.mu.Lock()
	n.giveUp(func(*proposal) bool { return true }) // it does not tell which entries it holds
	n.mu.Unlock()
	if n.state.Index > 0 && n.host.Room().Allow(growth*n.disk.snapshotSize.Load()) != nil {
		n.vacate()
	}
	s, room := newState(n.storeOptions), n.host.Room()
	err := n.disk.load(s, n.config.MaxMemory, func(size int) error {
		if n.closed.Load() {
			return errStopping
		}
		return room.Charge(int64(size))
	})
	if err != nil {
		return fmt.Errorf("it cannot load a snapshot: %w", err)
	}
	n.state = s
	n.applying.Store(s.Index)
	n.show()
	n.reached(s.Index)
	n.log.Info("Installed a snapshot", zap.Uint64("index", s.Index), zap.Int64("bytes", n.disk.snapshotSize.Load()))
	n.mu.Lock()
	defer n.mu.Unlock()
	n.installed, n.shrunk = n.installed+1, false
	return nil
}

// vacate lets go of the databases.
func (n *Node) vacate() {
	n.serving.Store(false)
	n.host.Show(n.state.Cluster, datadir.Contents{Users: n.state.users})
	n.state = newState(n.storeOptions)
	n.mu.Lock()
	defer n.mu.Unlock()
	n.stores, n.offer, n.gossipAt = nil, nil, n.now
}

// Checkpoint is the job that writes a snapshot and deletes the log before it. It cuts the log, and
// goes on once the state has passed the cut. It reports whether it did anything.
func (n *Node) Checkpoint() bool {
	n.mu.Lock()
	image := n.toSave
	due := n.running() && n.serving.Load() && n.now >= n.saveAt && n.saveFrom == 0 &&
		(n.shrunk || n.disk.log.Size() >= max(n.config.sizes.log, n.disk.snapshotSize.Load()/logShare))
	n.toSave = nil
	n.mu.Unlock()

	var err error
	switch {
	case image != nil:
		if err = n.disk.save(image, &n.closed); err == nil {
			err = n.disk.trim(n.cut)
		}
	case due:
		n.cut, err = n.disk.rotate()
	default:
		return false
	}

	n.mu.Lock()
	defer n.mu.Unlock()
	switch {
	case errors.Is(err, errStopping):
	case err != nil:
		n.log.Error("A snapshot failed. No commit is lost, but the log grows until one succeeds", zap.Error(err))
		n.saveFailures, n.saveAt = n.saveFailures+1, n.now+10*second
	case image != nil:
		n.saved, n.saveAt = n.saved+1, n.now+1
	default:
		n.saveFrom, n.shrunk = n.cut.index, false
		n.ApplyDue.raise()
	}
	return err == nil
}

// slideWindow lets go of the entries that nobody is likely to ask for.
func (n *Node) slideWindow() {
	sizes := n.config.sizes
	upTo := min(n.applied.Load(), n.raft.BasicStatus().Applied, n.window.tail(sizes.window))
	if n.leading.Load() != 0 {
		floor := n.window.tail(sizes.catchUp)
		n.raft.WithProgress(func(id uint64, _ raft.ProgressType, p tracker.Progress) {
			has := p.Next - 1
			if p.State == tracker.StateReplicate {
				has = p.Match
			}
			if r, ok := n.report(ID(id)); ok && r.Trouble == "" && has >= floor {
				upTo = min(upTo, has)
			}
		})
	}
	n.window.forget(upTo, sizes.window/4)
}
