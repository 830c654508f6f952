package projection

import (
	"math"
	"slices"

	"graphd/internal/builtin/gds/kernel"
)

// Aggregation says what becomes of parallel relationships.
type Aggregation string

// The aggregations. Any but Default and None makes one relationship of them.
const (
	Default Aggregation = "DEFAULT"
	None    Aggregation = "NONE"
	Single  Aggregation = "SINGLE"
	Sum     Aggregation = "SUM"
	Min     Aggregation = "MIN"
	Max     Aggregation = "MAX"
	Count   Aggregation = "COUNT"
)

// Merges reports whether parallel relationships become one.
func (a Aggregation) Merges() bool { return a != Default && a != None && a != "" }

// missing returns what a relationship without the property adds, if the default is fallback.
func (a Aggregation) missing(fallback float64) float64 {
	switch {
	case a == Count || a == Sum && math.IsNaN(fallback):
		return 0
	case !math.IsNaN(fallback):
		return fallback
	case a == Min:
		return math.Inf(1)
	case a == Max:
		return math.Inf(-1)
	}
	return fallback
}

func (a Aggregation) fold(total, next float64) float64 {
	switch a {
	case Sum, Count:
		return total + next
	case Min:
		return min(total, next)
	case Max:
		return max(total, next)
	}
	return total
}

// Merged returns r with one relationship in place of parallel ones, by each property's aggregation.
func (r *Relationships) Merged(w *kernel.Work) *Relationships {
	g := kernel.Allocate(w, r.Nodes(), false, func(_ *kernel.Work, u uint32) int { return r.DistinctDegree(u) })
	g.Undirected = r.Undirected
	merged := newRelationships(w, r.Name, g, r.Properties)
	r.EachRange(w, func(_ *kernel.Work, lo, hi uint32) {
		to := g.Offsets[lo] - 1
		for u := lo; u < hi; u++ {
			for e := r.Offsets[u]; e < r.Offsets[u+1]; e++ {
				repeats := r.Repeats(u, e)
				if !repeats {
					to++
					g.Targets[to] = r.Targets[e]
				}
				for i, p := range merged.Properties {
					value := r.Properties[i].Values[e]
					if repeats {
						value = p.Aggregation.fold(p.Values[to], value)
					}
					p.Values[to] = value
				}
			}
		}
	})
	for _, p := range merged.Properties {
		if merged.Undirected && p.Aggregation == Single {
			mirror(w, g, p.Values)
		}
	}
	return merged
}

// mirror gives each edge of an undirected graph without parallel edges the value that it has at
// its lesser end. Each end has kept the first of its own row, which need not be the same relationship.
func mirror(w *kernel.Work, g *kernel.Graph, values []float64) {
	g.EachRange(w, func(_ *kernel.Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			for e := g.Offsets[u]; e < g.Offsets[u+1] && g.Targets[e] < u; e++ {
				back, _ := slices.BinarySearch(g.Neighbours(g.Targets[e]), u)
				values[e] = values[int(g.Offsets[g.Targets[e]])+back]
			}
		}
	})
}

// newRelationships returns those of g, with properties like the given ones whose values are left to fill in.
func newRelationships(w *kernel.Work, name string, g *kernel.Graph, like []Weights) *Relationships {
	r := &Relationships{Name: name, Graph: *g}
	for _, p := range like {
		p.Values = kernel.Make[float64](w, g.Edges())
		r.Properties = append(r.Properties, p)
	}
	return r
}

// EdgeList gathers relationships in any order.
type EdgeList struct {
	Name       string
	From, To   []uint32
	Properties []Weights // with a value for each relationship
}

// Add adds a relationship, with a value for each property.
func (l *EdgeList) Add(w *kernel.Work, from, to uint32, values ...float64) {
	l.From, l.To = kernel.Append(w, l.From, from), kernel.Append(w, l.To, to)
	for i := range l.Properties {
		l.Properties[i].Values = kernel.Append(w, l.Properties[i].Values, values[i])
	}
}

// Build sorts the relationships, between so many nodes, by two stable counting sorts.
func (l *EdgeList) Build(w *kernel.Work, nodes int, undirected bool) *Relationships {
	from, to, count := l.From, l.To, uint32(len(l.From))
	if undirected {
		from, to = kernel.Append(w, from[:count:count], l.To...), kernel.Append(w, to[:count:count], l.From...)
	}
	byTarget, sources := kernel.Group(w, to, nodes).Targets, kernel.Make[uint32](w, len(from))
	for i, entry := range byTarget {
		sources[i] = from[entry]
	}
	g := kernel.Group(w, sources, nodes)
	g.Undirected = undirected
	r := newRelationships(w, l.Name, g, l.Properties)
	g.EachRange(w, func(_ *kernel.Work, lo, hi uint32) {
		for e := g.Offsets[lo]; e < g.Offsets[hi]; e++ {
			entry := byTarget[g.Targets[e]]
			g.Targets[e] = to[entry]
			for i, p := range r.Properties {
				p.Values[e] = l.Properties[i].Values[entry%count]
			}
		}
	})
	return r
}

// EdgeList returns the relationships as a list, which shares their arrays.
func (r *Relationships) EdgeList(w *kernel.Work) *EdgeList {
	from := kernel.Make[uint32](w, r.Edges())
	for u := range uint32(r.Nodes()) {
		for e := r.Offsets[u]; e < r.Offsets[u+1]; e++ {
			from[e] = u
		}
	}
	return &EdgeList{Name: r.Name, From: from, To: r.Targets, Properties: slices.Clone(r.Properties)}
}
