// Package projection holds the copies of a graph that algorithms run on, and the catalogue
// that keeps them under their names. A projection has compressed sparse rows for each type
// of relationship, and only numeric properties.
//
// A Graph never changes once it is built, so any number of goroutines may share it. Adding
// to one makes another, which shares the arrays. Functions that take a kernel.Work fail
// through it, as kernels do.
package projection

import (
	"slices"
	"strings"

	"graphd/internal/builtin/gds/kernel"
)

// The names that stand for everything.
const (
	// Star selects all labels or all types.
	Star = "*"
	// All is the label or type of what was projected without a name.
	All = "__ALL__"
)

// Graph is a projection. Its nodes are numbered from 0 in order of their ids.
type Graph struct {
	IDs        []int64
	Labels     []Label
	Properties []Property
	Types      []*Relationships
}

// Label is a set of nodes.
type Label struct {
	Name    string
	Members []uint64 // a bit for each node
}

// NewLabel returns a label that none of so many nodes has.
func NewLabel(w *kernel.Work, name string, nodes int) Label {
	return Label{name, kernel.Make[uint64](w, nodes/64+1)}
}

// Has reports whether a node has the label.
func (l Label) Has(u uint32) bool { return l.Members[u/64]&(1<<(u%64)) != 0 }

// Add gives a node the label.
func (l Label) Add(u uint32) { l.Members[u/64] |= 1 << (u % 64) }

// Relationships are those of one type. An undirected one is there twice, once from each end.
type Relationships struct {
	Name         string
	kernel.Graph // without weights
	Properties   []Weights
}

// Weights is a property of relationships.
type Weights struct {
	Name        string
	Values      []float64 // by edge
	Default     float64
	Aggregation Aggregation
	Stored      bool // it was read from the database
}

// Find returns the number of the node with an id.
func (g *Graph) Find(id int64) (u uint32, found bool) {
	if id >= 0 && id < int64(len(g.IDs)) && g.IDs[id] == id {
		return uint32(id), true
	}
	i, found := slices.BinarySearch(g.IDs, id)
	return uint32(i), found
}

// RelationshipCount returns the number of edges of all types.
func (g *Graph) RelationshipCount() (count int) {
	for _, r := range g.Types {
		count += r.Edges()
	}
	return count
}

// Bytes returns about how much memory the projection holds.
func (g *Graph) Bytes() int64 {
	bytes := 8 * int64(len(g.IDs))
	for _, l := range g.Labels {
		bytes += 8 * int64(len(l.Members))
	}
	for _, p := range g.Properties {
		bytes += p.Bytes
	}
	for _, r := range g.Types {
		bytes += 4*int64(len(r.Offsets)) + int64(cap(r.Targets))*int64(4+8*len(r.Properties))
	}
	return bytes
}

// Named is a part of a projection that has a name.
type Named interface{ name() string }

func (l Label) name() string          { return l.Name }
func (p Property) name() string       { return p.Name }
func (r *Relationships) name() string { return r.Name }
func (p Weights) name() string        { return p.Name }

// Index returns the place of the part with a name, or -1.
func Index[T Named](parts []T, name string) int {
	return slices.IndexFunc(parts, func(part T) bool { return part.name() == name })
}

// Names returns the names of some parts.
func Names[T Named](parts []T) []string {
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = part.name()
	}
	return names
}

// Get returns the part with a name, or fails and lists those that there are.
func Get[T Named](w *kernel.Work, parts []T, what, name string) T {
	i := Index(parts, name)
	if i < 0 {
		w.Fail("Could not find the %s `%s` in the in-memory graph. Available are: [%s].", what, name, strings.Join(Names(parts), ", "))
	}
	return parts[i]
}

// Select returns the parts with the given names, or all of them for Star.
func Select[T Named](w *kernel.Work, parts []T, what string, names []string) (selected []T) {
	if slices.Contains(names, Star) {
		return parts
	}
	for _, name := range names {
		if w.Step(len(parts)); Index(selected, name) < 0 {
			selected = append(selected, Get(w, parts, what, name))
		}
	}
	return selected
}

// CheckNew fails if there is a part with a name.
func CheckNew[T Named](w *kernel.Work, parts []T, what, name string) {
	if Index(parts, name) >= 0 {
		w.Fail("%s `%s` already exists in the in-memory graph.", what, name)
	}
}

// With returns a copy of parts with one more, whose name must be new.
func With[T Named](w *kernel.Work, parts []T, what string, part T) []T {
	CheckNew(w, parts, what, part.name())
	return append(slices.Clip(parts), part)
}

// Without returns a copy of parts that lacks the one with a name.
func Without[T Named](parts []T, name string) []T {
	return slices.DeleteFunc(slices.Clone(parts), func(part T) bool { return part.name() == name })
}
