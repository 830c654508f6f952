package projection

import (
	"cmp"
	"math"
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

// Builder makes a projection of nodes and relationships that come one by one, as the rows of
// a query do. The zero Builder is empty. It belongs to one goroutine.
type Builder struct {
	numbers    map[int64]uint32 // in order of arrival
	ids        []int64
	labels     []*members
	properties []*arriving
	types      []*EdgeList
}

type members struct {
	label string
	nodes []uint32
}

// arriving is a node property whose values are null, or absent at the end, where they are missing.
type arriving struct {
	key    string
	labels []string
	values []types.Value
}

func (m *members) name() string  { return m.label }
func (a *arriving) name() string { return a.key }
func (l *EdgeList) name() string { return l.Name }

// ensure returns the part with a name, which it adds if there is none.
func ensure[T Named](w *kernel.Work, parts *[]T, name string, create func() T) T {
	w.Step(len(*parts))
	i := Index(*parts, name)
	if i < 0 {
		i, *parts = len(*parts), kernel.Append(w, *parts, create())
	}
	return (*parts)[i]
}

// Find returns the number under which a node was added.
func (b *Builder) Find(id int64) (u uint32, found bool) {
	u, found = b.numbers[id]
	return u, found
}

// AddNode adds a node that Find does not know, and returns its number. properties may be nil.
func (b *Builder) AddNode(w *kernel.Work, id int64, labels []string, properties *types.Map) uint32 {
	if id < 0 {
		w.Fail("GDS expects node ids to be positive. But got a negative id of `%d`.", id)
	}
	if len(labels) == 0 {
		labels = []string{All}
	}
	u := b.addID(w, id)
	for _, label := range labels {
		b.addLabel(w, u, label)
	}
	for i := 0; properties != nil && i < len(properties.Keys); i++ {
		b.setProperty(w, u, labels, properties.Keys[i], properties.Values[i])
	}
	return u
}

func (b *Builder) addID(w *kernel.Work, id int64) uint32 {
	const mapEntrySize = 32
	if w.Charge(mapEntrySize); b.numbers == nil {
		b.numbers = map[int64]uint32{}
	}
	u := uint32(len(b.ids))
	b.numbers[id], b.ids = u, kernel.Append(w, b.ids, id)
	return u
}

func (b *Builder) addLabel(w *kernel.Work, u uint32, label string) {
	m := ensure(w, &b.labels, label, func() *members { return &members{label: label} })
	m.nodes = kernel.Append(w, m.nodes, u)
}

// setProperty is called for each key in order of the nodes.
func (b *Builder) setProperty(w *kernel.Work, u uint32, labels []string, key string, v types.Value) {
	if v.IsNull() {
		return
	}
	p := ensure(w, &b.properties, key, func() *arriving { return &arriving{key: key} })
	for len(p.values) < int(u) {
		p.values = kernel.Append(w, p.values, types.Null)
	}
	w.Charge(v.Footprint())
	p.values = kernel.Append(w, p.values, v)
	for _, label := range labels {
		if w.Step(len(p.labels)); !slices.Contains(p.labels, label) {
			p.labels = append(p.labels, label)
		}
	}
}

// AddRelationship joins two nodes, given by their numbers. properties may be nil.
func (b *Builder) AddRelationship(w *kernel.Work, from, to uint32, name string, properties *types.Map) {
	list := ensure(w, &b.types, name, func() *EdgeList { return &EdgeList{Name: name} })
	if properties == nil {
		properties = &types.Map{}
	}
	for _, key := range properties.Keys {
		ensure(w, &list.Properties, key, func() Weights {
			return Weights{Name: key, Values: kernel.Filled(w, len(list.From), math.NaN()), Default: math.NaN()}
		})
	}
	values := make([]float64, 0, 8)
	for _, p := range list.Properties {
		v, _ := properties.Get(p.Name)
		values = append(values, weightOf(w, p.Name, v))
	}
	list.Add(w, from, to, values...)
}

// Absorb adds what another Builder was given.
func (b *Builder) Absorb(w *kernel.Work, other *Builder) {
	firstNew, numbers := uint32(len(b.ids)), kernel.Make[uint32](w, len(other.ids))
	for u, id := range other.ids {
		var known bool
		if numbers[u], known = b.Find(id); !known {
			numbers[u] = b.addID(w, id)
		}
	}
	for _, m := range other.labels {
		for _, u := range m.nodes {
			if numbers[u] >= firstNew {
				b.addLabel(w, numbers[u], m.label)
			}
		}
	}
	for _, p := range other.properties {
		for u, v := range p.values {
			if numbers[u] >= firstNew {
				b.setProperty(w, numbers[u], p.labels, p.key, v)
			}
		}
	}
	for _, list := range other.types {
		properties := &types.Map{Keys: slices.Sorted(slices.Values(Names(list.Properties))), Values: make([]types.Value, len(list.Properties))}
		for i, from := range list.From {
			for j, key := range properties.Keys {
				properties.Values[j] = types.Float(list.Properties[Index(list.Properties, key)].Values[i])
			}
			b.AddRelationship(w, numbers[from], numbers[list.To[i]], list.Name, properties)
		}
	}
}

// Finish returns the projection, in which the named types, or all for Star, are undirected.
// The Builder must not be used again.
func (b *Builder) Finish(w *kernel.Work, undirected []string) *Graph {
	n := len(b.ids)
	order, numbers := kernel.Make[uint32](w, n), kernel.Make[uint32](w, n)
	for u := range order {
		order[u] = uint32(u)
	}
	kernel.Sort(w, order, func(u, v uint32) int { return cmp.Compare(b.ids[u], b.ids[v]) })
	g := &Graph{IDs: kernel.Make[int64](w, n)}
	for i, u := range order {
		g.IDs[i], numbers[u] = b.ids[u], uint32(i)
	}
	for _, m := range b.labels {
		label := NewLabel(w, m.label, n)
		for _, u := range m.nodes {
			label.Add(numbers[u])
		}
		g.Labels = append(g.Labels, label)
	}
	for _, p := range b.properties {
		values := kernel.Make[types.Value](w, n)
		for u, v := range p.values {
			values[numbers[u]] = v
		}
		g.Properties = append(g.Properties, Property{Name: p.key, Column: pack(w, p.key, values, types.Null), Labels: p.labels})
	}
	if len(b.types) == 0 {
		b.types = []*EdgeList{{Name: All}}
	}
	twoWay := Select(w, b.types, "relationship type", undirected)
	for _, list := range b.types {
		for i := range list.From {
			list.From[i], list.To[i] = numbers[list.From[i]], numbers[list.To[i]]
		}
		g.Types = append(g.Types, list.Build(w, n, slices.Contains(twoWay, list)))
	}
	return g
}
