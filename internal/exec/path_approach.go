package exec

import (
	"math"

	"graphd/internal/types"
)

// approach is a breadth-first search back from the known end of a variable-length pattern. The
// depth-first search from the other end uses it to skip the nodes that are too far from the target.
// It takes each further level only once that search has looked at as many edges as the level has, so
// the two meet in the middle. Ignoring filters, it gives a lower bound on every trail's length.
type approach struct {
	account
	back    *route
	cursor  cursor
	target  types.NodeID
	version uint64
	// steps has 1 more than the distance of each node found, up to 255; 0 for the others.
	steps []uint8
	found []types.NodeID
	level int // where the farthest nodes begin in found
	// radius is the distance within which all nodes have been found.
	radius       int
	credit, cost int // in edges; cost is that of the next level
}

// approachAfter is how many edges a search looks at before it is worth an approach.
const approachAfter = 256

// aim starts again, unless the target and the graph are those of the last row.
func (a *approach) aim(target types.NodeID) {
	if a.target == target && a.version == a.m.version {
		return
	}
	for _, n := range a.found {
		a.steps[n] = 0
	}
	a.target, a.version, a.found, a.level, a.radius = target, a.m.version, a.found[:0], 0, -1
	a.credit, a.cost = 0, approachAfter+(int(a.m.Graph.NodeIDLimit())-len(a.steps))/approachAfter
}

func (a *approach) drop() {
	a.steps, a.found, a.version = nil, nil, 0
	a.release()
}

// excludes reports whether the target is sure to be more than so many steps from a node.
func (a *approach) excludes(n types.NodeID, steps int) bool {
	if a.radius < 0 {
		return false
	}
	if known := int(a.steps[n]); known > 0 {
		return known-1 > steps
	}
	return steps <= a.radius
}

// keepUp is told of the edges that the other search has looked at. No trail is over longest steps.
func (a *approach) keepUp(edges, longest int) (err error) {
	for a.credit += edges; a.credit >= a.cost && a.radius < longest-1 && err == nil; {
		a.credit -= a.cost
		err = a.widen()
	}
	return err
}

func (a *approach) widen() error {
	g, from, to := a.m.Graph, a.level, len(a.found)
	if a.level, a.radius = to, a.radius+1; a.radius == 0 {
		more := max(int(g.NodeIDLimit())-len(a.steps), 0)
		if err := a.charge(5 * int64(more)); err != nil { // for found too
			return err
		}
		a.steps = append(a.steps, make([]uint8, more)...)
		a.steps[a.target], a.found = 1, append(a.found, a.target)
	}
	for _, n := range a.found[from:to] {
		for a.cursor.start(g, a.back, n); a.cursor.next(); {
			for _, e := range a.cursor.edges {
				if a.steps[e.Node] == 0 {
					a.steps[e.Node], a.found = uint8(min(a.radius+1, math.MaxUint8)), append(a.found, e.Node)
				}
			}
			if err := a.m.proceed(len(a.cursor.edges)); err != nil {
				return err
			}
		}
	}
	if a.cost = 0; len(a.found) == to {
		a.radius = math.MaxInt
	}
	for _, n := range a.found[to:] {
		a.cost += a.back.runLength(g, n)
	}
	return nil
}
