package storage

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/tidwall/btree"

	"graphd/internal/guard"
	"graphd/internal/types"
)

const million = 1_000_000

// heapMB returns the size of the live heap.
func heapMB() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapInuse) / 1e6
}

func fourProps(buf []Prop, names *Names, i int) []Prop {
	return append(buf[:0],
		Prop{names.InternKey("x"), types.Int(int64(i))}, Prop{names.InternKey("y"), types.String("person " + strconv.Itoa(i))},
		Prop{names.InternKey("age"), types.Int(int64(i % 90))}, Prop{names.InternKey("score"), types.Float(float64(i) / 3)})
}

// buildRandom makes nodes with four properties, every other one with label B, and ten
// random relationships for each.
func buildRandom(nodes int) (*DB, error) {
	b, r := NewBuilder(Options{}), rand.New(rand.NewPCG(1, 0))
	labels, t := []LabelID{b.Names().InternLabel("A"), b.Names().InternLabel("B")}, b.Names().InternType("R")
	var props []Prop
	var packed []byte
	var err error
	for i := 0; i < nodes && err == nil; i++ {
		props = fourProps(props, b.Names(), i)
		if packed, err = PackProps(packed[:0], props); err == nil {
			err = b.AddNode(NodeID(i), labels[:1+i%2], PropsOf(packed))
		}
	}
	for i := 0; i < 10*nodes && err == nil; i++ {
		err = b.AddRel(RelID(i), NodeID(r.IntN(nodes)), NodeID(r.IntN(nodes)), t, Props{})
	}
	if err != nil {
		return nil, err
	}
	return b.Finish(0)
}

var sharedLarge = sync.OnceValues(func() (*DB, error) { return buildRandom(million) })

// large returns a database of 1M nodes and 10M relationships, with an index.
func large(b *testing.B) *fixture {
	db, err := sharedLarge()
	check(b, err)
	f, spec := wrap(b, db), rangeAX
	spec.IfNotExists = true
	f.write(index(spec))
	return f
}

// reportHeap reports the heap that f has added to base, and the time to collect it.
func reportHeap(b *testing.B, f *fixture, base float64) {
	b.ReportMetric(heapMB()-base, "heap-MB")
	start := time.Now()
	runtime.GC()
	b.ReportMetric(float64(time.Since(start).Milliseconds()), "gc-ms")
	runtime.KeepAlive(f)
}

func BenchmarkBuilder(b *testing.B) {
	base := heapMB()
	var db *DB
	for b.Loop() {
		var err error
		db, err = buildRandom(million)
		check(b, err)
	}
	reportHeap(b, wrap(b, db), base)
}

// BenchmarkLoad creates nodes with a unique key in one transaction, and then ten random
// relationships for each, a million to a transaction, and then compacts them.
func BenchmarkLoad(b *testing.B) {
	for _, nodes := range []int{million / 10, million} {
		b.Run(strconv.Itoa(nodes), func(b *testing.B) {
			base := heapMB()
			var f *fixture
			for b.Loop() {
				f = newFixture(b, Options{})
				f.write(constrain(uniqueAX))
				start := time.Now()
				createNodes(f, nodes)
				b.ReportMetric(float64(time.Since(start).Nanoseconds())/float64(nodes), "ns/node")
				start, r := time.Now(), rand.New(rand.NewPCG(1, 0))
				for range 10 * nodes / million {
					repeat(f, million, func(tx *Tx, _ int) error {
						return errOf(tx.CreateRel(NodeID(r.IntN(nodes)), NodeID(r.IntN(nodes)), f.r, nil))
					})
				}
				b.ReportMetric(float64(time.Since(start).Nanoseconds())/float64(10*nodes), "ns/rel")
				b.ReportMetric(heapMB()-base, "loose-MB")
				start = time.Now()
				f.Compact(&guard.Guard{})
				b.ReportMetric(float64(time.Since(start).Milliseconds()), "compact-ms")
			}
			reportHeap(b, f, base)
		})
	}
}

// repeat commits one statement that calls write n times.
func repeat(f *fixture, n int, write func(tx *Tx, i int) error) {
	f.write(func(tx *Tx) (err error) {
		for i := 0; i < n && err == nil; i++ {
			err = write(tx, i)
		}
		return err
	})
}

func createNodes(f *fixture, n int) {
	labels, props := []LabelID{f.a}, []Prop(nil)
	repeat(f, n, func(tx *Tx, i int) error {
		props = fourProps(props, f.Names(), i)
		return errOf(tx.CreateNode(labels, props))
	})
}

// BenchmarkChurn creates and deletes a million nodes ten times.
func BenchmarkChurn(b *testing.B) {
	for b.Loop() {
		f, base := newFixture(b, Options{}), heapMB()
		for round := 1; round <= 10; round++ {
			createNodes(f, million)
			if round == 1 || round == 10 {
				b.ReportMetric(heapMB()-base, fmt.Sprintf("MB-round-%d", round))
			}
			repeat(f, million, func(tx *Tx, i int) error { return tx.DeleteNode(NodeID(i), false) })
		}
		equal(b, "ids used", f.graph().NodeIDLimit(), million)
	}
}

// BenchmarkCommitAtDegree commits one relationship to a node that has ten or a million.
func BenchmarkCommitAtDegree(b *testing.B) {
	f, r := newFixture(b, Options{}), rand.New(rand.NewPCG(1, 0))
	const nodes = million / 10
	createNodes(f, nodes)
	repeat(f, million, func(tx *Tx, i int) error { return errOf(tx.CreateRel(NodeID(i%nodes), 0, f.r, nil)) })
	b.Run("10", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			f.write(f.link(NodeID(1+r.IntN(nodes-1)), NodeID(1+r.IntN(nodes-1))))
		}
	})
	b.Run("1000000", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			f.write(f.link(NodeID(1+r.IntN(nodes-1)), 0))
		}
	})
}

func BenchmarkCommitInLargeGraph(b *testing.B) {
	f, r := large(b), rand.New(rand.NewPCG(1, 0))
	b.ReportAllocs()
	for b.Loop() {
		f.write(f.link(NodeID(r.IntN(million)), NodeID(r.IntN(million))))
	}
}

// BenchmarkLongTransaction runs many tiny statements in one transaction, while another
// writer commits between them.
func BenchmarkLongTransaction(b *testing.B) {
	for _, statements := range []int{10_000, 100_000} {
		b.Run(strconv.Itoa(statements), func(b *testing.B) {
			for b.Loop() {
				f := newFixture(b, Options{})
				tx, create := f.Begin(nil), f.create(types.Int(1))
				for range statements {
					check(b, tx.Statement(func() error { return create(tx) }))
					f.write(create)
				}
				check(b, commit(tx))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*statements), "ns/statement")
		})
	}
}

func BenchmarkPin(b *testing.B) {
	db := New(Options{})
	for b.Loop() {
		db.Pin().Release()
	}
}

func BenchmarkBegin(b *testing.B) {
	db := New(Options{})
	for b.Loop() {
		db.Begin(nil).Rollback()
	}
}

func countPaths(g *Graph, n NodeID, t TypeID, hops int) int {
	if hops == 0 {
		return 1
	}
	paths := 0
	edges, _ := g.Edges(n, Out, t)
	for _, e := range edges {
		paths += countPaths(g, e.Node, t, hops-1)
	}
	return paths
}

// BenchmarkRead reads from random nodes of the large graph.
func BenchmarkRead(b *testing.B) {
	f, r := large(b), rand.New(rand.NewPCG(1, 0))
	g, score := f.graph(), f.Names().Key("score")
	b.Run("three hops", func(b *testing.B) {
		paths := 0
		for b.Loop() {
			paths += countPaths(g, NodeID(r.IntN(million)), f.r, 3)
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(paths), "ns/path")
	})
	b.Run("property", func(b *testing.B) {
		for b.Loop() {
			g.NodeProp(NodeID(r.IntN(million)), score)
		}
	})
	b.Run("property in order", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			g.NodeProp(NodeID(i%million), score)
		}
	})
	b.Run("seek", func(b *testing.B) {
		ix, key := g.Schema().Index("range"), []byte(nil)
		for b.Loop() {
			key = types.AppendKey(key[:0], types.Int(r.Int64N(million)))
			g.SeekPrefix(ix, key, func(uint32) bool { return true })
		}
	})
}

// BenchmarkLabelSet compares the bitmap of a label that half of a million nodes have with a
// B-tree of the same ids.
func BenchmarkLabelSet(b *testing.B) {
	var found bool
	var members bitmap
	var tree btree.Set[NodeID]
	r, buf := rand.New(rand.NewPCG(1, 0)), make([]NodeID, 0, million)
	for id := NodeID(0); id < million; id += 2 {
		members.add(1, id)
		tree.Load(id)
	}
	for _, c := range []struct {
		name string
		run  func()
	}{
		{"test/bitmap", func() { found = members.has(NodeID(r.IntN(million))) != found }},
		{"test/btree", func() { found = tree.Contains(NodeID(r.IntN(million))) != found }},
		{"scan/bitmap", func() { buf = members.appendRange(buf[:0], 0, million) }},
		{"scan/btree", func() {
			buf = buf[:0]
			tree.Scan(func(id NodeID) bool { buf = append(buf, id); return true })
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.run()
			}
		})
	}
}
