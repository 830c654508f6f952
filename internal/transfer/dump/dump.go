// Package dump is a graph on its way out: one snapshot, sorted into the groups that a CSV
// file or a Cypher statement can hold, with its schema as statements. The exporter and the
// copier both work from it.
//
// A Dump never changes, so any number of goroutines may read it. Beside the graph it
// takes four bytes for each node and relationship.
package dump

import (
	"cmp"
	"encoding/binary"
	"iter"
	"maps"
	"slices"
	"strings"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/transfer/literal"
)

// Dump is a graph and its schema.
type Dump struct {
	Graph *storage.Graph
	// Schema has the statements that make the constraints and the indexes.
	Schema []string
	Nodes  []NodeGroup // in order of labels
	Rels   []RelGroup  // in order of type
}

// NodeGroup is the nodes that have just these labels.
type NodeGroup struct {
	Labels []string // sorted
	IDs    []storage.NodeID
}

// RelGroup is the relationships of one type.
type RelGroup struct {
	Type string
	IDs  []storage.RelID
}

// Of returns the present state of a database.
func Of(db *storage.DB) *Dump {
	pin := db.Pin()
	defer pin.Release() // the graph stays readable
	g := pin.Graph()
	return &Dump{Graph: g, Schema: Statements(schema.Constraints(g), schema.Indexes(g)), Nodes: groupNodes(g), Rels: groupRels(g)}
}

// Statements returns the commands that make a schema. It leaves out the indexes that
// constraints bring, and the lookup indexes, which every new database has.
func Statements(constraints []*schema.Constraint, indexes []*schema.Index) (all []string) {
	for _, c := range constraints {
		all = append(all, statement(c))
	}
	for _, ix := range indexes {
		if ix.Owner == nil && ix.Kind != ast.LookupIndex {
			all = append(all, statement(ix))
		}
	}
	return all
}

func statement(rule interface {
	CreateStatement() string
	NeedsCypher25() bool
},
) string {
	text := literal.OneLine(rule.CreateStatement())
	if rule.NeedsCypher25() {
		return "CYPHER 25 " + text
	}
	return text
}

func groupNodes(g *storage.Graph) (groups []NodeGroup) {
	byLabels := map[string]int{}
	var key []byte
	for id := range g.Nodes() {
		key = key[:0]
		for _, label := range g.NodeLabels(id) {
			key = binary.AppendUvarint(key, uint64(label))
		}
		i, seen := byLabels[string(key)]
		if !seen {
			var labels []string
			for _, label := range g.NodeLabels(id) {
				labels = append(labels, g.Names().LabelName(label))
			}
			slices.Sort(labels)
			i, groups = len(groups), append(groups, NodeGroup{Labels: labels})
			byLabels[string(key)] = i
		}
		groups[i].IDs = append(groups[i].IDs, id)
	}
	slices.SortFunc(groups, func(a, b NodeGroup) int { return slices.Compare(a.Labels, b.Labels) })
	return groups
}

func groupRels(g *storage.Graph) []RelGroup {
	byType := map[storage.TypeID]*RelGroup{}
	for id := range g.Rels() {
		_, _, t := g.RelEnds(id)
		if byType[t] == nil {
			byType[t] = &RelGroup{g.Names().TypeName(t), make([]storage.RelID, 0, g.TypeCount(t))}
		}
		byType[t].IDs = append(byType[t].IDs, id)
	}
	var groups []RelGroup
	for _, group := range slices.SortedFunc(maps.Values(byType), func(a, b *RelGroup) int { return cmp.Compare(a.Type, b.Type) }) {
		groups = append(groups, *group)
	}
	return groups
}

// Size returns the number of nodes and relationships together.
func (d *Dump) Size() int64 { return int64(d.Graph.NodeCount()) + int64(d.Graph.RelCount()) }

// Pattern returns the group's labels as a pattern spells them, such as :Film:Short.
func (g NodeGroup) Pattern() string {
	var pattern strings.Builder
	for _, label := range g.Labels {
		pattern.WriteString(":" + literal.Name(label))
	}
	return pattern.String()
}

// Batches divides ids into runs that suit one statement: at most rows of them, and fewer
// if their properties are large.
func Batches[ID any](ids []ID, rows int, props func(ID) storage.Props) iter.Seq[[]ID] {
	const enoughBytes = 1 << 20
	return func(yield func([]ID) bool) {
		start, size := 0, 0
		for i, id := range ids {
			if size += props(id).Size(); i+1 == len(ids) || i+1-start == rows || size >= enoughBytes {
				if !yield(ids[start : i+1]) {
					return
				}
				start, size = i+1, 0
			}
		}
	}
}
