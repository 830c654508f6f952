package exec

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// batchesBegun numbers batches for REPORT STATUS.
var batchesBegun atomic.Int64

// batchPlan is a compiled CALL … IN TRANSACTIONS.
type batchPlan struct {
	*planner.Batch
	compiler                    *compiler
	body                        operator
	rows, concurrency, retryFor expr.Expr
	disjointBy                  []expr.Expr
	input, output               layout
	binds                       []int
}

// batch is one batch of input with its output, on the machine that runs it.
type batch struct {
	m             *machine
	push          step
	input, output *rowBuffer

	started bool
	failure error
	after   *storage.Graph // as the batch left it
}

func (p *batchPlan) newBatch(m *machine) *batch {
	b := &batch{m: m, input: p.input.newBuffer(m), output: p.output.newBuffer(m)}
	b.push = p.body(m, b.output.save).push
	m.onEnd(func() { b.after, b.failure = nil, nil })
	return b
}

// batcher cuts its input into batches, has each committed, and passes on their rows in order.
type batcher struct {
	*batchPlan
	batchOptions
	m    *machine
	next step
	// own gathers the input and, unless there are lanes, runs it.
	own   *batch
	lanes lanes
	// broken is set once a batch has failed and no other may start.
	broken atomic.Bool
}

func (c *compiler) batch(op *planner.Batch) operator {
	o := op.Options
	p := &batchPlan{
		Batch: op, compiler: c, body: c.apply(&op.Apply),
		rows: c.expr(o.Rows), concurrency: c.expr(o.Concurrency), retryFor: c.expr(o.RetryFor), disjointBy: c.exprList(o.DisjointBy),
		input: c.layout(op.Keep), output: c.layout(slices.Concat(op.Keep, op.Binds)), binds: slotsOf(op.Binds),
	}
	return func(m *machine, next step) stage {
		b := &batcher{batchPlan: p, m: m, next: next, own: p.newBatch(m)}
		return stage{open: b.open, push: b.push, flush: b.flush}
	}
}

func (b *batcher) open() (err error) {
	b.broken.Store(false)
	b.batchOptions, err = b.evalOptions(b.m)
	b.lanes = lanes{}
	return err
}

func (b *batcher) push() error {
	if err := b.noteKeys(); err != nil {
		return err
	}
	if err := b.own.input.save(); err != nil || int64(b.own.input.rows) < b.size {
		return err
	}
	defer b.m.restore(b.m.view())
	return b.submit()
}

// flush leaves the operators that follow looking at all that the batches have committed.
func (b *batcher) flush() error {
	if b.own.input.rows > 0 {
		if err := b.submit(); err != nil {
			return err
		}
	}
	if err := b.deliverLanes(0); err != nil {
		return err
	}
	b.m.look(b.m.req.Advance(), nil)
	return nil
}

// submit has the gathered rows run. The operators before it are in the middle of the last
// one, so that is put back at the end.
func (b *batcher) submit() (err error) {
	if b.width > 1 {
		err = b.startLane()
	} else {
		b.commit(b.own)
		err = b.deliver(b.own)
	}
	input := b.own.input
	input.load(input.rows - 1)
	input.clear()
	return err
}

// commit runs a batch, and runs it again after a transient error for as long as RETRY allows.
func (b *batcher) commit(batch *batch) {
	const firstPause, longestPause = 10 * time.Millisecond, time.Second
	m, deadline := batch.m, time.Now().Add(b.retry)
	batch.started, batch.failure = !b.broken.Load(), nil
	for pause := firstPause; batch.started; pause = min(2*pause, longestPause) {
		batch.after, batch.failure = m.inTransaction(batch.output, func() error { return batch.input.replay(batch.push) })
		if !isTransient(batch.failure) || m.Guard.Err() != nil || !time.Now().Before(deadline) {
			break
		}
		select {
		case <-time.After(min(pause/2+rand.N(pause), time.Until(deadline))):
		case <-m.Guard.Done():
		}
	}
	if batch.failure != nil && b.Options.OnError != ast.OnErrorContinue {
		b.broken.Store(true)
	}
}

func isTransient(err error) bool {
	known, ok := errors.AsType[*types.Error](err)
	return ok && known.Class.Transient()
}

// deliver passes on the rows of a batch that has ended.
func (b *batcher) deliver(batch *batch) error {
	m, rows := b.m, batch.output
	switch fails := b.Options.OnError == ast.OnErrorFail; {
	case batch.failure != nil && (fails || m.Guard.Err() != nil):
		return batch.failure
	case !batch.started && fails:
		return nil // the one that failed is still to come
	case !batch.started || batch.failure != nil:
		rows = batch.input
		setNull(m.row, b.binds)
		m.look(m.req.Advance(), nil)
	default:
		m.look(batch.after, nil)
	}
	if b.Options.Status != nil {
		m.row[b.Options.Status.Sym.ID] = m.batchStatus(batch.started, batch.failure)
	}
	return rows.replayOn(m, b.next)
}

// inTransaction runs body, which fills output, in a transaction of its own. It
// returns the graph as body left it.
func (m *machine) inTransaction(output *rowBuffer, body step) (after *storage.Graph, err error) {
	defer m.restore(m.view())
	err = m.req.Batch(func(tx *storage.Tx) error {
		output.clear() // the body may be run again after a conflict
		m.look(tx.Graph(), tx)
		m.Deleted = tx.Deleted
		err := body()
		m.Deleted = nil
		after = tx.Freeze()
		return err
	})
	return after, err
}

func (m *machine) batchStatus(started bool, failure error) types.Value {
	status := map[string]types.Value{
		"started": types.Bool(started), "committed": types.Bool(started && failure == nil),
		"transactionId": types.Null, "errorMessage": types.Null,
	}
	if started {
		status["transactionId"] = types.String(fmt.Sprintf("%s-batch-%d", m.DatabaseName, batchesBegun.Add(1)))
	}
	if failure != nil {
		status["errorMessage"] = types.String(failure.Error())
	}
	return types.MapOf(status)
}

func (c *compiler) lastBatch(op *planner.LastBatch) operator {
	held, results := c.layout(op.Keep), c.layout(op.Results)
	body := c.pipeline(op.Body)
	return func(m *machine, next step) stage {
		input, output := held.newBuffer(m), results.newBuffer(m)
		p := body.build(m, output.save)
		return stage{push: input.save, flush: func() error {
			after, err := m.inTransaction(output, func() error {
				if err := p.open(); err != nil {
					return err
				}
				return p.finish(input.replay(p.push))
			})
			if err != nil {
				return err
			}
			m.look(after, nil)
			return output.drain(next)
		}}
	}
}
