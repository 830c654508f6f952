package storage

// Part is a set of the things that can be read about an edge.
type Part uint8

// The parts.
const (
	NodeProperties Part = 1 << iota // of the other end
	Adjacency                       // of the other end
	RelProperties
)

// Prefetch touches parts of some edges, so that they are in the cache when they are
// read. Its loads do not depend on each other, so the processor waits for many at
// once. The result means nothing, but must be kept or the loads are optimised away.
func (g *Graph) Prefetch(edges []Edge, parts Part) (sum byte) {
	if parts&NodeProperties != 0 {
		for _, e := range edges {
			if n := g.nodes.at(uint32(e.Node)); n != nil && n.props.first != nil {
				sum += *n.props.first
			}
		}
	}
	if parts&RelProperties != 0 {
		for _, e := range edges {
			if group := g.relProps.at(uint32(e.Rel / relGroup)); group != nil && group[e.Rel%relGroup].first != nil {
				sum += *group[e.Rel%relGroup].first
			}
		}
	}
	if parts&Adjacency != 0 {
		for _, e := range edges {
			if runs := g.adjacency.at(uint32(e.Node)); runs != nil {
				for _, r := range runs {
					if r != nil {
						sum += byte(r.types)
					}
				}
			}
		}
	}
	return sum
}
