package expr

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func isEntity(v types.Value) bool { return v.Kind() == types.KindNode || v.Kind() == types.KindRel }

func isStored(v types.Value, kind types.Kind) bool { return v.Kind() == kind && v.Virtual() == nil }

// key is a property key, with its id if it had one when it was compiled.
type key struct {
	name string
	id   types.KeyID
	// lenient makes a property of a deleted entity null rather than an error.
	lenient bool
}

func (k *key) read(f *Frame, subject types.Value) (types.Value, error) {
	if subject.Kind() == types.KindMap {
		v, _ := subject.Map().Get(k.name)
		return v, nil
	}
	if !isEntity(subject) || subject.Virtual() != nil {
		return f.Property(subject, k.name)
	}
	id := k.id
	if id == storage.NoKey {
		id = f.Graph.Names().Key(k.name)
	}
	var v types.Value
	if subject.Kind() == types.KindNode {
		v = f.reader.Get(f.Graph.NodeProps(subject.NodeID()), id)
	} else {
		v = f.reader.Get(f.Graph.RelProps(subject.RelID()), id)
	}
	if !v.IsNull() || k.lenient || id == storage.NoKey {
		return v, nil
	}
	return types.Null, f.CheckExists(subject)
}

func (c *Compiler) property(e *ast.Property) Expr { return c.lookup(e, false) }

// nullIfDeleted compiles an operand of IS NULL or an entry of a map projection, where
// Neo4j lets a deleted entity have no properties.
func (c *Compiler) nullIfDeleted(e ast.Expr) Expr {
	if property, ok := e.(*ast.Property); ok {
		return c.lookup(property, true)
	}
	return c.value(e)
}

func (c *Compiler) lookup(e *ast.Property, lenient bool) Expr {
	k := &key{name: e.Key, id: storage.NoKey, lenient: lenient}
	v, isVariable := e.Subject.(*ast.Variable)
	if !isVariable || !v.Sym.Type.Is(types.KindMap) {
		k.id = c.Names.Key(e.Key)
	}
	if !isVariable {
		subject := c.value(e.Subject)
		return func(f *Frame) (types.Value, error) {
			v, err := subject(f)
			if err != nil {
				return types.Null, err
			}
			return k.read(f, v)
		}
	}
	slot, kind := c.slot(v.Sym), types.KindNode
	if v.Sym.Type.Is(types.KindRel) {
		kind = types.KindRel
	}
	if k.id == storage.NoKey || c.Columns == nil {
		return func(f *Frame) (types.Value, error) { return k.read(f, f.Row[slot]) }
	}
	column := c.Columns.Column(kind == types.KindRel, k.id)
	return func(f *Frame) (types.Value, error) {
		entity := f.Row[slot]
		if !isStored(entity, kind) {
			return k.read(f, entity)
		}
		if v := column.Get(f.Graph, uint32(entity.EntityID()), &f.reader, f.Guard); !v.IsNull() || lenient {
			return v, nil
		}
		return types.Null, f.CheckExists(entity)
	}
}
