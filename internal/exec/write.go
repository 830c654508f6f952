package exec

import (
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func beginWrites(m *machine, next step) stage {
	return stage{
		push: func() error {
			before := m.view()
			m.look(m.req.Tx.Graph(), m.req.Tx)
			err := next()
			m.restore(before)
			return err
		},
		flush: func() error {
			m.look(m.req.Tx.Graph(), m.req.Tx)
			return nil
		},
	}
}

// writing makes an operator of a function that builds a write for one machine.
func writing(build func(*machine) step) operator {
	return func(m *machine, next step) stage {
		write := build(m)
		return stage{push: func() error {
			err := write()
			if m.changed(); err != nil {
				return err
			}
			return next()
		}}
	}
}

// nameKind is the functions that turn one kind of name into an id.
type nameKind[ID ~uint32] struct {
	find, intern func(*storage.Names, string) ID
	none         ID
}

var (
	labelNames = nameKind[types.LabelID]{(*storage.Names).Label, (*storage.Names).InternLabel, storage.NoLabel}
	typeNames  = nameKind[types.TypeID]{(*storage.Names).Type, (*storage.Names).InternType, storage.NoType}
	keyNames   = nameKind[types.KeyID]{(*storage.Names).Key, (*storage.Names).InternKey, storage.NoKey}
)

// id returns the id of a name that was computed at run time. An unknown name gets
// one only if it is to be stored.
func (k nameKind[ID]) id(m *machine, name string, store bool) (ID, error) {
	id := k.find(m.Graph.Names(), name)
	if id != k.none {
		return id, nil
	}
	if name == "" || strings.Contains(name, "\x00") {
		return id, types.Errorf("Neo.ClientError.Schema.TokenNameError", "",
			"%s is not a valid token name. Token names cannot be empty or contain any null-bytes.", types.String(name).Brief())
	}
	if !store {
		return id, nil
	}
	if m.req.AllowName != nil {
		if err := m.req.AllowName(name); err != nil {
			return id, err
		}
	}
	return k.intern(m.Graph.Names(), name), nil
}

// nameList gives the ids of the labels or the type in a writing clause. The caller
// must not write to the slice.
type nameList[ID any] func(*machine) ([]ID, error)

func compileNames[ID ~uint32](c *compiler, e *ast.LabelExpr, kind nameKind[ID], resolve func(string) ID, store bool) nameList[ID] {
	if names, ok := planner.FixedNames(e); ok {
		ids := resolveAll(names, resolve)
		return func(*machine) ([]ID, error) { return ids, nil }
	}
	dynamic, err := c.exprs.LabelNames(e)
	c.check(err)
	return func(m *machine) ([]ID, error) {
		names, err := dynamic(m.Frame)
		ids := make([]ID, len(names))
		for i := 0; i < len(names) && err == nil; i++ {
			ids[i], err = kind.id(m, names[i], store)
		}
		return ids, err
	}
}

// propList appends the properties that a writing clause gives.
type propList func(m *machine, props []storage.Prop) ([]storage.Prop, error)

// props compiles a map of properties; a literal is never built as a value.
func (c *compiler) props(e ast.Expr) propList {
	if e == nil {
		return c.namedProps(nil, nil)
	}
	if literal, ok := e.(*ast.MapLiteral); ok {
		return c.namedProps(literal.Keys, literal.Values)
	}
	value := c.expr(e)
	return func(m *machine, props []storage.Prop) ([]storage.Prop, error) {
		v, err := value(m.Frame)
		if err == nil && v.IsNull() {
			err = types.Errorf(types.TypeError, "InvalidArgumentType", "Expected a map of properties, but it was null")
		}
		if err == nil {
			v, err = m.Properties(v)
		}
		if err != nil {
			return props, err
		}
		return m.appendProps(props, v.Map())
	}
}

func (m *machine) appendProps(props []storage.Prop, entries *types.Map) ([]storage.Prop, error) {
	for i, name := range entries.Keys {
		value := entries.Values[i]
		key, err := keyNames.id(m, name, !value.IsNull())
		if err != nil {
			return props, err
		}
		if key != storage.NoKey {
			props = append(props, storage.Prop{Key: key, Value: value})
		}
	}
	return props, nil
}

// namedProps compiles keys with their values. Of two equal keys the last wins.
func (c *compiler) namedProps(names []string, exprs []ast.Expr) propList {
	last := map[string]int{}
	for i, name := range names {
		last[name] = i
	}
	var keys []types.KeyID
	var values []expr.Expr
	for i, name := range names {
		if last[name] == i {
			keys, values = append(keys, c.names.Key(name)), append(values, c.expr(exprs[i]))
		}
	}
	return func(m *machine, props []storage.Prop) ([]storage.Prop, error) {
		for i, value := range values {
			v, err := value(m.Frame)
			if err != nil {
				return props, err
			}
			props = append(props, storage.Prop{Key: keys[i], Value: v})
		}
		return props, nil
	}
}

func (c *compiler) delete(op *planner.Delete) operator {
	targets := c.exprList(op.Targets)
	return writing(func(m *machine) step {
		values := make([]types.Value, len(targets))
		return func() error {
			err := m.evalAll(targets, values)
			for i := 0; i < len(values) && err == nil; i++ {
				err = m.delete(values[i], op.Detach)
			}
			return err
		}
	})
}

func (m *machine) delete(v types.Value, detach bool) error {
	switch kind := v.Kind(); {
	case kind == types.KindNull:
		return nil
	case kind == types.KindPath:
		for _, part := range [][]types.Value{v.Path().Rels, v.Path().Nodes} {
			for _, entity := range part {
				if err := m.delete(entity, detach); err != nil {
					return err
				}
			}
		}
		return nil
	case kind != types.KindNode && kind != types.KindRel || v.Virtual() != nil:
		return types.Errorf(types.TypeError, "InvalidArgumentType", "Expected a Node, Relationship or Path, but got %s", v.Brief())
	case kind == types.KindRel:
		return m.tx.DeleteRel(v.RelID())
	}
	return m.tx.DeleteNode(v.NodeID(), detach)
}
