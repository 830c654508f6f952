package exec

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// route is a compiled planner.Route.
type route struct {
	directions []storage.Direction
	types      []types.TypeID // nil for all
}

func (c *compiler) route(r planner.Route) route {
	compiled := route{types: resolveAll(r.Types, c.names.Type)}
	if r.Direction != ast.Incoming {
		compiled.directions = append(compiled.directions, storage.Out)
	}
	if r.Direction != ast.Outgoing {
		compiled.directions = append(compiled.directions, storage.In)
	}
	return compiled
}

func (r *route) undirected() bool { return len(r.directions) == 2 }

func (r *route) reversed() route {
	if r.undirected() {
		return *r
	}
	return route{directions: []storage.Direction{r.directions[0].Reverse()}, types: r.types}
}

func (r *route) allows(t types.TypeID) bool { return r.types == nil || slices.Contains(r.types, t) }

// runLength returns the size of a node's runs on the route, in which an undirected
// loop stands twice.
func (r *route) runLength(g *storage.Graph, n types.NodeID) int {
	total := 0
	for _, d := range r.directions {
		if r.types == nil {
			total += g.TotalDegree(n, d)
		}
		for _, t := range r.types {
			total += g.Degree(n, d, t)
		}
	}
	return total
}

// cursor walks one node's relationships on a route, a sorted run at a time. Its
// edges are valid until the graph is next written.
type cursor struct {
	route *route
	g     *storage.Graph
	node  types.NodeID
	// only, with into, is the one neighbour that is wanted.
	only types.NodeID
	into bool

	edges []storage.Edge
	typ   types.TypeID
	// repeatsLoops is set on the second direction of an undirected route, where the
	// caller must skip the edges that lead back to node.
	repeatsLoops bool

	direction int // index of the next direction
	dir       storage.Direction
	types     []types.TypeID // those left in this direction
	more      bool
	buffer    []types.TypeID
}

func (c *cursor) start(g *storage.Graph, r *route, n types.NodeID) {
	c.g, c.route, c.node, c.into = g, r, n, false
	c.direction, c.types, c.more = 0, nil, false
}

// startInto is start for only the relationships that lead to one node.
func (c *cursor) startInto(g *storage.Graph, r *route, n, to types.NodeID) {
	c.start(g, r, n)
	c.only, c.into = to, true
}

// next moves to the next run that is not empty.
func (c *cursor) next() bool {
	for {
		switch {
		case c.more:
			c.edges, c.more = c.g.EdgesAfter(c.node, c.dir, c.typ, c.edges[len(c.edges)-1])
		case len(c.types) == 0:
			if !c.nextDirection() {
				return false
			}
			continue
		case c.into:
			c.typ, c.types = c.types[0], c.types[1:]
			c.edges, c.more = c.g.EdgesFrom(c.node, c.dir, c.typ, c.only)
		default:
			c.typ, c.types = c.types[0], c.types[1:]
			c.edges, c.more = c.g.Edges(c.node, c.dir, c.typ)
		}
		if c.into {
			c.keepOnly()
		}
		if len(c.edges) > 0 {
			return true
		}
	}
}

func (c *cursor) nextDirection() bool {
	c.repeatsLoops = c.direction == 1
	if c.direction == len(c.route.directions) || c.repeatsLoops && c.into && c.only == c.node {
		return false
	}
	c.dir = c.route.directions[c.direction]
	c.direction++
	if c.types = c.route.types; c.types == nil {
		c.buffer = c.g.EdgeTypes(c.node, c.dir, c.buffer[:0])
		c.types = c.buffer
	}
	return true
}

func (c *cursor) keepOnly() {
	for i, e := range c.edges {
		if e.Node != c.only {
			c.edges, c.more = c.edges[:i], false
			return
		}
	}
}

// skips reports whether an edge of the current run was already in an earlier one.
func (c *cursor) skips(e storage.Edge) bool { return c.repeatsLoops && e.Node == c.node }

// usedRels holds the relationships that the current row's pattern has taken.
type usedRels struct {
	slots []int
	ids   []types.RelID
}

func newUsedRels(used []planner.Used) usedRels {
	var u usedRels
	for _, rel := range used {
		u.slots = append(u.slots, rel.Rel.ID)
	}
	return u
}

func (u *usedRels) load(row []types.Value) {
	if len(u.slots) > 0 {
		u.reload(row)
	}
}

func (u *usedRels) reload(row []types.Value) {
	u.ids = u.ids[:0]
	for _, slot := range u.slots {
		v := row[slot]
		if v.Kind() == types.KindRel {
			u.ids = append(u.ids, v.RelID())
			continue
		}
		for _, rel := range v.Items() {
			u.ids = append(u.ids, rel.RelID())
		}
	}
}

func (u *usedRels) has(id types.RelID) bool { return slices.Contains(u.ids, id) }

// labelCheck tests the labels of the nodes that a route leads to, leaving out those
// that the graph's counts show all such nodes to have.
type labelCheck struct {
	all, needed []types.LabelID
	trust       bool
	version     uint64
}

func (c *compiler) labelCheck(labels []string) labelCheck {
	return labelCheck{all: resolveAll(labels, c.names.Label), trust: c.plan.Allows(planner.TrustCounts)}
}

// prepare works out the labels to test in the machine's graph.
func (l *labelCheck) prepare(m *machine, r *route) {
	if l.version != m.version {
		l.choose(m, r)
	}
}

func (l *labelCheck) choose(m *machine, r *route) {
	l.version, l.needed = m.version, l.needed[:0]
	for _, label := range l.all {
		if !l.trust || m.tx != nil || !alwaysReaches(m.Graph, r, label) {
			l.needed = append(l.needed, label)
		}
	}
}

func alwaysReaches(g *storage.Graph, r *route, label types.LabelID) bool {
	for _, t := range r.types {
		for _, d := range r.directions {
			if g.EndCount(label, t, d.Reverse()) != g.TypeCount(t) {
				return false
			}
		}
	}
	return r.types != nil || g.LabelCount(label) == g.NodeCount()
}

func (l *labelCheck) passes(g *storage.Graph, n types.NodeID) bool {
	for _, label := range l.needed {
		if !g.HasLabel(n, label) {
			return false
		}
	}
	return true
}

// keep returns the edges that lead to nodes that pass. It may write to buffer, which may be edges.
func (l *labelCheck) keep(g *storage.Graph, edges, buffer []storage.Edge) []storage.Edge {
	for _, label := range l.needed {
		buffer = g.EdgesToLabel(label, edges, buffer)
		edges = buffer
	}
	return edges
}
