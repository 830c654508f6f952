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
