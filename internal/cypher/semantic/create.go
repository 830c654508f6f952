package semantic

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (c *checker) create(n *ast.Create) {
	for _, path := range n.Paths {
		if c.createdPath(path, clauseName(n)); c.has(ast.ReadWhileCreating) {
			clear(c.unready)
		}
	}
	clear(c.unready)
}

func (c *checker) mergeClause(m *ast.Merge) {
	c.info.Reads = true
	c.createdPath(m.Path, "MERGE")
	clear(c.unready)
	for _, action := range slices.Concat(m.OnCreate, m.OnMatch) {
		c.updates(action.Updates)
	}
}

// createdPath checks a pattern of CREATE, INSERT or MERGE. In Cypher 5 its properties may read
// what earlier patterns create, and in MERGE also its own earlier elements, nodes
// coming before relationships.
func (c *checker) createdPath(path *ast.PathPattern, clause string) {
	nodes, rels := plainElements(path, clause)
	for _, node := range nodes {
		c.declareCreatedNode(node, clause, len(rels) == 0)
	}
	for _, rel := range rels {
		c.declareCreated(&rel.Var, rel, relKind, clause)
	}
	if path.Var != nil {
		c.declareCreated(&path.Var, path, pathKind, clause)
	}
	for _, node := range nodes {
		c.createdLabels(node.Labels, clause)
		c.createdProperties(node.Var, &node.Props, node.Filter, clause)
	}
	for _, rel := range rels {
		checkCreatedRel(rel, clause)
		c.createdType(rel, clause)
		c.createdProperties(rel.Var, &rel.Props, rel.Filter, clause)
	}
}

// plainElements returns the parts of a pattern that has neither groups nor a selector.
func plainElements(path *ast.PathPattern, clause string) (nodes []*ast.NodePattern, rels []*ast.RelPattern) {
	refuse := func(at ast.Node, what string) {
		fail(at, unexpectedSyntax.As("42I04"), "%s cannot be used in a %s clause, but only in a MATCH clause.", what, clause)
	}
	if path.Selector != ast.SelectAll {
		refuse(path, either(isShortestFunc(path), shortestFuncName(path), "Path selectors"))
	}
	if path.Mode != "" {
		refuse(path, "Path modes")
	}
	checkJuxtaposition(path.Elements)
	for _, element := range path.Elements {
		switch e := element.(type) {
		case *ast.NodePattern:
			nodes = append(nodes, e)
		case *ast.RelPattern:
			rels = append(rels, e)
		case *ast.Group:
			refuse(e, either(e.Quantifier != nil, "Quantified path patterns", "Parenthesized path patterns"))
		}
	}
	return nodes, rels
}

func (c *checker) declareCreatedNode(node *ast.NodePattern, clause string, alone bool) {
	if node.Var == nil || !c.scope.has(node.Var.Name) || alone && c.scope.foreach {
		c.declareCreated(&node.Var, node, nodeKind, clause)
		return
	}
	if alone {
		failRedeclared(node.Var)
	}
	if node.Labels != nil || node.Props != nil {
		fail(node.Var, variableAlreadyBound.As("42N78"),
			"Can't create node `%s` with labels or properties here. The variable is already declared in this context", node.Var.Name)
	}
	node.Var.Sym, _ = c.scope.lookup(node.Var.Name)
	checkBoundType(node.Var, types.NodeType)
}

func (c *checker) declareCreated(v **ast.Variable, at ast.Node, kind types.KindSet, clause string) {
	t := types.Type{Kinds: kind}
	if *v == nil {
		*v = reference(c.newSymbol("", t), at)
		return
	}
	if name := (*v).Name; c.scope.vars[name] != nil || !c.scope.foreach && c.scope.has(name) {
		failRedeclared(*v)
	}
	c.shadow(*v, t)
	c.withhold(*v, "42I58", "is created in the same "+clause+" pattern, and cannot be read there. "+
		"Please only reference variables created in earlier clauses.")
}

func checkCreatedRel(rel *ast.RelPattern, clause string) {
	if rel.Length != nil {
		fail(rel, creatingVarLength, "Variable length relationships cannot be used in %s", clause)
	}
	if rel.Direction == ast.Either && clause != "MERGE" {
		fail(rel, requiresDirectedRelationship, "Only directed relationships are supported in %s", clause)
	}
}

func (c *checker) createdProperties(v *ast.Variable, props *ast.Expr, filter ast.Expr, clause string) {
	if filter != nil {
		fail(filter, unexpectedSyntax.As("42I32"),
			"Pattern predicates are not allowed in a %s clause, but only in a MATCH clause or inside a pattern comprehension", clause)
	}
	if clause != "CREATE" {
		forbidParameterMap(*props, clause)
	}
	c.expect(props, types.MapType)
	c.createKeys(*props)
	if clause == "MERGE" && c.has(ast.ReadWhileCreating) {
		c.release(v)
	}
}

func forbidParameterMap(props ast.Expr, clause string) {
	if p, ok := props.(*ast.Parameter); ok {
		fail(p, invalidParameterUse,
			"Parameter maps cannot be used in `%s` patterns (use a literal map instead, e.g. `{id: %s.id}`)", clause, ast.Format(p))
	}
}
