package exec

import (
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// expander passes on one row for each relationship of a node. It holds no rows.
type expander struct {
	m             *machine
	next          step
	from, rel, to *types.Value // slots of the row
	route         route
	labels        labelCheck
	used          usedRels
	cursor        cursor
	ahead         storage.Part
	touched       byte // for Prefetch
}

func (c *compiler) expand(op *planner.Expand) operator {
	r, labels := c.route(op.Route), c.labelCheck(op.Labels)
	var near route
	if op.Near != nil {
		near = c.route(op.Near.Route)
	}
	return func(m *machine, next step) stage {
		x := &expander{
			m: m, next: next, route: r, labels: labels, used: newUsedRels(op.Unique), ahead: op.Ahead,
			from: &m.row[op.From.ID], rel: &m.row[op.Rel.ID], to: &m.row[op.To.ID],
		}
		switch {
		case op.Into:
			return stage{push: x.into}
		case op.Near != nil:
			n := &neighbours{m: m, route: near}
			return stage{push: func() error { return x.near(n, m.row[op.Near.From.ID]) }}
		case op.Once:
			o := &firstVisits{expander: x, scope: slotsOf(op.Scope), values: make([]types.Value, len(op.Scope))}
			return stage{open: o.forget, push: o.push}
		}
		return stage{push: x.all}
	}
}

// begin prepares for the current row, and returns its node if it has one.
func (x *expander) begin() (types.NodeID, bool) {
	from, ok := storedNode(*x.from)
	if ok {
		x.labels.prepare(x.m, &x.route)
		x.used.load(x.m.row)
	}
	return from, ok
}

func (x *expander) all() error {
	from, ok := x.begin()
	if !ok {
		return nil
	}
	x.cursor.start(x.m.Graph, &x.route, from)
	return x.emit(nil)
}

func (x *expander) into() error {
	from, ok := x.begin()
	to, isNode := storedNode(*x.to)
	if !ok || !isNode {
		return nil
	}
	x.cursor.startInto(x.m.Graph, &x.route, from, to)
	return x.emit(nil)
}

// emit passes on the cursor's edges; if among is not nil, only those to its members.
func (x *expander) emit(among *nodeSet) error {
	c, g := &x.cursor, x.m.Graph
	for c.next() {
		if among == nil && x.ahead != 0 && len(c.edges) > 2 {
			x.touched += g.Prefetch(c.edges, x.ahead)
		}
		for _, e := range c.edges {
			if among != nil && !among.has(e.Node) || c.skips(e) || x.used.has(e.Rel) || !x.labels.passes(g, e.Node) {
				continue
			}
			*x.rel, *x.to = types.Rel(e.Rel, c.typ), types.Node(e.Node)
			if err := x.next(); err != nil {
				return err
			}
		}
		if err := x.m.Guard.Err(); err != nil {
			return err
		}
	}
	return nil
}

// near passes on the edges to the nodes that are neighbours of other too. It walks
// the smaller of the two neighbourhoods, and looks each node up in the larger.
func (x *expander) near(n *neighbours, other types.Value) error {
	const searchCost = 16 // of a binary search, in edges walked
	from, ok := x.begin()
	center, isNode := storedNode(other)
	if !ok || !isNode {
		return nil
	}
	g := x.m.Graph
	degree := x.route.runLength(g, from)
	among := n.of(center, degree)
	if among == nil || len(among.ids)*searchCost >= degree {
		x.cursor.start(g, &x.route, from)
		return x.emit(among)
	}
	for _, to := range among.ids {
		x.cursor.startInto(g, &x.route, from, to)
		if err := x.emit(nil); err != nil {
			return err
		}
	}
	return nil
}

// neighbours keeps the neighbours of a node as a set, once that node has been
// asked about enough to pay for it.
type neighbours struct {
	m       *machine
	route   route
	node    types.NodeID
	version uint64
	debt    int // what filling the set would still cost, beyond the work it would have saved
	filled  bool
	set     nodeSet
	cursor  cursor
}

// of returns the neighbours of a node, for the sake of so many look-ups. It
// returns nil while those are cheaper without the set.
func (n *neighbours) of(node types.NodeID, lookups int) *nodeSet {
	const lookupCost = 8 // in edges put into the set
	if node != n.node || n.version != n.m.version {
		n.node, n.version, n.filled = node, n.m.version, false
		n.debt = n.route.runLength(n.m.Graph, node)
	}
	if !n.filled {
		if n.debt -= lookups * lookupCost; n.debt > 0 {
			return nil
		}
		n.set.clear()
		for n.cursor.start(n.m.Graph, &n.route, node); n.cursor.next(); {
			for _, e := range n.cursor.edges {
				n.set.add(e.Node)
			}
		}
		n.filled = true
	}
	return &n.set
}

// firstVisits is an expander that reaches each node once for as long as the slots
// of scope keep their values.
type firstVisits struct {
	*expander
	scope  []int
	values []types.Value
	// spent holds the nodes that can lead to nothing new.
	reached, spent nodeSet
}

func (o *firstVisits) forget() error {
	o.reached.clear()
	o.spent.clear()
	return nil
}

func (o *firstVisits) push() error {
	for i, slot := range o.scope {
		if v := o.m.row[slot]; v != o.values[i] {
			o.values[i] = v
			_ = o.forget()
		}
	}
	if from, ok := storedNode(*o.from); !ok || o.spent.has(from) {
		return nil
	}
	from, _ := o.begin()
	c, g, spent := &o.cursor, o.m.Graph, true
	for c.start(g, &o.route, from); c.next(); {
		for _, e := range c.edges {
			if o.reached.has(e.Node) || !o.labels.passes(g, e.Node) {
				continue
			}
			if o.used.has(e.Rel) {
				spent = false // another way here may leave this relationship free
				continue
			}
			o.reached.add(e.Node)
			*o.to = types.Node(e.Node)
			if err := o.next(); err != nil {
				return err
			}
		}
	}
	if spent {
		o.spent.add(from)
	}
	return o.m.Guard.Err()
}

func (c *compiler) connected(op *planner.Connected) operator {
	r := c.route(op.Route)
	return func(m *machine, next step) stage {
		// The end that was bound first changes less often, whichever it is.
		sides := [2]*neighbours{{m: m, route: r}, {m: m, route: r.reversed()}}
		var last [2]types.NodeID
		var edges cursor
		linked := func(from, to types.NodeID) bool {
			ends, previous := [2]types.NodeID{from, to}, last
			last = ends
			for i, side := range sides {
				if ends[i] != previous[i] {
					continue
				}
				if set := side.of(ends[i], 1); set != nil {
					return set.has(ends[1-i])
				}
			}
			edges.startInto(m.Graph, &r, from, to)
			return edges.next()
		}
		return stage{push: func() error {
			from, hasFrom := storedNode(m.row[op.From.ID])
			to, hasTo := storedNode(m.row[op.To.ID])
			if (hasFrom && hasTo && linked(from, to)) == op.Negated {
				return nil
			}
			return next()
		}}
	}
}

func (c *compiler) relEnds(op *planner.RelEnds) operator {
	r := c.route(op.Route)
	return func(m *machine, next step) stage {
		used := newUsedRels(op.Unique)
		place := func(sym *planner.Symbol, isBound bool, node types.NodeID) bool {
			if !isBound {
				m.row[sym.ID] = types.Node(node)
			}
			return m.row[sym.ID] == types.Node(node)
		}
		return stage{push: func() error {
			rel := m.row[op.Rel.ID]
			if used.load(m.row); rel.Virtual() != nil || !r.allows(rel.RelType()) || used.has(rel.RelID()) || !m.Graph.RelExists(rel.RelID()) {
				return nil
			}
			start, end, _ := m.Graph.RelEnds(rel.RelID())
			for i, d := range r.directions {
				from, to := start, end
				if d == storage.In {
					from, to = end, start
				}
				if i == 1 && from == to || !place(op.From, op.FromBound, from) || !place(op.To, op.ToBound || op.To == op.From, to) {
					continue
				}
				if err := next(); err != nil {
					return err
				}
			}
			return nil
		}}
	}
}

func buildPath(op *planner.BuildPath) operator {
	parts := slotsOf(op.Parts)
	return func(m *machine, next step) stage {
		return stage{push: func() error {
			var rels []types.Value
			for _, slot := range parts {
				if part := m.row[slot]; part.IsList() {
					rels = append(rels, part.Items()...)
				} else {
					rels = append(rels, part)
				}
			}
			m.row[op.Path.ID] = pathFrom(m.Graph, m.row[op.Start.ID], rels)
			return next()
		}}
	}
}

func pathFrom(g *storage.Graph, first types.Value, rels []types.Value) types.Value {
	nodes := append(make([]types.Value, 0, len(rels)+1), first)
	at := first.NodeID()
	for _, rel := range rels {
		start, end, _ := g.RelEnds(rel.RelID())
		if at == start {
			at = end
		} else {
			at = start
		}
		nodes = append(nodes, types.Node(at))
	}
	return types.PathValue(&types.Path{Nodes: nodes, Rels: rels})
}
