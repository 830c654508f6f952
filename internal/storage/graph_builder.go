package storage

import (
	"fmt"
	"slices"

	"graphd/internal/guard"
)

// Builder makes a database from nodes and relationships whose ids are given, many times
// faster than transactions do. It belongs to one goroutine, and checks all its input.
type Builder struct {
	opts       Options
	graph      *Graph
	schema     []byte
	blobs      blobMaker
	lastLabels *labelSet
}

// NewBuilder returns a Builder of an empty database.
func NewBuilder(opts Options) *Builder {
	return &Builder{opts: opts, graph: emptyGraph(opts), blobs: blobMaker{apart: opts.Cramped}}
}

// Names returns the names of the new database. Ids are given from 0 in the order of
// interning, so interning another database's names in order reproduces its ids.
func (b *Builder) Names() *Names { return b.graph.names }

// AddNode adds a node. Labels may come in any order. Neither they nor props are kept.
func (b *Builder) AddNode(id NodeID, labels []LabelID, props Props) error {
	g := b.graph
	if uint32(id) == noID || g.NodeExists(id) {
		return fmt.Errorf("node id %d is taken", id)
	}
	if b.lastLabels == nil || !slices.Equal(b.lastLabels.ids, labels) {
		set, err := g.names.checkedLabelSet(labels)
		if err != nil {
			return fmt.Errorf("node %d: %w", id, err)
		}
		b.lastLabels = set
	}
	stored, err := b.store(props)
	if err != nil {
		return fmt.Errorf("node %d: %w", id, err)
	}
	*g.nodes.edit(g.owner, uint32(id)) = nodeRecord{props: stored, labels: b.lastLabels}
	g.nodeCount++
	g.nodeLimit = max(g.nodeLimit, uint32(id)+1)
	return nil
}

// AddRel adds a relationship, whose ends must be added before Finish. props is not kept.
func (b *Builder) AddRel(id RelID, start, end NodeID, t TypeID, props Props) error {
	g := b.graph
	if uint32(id) == noID || g.RelExists(id) {
		return fmt.Errorf("relationship id %d is taken", id)
	}
	if !g.names.types.has(uint32(t)) {
		return fmt.Errorf("relationship %d: %w", id, notInterned("relationship type", uint32(t)))
	}
	if props != (Props{}) {
		stored, err := b.store(props)
		if err != nil {
			return fmt.Errorf("relationship %d: %w", id, err)
		}
		g.relProps.edit(g.owner, uint32(id/relGroup))[id%relGroup] = stored
	}
	r := newRelRecord(start, end, t)
	g.putRel(id, r)
	g.countType(r, 1)
	return nil
}

func (b *Builder) store(props Props) (blob, error) {
	keyLimit, err := props.validate()
	switch {
	case err != nil:
		return blob{}, err
	case keyLimit > uint64(len(b.graph.names.Keys())):
		return blob{}, notInterned("property key", uint32(keyLimit-1))
	}
	return b.blobs.add(props), nil
}

// SetSchema gives the database the indexes and constraints of a Graph.SchemaRecord, in
// place of the two lookup indexes that a new database has.
func (b *Builder) SetSchema(record []byte) { b.schema = append([]byte{}, record...) }

// Finish builds adjacency, counts and indexes, checks the constraints, and returns the
// database as it is after commit seq. The Builder must not be used again.
func (b *Builder) Finish(seq uint64) (*DB, error) {
	g := b.graph
	b.graph = nil
	if err := g.linkAll(b.opts.Cramped); err != nil {
		return nil, err
	}
	for id := range g.Nodes() {
		g.countLabels(id, g.node(id).labels, nil, 1)
	}
	if b.schema == nil {
		g.addDefaultIndexes()
	} else if err := g.applyRecord(b.schema, &translation{}, &guard.Guard{}); err != nil {
		return nil, fmt.Errorf("schema: %w", err)
	}
	return newDB(b.opts, &version{graph: g.freeze(), seq: seq}), nil
}
