package exec

import (
	"fmt"
	"slices"
	"sync/atomic"

	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

const defaultBatchRows = 1000

// batchesBegun numbers batches for REPORT STATUS.
var batchesBegun atomic.Int64

// batcher runs CALL … IN TRANSACTIONS. It holds one batch of input and its output.
type batcher struct {
	*planner.Batch
	m             *machine
	next          step
	body          *pipeline
	binds         []int
	input, output *rowBuffer
	size          int64
	broken        bool // ON ERROR BREAK has met an error
	// committed is the graph after the last batch, for the operators that follow.
	committed *storage.Graph
}

func (c *compiler) batch(op *planner.Batch) operator {
	body := c.apply(&op.Apply)
	size, concurrency := c.expr(op.Options.Rows), c.expr(op.Options.Concurrency)
	input, output := c.layout(op.Keep), c.layout(slices.Concat(op.Keep, op.Binds))
	return func(m *machine, next step) stage {
		b := &batcher{Batch: op, m: m, next: next, binds: slotsOf(op.Binds), input: input.newBuffer(m), output: output.newBuffer(m)}
		b.body = &pipeline{push: body(m, b.output.save).push}
		m.onEnd(func() { b.committed = nil })
		return stage{
			open: func() (err error) {
				b.broken = false
				if err = checkConcurrency(m, concurrency); err == nil {
					b.size, err = batchSize(m, size)
				}
				return err
			},
			push:  b.push,
			flush: b.flush,
		}
	}
}

// checkConcurrency accepts any integer: Neo4j counts one below 1 from the number of cores.
func checkConcurrency(m *machine, e expr.Expr) error {
	if e == nil {
		return nil
	}
	v, err := e(m.Frame)
	if err == nil && v.Kind() != types.KindInt {
		err = types.Errorf(types.ArgumentError, "", "IN … CONCURRENT TRANSACTIONS: Invalid input. '%s' is not a valid value. Must be an integer.", v.Brief())
	}
	return err
}

func batchSize(m *machine, e expr.Expr) (int64, error) {
	if e == nil {
		return defaultBatchRows, nil
	}
	v, err := e(m.Frame)
	if err == nil && (v.Kind() != types.KindInt || v.Int() <= 0) {
		err = types.Errorf(types.ArgumentError, "", "OF … ROWS: Invalid input. '%s' is not a valid value. Must be a positive integer.", v.Brief())
	}
	return v.Int(), err
}

func (b *batcher) push() error {
	if err := b.input.save(); err != nil || int64(b.input.rows) < b.size {
		return err
	}
	before := b.m.view()
	defer b.m.restore(before)
	return b.run()
}

func (b *batcher) flush() error {
	if b.input.rows > 0 {
		return b.run()
	}
	b.lookAtCommitted()
	return nil
}

func (b *batcher) lookAtCommitted() {
	if b.committed != nil {
		b.m.look(b.committed, nil)
	}
}

// run commits the batch and passes on its rows. The operators before it are in
// the middle of its last row, so that row is put back at the end.
func (b *batcher) run() error {
	m, rows, started := b.m, b.output, !b.broken
	var failure error
	if started {
		var after *storage.Graph
		if after, failure = m.inTransaction(b.output, func() error { return b.input.replay(b.body.push) }); failure == nil {
			b.committed = after
		} else if b.Options.OnError == ast.OnErrorFail || m.Guard.Err() != nil {
			return failure
		}
		b.broken = failure != nil && b.Options.OnError == ast.OnErrorBreak
	}
	if !started || failure != nil {
		rows = b.input
		setNull(m.row, b.binds)
	}
	if b.Options.Status != nil {
		m.row[b.Options.Status.Sym.ID] = m.batchStatus(started, failure)
	}
	b.lookAtCommitted()
	err := rows.replay(b.next)
	b.input.load(b.input.rows - 1)
	b.input.clear()
	return err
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
