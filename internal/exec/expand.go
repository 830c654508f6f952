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
	ahead         *prefetcher
	common        []storage.Edge
}

func (c *compiler) expand(op *planner.Expand) operator {
	r, labels, ahead := c.route(op.Route), c.labelCheck(op.Labels), c.prefetcher(op.OfTo, op.OfRel, 0)
	var near route
	if op.Near != nil {
		near = c.route(op.Near.Route)
	}
	return func(m *machine, next step) stage {
		x := &expander{
			m: m, next: next, route: r, labels: labels, used: newUsedRels(op.Unique), ahead: ahead,
			from: &m.row[op.From.ID], rel: &m.row[op.Rel.ID], to: &m.row[op.To.ID],
		}
		switch {
		case op.Into:
			return stage{push: x.into}
		case op.Near != nil:
			n := &neighbours{m: m, route: near}
			return stage{push: func() error { return x.near(n, m.row[op.Near.From.ID]) }}
		case op.Once:
			o := &firstVisits{expander: x, scope: newWatch(op.Scope)}
			return stage{open: o.forget, push: o.push}
		case len(r.types) == 1:
			return stage{push: x.ofOneType}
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

// ofOneType is all without a cursor, which costs as much as a short run does.
func (x *expander) ofOneType() error {
	from, ok := x.begin()
	if !ok {
		return nil
	}
	g, t, skipped := x.m.Graph, x.route.types[0], noNode
	for _, d := range x.route.directions {
		edges, more := g.Edges(from, d, t)
		for len(edges) > 0 {
			if err := x.emitRun(edges, t, skipped, nil); err != nil {
				return err
			}
			if !more {
				break
			}
			edges, more = g.EdgesAfter(from, d, t, edges[len(edges)-1])
		}
		skipped = from
	}
	return nil
}

// noNode is an id that no node has.
const noNode = ^types.NodeID(0)

// emit passes on the cursor's edges; if among is not nil, only those to its members.
func (x *expander) emit(among *nodeSet) error {
	for c := &x.cursor; c.next(); {
		skipped := noNode
		if c.repeatsLoops {
			skipped = c.node
		}
		if err := x.emitRun(c.edges, c.typ, skipped, among); err != nil {
			return err
		}
	}
	return nil
}

func (x *expander) emitRun(edges []storage.Edge, t types.TypeID, skipped types.NodeID, among *nodeSet) error {
	walked := len(edges)
	if among != nil {
		x.common = leadingTo(among, edges, x.common)
		edges = x.common
	}
	if len(x.labels.needed) > 0 {
		x.common = x.labels.keep(x.m.Graph, edges, x.common)
		edges = x.common
	}
	for i, e := range edges {
		if i%fetchTogether == 0 {
			x.ahead.fetch(x.m, edges[i:min(i+fetchTogether, len(edges))])
		}
		if e.Node == skipped || x.used.has(e.Rel) {
			continue
		}
		*x.rel, *x.to = types.Rel(e.Rel, t), types.Node(e.Node)
		if err := x.next(); err != nil {
			return err
		}
	}
	return x.m.proceed(walked)
}

// firstVisits is an expander that reaches each node once for as long as the slots
// of scope keep their values.
type firstVisits struct {
	*expander
	scope watch
	// spent holds the nodes that can lead to nothing new.
	reached, spent nodeSet
}

func (o *firstVisits) forget() error {
	o.reached.clear()
	o.spent.clear()
	return nil
}

func (o *firstVisits) push() error {
	if o.scope.changed(o.m.row) {
		o.reached.clear()
		o.spent.clear()
	}
	if from, ok := storedNode(*o.from); !ok || o.spent.has(from) {
		return nil
	}
	from, _ := o.begin()
	c, g, spent, walked := &o.cursor, o.m.Graph, true, 0
	for c.start(g, &o.route, from); c.next(); {
		walked += len(c.edges)
		o.common = leadingOutOf(&o.reached, c.edges, o.common)
		edges := o.labels.keep(g, o.common, o.common)
		for i, e := range edges {
			if i%fetchTogether == 0 {
				o.ahead.fetch(o.m, edges[i:min(i+fetchTogether, len(edges))])
			}
			if o.reached.has(e.Node) {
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
	return o.m.proceed(walked)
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
