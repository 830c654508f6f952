package apoc

import (
	"iter"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/builtin/schema"
	"graphd/internal/storage"
	"graphd/internal/types"
)

var directions = []storage.Direction{storage.Out, storage.In}

// edges yields a node's relationships of one type and direction. The graph must
// not be written to meanwhile.
func edges(g *storage.Graph, n types.NodeID, dir storage.Direction, t types.TypeID) iter.Seq[storage.Edge] {
	return func(yield func(storage.Edge) bool) {
		for chunk, more := g.Edges(n, dir, t); ; chunk, more = g.EdgesAfter(n, dir, t, chunk[len(chunk)-1]) {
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

// eachNode visits the nodes that have a label, in order of id.
func eachNode(ctx *functions.Context, label types.LabelID, visit func(types.NodeID) error) error {
	const step = 4096
	var ids []types.NodeID
	g := ctx.Graph
	for from, limit := uint64(0), uint64(g.NodeIDLimit()); from < limit; from += step {
		ids = g.ScanLabel(label, types.NodeID(from), types.NodeID(min(from+step, limit)), ids[:0])
		for _, id := range ids {
			if err := visit(id); err != nil {
				return err
			}
		}
		if err := ctx.Guard.Err(); err != nil {
			return err
		}
	}
	return nil
}

// stored fails unless v is a node or relationship that is in the graph.
func stored(ctx *functions.Context, kind types.Kind, v value) error {
	if v.Kind() != kind || v.Virtual() != nil {
		return refuse("expected a stored %s, but got %s", kind, v.Brief())
	}
	return ctx.CheckExists(v)
}

// resolve returns the nodes or relationships that v names: one, its id or element
// id, or a list of those. Null names none.
func resolve(ctx *functions.Context, kind types.Kind, v value) ([]value, error) {
	given := []value{v}
	if v.IsNull() {
		given = nil
	} else if v.IsList() {
		if err := ctx.ReserveItems(v.Len()); err != nil {
			return nil, err
		}
		given = v.Items()
	}
	found := make([]value, len(given))
	for i, item := range given {
		if item.Kind() == types.KindInt || item.Kind() == types.KindString {
			if item = lookUp(ctx, kind, item); item.IsNull() {
				return nil, types.Errorf(types.EntityNotFound, "", "There is no %s with the id %s", kind, given[i].Brief())
			}
		}
		if err := stored(ctx, kind, item); err != nil {
			return nil, err
		}
		found[i] = item
	}
	return found, nil
}

// lookUp returns the entity with an id or element id, or null.
func lookUp(ctx *functions.Context, kind types.Kind, name value) value {
	var id uint32
	if name.Kind() == types.KindString {
		named, n, ok := functions.ParseElementID(ctx.DatabaseID, name.Str())
		if id = n; !ok || named != kind {
			return types.Null
		}
	} else if id = uint32(name.Int()); int64(id) != name.Int() {
		return types.Null
	}
	switch {
	case kind == types.KindNode && ctx.Graph.NodeExists(types.NodeID(id)):
		return types.Node(types.NodeID(id))
	case kind == types.KindRel && ctx.Graph.RelExists(types.RelID(id)):
		_, _, t := ctx.Graph.RelEnds(types.RelID(id))
		return types.Rel(types.RelID(id), t)
	}
	return types.Null
}

// intern returns the id of a name that is about to be stored.
func intern[ID ~uint32](ctx *procedures.Context, name string, find, add func(string) ID) (ID, error) {
	id := find(name)
	if id != ^ID(0) {
		return id, nil
	}
	if err := schema.CheckName(name); err != nil {
		return id, err
	}
	if err := ctx.Host.AllowName(name); err != nil {
		return id, err
	}
	return add(name), nil
}

func internType(ctx *procedures.Context, name value) (types.TypeID, error) {
	return intern(ctx, textOf(name), ctx.Graph.Names().Type, ctx.Graph.Names().InternType)
}

func internLabels(ctx *procedures.Context, labels value) ([]types.LabelID, error) {
	names, err := texts(types.List(withoutNulls(labels)))
	ids := make([]types.LabelID, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		ids[i], err = intern(ctx, names[i], ctx.Graph.Names().Label, ctx.Graph.Names().InternLabel)
	}
	return ids, err
}

// internProps returns a map as properties to write. Removing a key does not intern it.
func internProps(ctx *procedures.Context, m *types.Map) (props []storage.Prop, err error) {
	names := ctx.Graph.Names()
	for i, name := range m.Keys {
		key := names.Key(name)
		if !m.Values[i].IsNull() {
			if key, err = intern(ctx, name, names.Key, names.InternKey); err != nil {
				return nil, err
			}
		}
		if key != storage.NoKey {
			props = append(props, storage.Prop{Key: key, Value: m.Values[i]})
		}
	}
	return props, nil
}

func propsOf(g *storage.Graph, entity value) storage.Props {
	if entity.Kind() == types.KindNode {
		return g.NodeProps(entity.NodeID())
	}
	return g.RelProps(entity.RelID())
}

func setProps(tx *storage.Tx, entity value, props []storage.Prop) error {
	if entity.Kind() == types.KindNode {
		return tx.SetNodeProps(entity.NodeID(), props, false)
	}
	return tx.SetRelProps(entity.RelID(), props, false)
}

func yieldEach(values []value, yield procedures.Yield) error {
	for i := range values {
		if err := yield(values[i : i+1]); err != nil {
			return err
		}
	}
	return nil
}
