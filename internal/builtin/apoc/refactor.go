package apoc

import (
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func refactorProcedures() []procedure {
	return []procedure{
		{
			name: "refactor.mergeNodes", args: params{param("nodes", nodesType), optionalMap("config")}, columns: nodeColumn, writes: true,
			doc: "Moves the labels, properties and relationships of nodes onto the first, and deletes the others. Options: " +
				"`properties` (`overwrite`, `discard`, `combine`, or a map from keys or patterns to those), `mergeRels`, " +
				"`produceSelfRel`, `preserveExistingSelfRels`, `singleElementAsArray`.",
			call: mergeNodes,
		},
		{
			name: "refactor.mergeRelationships", args: params{param("rels", relsType), optionalMap("config")}, columns: relColumn, writes: true,
			doc: "Moves the properties of relationships with the same ends onto the first, and deletes the others. " +
				"Options: `properties`, `singleElementAsArray`.",
			call: mergeRelationships,
		},
	}
}

// nodeMerger folds nodes into a target.
type nodeMerger struct {
	*procedures.Context
	target                       types.NodeID
	merging                      map[types.NodeID]bool // the target too
	arrival                      map[types.RelID]int   // numbers the moved relationships from 1
	policy                       propertyPolicy
	mergeRels                    bool
	newLoops, keepsExistingLoops bool
}

func mergeNodes(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	c := newConfig(args[1])
	m := nodeMerger{
		Context: ctx, merging: map[types.NodeID]bool{}, arrival: map[types.RelID]int{},
		policy: readPropertyPolicy(c), mergeRels: c.flag("mergeRels", false),
		newLoops: c.flag("produceSelfRel", true), keepsExistingLoops: c.flag("preserveExistingSelfRels", true),
	}
	if err := c.check(); err != nil {
		return err
	}
	nodes, err := resolve(ctx.Context, types.KindNode, args[0])
	if err != nil || len(nodes) == 0 {
		return err
	}
	nodes, m.target = distinct(nodes), nodes[0].NodeID()
	for _, node := range nodes {
		m.merging[node.NodeID()] = true
		if err := ctx.Tx.LockNode(node.NodeID()); err != nil {
			return err
		}
	}
	for _, node := range nodes {
		if err := m.dropLoops(node.NodeID()); err != nil {
			return err
		}
	}
	for _, node := range nodes[1:] {
		if err := m.absorb(node.NodeID()); err != nil {
			return err
		}
	}
	if m.mergeRels {
		if err := m.mergeParallelRels(); err != nil {
			return err
		}
	}
	return yield(nodes[:1])
}

// link is what parallel relationships have in common.
type link struct {
	start, end types.NodeID
	relType    types.TypeID
}

// incident returns a node's relationships in order of id.
func (m *nodeMerger) incident(node types.NodeID) ([]types.RelID, error) {
	g := m.Graph
	if err := m.ReserveItems(g.TotalDegree(node, storage.Out) + g.TotalDegree(node, storage.In)); err != nil {
		return nil, err
	}
	var rels []types.RelID
	for _, dir := range directions {
		for _, t := range g.EdgeTypes(node, dir, nil) {
			for edge := range edges(g, node, dir, t) {
				rels = append(rels, edge.Rel)
			}
		}
	}
	slices.Sort(rels)
	return slices.Compact(rels), m.Guard.Err()
}

// dropLoops deletes the relationships that would end as loops which the options rule out.
func (m *nodeMerger) dropLoops(node types.NodeID) error {
	dropsExisting := m.mergeRels && !m.keepsExistingLoops
	if m.newLoops && !dropsExisting {
		return nil
	}
	rels, err := m.incident(node)
	for i := 0; i < len(rels) && err == nil; i++ {
		start, end, _ := m.Graph.RelEnds(rels[i])
		if start == end && dropsExisting || start != end && !m.newLoops && m.merging[start] && m.merging[end] {
			err = m.Tx.DeleteRel(rels[i])
		}
	}
	return err
}

// absorb deletes the node before the target takes its labels and properties, so
// that the two never hold one unique key together.
func (m *nodeMerger) absorb(node types.NodeID) error {
	labels, props := m.Graph.NodeLabels(node), m.Graph.NodeProps(node)
	rels, err := m.incident(node)
	for i := 0; i < len(rels) && err == nil; i++ {
		err = m.move(rels[i], node)
	}
	if err != nil {
		return err
	}
	if err := m.Tx.DeleteNode(node, true); err != nil {
		return err
	}
	if err := m.policy.apply(m.Context, types.Node(m.target), props, overwrite); err != nil {
		return err
	}
	return relabel(m.Tx, m.target, nil, labels)
}

// move makes a relationship anew, with the target in place of one node.
func (m *nodeMerger) move(rel types.RelID, from types.NodeID) error {
	start, end, t := m.Graph.RelEnds(rel)
	if start == from {
		start = m.target
	}
	if end == from {
		end = m.target
	}
	var props []storage.Prop
	for key, v := range m.Graph.RelProps(rel).All() {
		props = append(props, storage.Prop{Key: key, Value: v})
	}
	if err := m.Tx.DeleteRel(rel); err != nil {
		return err
	}
	moved, err := m.Tx.CreateRel(start, end, t, props)
	m.arrival[moved] = len(m.arrival) + 1
	return err
}

// mergeParallelRels leaves one relationship for each type, direction and neighbour.
func (m *nodeMerger) mergeParallelRels() error {
	rels, err := m.incident(m.target)
	// Ids are reused, so they do not tell which node a relationship came from.
	slices.SortStableFunc(rels, func(a, b types.RelID) int { return m.arrival[a] - m.arrival[b] })
	first := map[link]types.RelID{}
	for i := 0; i < len(rels) && err == nil; i++ {
		l := linkOf(m.Graph, rels[i])
		if kept, seen := first[l]; seen {
			err = m.policy.foldRel(m.Context, types.Rel(kept, l.relType), rels[i], combine)
		} else {
			first[l] = rels[i]
		}
	}
	return err
}

func linkOf(g *storage.Graph, rel types.RelID) (l link) {
	l.start, l.end, l.relType = g.RelEnds(rel)
	return l
}

func mergeRelationships(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	c := newConfig(args[1])
	policy := readPropertyPolicy(c)
	if err := c.check(); err != nil {
		return err
	}
	rels, err := resolve(ctx.Context, types.KindRel, args[0])
	if err != nil || len(rels) == 0 {
		return err
	}
	rels = distinct(rels)
	first := linkOf(ctx.Graph, rels[0].RelID())
	for _, rel := range rels[1:] {
		if l := linkOf(ctx.Graph, rel.RelID()); l.start != first.start || l.end != first.end {
			return refuse("all relationships must have the same start and end nodes")
		}
		if err := policy.foldRel(ctx, rels[0], rel.RelID(), overwrite); err != nil {
			return err
		}
	}
	return yield(rels[:1])
}
