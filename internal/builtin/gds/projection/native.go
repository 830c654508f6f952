package projection

import (
	"math/bits"
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Spec says what to project from the database.
type Spec struct {
	Nodes, Relationships []Mapping
	// Validate refuses a relationship of which only one end is projected.
	Validate bool
}

// Mapping projects a label or a type, or Star, under a name.
type Mapping struct {
	Name, Source string
	Properties   []PropertyMapping
	// The rest is for relationships.
	Orientation Orientation
	Aggregation Aggregation
}

// PropertyMapping projects a property under a name.
type PropertyMapping struct {
	Name, Source string
	Default      types.Value
	Aggregation  Aggregation
}

// Orientation is the direction in which relationships are projected.
type Orientation string

// The orientations.
const (
	Natural    Orientation = "NATURAL"
	Reverse    Orientation = "REVERSE"
	Undirected Orientation = "UNDIRECTED"
)

// Load projects a part of the database.
func Load(w *kernel.Work, db *storage.Graph, spec *Spec) *Graph {
	g, numbers := loadNodes(w, db, spec.Nodes)
	for _, m := range spec.Nodes {
		for _, p := range m.Properties {
			if Index(g.Properties, p.Name) < 0 {
				g.Properties = append(g.Properties, g.loadProperty(w, db, spec.Nodes, p))
			}
		}
	}
	for _, m := range spec.Relationships {
		l := &loader{db: db, ids: g.IDs, numbers: numbers, validate: spec.Validate}
		g.Types = append(g.Types, l.load(w, m))
	}
	return g
}

// loadNodes also returns the number of each node by id, or nil if every node is projected under its own id.
func loadNodes(w *kernel.Work, db *storage.Graph, mappings []Mapping) (g *Graph, numbers []uint32) {
	limit := int(db.NodeIDLimit())
	chosen := NewLabel(w, "", limit)
	for _, m := range mappings {
		scanLabel(w, db, m.Source, func(id storage.NodeID) { chosen.Add(uint32(id)) })
	}
	count := 0
	for _, word := range chosen.Members {
		count += bits.OnesCount64(word)
	}
	g, numbers = &Graph{IDs: kernel.Make[int64](w, count)[:0]}, kernel.Filled[uint32](w, limit, kernel.None)
	for id := range uint32(limit) {
		if chosen.Has(id) {
			numbers[id], g.IDs = uint32(len(g.IDs)), append(g.IDs, int64(id))
		}
	}
	for _, m := range mappings {
		label := NewLabel(w, m.Name, count)
		scanLabel(w, db, m.Source, func(id storage.NodeID) { label.Add(numbers[id]) })
		g.Labels = append(g.Labels, label)
	}
	if count == db.NodeCount() && (count == 0 || g.IDs[count-1] == int64(count-1)) {
		numbers = nil
	}
	return g, numbers
}

func scanLabel(w *kernel.Work, db *storage.Graph, name string, visit func(storage.NodeID)) {
	label := db.Names().Label(name)
	if name != Star && label == storage.NoLabel {
		w.Fail("Invalid node projection, one or more labels not found: '%s'", name)
	}
	var ids []storage.NodeID
	for lo, limit := 0, int(db.NodeIDLimit()); lo < limit; lo += storage.BlockSize {
		from, to := storage.NodeID(lo), storage.NodeID(min(lo+storage.BlockSize, limit))
		if w.Step(storage.BlockSize); name == Star {
			ids = db.ScanNodes(from, to, ids[:0])
		} else {
			ids = db.ScanLabel(label, from, to, ids[:0])
		}
		for _, id := range ids {
			visit(id)
		}
	}
}

// loadProperty reads, for each label that has a property of first's name, that label's source for it.
func (g *Graph) loadProperty(w *kernel.Work, db *storage.Graph, mappings []Mapping, first PropertyMapping) Property {
	property := Property{Name: first.Name, Default: first.Default, Stored: true}
	values := kernel.Make[types.Value](w, len(g.IDs))
	for i, m := range mappings {
		at := slices.IndexFunc(m.Properties, func(p PropertyMapping) bool { return p.Name == first.Name })
		if at < 0 {
			continue
		}
		p, label := m.Properties[at], g.Labels[i]
		key := db.Names().Key(p.Source)
		if key == storage.NoKey {
			w.Fail("Node properties not found: '%s'", p.Source)
		}
		property.Labels = append(property.Labels, m.Name)
		w.Ranges(len(values), func(w *kernel.Work, lo, hi uint32) {
			var bytes int64
			for u := lo; u < hi; u++ {
				if label.Has(u) && values[u].IsNull() {
					if values[u] = db.NodeProp(storage.NodeID(g.IDs[u]), key); values[u].IsNull() {
						values[u] = p.Default
					}
					bytes += values[u].Footprint()
				}
			}
			w.Charge(bytes)
		})
	}
	property.Column = pack(w, first.Name, values, first.Default)
	return property
}
