package auth

import (
	"sync"
	"time"
)

const (
	freeFailures = 3
	firstDelay   = 100 * time.Millisecond
	longestDelay = 2 * time.Second
	longestWait  = 5 * time.Second
	forgetAfter  = 5 * time.Minute
	maxTracked   = 10_000
)

// origin is who tries to log in as whom. The host is part of it so that a
// stranger's guesses do not lock the real user out.
type origin struct{ user, host string }

type failures struct {
	count int
	next  time.Time // when the next attempt may be judged
}

// throttle spaces out the attempts of an origin that keeps failing. An attempt
// waits before it is judged, right or wrong, and parallel ones queue; otherwise
// a guesser could take any delay for a no and move on.
type throttle struct {
	mu      sync.Mutex
	origins map[origin]failures
}

// reserve returns how long an attempt must wait, or false if the queue is too long.
func (t *throttle) reserve(o origin, now time.Time) (time.Duration, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	f := t.origins[o]
	if now.Sub(f.next) > forgetAfter {
		delete(t.origins, o)
		return 0, true
	}
	if f.count < freeFailures {
		return 0, true
	}
	delay := min(firstDelay<<min(f.count-freeFailures, 8), longestDelay)
	wait := max(f.next.Sub(now), 0) + delay
	if wait > longestWait {
		return 0, false
	}
	f.next = now.Add(wait)
	t.origins[o] = f
	return wait, true
}

// record notes the outcome of an attempt.
func (t *throttle) record(o origin, ok bool, now time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if ok {
		delete(t.origins, o)
		return
	}
	f, known := t.origins[o]
	if !known && len(t.origins) >= maxTracked {
		t.evict()
	}
	f.count++
	if f.next.Before(now) {
		f.next = now
	}
	t.origins[o] = f
}

// evict forgets the origin with the fewest failures among a few, so that a flood
// of made-up names does not wipe the record of a real one.
func (t *throttle) evict() {
	const sampled = 8
	var victim origin
	seen := 0
	for o, f := range t.origins {
		if seen == 0 || f.count < t.origins[victim].count {
			victim = o
		}
		if seen++; seen == sampled {
			break
		}
	}
	delete(t.origins, victim)
}
