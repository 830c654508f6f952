package exec

import (
	"slices"

	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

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

// leadingTo returns, in buffer, the edges that lead to a member of a set. The loop
// has no branch that depends on the set, as that could not be predicted.
func leadingTo(set *nodeSet, edges, buffer []storage.Edge) []storage.Edge {
	buffer = slices.Grow(buffer[:0], len(edges))[:len(edges)]
	n, words := 0, set.words
	for _, e := range edges {
		word := int(e.Node / 64)
		if word >= len(words) {
			break // edges are sorted by node
		}
		buffer[n] = e
		n += int(words[word] >> (e.Node % 64) & 1)
	}
	return buffer[:n]
}

// leadingOutOf is leadingTo for the edges that lead to no member.
func leadingOutOf(set *nodeSet, edges, buffer []storage.Edge) []storage.Edge {
	buffer = slices.Grow(buffer[:0], len(edges))[:len(edges)]
	n, words := 0, set.words
	for i, e := range edges {
		word := int(e.Node / 64)
		if word >= len(words) {
			return append(buffer[:n], edges[i:]...)
		}
		buffer[n] = e
		n += int(^words[word] >> (e.Node % 64) & 1)
	}
	return buffer[:n]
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
