// Package regex matches whole strings against patterns in the syntax of
// java.util.regex. It imports types and guard, and is safe for concurrent use.
//
// A pattern is translated into a plain dialect that has no flags and spells out
// every character class, so that it means the same to both engines. Go's regexp,
// which takes linear time, runs it if it can; regexp2, which backtracks, runs
// look-around, back-references and atomic groups.
package regex

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dlclark/regexp2/v2"

	"graphd/internal/guard"
	"graphd/internal/types"
)

const (
	// cacheBudget bounds the cached patterns, by the bytes of their translations.
	cacheBudget = 2 << 20
	// cacheEntryCost is what any entry counts for besides.
	cacheEntryCost = 1 << 10
	// uncheckedWork is the text length times pattern size that may run without a look at the guard.
	uncheckedWork = 1 << 21

	// regexp2 cannot be interrupted, only timed out. A match gets firstAttempt on the
	// caller's goroutine, then ever longer attempts on one that the caller can leave.
	firstAttempt = 30 * time.Millisecond
	lastAttempt  = 16 * time.Second
	clockPeriod  = 10 * time.Millisecond
)

var (
	cache     sync.Map // string to *Pattern
	cacheCost atomic.Int64
	setClock  = sync.OnceFunc(func() { regexp2.SetTimeoutCheckPeriod(clockPeriod) })
)

// Pattern is a compiled pattern. Exactly one of its matchers is set.
type Pattern struct {
	source       string
	size         int // a bound on the states of the matcher
	literal      *literalPattern
	linear       *regexp.Regexp
	backtracking *regexp2.Regexp
}

// Compile returns the pattern for source, from a cache if it can.
func Compile(source string) (*Pattern, error) {
	if p, ok := cache.Load(source); ok {
		return p.(*Pattern), nil
	}
	p, err := compile(strings.Clone(source)) // the cache must not keep a larger buffer alive
	if err != nil {
		return nil, types.Errorf(types.SemanticError, "", "Invalid Regex: %v", err)
	}
	if cost := int64(cacheEntryCost + len(source) + p.size); cacheCost.Add(cost) > cacheBudget {
		cache.Clear()
		cacheCost.Store(cost)
	}
	cache.Store(p.source, p)
	return p, nil
}

func compile(source string) (*Pattern, error) {
	p := &Pattern{source: source, literal: parseLiteralPattern(source)}
	if p.literal != nil {
		return p, nil
	}
	t, err := translate(source)
	if err != nil {
		return nil, err
	}
	p.size = len(t.text) * t.repeats
	if !t.backtracks {
		if p.linear, err = regexp.Compile(t.text); err == nil { // it refuses large counts
			return p, nil
		}
	}
	p.backtracking, err = compileBacktracking(t.text, firstAttempt)
	return p, err
}

func compileBacktracking(text string, timeout time.Duration) (*regexp2.Regexp, error) {
	const maxStack = 1 << 24 // words
	setClock()
	re, err := regexp2.Compile(text, regexp2.OptionMaxBacktrackingStackSize(maxStack))
	if err == nil {
		re.MatchTimeout = timeout
	}
	return re, err
}

// String returns the pattern as it was written.
func (p *Pattern) String() string { return p.source }

// Match reports whether the pattern matches all of text. It returns soon after g is cancelled.
func (p *Pattern) Match(g *guard.Guard, text string) (bool, error) {
	switch {
	case p.literal != nil:
		return p.literal.match(text), nil
	case p.backtracking != nil:
		return p.backtrack(g, text)
	case len(text) <= uncheckedWork/p.size:
		return p.linear.MatchString(text), nil
	default:
		return p.linear.MatchReader(guardedReader{strings.NewReader(text), g}), g.Err()
	}
}

// guardedReader ends the text early when the guard is cancelled.
type guardedReader struct {
	text  io.RuneReader
	guard *guard.Guard
}

func (r guardedReader) ReadRune() (c rune, size int, err error) {
	if err := r.guard.Err(); err != nil {
		return 0, 0, err
	}
	return r.text.ReadRune()
}

func (p *Pattern) backtrack(g *guard.Guard, text string) (bool, error) {
	const runeSize = 4
	if err := g.Allow(runeSize * int64(len(text))); err != nil {
		return false, err
	}
	matched, err := p.backtracking.MatchString(text)
	if errors.Is(err, regexp2.ErrMatchTimeout) {
		matched, err = p.await(g, text)
	}
	if cause := g.Err(); cause != nil {
		return false, cause
	}
	if err != nil {
		failure := types.Errorf(types.ExecutionFailed, "", "The regular expression %s backtracks too much", types.String(p.source).Brief())
		failure.Hint = "Avoid a repetition inside a repetition, or make it possessive"
		return false, failure
	}
	return matched, nil
}

func (p *Pattern) await(g *guard.Guard, text string) (bool, error) {
	var matched bool
	done := make(chan error, 1)
	go func() {
		var err error
		matched, err = p.persist(g, text)
		done <- err
	}()
	select {
	case err := <-done:
		return matched, err
	case <-g.Done():
		return false, g.Err()
	}
}

// persist doubles the time allowed, so after a cancellation it runs on for about
// as long as it had run before, at most.
func (p *Pattern) persist(g *guard.Guard, text string) (matched bool, err error) {
	err = regexp2.ErrMatchTimeout
	for timeout := 2 * firstAttempt; timeout <= lastAttempt && errors.Is(err, regexp2.ErrMatchTimeout) && g.Err() == nil; timeout *= 2 {
		var re *regexp2.Regexp
		if re, err = compileBacktracking(p.backtracking.String(), timeout); err == nil {
			matched, err = re.MatchString(text)
		}
	}
	return matched, err
}
