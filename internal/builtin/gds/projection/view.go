package projection

import (
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

// View is the part of a projection that one call works on. It numbers its own nodes from 0.
type View struct {
	Whole  *Graph
	Labels []Label
	Types  []*Relationships
	IDs    []int64
	nodes  []uint32 // their numbers in Whole, or nil if they are all there
}

// View returns the nodes with any of some labels, and the relationships of some types between them.
func (g *Graph) View(w *kernel.Work, labels, relationshipTypes []string) *View {
	v := &View{
		Whole: g, IDs: g.IDs,
		Labels: Select(w, g.Labels, "node label", labels), Types: Select(w, g.Types, "relationship type", relationshipTypes),
	}
	if len(v.Labels) == len(g.Labels) {
		return v
	}
	v.IDs, v.nodes = nil, []uint32{}
	for u, id := range g.IDs {
		if w.Step(len(v.Labels)); slices.ContainsFunc(v.Labels, func(l Label) bool { return l.Has(uint32(u)) }) {
			v.IDs, v.nodes = kernel.Append(w, v.IDs, id), kernel.Append(w, v.nodes, uint32(u))
		}
	}
	return v
}

// Find returns the number of the node with an id.
func (v *View) Find(id int64) (u uint32, found bool) { return (&Graph{IDs: v.IDs}).Find(id) }

// InWhole returns the number that a node has in the whole projection.
func (v *View) InWhole(u uint32) uint32 {
	if v.nodes == nil {
		return u
	}
	return v.nodes[u]
}

// Topology returns the relationships as one graph, weighted by a property unless that is "".
// For one type and all nodes it copies nothing.
func (v *View) Topology(w *kernel.Work, weight string) *kernel.Graph {
	graphs := make([]*kernel.Graph, len(v.Types))
	for i, r := range v.Types {
		graphs[i] = new(r.Graph)
		if weight != "" {
			graphs[i].Weights = Get(w, r.Properties, "`"+r.Name+"` relationship property", weight).Values
		}
		if v.nodes != nil {
			graphs[i] = graphs[i].Induced(w, v.nodes)
		}
	}
	return kernel.Union(w, len(v.IDs), graphs...)
}

// Column returns a node property, which one of the view's labels must have. It is missing
// for the nodes of the other labels.
func (v *View) Column(w *kernel.Work, name string) Column {
	p := Get(w, v.Whole.Properties, "node property", name)
	if !slices.ContainsFunc(v.Labels, func(l Label) bool { return slices.Contains(p.Labels, l.Name) }) {
		w.Fail("The node property `%s` is not there for the labels %v, only for %v.", name, Names(v.Labels), p.Labels)
	}
	if at := p.At; v.nodes != nil {
		p.At = func(u uint32) types.Value { return at(v.nodes[u]) }
	}
	return p.Column
}

// Property returns a column over the view's nodes as a property of the whole projection.
func (v *View) Property(w *kernel.Work, name string, c Column) Property {
	if at, missing := c.At, c.Kind.Missing(); v.nodes != nil {
		numbers := kernel.Filled[uint32](w, len(v.Whole.IDs), kernel.None)
		for i, u := range v.nodes {
			numbers[u] = uint32(i)
		}
		c.Bytes += 4 * int64(len(numbers))
		c.At = func(u uint32) types.Value {
			if numbers[u] == kernel.None {
				return missing
			}
			return at(numbers[u])
		}
	}
	return Property{Name: name, Column: c, Labels: Names(v.Labels)}
}
