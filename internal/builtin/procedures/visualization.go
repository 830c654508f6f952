package procedures

import (
	"slices"
	"strings"

	"graphd/internal/builtin/schema"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// diagram is the graph of a graph's labels and types.
type diagram struct {
	nodes, rels []types.Value
}

func (d *diagram) nextID() int64 { return -int64(len(d.nodes) + len(d.rels) + 1) }

func visualize(ctx *Context, _ []types.Value) ([]diagram, error) {
	const bytesPerRel = 256
	g, d := ctx.Graph, diagram{}
	indexes, constraints := schema.Indexes(g), schema.Constraints(g)
	labels := labelsInUse(g)
	for _, label := range labels {
		d.nodes = append(d.nodes, types.VirtualNode(&types.Virtual{
			ID: d.nextID(), Labels: []string{label}, Props: describeLabel(label, indexes, constraints),
		}))
	}
	ends := func(relType string, dir storage.Direction) (nodes []types.Value) {
		for i, label := range labels {
			if g.EndCount(g.Names().Label(label), g.Names().Type(relType), dir) > 0 {
				nodes = append(nodes, d.nodes[i])
			}
		}
		return nodes
	}
	for _, relType := range typesInUse(g) {
		props := types.MapOf(map[string]types.Value{"name": types.String(relType)}).Map()
		targets := ends(relType, storage.In)
		for _, start := range ends(relType, storage.Out) {
			if err := ctx.Guard.Charge(int64(len(targets)) * bytesPerRel); err != nil {
				return nil, err
			}
			for _, end := range targets {
				d.rels = append(d.rels, types.VirtualRel(&types.Virtual{ID: d.nextID(), Type: relType, Start: start, End: end, Props: props}))
			}
		}
	}
	return []diagram{d}, nil
}

func describeLabel(label string, indexes []*schema.Index, constraints []*schema.Constraint) *types.Map {
	var indexed, constrained []string
	for _, ix := range indexes {
		if !ix.OnRels && ix.Owner == nil && slices.Contains(ix.Tokens, label) {
			indexed = append(indexed, strings.Join(ix.Keys, ","))
		}
	}
	for _, c := range constraints {
		if !c.OnRels && slices.Contains(c.Tokens, label) {
			constrained = append(constrained, c.String())
		}
	}
	return types.MapOf(map[string]types.Value{
		"name": types.String(label), "indexes": types.StringList(indexed), "constraints": types.StringList(constrained),
	}).Map()
}
