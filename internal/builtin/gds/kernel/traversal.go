package kernel

import "math"

// Traverse returns the nodes that source reaches within maxDepth edges, breadth first or
// depth first, up to the first of the targets. A negative maxDepth is no limit.
// A node takes its place in line when it is first seen, and a target at maxDepth ends nothing.
func Traverse(w *Work, g *Graph, source uint32, targets []uint32, maxDepth int, depthFirst bool) []uint32 {
	n := g.Nodes()
	isTarget, depths := Make[bool](w, n), Filled[uint32](w, n, None)
	for _, u := range targets {
		isTarget[u] = true
	}
	visited, waiting := Make[uint32](w, n)[:0], Make[uint32](w, n)[:1]
	for waiting[0], depths[source] = source, 0; len(waiting) > 0; {
		u := waiting[0]
		if depthFirst {
			u, waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
		} else {
			waiting = waiting[1:]
		}
		if visited = append(visited, u); int(depths[u]) == maxDepth {
			continue
		}
		if isTarget[u] {
			break
		}
		w.Step(g.Degree(u))
		for _, v := range g.Neighbours(u) {
			if depths[v] == None {
				depths[v], waiting = depths[u]+1, append(waiting, v)
			}
		}
	}
	return visited
}

// TopologicalOrder returns the nodes that no cycle reaches, each before its neighbours (Kahn, 1962),
// and by node the number of edges in the longest path that ends there.
func TopologicalOrder(w *Work, g *Graph) (order, depths []uint32) {
	n := g.Nodes()
	waiting, order, depths := Make[uint32](w, n), Make[uint32](w, n)[:0], Make[uint32](w, n)
	for _, v := range g.Targets {
		waiting[v]++
	}
	for u, count := range waiting {
		if count == 0 {
			order = append(order, uint32(u))
		}
	}
	for i := 0; i < len(order); i++ {
		u := order[i]
		w.Step(g.Degree(u))
		for _, v := range g.Neighbours(u) {
			depths[v] = max(depths[v], depths[u]+1)
			if waiting[v]--; waiting[v] == 0 {
				order = append(order, v)
			}
		}
	}
	return order, depths
}

// SpanningTree returns the lightest, or heaviest, tree over the component of root in an undirected
// graph (Prim, 1957): each node's parent, and the weight of the edge to it. The root is its
// own parent, and the nodes of other components have None.
func SpanningTree(w *Work, g *Graph, root uint32, heaviest bool) (parents []uint32, weights []float64) {
	n, sign := g.Nodes(), 1.0
	if heaviest {
		sign = -1
	}
	parents, weights = Filled[uint32](w, n, None), Make[float64](w, n)
	inTree, waiting := Make[bool](w, n), queue{{0, root}}
	for parents[root] = root; len(waiting) > 0; {
		u := waiting.pop()
		if inTree[u] {
			continue
		}
		inTree[u] = true
		w.Step(g.Degree(u))
		for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
			v, weight := g.Targets[e], g.Weight(e)
			if math.IsNaN(weight) {
				w.Fail("A relationship's weight is missing. Give the property a defaultValue in the projection.")
			}
			if !inTree[v] && (parents[v] == None || sign*weight < sign*weights[v]) {
				parents[v], weights[v] = u, weight
				waiting.push(w, queued{sign * weight, v})
			}
		}
	}
	return parents, weights
}
