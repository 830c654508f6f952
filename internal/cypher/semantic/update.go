package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (c *checker) updates(updates []*ast.Update) {
	for _, u := range updates {
		switch u.Kind {
		case ast.SetProperty, ast.RemoveProperty:
			c.expect(&u.Target, ofKinds(entityKinds))
			c.expect(&u.DynamicKey, types.StringType)
			c.expect(&u.Value, types.AnyType)
			if u.DynamicKey == nil {
				requireTokenName(u.Key, u)
			}
			if u.Kind == ast.SetProperty && u.DynamicKey == nil {
				c.createName(KeyName, u.Key)
			}
		case ast.ReplaceProps, ast.MergeProps:
			c.expect(&u.Target, ofKinds(entityKinds))
			if only(c.expect(&u.Value, ofKinds(mapLikeKinds)), entityKinds) {
				c.requireFeature(ast.SetFromEntity, u.Value)
			}
			c.createKeys(u.Value)
		case ast.AddLabels, ast.RemoveLabels:
			c.expect(&u.Target, types.NodeType)
			c.updatedLabels(u)
		}
	}
}

func (c *checker) delete(d *ast.Delete) {
	for i, target := range d.Targets {
		if _, ok := target.(*ast.HasLabels); ok {
			fail(target, invalidDelete, "DELETE doesn't support removing labels from a node. Try REMOVE.")
		}
		c.expect(&d.Targets[i], ofKinds(entityKinds|pathKind))
	}
}

func (c *checker) foreach(f *ast.Foreach) {
	item := unwound(c.expr(&f.List))
	defer c.enter(&scope{parent: c.scope, foreach: true})()
	c.shadow(f.Var, item)
	for _, clause := range f.Body {
		if !isUpdate(clause) {
			fail(clause, invalidClauseComposition.As("42I01"), "Invalid use of %s inside FOREACH", clauseName(clause))
		}
		c.meter.Step(0)
		c.style = labelStyle{}
		c.clause(clause)
	}
}
