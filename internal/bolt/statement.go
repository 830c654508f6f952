package bolt

import (
	"cmp"
	"slices"
	"time"

	"graphd/internal/bolt/packstream"
	"graphd/internal/engine"
	"graphd/internal/types"
)

// result is a statement whose rows the client has yet to take.
type result struct {
	*engine.Result
	qid      int64
	spent    time.Duration // on taking rows
	replaced types.Kind    // of the first value that the client got a placeholder for
}

// results are the open results of a transaction, by rising qid.
type results struct {
	open []result
	next int64
}

func (rs *results) add(r *engine.Result) (qid int64) {
	rs.open = append(rs.open, result{Result: r, qid: rs.next})
	rs.next++
	return rs.next - 1
}

// find returns the place in open of a result; a qid of -1 means the last one run.
func (rs *results) find(qid int64) (int, error) {
	if qid == -1 {
		qid = rs.next - 1
	}
	i, ok := slices.BinarySearchFunc(rs.open, qid, func(r result, qid int64) int { return cmp.Compare(r.qid, qid) })
	if !ok {
		return 0, types.Errorf(packstream.InvalidFormat, "", "No such statement: %d", qid)
	}
	return i, nil
}

func (rs *results) clear() {
	clear(rs.open)
	rs.open, rs.next = rs.open[:0], 0
}

func (c *conn) begin(f fields) error {
	x := extrasOf(f[0])
	options := x.transaction(c.notices)
	if x.err != nil {
		return x.err
	}
	session := c.session.Load()
	if err := session.Begin(options); err != nil {
		return err
	}
	c.state = inTransaction
	meta := c.out.success()
	if c.version >= v5_8 && options.Database == "" {
		meta.key("db").String(session.Database())
	}
	c.out.end()
	return nil
}

// commit accepts open results, against the specification: the Go driver
// discards only the last one.
func (c *conn) commit(fields) error {
	bookmark, err := c.session.Load().Commit()
	if err != nil {
		return err
	}
	c.results.clear()
	c.state = ready
	c.out.success().key("bookmark").String(bookmark)
	c.out.end()
	return nil
}

func (c *conn) rollback(fields) error {
	c.session.Load().Rollback()
	c.results.clear()
	c.state = ready
	c.out.acknowledge()
	return nil
}

func (c *conn) run(f fields) error {
	x := extrasOf(f[2])
	query, params := x.stringOf("query", f[0]), x.mapOf("parameters", f[1])
	var options engine.TxOptions
	if c.state == ready {
		options = x.transaction(c.notices)
	}
	if x.err != nil {
		return x.err
	}
	start := sinceStart()
	r, err := c.session.Load().Run(query, params, options)
	if err != nil {
		return err
	}
	qid := c.results.add(r)
	meta := c.out.success()
	meta.key("fields").Strings(r.Columns())
	meta.key("t_first").Int((sinceStart() - start).Milliseconds())
	if c.state == inTransaction {
		meta.key("qid").Int(qid)
	} else {
		c.state = streaming
		if c.version >= v5_8 && options.Database == "" {
			meta.key("db").String(r.Database())
		}
	}
	c.out.end()
	return nil
}

func (c *conn) pull(f fields) error { return c.take(f[0], c.records.sink) }

func (c *conn) discard(f fields) error { return c.take(f[0], nil) }

// take passes rows of a result to sink, or drops them if that is nil.
func (c *conn) take(options types.Value, sink engine.Sink) error {
	x := extrasOf(options)
	n, qid := x.int("n", 0), x.int("qid", -1)
	if n < 1 && n != -1 {
		x.invalid("n", "a positive integer, or -1 for all")
	}
	i, err := c.results.find(qid)
	if err = cmp.Or(x.err, err); err != nil {
		return err
	}
	r, start, more := &c.results.open[i], sinceStart(), false
	if sink != nil {
		more, err = r.Pull(n, sink)
	} else {
		more, err = r.Discard(n)
	}
	c.records.graph = engine.Entities{} // an idle connection must not hold a snapshot
	r.replaced, c.out.Replaced = cmp.Or(r.replaced, c.out.Replaced), types.KindNull
	if err != nil {
		return err
	}
	if r.spent += sinceStart() - start; more {
		c.out.success().key("has_more").Bool(true)
		c.out.end()
		return nil
	}
	c.writeSummary(r)
	if c.results.open = slices.Delete(c.results.open, i, i+1); c.state == streaming {
		c.results.clear()
		c.state = ready
	}
	return nil
}

var processStart = time.Now()

// sinceStart reads the monotonic clock alone, at half the cost of time.Now.
func sinceStart() time.Duration { return time.Since(processStart) }
