package graphd

import (
	"fmt"
	"reflect"
	"slices"

	"graphd/internal/engine"
	"graphd/internal/types"
	"graphd/internal/types/govalue"
)

// Row is one row of a result.
type Row struct {
	Columns []string // the rows of a result share it
	Values  []any
}

// Get returns the value in a column, or nil if there is no such column.
func (r Row) Get(column string) any {
	if i := slices.Index(r.Columns, column); i >= 0 {
		return r.Values[i]
	}
	return nil
}

// Scan copies the values into what the targets point to, one for each column. An integer fits
// any integer type that can hold it, any number a float, and a list or a map one whose items
// fit. A vector fits a slice as a list does, and a UUID a string or any array of 16 bytes.
// Null fits only a pointer, a slice, a map or an interface.
func (r Row) Scan(targets ...any) error {
	if len(targets) != len(r.Values) {
		return fmt.Errorf("graphd: Scan has %d targets for %d columns", len(targets), len(r.Values))
	}
	for i, target := range targets {
		pointer := reflect.ValueOf(target)
		if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
			return fmt.Errorf("graphd: the target for %s is not a pointer to a variable", r.Columns[i])
		}
		if err := govalue.Assign(pointer.Elem(), r.Values[i]); err != nil {
			return fmt.Errorf("graphd: column %s: %w", r.Columns[i], err)
		}
	}
	return nil
}

// Vector is a VECTOR: from 1 to 4,096 finite coordinates. As a parameter, any other slice is a list.
type Vector[T int8 | int16 | int32 | int64 | float32 | float64] = govalue.Vector[T]

// UUID is a UUID: 16 bytes, the most significant first. As a parameter, any other array is a list.
type UUID = govalue.UUID

// Node is a node as it was when its row was made.
type Node struct {
	ID         string // what elementId() gives
	Labels     []string
	Properties map[string]any
}

// Relationship is a relationship as it was when its row was made.
type Relationship struct {
	ID, StartID, EndID string // what elementId() gives for it and for its nodes
	Type               string
	Properties         map[string]any
}

// Path is a walk: Relationships[i] joins Nodes[i] and Nodes[i+1], in either direction.
type Path struct {
	Nodes         []Node
	Relationships []Relationship
}

// entities copies nodes and relationships out of the graph of a row.
type entities struct{ engine.Entities }

// Entity implements govalue.Entities.
func (g *entities) Entity(v types.Value) any {
	switch v.Kind() {
	case types.KindNode:
		return g.node(v)
	case types.KindRel:
		return g.relationship(v)
	default:
		var path Path
		for _, node := range v.Path().Nodes {
			path.Nodes = append(path.Nodes, g.node(node))
		}
		for _, rel := range v.Path().Rels {
			path.Relationships = append(path.Relationships, g.relationship(rel))
		}
		return path
	}
}

func (g *entities) node(v types.Value) Node {
	labels := make([]string, g.LabelCount(v))
	for i := range labels {
		labels[i] = g.Label(v, i)
	}
	return Node{ID: g.id(v), Labels: labels, Properties: g.properties(v)}
}

func (g *entities) relationship(v types.Value) Relationship {
	start, end := g.Ends(v)
	return Relationship{ID: g.id(v), StartID: g.id(start), EndID: g.id(end), Type: g.Type(v), Properties: g.properties(v)}
}

func (g *entities) id(v types.Value) string { return string(g.AppendElementID(make([]byte, 0, 64), v)) }

func (g *entities) properties(v types.Value) map[string]any {
	properties := make(map[string]any, g.PropertyCount(v))
	_ = g.EachProperty(v, func(key string, value types.Value) error { // which never fails
		properties[key] = govalue.To(value, g)
		return nil
	})
	return properties
}
