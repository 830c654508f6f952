package storage

import "slices"

// Direction tells the relationships that start at a node from those that end there.
type Direction uint8

// The directions. A loop is in both.
const (
	Out Direction = iota
	In
)

// Reverse returns the other direction.
func (d Direction) Reverse() Direction { return d ^ 1 }

// Edge is a relationship as seen from one of its ends.
type Edge struct {
	Node NodeID // the other end
	Rel  RelID
}

// rank is the order of edges within a type.
func (e Edge) rank() uint64 { return uint64(e.Node)<<32 | uint64(e.Rel) }

// searchEdges returns the position of the first edge whose rank is at least rank.
func searchEdges(edges []Edge, rank uint64) int {
	lo, hi := 0, len(edges)
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); edges[mid].rank() < rank {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func (g *Graph) run(n NodeID, dir Direction) *run {
	if runs := g.adjacency.at(uint32(n)); runs != nil {
		return runs[dir&1]
	}
	return nil
}

// Edges returns n's relationships of one type and direction, sorted by (Node, Rel).
// The slice is a view, not a copy. For a node with very many relationships it is only
// the first chunk; then more is true, edges is not empty, and EdgesAfter goes on.
func (g *Graph) Edges(n NodeID, dir Direction, t TypeID) (edges []Edge, more bool) {
	r := g.run(n, dir)
	switch {
	case r == nil:
		return nil, false
	case r.isHub:
		return r.hub().edgesFrom(t, 0)
	}
	return r.edges(t), false
}

// EdgesAfter is Edges from the first edge after last.
func (g *Graph) EdgesAfter(n NodeID, dir Direction, t TypeID, last Edge) (edges []Edge, more bool) {
	return g.run(n, dir).edgesFrom(t, last.rank()+1)
}

// EdgesFrom is Edges from the first edge whose Node is at least neighbour.
func (g *Graph) EdgesFrom(n NodeID, dir Direction, t TypeID, neighbour NodeID) (edges []Edge, more bool) {
	return g.run(n, dir).edgesFrom(t, Edge{Node: neighbour}.rank())
}

// EdgesToLabel returns, in buf, those of edges that lead to a node with the label. buf may be edges.
func (g *Graph) EdgesToLabel(l LabelID, edges, buf []Edge) []Edge {
	n, data := 0, g.label(l)
	buf = slices.Grow(buf[:0], len(edges))[:len(edges)]
	for i := 0; i < len(edges) && data != nil; i++ {
		e := edges[i]
		buf[n] = e
		n += oneIf(data.members.has(e.Node))
	}
	return buf[:n]
}

// Degree returns the number of n's relationships of one type and direction.
func (g *Graph) Degree(n NodeID, dir Direction, t TypeID) int {
	for _, s := range g.run(n, dir).spans() {
		if s.typ == t {
			return int(s.count)
		}
	}
	return 0
}

// TotalDegree returns the number of n's relationships in one direction.
func (g *Graph) TotalDegree(n NodeID, dir Direction) int { return g.run(n, dir).degree() }

// EdgeTypes appends the types of n's relationships in one direction to buf, in order.
func (g *Graph) EdgeTypes(n NodeID, dir Direction, buf []TypeID) []TypeID {
	for _, s := range g.run(n, dir).spans() {
		buf = append(buf, s.typ)
	}
	return buf
}

func (g *Graph) isLinked(n NodeID) bool { return g.run(n, Out) != nil || g.run(n, In) != nil }
