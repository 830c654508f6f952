package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// expr checks the expression in slot, which it may replace, and returns its type.
func (c *checker) expr(slot *ast.Expr) types.Type {
	c.meter.Step(0)
	if sym := c.repeatedItem(*slot); sym != nil {
		*slot = reference(sym, *slot)
	}
	if sym := c.scope.groupingKey(*slot); sym != nil {
		*slot = reference(sym, *slot)
	}
	switch e := (*slot).(type) {
	case *ast.Literal:
		return typeOfValue(e.Value)
	case *ast.Parameter:
		c.parameter(e)
		return e.Type
	case *ast.Variable:
		return c.resolve(e).Type
	case *ast.Property:
		return c.property(e)
	case *ast.Index:
		return c.index(e)
	case *ast.Slice:
		return c.slice(e)
	case *ast.ListLiteral:
		return listOfItems(c.merged(e.Items))
	case *ast.MapLiteral:
		c.merged(e.Values)
		return types.MapType
	case *ast.MapProjection:
		return c.mapProjection(e)
	case *ast.FunctionCall:
		return c.function(slot, e)
	case *ast.Case:
		return c.caseExpr(e)
	case *ast.CaseSubject:
		e.Sym = c.place.caseSubject
		return e.Sym.Type
	case *ast.Comprehension:
		return c.comprehension(e)
	case *ast.Quantifier:
		return c.quantifier(e)
	case *ast.Reduce:
		return c.reduce(e)
	case *ast.Interpolation:
		c.merged(e.Parts)
		return types.StringType
	case *ast.PatternExpr:
		return c.patternValue(slot, e)
	case *ast.Subquery:
		return c.subqueryExpr(e)
	default:
		return c.operator(e)
	}
}

// expect checks an expression, if there is one, that must be a want.
func (c *checker) expect(slot *ast.Expr, want types.Type) types.Type {
	if *slot == nil {
		return types.AnyType
	}
	return c.expectAt(*slot, slot, want)
}

func (c *checker) expectAt(at ast.Node, slot *ast.Expr, want types.Type) types.Type {
	have := c.expr(slot)
	require(at, have, want)
	c.useAs(*slot, want)
	return have
}

// predicate checks a condition, if there is one. Only here may a bare pattern stand.
func (c *checker) predicate(slot *ast.Expr) {
	if p, ok := (*slot).(*ast.PatternExpr); ok && isPatternPredicate(p) {
		*slot = c.patternPredicate(p)
		return
	}
	c.expect(slot, types.BoolType)
}

// merged checks each expression and returns the merger of their types.
func (c *checker) merged(list []ast.Expr) types.Type {
	var all types.Type
	for i := range list {
		all = merge(all, c.expr(&list[i]))
	}
	return all
}

func (c *checker) parameter(p *ast.Parameter) {
	index, seen := c.parameters[p.Name]
	if !seen {
		if c.parameters == nil {
			c.parameters = map[string]int{}
		}
		index = len(c.info.Parameters)
		c.parameters[p.Name] = index
		c.info.Parameters = append(c.info.Parameters, p.Name)
	}
	p.Index, p.Type = index, types.AnyType
}

func (c *checker) property(e *ast.Property) types.Type {
	subject := c.expr(&e.Subject)
	if !may(subject, keyedKinds) {
		// The TCK wants a TypeError for plain values, and a SyntaxError for a path.
		// Neo4j's SyntaxError holds for lists of entities, which the TCK leaves out.
		class := types.TypeError
		if only(subject, pathKind|vectorKind|uuidKind) || only(itemOf(subject), entityKinds) {
			class = types.SyntaxError
		}
		mismatch(class, e.Subject, subject, ofKinds(keyedKinds))
	}
	requireTokenName(e.Key, e)
	if !only(subject, entityKinds) {
		return types.AnyType
	}
	c.readName(KeyName, e.Key, e)
	return ofKinds(storableKinds)
}

// index follows the TCK, which wants a TypeError where a list is indexed wrongly.
func (c *checker) index(e *ast.Index) types.Type {
	subject, index := c.expr(&e.Subject), c.expr(&e.Index)
	switch {
	case only(subject, listKind) && !may(index, intKind):
		mismatch(types.TypeError, e.Index, index, types.IntType)
	case only(subject, keyedKinds):
		require(e.Index, index, types.StringType)
	case only(index, stringKind):
		require(e.Subject, subject, ofKinds(keyedKinds))
	case only(subject, vectorKind|uuidKind):
		require(e.Subject, subject, types.ListType)
	case !may(subject, listKind|bytesKind|keyedKinds):
		mismatch(types.TypeError, e.Subject, subject, types.ListType)
	}
	return itemOf(subject)
}

func (c *checker) slice(e *ast.Slice) types.Type {
	subject := c.expect(&e.Subject, types.ListType)
	c.expect(&e.From, types.IntType)
	c.expect(&e.To, types.IntType)
	if only(subject, listKind) {
		return nullable(subject)
	}
	return ofKinds(listKind | subject.Kinds&bytesKind)
}

func (c *checker) mapProjection(e *ast.MapProjection) types.Type {
	subject := c.expr(&e.Subject)
	if e.All || !may(subject, keyedKinds) {
		require(e.Subject, subject, ofKinds(mapLikeKinds))
	}
	c.merged(e.Values)
	return types.MapType
}

func (c *checker) caseExpr(e *ast.Case) types.Type {
	if e.Subject != nil {
		e.Sym = c.newSymbol("", c.expr(&e.Subject))
	}
	outer := c.place.caseSubject
	for i := range e.Whens {
		c.place.caseSubject = e.Sym
		c.predicate(&e.Whens[i])
	}
	c.place.caseSubject = outer
	result := c.merged(e.Thens)
	if e.Else != nil {
		result = merge(result, c.expr(&e.Else))
	}
	return result
}

// loop checks list and enters a scope in which v is each of its items.
func (c *checker) loop(v *ast.Variable, list *ast.Expr) (leave func()) {
	item := itemOf(c.expect(list, types.ListType))
	leave = c.enter(&scope{parent: c.scope})
	c.place.inLoop = true
	c.shadow(v, item)
	return leave
}

func (c *checker) comprehension(e *ast.Comprehension) types.Type {
	defer c.loop(e.Var, &e.List)()
	c.predicate(&e.Filter)
	if e.Result == nil {
		return listOf(e.Var.Sym.Type)
	}
	return listOf(c.expr(&e.Result))
}

func (c *checker) quantifier(e *ast.Quantifier) types.Type {
	defer c.loop(e.Var, &e.List)()
	c.predicate(&e.Filter)
	return types.BoolType
}

// reduce leaves the accumulator untyped, as each step may change its type.
func (c *checker) reduce(e *ast.Reduce) types.Type {
	initial := c.expr(&e.Init)
	defer c.loop(e.Var, &e.List)()
	if e.Acc.Name == e.Var.Name && e.Filter == nil {
		failRedeclared(e.Var)
	}
	c.shadow(e.Acc, types.AnyType)
	c.scope.bind(e.Var.Name, e.Var.Sym)
	step := c.expr(&e.Step)
	if !accumulates(initial, step) {
		fail(e.Step, invalidArgumentType, "Type mismatch: accumulator is %s but expression has type %s",
			describe(initial), describe(step))
	}
	if c.predicate(&e.Filter); e.Filter != nil {
		return types.BoolType
	}
	return merge(initial, step)
}

// accumulates reports whether Neo4j lets a step of reduce replace the initial value.
func accumulates(initial, step types.Type) bool {
	kinds := kindsOf(initial)
	switch {
	case may(initial, instantKinds|durationKind):
		return true
	case may(initial, numberKinds):
		kinds |= numberKinds
	case may(initial, listKind):
		kinds |= boolKind
	}
	return fits(step, ofKinds(kinds))
}
