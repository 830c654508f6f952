package apoc

import (
	"graphd/internal/types"
)

func cloneProcedures() []procedure {
	nodes, options := param("nodes", nodesType), optionalMap("config")
	return []procedure{
		refactoring("cloneNodes", params{nodes, optionalBool("withRelationships", false), optional(textsArg("skipProperties"), emptyList)},
			types.NodeType, "Copies nodes, and perhaps their relationships.", cloneNodes),
		refactoring("cloneSubgraph", params{nodes, optional(param("rels", relsType), emptyList), options}, types.NodeType,
			"Copies nodes, and the given relationships between them, or else all. Options: `skipProperties`; "+
				"`standinNodes`, pairs of a node and one that takes the place of its copy.",
			func(o *outcomes, args []value) {
				nodes, rels := o.distinct(o.resolve(types.KindNode, args[0])), o.distinct(o.resolve(types.KindRel, args[1]))
				if len(rels) == 0 {
					rels = o.cover(nodes)
				}
				o.cloneSubgraph(nodes, rels, o.config(args[2]))
			}),
		refactoring("cloneSubgraphFromPaths", params{param("paths", pathsType), options}, types.NodeType,
			"`apoc.refactor.cloneSubgraph` for what some paths hold.",
			func(o *outcomes, args []value) {
				found := o.newSubgraph()
				found.gather(args[0], false)
				o.cloneSubgraph(found.nodes.values, found.rels.values, o.config(args[1]))
			}),
	}
}

func (c *call) propertiesBut(entity value, skipped map[string]bool) value {
	return c.filterMap(c.properties(entity), func(key string, _ value) bool { return !skipped[key] })
}

func (o *outcomes) cloneNode(node value, skipped map[string]bool) value {
	clone := o.createNode(o.labelsOf(o.stored(types.KindNode, node)), o.propertiesBut(node, skipped))
	o.done(node, clone)
	return clone
}

func cloneNodes(o *outcomes, args []value) {
	skipped := o.textSet(args[2])
	for _, node := range o.resolve(types.KindNode, args[0]) {
		clone := o.cloneNode(node, skipped)
		if !args[1].Bool() {
			continue
		}
		for _, rel := range o.incident(node) {
			start, end := o.Ends(rel)
			o.createRel(substitute(start, node, clone), o.typeOf(rel), o.properties(rel), substitute(end, node, clone))
		}
	}
}

func (o *outcomes) cloneSubgraph(nodes, rels []value, options config) {
	skipped, clones := options.set("skipProperties"), map[types.NodeID]value{}
	for _, pair := range o.withoutNulls(options.get(types.ListOf(nodesType), "standinNodes")) {
		if pair.Len() != 2 {
			refuse("standinNodes must be pairs of nodes, but it holds %s", pair.Brief())
		}
		clones[o.nodeID(pair.At(0))] = o.keep(o.stored(types.KindNode, pair.At(1)))
	}
	for _, node := range nodes {
		if clones[o.nodeID(node)].IsNull() {
			clones[node.NodeID()] = o.cloneNode(node, skipped)
		}
	}
	for _, rel := range rels {
		if l := o.linkOf(o.stored(types.KindRel, rel)); !clones[l.start].IsNull() && !clones[l.end].IsNull() {
			o.createRel(clones[l.start], o.typeOf(rel), o.propertiesBut(rel, skipped), clones[l.end])
		}
	}
}
