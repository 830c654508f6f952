package engine

import (
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// Metrics is a snapshot of the engine's figures, named as Prometheus wants them.
type Metrics struct {
	Samples []Sample
	Latency Histogram // of statements, in seconds
}

// Sample is one figure. Samples of one name have the same Help and Label.
type Sample struct {
	Name, Help        string
	Counter           bool   // it only grows; otherwise it is a gauge
	Label, LabelValue string // empty for none
	Value             float64
}

// Histogram counts observations by size.
type Histogram struct {
	Buckets map[float64]uint64 // cumulative, by upper bound
	Count   uint64
	Sum     float64
}

// latencyBounds are the upper bounds of the latency histogram's buckets.
var latencyBounds = [...]time.Duration{
	10 * time.Microsecond, 100 * time.Microsecond, time.Millisecond, 10 * time.Millisecond,
	100 * time.Millisecond, time.Second, 10 * time.Second, time.Minute,
}

// tally counts what the engine does. A statement that succeeds from the cache
// touches only latency and totalTime.
type tally struct {
	latency   [len(latencyBounds) + 1]atomic.Uint64
	totalTime atomic.Int64

	parsed, planned, rollbacks, slowQueries, panics, failedLogins atomic.Uint64

	errors struct {
		sync.Mutex
		byClass map[types.Class]uint64
	}
}

func (t *tally) observe(took time.Duration) {
	bucket := 0
	for bucket < len(latencyBounds) && took > latencyBounds[bucket] {
		bucket++
	}
	t.latency[bucket].Add(1)
	t.totalTime.Add(int64(took))
}

// failed counts err and returns it.
func (t *tally) failed(err error) error {
	if _, elsewhere := errors.AsType[*Redirect](err); elsewhere {
		return err
	}
	class := types.InternalError
	if known, ok := errors.AsType[*types.Error](err); ok {
		class = known.Class
	}
	t.errors.Lock()
	defer t.errors.Unlock()
	if t.errors.byClass == nil {
		t.errors.byClass = map[types.Class]uint64{}
	}
	t.errors.byClass[class]++
	return err
}

func (t *tally) histogram() Histogram {
	h := Histogram{Buckets: map[float64]uint64{}, Sum: time.Duration(t.totalTime.Load()).Seconds()}
	for i := range t.latency {
		if h.Count += t.latency[i].Load(); i < len(latencyBounds) {
			h.Buckets[latencyBounds[i].Seconds()] = h.Count
		}
	}
	return h
}

func counter[N int64 | uint64 | float64](name, help string, value N) Sample {
	return Sample{Name: "graphd_" + name + "_total", Help: help, Counter: true, Value: float64(value)}
}

func gauge[N int | int64 | uint64](name, help string, value N) Sample {
	return Sample{Name: "graphd_" + name, Help: help, Value: float64(value)}
}

func (s Sample) with(label, value string) Sample {
	s.Label, s.LabelValue = label, value
	return s
}

// Metrics returns the engine's present figures.
func (e *Engine) Metrics() Metrics {
	t := &e.tally
	latency := t.histogram()
	samples := []Sample{
		counter("queries", "Statements that ran, with or without success.", latency.Count),
		counter("queries_parsed", "Statements whose text was not in the cache.", t.parsed.Load()),
		counter("queries_planned", "Plans built.", t.planned.Load()),
		counter("slow_queries", "Statements that were logged as slow.", t.slowQueries.Load()),
		counter("rollbacks", "Transactions that were rolled back.", t.rollbacks.Load()),
		counter("panics", "Statements that failed on a bug.", t.panics.Load()),
		counter("failed_logins", "Logins that were refused.", t.failedLogins.Load()),
		gauge("open_transactions", "Transactions that are open.", e.openTransactions()),
		gauge("memory_live_bytes", "Heap in use at the last garbage collection.", guard.LiveHeap()),
		gauge("memory_limit_bytes", "The memory limit, or 0 for none.", e.options.MaxMemory),
	}
	if e.member != nil {
		samples = append(samples, e.member.samples()...)
	}
	for _, db := range e.databases.all() {
		if !db.isSystem() {
			for _, sample := range append(db.samples(), db.diskSamples()...) {
				samples = append(samples, sample.with("database", db.name))
			}
		}
	}
	t.errors.Lock()
	defer t.errors.Unlock()
	for class, n := range t.errors.byClass {
		samples = append(samples, counter("errors", "Errors sent to clients.", n).with("code", string(class)))
	}
	return Metrics{Samples: samples, Latency: latency}
}

func (db *database) samples() []Sample {
	pin, stats := db.store.Pin(), db.store.Stats()
	defer pin.Release()
	return []Sample{
		gauge("nodes", "Nodes in the graph.", pin.Graph().NodeCount()),
		gauge("relationships", "Relationships in the graph.", pin.Graph().RelCount()),
		gauge("column_cache_bytes", "Memory of the cache of property columns.", db.columns.Bytes()),
		counter("commits", "Commits that changed the database, since it was created.", pin.Seq()),
		counter("lock_waits", "Times that a writer waited for a lock.", stats.LockWaits),
		counter("lock_wait_seconds", "Time that writers have waited for locks.", stats.LockWaitTime.Seconds()),
		counter("deadlocks", "Deadlocks found.", stats.Deadlocks),
		counter("statement_reruns", "Statements run again after a conflict or a deadlock.", stats.Reruns),
	}
}
