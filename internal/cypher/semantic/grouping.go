package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// grouping collects the aggregates of a projection.
type grouping struct {
	projection *ast.Projection
	// input is the scope of the rows that are grouped.
	input *scope
	// groups is set if the projection has an aggregating item or GROUP BY.
	groups bool
	// hidden holds the keys that are no items.
	hidden []*ast.Item
	// late is set in ORDER BY and WHERE.
	late bool
}

// containsAggregate reports whether an unchecked expression calls an aggregating
// function, leaving subqueries to themselves.
func (c *checker) containsAggregate(e ast.Expr) bool {
	found := false
	ast.Walk(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Subquery, *ast.PatternExpr:
			return false
		case *ast.FunctionCall:
			sig := c.catalog.Function(n.Name)
			found = found || sig != nil && sig.Aggregate
		}
		return !found
	})
	return found
}

// bindKey lets the aggregating items read a grouping key, given as it was parsed, if it is a
// variable or a variable's property.
func (s *scope) bindKey(written ast.Expr, sym *ast.Symbol) {
	if v, ok := written.(*ast.Variable); ok {
		s.bind(v.Name, sym)
	} else if name, ok := propertyNameOf(written); ok {
		if s.properties == nil {
			s.properties = map[propertyName]*ast.Symbol{}
		}
		s.properties[name] = sym
	}
}

// readBeyondGrouping checks a use of a variable that is no key of the grouping around it. One from
// outside the subquery may be read all the same, as it has a single value.
func (c *checker) readBeyondGrouping(v *ast.Variable, sym *ast.Symbol) {
	s := c.scope
	for !s.grouped {
		s = s.parent
	}
	if outer, readable := s.parent.parent.lookup(v.Name); outer != sym || !readable {
		failImplicitKey(v, v.Name)
	}
	if s.readsOuter = true; !c.has(ast.OuterBesideAggregate) {
		failImplicitKey(v, v.Name)
	}
}

func failImplicitKey(at ast.Node, key string) {
	raise(fault(types.SyntaxError, at, ambiguousAggregation,
		"Aggregation column contains implicit grouping expressions. Illegal expression(s): %s", key),
		"Compute the grouping keys and the aggregates in a WITH, and combine them after it")
}

// aggregate lifts a call out of its item and returns the symbol of its result.
func (c *checker) aggregate(call *ast.FunctionCall) *ast.Symbol {
	g := c.place.grouping
	switch {
	case c.place.inAggregate:
		fail(call, nestedAggregation, "Can't use aggregate functions inside of aggregate functions.")
	case c.place.inLoop:
		fail(call, invalidAggregation, "Can't use aggregating expressions inside of expressions executing over lists")
	case g != nil && g.late && !c.has(ast.UnreturnedAggregate):
		c.refuseLateAggregate(call)
	case g == nil:
		c.arguments(call) // The TCK reports an undefined variable first.
		err := misplacedAggregate(call)
		if c.place.sorting && !c.has(ast.UnreturnedAggregate) {
			err.Detail = err.Detail.As("42N23")
		}
		raise(err, "An aggregate must be an item of WITH or RETURN, which ORDER BY and WHERE may then use")
		return nil
	}
	input := g.input
	if g.late {
		input = c.withoutAliases(g)
	}
	defer c.enter(input)()
	c.place.inAggregate = true
	sym := c.newSymbol("", c.arguments(call))
	g.projection.Aggregates = append(g.projection.Aggregates, &ast.Aggregate{Call: call, Sym: sym})
	return sym
}

func misplacedAggregate(call *ast.FunctionCall) *types.Error {
	return fault(types.SyntaxError, call, invalidAggregation, "Invalid use of aggregating function %s(...) in this context", call.Name)
}

// refuseLateAggregate fails for an aggregate in ORDER BY or WHERE that is no item. The TCK reports
// an undefined variable first.
func (c *checker) refuseLateAggregate(call *ast.FunctionCall) {
	feature, sorting := ast.UnreturnedAggregate, c.place.sorting
	defer func() {
		r := recover()
		refused, ok := r.(failure)
		if !ok {
			panic(r)
		}
		if sorting && refused.err.Detail.String() == undefinedVariable.String() {
			feature, refused.err.Detail = ast.SortByDroppedInput, undefinedVariable.As("42I24")
		}
		failWithout(feature, refused.err)
	}()
	c.place.grouping = nil
	c.arguments(call)
	raise(misplacedAggregate(call), "")
}
