package graphd

import (
	"context"
	"iter"

	"graphd/internal/engine"
)

// Params holds the values of a statement's parameters. It may be nil.
type Params = map[string]any

// Query runs a statement in a transaction of its own, each time that the sequence is ranged
// over. An error is the last item. A read runs only as far as the loop goes. A write has
// committed before its first row is yielded, so leaving the loop early does not undo it.
func (db *DB) Query(ctx context.Context, cypher string, params Params) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		pool, s := &db.server.pool, &statement{text: cypher, params: params, database: db.name, autoCommit: true}
		if slot, hash := pool.short.slot(cypher); slot.Load() == hash {
			if done, err := pool.runDirectly(ctx, s); done {
				s.hand(yield, err)
				return
			}
			slot.Store(0)
		}
		c, err := pool.take(ctx, streaming)
		if err != nil {
			yield(Row{}, err)
			return
		}
		defer c.release()
		c.query(ctx, s, yield)
	}
}

// Exec runs a statement in a transaction of its own, and drops its rows.
func (db *DB) Exec(ctx context.Context, cypher string, params Params) (Counters, error) {
	c, err := db.server.pool.take(ctx, direct)
	if err != nil {
		return Counters{}, err
	}
	defer c.release()
	return c.exec(ctx, &statement{text: cypher, params: params, database: db.name})
}

// ExecScript runs statements that end in semicolons, as the server's --init does, until one
// fails. Each commits by itself, except between the lines :begin and :commit.
func (db *DB) ExecScript(ctx context.Context, script string) error {
	c, err := db.server.pool.take(ctx, direct)
	if err != nil {
		return err
	}
	defer c.release()
	return c.do(ctx, func() error { return c.session.RunScript(script, engine.TxOptions{Database: db.name}, nil) })
}

// Counters are the changes that a statement made.
type Counters struct {
	NodesCreated, NodesDeleted                 int64
	RelationshipsCreated, RelationshipsDeleted int64
	PropertiesSet                              int64
	LabelsAdded, LabelsRemoved                 int64
}

// Tx is a transaction, for one goroutine at a time. It must end with Commit or Rollback. A
// statement that fails rolls it back, and later calls repeat the error.
type Tx struct {
	conn *conn // nil once it has ended
	ctx  context.Context
	stop func() bool // stops watching ctx
}

// Begin opens a transaction, which is rolled back if ctx ends before it does.
func (db *DB) Begin(ctx context.Context) (*Tx, error) {
	c, err := db.server.pool.take(ctx, streaming)
	if err != nil {
		return nil, err
	}
	if err := c.do(ctx, func() error { return c.session.Begin(engine.TxOptions{Database: db.name}) }); err != nil {
		c.release()
		return nil, err
	}
	c.txContext = ctx
	return &Tx{conn: c, ctx: ctx, stop: context.AfterFunc(ctx, c.session.Interrupt)}, nil
}

// Query is [DB.Query] inside the transaction. The loop may run other statements in it.
func (tx *Tx) Query(ctx context.Context, cypher string, params Params) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if tx.conn == nil {
			yield(Row{}, ErrClosed)
			return
		}
		tx.conn.query(ctx, &statement{text: cypher, params: params, tx: tx}, yield)
	}
}

// Exec is [DB.Exec] inside the transaction.
func (tx *Tx) Exec(ctx context.Context, cypher string, params Params) (Counters, error) {
	if tx.conn == nil {
		return Counters{}, ErrClosed
	}
	return tx.conn.exec(ctx, &statement{text: cypher, params: params})
}

// Commit ends the transaction, and returns once its changes are durable and visible.
func (tx *Tx) Commit() error {
	c := tx.conn
	if c == nil {
		return ErrClosed
	}
	defer tx.Rollback()
	return c.do(tx.ctx, func() error {
		_, err := c.session.Commit()
		return err
	})
}

// Rollback undoes the transaction. Once that has ended it does nothing, so it can be deferred.
func (tx *Tx) Rollback() {
	if c := tx.conn; c != nil {
		tx.conn = nil
		c.spoiled = !tx.stop() || c.spoiled // an interrupt may be on its way
		c.release()
	}
}
