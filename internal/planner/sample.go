package planner

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// The counts give a mean degree, which hides hubs. So the planner also looks at the nodes that a
// sample of relationships lead to. A node is in it as often as it has such relationships.

const (
	sampleSize = 64
	// leastSampled is the number of relationships below which a wrong order costs less than the sample.
	leastSampled = 2000
)

type landing struct {
	typ storage.TypeID
	end storage.Direction
}

// landed returns a sample of the starts (Out) or ends (In) of a type's relationships.
func (s *statistics) landed(l landing) []types.NodeID {
	if nodes, ok := s.landings[l]; ok {
		return nodes
	}
	var nodes []types.NodeID
	for _, id := range s.graph.SampleType(l.typ, sampleSize) {
		start, end, _ := s.graph.RelEnds(id)
		nodes = append(nodes, [2]types.NodeID{start, end}[l.end])
	}
	if s.landings == nil {
		s.landings = map[landing][]types.NodeID{}
	}
	s.landings[l] = nodes
	return nodes
}

// degreeAfter estimates the relationships on a route from a node that another route has led to.
// It is 0 where it cannot tell.
func (s *statistics) degreeAfter(arrival, onward Route) float64 {
	const mostTypes = 4
	g, total, weight := s.graph, 0.0, 0.0
	for _, name := range arrival.Types[:min(len(arrival.Types), mostTypes)] {
		t := g.Names().Type(name)
		if g.TypeCount(t) < leastSampled {
			continue
		}
		for _, end := range arrival.reversed().directions() {
			for _, n := range s.landed(landing{t, end}) {
				total += float64(g.TypeCount(t)) * float64(s.degree(n, onward))
				weight += float64(g.TypeCount(t))
			}
		}
	}
	return total / max(weight, 1)
}

func (s *statistics) degree(n types.NodeID, route Route) (degree int) {
	for _, d := range route.directions() {
		if route.Types == nil {
			degree += s.graph.TotalDegree(n, d)
		}
		for _, name := range route.Types {
			degree += s.graph.Degree(n, d, s.graph.Names().Type(name))
		}
	}
	return degree
}

func (r Route) directions() []storage.Direction {
	switch r.Direction {
	case ast.Outgoing:
		return []storage.Direction{storage.Out}
	case ast.Incoming:
		return []storage.Direction{storage.In}
	}
	return []storage.Direction{storage.Out, storage.In}
}
