package storage

import (
	"bytes"
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

func TestUnknownIDsAndNamesFindNothing(t *testing.T) {
	f := newFixture(t, Options{})
	n := f.node(1)
	f.write(f.link(n, n))
	g := f.graph()
	for _, id := range []uint32{1, 5000, noID} {
		node, rel := NodeID(id), RelID(id)
		edges, more := g.Edges(node, Out, f.r)
		_, _, typ := g.RelEnds(rel)
		equal(t, "exists", g.NodeExists(node) || g.RelExists(rel) || g.HasLabel(node, f.a) || more || typ != NoType, false)
		equal(t, "null", g.NodeProp(node, f.x).IsNull() && g.RelProp(rel, f.x).IsNull(), true)
		equal(t, "sizes", len(edges)+len(g.NodeLabels(node))+g.TotalDegree(node, In)+len(g.ScanNodes(node, ^NodeID(0), nil)), 0)
	}
	edges, _ := g.Edges(n, Out, NoType)
	equal(t, "found", g.HasLabel(n, NoLabel) || !g.NodeProp(n, NoKey).IsNull(), false)
	equal(t, "counts", len(edges)+g.LabelCount(NoLabel)+g.TypeCount(NoType)+g.LoopCount(NoType)+g.EndCount(f.a, NoType, In)+
		len(g.ScanLabel(NoLabel, 0, 9, nil))+len(g.ScanType(NoType, 0, 9, nil)), 0)
}

func TestScansRespectTheirBounds(t *testing.T) {
	f, r := newFixture(t, Options{}), rand.New(rand.NewPCG(1, 0))
	const size = 9000
	var all, labelled []NodeID
	f.write(func(tx *Tx) error {
		for id := range NodeID(size) {
			check(t, errOf(tx.CreateNode(nil, nil)))
			if r.IntN(3) == 0 {
				check(t, tx.DeleteNode(id, false))
				continue
			}
			if all = append(all, id); r.IntN(2) == 0 && id/2048 != 1 { // one page stays empty
				check(t, tx.AddLabel(id, f.a))
				labelled = append(labelled, id)
			}
		}
		return nil
	})
	for range 200 {
		from, to := NodeID(r.IntN(size+99)), NodeID(r.IntN(size+99))
		outside := func(id NodeID) bool { return id < from || id >= to }
		equalSlices(t, "nodes", f.graph().ScanNodes(from, to, nil), slices.DeleteFunc(slices.Clone(all), outside))
		equalSlices(t, "label", f.graph().ScanLabel(f.a, from, to, nil), slices.DeleteFunc(slices.Clone(labelled), outside))
	}
}

func TestPropertiesWithWideKeys(t *testing.T) {
	f := newFixture(t, Options{})
	var props []Prop
	for i := range 300 {
		props = append(props, Prop{f.Names().InternKey(strconv.Itoa(i)), types.String(string(make([]byte, i)))})
	}
	slices.Reverse(props)
	f.write(func(tx *Tx) error { return errOf(tx.CreateNode(nil, props)) })
	for _, p := range props {
		equal(t, "value", f.graph().NodeProp(0, p.Key).Str(), p.Value.Str())
	}
	equal(t, "Len", f.graph().NodeProps(0).Len(), 300)
}

func edgesFrom(g *Graph, n NodeID, t TypeID, from NodeID) (all []Edge) {
	for edges, more := g.EdgesFrom(n, Out, t, from); ; edges, more = g.EdgesAfter(n, Out, t, all[len(all)-1]) {
		if all = append(all, edges...); !more {
			return all
		}
	}
}

func TestNodeGrowsIntoAHubAndBack(t *testing.T) {
	f, r := newFixture(t, Options{}), rand.New(rand.NewPCG(1, 0))
	const neighbours = 300
	for range neighbours {
		f.node(0)
	}
	type state struct {
		g    *Graph
		want []Edge
	}
	var states []state
	var live []RelID
	for round, target := range []int{900, 1100, 5000, 3000, 6000, 300, 200, 2000, 0} {
		f.write(func(tx *Tx) error {
			for len(live) < target {
				end := NodeID(r.IntN(neighbours))
				if round%2 == 0 && len(live)%2 == 0 {
					end = neighbours - 1 // in order
				}
				id, err := tx.CreateRel(0, end, TypeID(r.IntN(4)/3), nil)
				check(t, err)
				live = append(live, id)
			}
			r.Shuffle(len(live), func(i, j int) { live[i], live[j] = live[j], live[i] })
			for ; len(live) > target; live = live[1:] {
				check(t, tx.DeleteRel(live[0]))
			}
			return nil
		})
		s := state{g: f.graph()}
		for _, id := range live {
			if _, end, typ := s.g.RelEnds(id); typ == f.r {
				s.want = append(s.want, Edge{end, id})
			}
		}
		slices.SortFunc(s.want, func(a, b Edge) int { return cmp.Compare(a.rank(), b.rank()) })
		f.commits.scattered = minScattered
		equal(t, "compacted", f.Compact(&guard.Guard{}), true)
		states = append(states, s, state{rebuild(t, s.g).graph(), s.want}, state{f.graph(), s.want})
	}
	for _, s := range states {
		check(t, s.g.Verify())
		equal(t, "degree", s.g.Degree(0, Out, f.r), len(s.want))
		for from := NodeID(0); from <= neighbours; from += 25 {
			want := slices.DeleteFunc(slices.Clone(s.want), func(e Edge) bool { return e.Node < from })
			equalSlices(t, "edges", edgesFrom(s.g, 0, f.r, from), want)
		}
	}
	built := rebuild(t, states[6].g)
	built.write(func(tx *Tx) error { return errors.Join(built.link(0, 299)(tx), tx.DeleteNode(0, true)) })
	equal(t, "relationships after DETACH DELETE", built.graph().RelCount(), 0)
	built.checkIdle()
}

func TestSeeksAgreeWithScans(t *testing.T) {
	f, r := newFixture(t, Options{}), rand.New(rand.NewPCG(1, 0))
	f.write(index(rangeAX))
	random := func() types.Value {
		if r.IntN(3) == 0 {
			return types.Int(r.Int64N(20))
		}
		return types.String("aaaaaaaaaaaaaaaaaaaaaaaa"[:r.IntN(24)] + []string{"", "\x00", "b"}[r.IntN(3)])
	}
	for range 300 {
		f.write(f.create(random()))
	}
	g := f.graph()
	keyOf := func(id NodeID) []byte { return types.AppendKey(nil, g.NodeProp(id, f.x)) }
	sorted := slices.SortedStableFunc(g.Nodes(), func(a, b NodeID) int { return bytes.Compare(keyOf(a), keyOf(b)) })
	var got []NodeID
	visit := func(id uint32) bool { got = append(got, NodeID(id)); return true }
	expect := func(what string, keep func(key []byte) bool) {
		equalSlices(t, what, got, slices.DeleteFunc(slices.Clone(sorted), func(id NodeID) bool { return !keep(keyOf(id)) }))
		got = nil
	}
	absent := &Index{Tokens: []uint32{uint32(f.a)}, Keys: []KeyID{f.x}}
	for i := range 300 {
		ix, lo, hi := g.Schema().Index("range"), types.AppendKey(nil, random()), types.AppendKey(nil, random())
		if i%7 == 0 {
			ix = absent
		}
		if i%5 == 0 {
			hi = nil
		}
		if g.SeekIndex(ix, lo, hi, i%2 == 0, visit); i%2 == 0 {
			slices.Reverse(got)
		}
		expect("range", func(key []byte) bool { return bytes.Compare(key, lo) >= 0 && (hi == nil || bytes.Compare(key, hi) < 0) })
		prefix := lo[:r.IntN(len(lo)+1)]
		g.SeekPrefix(ix, prefix, visit)
		expect("prefix", func(key []byte) bool { return bytes.HasPrefix(key, prefix) })
	}
}

func TestReadsDoNotAllocate(t *testing.T) {
	f := newFixture(t, Options{})
	f.write(index(rangeAX))
	n := f.node(1)
	f.write(func(tx *Tx) error {
		for range 2 * maxRun {
			check(t, f.link(n, n)(tx))
		}
		return nil
	})
	key, found := types.AppendKey(nil, types.Int(1)), 0
	allocs := testing.AllocsPerRun(10, func() {
		pin := f.Pin()
		defer pin.Release()
		g := pin.Graph()
		visit := func(id uint32) bool {
			edges, _ := g.Edges(NodeID(id), Out, g.Names().Type("R"))
			found += len(edges) * int(g.NodeProp(NodeID(id), f.x).Int())
			return true
		}
		g.SeekPrefix(g.Schema().Index("range"), key, visit)
		g.SeekIndex(g.Schema().Index("range"), key, nil, true, visit)
	})
	equal(t, "allocations", allocs, 0)
	equal(t, "found", found > 0, true)
}

func TestVerifyFindsDamage(t *testing.T) {
	for name, damage := range map[string]func(f *fixture, g *Graph){
		"node count": func(_ *fixture, g *Graph) { g.nodeCount++ },
		"members":    func(f *fixture, g *Graph) { g.editLabel(f.b).members.add(g.owner, 0) },
		"end count":  func(f *fixture, g *Graph) { g.countEnds(f.b, f.s, In, 1) },
		"edge":       func(_ *fixture, g *Graph) { g.adjacency.edit(g.owner, 0)[In] = nil },
		"index":      func(_ *fixture, g *Graph) { g.nodes.edit(g.owner, 0).props = blob{} },
	} {
		f := newFixture(t, Options{})
		f.write(index(rangeAX))
		f.write(f.link(f.node(1), 0))
		fork := f.graph().fork()
		if damage(f, &fork); fork.Verify() == nil {
			t.Errorf("damage to %s went unseen", name)
		}
	}
}
