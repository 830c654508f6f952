package cluster

import (
	"cmp"
	"errors"
	"fmt"

	"graphd/internal/types"

	pb "go.etcd.io/raft/v3/raftpb"
	"go.uber.org/zap"
)

const (
	// retryTicks is the wait after a job has failed, which doubles up to mostRetryTicks.
	retryTicks, mostRetryTicks = second / 2, 4 * second
	// hungTicks is how long a write to the log may take before the disk counts as failed.
	hungTicks = 10 * second
)

var (
	errHung    = errors.New("its disk does not answer")
	errMemory  = errors.New("it would pass its memory limit; restart it with a higher --max-memory")
	errAmnesia = errors.New("its data folder lacks entries that it has acknowledged, so it must be an older copy; " +
		"start it with an empty folder, and it rejoins as a new member")
)

// jobs is the work that waits for Persist and Apply.
type jobs struct {
	toPersist []*pb.Message
	toApply   []task
	// persistingSince is when the running Persist began, or 0.
	persistingSince tick

	persisting, applyingFails, receiving fault
	// amnesia never ends. The member must not vote either.
	amnesia fault
}

// fault is the failure of something that is tried again.
type fault struct {
	err           error
	retryAt, wait tick
}

func (f *fault) resting(now tick) bool { return f.err != nil && now < f.retryAt }

// note records the outcome of a try.
func (n *Node) note(f *fault, err error) {
	if e, ok := errors.AsType[*types.Error](err); ok && e.Class == types.OutOfMemory {
		err = errMemory
	}
	switch {
	case err != nil && f.err == nil:
		n.log.Error("This server has stopped following its cluster, and has left the routing table", zap.Error(err))
	case err == nil && f.err != nil:
		n.log.Info("This server follows its cluster again")
	case err == nil:
		return
	}
	if f.err, f.wait = err, min(max(2*f.wait, retryTicks), mostRetryTicks); err == nil {
		f.wait = 0
	}
	f.retryAt, n.gossipAt = n.now+f.wait, n.now
}

// trouble returns why the member takes no entries, or nil.
func (n *Node) trouble() error {
	if n.receiving.resting(n.now) {
		return n.receiving.err
	}
	return cmp.Or(n.amnesia.err, n.persisting.err, n.applyingFails.err)
}

func (n *Node) watchJobs() {
	if n.persistingSince != 0 && n.now-n.persistingSince == hungTicks {
		n.note(&n.persisting, errHung)
	}
	if n.persisting.err != nil && n.now >= n.persisting.retryAt {
		n.PersistDue.raise()
	}
	if n.applyingFails.err != nil && n.now >= n.applyingFails.retryAt {
		n.ApplyDue.raise()
	}
	if n.offer != nil && n.now >= n.offerUntil {
		n.offer = nil
	}
	if n.now%second == 0 {
		n.CheckpointDue.raise()
	}
}

// Persist is the job that writes the log, with one sync for all that has gathered. It reports
// whether it did anything.
func (n *Node) Persist() bool {
	n.mu.Lock()
	batch := n.toPersist
	if len(batch) == 0 || n.persisting.resting(n.now) || !n.running() {
		n.mu.Unlock()
		return false
	}
	n.persistingSince = max(n.now, 1)
	n.mu.Unlock()

	done, err := n.write(batch)

	n.mu.Lock()
	defer n.mu.Unlock()
	if n.persistingSince = 0; err != nil {
		err = fmt.Errorf("it cannot write its log: %w", err)
	}
	n.note(&n.persisting, err)
	for _, m := range batch[:done] {
		n.persisted(m)
	}
	clear(n.toPersist[:done])
	n.toPersist = n.toPersist[done:]
	n.advance()
	return done > 0
}

// write returns how many of the messages are durable.
func (n *Node) write(batch []*pb.Message) (done int, err error) {
	for done < len(batch) {
		if err = n.disk.write(batch[done]); err != nil {
			break
		}
		done++
	}
	if err := n.disk.sync(); err != nil {
		return 0, err
	}
	return done, err
}

func (n *Node) persisted(m *pb.Message) {
	if s := m.GetSnapshot(); s != nil {
		n.window.reset(position{s.GetMetadata().GetIndex(), s.GetMetadata().GetTerm()})
		n.enqueue(task{install: true})
	}
	for _, e := range m.GetEntries() {
		n.window.add(e)
	}
	for _, response := range m.GetResponses() {
		n.route(response)
	}
}
