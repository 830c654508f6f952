package exec

import (
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// shortcut makes a counter that lists no rows, or that falls back on one that does.
type shortcut func(m *machine, listed counter) counter

func (c *compiler) countShortcut(body planner.Pipeline, weights []*planner.Symbol) shortcut {
	if len(body) == 0 || !c.plan.Allows(planner.FactorizeCounts) {
		return nil
	}
	if e, ok := body[0].(*planner.Expand); ok && len(body) == 1 && !e.Into {
		return c.degree(e)
	}
	scan, ok := body[0].(*planner.NodeScan)
	if !ok {
		return nil
	}
	s := c.scanner(scan)
	if len(body) == 1 {
		return func(m *machine, _ counter) counter {
			return func() (int64, error) { return int64(s.count(m.Graph)), nil }
		}
	}
	count, ok := body[1].(*planner.Count)
	if !ok || len(body) > 2 || len(weights) != 1 || count.Padded != nil || len(count.Terms) != 1 || len(count.Terms[0].Body) != 1 {
		return nil
	}
	if e, ok := count.Terms[0].Body[0].(*planner.Expand); ok && e.From == scan.Node && !e.Into && len(e.Unique) == 0 {
		return c.relCount(s, e)
	}
	return nil
}

// relCount counts the relationships of all nodes of a scan from the graph's counts.
func (c *compiler) relCount(s scanner, op *planner.Expand) shortcut {
	r, check := c.route(op.Route), c.labelCheck(op.Labels)
	return func(m *machine, listed counter) counter {
		labels := check
		return func() (int64, error) {
			g := m.Graph
			if labels.prepare(m, &r); len(labels.needed) > 0 || r.undirected() && hasLoops(g, &r) || r.types == nil && s.labelled {
				return listed()
			}
			total := 0
			for _, d := range r.directions {
				if r.types == nil {
					total += g.RelCount()
				}
				for _, t := range r.types {
					if s.labelled {
						total += g.EndCount(s.label, t, d)
					} else {
						total += g.TypeCount(t)
					}
				}
			}
			return int64(total), nil
		}
	}
}

// hasLoops reports whether a relationship on the route may join a node to itself.
func hasLoops(g *storage.Graph, r *route) bool {
	for _, t := range r.types {
		if g.LoopCount(t) > 0 {
			return true
		}
	}
	return r.types == nil
}

// degree counts the rows of an Expand from the lengths of the node's runs.
func (c *compiler) degree(op *planner.Expand) shortcut {
	r, check := c.route(op.Route), c.labelCheck(op.Labels)
	return func(m *machine, listed counter) counter {
		d := &degree{m: m, op: op, route: r, labels: check, listed: listed}
		return d.count
	}
}

type degree struct {
	m      *machine
	op     *planner.Expand
	route  route
	labels labelCheck
	listed counter
	loops  bool // in the version that labels was prepared for
	cursor cursor
}

func (d *degree) count() (int64, error) {
	m, g := d.m, d.m.Graph
	from, ok := storedNode(m.row[d.op.From.ID])
	if !ok {
		return 0, nil
	}
	if d.labels.version != m.version {
		d.labels.prepare(m, &d.route)
		d.loops = d.route.undirected() && hasLoops(g, &d.route)
	}
	if len(d.labels.needed) > 0 {
		return d.listed()
	}
	total := d.route.runLength(g, from)
	if d.loops {
		for d.cursor.startInto(g, &d.route, from, from); d.cursor.next(); {
			total -= len(d.cursor.edges)
		}
	}
	for i := range d.op.Unique {
		u := &d.op.Unique[i]
		if u.Start == nil {
			return d.listed()
		}
		if d.includes(from, u) {
			total--
		}
	}
	return int64(total), nil
}

// includes reports whether a used relationship is one of a node's on the route.
func (d *degree) includes(n types.NodeID, u *planner.Used) bool {
	row := d.m.row
	rel, start, end := row[u.Rel.ID], row[u.Start.ID].NodeID(), row[u.End.ID].NodeID()
	if start != n && end != n || !d.route.allows(rel.RelType()) {
		return false
	}
	if d.route.undirected() {
		return true
	}
	if !u.Directed {
		start, end, _ = d.m.Graph.RelEnds(rel.RelID())
	}
	if d.route.directions[0] == storage.Out {
		return start == n
	}
	return end == n
}
