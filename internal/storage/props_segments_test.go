package storage

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"graphd/internal/types"
)

func TestWideRecordsAgreeWithAMap(t *testing.T) {
	const keys = 60
	r, log := rand.New(rand.NewPCG(1, 0)), &memoryLog{}
	f := newFixture(t, Options{Log: log})
	for i := range keys {
		f.Names().InternKey(fmt.Sprint("k", i))
	}
	n, want := f.node(1), map[KeyID]string{f.x: "1"}
	for round := range 600 {
		var props []Prop
		for range 1 + r.IntN(5) {
			p := Prop{KeyID(r.IntN(keys)), types.String(strings.Repeat("x", []int{1, 90, 400, 1015, 1025, 5000}[r.IntN(6)]+r.IntN(9)))}
			if want[p.Key] = p.Value.String(); r.IntN(8) < round/75 { // the record fills, then empties
				p.Value = types.Null
				delete(want, p.Key)
			}
			props = append(props, p)
		}
		f.write(func(tx *Tx) error { return tx.SetNodeProps(n, props, false) })
		var order []KeyID
		for key, v := range f.graph().NodeProps(n).All() {
			order = append(order, key)
			equal(t, "listed value", v.String(), want[key])
			equal(t, "value by key", f.graph().NodeProp(n, key).String(), want[key])
		}
		equalSlices(t, "keys", order, slices.Sorted(maps.Keys(want)))
	}
	f.checkIdle()
	log.checkReplay(t, f.graph())
}

func TestAWriteCopiesNoLargeNeighbour(t *testing.T) {
	log := &memoryLog{}
	f := newFixture(t, Options{Log: log})
	n := f.node(0)
	f.write(func(tx *Tx) error {
		return tx.SetNodeProps(n, []Prop{{f.y, types.String(strings.Repeat("x", 100_000))}}, false)
	})
	before := f.graph()
	f.write(f.add(n, 1))
	place := func(g *Graph) *byte { return unsafe.StringData(g.NodeProps(n).stored(f.y)) }
	equal(t, "where the text lies", place(f.graph()), place(before))
	if size := len(log.records[2]); size > 100 {
		t.Errorf("the increment took %d bytes of log", size)
	}
}

func TestOverwrittenValuesAreNotLogged(t *testing.T) {
	const steps = 3000
	log := &memoryLog{}
	f := newFixture(t, Options{Log: log})
	n := f.node(0)
	f.write(func(tx *Tx) error {
		for i := range steps {
			check(t, tx.SetNodeProps(n, []Prop{{f.y, types.String(strings.Repeat("0123456789", i+1))}}, i%500 == 0))
			check(t, tx.SetNodeProps(n, f.setX(int64(i)), false))
		}
		return nil
	})
	if size, final := len(log.records[1]), steps*10; size > 4*final {
		t.Errorf("a value of %d bytes took %d of log", final, size)
	}
	log.checkReplay(t, f.graph())
}
