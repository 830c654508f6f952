package apoc

import (
	"graphd/internal/types"
)

func foldingProcedures() []procedure {
	return []procedure{
		{
			name: "refactor.mergeNodes", args: params{param("nodes", nodesType), optionalMap("config")}, columns: nodeColumn, writes: true,
			doc: "Moves the labels, properties and relationships of nodes onto the first, and deletes the others. Options: " +
				"`properties` (`overwrite`, `discard`, `combine`, or a map from keys or patterns to those), `singleElementAsArray`, " +
				"`mergeRels`, and with that `produceSelfRel` and `preserveExistingSelfRels`.",
			call: mergeNodes,
		},
		{
			name: "refactor.mergeRelationships", args: params{param("rels", relsType), optionalMap("config")}, columns: relColumn, writes: true,
			doc: "Moves the properties of relationships with the same ends onto the first, and deletes the others. " +
				"Options: `properties` (`combine`), `singleElementAsArray`.",
			call: mergeRelationships,
		},
	}
}

// link is what parallel relationships have in common.
type link struct {
	start, end types.NodeID
	relType    types.TypeID
}

func (c *call) linkOf(rel value) (l link) {
	l.start, l.end, l.relType = c.Graph.RelEnds(rel.RelID())
	return l
}

// nodeMerger folds nodes into a target.
type nodeMerger struct {
	propertyPolicy
	target  value
	arrival map[types.RelID]int // numbers the moved relationships from 1
}

func mergeNodes(p *proc, args []value) {
	options := p.config(args[1])
	policy, nodes := p.propertyPolicy(options), p.distinct(p.resolve(types.KindNode, args[0]))
	if len(nodes) == 0 {
		return
	}
	m := nodeMerger{policy, nodes[0], map[types.RelID]int{}}
	for _, node := range nodes {
		p.lock(node)
	}
	for _, node := range nodes[1:] {
		m.absorb(node)
	}
	if options.flag("mergeRels", false) {
		m.mergeParallelRels(options.flag("produceSelfRel", true), options.flag("preserveExistingSelfRels", true))
	}
	p.yield(m.target)
}

// absorb deletes the node before the target takes its labels and properties, so
// that the two never hold one unique key together.
func (m *nodeMerger) absorb(node value) {
	labels, props := m.labelsOf(node), m.properties(node)
	for _, rel := range m.incident(node) {
		start, end := m.Ends(rel)
		moved := m.remake(rel, substitute(start, node, m.target), m.typeOf(rel), substitute(end, node, m.target))
		m.hold(entrySize)
		m.arrival[moved.RelID()] = len(m.arrival) + 1
	}
	m.delete(node)
	m.apply(m.target, props, overwrite)
	m.relabel(m.target, nil, labels)
}

// substitute returns v, or its replacement if v is old.
func substitute(v, old, replacement value) value {
	if types.Equivalent(v, old) {
		return replacement
	}
	return v
}

// mergeParallelRels leaves one relationship for each type, direction and neighbour. The
// loops that the target had before may be spared that, and all others may be deleted.
func (m *nodeMerger) mergeParallelRels(makesLoops, sparesOldLoops bool) {
	// Ids are reused, so they do not tell which node a relationship came from.
	rels := sortStable(m.call, m.incident(m.target), func(a, b value) int { return m.arrival[a.RelID()] - m.arrival[b.RelID()] })
	first := map[link]value{}
	for _, rel := range rels {
		l := m.linkOf(rel)
		switch kept, seen := first[l]; {
		case l.start == l.end && sparesOldLoops && m.arrival[rel.RelID()] == 0:
		case l.start == l.end && !makesLoops:
			m.delete(rel)
		case seen:
			m.foldRel(kept, rel)
		default:
			first[l] = m.keep(rel)
		}
	}
}

func mergeRelationships(p *proc, args []value) {
	policy, rels := p.propertyPolicy(p.config(args[1])), p.distinct(p.resolve(types.KindRel, args[0]))
	if len(rels) == 0 {
		return
	}
	first := p.linkOf(rels[0])
	for _, rel := range rels[1:] {
		if l := p.linkOf(rel); l.start != first.start || l.end != first.end {
			refuse("all relationships must have the same start and end nodes")
		}
		policy.foldRel(rels[0], rel)
	}
	p.yield(rels[0])
}
