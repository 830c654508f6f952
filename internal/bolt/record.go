package bolt

import (
	"slices"

	"graphd/internal/engine"
	"graphd/internal/types"
)

// The tags of the structures that hold parts of the graph.
const (
	tagNode       = 'N'
	tagRel        = 'R'
	tagUnboundRel = 'r'
	tagPath       = 'P'
)

// recordWriter encodes rows straight from the store into the output buffer.
type recordWriter struct {
	conn  *conn
	out   *writer
	graph engine.Entities // of the row being written
	id    []byte          // scratch for an element id

	// These are bound once, as a method value allocates.
	sink     engine.Sink
	property func(key string, value types.Value) error
}

func (w *recordWriter) bind(c *conn) {
	w.conn, w.out = c, &c.out
	w.sink, w.property, c.out.Entity = w.writeRow, w.writeProperty, w.writeEntity
}

// spill is called when the output buffer fills up inside a value, which may be
// long enough to outlast its transaction.
func (c *conn) spill() error {
	if !c.out.record {
		return nil
	}
	if err := c.session.Load().Err(); err != nil {
		return err
	}
	return c.out.spill()
}

func (w *recordWriter) writeRow(graph engine.Entities, row []types.Value) error {
	w.graph = graph
	out := w.out
	out.begin(tagRecord, 1)
	out.List(len(row))
	for i := 0; i < len(row) && out.Continue(); i++ {
		out.Value(row[i])
	}
	if out.Err != nil {
		return out.abandon()
	}
	out.end()
	return out.flushIfFull()
}

func (w *recordWriter) writeEntity(v types.Value) {
	switch v.Kind() {
	case types.KindNode:
		w.writeNode(v)
	case types.KindRel:
		w.writeRel(v)
	default:
		w.writePath(v.Path())
	}
}

// open starts the structure of an entity, which from Bolt 5 ends in element ids.
func (w *recordWriter) open(tag byte, fields, elementIDs int, entity types.Value) {
	if w.conn.version >= v5_0 {
		fields += elementIDs
	}
	w.out.Struct(tag, fields)
	w.out.Int(entity.EntityID())
}

func (w *recordWriter) writeElementID(entity types.Value) {
	if w.conn.version >= v5_0 {
		w.id = w.graph.AppendElementID(w.id[:0], entity)
		w.out.StringBytes(w.id)
	}
}

func (w *recordWriter) writeNode(node types.Value) {
	w.open(tagNode, 3, 1, node)
	labels := w.graph.LabelCount(node)
	w.out.List(labels)
	for i := range labels {
		w.out.String(w.graph.Label(node, i))
	}
	w.writeProperties(node)
	w.writeElementID(node)
}

func (w *recordWriter) writeRel(rel types.Value) {
	start, end := w.graph.Ends(rel)
	w.open(tagRel, 5, 3, rel)
	w.out.Int(start.EntityID())
	w.out.Int(end.EntityID())
	w.out.String(w.graph.Type(rel))
	w.writeProperties(rel)
	w.writeElementID(rel)
	w.writeElementID(start)
	w.writeElementID(end)
}

func (w *recordWriter) writeUnboundRel(rel types.Value) {
	w.open(tagUnboundRel, 3, 1, rel)
	w.out.String(w.graph.Type(rel))
	w.writeProperties(rel)
	w.writeElementID(rel)
}

func (w *recordWriter) writeProperties(entity types.Value) {
	w.out.Map(w.graph.PropertyCount(entity))
	if err := w.graph.EachProperty(entity, w.property); err != nil {
		w.out.Err = err
	}
}

func (w *recordWriter) writeProperty(key string, value types.Value) error {
	if w.out.Continue() {
		w.out.String(key)
		w.out.Value(value)
	}
	return w.out.Err
}

// writePath writes the distinct nodes, the distinct relationships, and then a
// pair of indexes for each step. Relationships count from 1, and a negative
// index is one that is walked against its direction.
func (w *recordWriter) writePath(path *types.Path) {
	var nodeSpace, relSpace [shortPath]int
	w.out.Struct(tagPath, 3)
	nodes := w.writeDistinct(path.Nodes, nodeSpace[:0], (*recordWriter).writeNode)
	rels := w.writeDistinct(path.Rels, relSpace[:0], (*recordWriter).writeUnboundRel)
	w.out.List(2 * len(rels))
	for i := 0; i < len(rels) && w.out.Continue(); i++ {
		step := int64(rels[i] + 1)
		if start, _ := w.graph.Ends(path.Rels[i]); start.EntityID() != path.Nodes[i].EntityID() {
			step = -step
		}
		w.out.Int(step)
		w.out.Int(int64(nodes[i+1]))
	}
}

// writeDistinct writes a list that has each of the entities once, and appends
// each one's index in it to places.
func (w *recordWriter) writeDistinct(entities []types.Value, places []int, write func(*recordWriter, types.Value)) []int {
	places, count := number(entities, places)
	w.out.List(count)
	written := 0
	for i, entity := range entities {
		if places[i] == written && w.out.Continue() {
			write(w, entity)
			written++
		}
	}
	return places
}

// shortPath is the length up to which a path is searched rather than hashed.
const shortPath = 32

// number numbers the distinct entities in the order of their first appearance.
func number(entities []types.Value, places []int) (_ []int, count int) {
	var firsts map[int64]int
	if len(entities) > shortPath {
		firsts = make(map[int64]int, len(entities))
		for i, entity := range slices.Backward(entities) {
			firsts[entity.EntityID()] = i
		}
	}
	for i, entity := range entities {
		first, hashed := firsts[entity.EntityID()]
		if !hashed {
			first = slices.IndexFunc(entities, func(e types.Value) bool { return e.EntityID() == entity.EntityID() })
		}
		if first == i {
			places = append(places, count)
			count++
		} else {
			places = append(places, places[first])
		}
	}
	return places, count
}
