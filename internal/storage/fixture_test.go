package storage

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"graphd/internal/types"
)

// fixture is a database with a few names.
type fixture struct {
	*DB
	tb   testing.TB
	a, b LabelID
	r, s TypeID
	x, y KeyID
}

func newFixture(tb testing.TB, opts Options) *fixture { return wrap(tb, New(opts)) }

func wrap(tb testing.TB, db *DB) *fixture {
	n := db.Names()
	return &fixture{
		DB: db, tb: tb,
		a: n.InternLabel("A"), b: n.InternLabel("B"),
		r: n.InternType("R"), s: n.InternType("S"),
		x: n.InternKey("x"), y: n.InternKey("y"),
	}
}

// try runs body as an auto-commit statement.
func (f *fixture) try(body func(tx *Tx) error) error {
	tx := f.Begin(nil)
	defer tx.Rollback()
	if err := tx.Statement(func() error { return body(tx) }); err != nil {
		return err
	}
	return commit(tx)
}

func (f *fixture) write(body func(tx *Tx) error) {
	f.tb.Helper()
	check(f.tb, f.try(body))
}

// open returns a transaction that has run body.
func (f *fixture) open(body func(tx *Tx) error) *Tx {
	f.tb.Helper()
	tx := f.Begin(nil)
	f.tb.Cleanup(tx.Rollback)
	check(f.tb, tx.Statement(func() error { return body(tx) }))
	return tx
}

func (f *fixture) graph() *Graph {
	pin := f.Pin()
	defer pin.Release()
	return pin.Graph()
}

func (f *fixture) setX(x int64) []Prop { return []Prop{{f.x, types.Int(x)}} }

// create returns a statement that creates (:A {x: x}).
func (f *fixture) create(x types.Value) func(*Tx) error {
	return func(tx *Tx) error { return errOf(tx.CreateNode([]LabelID{f.a}, []Prop{{f.x, x}})) }
}

// node commits (:A {x: x}).
func (f *fixture) node(x int64) (id NodeID) {
	f.tb.Helper()
	f.write(func(tx *Tx) (err error) {
		id, err = tx.CreateNode([]LabelID{f.a}, f.setX(x))
		return err
	})
	return id
}

func (f *fixture) link(start, end NodeID) func(*Tx) error {
	return func(tx *Tx) error { return errOf(tx.CreateRel(start, end, f.r, nil)) }
}

func (f *fixture) add(n NodeID, delta int64) func(*Tx) error {
	return func(tx *Tx) error { return tx.SetNodeProps(n, f.setX(tx.Graph().NodeProp(n, f.x).Int()+delta), false) }
}

// merge returns the statement MERGE (:A {x: x}).
func (f *fixture) merge(x types.Value, afterMiss func()) func(*Tx) error {
	return func(tx *Tx) error {
		for n := range tx.Graph().Nodes() {
			if types.Equivalent(tx.Graph().NodeProp(n, f.x), x) {
				return nil
			}
		}
		afterMiss()
		if err := tx.LockMerge(types.AppendKey(nil, x)); err != nil {
			return err
		}
		return f.create(x)(tx)
	}
}

func constrain(spec ConstraintSpec) func(*Tx) error {
	return func(tx *Tx) error { return errOf(tx.CreateConstraint(spec)) }
}

func index(spec IndexSpec) func(*Tx) error {
	return func(tx *Tx) error { return errOf(tx.CreateIndex(spec)) }
}

var (
	uniqueAX = ConstraintSpec{Name: "unique", Token: "A", Keys: []string{"x"}}
	rangeAX  = IndexSpec{Name: "range", Tokens: []string{"A"}, Keys: []string{"x"}}
)

// blocked starts work, returns once it waits for a lock, and delivers its result.
func (f *fixture) blocked(work func() error) <-chan error {
	f.tb.Helper()
	before, result := f.waiting(), make(chan error, 1)
	go func() { result <- work() }()
	eventually(f.tb, func() bool { return len(result) > 0 || f.waiting() > before })
	if len(result) > 0 {
		f.tb.Fatalf("did not wait, and returned %v", <-result)
	}
	return result
}

func (f *fixture) waiting() (n int) {
	f.locks.mu.Lock()
	defer f.locks.mu.Unlock()
	for _, l := range f.locks.running {
		if l.waitsFor != nil {
			n++
		}
	}
	return n
}

// checkIdle verifies a database that has no open transaction.
func (f *fixture) checkIdle() {
	f.tb.Helper()
	check(f.tb, f.graph().Verify())
	equal(f.tb, "locks left", len(f.locks.locks)+len(f.locks.lingering)+len(f.locks.running)+len(f.locks.claims)+len(f.locks.committed), 0)
}

func eventually(tb testing.TB, done func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); runtime.Gosched() {
		if time.Now().After(deadline) {
			tb.Fatal("gave up waiting")
		}
	}
}

func commit(tx *Tx) error { return errOf(tx.Commit()) }

func errOf[T any](_ T, err error) error { return err }

// failer is the part of testing.TB that rapid.T has too.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func check(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

func equal[T comparable](t failer, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
}

func equalSlices[T comparable](t failer, what string, got, want []T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
}

func wantError(t failer, err error, class types.Class, text string) {
	t.Helper()
	if e, ok := errors.AsType[*types.Error](err); !ok || e.Class != class || !strings.Contains(e.Msg, text) {
		t.Fatalf("got error %#v, want %s with %q", err, class, text)
	}
}

// dump describes all entities and the schema by name.
func dump(g *Graph) string {
	var lines []string
	describe := func(p Props) (parts []string) {
		for key, v := range p.All() {
			parts = append(parts, g.names.KeyName(key)+"="+v.String())
		}
		return slices.Sorted(slices.Values(parts))
	}
	for id := range g.Nodes() {
		var labels []string
		for _, l := range g.NodeLabels(id) {
			labels = append(labels, g.names.LabelName(l))
		}
		slices.Sort(labels)
		lines = append(lines, fmt.Sprint("node ", id, labels, describe(g.NodeProps(id))))
	}
	for id := range g.Rels() {
		start, end, t := g.RelEnds(id)
		lines = append(lines, fmt.Sprint("rel ", id, start, end, g.names.TypeName(t), describe(g.RelProps(id))))
	}
	for _, ix := range g.Schema().Indexes {
		lines = append(lines, fmt.Sprint(g.names.describeIndex(ix), types.MapValue(ix.Options), g.IndexSize(ix)))
	}
	for _, c := range g.Schema().Constraints {
		lines = append(lines, g.describeConstraint(c, true))
	}
	return strings.Join(lines, "\n")
}

// memoryLog keeps records, and calls its hooks, if set, first.
type memoryLog struct {
	mu               sync.Mutex
	records          [][]byte
	onAppend, onSync func() error
}

func (l *memoryLog) Append(seq uint64, record []byte) error {
	if l.onAppend != nil {
		if err := l.onAppend(); err != nil {
			return err
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if seq != uint64(len(l.records))+1 {
		return fmt.Errorf("commit %d follows %d", seq, len(l.records))
	}
	l.records = append(l.records, record)
	return nil
}

func (l *memoryLog) Sync() error {
	if l.onSync != nil {
		return l.onSync()
	}
	runtime.Gosched()
	return nil
}

// checkReplay fails unless the log reproduces want, in a database whose names have other ids.
func (l *memoryLog) checkReplay(t failer, want *Graph) {
	t.Helper()
	db := New(Options{IndexFactory: want.factory})
	db.Names().InternKey("y")
	db.Names().InternLabel("B")
	db.Names().InternType("other")
	check(t, db.Replay(l.records...))
	pin := db.Pin()
	defer pin.Release()
	check(t, pin.Graph().Verify())
	equal(t, "seq", pin.Seq(), uint64(len(l.records)))
	equal(t, "replayed graph", dump(pin.Graph()), dump(want))
}
