package exec

import (
	"graphd/internal/planner"
	"graphd/internal/types"
)

// IN CONCURRENT TRANSACTIONS gives each batch a lane: a machine and a goroutine of its own. Batches
// commit in any order, and their rows are passed on in the order of the input.

// lanes belongs to the statement's goroutine.
type lanes struct {
	queue, idle []*lane       // the queue has those whose rows are still to be passed on, oldest first
	running     chan struct{} // holds a token for each
	keys        map[uint64]bool
}

type lane struct {
	*batch
	keys     map[uint64]bool // the hashes of its DISJOINT BY values
	done     chan struct{}
	panicked any
}

// lanesAhead is how many batches may end, beyond those that run, while an earlier one is held up.
const lanesAhead = 64

// noteKeys adds the current row's DISJOINT BY values to those of the batch that is being gathered.
func (b *batcher) noteKeys() error {
	const keySize = 24
	for _, key := range b.disjointBy {
		v, err := key(b.m.Frame)
		if err != nil {
			return err
		}
		if b.width > 1 {
			if b.lanes.keys == nil {
				b.lanes.keys = map[uint64]bool{}
			}
			b.lanes.keys[types.Hash(v)] = true
		}
	}
	return b.own.input.charge(keySize * int64(len(b.disjointBy)))
}

// startLane hands the gathered rows to a lane, once fewer than width are running and none of
// those shares a key with them.
func (b *batcher) startLane() error {
	if b.lanes.running == nil {
		b.lanes.running = make(chan struct{}, b.width)
		b.m.joins = append(b.m.joins, b.joinLanes)
	}
	if err := b.deliverLanes(b.width + lanesAhead); err != nil {
		return err
	}
	l := b.takeLane()
	l.keys, b.lanes.keys = b.lanes.keys, nil
	for _, earlier := range b.lanes.queue {
		if l.overlaps(earlier) {
			<-earlier.done
		}
	}
	l.done, b.lanes.queue = make(chan struct{}), append(b.lanes.queue, l)
	running := b.lanes.running
	running <- struct{}{}
	err := l.input.addAll(b.own.input)
	go func() {
		defer close(l.done)
		defer func() { l.panicked = recover(); <-running }()
		if l.failure = err; err == nil {
			b.commit(l.batch)
		}
	}()
	return err
}

func (l *lane) overlaps(other *lane) bool {
	for key := range l.keys {
		if other.keys[key] {
			return true
		}
	}
	return false
}

func (b *batcher) takeLane() *lane {
	if n := len(b.lanes.idle) - 1; n >= 0 {
		l := b.lanes.idle[n]
		b.lanes.idle = b.lanes.idle[:n]
		return l
	}
	m := b.compiler.newMachine()
	if b.m.profile != nil {
		m.profile = map[planner.Op]*planner.Counts{}
	}
	m.begin(b.m.req.Fork())
	m.sharing = true
	return &lane{batch: b.newBatch(m)}
}

// deliverLanes passes on the rows of the oldest batches that have ended, and waits for
// them while more than most are queued.
func (b *batcher) deliverLanes(most int) error {
	for len(b.lanes.queue) > 0 {
		l := b.lanes.queue[0]
		if len(b.lanes.queue) <= most && !l.hasEnded() {
			break
		}
		<-l.done
		b.lanes.queue, b.lanes.idle = b.lanes.queue[1:], append(b.lanes.idle, l)
		if l.panicked != nil {
			panic(l.panicked) // on the statement's goroutine, where it fails only the statement
		}
		if err := b.deliver(l.batch); err != nil {
			if l.failure != nil {
				b.m.Guard.Cancel(err) // so that the later batches roll back
			}
			return err
		}
		l.input.clear()
		l.output.clear()
		l.after, l.m.Graph = nil, nil // an idle lane must not keep an old graph in memory
	}
	return nil
}

func (l *lane) hasEnded() bool {
	select {
	case <-l.done:
		return true
	default:
		return false
	}
}

// joinLanes waits for the batches that are still running, and ends all lanes.
func (b *batcher) joinLanes() {
	for _, l := range append(b.lanes.queue, b.lanes.idle...) {
		<-l.done
		for op, counts := range l.m.profile {
			*b.m.rowsOf(op) += counts.Rows
			*b.m.examinedBy(op) += counts.Examined
		}
		l.m.end()
	}
	b.lanes = lanes{}
}
