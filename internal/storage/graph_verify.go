package storage

import (
	"errors"
	"fmt"
	"maps"

	"graphd/internal/guard"
)

// Verify checks that the adjacency, counts and ordered indexes of a committed graph match
// its records, and that its constraints hold. It reads the whole graph.
func (g *Graph) Verify() error {
	for _, check := range []func() error{g.verifyNodes, g.verifyRels, g.verifyAdjacency, g.verifySchema} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (g *Graph) verifyProps(isRel bool, id uint32) error {
	keyLimit, err := g.entity(isRel, id).props.validate()
	if err == nil && keyLimit > uint64(len(g.names.Keys())) {
		err = notInterned("property key", uint32(keyLimit-1))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", entityName(isRel, id), err)
	}
	return nil
}

func (g *Graph) verifyNodes() error {
	nodes, members := 0, make([]int, len(g.labels))
	for id := range g.Nodes() {
		nodes++
		if err := g.verifyProps(false, uint32(id)); err != nil {
			return err
		}
		for _, l := range g.NodeLabels(id) {
			if !g.HasLabel(id, l) {
				return fmt.Errorf("node %d is not among the members of its label %d", id, l)
			}
			members[l]++
		}
	}
	if nodes != g.nodeCount {
		return fmt.Errorf("%d nodes are counted as %d", nodes, g.nodeCount)
	}
	for l, want := range members {
		listed := 0
		if want > 0 || g.labels[l] != nil {
			g.visitToken(false, uint32(l), func(uint32) bool { listed++; return true })
		}
		if count := g.LabelCount(LabelID(l)); listed != want || count != want {
			return fmt.Errorf("label %d has %d nodes, but lists %d and counts %d", l, want, listed, count)
		}
	}
	return nil
}

// endKey names one result of EndCount.
type endKey struct {
	label LabelID
	typ   TypeID
	dir   Direction
}

func (g *Graph) verifyRels() error {
	rels, byType := 0, make([]typeCounts, len(g.names.Types()))
	for id := range g.Rels() {
		r := g.rel(id)
		if !g.NodeExists(r.start) || !g.NodeExists(r.end) {
			return g.danglingError()
		}
		if err := g.verifyProps(true, uint32(id)); err != nil {
			return err
		}
		if !g.isMarked(id, r.typ()) {
			return fmt.Errorf("a scan of its type would miss relationship %d", id)
		}
		rels++
		byType[r.typ()].all++
		if r.start == r.end {
			byType[r.typ()].loops++
		}
	}
	if rels != g.relCount {
		return fmt.Errorf("%d relationships are counted as %d", rels, g.relCount)
	}
	for t, want := range byType {
		if g.TypeCount(TypeID(t)) != int(want.all) || g.LoopCount(TypeID(t)) != int(want.loops) {
			return fmt.Errorf("the counts of type %d are wrong", t)
		}
	}
	return nil
}

// verifyAdjacency checks that each edge is a relationship, in its place. As no edge repeats,
// the totals then show that each relationship is an edge.
func (g *Graph) verifyAdjacency() error {
	ends, total := map[endKey]int{}, 0
	for id := range NodeID(g.nodeLimit) {
		for dir := Out; dir <= In; dir++ {
			if err := g.verifyRun(id, dir); err != nil {
				return fmt.Errorf("node %d, direction %d: %w", id, dir, err)
			}
			total += g.TotalDegree(id, dir)
			for _, s := range g.run(id, dir).spans() {
				for _, l := range g.NodeLabels(id) {
					ends[endKey{l, s.typ, dir}] += int(s.count)
				}
			}
		}
	}
	if total != 2*g.relCount {
		return fmt.Errorf("%d relationships have %d edges", g.relCount, total)
	}
	if !maps.Equal(ends, g.countedEnds()) {
		return errors.New("the counts of relationships by label are wrong")
	}
	return nil
}

func (g *Graph) countedEnds() map[endKey]int {
	ends := map[endKey]int{}
	for l, data := range g.labels {
		if data == nil {
			continue
		}
		for _, e := range data.ends {
			for dir := Out; dir <= In; dir++ {
				if count := g.EndCount(LabelID(l), e.typ, dir); count != 0 {
					ends[endKey{LabelID(l), e.typ, dir}] = count
				}
			}
		}
	}
	return ends
}

func (g *Graph) verifyRun(id NodeID, dir Direction) error {
	spans, degree := g.run(id, dir).spans(), 0
	for i, s := range spans {
		if s.count == 0 || i > 0 && spans[i-1].typ >= s.typ {
			return errors.New("types are empty or out of order")
		}
		if err := g.verifySpan(id, dir, s); err != nil {
			return err
		}
		degree += int(s.count)
	}
	if degree != g.TotalDegree(id, dir) {
		return errors.New("the total degree is wrong")
	}
	return nil
}

func (g *Graph) verifySpan(id NodeID, dir Direction, s span) error {
	count, last := uint32(0), Edge{}
	for edges, more := g.Edges(id, dir, s.typ); ; edges, more = g.EdgesAfter(id, dir, s.typ, last) {
		for _, e := range edges {
			r := g.rel(e.Rel)
			if near, far := r.ends(dir); !r.exists() || r.typ() != s.typ || near != id || far != e.Node {
				return fmt.Errorf("the edge of relationship %d does not match its record", e.Rel)
			}
			if count > 0 && last.rank() >= e.rank() {
				return errors.New("edges are out of order")
			}
			count, last = count+1, e
		}
		if !more {
			break
		}
	}
	if count != s.count {
		return fmt.Errorf("%d edges of type %d are counted as %d", count, s.typ, s.count)
	}
	return nil
}

func (g *Graph) verifySchema() error {
	for i, ix := range g.schema.Indexes {
		data := g.indexes[i]
		if data.def != ix {
			return fmt.Errorf("index %q has another's content", ix.Name)
		}
		if !ix.Kind.Ordered() {
			continue
		}
		if err := g.verifyOrdered(data); err != nil {
			return err
		}
	}
	for i, c := range g.schema.Constraints {
		if g.countBreaches(c, &guard.Guard{}) != g.breaches[i] {
			return fmt.Errorf("constraint %q counts its breaches wrongly", c.Name)
		}
	}
	if err := g.schema.checkOwners(); err != nil {
		return err
	}
	if v := g.violated(); v != nil {
		return errors.New(v.onCreate)
	}
	return nil
}

// verifyOrdered checks that each entry is an entity's, in its place. As no entry repeats, the
// totals then show that each entity has one.
func (g *Graph) verifyOrdered(data *indexData) error {
	ix, covered, distinct, sound := data.def, 0, 0, true
	for _, e := range g.entitiesWith(ix.OnRels, ix.Tokens...) {
		covered += oneIf(ix.covers(e))
	}
	var key []byte
	var last entry
	data.entries.Scan(func(e entry) bool {
		owner := g.entity(ix.OnRels, e.id)
		if sound = ix.covers(owner) && (distinct == 0 || lessEntry(last, e)); sound {
			key = ix.appendKey(key[:0], owner)
			sound = compareKeys(e, probe(key, e.id)) == 0
		}
		distinct, last = distinct+oneIf(distinct == 0 || compareKeys(last, e) != 0), e
		return sound
	})
	switch {
	case !sound || covered != data.entries.Len():
		return fmt.Errorf("index %q does not match the records", ix.Name)
	case distinct != data.distinct:
		return fmt.Errorf("index %q counts its keys wrongly", ix.Name)
	}
	return nil
}
