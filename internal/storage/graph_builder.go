package storage

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
)

// Builder makes a database from nodes and relationships whose ids are given, many times
// faster than transactions do. It belongs to one goroutine, and checks all its input.
type Builder struct {
	opts       Options
	graph      *Graph
	schema     []byte
	blobs      blobMaker
	lastLabels *labelSet
}

// NewBuilder returns a Builder of an empty database.
func NewBuilder(opts Options) *Builder { return &Builder{opts: opts, graph: emptyGraph(opts)} }

// Names returns the names of the new database. Ids are given from 0 in the order of
// interning, so interning another database's names in order reproduces its ids.
func (b *Builder) Names() *Names { return b.graph.names }

// AddNode adds a node. Labels may come in any order. Neither they nor props are kept.
func (b *Builder) AddNode(id NodeID, labels []LabelID, props Props) error {
	g := b.graph
	if uint32(id) == noID || g.NodeExists(id) {
		return fmt.Errorf("node id %d is taken", id)
	}
	if b.lastLabels == nil || !slices.Equal(b.lastLabels.ids, labels) {
		set, err := g.names.checkedLabelSet(labels)
		if err != nil {
			return fmt.Errorf("node %d: %w", id, err)
		}
		b.lastLabels = set
	}
	stored, err := b.store(props)
	if err != nil {
		return fmt.Errorf("node %d: %w", id, err)
	}
	*g.nodes.edit(g.owner, uint32(id)) = nodeRecord{props: stored, labels: b.lastLabels}
	g.nodeCount++
	g.nodeLimit = max(g.nodeLimit, uint32(id)+1)
	return nil
}

// AddRel adds a relationship, whose ends must be added before Finish. props is not kept.
func (b *Builder) AddRel(id RelID, start, end NodeID, t TypeID, props Props) error {
	g := b.graph
	if uint32(id) == noID || g.RelExists(id) {
		return fmt.Errorf("relationship id %d is taken", id)
	}
	if !g.names.types.has(uint32(t)) {
		return fmt.Errorf("relationship %d: %w", id, notInterned("relationship type", uint32(t)))
	}
	if props != "" {
		stored, err := b.store(props)
		if err != nil {
			return fmt.Errorf("relationship %d: %w", id, err)
		}
		g.relProps.edit(g.owner, uint32(id/relGroup))[id%relGroup] = stored
	}
	r := newRelRecord(start, end, t)
	g.putRel(id, r)
	g.countType(r, 1)
	return nil
}

func (b *Builder) store(props Props) (blob, error) {
	keyLimit, err := props.validate(false)
	switch {
	case err != nil:
		return blob{}, err
	case keyLimit > uint64(len(b.graph.names.Keys())):
		return blob{}, notInterned("property key", uint32(keyLimit-1))
	}
	return b.blobs.add(props), nil
}

// SetSchema gives the database the indexes and constraints of a Graph.SchemaRecord, in
// place of the two lookup indexes that a new database has.
func (b *Builder) SetSchema(record []byte) { b.schema = append([]byte{}, record...) }

// Finish builds adjacency, counts and indexes, checks the constraints, and returns the
// database as it is after commit seq. The Builder must not be used again.
func (b *Builder) Finish(seq uint64) (*DB, error) {
	g := b.graph
	b.graph = nil
	if err := g.linkAll(); err != nil {
		return nil, err
	}
	for id := range g.Nodes() {
		g.countLabels(id, g.node(id).labels, nil, 1)
	}
	if b.schema == nil {
		g.addDefaultIndexes()
	} else if err := g.applyRecord(b.schema, &translation{}); err != nil {
		return nil, fmt.Errorf("schema: %w", err)
	}
	return newDB(b.opts, &version{graph: g.freeze(), seq: seq}), nil
}

// eachRel calls visit for every relationship, in order of id.
func (g *Graph) eachRel(visit func(RelID, relRecord)) {
	const perPage = pageSize * relGroup
	for first := uint64(0); first < uint64(g.relLimit); first += perPage {
		p := g.rels.page(uint32(first / relGroup))
		if p == nil {
			continue
		}
		for i := range RelID(perPage) {
			if r := p.items[i/relGroup][i%relGroup]; r.exists() {
				visit(RelID(first)+i, r)
			}
		}
	}
}

// linkAll builds the adjacency of a graph that has none, each direction on its own core.
func (g *Graph) linkAll() error {
	if g.relCount == 0 {
		return nil
	}
	for id := range g.Nodes() {
		g.adjacency.edit(g.owner, uint32(id)) // so that link adds no page
	}
	var errs [2]error
	var wg sync.WaitGroup
	for dir := Out; dir <= In; dir++ {
		wg.Go(func() { errs[dir] = g.link(dir) })
	}
	wg.Wait()
	return cmp.Or(errs[Out], errs[In])
}

// ends returns the node that has r in direction dir, and the other end.
func (r relRecord) ends(dir Direction) (near, far NodeID) {
	if dir == Out {
		return r.start, r.end
	}
	return r.end, r.start
}

type typedEdge struct {
	typ TypeID
	Edge
}

// bucketSize nodes have their edges sorted together.
const bucketSize = 1 << 12

// link builds the runs of one direction by a counting sort of the relationships, first into
// buckets of nodes and then within each. Either step writes to few enough places to stay in
// the cache; a single step would miss it once for every relationship.
func (g *Graph) link(dir Direction) error {
	beyond := g.nodeLimit/bucketSize + 1
	next := make([]uint32, beyond+1)
	g.eachRel(func(_ RelID, r relRecord) {
		near, _ := r.ends(dir)
		next[min(uint32(near)/bucketSize, beyond)]++
	})
	if next[beyond] > 0 {
		return g.danglingError()
	}
	total := countsToStarts(next)
	edges, places := make([]typedEdge, total), make([]uint16, total)
	g.eachRel(func(id RelID, r relRecord) {
		near, far := r.ends(dir)
		at := &next[near/bucketSize]
		edges[*at], places[*at] = typedEdge{r.typ(), Edge{far, id}}, uint16(near%bucketSize)
		*at++
	})
	l, start := linker{graph: g, dir: dir, maker: runMaker{owner: g.owner}}, uint32(0)
	for bucket, end := range next {
		if end > start && !l.linkBucket(NodeID(bucket)*bucketSize, edges[start:end], places[start:end]) {
			return g.danglingError()
		}
		start = end
	}
	return nil
}

// countsToStarts replaces each count by the sum of those before it, and returns the sum of all.
func countsToStarts(counts []uint32) (total uint32) {
	for i, count := range counts {
		counts[i], total = total, total+count
	}
	return total
}

// linker holds what the buckets of one direction share.
type linker struct {
	graph  *Graph
	dir    Direction
	maker  runMaker
	sorted []typedEdge
}

// linkBucket gives edges[i] to node first+places[i], and reports whether all those nodes exist.
func (l *linker) linkBucket(first NodeID, edges []typedEdge, places []uint16) bool {
	var next [bucketSize]uint32
	for _, place := range places {
		next[place]++
	}
	countsToStarts(next[:])
	l.sorted = slices.Grow(l.sorted[:0], len(edges))[:len(edges)]
	for i, place := range places {
		l.sorted[next[place]] = edges[i]
		next[place]++
	}
	start := uint32(0)
	for place, end := range &next {
		if id := first + NodeID(place); end > start {
			if !l.graph.NodeExists(id) {
				return false
			}
			l.graph.adjacency.at(uint32(id))[l.dir] = l.maker.build(l.sorted[start:end])
		}
		start = end
	}
	return true
}

func (g *Graph) danglingError() error {
	for id := range g.Rels() {
		if r := g.rel(id); !g.NodeExists(r.start) || !g.NodeExists(r.end) {
			return fmt.Errorf("relationship %d joins nodes %d and %d, which do not both exist", id, r.start, r.end)
		}
	}
	return nil
}
