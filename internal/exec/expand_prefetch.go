package exec

import (
	"slices"

	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

const (
	// fetchTogether is how many edges a prefetcher should be given at a time.
	fetchTogether = 64
	deepestFetch  = 3
)

// prefetcher fetches what later operators will read of some edges, all at once. One at a time,
// each would wait for memory by itself. It changes nothing but the processor's cache.
type prefetcher struct {
	nodes, rels propertyReads
	directions  []storage.Direction
	// deeper has the later steps that have too few edges each to fetch for themselves.
	deeper []deepStep
	depth  int
}

type deepStep struct {
	route route
	*prefetcher
}

// propertyReads is the properties that are read of one kind of entity.
type propertyReads struct {
	any, inOrder bool
	columns      []*storage.Column // nil unless they all have one
}

// prefetcher returns nil if there is nothing to fetch.
func (c *compiler) prefetcher(node, rel planner.Uses, depth int) *prefetcher {
	if !node.Any() && !rel.Any() {
		return nil
	}
	l := &prefetcher{nodes: c.propertyReads(node.Keys, false), rels: c.propertyReads(rel.Keys, true), depth: depth}
	for _, step := range node.Steps {
		r := c.route(step.Route)
		for _, d := range r.directions {
			if !slices.Contains(l.directions, d) {
				l.directions = append(l.directions, d)
			}
		}
		if depth+1 < deepestFetch && step.Narrow {
			if next := c.prefetcher(step.OfTo, step.OfRel, depth+1); next != nil {
				l.deeper = append(l.deeper, deepStep{r, next})
			}
		}
	}
	return l
}

// scanPrefetcher is for entities that come in order of id. So do their columns and, mostly,
// their runs, which the processor fetches by itself.
func (c *compiler) scanPrefetcher(uses planner.Uses, isRel bool) *prefetcher {
	l := c.entityPrefetcher(uses, isRel)
	if l != nil {
		l.directions, l.nodes.inOrder, l.rels.inOrder = nil, true, true
	}
	return l
}

func (c *compiler) entityPrefetcher(uses planner.Uses, isRel bool) *prefetcher {
	if isRel {
		return c.prefetcher(planner.Uses{}, uses, 0)
	}
	return c.prefetcher(uses, planner.Uses{}, 0)
}

func (c *compiler) propertyReads(keys []string, ofRels bool) propertyReads {
	const mostColumns = 3 // beyond which one look at the record is cheaper
	r := propertyReads{any: len(keys) > 0}
	if len(keys) <= mostColumns {
		r.columns, _ = c.columns(keys, ofRels)
	}
	return r
}

// prefetchState is a machine's room for its prefetchers.
type prefetchState struct {
	nodes   []storage.Edge
	edges   [deepestFetch][]storage.Edge
	touched byte // so that the loads are not optimised away
}

func (l *prefetcher) fetch(m *machine, edges []storage.Edge) {
	if l != nil && len(edges) > 1 {
		l.fetchAll(m, edges)
	}
}

// fetchIDs is fetch for ids, of nodes or of relationships.
func (l *prefetcher) fetchIDs(m *machine, ids []uint32) {
	if l == nil || len(ids) < 2 {
		return
	}
	f := &m.prefetchState
	f.nodes = f.nodes[:0]
	for _, id := range ids {
		f.nodes = append(f.nodes, storage.Edge{Node: types.NodeID(id), Rel: types.RelID(id)})
	}
	l.fetch(m, f.nodes)
}

// fetchRuns fetches the relationships of some nodes.
func (m *machine) fetchRuns(nodes []types.NodeID, r *route) {
	(&prefetcher{directions: r.directions}).fetchIDs(m, storage.Numbers(nodes))
}

func (l *prefetcher) fetchAll(m *machine, edges []storage.Edge) {
	const mostEach = 8 // a longer run fetches the rest for itself
	g, f := m.Graph, &m.prefetchState
	if l.nodes.any {
		f.touched += l.nodes.fetch(g, edges, false)
	}
	if l.rels.any {
		f.touched += l.rels.fetch(g, edges, true)
	}
	if l.directions != nil {
		f.touched += g.PrefetchAdjacency(edges, l.directions)
	}
	for _, step := range l.deeper {
		next := f.edges[l.depth][:0]
		for _, d := range step.route.directions {
			for _, t := range step.route.types {
				next = g.AppendFirstEdges(next, edges, d, t, mostEach)
			}
		}
		f.edges[l.depth] = next
		step.fetch(m, next)
	}
}

func (r *propertyReads) fetch(g *storage.Graph, edges []storage.Edge, ofRels bool) (touched byte) {
	needsRecords, sample := r.columns == nil, edges
	if r.inOrder {
		sample = edges[:1]
	}
	for _, column := range r.columns {
		sum, ok := column.Prefetch(g, sample)
		touched, needsRecords = touched+sum, needsRecords || !ok
	}
	if needsRecords {
		touched += g.PrefetchProps(edges, ofRels)
	}
	return touched
}
