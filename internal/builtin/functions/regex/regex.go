// Package regex matches whole strings, and finds parts of them, with patterns in the syntax of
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
	// Its stack, in words, grows in the same way, as far as the guard allows.
	firstStack = 1 << 16
	lastStack  = 1 << 24
	// stackWordCost counts its three stacks, and their copies as they grow.
	stackWordCost = 24
	runeSize      = 4
)

var (
	cache     sync.Map // string to *Pattern, and finderKey to *Finder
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
		return nil, invalid(err)
	}
	remember(p.source, p, len(source)+p.size)
	return p, nil
}

func remember(key, compiled any, size int) {
	if cost := int64(cacheEntryCost + size); cacheCost.Add(cost) > cacheBudget {
		cache.Clear()
		cacheCost.Store(cost)
	}
	cache.Store(key, compiled)
}

func compile(source string) (*Pattern, error) {
	p := &Pattern{source: source, literal: parseLiteralPattern(source)}
	if p.literal != nil {
		return p, nil
	}
	t, err := translate(source, true)
	if err != nil {
		return nil, err
	}
	p.size = len(t.text) * t.repeats
	if !t.backtracks {
		if p.linear, err = regexp.Compile(t.text); err == nil { // it refuses large counts
			return p, nil
		}
	}
	p.backtracking, err = compileBacktracking(t.text, firstAttempt, firstStack)
	return p, err
}

func compileBacktracking(text string, timeout time.Duration, stack int) (*regexp2.Regexp, error) {
	setClock()
	re, err := regexp2.Compile(text, regexp2.OptionMaxBacktrackingStackSize(stack))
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
		return backtrack(g, p, text, (*regexp2.Regexp).MatchString)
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

// attempt is one run of the backtracking matcher, which may time out.
type attempt[T any] func(re *regexp2.Regexp, text string) (T, error)

func backtrack[T any](g *guard.Guard, p *Pattern, text string, try attempt[T]) (none T, _ error) {
	if err := g.Allow(runeSize * int64(len(text))); err != nil {
		return none, err
	}
	result, err := try(p.backtracking, text)
	if err != nil {
		result, err = await(g, p, text, try, err)
	}
	if cause := g.Err(); cause != nil {
		return none, cause
	}
	if _, ours := errors.AsType[*types.Error](err); err != nil && !ours {
		failure := types.Errorf(types.ExecutionFailed, "", "The regular expression %s backtracks too much", types.String(p.source).Brief())
		failure.Hint = "Avoid a repetition inside a repetition, or make it possessive"
		return none, failure
	}
	return result, err
}

func await[T any](g *guard.Guard, p *Pattern, text string, try attempt[T], failure error) (none T, _ error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = persist(g, p, text, try, failure)
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-g.Done():
		return none, g.Err()
	}
}

// persist raises the time or the stack that the last attempt ran out of. It doubles
// the time, so after a cancellation it runs on for about as long as it had run
// before, at most.
func persist[T any](g *guard.Guard, p *Pattern, text string, try attempt[T], err error) (result T, _ error) {
	for timeout, stack := firstAttempt, firstStack; ; {
		switch {
		case errors.Is(err, regexp2.ErrMatchTimeout) && 2*timeout <= lastAttempt:
			timeout *= 2
		case errors.Is(err, regexp2.ErrBacktrackingStackLimit) && stack < lastStack:
			stack *= 4
		default:
			return result, err
		}
		if err = g.Allow(int64(stack)*stackWordCost + runeSize*int64(len(text))); err != nil {
			return result, err
		}
		var re *regexp2.Regexp
		if re, err = compileBacktracking(p.backtracking.String(), timeout, stack); err == nil {
			result, err = try(re, text)
		}
	}
}
