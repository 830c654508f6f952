package graphd

import (
	"context"
	"slices"
	"time"

	"graphd/internal/engine"
	"graphd/internal/types"
	"graphd/internal/types/govalue"
)

// A read is pulled in batches, which start small so that its first row comes soon.
const firstBatch, largestBatch = 64, 1024

// statement is one run of a text. Its start and pull must be called through conn.do.
type statement struct {
	text, database string
	params         Params
	autoCommit     bool
	capped         bool // its rows must fit in a first batch
	tx             *Tx  // if it is a query in one

	result  *engine.Result
	columns []string
	graph   entities
	rows    []Row // pulled, and not yet yielded
	more    bool
}

func (s *statement) start(session *engine.Session) error {
	s.rows = s.rows[:0]
	params, err := govalue.FromMap(s.params)
	if err != nil {
		return session.Refuse(types.Errorf(types.TypeError, "", "Invalid parameter %v", err))
	}
	s.result, err = session.Run(s.text, params, engine.TxOptions{Database: s.database})
	return err
}

func (s *statement) pull(n int64) (err error) {
	s.rows = s.rows[:0]
	if s.autoCommit && s.result.Summary().Type != engine.ReadOnly {
		n = -1 // it commits at the end of its rows, and none may be seen unless it does
		defer func() {
			if err != nil {
				s.rows = nil
			}
		}()
	}
	s.more, err = s.result.Pull(n, s.keep)
	return err
}

func (s *statement) keep(graph engine.Entities, values []types.Value) error {
	if s.capped && len(s.rows) == firstBatch {
		return errLong
	}
	s.graph.Entities = graph
	if s.columns == nil {
		s.columns = slices.Clone(s.result.Columns()) // those belong to the plan cache
	}
	row := Row{Columns: s.columns, Values: make([]any, len(values))}
	for i, v := range values {
		if err := types.CheckSize(v.Size()); err != nil {
			return err
		}
		row.Values[i] = govalue.To(v, &s.graph)
	}
	s.rows = append(s.rows, row)
	return nil
}

// ended reports whether the loop's body has ended the transaction, whose session is then another's.
func (s *statement) ended() bool { return s.tx != nil && s.tx.conn == nil }

// query calls yield on the caller's goroutine and outside any call of the session, so the
// loop's body may do anything.
func (c *conn) query(ctx context.Context, s *statement, yield func(Row, error) bool) {
	defer func() {
		if s.more && !s.ended() {
			_ = c.do(context.Background(), func() error { // a transaction repeats the error
				_, err := s.result.Discard(-1)
				return err
			})
		}
	}()
	began := time.Now()
	err := c.do(ctx, func() error {
		if err := s.start(c.session); err != nil {
			return err
		}
		return s.pull(firstBatch)
	})
	if slot, hash := c.pool.short.slot(s.text); err == nil && s.isShort(began) {
		slot.Store(hash)
	}
	for batch := int64(2 * firstBatch); s.hand(yield, err) && s.more; batch = min(2*batch, largestBatch) {
		if s.ended() {
			s.rows, err = nil, ErrClosed
		} else {
			err = c.do(ctx, func() error { return s.pull(batch) })
		}
	}
}

// hand yields the rows that were pulled and then the error, if any. It reports whether to go on.
func (s *statement) hand(yield func(Row, error) bool, err error) bool {
	for _, row := range s.rows {
		if !yield(row, nil) {
			return false
		}
	}
	if err != nil {
		yield(Row{}, err)
	}
	return err == nil
}

func (c *conn) exec(ctx context.Context, s *statement) (Counters, error) {
	err := c.do(ctx, func() error {
		if err := s.start(c.session); err != nil {
			return err
		}
		// Discard would not run a read, and so miss its error.
		_, err := s.result.Pull(-1, func(engine.Entities, []types.Value) error { return nil })
		return err
	})
	if err != nil {
		return Counters{}, err
	}
	n := s.result.Summary().Counters
	return Counters{
		NodesCreated: n.NodesCreated, NodesDeleted: n.NodesDeleted,
		RelationshipsCreated: n.RelationshipsCreated, RelationshipsDeleted: n.RelationshipsDeleted,
		PropertiesSet: n.PropertiesSet, LabelsAdded: n.LabelsAdded, LabelsRemoved: n.LabelsRemoved,
	}, nil
}
