package exec

import (
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func buildPath(op *planner.BuildPath) operator {
	parts := slotsOf(op.Parts)
	return func(m *machine, next step) stage {
		return stage{push: func() error {
			switch into := &m.row[op.Path.ID]; {
			case op.Measures:
				*into = types.Int(lengthOf(m.row, parts))
				return next()
			case op.Nodes != nil:
				*into = types.PathValue(&types.Path{Nodes: m.row[op.Nodes.ID].Items(), Rels: m.row[parts[0]].Items()})
				return next()
			}
			var rels []types.Value
			for _, slot := range parts {
				if part := m.row[slot]; part.IsList() {
					rels = append(rels, part.Items()...)
				} else {
					rels = append(rels, part)
				}
			}
			m.row[op.Path.ID] = pathFrom(m.Graph, m.row[op.Start.ID], rels)
			return next()
		}}
	}
}

func pathFrom(g *storage.Graph, first types.Value, rels []types.Value) types.Value {
	nodes := append(make([]types.Value, 0, len(rels)+1), first)
	at := first.NodeID()
	for _, rel := range rels {
		start, end, _ := g.RelEnds(rel.RelID())
		if at == start {
			at = end
		} else {
			at = start
		}
		nodes = append(nodes, types.Node(at))
	}
	return types.PathValue(&types.Path{Nodes: nodes, Rels: rels})
}

// lengthOf adds up parts that are a relationship, a list of them, or the size of such a list.
func lengthOf(row []types.Value, parts []int) (length int64) {
	for _, slot := range parts {
		switch part := row[slot]; {
		case part.Kind() == types.KindInt:
			length += part.Int()
		case part.IsList():
			length += int64(part.Len())
		default:
			length++
		}
	}
	return length
}
