package engine

import "iter"

// coroutine runs programs that may have to wait for the client's next PULL. It
// takes turns with its caller, so the two never run at once. A session keeps one
// spare, whose stack has already grown.
type coroutine struct {
	result *Result // whose program is running or paused; nil between programs
	next   func() (struct{}, bool)
	yield  func(struct{}) bool
	// stop makes a paused program fail, and ends the coroutine.
	stop func()
}

func newCoroutine() *coroutine {
	c := &coroutine{}
	c.next, c.stop = iter.Pull(func(yield func(struct{}) bool) {
		c.yield = yield
		for {
			c.result.runProgram()
			if c.result = nil; !c.pause() {
				return
			}
		}
	})
	return c
}

// pause, on the coroutine, hands control back. It reports false once stopped.
func (c *coroutine) pause() bool { return c.yield(struct{}{}) }

// resume starts or continues the result's program, and reports whether it paused.
func (r *Result) resume() (paused bool) {
	s := r.tx.session
	if r.co == nil {
		if r.co, s.spare = s.spare, nil; r.co == nil {
			r.co = newCoroutine()
		}
		r.co.result = r
	}
	r.co.next()
	if r.co.result != nil {
		return true
	}
	if s.spare == nil {
		s.spare, r.co = r.co, nil
	}
	return false
}
