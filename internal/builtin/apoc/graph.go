package apoc

import (
	"iter"
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/storage"
	"graphd/internal/types"
)

var directions = []storage.Direction{storage.Out, storage.In}

// edges yields a node's relationships of one type and direction. Here and below, the
// graph must not be written to meanwhile.
func (c *call) edges(n types.NodeID, dir storage.Direction, t types.TypeID) iter.Seq[storage.Edge] {
	return func(yield func(storage.Edge) bool) {
		g := c.Graph
		for chunk, more := g.Edges(n, dir, t); ; chunk, more = g.EdgesAfter(n, dir, t, chunk[len(chunk)-1]) {
			c.step()
			for _, edge := range chunk {
				if !yield(edge) {
					return
				}
			}
			if !more {
				return
			}
		}
	}
}

// between counts the relationships of one type and direction from one node to another, without looking at any others.
func (c *call) between(from types.NodeID, h hop, to types.NodeID) (count int) {
	g := c.Graph
	for chunk, more := g.EdgesFrom(from, h.dir, h.relType, to); ; chunk, more = g.EdgesAfter(from, h.dir, h.relType, chunk[len(chunk)-1]) {
		if end := slices.IndexFunc(chunk, func(e storage.Edge) bool { return e.Node != to }); end >= 0 {
			return count + end
		}
		if count += len(chunk); !more {
			return count
		}
	}
}

// scan yields the ids below a limit that a method of the graph finds, in order.
func scan[ID ~uint32](c *call, limit uint32, find func(from, to ID, buf []ID) []ID) iter.Seq[ID] {
	return func(yield func(ID) bool) {
		const step = 4096
		var ids []ID
		for from := uint64(0); from < uint64(limit); from += step {
			c.step()
			ids = find(ID(from), ID(min(from+step, uint64(limit))), ids[:0])
			for _, id := range ids {
				if !yield(id) {
					return
				}
			}
		}
	}
}

func (c *call) labelled(label types.LabelID) iter.Seq[types.NodeID] {
	g := c.Graph
	return scan(c, g.NodeIDLimit(), func(from, to types.NodeID, buf []types.NodeID) []types.NodeID {
		return g.ScanLabel(label, from, to, buf)
	})
}

func (c *call) allNodes() iter.Seq[value] {
	return func(yield func(value) bool) {
		scan(c, c.Graph.NodeIDLimit(), c.Graph.ScanNodes)(func(id types.NodeID) bool { return yield(types.Node(id)) })
	}
}

func (c *call) allRels() iter.Seq[value] {
	return func(yield func(value) bool) {
		scan(c, c.Graph.RelIDLimit(), c.Graph.ScanRels)(func(id types.RelID) bool { return yield(c.rel(id)) })
	}
}

func (c *call) rel(id types.RelID) value {
	_, _, t := c.Graph.RelEnds(id)
	return types.Rel(id, t)
}

// incident returns a node's relationships in order of id.
func (c *call) incident(node value) []value {
	must(c.ReserveItems(2 * (c.Graph.TotalDegree(node.NodeID(), storage.Out) + c.Graph.TotalDegree(node.NodeID(), storage.In))))
	var rels []value
	for edge, t := range c.steps(&anyRel, node.NodeID()) {
		rels = append(rels, types.Rel(edge.Rel, t))
	}
	return sortStable(c, rels, types.Order)
}

// stored returns v if it is a node or relationship that is in the graph.
func (c *call) stored(kind types.Kind, v value) value {
	if v.Kind() != kind || v.Virtual() != nil {
		refuse("expected a stored %s, but got %s", kind, v.Brief())
	}
	must(c.CheckExists(v))
	return v
}

func (c *call) nodeID(v value) types.NodeID { return c.stored(types.KindNode, v).NodeID() }

// resolve returns the nodes or relationships that v names: one, its id or element
// id, or a list of those. Null names none.
func (c *call) resolve(kind types.Kind, v value) []value {
	if v.Kind() == types.KindPath {
		c.stored(kind, v)
	}
	return listOf(c, c.items(c.asList(v)), func(name value) value {
		if !name.IsNumber() && name.Kind() != types.KindString {
			return c.stored(kind, name)
		}
		found := c.lookUp(kind, name)
		if found.IsNull() {
			refuse("there is no %s with the id %s", kind, name.Brief())
		}
		return found
	}).Items()
}

// lookUp returns the entity with an id or element id, or null.
func (c *call) lookUp(kind types.Kind, name value) value {
	var id uint32
	if name.Kind() == types.KindString {
		named, n, ok := functions.ParseElementID(c.DatabaseID, name.Str())
		if id = n; !ok || named != kind {
			return types.Null
		}
	} else if id = uint32(name.Truncated()); int64(id) != name.Truncated() {
		return types.Null
	}
	switch {
	case kind == types.KindNode && c.Graph.NodeExists(types.NodeID(id)):
		return types.Node(types.NodeID(id))
	case kind == types.KindRel && c.Graph.RelExists(types.RelID(id)):
		return c.rel(types.RelID(id))
	}
	return types.Null
}

func isEntity(v value) bool { return v.Kind() == types.KindNode || v.Kind() == types.KindRel }

func (c *call) packedProps(entity value) storage.Props {
	if entity.Kind() == types.KindNode {
		return c.Graph.NodeProps(entity.NodeID())
	}
	return c.Graph.RelProps(entity.RelID())
}

// properties takes a map, a node, a relationship or null.
func (c *call) properties(v value) value {
	c.step()
	return got(c.Properties(v))
}

func (c *call) propertiesOrNull(v value) value {
	if !isEntity(v) && v.Kind() != types.KindMap {
		return types.Null
	}
	return c.properties(v)
}

// storedKeys returns the keys of an entity, those that the database has known longest first.
func (c *call) storedKeys(entity value) (keys []string) {
	if entity.Virtual() != nil {
		return c.properties(entity).Map().Keys
	}
	for key := range c.packedProps(entity).All() {
		keys = append(keys, c.Graph.Names().KeyName(key))
	}
	return keys
}

// labelsOf returns a new slice.
func (c *call) labelsOf(node value) (names []string) {
	if v := node.Virtual(); v != nil {
		return slices.Clone(v.Labels)
	}
	for _, label := range c.Graph.NodeLabels(node.NodeID()) {
		names = append(names, c.Graph.Names().LabelName(label))
	}
	return names
}

func (c *call) sortedLabels(node value) []string {
	return slices.Sorted(slices.Values(c.labelsOf(node)))
}

func (c *call) typeOf(rel value) string {
	if v := rel.Virtual(); v != nil {
		return v.Type
	}
	return c.Graph.Names().TypeName(rel.RelType())
}

// subgraph is different nodes and relationships, in the order in which they were found.
type subgraph struct {
	c           *call
	nodes, rels *tally
}

func (c *call) newSubgraph() subgraph { return subgraph{c, c.tallyOf(nil), c.tallyOf(nil)} }

// gather adds the nodes and relationships at any depth of a value, and perhaps the ends of those.
func (s subgraph) gather(v value, withEnds bool) {
	switch s.c.step(); v.Kind() {
	case types.KindNode:
		s.nodes.add(v)
	case types.KindRel:
		if s.rels.add(v); withEnds {
			start, end := s.c.Ends(v)
			s.gather(tuple(start, end), false)
		}
	case types.KindPath:
		s.gather(tuple(types.List(v.Path().Nodes), types.List(v.Path().Rels)), false)
	case types.KindMap:
		s.gather(types.List(v.Map().Values), withEnds)
	case types.KindList:
		for i := range v.Len() {
			s.gather(v.At(i), withEnds)
		}
	}
}

// cover returns the relationships between some stored nodes.
func (c *call) cover(nodes []value) (rels []value) {
	inside := c.tallyOf(nodes)
	outgoing := relFilter{anyType: [2]bool{storage.Out: true}}
	for _, node := range inside.values {
		for edge, t := range c.steps(&outgoing, c.nodeID(node)) {
			if inside.has(types.Node(edge.Node)) {
				rels = append(rels, c.keep(types.Rel(edge.Rel, t)))
			}
		}
	}
	return rels
}
