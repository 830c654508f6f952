package graphd

import (
	"context"
	"errors"
	"hash/maphash"
	"sync/atomic"
	"time"

	"graphd/internal/engine"
)

// The two hand-overs to a session's goroutine add a good part to the time of a point read. So a query
// that was quick and short last time runs to its end on the caller's goroutine. If it then has
// more rows than a first batch, it is given up before any is seen, and run again as a stream.

// quick bounds the time of a query for which the hand-overs matter.
const quick = time.Millisecond

var errLong = errors.New("the result is not short")

// shortTexts remembers such queries by their hash. It may forget any.
type shortTexts [1024]atomic.Uint64

var textSeed = maphash.MakeSeed()

func (t *shortTexts) slot(text string) (*atomic.Uint64, uint64) {
	hash := maphash.String(textSeed, text)
	return &t[hash%uint64(len(t))], hash
}

// isShort reports whether a statement that has had its first pull would have run directly.
func (s *statement) isShort(began time.Time) bool {
	return !s.more && time.Since(began) < quick && (s.result.Repeatable() || s.result.Summary().Type != engine.ReadOnly)
}

// runDirectly pulls all rows of a statement, and reports false if it must be streamed instead.
func (p *pool) runDirectly(ctx context.Context, s *statement) (done bool, err error) {
	c, err := p.take(ctx, direct)
	if err != nil {
		return true, err
	}
	defer c.release()
	long := false
	err = c.do(ctx, func() error {
		err := s.start(c.session)
		if err == nil {
			s.capped = s.result.Repeatable()
			err = s.pull(-1)
		}
		if long = errors.Is(err, errLong); long {
			return nil
		}
		return err
	})
	s.capped = false
	return !long, err
}
