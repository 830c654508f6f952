package storage

import "graphd/internal/types"

// Graph is one state of the database: a snapshot, a frozen view of a transaction,
// or a transaction's live fork. Reads take no lock, and reading a missing entity
// gives null or nothing.
//
// A slice from a snapshot or a frozen view is valid for ever; one from a live fork
// only until the fork's next write. Values and Props are valid for ever. Callers
// must not write to any of them.
type Graph struct {
	nodes     table[nodeRecord]
	adjacency table[[2]*run] // by Direction
	rels      table[[relGroup]relRecord]
	relProps  table[[relGroup]blob] // apart, so that pages of rels hold no pointer
	// typeMarks has, for each markedRels ids, the mark of every type that one of them ever had.
	typeMarks table[uint64]

	labels  []*labelData // by LabelID; nil for one never used
	types   []typeCounts // by TypeID
	indexes []*indexData // parallel to schema.Indexes
	// breaches counts, for each of schema.Constraints, the entities that lack a
	// required property or have one of the wrong type.
	breaches []int
	// stamps holds the generation that owns each of the four slices above.
	stamps struct{ labels, types, indexes, breaches generation }

	nodeCount, relCount int
	nodeLimit, relLimit uint32

	schema  *Schema
	names   *Names
	factory IndexFactory
	owner   generation
	frozen  bool // it is no fork, so nothing that it reaches will be written again

	// While a fork applies a change list: donor is an earlier result of that list, whose new
	// indexes need not be built again, and recovering says that search indexes can wait.
	donor      *Graph
	recovering bool

	keyBuf, propsBuf []byte // scratch space of a fork; nil in any other Graph
}

// fork returns a writable copy of a Graph that will not be written again.
func (g *Graph) fork() Graph {
	fork := *g
	fork.owner, fork.frozen = nextGeneration(), false
	return fork
}

// freeze returns an immutable copy of a fork, which stays writable.
func (g *Graph) freeze() *Graph {
	frozen := *g
	frozen.frozen, frozen.keyBuf, frozen.propsBuf = true, nil, nil
	g.owner = nextGeneration()
	return &frozen
}

// nodeRecord is a node, or a free id if labels is nil.
type nodeRecord struct {
	props  blob
	labels *labelSet
}

// relGroup relationships share an item of a table. That makes their pages larger
// and the root, which every commit copies, shorter.
const relGroup = 8

// relRecord is a relationship. A deleted one keeps its ends and type.
type relRecord struct {
	start, end NodeID
	tag        uint32 // (type+1)<<1 | exists, so the zero record has NoType
}

func newRelRecord(start, end NodeID, t TypeID) relRecord {
	return relRecord{start: start, end: end, tag: uint32(t+1)<<1 | 1}
}

func (r relRecord) exists() bool { return r.tag&1 != 0 }
func (r relRecord) typ() TypeID  { return TypeID(r.tag>>1) - 1 }

// Names returns the names of the graph's database.
func (g *Graph) Names() *Names { return g.names }

// Schema returns the indexes and constraints. The pointer differs after any change
// to them.
func (g *Graph) Schema() *Schema { return g.schema }

func (g *Graph) node(id NodeID) nodeRecord {
	if n := g.nodes.at(uint32(id)); n != nil {
		return *n
	}
	return nodeRecord{}
}

func (g *Graph) rel(id RelID) relRecord {
	if group := g.rels.at(uint32(id / relGroup)); group != nil {
		return group[id%relGroup]
	}
	return relRecord{}
}

// NodeExists reports whether the node exists.
func (g *Graph) NodeExists(id NodeID) bool {
	n := g.nodes.at(uint32(id))
	return n != nil && n.labels != nil
}

// RelExists reports whether the relationship exists.
func (g *Graph) RelExists(id RelID) bool { return g.rel(id).exists() }

// NodeLabels returns the node's labels in order of id. The slice is valid for ever.
func (g *Graph) NodeLabels(id NodeID) []LabelID {
	if n := g.nodes.at(uint32(id)); n != nil && n.labels != nil {
		return n.labels.ids
	}
	return nil
}

// LabelNames returns a node's labels as a list of strings, which all nodes with those labels share.
func (g *Graph) LabelNames(id NodeID) types.Value {
	n := g.nodes.at(uint32(id))
	if n == nil || n.labels == nil {
		return types.List(nil)
	}
	if known := n.labels.names.Load(); known != nil {
		return *known
	}
	names := make([]types.Value, len(n.labels.ids))
	for i, label := range n.labels.ids {
		names[i] = types.String(g.names.LabelName(label))
	}
	list := types.List(names)
	n.labels.names.Store(&list)
	return list
}

// HasLabel reports whether the node has the label.
func (g *Graph) HasLabel(id NodeID, l LabelID) bool {
	data := g.label(l)
	return data != nil && data.members.has(id)
}

// NodeProps returns all properties of a node.
func (g *Graph) NodeProps(id NodeID) Props {
	if n := g.nodes.at(uint32(id)); n != nil {
		return n.props.props()
	}
	return Props{}
}

// RelProps returns all properties of a relationship.
func (g *Graph) RelProps(id RelID) Props {
	if group := g.relProps.at(uint32(id / relGroup)); group != nil {
		return group[id%relGroup].props()
	}
	return Props{}
}

// NodeProp returns one property of a node, or null.
func (g *Graph) NodeProp(id NodeID, key KeyID) types.Value {
	if n := g.nodes.at(uint32(id)); n != nil {
		return n.props.props().Get(key)
	}
	return types.Null
}

// RelProp returns one property of a relationship, or null.
func (g *Graph) RelProp(id RelID, key KeyID) types.Value { return g.RelProps(id).Get(key) }

// RelEnds returns the ends and the type of a relationship. It still answers for one
// that was deleted since the caller's transaction began.
func (g *Graph) RelEnds(id RelID) (start, end NodeID, t TypeID) {
	r := g.rel(id)
	return r.start, r.end, r.typ()
}

// NodeIDLimit returns a number above the id of every node.
func (g *Graph) NodeIDLimit() uint32 { return g.nodeLimit }

// RelIDLimit returns a number above the id of every relationship.
func (g *Graph) RelIDLimit() uint32 { return g.relLimit }
