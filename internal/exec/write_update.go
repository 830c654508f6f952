package exec

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func (c *compiler) update(op *planner.Update) operator {
	if op.Extended != nil {
		return c.deferredUpdate(op)
	}
	first := op.Items[0]
	target := c.expr(first.Target)
	var newChange func(*machine) func(entity types.Value) error
	if first.Labels != nil {
		newChange = c.changeLabels(first)
	} else {
		newChange = changeProps(c.updatedProps(op.Items), first.Kind == ast.ReplaceProps)
	}
	return writing(func(m *machine) step {
		change := newChange(m)
		return func() error {
			entity, err := target(m.Frame)
			if err != nil || entity.IsNull() {
				return err
			}
			if err := checkUpdatable(entity, first.Target); err != nil {
				return err
			}
			return change(entity)
		}
	})
}

func checkUpdatable(entity types.Value, source ast.Expr) error {
	if kind := entity.Kind(); kind != types.KindNode && kind != types.KindRel || entity.Virtual() != nil {
		return types.Errorf(types.ArgumentError, types.Detail("InvalidArgumentType").As("22N27"),
			"The expression %s should have been a node or a relationship, but got %s", ast.Format(source), entity.Brief())
	}
	return nil
}

func (m *machine) setProps(entity types.Value, props []storage.Prop, replace bool) error {
	if entity.Kind() == types.KindNode {
		return m.tx.SetNodeProps(entity.NodeID(), props, replace)
	}
	return m.tx.SetRelProps(entity.RelID(), props, replace)
}

func (c *compiler) changeLabels(item *ast.Update) func(*machine) func(types.Value) error {
	adding := item.Kind == ast.AddLabels
	labels := compileNames(c, item.Labels, labelNames, c.names.Label, adding)
	change := (*storage.Tx).RemoveLabel
	if adding {
		change = (*storage.Tx).AddLabel
	}
	return func(m *machine) func(types.Value) error {
		return func(entity types.Value) error {
			if entity.Kind() != types.KindNode {
				return types.Errorf(types.TypeError, "InvalidArgumentType", "Expected a node, but only nodes have labels and this is a relationship")
			}
			ids, err := labels(m)
			for i := 0; i < len(ids) && err == nil; i++ {
				err = change(m.tx, entity.NodeID(), ids[i])
			}
			return err
		}
	}
}

func changeProps(list propList, replace bool) func(*machine) func(types.Value) error {
	return func(m *machine) func(types.Value) error {
		var props []storage.Prop
		return func(entity types.Value) (err error) {
			if props, err = list(m, props[:0]); err != nil {
				return err
			}
			return m.setProps(entity, props, replace)
		}
	}
}

// updatedProps compiles the properties that items write; null removes one.
func (c *compiler) updatedProps(items []*ast.Update) propList {
	first := items[0]
	if first.Kind == ast.ReplaceProps || first.Kind == ast.MergeProps {
		return c.props(first.Value)
	}
	var keys []string
	var values []ast.Expr
	for _, item := range items {
		value := item.Value
		if value == nil {
			value = &ast.Literal{}
		}
		keys, values = append(keys, item.Key), append(values, value)
	}
	if first.DynamicKey == nil {
		return c.namedProps(keys, values)
	}
	exprs := c.exprList([]ast.Expr{first.DynamicKey, values[0]})
	return func(m *machine, props []storage.Prop) ([]storage.Prop, error) {
		var pair [2]types.Value
		if err := m.evalAll(exprs, pair[:]); err != nil {
			return props, err
		}
		if pair[0].Kind() != types.KindString {
			return props, types.Errorf(types.TypeError, "InvalidArgumentType", "Expected a property key to be a string, but it was %s", pair[0].Brief())
		}
		return m.appendProps(props, &types.Map{Keys: []string{pair[0].Str()}, Values: pair[1:]})
	}
}
