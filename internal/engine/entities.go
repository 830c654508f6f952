package engine

import (
	"graphd/internal/builtin/functions"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Entities reads the nodes and relationships of a row, stored or virtual, without
// allocating. Their integer id is Value.EntityID. One that was deleted has no
// labels and no properties.
type Entities struct {
	graph      *storage.Graph
	databaseID string
}

// LabelCount returns how many labels a node has.
func (g Entities) LabelCount(node types.Value) int {
	if v := node.Virtual(); v != nil {
		return len(v.Labels)
	}
	return len(g.graph.NodeLabels(node.NodeID()))
}

// Label returns label i of a node.
func (g Entities) Label(node types.Value, i int) string {
	if v := node.Virtual(); v != nil {
		return v.Labels[i]
	}
	return g.graph.Names().LabelName(g.graph.NodeLabels(node.NodeID())[i])
}

// Type returns the type of a relationship.
func (g Entities) Type(rel types.Value) string {
	if v := rel.Virtual(); v != nil {
		return v.Type
	}
	return g.graph.Names().TypeName(rel.RelType())
}

// Ends returns the nodes of a relationship.
func (g Entities) Ends(rel types.Value) (start, end types.Value) {
	if v := rel.Virtual(); v != nil {
		return v.Start, v.End
	}
	from, to, _ := g.graph.RelEnds(rel.RelID())
	return types.Node(from), types.Node(to)
}

func (g Entities) storedProps(entity types.Value) storage.Props {
	if entity.Kind() == types.KindNode {
		return g.graph.NodeProps(entity.NodeID())
	}
	return g.graph.RelProps(entity.RelID())
}

// PropertyCount returns how many properties a node or relationship has.
func (g Entities) PropertyCount(entity types.Value) int {
	switch v := entity.Virtual(); {
	case v == nil:
		return g.storedProps(entity).Len()
	case v.Props == nil:
		return 0
	default:
		return len(v.Props.Keys)
	}
}

// EachProperty calls visit for each property until it fails.
func (g Entities) EachProperty(entity types.Value, visit func(key string, value types.Value) error) error {
	if v := entity.Virtual(); v != nil {
		for i := range g.PropertyCount(entity) {
			if err := visit(v.Props.Keys[i], v.Props.Values[i]); err != nil {
				return err
			}
		}
		return nil
	}
	for key, value := range g.storedProps(entity).All() {
		if err := visit(g.graph.Names().KeyName(key), value); err != nil {
			return err
		}
	}
	return nil
}

// AppendElementID appends what elementId() gives for a node or relationship.
func (g Entities) AppendElementID(buf []byte, entity types.Value) []byte {
	return functions.AppendElementID(buf, g.databaseID, entity)
}
