package graphd

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"graphd/internal/auth"
	"graphd/internal/engine"
)

// maxIdle bounds the sessions of each mode that wait for a statement.
const maxIdle = 32

// mode says which goroutine makes a session's calls.
type mode int

const (
	// direct is the caller's. Such a session must take all rows of a statement at once.
	direct mode = iota
	// streaming is one of the session's own. A paused result is a coroutine, and the runtime
	// ends the process if that is resumed or stopped under another lock on the thread than it
	// was made with. The caller may have such a lock, as any init function does.
	streaming
)

// pool keeps sessions between statements.
type pool struct {
	engine *engine.Engine
	closed atomic.Bool
	short  shortTexts

	mu   sync.Mutex
	idle [2][]*conn // by mode
}

// conn is a session that one caller has taken.
type conn struct {
	pool    *pool
	mode    mode
	session *engine.Session
	calls   chan func() error // these two are nil in direct mode
	replies chan error
	serving sync.WaitGroup

	txContext context.Context // of the explicit transaction, if there is one
	// spoiled is set if the session may be interrupted, so that it is not used again.
	spoiled bool
}

func (p *pool) take(ctx context.Context, m mode) (*conn, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed.Load() {
		return nil, ErrClosed
	}
	if idle, last := p.idle[m], len(p.idle[m])-1; last >= 0 {
		c := idle[last]
		idle[last], p.idle[m] = nil, idle[:last]
		return c, nil
	}
	c := &conn{pool: p, mode: m, session: p.engine.NewSession(auth.Unrestricted(), engine.ClientInfo{Protocol: "embedded"})}
	if m == streaming {
		c.calls, c.replies = make(chan func() error, 1), make(chan error, 1)
		c.serving.Go(c.serve)
	}
	return c, nil
}

func (p *pool) close() {
	p.mu.Lock()
	p.closed.Store(true)
	idle := slices.Concat(p.idle[:]...)
	clear(p.idle[:])
	p.mu.Unlock()
	for _, c := range idle {
		c.close()
	}
}

func (c *conn) serve() {
	defer c.session.Close()
	for call := range c.calls {
		c.replies <- call()
	}
}

// do runs call, and interrupts it if ctx ends. What has succeeded by then is reported as a success.
func (c *conn) do(ctx context.Context, call func() error) (err error) {
	if ctx.Done() != nil {
		stop := context.AfterFunc(ctx, c.session.Interrupt)
		defer func() { c.spoiled = !stop() || c.spoiled }()
	}
	if ctx.Err() != nil { // AfterFunc might come too late to stop a commit
		c.session.Interrupt()
	}
	if c.mode == direct {
		err = call()
	} else {
		c.calls <- call
		err = <-c.replies
	}
	if err == nil {
		return nil
	}
	c.spoiled = true
	return c.explain(ctx, err)
}

// release rolls back what is open, and gives the session back.
func (c *conn) release() {
	if c.txContext != nil {
		c.txContext = nil
		_ = c.do(context.Background(), func() error {
			c.session.Rollback()
			return nil
		})
	}
	p := c.pool
	p.mu.Lock()
	keep := !c.spoiled && !p.closed.Load() && len(p.idle[c.mode]) < maxIdle
	if keep {
		p.idle[c.mode] = append(p.idle[c.mode], c)
	}
	p.mu.Unlock()
	if !keep {
		c.close()
	}
}

func (c *conn) close() {
	if c.mode == direct {
		c.session.Close()
		return
	}
	close(c.calls)
	c.serving.Wait()
}
