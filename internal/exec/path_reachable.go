package exec

import (
	"slices"

	"graphd/internal/types"
)

// reach passes on, once, each node at the end of some trail.
func (t *traverser) reach(from types.NodeID) error {
	if t.op.Into && t.target != from {
		if found, err := t.bidirectionalBFS.search(from, t.target, t.longest, false); !found {
			return err
		}
		return t.emit(t.target)
	}
	if !t.op.Into {
		if err := t.spread(from); err != nil {
			return err
		}
	}
	if t.shortest > 0 {
		if found, err := t.hasCycle(from); !found {
			return err
		}
	}
	return t.emit(from)
}

// spread passes on the nodes other than from, breadth first. It takes a few nodes at
// a time, so that the memory of all of them is fetched at once.
func (t *traverser) spread(from types.NodeID) error {
	const together = 32
	t.reached.add(from)
	for i, depth := 0, 0; i < len(t.reached.ids) && depth < t.longest; depth++ {
		for levelEnd := len(t.reached.ids); i < levelEnd; {
			nodes := t.reached.ids[i:min(i+together, levelEnd)]
			i += len(nodes)
			if err := t.discover(nodes); err != nil {
				return err
			}
			if err := t.emitFound(); err != nil {
				return err
			}
		}
	}
	return nil
}

// discover leaves in t.found an edge to each new neighbour of the nodes.
func (t *traverser) discover(nodes []types.NodeID) error {
	h, g, c := &t.hops[0], t.m.Graph, &t.cursor
	t.m.fetchRuns(nodes, &h.route)
	t.found = t.found[:0]
	for _, n := range nodes {
		for c.start(g, &h.route, n); c.next(); {
			t.unseen = leadingOutOf(&t.reached, c.edges, t.unseen)
			h.ahead.fetch(t.m, t.unseen)
			for _, e := range t.unseen {
				if t.reached.has(e.Node) || t.used.has(e.Rel) {
					continue
				}
				if ok, err := h.allows(t.m, n, types.Rel(e.Rel, c.typ), e.Node); err != nil {
					return err
				} else if ok {
					t.reached.add(e.Node)
					t.found = append(t.found, e)
				}
			}
		}
	}
	return t.m.proceed(len(nodes) + len(t.found))
}

func (t *traverser) emitFound() error {
	for edges := range slices.Chunk(t.found, fetchTogether) {
		t.ahead.fetch(t.m, edges)
		for _, e := range edges {
			if err := t.emit(e.Node); err != nil {
				return err
			}
		}
		if err := t.m.proceed(len(edges)); err != nil {
			return err
		}
	}
	return nil
}

// hasCycle reports whether a trail leads from a node back to it: one relationship
// out, and a way back that avoids it.
func (t *traverser) hasCycle(n types.NodeID) (found bool, err error) {
	h := &t.hops[0]
	var c cursor
	for c.start(t.m.Graph, &h.route, n); c.next(); {
		for _, e := range c.edges {
			if t.used.has(e.Rel) {
				continue
			}
			if found, err = h.allows(t.m, n, types.Rel(e.Rel, c.typ), e.Node); found && e.Node != n {
				t.used.ids = append(t.used.ids, e.Rel)
				found, err = t.bidirectionalBFS.search(e.Node, n, t.longest-1, false)
				t.used.ids = t.used.ids[:len(t.used.ids)-1]
			}
			if found || err != nil {
				return found, err
			}
		}
	}
	return false, nil
}
