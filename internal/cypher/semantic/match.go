package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// matcher checks the patterns of one MATCH in two passes: it declares all their
// variables, and then checks what constrains them, which may read any.
type matcher struct {
	*checker
	optional, repeatable bool
	// firstSymbol is the least ID that a variable declared by these patterns has.
	firstSymbol int
	// rels maps each relationship variable to the path in which it first stands.
	rels map[*ast.Symbol]*ast.PathPattern
	// groups holds the scope inside each quantified group, and lists the symbols
	// that its variables have outside.
	groups map[*ast.Group]*scope
	lists  map[*ast.Symbol]bool
	// inGroup is the quantified group whose variables are being declared.
	inGroup *ast.Group
}

func (c *checker) match(clause *ast.Match) {
	c.info.Reads = true
	checkSearchPattern(clause)
	checkModes(clause)
	flatten(clause)
	m := matcher{checker: c, optional: clause.Optional, firstSymbol: len(c.info.Symbols), rels: map[*ast.Symbol]*ast.PathPattern{}}
	m.repeatable = clause.Mode == ast.RepeatableElements
	for _, path := range clause.Paths {
		m.declarePath(path)
	}
	for _, path := range clause.Paths {
		m.constrainPath(path)
	}
	m.checkSelectorsApart(clause.Paths)
	m.search(clause)
	c.predicate(&clause.Filter)
	c.hints(clause)
}

// bound returns t as the patterns bind it: null only if the match is optional.
func (m *matcher) bound(t types.Type) types.Type {
	if !m.optional {
		t.Kinds &^= nullKind
	}
	return t
}

func (m *matcher) declarePath(path *ast.PathPattern) {
	for _, element := range path.Elements {
		switch e := element.(type) {
		case *ast.NodePattern:
			m.declareElement(&e.Var, e, types.NodeType)
		case *ast.RelPattern:
			m.declareRel(e, path)
		case *ast.Group:
			m.declareGroup(e)
		}
	}
	for _, sub := range path.SubPaths {
		m.declare(sub.Var, m.bound(types.PathType))
	}
	if path.Var != nil && path.Var.Sym == nil {
		m.declare(path.Var, m.bound(types.PathType))
	}
}

// declareElement gives a node or relationship its symbol, which is that of its
// variable if one of the name is in scope.
func (m *matcher) declareElement(slot **ast.Variable, at ast.Node, t types.Type) {
	v := *slot
	if v == nil {
		*slot = reference(m.newSymbol("", m.bound(t)), at)
		return
	}
	sym, _ := m.scope.lookup(v.Name)
	if sym == nil {
		m.shadow(v, m.bound(t))
		if m.inGroup != nil {
			m.inGroup.Lists = append(m.inGroup.Lists, ast.GroupVariable{Inner: v.Sym})
		}
		return
	}
	if m.lists[sym] || m.inGroup != nil && m.scope.vars[v.Name] == nil {
		m.failGroupVariable(v, sym)
	}
	m.resolve(v)
	checkBoundType(v, t)
	// In a subquery, an outer variable that a pattern names becomes part of *.
	m.scope.bind(v.Name, sym)
}

func (m *matcher) failGroupVariable(v *ast.Variable, other *ast.Symbol) {
	switch {
	case other.ID < m.firstSymbol:
		fail(v, variableAlreadyBound, "The variable `%s` is already defined in a previous clause, it cannot be referenced "+
			"as a node or as a relationship variable inside of a quantified path pattern.", v.Name)
	case m.lists[other] && m.inGroup != nil:
		fail(v, variableAlreadyBound, "The variable `%s` occurs in multiple quantified path patterns and needs to be renamed.", v.Name)
	default:
		fail(v, variableAlreadyBound,
			"The variable `%s` occurs both inside and outside a quantified path pattern and needs to be renamed.", v.Name)
	}
}

func checkBoundType(v *ast.Variable, want types.Type) {
	if !fits(v.Sym.Type, want) {
		fail(v, variableTypeConflict, "Type mismatch: %s defined with conflicting type %s (expected %s)",
			v.Name, describe(v.Sym.Type), describe(want))
	}
}

func (m *matcher) declareRel(rel *ast.RelPattern, path *ast.PathPattern) {
	t := types.RelType
	if rel.Length != nil {
		t = types.ListOf(t)
	}
	if rel.Var == nil {
		m.declareElement(&rel.Var, rel, t)
		return
	}
	if isShortestFunc(path) && m.scope.has(rel.Var.Name) {
		fail(rel.Var, variableAlreadyBound.As("42N66"), "Bound relationships not allowed in %s", shortestFuncName(path))
	}
	m.declareElement(&rel.Var, rel, t)
	switch first := m.rels[rel.Var.Sym]; {
	case first == nil:
		m.rels[rel.Var.Sym] = path
	case first == path && rel.Length == nil && m.inGroup == nil && !m.has(ast.RepeatedRelationship):
		failWithout(ast.RepeatedRelationship, fault(types.SyntaxError, rel.Var, relationshipUniqueness,
			"Cannot use the same relationship variable '%s' for multiple relationships", rel.Var.Name))
	default:
		m.separateRepeatedRel(rel, path, t)
	}
}

// separateRepeatedRel gives the second use of a relationship variable a symbol of
// its own, equal to the first. Unless elements are repeatable, no relationship
// matches twice in one MATCH, so only empty lists can satisfy that.
func (m *matcher) separateRepeatedRel(rel *ast.RelPattern, path *ast.PathPattern, t types.Type) {
	named := rel.Var
	if !m.repeatable {
		m.notifyRepeatedRel(named)
	}
	rel.Var = reference(m.newSymbol("", m.bound(t)), rel)
	equal := &ast.Binary{Span: rel.Span, Op: ast.OpEq, Left: named, Right: reference(rel.Var.Sym, rel)}
	if m.inGroup != nil {
		m.inGroup.Filter = conjunction(m.inGroup.Filter, equal)
	} else {
		path.Filter = conjunction(path.Filter, equal)
	}
}

func (m *matcher) declareGroup(g *ast.Group) {
	if m.groups == nil {
		m.groups, m.lists = map[*ast.Group]*scope{}, map[*ast.Symbol]bool{}
	}
	m.groups[g], m.inGroup = &scope{parent: m.scope}, g
	leave := m.enter(m.groups[g])
	m.declarePath(g.Path)
	leave()
	m.inGroup = nil
	for i, v := range g.Lists {
		list := m.newSymbol(v.Inner.Name, m.bound(types.ListOf(v.Inner.Type)))
		g.Lists[i].Outer, m.lists[list] = list, true
		m.scope.bind(list.Name, list)
	}
}

const pathUnready = "names the whole path, so it cannot be read from within a parenthesized or quantified part of that path."

func (m *matcher) constrainPath(path *ast.PathPattern) {
	m.expect(&path.CountParameter, types.AnyType)
	for _, element := range path.Elements {
		switch e := element.(type) {
		case *ast.NodePattern:
			m.matchedLabels(e.Labels, LabelName)
			m.constrainElement(&e.Props, &e.Filter)
		case *ast.RelPattern:
			m.matchedTypes(e)
			m.constrainElement(&e.Props, &e.Filter)
			if isShortestFunc(path) && e.Length.Max == ast.Unbounded {
				m.notifyUnboundedShortestPath(e)
			}
		case *ast.Group:
			m.withhold(path.Var, "42I21", pathUnready)
			leave := m.enter(m.groups[e])
			m.constrainPath(e.Path)
			m.predicate(&e.Filter)
			leave()
			m.release(path.Var)
		}
	}
	if path.Filter != nil {
		m.withhold(path.Var, "42I21", pathUnready)
		m.predicate(&path.Filter)
		m.release(path.Var)
	}
}

func (m *matcher) constrainElement(props, filter *ast.Expr) {
	forbidParameterMap(*props, "MATCH")
	if literal, ok := (*props).(*ast.MapLiteral); ok {
		// Only the values are checked, so that nothing can take the map's place.
		m.merged(literal.Values)
		for _, key := range literal.Keys {
			requireTokenName(key, literal)
			m.readName(KeyName, key, literal)
		}
	}
	m.predicate(filter)
}
